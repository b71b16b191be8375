#include "pru/check/fragment_check.hpp"

#include <cmath>
#include <utility>

namespace pru::check {
namespace {

exact::Range widened(const exact::Range& range, double tolerance) {
  return {range.low - tolerance, range.high + tolerance};
}

exact::Range around(double value, double tolerance) { return widened({value, value}, tolerance); }

}  // namespace

std::optional<Fault> compare_values(const Fragment& expected, const exact::Range& fades,
                                    const exact::Range& alphas, const Fragment& actual,
                                    const Tolerances& tolerances, const Fields& fields) {
  std::optional<Fault> fault;
  const auto hold = [&](bool present, Rule rule, double value, const exact::Range& allowed) {
    if (!present || allowed.contains(value) || fault) return;
    fault = Fault{rule, Pixel{actual.x, actual.y}, allowed, value};
  };
  hold(fields.mask, Rule::kMask, actual.mask, around(expected.mask, 0));
  hold(fields.coverage, Rule::kCoverage, actual.coverage,
       around(expected.coverage, tolerances.coverage));
  hold(fields.fade, Rule::kFade, actual.fade, widened(fades, tolerances.fade));
  hold(fields.s, Rule::kS, actual.s, around(expected.s, tolerances.coord));
  hold(fields.t, Rule::kT, actual.t, around(expected.t, tolerances.coord));
  hold(fields.alpha, Rule::kAlpha, actual.alpha, widened(alphas, tolerances.alpha));
  hold(fields.color, Rule::kColor, actual.color, around(expected.color, 0));
  hold(fields.z, Rule::kZ, actual.z, around(expected.z, tolerances.z));
  return fault;
}

FragmentCheck::FragmentCheck(exact::Footprint footprint, const Box& clip,
                             const Tolerances& tolerances, const Fields& fields,
                             const exact::Range& fades)
    : footprint_(std::move(footprint)),
      clip_(clip),
      tolerances_(tolerances),
      fields_(fields),
      fades_(fades),
      columns_(footprint_.bounds().x1 - footprint_.bounds().x0),
      seen_(static_cast<std::size_t>(columns_) *
            (footprint_.bounds().y1 - footprint_.bounds().y0)) {
  if (footprint_.point().shape != Shape::kSquare) tolerances_.coord = 0;
}

exact::Range FragmentCheck::right_alphas(const Fragment& expected, const Fragment& actual) const {
  const exact::Range coverage = fields_.coverage ? around(actual.coverage, 0)
                                                 : around(expected.coverage, tolerances_.coverage);
  const exact::Range fade =
      fields_.fade ? around(actual.fade, 0) : widened(fades_, tolerances_.fade);
  const double alpha = (expected.color >> 24) / 255.0;
  return {alpha * std::max(coverage.low, 0.0) * std::max(fade.low, 0.0),
          alpha * std::min(coverage.high, 1.0) * std::min(fade.high, 1.0)};
}

std::optional<Fault> FragmentCheck::take(const Fragment& actual, WorstErrors* worst) {
  const Pixel pixel{actual.x, actual.y};
  const Fragment expected = footprint_.fragment(pixel.x, pixel.y);
  if (expected.mask == 0) {
    const bool inside =
        pixel.x >= clip_.x0 && pixel.x < clip_.x1 && pixel.y >= clip_.y0 && pixel.y < clip_.y1;
    return Fault{inside ? Rule::kExtra : Rule::kOutside, pixel, {0, 0}, 1};
  }
  const Box& bounds = footprint_.bounds();
  auto seen = seen_[(pixel.y - bounds.y0) * columns_ + pixel.x - bounds.x0];
  if (seen) return Fault{Rule::kRepeated, pixel, {1, 1}, 2};
  seen = true;

  const exact::Range alphas = right_alphas(expected, actual);
  if (worst != nullptr) {
    worst->coverage = std::max(worst->coverage, std::abs(actual.coverage - expected.coverage));
    worst->coord =
        std::max({worst->coord, std::abs(actual.s - expected.s), std::abs(actual.t - expected.t)});
    worst->alpha = std::max(worst->alpha, std::abs(actual.alpha - alphas.clamp(actual.alpha)));
  }

  return compare_values(expected, fades_, alphas, actual, tolerances_, fields_);
}

std::optional<Fault> FragmentCheck::next_missing() {
  const Box& bounds = footprint_.bounds();
  while (scanned_ < std::ssize(seen_)) {
    const int index = scanned_++;
    if (seen_[index]) continue;
    const Pixel pixel{bounds.x0 + index % columns_, bounds.y0 + index / columns_};
    if (footprint_.mask(pixel.x, pixel.y) != 0) return Fault{Rule::kMissing, pixel, {1, 1}, 0};
  }
  return std::nullopt;
}

}  // namespace pru::check
