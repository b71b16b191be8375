#include <algorithm>
#include <bit>
#include <cmath>

#include "tb/sim/ports/capacity.hpp"

namespace pru::ports {
namespace {

constexpr int kHalfFractionBits = 10;
constexpr std::uint64_t kHalfInfinity = 0x7c00;
constexpr double kLargestHalf = 65504;

std::uint64_t encode_half(double value) {
  const std::uint64_t sign = std::signbit(value) ? 0x8000 : 0;
  if (std::isnan(value)) return kHalfInfinity | 0x200;
  if (std::isinf(value)) return sign | kHalfInfinity;
  const double magnitude = std::min(std::abs(value), kLargestHalf);
  const int exponent = std::ilogb(std::max(magnitude, 0x1p-14));
  // The hidden bit carries into the exponent's field.
  const double significand = std::nearbyint(std::ldexp(magnitude, kHalfFractionBits - exponent));
  return sign | (static_cast<std::uint64_t>(significand) + ((exponent + 14) << kHalfFractionBits));
}

double decode_half(std::uint64_t code) {
  const int exponent = static_cast<int>(code >> kHalfFractionBits & 31);
  const auto fraction = static_cast<double>(code & 1023);
  const double magnitude = exponent == 31  ? (fraction == 0 ? HUGE_VAL : NAN)
                           : exponent == 0 ? std::ldexp(fraction, -24)
                                           : std::ldexp(1024 + fraction, exponent - 25);
  return (code & 0x8000) != 0 ? -magnitude : magnitude;
}

double two_to(int power) { return std::bit_cast<double>(std::int64_t{1023 + power} << 52); }

}  // namespace

double Format::low() const {
  if (kind == Kind::kFloat) return -high();
  return (kind == Kind::kSigned ? -two_to(bits - 1 - fraction) : 0) - offset;
}

double Format::high() const {
  if (kind == Kind::kFloat) return bits == 16 ? kLargestHalf : HUGE_VAL;
  return kind == Kind::kUnorm ? 1 - offset : low() + (two_to(bits) - 1) * step();
}

double Format::step() const {
  if (kind == Kind::kFloat) return 0;
  return kind == Kind::kUnorm ? 1 / (two_to(bits) - 1) : two_to(-fraction);
}

std::uint64_t Format::encode(double value) const {
  if (kind == Kind::kFloat) {
    return bits == 16 ? encode_half(value) : float_bits(static_cast<float>(value));
  }
  const double held = std::clamp(std::isnan(value) ? 0 : value, low(), high()) + offset;
  return static_cast<std::uint64_t>(std::llrint(held / step())) & ((std::uint64_t{1} << bits) - 1);
}

double Format::decode(std::uint64_t code) const {
  if (kind == Kind::kFloat) {
    return bits == 16 ? decode_half(code) : std::bit_cast<float>(static_cast<std::uint32_t>(code));
  }
  auto number = static_cast<double>(code);
  if (kind == Kind::kSigned && code >> (bits - 1) != 0) number -= two_to(bits);
  return (kind == Kind::kUnorm ? number / (two_to(bits) - 1) : number * step()) - offset;
}

}  // namespace pru::ports
