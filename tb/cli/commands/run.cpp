#include <fmt/core.h>

#include <array>
#include <cmath>

#include "pru/exact/engine.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/simulation.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/engines.hpp"

namespace pru::cli {
namespace {

// Such a FIFO is the bottleneck, but the counters would put the blame on a stage.
void warn_of_short_fifos(const Config& config) {
  constexpr std::array<std::array<std::string_view, 2>, 3> kFeeds{
      {{"setup_rate", "point_fifo_depth"},
       {"row_rate", "row_fifo_depth"},
       {"quad_rate", "quad_fifo_depth"}}};
  for (const auto& [rate, fifo] : kFeeds) {
    const double needed = std::ceil(2 * config_key(rate).get(config));
    const double depth = config_key(fifo).get(config);
    if (depth >= needed || (depth == 0 && needed <= 2)) continue;
    report(fmt::format(
        "warning: {0}={1} limits the throughput, whichever stage is named as the bottleneck. A "
        "FIFO passes half its depth in a cycle, so the present {2} needs --set {0}={3}",
        fifo, depth, rate, needed));
  }
}

class RunCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"run",
            "Draw a scene, a point cloud or a capture with one engine",
            "The engines are exact (the rules in real arithmetic), fixed (the RTL's bits, with no "
            "clock), tlm (the SystemC model, which adds timing) and rtl (under Verilator).",
            {{"pru run scan.ply --image scan.png", "Look at a point cloud"},
             {"pru run a.scene --engine exact --fragments -", "Print what the rules give"},
             {"pru run a.scene --stall 0.3 --set point_fifo_depth=2 --stats a.json",
              "Count cycles under back-pressure, with a short FIFO"}}};
  }

  void declare(Options& options) override {
    options.choice("engine", engine_, {"exact", "fixed", "tlm", "rtl"}, "What draws the points");
    design_.declare(options, options_.config, nullptr, &simulation_.foreign);
    simulation_.declare(options);
    options_.declare(options);
  }

  int run() override {
    require_engine("rtl", "--waves", simulation_.waves);
    require_engine("rtl", "--rtl", simulation_.rtl_dir);
    require_engine("tlm", "--timeline", simulation_.timeline);
    options_.more_inputs = design_.files();
    require_engine("rtl", "--design", design_.path());
    for (const auto& source : simulation_.foreign.rtl.sources)
      require_engine("rtl", "--source", source);
    Job job(options_);
    if (engine_ == "tlm") warn_of_short_fifos(job.config());
    Simulation simulation(simulation_, options_.traffic, job);
    io::RunStats stats;
    try {
      stats = job.run(choose_engine(simulation));
    } catch (const cosim::PortFailure&) {
      simulation.keep_only_waves();
      throw;
    }
    const std::string bottleneck = stats.timed && simulation.has_counters() &&
                                           (engine_ != "rtl" || stats.config.with_counters != 0)
                                       ? note_bottleneck(stats.counters, stats)
                                       : "";
    simulation.run_final_blocks();
    simulation.close();
    job.finish(stats);
    job.say(summary(stats));
    if (!bottleneck.empty()) job.say(bottleneck);
    return kPassed;
  }

 private:
  void require_engine(std::string_view engine, std::string_view option,
                      const std::filesystem::path& value) const {
    if (value.empty() || engine_ == engine) return;
    throw UsageError(fmt::format("{} needs --engine {}, or pru cosim", option, engine));
  }

  [[nodiscard]] EngineChoice choose_engine(Simulation& simulation) const {
    if (engine_ == "exact") return {engine_, false, exact::make_engine};
    if (engine_ == "fixed") return {engine_, false, fixed::make_engine};
    return {engine_, true, [this, &simulation](const Config& config, Sink& sink) {
              const tlm::Options options = simulation.model_options();
              if (engine_ == "tlm") return tlm::make_engine(config, sink, options);
              return simulation.fit_to_ports(
                  cosim::make_rtl_engine(config, sink, simulation.load_rtl_for(options_.outputs),
                                         options.traffic),
                  options_.input.path.string());
            }};
  }

  std::string engine_ = "tlm";
  JobOptions options_;
  SimulationOptions simulation_;
  DesignOption design_;
};

}  // namespace

std::unique_ptr<Subcommand> make_run_command() { return std::make_unique<RunCommand>(); }

}  // namespace pru::cli
