#pragma once

#include "pru/check/profile.hpp"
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

  [[nodiscard]] const stimulus::Scope& scope() const override { return scope_; }
  [[nodiscard]] regress::DesignFacts facts() const override;
  [[nodiscard]] std::vector<std::string> signals() const override;
  [[nodiscard]] std::optional<regress::Failure> check(const regress::Scene& scene,
                                                      regress::Harness& harness,
                                                      regress::CaseResult& result) const override;

 private:
  check::Profile profile_;
  bool conformant_;
  stimulus::Scope scope_;
  std::vector<std::string> own_ports_;
};

}  // namespace pru::foreign
