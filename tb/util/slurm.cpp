#include "tb/util/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <thread>
#include <utility>

#include "tb/util/escape.hpp"
#include "tb/util/interrupt.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::util {
namespace {

// With a timeout a program has a process group of its own, where a terminal's ^C does not reach.
// The hidden variables would keep our job from squeue and scancel, or make sbatch wait for it.
ProcessResult run_client(std::vector<std::string> command) {
  return run_process(std::move(command),
                     {.timeout = 600, .hidden = {"SQUEUE_", "SCANCEL_", "SBATCH_WAIT="}});
}

// An array's indices stay below MaxArraySize, and it has at most max_array_tasks of them.
int highest_index() {
  constexpr int kByDefault = 1000;
  std::string config;
  try {
    config = run_client({"scontrol", "show", "config"}).out;
  } catch (const InputError&) {
    return kByDefault;
  }
  const auto value_of = [&](std::string_view key, int otherwise) {
    const std::size_t at = config.find(key);
    const std::size_t equals = config.find('=', at);
    if (equals == std::string::npos) return otherwise;
    return static_cast<int>(std::strtol(&config[equals + 1], nullptr, 10));
  };
  const int highest = value_of("MaxArraySize", kByDefault + 1) - 1;
  return std::max(std::min(highest, value_of("max_array_tasks", highest)), 1);
}

std::vector<int> tasks_not_done(const SlurmArray& array) {
  std::vector<int> tasks;
  for (int task = 1; task <= array.tasks; ++task) {
    if (!array.done(task)) tasks.push_back(task);
  }
  return tasks;
}

// The index of a task in the job is its number less `offset`.
std::filesystem::path write_array_script(const SlurmArray& array, const std::vector<int>& indices,
                                         int offset) {
  auto path = std::filesystem::absolute(array.directory / (array.name + ".sbatch"));
  std::ofstream script(path);
  script << "#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n";
  for (const int index : indices) {
    script << index << ") exec " << shell_command(array.command(index + offset)) << " ;;\n";
  }
  if (!(script << "esac\nexit 2\n" << std::flush))
    throw InputError(path.string() + ": cannot write");
  return path;
}

std::string log_pattern(const SlurmArray& array) {
  std::string pattern;
  for (const char c : std::filesystem::absolute(array.directory / array.name).string()) {
    pattern.append(c == '%' ? 2 : 1, c);
  }
  return pattern + "-%A-%a.log";
}

struct SlurmJob {
  std::string id;
  std::string cluster;  // Empty for the local one.

  [[nodiscard]] ProcessResult ask(std::vector<std::string> command) const {
    if (!cluster.empty()) command.push_back("--clusters=" + cluster);
    return run_client(std::move(command));
  }
};

SlurmJob submit_array(const SlurmArray& array, std::vector<int> indices, int offset) {
  for (int& index : indices) index -= offset;
  const std::string throttle = array.throttle > 0 ? fmt::format("%{}", array.throttle) : "";
  // A task that Slurm requeues starts again, and would overwrite its log.
  std::vector<std::string> command{"sbatch", "--job-name=" + array.name,
                                   "--output=" + log_pattern(array), "--open-mode=append"};
  command.insert(command.end(), array.options.begin(), array.options.end());
  command.insert(command.end(), {"--parsable", "--array=" + slurm_task_list(indices) + throttle,
                                 write_array_script(array, indices, offset).string()});
  const ProcessResult result = run_client(command);
  const std::string line = result.out.substr(0, result.out.find('\n'));
  const std::size_t end = std::min(line.find(';'), line.size());
  if (result.status != 0 || end == 0 || line.find_first_not_of("0123456789") < end) {
    throw InputError("sbatch did not take the job:\n" + result.err + result.out);
  }
  return {line.substr(0, end), line.substr(std::min(end + 1, line.size()))};
}

// Asks ever more seldom, to spare the controller; which may also be away for a while.
void await_job(const SlurmJob& job, const MessageHandler& notify) {
  using namespace std::chrono_literals;
  constexpr int kMostErrors = 20;
  std::chrono::milliseconds pause = 1s;
  bool told_of_hold = !notify;
  for (int errors = 0;; pause = std::min<std::chrono::milliseconds>(pause * 11 / 10, 30s)) {
    for (auto left = pause; left > 0s && !DeferredInterrupt::pending(); left -= 100ms) {
      std::this_thread::sleep_for(100ms);
    }
    if (DeferredInterrupt::pending()) break;
    const ProcessResult queue =
        job.ask({"squeue", "--noheader", "--all", "--format=<%i> %r", "--jobs=" + job.id});
    if (queue.status == 0 && queue.out.find('<') == std::string::npos) return;
    if (queue.status != 0 && queue.err.find("Invalid job id") != std::string::npos) return;
    // As after a launch that failed, which Slurm requeues and holds.
    const bool is_held =
        queue.out.find("Held") != std::string::npos || queue.out.find("held") != std::string::npos;
    if (is_held && !std::exchange(told_of_hold, true)) {
      notify(
          fmt::format("Slurm holds a task of job {0}; `scontrol release {0}` lets it run", job.id));
    }
    errors = queue.status == 0 ? 0 : errors + 1;
    if (errors == kMostErrors) {
      throw InputError(
          fmt::format("squeue fails, and job {} may still run:\n{}", job.id, queue.err));
    }
  }
  const ProcessResult cancelled = job.ask({"scancel", job.id});
  if (cancelled.status != 0) throw InputError("scancel fails:\n" + cancelled.err);
}

}  // namespace

std::string slurm_task_list(const std::vector<int>& tasks) {
  std::string list;
  for (std::size_t first = 0, last = 0; first < tasks.size(); first = ++last) {
    while (last + 1 < tasks.size() && tasks[last + 1] == tasks[last] + 1) ++last;
    list += fmt::format("{}{}", list.empty() ? "" : ",", tasks[first]);
    if (last > first) list += fmt::format("-{}", tasks[last]);
  }
  return list;
}

std::vector<int> run_slurm_array(const SlurmArray& array) {
  const DeferredInterrupt interrupt;
  std::vector<int> tasks = tasks_not_done(array);
  const int highest = tasks.empty() ? 0 : highest_index();
  for (int attempt = 1; attempt <= array.attempts && !tasks.empty(); ++attempt) {
    // One job after the other, so that the throttle holds for all.
    for (auto first = tasks.begin(); first != tasks.end() && !DeferredInterrupt::pending();) {
      const int offset = (*first - 1) / highest * highest;
      const auto last = std::upper_bound(first, tasks.end(), offset + highest);
      const std::vector<int> part(std::exchange(first, last), last);
      const SlurmJob job = submit_array(array, part, offset);
      if (array.notify) {
        array.notify(fmt::format("Slurm job {}: {}tasks {}", job.id,
                                 attempt == 1 ? "" : "again, for the lost ",
                                 slurm_task_list(part)));
      }
      await_job(job, array.notify);
    }
    tasks = tasks_not_done(array);
  }
  return tasks;
}

}  // namespace pru::util
