#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/check/summary.hpp"
#include "pru/core/commands.hpp"
#include "pru/core/sink.hpp"

namespace pru::check {

/// What all verdicts share: each sees a design's input as a CommandSink, before the design does,
/// and its output as a Sink. It keeps only the points in flight. The result is whole after
/// drained(), which an engine's finish() calls.
class Verdict : public CommandSink, public Sink {
 public:
  void write(Reg reg, std::uint32_t value) final { state_.set(reg, value); }
  void draw(std::span<const Vertex> vertices) final;
  void drained() override;

  void clipped(const Vertex& /*vertex*/, const State& /*state*/) override { ++tally_.clipped; }
  /// Says that the points up to this tag will give no more output, and judges them now.
  void settle(std::uint32_t tag);

  [[nodiscard]] bool passed() const { return tally_.failed == 0; }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// The first `most_failures`, one a point.
  [[nodiscard]] const std::vector<Failure>& failures() const { return failures_; }
  /// For closing_lines(). Unlike passed(), its passed() also wants some point to have been judged.
  [[nodiscard]] virtual Summary summary() const { return {"accurate", tally_}; }

  std::size_t most_failures = 10;
  /// If set, hears of each of those as it is found. It may throw, to end the run.
  std::function<void(const Failure&)> on_failure;

 protected:
  /// If set, each point is judged in the state that a unit of this configuration draws it with.
  std::optional<Config> unit_;

  /// Takes a point as draw() does, but with a state of its own. It must be one that may draw.
  void expect(const Submission& input);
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

/// What is wrong with a quad's form, which its fragments do not show.
std::optional<Fault> form_fault(const Quad& quad);

/// A verdict that sees only tags and fragments, and judges each point when it has them all.
class FragmentVerdict : public Verdict {
 public:
  /// Reads only the tag. A point with no fragment need not be announced.
  void point(const Point& point) final;
  void fragments(std::span<const Fragment> fragments) final;
  /// Reads only the quads.
  void burst(const Burst& burst) final;
  /// Fragments of the point with this tag, which begins here unless it is the latest.
  void fragments_of(std::uint32_t tag, std::span<const Fragment> fragments);

 protected:
  virtual void judge(const Submission& input, std::span<const Fragment> fragments) = 0;
  /// No right answer is wider. Fragments beyond that many are counted and not kept.
  [[nodiscard]] virtual double widest(const Submission& /*input*/) const { return 4096; }

 private:
  void end_point(const Submission& input) final;

  std::optional<std::uint32_t> latest_tag_;
  std::optional<Fault> malformed_;  // The first among the current point's quads.
  std::size_t most_kept_ = 0;       // For the current point; 0 until it is needed.
  std::vector<Fragment> collected_;
  std::vector<Fragment> of_quad_;
};

}  // namespace pru::check
