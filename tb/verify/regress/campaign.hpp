// A whole regression: its scenes, the explanation of its failures, and its files.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "tb/verify/regress/report/report.hpp"
#include "tb/verify/regress/runner.hpp"

namespace pru::regress {

struct Campaign {
  Selection selection{};
  Shard shard{};
  int jobs = 1;
  int timeout = 600;  ///< Seconds, for each scene.
  int explain = 5;    ///< How many failures are shrunk, replayed and drawn.
  bool waves = true;
  double min_coverage = 0;  ///< In percent.
  bool any_rtl = false;     ///< Shards whose sources differed may be merged.
  std::filesystem::path out = "pru-regress";
  std::filesystem::path junit{};  ///< Empty: in `out`, as the next is.
  std::filesystem::path html{};

  /// For the commands that reproduce a failure, and those that Slurm runs.
  std::string program = "pru";
  std::vector<std::string> design_options{};
  std::vector<std::filesystem::path> design_files{};  ///< Which no report may replace.
  std::string design_digest{};  ///< Of what the design file declares: shards must agree on it.

  MessageHandler notify = [](const std::string& /*line*/) {};
  std::function<void(const Results&)> progress = [](const Results& /*so_far*/) {};

  [[nodiscard]] std::filesystem::path journal_path() const;
  [[nodiscard]] std::filesystem::path junit_path() const;
  [[nodiscard]] std::filesystem::path html_path() const;
  /// `pru regress`, with these options and those of the design.
  [[nodiscard]] std::vector<std::string> command(const std::vector<std::string>& options) const;
};

/// Runs it here, and writes the journal and both reports. They replace those of an earlier run at
/// once, and hold the error if the design does not build, which is then thrown. SIGINT, SIGTERM and
/// SIGHUP take their course once they hold what has finished.
///
///     const Results results = run_campaign(ModelTarget(), {.selection = {.count = 1000}});
Results run_campaign(const ModelTarget& target, const Campaign& campaign);

struct SlurmOptions {
  int shards = 0;
  int attempts = 3;
  std::vector<std::string> sbatch{};
  int throttle = 0;
};

/// Runs it as a job array of `pru regress --shard`, with `jobs` cores a task, and merges the
/// shards.
Results run_on_slurm(const ModelTarget& target, const Campaign& campaign,
                     const SlurmOptions& slurm);

/// Merges journals, or all those of shards in folders, and writes the journal and both reports.
/// If they cannot be merged, the reports hold the error, which is then thrown.
Results merge_campaign(const std::vector<std::filesystem::path>& paths, const Campaign& campaign);

/// Writes the shard's scenes into a folder as NAME.scene, but for those that are skipped or
/// have no point to judge. Gives the
/// number written.
std::uint64_t write_scenes(const stimulus::Scope& scope, const Campaign& campaign,
                           const std::filesystem::path& folder);

}  // namespace pru::regress
