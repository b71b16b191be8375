#include "tb/verify/foreign/target.hpp"

#include <string>

#include "pru/check/conformance.hpp"
#include "tb/sim/ports/port_map.hpp"
#include "tb/verify/foreign/judged_engine.hpp"

namespace pru::foreign {
namespace {

struct FirstFailure {};

// A design that does not say otherwise has the register map without SMALL_SPRITES. It says so by
// naming an API that has them, or in the header of a copy of our RTL.
bool knows_small_sprites(const dut::Design& design, const check::Profile& profile) {
  if (!design.foreign.empty()) return profile.has_small_sprites();
  return design.rtl_dir.empty() || dut::header_names(design.rtl_dir, "SmallSprites") == true;
}

stimulus::Scope scope_of(const dut::Design& design, const check::Profile& profile,
                         bool conformant) {
  const stimulus::Interfaces interfaces{
      .registers = design.foreign.empty() || design.foreign.counters,
      .small_sprites = knows_small_sprites(design, profile),
      .patience = design.foreign.patience,
      .flush =
          design.foreign.empty() &&
          (design.rtl_dir.empty() || dut::header_names(design.rtl_dir, "AddressFlush") == true)};
  if (!conformant && profile.has_everything()) return stimulus::Scope(design.config, interfaces);
  return {design.config, profile, ports::capacity_of(design), interfaces};
}

}  // namespace

ProfileTarget::ProfileTarget(const dut::Design& design, check::Profile profile, bool conformant,
                             MessageHandler notify)
    : ModelTarget(design, std::move(notify)),
      profile_(std::move(profile)),
      conformant_(conformant),
      scope_(scope_of(design, profile_, conformant)),
      own_ports_(ports::wave_signals(design)) {
  same_cycles = design.foreign.empty();
}

std::vector<std::string> ProfileTarget::signals() const {
  return own_ports_.empty() ? ModelTarget::signals() : own_ports_;
}

regress::DesignFacts ProfileTarget::facts() const {
  if (!conformant_) return ModelTarget::facts();
  const check::Summary summary = check::Conformance(profile_).summary();
  return {std::string(summary.verdict), check::unjudged_fields(summary.fields), summary.choices};
}

std::optional<regress::Failure> ProfileTarget::check(const regress::Scene& scene,
                                                     regress::Harness& harness,
                                                     regress::CaseResult& result) const {
  harness.check_registers = scope_.interfaces().registers;
  harness.open_control_bits = scope_.interfaces().small_sprites ? 0 : control::kSmallSprites;
  if (!conformant_) return ModelTarget::check(scene, harness, result);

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
  result.judged = verdict.tally().in_reach;
  result.choices = verdict.choices().to_line();
  harness.epilogue();
  return std::nullopt;
}

}  // namespace pru::foreign
