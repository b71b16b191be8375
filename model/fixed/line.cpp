#include "pru/fixed/line.hpp"

#include <cmath>
#include <numbers>

namespace pru::fixed {
namespace {

__extension__ using Int128 = __int128;

// Rounded to 48 fraction bits first, as the RTL's constants are written, and then to `bits`.
std::int64_t cordic_constant(long double value, int bits) {
  return (std::llround(std::ldexp(value, 48)) + (std::int64_t{1} << (47 - bits))) >> (48 - bits);
}

long double inverse_cordic_gain() {
  long double gain = 1;
  for (int i = 0; i < 40; ++i) gain *= std::sqrt(1 + std::ldexp(1.L, -2 * i));
  return 1 / gain;
}

}  // namespace

LineUnit::LineUnit(const Config& resolved) : c_{} {
  if (resolved.coverage_method == Config::kTable) table_.emplace(resolved);
  c_.grid_bits = resolved.grid_bits();
  c_.chord_bits = resolved.chord_bits;
  c_.steps = resolved.cordic_steps;
  c_.cordic_bits = resolved.cordic_bits;
  c_.area_bits = resolved.area_bits;
  c_.radius_log2 = resolved.radius_log2();
  c_.gain_bits = std::max(c_.cordic_bits + c_.radius_log2 + 2 - c_.steps, 4);
  c_.inverse_gain = cordic_constant(inverse_cordic_gain(), c_.gain_bits);
  c_.quarter_pi =
      cordic_constant(std::numbers::pi_v<long double> / 4, c_.area_bits + 2 * c_.radius_log2 + 2);
  for (int i = 0; i < c_.steps; ++i) {
    c_.angles[i] = cordic_constant(std::atan(std::ldexp(1.L, -i)), c_.cordic_bits + c_.radius_log2);
  }
}

Line LineUnit::operator()(std::int64_t radius, std::int64_t offset) const {
  const std::int64_t t = std::abs(offset);
  if (t >= radius) return {0, 0};
  if (table_) return {chord(radius, t), (*table_)(radius, t)};
  const int extra_bits = c_.chord_bits - c_.grid_bits;
  const std::int64_t h = isqrt_up((radius - t) * (radius + t) << 2 * extra_bits);

  std::int64_t x = t << (c_.cordic_bits - c_.grid_bits);
  std::int64_t y = h << (c_.cordic_bits - c_.chord_bits);
  std::int64_t z = 0;
  for (int i = 0; i < c_.steps; ++i) {
    // (v ^ sign) - sign is -v below the axis and v above it, with no branch to mispredict.
    const std::int64_t sign = y >> 63;
    const std::int64_t x_step = ((y >> i) ^ sign) - sign;
    y -= ((x >> i) ^ sign) - sign;
    x += x_step;
    z += (c_.angles[i] ^ sign) - sign;
  }

  const auto arc =
      static_cast<std::uint64_t>((Int128{radius} * z >> (c_.grid_bits + c_.radius_log2)) +
                                 (Int128{y} * c_.inverse_gain >> c_.gain_bits));
  // Modulo 4, with grid_bits + cordic_bits fraction bits.
  const std::uint64_t twice =
      static_cast<std::uint64_t>(radius) * arc -
      (static_cast<std::uint64_t>(t * h) << (c_.cordic_bits - c_.chord_bits));
  const std::uint64_t cap = ((twice >> (c_.grid_bits + c_.cordic_bits - c_.area_bits)) + 1) >> 1;
  return {static_cast<std::int32_t>((h + static_cast<std::int64_t>(low_ones(extra_bits))) >>
                                    extra_bits),
          static_cast<std::int32_t>(cap & low_ones(c_.area_bits + 1))};
}

std::int32_t LineUnit::quarter(std::int64_t radius) const {
  const Int128 product = Int128{radius} * radius * c_.quarter_pi;
  const auto twice =
      static_cast<std::uint64_t>(product >> (2 * (c_.grid_bits + c_.radius_log2) + 1));
  return static_cast<std::int32_t>((twice + 1) >> 1 & low_ones(c_.area_bits + 1));
}

}  // namespace pru::fixed
