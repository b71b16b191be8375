#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tb/cli/options.hpp"
#include "tb/verify/regress/results.hpp"

namespace pru::cli {

/// I/N. Throws InputError.
regress::Shard parse_shard(std::string_view text);

/// Throws UsageError if the value of `option` is a pipe, which other processes cannot read again.
void require_file_for_shards(std::string_view option, const std::filesystem::path& path);

/// --jobs, --shard, --slurm, --throttle and --sbatch.
struct ClusterOptions {
  int jobs = 0;
  std::optional<regress::Shard> shard;
  int slurm_tasks = 0;
  int throttle = 0;
  std::vector<std::string> sbatch_options;

  /// `unit` names one piece of work.
  void declare(Options& options, const std::string& unit);
  [[nodiscard]] unsigned job_count() const;
};

/// The words that this process was started with.
std::vector<std::string> own_command_line();

}  // namespace pru::cli
