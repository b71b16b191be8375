#include "tb/cli/simulation.hpp"

#include <fmt/core.h>

#include "pru/core/bottleneck.hpp"
#include "tb/cli/console.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/waves.hpp"
#include "tb/sim/ports/fitted_engine.hpp"
#include "tb/sim/ports/port_map.hpp"

namespace pru::cli {

void SimulationOptions::declare(Options& options) {
  options.section("Simulation");
  options.path("waves", "F.fst", waves, "Every signal of the RTL, at 10 ns a cycle");
  options.path("timeline", "F.json", timeline, "The model's stages, as a trace for Perfetto");
  options.path("rtl", "DIR", rtl_dir, "A changed copy of rtl/, in place of ours");
  foreign.declare(options);
}

Simulation::Simulation(const SimulationOptions& options, const TrafficOptions& traffic, Job& job)
    : options_(options),
      outputs_(job.outputs()),
      traffic_{traffic.stall, traffic.idle, traffic.seed},
      design_{job.config(), options.rtl_dir, !options.waves.empty()} {
  options.foreign.apply(design_);
  if (!options.waves.empty()) {
    std::error_code absent;
    const auto status = std::filesystem::status(options.waves, absent);
    if (options.waves == "-" || (exists(status) && !is_regular_file(status))) {
      throw UsageError("--waves needs a regular file, since FST is not written in order");
    }
    waves_ = &job.outputs().open(options.waves);
  }
  if (!options.timeline.empty()) {
    io::OutputFile& file = job.outputs().open(options.timeline);
    timeline_.emplace([&file](std::string_view text) { file.write(text); });
  }
}

tlm::Options Simulation::model_options() { return {traffic_, timeline_ ? &*timeline_ : nullptr}; }

std::unique_ptr<Engine> Simulation::fit_to_ports(std::unique_ptr<Engine> engine,
                                                 std::string input_name) const {
  const ports::Capacity* capacity = ports::capacity_of(design_);
  if (capacity == nullptr) return engine;
  return ports::fit_to_ports(std::move(engine), *capacity, std::move(input_name), report);
}

dut::Dut& Simulation::load_rtl() {
  dut_ = dut::load(design_, report);
  outputs_.add_inputs({dut_->files.begin(), dut_->files.end()});
  dut_->seed_noise(traffic_.seed);
  if (waves_ != nullptr && !dut_->trace(waves_->working_path().c_str())) {
    throw InputError(options_.waves.string() + ": cannot write the waves");
  }
  return *dut_;
}

dut::Dut& Simulation::load_rtl_for(const OutputOptions& outputs) {
  dut::Dut& rtl = load_rtl();
  if (!outputs.setup.empty() && !rtl.traits.setup) {
    throw UsageError("--setup needs a design with the ports setup_valid_o and setup_data_o");
  }
  return rtl;
}

void Simulation::run_final_blocks() try {
  if (dut_) dut_->finish();
} catch (const dut::Halt& halt) {
  keep_only_waves();
  throw CheckFailure(fmt::format("FAIL: in a final block: {}", halt.what()));
}

void Simulation::end_waves() {
  dut_.reset();
  if (waves_ == nullptr || dut::is_whole_fst(waves_->working_path())) return;
  throw InputError(options_.waves.string() + ": cannot write all of the waves; is the disk full?");
}

void Simulation::close() {
  end_waves();
  if (timeline_) timeline_->close();
}

void Simulation::keep_only_waves() {
  try {
    end_waves();
    if (waves_ != nullptr) waves_->commit();
  } catch (const InputError& error) {
    report(error.what());  // The design's failure is the one to end with.
  }
}

std::string note_bottleneck(const Counters& counters, io::RunStats& stats) {
  const Bottleneck bottleneck = find_bottleneck(counters);
  stats.extra.emplace_back("bottleneck", std::string(bottleneck.name));
  return fmt::format("bottleneck: {} ({:.0f}% of the cycles)", bottleneck.name,
                     100 * bottleneck.share);
}

}  // namespace pru::cli
