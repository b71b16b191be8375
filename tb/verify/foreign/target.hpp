#pragma once

#include "pru/check/profile.hpp"
#include "tb/sim/ports/port_map.hpp"
#include "tb/verify/regress/target.hpp"

namespace pru::foreign {

/// A design of any speed, which may lack features, as the regression's target.
///
///     const ProfileTarget target({.config = config, .foreign = rtl}, profile, true);
///     regress::run_suite(target, suite, options, finished);
class ProfileTarget : public regress::ModelTarget {
 public:
  /// If not `conformant`, the verdict is bit-exact, and only the profile's lacks count.
  ProfileTarget(const dut::Design& design, check::Profile profile, bool conformant,
                MessageHandler notify = {});

  void adapt(regress::Scene& scene) const override;
  [[nodiscard]] std::optional<regress::Failure> check(const regress::Scene& scene,
                                                      regress::Harness& harness) const override;

 private:
  check::Profile profile_;
  bool conformant_;
  bool has_our_registers_;
  bool has_small_sprites_;
  std::int64_t patience_;
  const ports::Capacity* capacity_;  // Null for the ports of pru_top.
};

}  // namespace pru::foreign
