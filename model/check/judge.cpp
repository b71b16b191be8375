#include "pru/check/judge.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <utility>

namespace pru::check {
namespace {

double snapped(double value, double step, Shape shape) {
  return std::floor(value / step + (shape == Shape::kAliased ? 0 : 0.5)) * step;
}

/// From the value to its step: an engine may be more exact than it must.
exact::Range up_to_snapping(double value, double step, Shape shape) {
  const double on_grid = snapped(value, step, shape);
  return {std::min(value, on_grid), std::max(value, on_grid)};
}

}  // namespace

Judge::Judge(const Config& config)
    : limits_(exact::Limits::of(config)),
      position_step_(std::ldexp(1, -config.subpixel_bits)),
      size_step_(std::ldexp(1, -config.size_frac_bits)),
      attenuation_error_{size_step_, std::ldexp(1, -config.attenuation_bits)},
      fade_tolerance_(under_one_step(config.fade_bits)),
      tolerances_{.coverage = under_one_step(config.coverage_bits),
                  .coord = std::ldexp(1, 4 - config.coord_bits),
                  .alpha = 0.6 / 255} {
  unit_ = config;
  fields_.s = fields_.t = config.with_coords != 0;
}

exact::Range Judge::allowed_derived(const Submission& input,
                                    const std::optional<exact::Range>& attenuated) const {
  const Shape shape = input.state.shape(limits_.max_samples);
  exact::Range size = attenuated.value_or(exact::Range{0, std::numeric_limits<double>::infinity()});
  if (!exact::attenuates(input.state)) size = up_to_snapping(size.low, size_step_, shape);
  const exact::Range user = exact::user_clamp(input.state);
  const exact::Range min = up_to_snapping(user.low, size_step_, shape);
  const exact::Range max = up_to_snapping(user.high, size_step_, shape);
  const exact::Range supported = limits_.sizes(input.state);
  return {supported.clamp(exact::Range{min.low, max.low}.clamp(size.low)),
          supported.clamp(exact::Range{min.high, max.high}.clamp(size.high))};
}

exact::Range Judge::allowed_width(const State& state, const exact::Range& derived) const {
  const Shape shape = state.shape(limits_.max_samples);
  const exact::Range least = up_to_snapping(
      limits_.sizes(state).clamp(exact::fade_threshold(state, limits_)), size_step_, shape);
  return {std::max(derived.low, least.low), std::max(derived.high, least.high)};
}

bool Judge::may_draw(const Submission& input) const {
  if (!exact::has_position(input.vertex)) return false;
  if (near_clip_box(input, 0)) return true;
  const exact::Range derived = allowed_derived(input, attenuated_sizes(input, attenuation_error_));
  return near_clip_box(input, allowed_width(input.state, derived).high);
}

void Judge::point(const Point& point) {
  begin_point(point.tag);
  if (!current()) return;
  const Submission& input = *current();
  announced_ = true;
  if (const std::optional<Fault> fault = check_setup(input, point)) {
    report(input, *fault, point);
    return;
  }
  check_.emplace(exact::Footprint(point, input.vertex, input.state, limits_.max_samples),
                 input.state.clip_box(), tolerances_, fields_,
                 exact::Range{point.fade, point.fade});
}

std::optional<Fault> Judge::check_setup(const Submission& input, const Point& point) {
  const auto& [vertex, state] = input;
  const Shape shape = state.shape(limits_.max_samples);
  const std::optional<exact::Range> attenuated = attenuated_sizes(input, attenuation_error_);
  const exact::Range derived = allowed_derived(input, attenuated);
  const double fade = exact::fade_factor(point.derived, exact::fade_threshold(state, limits_));

  if (attenuated) record_size_error(input, point.derived, derived);
  if (!attenuated) ++tally_.any_size;
  worst_.position =
      std::max({worst_.position, std::abs(point.x - vertex.x), std::abs(point.y - vertex.y)});
  worst_.fade = std::max(worst_.fade, std::abs(point.fade - fade));

  const auto number = [](Shape s) { return static_cast<double>(static_cast<int>(s)); };
  const std::array<Fault, 6> candidates{{
      {Rule::kShape, {}, {number(shape), number(shape)}, number(point.shape)},
      {Rule::kPositionX, {}, up_to_snapping(vertex.x, position_step_, shape), point.x},
      {Rule::kPositionY, {}, up_to_snapping(vertex.y, position_step_, shape), point.y},
      {Rule::kDerived, {}, derived, point.derived},
      {Rule::kWidth, {}, allowed_width(state, {point.derived, point.derived}), point.width},
      {Rule::kFade, {}, {fade - fade_tolerance_, fade + fade_tolerance_}, point.fade},
  }};
  for (const Fault& candidate : candidates) {
    if (!candidate.allowed.contains(candidate.actual)) return candidate;
  }
  return std::nullopt;
}

void Judge::record_size_error(const Submission& input, double derived,
                              const exact::Range& allowed) {
  const double right = exact::derived_size(input.vertex, input.state, limits_);
  const double error = std::abs(derived - right);
  if (!exact::attenuates(input.state)) {
    worst_.size = std::max(worst_.size, error);
  } else if (derived != allowed.low && derived != allowed.high) {  // Else a clamp has spoken.
    const double room = derived < right ? right - allowed.low : allowed.high - right;
    const double allowance =
        std::max({room, attenuation_error_.pixels, attenuation_error_.fraction * right});
    worst_.attenuation = std::max(worst_.attenuation, error / allowance);
  }
}

void Judge::fragments(std::span<const Fragment> fragments) {
  tally_.fragments += fragments.size();
  if (!check_) {
    // With no point announced and nothing reported, nobody would hear of these fragments.
    if (!current() && passed() && !fragments.empty()) {
      fail({.fault = {Rule::kUnknown, Pixel{fragments[0].x, fragments[0].y}, {0, 0}, 1}});
    }
    return;
  }
  for (const Fragment& fragment : fragments) {
    if (const std::optional<Fault> fault = check_->take(fragment, &worst_)) {
      const Point point = std::exchange(check_, std::nullopt)->footprint().point();
      report(*current(), *fault, point);
      return;
    }
  }
}

void Judge::burst(const Burst& burst) {
  Sink::burst(burst);
  for (const Quad& quad : burst.quads) {
    if (const auto fault = form_fault(quad)) fail({.tag = quad.tag, .fault = *fault});
  }
}

void Judge::end_point(const Submission& input) {
  ++tally_.in_reach;
  if (!std::exchange(announced_, false)) {
    check_silent(input);
  } else if (check_) {
    const std::optional<Fault> fault = check_->next_missing();
    const Point point = check_->footprint().point();
    check_.reset();
    if (fault) report(input, *fault, point);
  }
}

// A shape only grows with its width, so the least allowed one has the best chance of no fragment.
void Judge::check_silent(const Submission& input) {
  const auto& [vertex, state] = input;
  const exact::Range derived = allowed_derived(input, attenuated_sizes(input, attenuation_error_));
  Point point{.shape = state.shape(limits_.max_samples),
              .x = vertex.x,
              .y = vertex.y,
              .width = allowed_width(state, derived).low};
  if (exact::Footprint(point, vertex, state, limits_.max_samples).empty()) return;

  point.x = snapped(point.x, position_step_, point.shape);
  point.y = snapped(point.y, position_step_, point.shape);
  FragmentCheck check(exact::Footprint(point, vertex, state, limits_.max_samples), state.clip_box(),
                      {}, {}, {});
  if (const std::optional<Fault> fault = check.next_missing()) {
    fail({.tag = vertex.tag,
          .fault = *fault,
          .input = input,
          .notes = {fmt::format("the point was dropped; its width is at least {}", point.width)}});
  }
}

void Judge::report(const Submission& input, const Fault& fault, const Point& point) {
  fail({.tag = input.vertex.tag,
        .fault = fault,
        .input = input,
        .notes = {fmt::format("the engine's point: {} at ({}, {}), width {}, size {}, fade {}",
                              shape_name(point.shape), point.x, point.y, point.width, point.derived,
                              point.fade)}});
}

}  // namespace pru::check
