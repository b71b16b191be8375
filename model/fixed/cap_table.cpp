#include "pru/fixed/cap_table.hpp"

#include <array>
#include <cmath>

namespace pru::fixed {
namespace {

// The cap of a disc of radius 1 at this depth: the integral of sqrt(2 w - w²). A series, so that
// the table does not depend on how a library rounds its arc cosine.
double unit_cap(double depth) {
  double sum = 0;
  double term = 1;
  for (int n = 0; std::abs(term) > 0x1p-60; ++n) {
    sum += term / (n + 1.5);
    term *= (n - 0.5) / (n + 1) * depth / 2;
  }
  return std::sqrt(2 * depth) * depth * sum;
}

// The quadratic in u through the cap at three depths (index + u) × step, lowest power first.
std::array<double, 3> interpolate(int index, double step) {
  // Chebyshev's nodes; but at the rim, where the cap goes as u^1.5, those that keep c0 at 0.
  const auto [a, b, c] =
      index == 0 ? std::array{0., 0.375, 0.90625} : std::array{0.0669872981, 0.5, 0.9330127019};
  const auto at = [&](double u) { return unit_cap((index + u) * step); };
  const double first = (at(b) - at(a)) / (b - a);
  const double second = ((at(c) - at(b)) / (c - b) - first) / (c - a);
  return {at(a) - first * a + second * a * b, first - second * (a + b), second};
}

// Each coefficient's rounding error goes to those not yet rounded, as u ≈ u² + 1/8 and u² ≈ 1/2.
CapTable::Entry fit(int level, int index, const CapFormat& format) {
  auto [constant, linear, quadratic] =
      interpolate(index, std::ldexp(1, -format.index_bits - level));
  const auto round = [](double& value, int scale, int bits) {
    const double steps =
        std::clamp(std::round(std::ldexp(value, scale + bits)), 0., std::ldexp(1, bits) - 1);
    value -= std::ldexp(steps, -scale - bits);
    return static_cast<std::uint64_t>(steps);
  };
  const auto c1 = static_cast<std::uint32_t>(round(linear, format.index_bits, format.linear_bits));
  quadratic += linear;
  const auto c2 =
      static_cast<std::uint32_t>(round(quadratic, 2 * format.index_bits, format.quadratic_bits));
  constant += linear / 8 + quadratic / 2;
  return {round(constant, 0, format.constant_bits), c1, c2};
}

}  // namespace

CapTable::CapTable(const Config& resolved)
    : format_(resolved),
      entries_(std::size_t{2} << format_.index_bits),
      cap_mask_(low_ones(resolved.area_bits + 1)) {
  const int index_bits = format_.index_bits;
  for (int level = 0; level <= index_bits; ++level) {
    const int end = std::min(2 << (index_bits - level), 1 << index_bits);
    for (int index = (1 << (index_bits - level)) / 2; index < end; ++index) {
      entries_[(level & 1) << index_bits | index] = fit(level, index, format_);
    }
  }
}

}  // namespace pru::fixed
