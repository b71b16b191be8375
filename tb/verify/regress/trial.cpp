#include "tb/verify/regress/trial.hpp"

#include <fmt/core.h>

#include "pru/io/output/output_file.hpp"
#include "tb/util/html.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"

namespace pru::regress {
namespace {

struct WavesAreComplete {};

// Starts the waves at one cycle, and ends the simulation at another.
class WaveWindow final : public dut::Dut {
 public:
  WaveWindow(dut::Dut& dut, const TrialOptions& options) : dut_(dut), options_(options) {
    traits = dut.traits;
  }

  void cycle(const dut::Inputs& inputs, dut::Outputs& outputs) override {
    if (cycles_ == options_.waves_from && !trace(options_.waves.c_str())) {
      throw InputError("cannot write the waves");
    }
    if (cycles_++ == options_.waves_to) throw WavesAreComplete();
    dut_.cycle(inputs, outputs);
  }
  bool trace(const char* path) override { return dut_.trace(path); }

 private:
  dut::Dut& dut_;
  const TrialOptions& options_;
  Cycle cycles_ = 0;
};

CaseResult record_waves(const ModelTarget& target, std::unique_ptr<dut::Dut>& dut,
                        const Scene& scene, const TrialOptions& options) {
  try {
    WaveWindow window(*dut, options);
    Harness harness(window, scene);
    check_scene(target, scene, harness);
  } catch (const WavesAreComplete&) {
    // Nothing later is wanted.
  }
  dut.reset();  // Closes the file.
  return {};
}

CaseResult judge_scene(const ModelTarget& target, dut::Dut& dut, const Scene& scene,
                       const TrialOptions& options) {
  Coverage coverage;
  PortCoverage ports(coverage, !target.scope().declared() || target.scope().interfaces().registers);
  Harness harness(dut, scene);
  if (options.coverage) harness.observer = std::bind_front(&PortCoverage::watch, &ports);
  CaseResult result;
  auto found = check_scene(target, scene, harness, &result);
  try {
    if (!found) dut.finish();
  } catch (const dut::Halt& halt) {
    found = Failure{"port", fmt::format("in a final block: {}", halt.what()), harness.now()};
  }

  result.points = scene.points();
  result.quads = harness.quads().size();
  result.cycles = harness.now();
  if (found) {
    result.choices.clear();
    Failure& failure = result.failure.emplace(std::move(*found));
    if (failure.cycle) *failure.cycle += harness.origin();
    const std::string png = !options.picture.empty() && failure.picture ? failure.picture() : "";
    if (!png.empty()) io::write_file(options.picture, png);
    failure.png = util::base64(png);
  } else if (options.coverage) {
    cover_points(scene.commands, target.scope(), coverage);
    result.bins = coverage.text();
  }
  return result;
}

// The bench learns only that the design has stopped; Verilator prints which assertion failed.
void name_the_assertion(const std::string& output, Failure& failure) {
  const std::size_t start = output.find("Assertion failed in ");
  if (start == std::string::npos || failure.kind != "port") return;
  failure.kind = "assertion";
  failure.message = output.substr(start, output.find('\n', start) - start) + "\n" + failure.message;
}

}  // namespace

std::unique_ptr<util::Forked> start_trial(const ModelTarget& target, std::unique_ptr<dut::Dut>& dut,
                                          const Scene& scene, const TrialOptions& options) {
  const auto work = [&] {
    dut->seed_noise(scene.traffic.seed + options.noise);
    return to_json(options.waves.empty() ? judge_scene(target, *dut, scene, options)
                                         : record_waves(target, dut, scene, options));
  };
  return std::make_unique<util::Forked>(work, options.timeout);
}

CaseResult end_trial(util::Forked& trial, const TrialOptions& options) {
  const util::ForkResult ended = trial.wait();
  CaseResult result;
  if (ended.answer) {
    result = from_json(*ended.answer);
    if (result.failure) name_the_assertion(ended.output, *result.failure);
  } else if (ended.timed_out) {
    result.failure = {"timeout", fmt::format("the scene did not end in {} s", options.timeout)};
  } else {
    result.failure = {"crash", fmt::format("the simulation ended with {}{}{}", ended.ending,
                                           ended.output.empty() ? "" : "\n", ended.output)};
  }
  result.seconds = ended.seconds;
  return result;
}

}  // namespace pru::regress
