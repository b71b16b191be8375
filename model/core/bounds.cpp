#include "pru/core/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pru {
namespace {

double ulp(int fraction_bits) { return std::ldexp(1, -fraction_bits); }

double cordic_cap_bound(const Config& c, double r) {
  const int n = c.cordic_steps;
  // The angle that the rotations leave comes out too small by the first of these, and too large by
  // the second, so they never add. Half of the first is as linear in that angle as the second.
  const double third_order = 4 * r * r * ulp(3 * n) / 3;
  const double long_chord = r * ulp(n + c.chord_bits);
  return std::max(third_order, long_chord - third_order / 2) + ulp(2 * c.chord_bits + 2) +
         (0.75 * n + 1) * r * ulp(c.cordic_bits);
}

double table_cap_bound(const Config& c, double r) {
  const CapFormat format(c);
  // As a part of r²: what the quadratic misses, and what rounding its coefficients adds.
  const double entry = ulp(3 * format.index_bits + 6) + 2.5 * ulp(format.constant_bits + 1);
  // In halves of a last bit: each piece of a product that is cut loses less than one, the slope's
  // own rounding one, and the constant term's a quarter. Five are added back.
  double loss = 1.25;
  for (const auto& [piece, dropped] :
       {format.constant, format.linear, format.quadratic, format.last}) {
    loss += std::clamp((dropped + piece - 1) / piece, 0, 3);
  }
  return r * r * entry + std::max(5., loss - 5) * ulp(c.area_bits + 1);
}

}  // namespace

CapFormat::CapFormat(const Config& resolved) {
  const int relative_bits = 2 * resolved.radius_log2() + resolved.area_bits;
  index_bits = std::max(2, (relative_bits - 5) / 3);
  constant_bits = std::max(relative_bits, 3 * index_bits + 5) - 1;
  linear_bits = constant_bits - index_bits - 2;
  quadratic_bits = constant_bits - 2 * index_bits - 1;

  // Each piece of a product loses less than 2^-sum_bits of the cap.
  const int grid = resolved.grid_bits();
  const int sum_bits = resolved.area_bits + 1;
  const int slope_bits = sum_bits + resolved.radius_log2() - index_bits;
  const int rest_bits = grid + index_bits;
  const auto cut = [](int factor_bits, int surplus_bits) {
    const int piece = (factor_bits + 2) / 3;
    return Cut{piece, surplus_bits - piece};
  };
  constant = cut(constant_bits, 2 * grid + constant_bits - sum_bits);
  linear = cut(linear_bits, grid + linear_bits - slope_bits);
  quadratic = cut(linear_bits, rest_bits + quadratic_bits - slope_bits);
  last = cut(resolved.radius_log2() + 1 + grid, slope_bits + rest_bits - sum_bits);
}

double cap_bound(const Config& resolved, double radius) {
  return resolved.coverage_method == Config::kTable ? table_cap_bound(resolved, radius)
                                                    : cordic_cap_bound(resolved, radius);
}

double coverage_bound(const Config& resolved) {
  const double radius = std::ldexp(1, resolved.radius_log2());
  // A corner outside the disc takes two caps and the quarter disc, each rounded.
  const auto corner = [&](double r) {
    return 2 * cap_bound(resolved, r) + 3.25 * ulp(resolved.area_bits + 1);
  };
  // All but one corner's worth cancels within a quadrant. Only a small disc's outline crosses the
  // pixel that lies in all four.
  const double area =
      std::max(2 * corner(radius), 4 * corner(std::min(radius, std::numbers::sqrt2)));
  return 0.5 + area * ((1 << resolved.coverage_bits) - 1);
}

double fade_bound(const Config& resolved) {
  // The quotient is cut by one unit and its dividend by a quarter; squaring doubles that.
  return 0.5 + 2.5 * ulp(resolved.fade_ratio_bits) * ((1 << resolved.fade_bits) - 1);
}

double coord_bound(const Config& resolved) {
  if (resolved.coord_method == Config::kTable) {
    // The reciprocal's error is relative, and is largest where a pixel's centre is farthest outside
    // the smallest sprite. The offset, the product (three times) and the step are each cut.
    const double farthest = 1 + std::ldexp(0.5, resolved.small_sprite_bits());
    return 1.375 * ulp(resolved.reciprocal_bits) * farthest + 5 * ulp(resolved.coord_bits);
  }
  // Worst just under width 2, where a pixel's centre can be 1.5 from the point's. Below
  // width 1 the reciprocal is as exact as at 1, and that distance is less than 1.
  return 1.5 * ulp(resolved.reciprocal_bits) + ulp(resolved.coord_bits);
}

double attenuation_bound(const Config& resolved) {
  const double unit = ulp(resolved.rsqrt_bits);
  // Every cut makes the denominator smaller: the coefficient's, those in d², and the three terms'.
  const double cut =
      ulp(resolved.coefficient_bits - 1) + 3.6 * ulp(resolved.distance_bits - 1) + 1.5 * unit;
  // An odd width has no more knots than the even one below it.
  const double above_curve = (resolved.rsqrt_bits % 2 == 0 ? 2.25 : 3.75) * unit;
  return std::max((1 + above_curve) / std::sqrt(1 - cut) - 1, 3 * unit);
}

bool keeps_promises(const Config& resolved) {
  const Config& c = resolved;
  return (c.with_smooth == 0 || coverage_bound(c) < 1) && (!c.has_fade() || fade_bound(c) < 1) &&
         (c.with_coords == 0 || coord_bound(c) <= ulp(c.coord_bits - 4)) &&
         (c.with_attenuation == 0 || attenuation_bound(c) <= ulp(c.attenuation_bits + 1));
}

}  // namespace pru
