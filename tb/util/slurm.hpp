#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "pru/core/error.hpp"

namespace pru::util {

/// Work in numbered parts, for a cluster whose nodes see the same files as we do. Tasks run in our
/// working directory, with our environment.
struct SlurmArray {
  std::string name;                 ///< Of the job, its script and its logs.
  std::filesystem::path directory;  ///< For the script and the logs; it must exist.
  int tasks = 1;                    ///< They are numbered from 1.
  std::function<std::vector<std::string>(int task)> command;
  /// Whether a task has left its whole result. Its exit status is not asked for: a task that found
  /// a failure is done, and one that was cancelled, or whose node failed, is not.
  std::function<bool(int task)> done;
  std::vector<std::string> options{};  ///< More for sbatch, such as --partition=short.
  int attempts = 3;
  MessageHandler notify{};
  int throttle = 0;  ///< How many tasks may run at a time; 0: any number.
};

/// Submits the tasks that are not done as a job array, waits, and submits again those that were
/// lost. More than an array may hold go in several jobs.
/// Returns those that are still not done. SIGINT, SIGTERM and SIGHUP cancel the job, and then
/// take their course. Throws InputError if Slurm is absent or refuses.
///
///     const std::vector<int> lost = run_slurm_array({"sweep", out, 8, command_of, has_result});
std::vector<int> run_slurm_array(const SlurmArray& array);

/// As sbatch --array takes them: "1-3,7". The numbers must ascend.
std::string slurm_task_list(const std::vector<int>& tasks);

}  // namespace pru::util
