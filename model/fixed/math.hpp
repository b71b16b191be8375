// The small integer operators. Each has a twin in rtl/math.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace pru::fixed {

constexpr std::uint64_t low_ones(int bits) { return (std::uint64_t{1} << bits) - 1; }

/// floor(value × 2^shift), for a shift of either sign that is known not to overflow.
constexpr std::int64_t shifted(std::int64_t value, int shift) {
  return shift >= 0 ? value << shift : value >> -shift;
}

/// min(floor(value × 2^shift), 2^bits - 1), for any shift; value and result are below 2^62.
constexpr std::uint64_t scale(std::uint64_t value, int shift, int bits) {
  if (shift <= 0) return std::min(value >> std::min(-shift, 63), low_ones(bits));
  if (value == 0) return 0;
  return static_cast<int>(std::bit_width(value)) + shift > bits ? low_ones(bits) : value << shift;
}

/// floor(sqrt(radicand)), for a radicand below 2^62.
inline std::int64_t isqrt(std::int64_t radicand) {
  // A double's root is never too small, and at most one too large.
  const auto root = static_cast<std::int64_t>(std::sqrt(static_cast<double>(radicand)));
  return root - (root * root > radicand ? 1 : 0);
}

/// ceil(sqrt(radicand)).
inline std::int64_t isqrt_up(std::int64_t radicand) {
  const std::int64_t root = isqrt(radicand);
  return root + (root * root < radicand ? 1 : 0);
}

/// floor(2^bits × dividend / divisor), for dividend < divisor.
constexpr std::uint64_t divide(std::uint64_t dividend, std::uint64_t divisor, int bits) {
  return (dividend << bits) / divisor;
}

/// About a × b / 2^dropped, modulo 2^64. b is taken in three pieces of `piece` bits, and a is
/// rounded down for each, which loses less than 2^piece. All of b from bit `dropped` up is one
/// piece, and exact.
constexpr std::uint64_t cut_product(std::uint64_t a, std::uint64_t b, int piece, int dropped) {
  if (dropped < 0) return (a << -dropped) * b;
  std::uint64_t sum = 0;
  for (int i = 1; i < 3; ++i) {
    const int bits = std::min(piece, dropped);
    sum += (a >> dropped) * (b & low_ones(bits));
    b >>= bits;
    dropped -= bits;
  }
  return sum + (a >> dropped) * b;
}

/// Rounds a fraction in [0, 1] to the nearest step of 1 / (2^bits - 1).
constexpr std::uint64_t to_unorm(std::uint64_t value, int fraction_bits, int bits) {
  return ((value << bits) - value + (std::uint64_t{1} << (fraction_bits - 1))) >> fraction_bits;
}

/// The fields of a float32.
struct Float {
  static constexpr int kBias = 127;
  static constexpr int kFractionBits = 23;

  explicit constexpr Float(std::uint32_t word) : bits(word) {}
  explicit constexpr Float(float value) : bits(std::bit_cast<std::uint32_t>(value)) {}

  [[nodiscard]] constexpr bool negative() const { return bits >> 31 != 0; }
  /// Biased.
  [[nodiscard]] constexpr int exponent() const { return static_cast<int>(bits >> 23 & 0xff); }
  /// The top `width` bits of the mantissa, with its leading 1; 0 for zero and for a denormal.
  [[nodiscard]] constexpr std::int64_t mantissa(int width = 24) const {
    return exponent() == 0 ? 0 : ((bits & 0x7fffff) | 0x800000) >> (24 - width);
  }
  [[nodiscard]] constexpr bool finite() const { return exponent() != 0xff; }
  [[nodiscard]] constexpr bool nan() const { return (bits & 0x7fffffff) > 0x7f800000; }
  /// Above 0, infinity included and denormals not.
  [[nodiscard]] constexpr bool positive() const { return bits >= 0x800000 && bits <= 0x7f800000; }

  std::uint32_t bits;
};

}  // namespace pru::fixed
