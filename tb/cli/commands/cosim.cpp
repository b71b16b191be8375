#include <fmt/core.h>

#include <cmath>

#include "pru/check/conformance.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/failure_options.hpp"
#include "tb/cli/profile_options.hpp"
#include "tb/cli/simulation.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/engines.hpp"
#include "tb/verify/foreign/features.hpp"
#include "tb/verify/foreign/judged_engine.hpp"

namespace pru::cli {
namespace {

void add_findings(const cosim::Report& found, io::RunStats& stats) {
  stats.extra.emplace_back("verdict", std::string("bit-exact"));
  stats.extra.emplace_back("mismatches", found.mismatch_count);
  stats.extra.emplace_back("model_cycles", found.model.cycles);
  if (!found.rtl_finished) return;
  if (found.rtl_counted) stats.counters = found.rtl;
  stats.extra.emplace_back("rtl_cycles", found.rtl.cycles);
  stats.extra.emplace_back("cycle_error", found.cycle_error());
  stats.extra.emplace_back("completion_error_mean", found.completion.mean());
  stats.extra.emplace_back("completion_error_max",
                           static_cast<std::uint64_t>(found.completion.largest));
}

std::string cycles_line(const cosim::Report& found) {
  const std::string model = "cycles: model " + grouped(found.model.cycles);
  if (!found.rtl_finished) return model + ", RTL stopped after " + grouped(found.rtl.cycles);
  return fmt::format("{}, RTL {}, error {:.2f}%; a point's completion is off by at most {}", model,
                     grouped(found.rtl.cycles), 100 * found.cycle_error(),
                     found.completion.largest);
}

class CosimCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {
        "cosim",
        "Run the model and the RTL side by side, and compare every output",
        "Each point's setup result and each quad is compared bit for bit. A wrong, missing or "
        "extra one, or a hang, is reported with its point, state and cycle, and the exit status "
        "is 1. The fragments and the picture are the model's; the counters are the RTL's.\n"
        "With --source, the RTL is your own, and is held to the specifications at the precision "
        "that you state, unless you ask for --verdict bit-exact. Then the outputs are its own, and "
        "the first failure is drawn.",
        {{"pru cosim scan.ply --image scan.png", "Co-simulate a point cloud, and look at it"},
         {"pru cosim a.scene --stall 0.3 --idle 0.1 --waves a.fst",
          "Add back-pressure and idle input, and keep the waves"},
         {"pru cosim a.scene --set coverage_bits=12 --max-cycle-error 1%",
          "Use another precision, and hold the model to the RTL's cycle count"},
         {"pru cosim a.scene --source gpu.f --top point_wrapper --subpixel-bits 4 --lacks smooth",
          "Judge a rasterizer of your own"}}};
  }

  void declare(Options& options) override {
    options.custom(
        "max-cycle-error", "E", [this](const std::string& text) { set_max_cycle_error(text); },
        "Fail if the cycle counts differ by more: a fraction (0.01) or a percentage (1%)");
    design_.declare(options, options_.config, &profile_, &simulation_.foreign);
    simulation_.declare(options);
    declare_simulator(options, simulation_.foreign.rtl.remote);
    profile_.declare(options);
    options.section("Failures of the conformant verdict");
    failures_.declare(options, "INPUT");
    options_.declare(options);
  }

  int run() override {
    if (profile_.conformant() && (!simulation_.timeline.empty() || max_cycle_error_ != HUGE_VAL)) {
      throw UsageError(
          "--timeline and --max-cycle-error need the model, and so --verdict bit-exact");
    }
    if (!profile_.conformant() && !failures_.picture.empty()) {
      throw UsageError("--picture needs --verdict conformant");
    }
    options_.more_inputs = design_.files();
    Job job(options_);
    const check::Profile profile = profile_.load(job.config());
    Simulation simulation(simulation_, options_.traffic, job);
    return profile_.conformant() ? judge(job, simulation, profile)
                                 : compare(job, simulation, profile);
  }

 private:
  io::RunStats play(Job& job, const check::Profile& profile,
                    const decltype(EngineChoice::make)& make) const {
    return job.run({"cosim", true, [&](const Config& config, Sink& sink) {
                      return foreign::refuse_lacking(make(config, sink), profile,
                                                     options_.input.path.string());
                    }});
  }

  [[nodiscard]] FailurePicture open_picture() const {
    std::vector<std::filesystem::path> others = options_.input_files();
    const OutputOptions& outputs = options_.outputs;
    others.insert(others.end(), {outputs.fragments, outputs.setup, outputs.stats, outputs.image,
                                 simulation_.waves});
    return {failures_, options_.input.path == "-" ? "scene" : options_.input.path, others};
  }

  int judge(Job& job, Simulation& simulation, const check::Profile& profile) const {
    FailurePicture picture = open_picture();
    bool y_down = false;
    check::Conformance verdict(profile);
    verdict.most_failures = failures_.most_failures;
    verdict.on_failure = [&](const check::Failure& failure) {
      report(failure.message());
      picture.offer(failure, y_down);
    };
    io::RunStats stats;
    try {
      stats = play(job, profile, [&](const Config& config, Sink& sink) {
        dut::Dut& rtl = simulation.load_rtl_for(options_.outputs);
        picture.add_inputs({rtl.files.begin(), rtl.files.end()});
        return simulation.fit_to_ports(
            foreign::make_judged_engine(config, sink, rtl, verdict,
                                        simulation.model_options().traffic,
                                        [&](const Canvas& canvas) { y_down = canvas.y_down; }),
            options_.input.path.string());
      });
    } catch (const cosim::PortFailure& failure) {
      simulation.keep_only_waves();
      if (const auto line = picture.save()) job.say(*line);
      throw CheckFailure(fmt::format("FAIL: in cycle {}: {}", failure.cycle, failure.what()));
    }
    stats.extra.emplace_back("verdict", std::string("conformant"));
    stats.extra.emplace_back("mismatches", verdict.tally().failed);
    if (verdict.passed()) simulation.run_final_blocks();
    simulation.close();
    job.finish(stats);
    job.say(summary(stats));
    if (const auto line = picture.save()) job.say(*line);
    const check::Summary result = verdict.summary();
    for (const std::string& line : check::closing_lines(result)) job.say(line);
    return status_of(result);
  }

  int compare(Job& job, Simulation& simulation, const check::Profile& profile) const {
    cosim::Report found;
    io::RunStats stats = play(job, profile, [&](const Config& config, Sink& sink) {
      return cosim::make_cosim_engine(config, sink, simulation.load_rtl(), found,
                                      simulation.model_options());
    });
    for (const cosim::Failure& mismatch : found.mismatches) report(mismatch.message);
    stats.timed = false;  // The summary has a line of its own for the cycles.
    const std::string totals =
        fmt::format("{}, {} mismatch{}", summary(stats), grouped(found.mismatch_count),
                    found.mismatch_count == 1 ? "" : "es");
    stats.timed = true;
    add_findings(found, stats);
    const std::string bottleneck =
        simulation.has_counters() ? note_bottleneck(stats.counters, stats) : "";
    if (found.mismatch_count == 0) simulation.run_final_blocks();
    simulation.close();
    job.finish(stats);
    for (const std::string& line : {totals, cycles_line(found), bottleneck}) {
      if (!line.empty()) job.say(line);
    }

    if (found.mismatch_count > 0) return kFailed;
    if (std::abs(found.cycle_error()) <= max_cycle_error_) return kPassed;
    throw CheckFailure(fmt::format("the cycle error of {:.3g}% is past the limit of {:g}%",
                                   100 * found.cycle_error(), 100 * max_cycle_error_));
  }

  void set_max_cycle_error(std::string_view text) {
    const bool percent = text.ends_with('%');
    if (percent) text.remove_suffix(1);
    max_cycle_error_ = percent ? parse_number(text, 0., 1e6) / 100 : parse_number(text, 0., 1e4);
  }

  JobOptions options_;
  SimulationOptions simulation_;
  ProfileOptions profile_{simulation_.foreign.rtl};
  DesignOption design_;
  FailureOptions failures_;
  double max_cycle_error_ = HUGE_VAL;
};

}  // namespace

std::unique_ptr<Subcommand> make_cosim_command() { return std::make_unique<CosimCommand>(); }

}  // namespace pru::cli
