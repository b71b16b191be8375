#include "tb/verify/foreign/target.hpp"

#include "pru/check/conformance.hpp"
#include "tb/verify/foreign/features.hpp"
#include "tb/verify/foreign/judged_engine.hpp"

namespace pru::foreign {
namespace {

struct FirstFailure {};

}  // namespace

ProfileTarget::ProfileTarget(const dut::Design& design, check::Profile profile, bool conformant,
                             MessageHandler notify)
    : ModelTarget(design, std::move(notify)),
      profile_(std::move(profile)),
      conformant_(conformant),
      has_our_registers_(design.foreign.empty() || design.foreign.counters),
      patience_(design.foreign.patience) {
  same_cycles = design.foreign.empty();
}

void ProfileTarget::adapt(regress::Scene& scene) const {
  scene.commands = avoid_lacking(scene.commands, profile_);
  stimulus::Disturbances& disturbances = scene.disturbances;
  // To the bench, a long stall looks like silence.
  if (patience_ > 0 && disturbances.long_stall > patience_ / 2) {
    disturbances.long_stall = static_cast<int>(patience_ / 2);
  }
  if (has_our_registers_) return;
  disturbances.apb = 0;
  disturbances.clear = disturbances.sweep_map = false;
}

std::optional<regress::Failure> ProfileTarget::check(const regress::Scene& scene,
                                                     regress::Harness& harness) const {
  harness.check_registers = has_our_registers_;
  if (!conformant_) return ModelTarget::check(scene, harness);

  harness.prelude(config());
  check::Conformance verdict(profile_);
  verdict.on_failure = [](const check::Failure& /*failure*/) { throw FirstFailure(); };
  try {
    SinkTee discard;
    const auto engine = make_judged_engine(config(), discard, harness, verdict, scene.traffic);
    scene.commands.replay(*engine);
    engine->finish();
  } catch (const FirstFailure&) {
    return regress::record_of("conformance", verdict.failures().front(), scene, harness);
  }
  harness.epilogue();
  return std::nullopt;
}

}  // namespace pru::foreign
