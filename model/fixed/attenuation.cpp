#include "pru/fixed/attenuation.hpp"

#include <span>

namespace pru::fixed {
namespace {

Distance distance_of(const std::array<float, 3>& eye, int distance_bits, bool with_length) {
  const std::array parts{Float(eye[0]), Float(eye[1]), Float(eye[2])};
  const int exponent = std::max({parts[0].exponent(), parts[1].exponent(), parts[2].exponent()});
  std::int64_t sum = 0;
#pragma GCC unroll 3
  for (const Float part : parts) {
    const std::int64_t aligned =
        part.mantissa(distance_bits) >> std::min(exponent - part.exponent(), 63);
    sum += aligned * aligned;
  }
  return {exponent, with_length ? isqrt(sum) : 0, sum >> (distance_bits - 1)};
}

}  // namespace

Distance eye_distance(const std::array<float, 3>& eye, int distance_bits) {
  return distance_of(eye, distance_bits, true);
}

Attenuation::Attenuation(const Config& config)
    : coefficient_bits_(config.coefficient_bits),
      distance_bits_(config.distance_bits),
      rsqrt_bits_(config.rsqrt_bits),
      rsqrt_(config.rsqrt_bits) {}

Attenuation::Terms Attenuation::terms(const std::array<Float, 3>& coefficients) const {
  Terms found{.needs_length = coefficients[1].exponent() != 0};
  for (int k = 0; k < 3; ++k) {
    const Float coefficient = coefficients[k];
    if (coefficient.exponent() == 0) continue;
    found.nan |= coefficient.nan();
    found.terms[found.count++] = {coefficient.mantissa(coefficient_bits_),
                                  coefficient.exponent() + (2 - k) * Float::kBias, k,
                                  coefficient.negative()};
  }
  return found;
}

Factor Attenuation::factor(const std::array<Float, 3>& coefficients,
                           const Distance& distance) const {
  return factor_of(terms(coefficients), distance);
}

Factor Attenuation::factor_at(const Terms& terms, const std::array<float, 3>& eye) const {
  return factor_of(terms, distance_of(eye, distance_bits_, terms.needs_length));
}

Factor Attenuation::factor_of(const Terms& terms, const Distance& distance) const {
  const int fraction_bits = rsqrt_bits_ + 1;
  const std::array<std::int64_t, 3> powers{std::int64_t{1} << (distance_bits_ - 1), distance.length,
                                           distance.square};
  const auto given = std::span(terms.terms).first(terms.count);
  // Term k is coefficient k × d^k. An exponent of 0 means "absent".
  const auto exponent_of = [&](const Terms::Term& term) {
    return powers[term.power] == 0 ? 0 : term.exponent + term.power * distance.exponent;
  };
  int largest = 0;
  for (const Terms::Term& term : given) largest = std::max(largest, exponent_of(term));
  std::int64_t sum = 0;
  for (const Terms::Term& term : given) {
    const std::int64_t value =
        shifted(term.mantissa * powers[term.power],
                fraction_bits - (coefficient_bits_ - 1) - (distance_bits_ - 1));
    const std::int64_t aligned = value >> std::min(largest - exponent_of(term), 63);
    sum += term.negative ? -aligned : aligned;
  }
  if (terms.nan || sum <= 0) return {0, 0, true};

  const int top = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(sum))) - 1;
  const int exponent = largest - 3 * Float::kBias + top - fraction_bits;
  const std::int64_t fraction = (sum << fraction_bits >> top) - (std::int64_t{1} << fraction_bits);
  return {rsqrt_(fraction, (exponent & 1) != 0), exponent >> 1, false};
}

}  // namespace pru::fixed
