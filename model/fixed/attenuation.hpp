#pragma once

#include <array>
#include <cstdint>

#include "pru/core/config.hpp"
#include "pru/fixed/math.hpp"
#include "pru/fixed/rsqrt.hpp"

namespace pru::fixed {

/// The length of the eye position. Twin of pru_distance.
struct Distance {
  int exponent = 0;         ///< Biased as in a float32; 0 means a length of 0.
  std::int64_t length = 0;  ///< d / 2^exponent, in [1, 3.5); distance_bits - 1 fraction bits.
  std::int64_t square = 0;  ///< Its square, in the same format.
};

Distance eye_distance(const std::array<float, 3>& eye, int distance_bits);

/// 1 / sqrt(a + b d + c d²), as mantissa × 2^-shift.
struct Factor {
  std::int64_t mantissa;  ///< In [1/2, 1]; rsqrt_bits fraction bits.
  int shift;
  bool infinite;  ///< The denominator is not above 0.
};

/// Sums the denominator in floating point, and takes its reciprocal square root.
/// Twin of pru_attenuation.
class Attenuation {
 public:
  /// The coefficients that are not 0, which most often is one of the three.
  struct Terms {
    struct Term {
      std::int64_t mantissa;
      int exponent;  ///< Biased three times over, once that of d^power is added.
      int power;
      bool negative;
    };

    std::array<Term, 3> terms{};
    int count = 0;
    bool nan = false;
    bool needs_length = false;
  };

  explicit Attenuation(const Config& config);

  [[nodiscard]] Terms terms(const std::array<Float, 3>& coefficients) const;
  [[nodiscard]] Factor factor_at(const Terms& terms, const std::array<float, 3>& eye) const;
  [[nodiscard]] Factor factor(const std::array<Float, 3>& coefficients,
                              const Distance& distance) const;
  /// The factor that changes nothing.
  [[nodiscard]] Factor one() const { return {std::int64_t{1} << rsqrt_bits_, 0, false}; }

 private:
  [[nodiscard]] Factor factor_of(const Terms& terms, const Distance& distance) const;

  int coefficient_bits_;
  int distance_bits_;
  int rsqrt_bits_;
  Rsqrt rsqrt_;
};

}  // namespace pru::fixed
