#include "pru/check/choices/outline.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace pru::check {
namespace {

constexpr exact::Ends kLowEnd{.low = true};
constexpr exact::Ends kHighEnd{.high = true};
constexpr exact::Ends kBothEnds{.low = true, .high = true};

// In the order of Ties. A column added or dropped on one axis alone is none of them.
constexpr std::array<exact::Outline, 6> kOutlines{{{kLowEnd, kLowEnd},
                                                   {kHighEnd, kHighEnd},
                                                   {kLowEnd, kHighEnd},
                                                   {kHighEnd, kLowEnd},
                                                   {kBothEnds, kBothEnds},
                                                   {}}};

/// With room for the rounding of doubles: a tie that is none costs only time.
bool is_nearly_whole(double value) { return std::abs(value - std::floor(value + 0.5)) < 1e-6; }

bool circle_may_meet(const Point& disc, const exact::SamplePosition& sample) {
  const double r = disc.width / 2;
  // Near the poles the square root has too few right digits, so both axes are tried.
  const auto meets = [&](double along, double across) {
    for (int n = 0; n <= disc.width + 1; ++n) {
      const double offset = std::floor(along - r) + n - along;
      if (std::abs(offset) > 0.75 * r) continue;
      const double half_chord = std::sqrt(r * r - offset * offset);
      if (is_nearly_whole(across - half_chord) || is_nearly_whole(across + half_chord)) return true;
    }
    return false;
  };
  return meets(disc.y - sample.y, disc.x - sample.x) || meets(disc.x - sample.x, disc.y - sample.y);
}

/// From the least to the greatest place that the fragments are known to cover, on one axis.
exact::Interval covered_stretch(std::span<const Fragment> fragments, int Fragment::*pixel,
                                std::span<const exact::SamplePosition> samples,
                                double exact::SamplePosition::*axis, bool have_masks) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  exact::Interval covered{kEndless, -kEndless};
  const auto [first, last] = std::ranges::minmax(samples, {}, axis);
  for (const Fragment& fragment : fragments) {
    const double at = fragment.*pixel;
    if (at >= covered.low && at + 1 <= covered.high) continue;
    if (!have_masks || samples.size() == 1) {
      // Some sample is covered, which may be the innermost.
      covered = {std::min(covered.low, at + last.*axis), std::max(covered.high, at + first.*axis)};
      continue;
    }
    for (std::size_t k = 0; k < samples.size(); ++k) {
      if ((fragment.mask >> k & 1) == 0) continue;
      covered = {std::min(covered.low, at + samples[k].*axis),
                 std::max(covered.high, at + samples[k].*axis)};
    }
  }
  return covered;
}

exact::Interval edges_around(double centre, double reach) {
  return {centre - reach, centre + reach};
}

}  // namespace

void break_ties(int way, const Point& point, exact::Conventions& conventions) {
  conventions.square = conventions.sampled_disc = kOutlines.at(way);
  const auto halves = static_cast<Halves>(way);
  conventions.halves_up =
      halves == Halves::kUp || (halves == Halves::kEven && static_cast<int>(point.width) % 2 == 1);
}

bool may_have_tie(const Point& point, std::span<const exact::SamplePosition> samples) {
  if (point.shape == Shape::kSmooth) return false;
  if (point.shape == Shape::kAliased) return is_nearly_whole(point.width - 0.5);
  const double r = point.width / 2;
  return std::ranges::any_of(samples, [&](const exact::SamplePosition& sample) {
    if (point.shape == Shape::kSampledDisc) return circle_may_meet(point, sample);
    const double x = point.x - sample.x;
    const double y = point.y - sample.y;
    return std::ranges::any_of(std::array{x - r, x + r, y - r, y + r}, is_nearly_whole);
  });
}

bool take_coords_at(CoordsAt place, int samples, exact::Conventions& conventions) {
  conventions.coord_place = place == CoordsAt::kCentre         ? exact::CoordPlace::kCentre
                            : place == CoordsAt::kFirstCovered ? exact::CoordPlace::kFirstCovered
                            : place == CoordsAt::kCentroid     ? exact::CoordPlace::kCentroid
                                                               : exact::CoordPlace::kSample;
  conventions.coord_sample =
      place == CoordsAt::kLastSample
          ? samples - 1
          : std::max(0, static_cast<int>(place) - static_cast<int>(CoordsAt::kSample0));
  return conventions.coord_sample < samples;
}

exact::Conventions with_widest_edges(exact::Conventions conventions, const Point& square,
                                     double tolerance) {
  const double reach = square.width / 2 + tolerance;
  conventions.edges = {edges_around(square.x, reach), edges_around(square.y, reach)};
  conventions.square = {kBothEnds, kBothEnds};
  return conventions;
}

exact::Conventions with_fitted_edges(exact::Conventions conventions, const Point& square,
                                     double tolerance, std::span<const Fragment> fragments,
                                     std::span<const exact::SamplePosition> samples,
                                     bool have_masks) {
  const auto fit = [&](double centre, int Fragment::*pixel, double exact::SamplePosition::*axis,
                       exact::Ends& ends) {
    const exact::Interval covered = covered_stretch(fragments, pixel, samples, axis, have_masks);
    const exact::Interval inner = edges_around(centre, square.width / 2 - tolerance);
    const exact::Interval outer = edges_around(centre, square.width / 2 + tolerance);
    ends = {covered.low <= inner.low, covered.high >= inner.high};
    return exact::Interval{std::clamp(covered.low, outer.low, inner.low),
                           std::clamp(covered.high, inner.high, outer.high)};
  };
  conventions.edges = {
      fit(square.x, &Fragment::x, &exact::SamplePosition::x, conventions.square.x),
      fit(square.y, &Fragment::y, &exact::SamplePosition::y, conventions.square.y)};
  return conventions;
}

}  // namespace pru::check
