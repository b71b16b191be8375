// What `run` and `cosim` add to a Job for the engines that have a clock.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "pru/tlm/timeline.hpp"
#include "tb/cli/foreign_options.hpp"
#include "tb/cli/job.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::cli {

/// --waves, --timeline, --rtl, and the options for somebody's own RTL.
struct SimulationOptions {
  std::filesystem::path waves;
  std::filesystem::path timeline;
  std::filesystem::path rtl_dir;
  ForeignOptions foreign;

  void declare(Options& options);
};

/// Holds the RTL, its waves and the timeline while a Job runs.
class Simulation {
 public:
  Simulation(const SimulationOptions& options, const TrafficOptions& traffic, Job& job);

  [[nodiscard]] tlm::Options model_options();
  /// Verilates it if need be.
  dut::Dut& load_rtl();
  /// The same, for a run whose outputs are the RTL's. Refuses those that it has no port for.
  dut::Dut& load_rtl_for(const OutputOptions& outputs);
  /// `engine`, but given each point as the RTL's ports carry it; see ports::fit_to_ports.
  [[nodiscard]] std::unique_ptr<Engine> fit_to_ports(std::unique_ptr<Engine> engine,
                                                     std::string input_name) const;
  /// Whether the RTL has the counters that tell its bottleneck.
  [[nodiscard]] bool has_counters() const {
    return design_.foreign.empty() || design_.foreign.counters;
  }
  /// For a run that has passed so far. Throws CheckFailure if one of the RTL's fails.
  void run_final_blocks();
  /// Ends the waves and the timeline. Call it before Job::finish.
  void close();
  /// In place of Job::finish: the waves of a run that failed are complete, and wanted.
  void keep_only_waves();

 private:
  void end_waves();

  const SimulationOptions& options_;
  io::OutputSet& outputs_;
  Traffic traffic_;
  dut::Design design_;
  io::OutputFile* waves_ = nullptr;
  std::optional<tlm::Timeline> timeline_;
  std::unique_ptr<dut::Dut> dut_;
};

/// Adds the bottleneck of `counters` to the statistics, and returns a line that names it.
std::string note_bottleneck(const Counters& counters, io::RunStats& stats);

}  // namespace pru::cli
