#pragma once

#include "pru/check/profile.hpp"
#include "pru/check/verdict.hpp"

namespace pru::check {

/// The conformant verdict: any design, against the specifications, at the precision of its profile.
/// It sees only tags and fragments. A point passes if some allowed position, size and way of
/// breaking ties explain all its fragments, in any order.
///
///     Conformance verdict(Profile::of(Config{}));
///     auto design = make_engine(config, verdict);
///     CommandTee both({&verdict, design.get()});
///     recording.replay(both);
///     design->finish();
///     for (const Failure& failure : verdict.failures()) std::cerr << failure.message() << '\n';
class Conformance final : public FragmentVerdict {
 public:
  /// Throws InputError for a profile that makes no sense.
  explicit Conformance(Profile profile);

 private:
  [[nodiscard]] bool may_draw(const Submission& input) const override;
  void judge(const Submission& input, std::span<const Fragment> fragments) override;
  [[nodiscard]] double widest(const Submission& input) const override;

  Profile profile_;
};

}  // namespace pru::check
