#pragma once

#include <optional>

#include "pru/check/allowance.hpp"
#include "pru/check/fragment_check.hpp"
#include "pru/check/verdict.hpp"

namespace pru::check {

/// Holds an engine to the accuracy that its configuration promises, in two steps: each point's
/// position, size, width and fade against their allowances, then its fragments against the rules
/// at the engine's own values. A point that is never announced must be one that can draw nothing.
///
///     Judge judge(config);
///     auto engine = fixed::make_engine(config, judge);
///     CommandTee both({&judge, engine.get()});
///     recording.replay(both);
///     engine->finish();
///     for (const Failure& failure : judge.failures()) std::cerr << failure.message() << '\n';
class Judge final : public Verdict {
 public:
  explicit Judge(const Config& config);

  void point(const Point& point) override;
  void fragments(std::span<const Fragment> fragments) override;
  void burst(const Burst& burst) override;

  [[nodiscard]] const WorstErrors& worst() const { return worst_; }

 private:
  [[nodiscard]] bool may_draw(const Submission& input) const override;
  void end_point(const Submission& input) override;

  [[nodiscard]] exact::Range allowed_derived(const Submission& input,
                                             const std::optional<exact::Range>& attenuated) const;
  [[nodiscard]] exact::Range allowed_width(const State& state, const exact::Range& derived) const;
  [[nodiscard]] std::optional<Fault> check_setup(const Submission& input, const Point& point);
  void record_size_error(const Submission& input, double derived, const exact::Range& allowed);
  void check_silent(const Submission& input);
  void report(const Submission& input, const Fault& fault, const Point& point);

  exact::Limits limits_;
  double position_step_;
  double size_step_;
  AttenuationError attenuation_error_;
  double fade_tolerance_;
  Tolerances tolerances_;
  Fields fields_;

  bool announced_ = false;
  std::optional<FragmentCheck> check_;  // Until the current point's first fault.
  WorstErrors worst_;
};

}  // namespace pru::check
