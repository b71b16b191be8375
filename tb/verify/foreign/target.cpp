#include "tb/verify/foreign/target.hpp"

#include <fstream>
#include <string>

#include "pru/check/conformance.hpp"
#include "tb/verify/foreign/features.hpp"
#include "tb/verify/foreign/judged_engine.hpp"

namespace pru::foreign {
namespace {

struct FirstFailure {};

// A design that does not say otherwise has the register map without SMALL_SPRITES. It says so by
// naming an API that has them, or in the header of a copy of our RTL.
bool knows_small_sprites(const dut::Design& design, const check::Profile& profile) {
  if (!design.foreign.empty())
    return profile.api == api::Api::kGl || profile.api == api::Api::kGles1;
  if (design.rtl_dir.empty()) return true;
  std::ifstream header(design.rtl_dir / "pru_registers.svh");
  for (std::string line; std::getline(header, line);) {
    if (line.find("SmallSprites") != std::string::npos) return true;
  }
  return false;
}

void clear_small_sprites(Recording& recording) {
  for (Command& command : recording.commands) {
    auto* write = std::get_if<Write>(&command);
    if (write != nullptr && write->reg == Reg::kControl) write->value &= ~control::kSmallSprites;
  }
}

}  // namespace

ProfileTarget::ProfileTarget(const dut::Design& design, check::Profile profile, bool conformant,
                             MessageHandler notify)
    : ModelTarget(design, std::move(notify)),
      profile_(std::move(profile)),
      conformant_(conformant),
      has_our_registers_(design.foreign.empty() || design.foreign.counters),
      has_small_sprites_(knows_small_sprites(design, profile_)),
      patience_(design.foreign.patience),
      capacity_(ports::capacity_of(design)) {
  same_cycles = design.foreign.empty();
}

void ProfileTarget::adapt(regress::Scene& scene) const {
  if (!has_small_sprites_) clear_small_sprites(scene.commands);
  scene.commands = avoid_lacking(scene.commands, profile_);
  if (capacity_ != nullptr) scene.commands = capacity_->nearest(scene.commands);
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
  harness.open_control_bits = has_small_sprites_ ? 0 : control::kSmallSprites;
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
