#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/core/commands.hpp"
#include "pru/core/sink.hpp"

namespace pru::check {

struct Tally {
  std::uint64_t points = 0;     ///< Vertices given.
  std::uint64_t fragments = 0;  ///< Fragments taken.
  std::uint64_t failed = 0;     ///< Points with a fault.
  std::uint64_t skipped = 0;    ///< Points not judged: a feature is lacking, or no rule applies.
  std::uint64_t any_size = 0;   ///< Points judged with their size held only to the clamps.
  std::uint64_t lacking = 0;    ///< Of those not judged, the points that need a lacking feature.
  std::uint64_t in_reach = 0;   ///< Points held to the specifications that could have a fragment.

  /// Lacking features left no point to judge: such a run has no failure, and yet shows nothing.
  [[nodiscard]] bool lacked_all() const { return lacking > 0 && in_reach == 0; }
};

/// What all verdicts share: each sees a design's input as a CommandSink, before the design does,
/// and its output as a Sink. It keeps only the points in flight. The result is whole after
/// drained(), which an engine's finish() calls.
class Verdict : public CommandSink, public Sink {
 public:
  void write(Reg reg, std::uint32_t value) final { state_.set(reg, value); }
  void draw(std::span<const Vertex> vertices) final;
  void drained() override;

  /// Says that the points up to this tag will give no more output, and judges them now.
  void settle(std::uint32_t tag);

  [[nodiscard]] bool passed() const { return tally_.failed == 0; }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// The first `most_failures`, one a point.
  [[nodiscard]] const std::vector<Failure>& failures() const { return failures_; }

  std::size_t most_failures = 10;
  /// If set, hears of each of those as it is found. It may throw, to end the run.
  std::function<void(const Failure&)> on_failure;

 protected:
  /// Ends the point before, and those in between. Then current() is this point, if it may draw.
  void begin_point(std::uint32_t tag);
  [[nodiscard]] const std::optional<Submission>& current() const { return current_; }

  /// Whether fail() would keep a failure, and not only count it.
  [[nodiscard]] bool wants_failure() const { return failures_.size() < most_failures; }
  void fail(Failure failure);

  /// False for a point whose every output is wrong, which then need not be kept.
  [[nodiscard]] virtual bool may_draw(const Submission& input) const = 0;
  /// Comes once for each point that may draw, in order, whether it was begun or not.
  virtual void end_point(const Submission& input) = 0;

  Tally tally_;

 private:
  void end_points_before(std::uint64_t tag);

  State state_;
  std::deque<Submission> pending_;
  std::optional<Submission> current_;
  std::uint64_t next_tag_ = 0;  // The least that is still in order.
  std::vector<Failure> failures_;
};

/// A verdict that sees only tags and fragments, and judges each point when it has them all.
class FragmentVerdict : public Verdict {
 public:
  /// Reads only the tag. A point with no fragment need not be announced.
  void point(const Point& point) final;
  void fragments(std::span<const Fragment> fragments) final;
  /// Reads only the quads.
  void burst(const Burst& burst) final;

 protected:
  virtual void judge(const Submission& input, std::span<const Fragment> fragments) = 0;
  /// No right answer is wider. Fragments beyond that many are counted and not kept.
  [[nodiscard]] virtual double widest(const Submission& /*input*/) const { return 4096; }

 private:
  void end_point(const Submission& input) final;

  std::optional<std::uint32_t> latest_tag_;
  std::size_t most_kept_ = 0;  // For the current point; 0 until it is needed.
  std::vector<Fragment> collected_;
  std::vector<Fragment> of_quad_;
};

}  // namespace pru::check
