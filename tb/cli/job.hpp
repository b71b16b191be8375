#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "pru/core/engine.hpp"
#include "pru/io/image/image_sink.hpp"
#include "pru/io/output/csv_output.hpp"
#include "pru/io/output/output_file.hpp"
#include "pru/io/output/stats.hpp"
#include "tb/cli/option_groups.hpp"

namespace pru::cli {

/// --fragments, --setup, --stats, --image and --zoom.
struct OutputOptions {
  std::filesystem::path fragments;
  std::filesystem::path setup;
  std::filesystem::path stats;
  std::filesystem::path image;
  int zoom = 1;

  void declare(Options& options);
};

/// All that `run` and `cosim` have in common.
struct JobOptions {
  InputArgument input;
  ConfigOptions config;
  TrafficOptions traffic;
  OutputOptions outputs;
  std::vector<std::filesystem::path> more_inputs;  ///< Which no output may replace either.

  void declare(Options& options);
  [[nodiscard]] std::vector<std::filesystem::path> input_files() const;
};

struct EngineChoice {
  std::string name;
  bool timed;  ///< Whether it has a clock.
  std::function<std::unique_ptr<Engine>(const Config&, Sink&)> make;
};

/// Input → engine → sinks → outputs. No output file changes before finish().
///
///     Job job(options);
///     io::OutputFile& waves = job.outputs().open(waves_path);  // A command's own output.
///     io::RunStats stats = job.run({"fixed", false, fixed::make_engine});
///     stats.extra.emplace_back("mismatches", mismatches);
///     job.finish(stats);
///     job.say(summary(stats));
class Job {
 public:
  /// Loads the configuration and opens the outputs. `options` must outlive this.
  explicit Job(const JobOptions& options);

  [[nodiscard]] const Config& config() const { return config_; }
  io::OutputSet& outputs() { return outputs_; }

  /// Streams the input through the engine, which is destroyed before this returns. Call it once.
  io::RunStats run(const EngineChoice& choice);
  /// Writes the picture and the statistics, and commits every output.
  void finish(const io::RunStats& stats);

  /// One line to stdout or, if an output goes there, to stderr.
  void say(const std::string& line) const;

 private:
  io::OutputFile* open(const std::filesystem::path& path);

  const JobOptions& options_;
  Config config_;
  io::OutputSet outputs_;
  io::OutputFile* stats_file_ = nullptr;
  io::OutputFile* image_file_ = nullptr;
  std::optional<io::FragmentCsv> fragments_;
  std::optional<io::SetupCsv> setups_;
  io::ImageSink image_;
  std::vector<Sink*> sinks_;
};

/// Such as "tlm: 69,792 points (12 clipped), 401,113 fragments, 180,544 cycles, 0.021 s".
std::string summary(const io::RunStats& stats);

}  // namespace pru::cli
