// The arithmetic of rtl/setup against its twins, and both against real arithmetic.
#include <gtest/gtest.h>

#include <cmath>

#include "pru/core/bounds.hpp"
#include "pru/fixed/setup.hpp"
#include "tb/tests/rtl/unit.hpp"

namespace pru::test {
namespace {

using fixed::Float;

const Config kSetupConfig = Config().resolved();

// A positive float in [2^low, 2^high).
float float_between(Random& random, int low, int high) {
  const auto exponent = static_cast<std::uint32_t>(random.integer(low, high - 1) + Float::kBias);
  return std::bit_cast<float>(static_cast<std::uint32_t>(exponent << 23 | edgy_bits(random, 23)));
}

// Often a zero, a denormal, an infinity or a NaN, and of either sign.
float any_float(Random& random) {
  const auto exponent = random.chance(0.3) ? random.pick(std::array{0, 1, 127, 254, 255})
                                           : static_cast<int>(random.integer(0, 255));
  const std::uint32_t fraction = edgy_bits(random, 23);
  return std::bit_cast<float>((random.chance(0.2) ? 1U << 31 : 0) | exponent << 23 | fraction);
}

// Coordinates of like magnitude, with a length in [2^-4, 2^15].
std::array<float, 3> ordinary_eye(Random& random) {
  const auto top = static_cast<int>(random.integer(-4, 13));
  std::array<float, 3> eye{};
  for (float& part : eye) {
    part = float_between(random, top - random.pick(std::array{0, 2, 20}), top + 1);
    part *= random.pick(std::array{-1.F, 0.F, 1.F, 1.F});
  }
  const auto largest = random.integer(0, 2);
  eye[largest] = float_between(random, top, top + 1);
  return eye;
}

double length_of(const std::array<float, 3>& eye) {
  return std::hypot(double{eye[0]}, double{eye[1]}, double{eye[2]});
}

// SetupUnit keeps its fine limits to itself. An aliased point shows one halved and rounded down,
// and a square shows it halved and rounded up, so far as it lies in the implementation's range.
std::uint64_t limit_of_twin(fixed::SetupUnit& twin, Reg reg, std::uint32_t value) {
  twin.write(Reg::kPointSize, float_bits(reg == Reg::kSizeMax ? HUGE_VALF : 0));
  twin.write(reg, value);
  std::uint64_t sum = 0;
  for (const std::uint32_t shape : {0U, control::kSquare}) {
    twin.write(Reg::kControl, control::kAttenuate | shape);
    fixed::PointJob job{};
    EXPECT_TRUE(twin.process({.x = 8, .y = 8}, job));
    sum += job.setup.derived;
  }
  return sum;
}

TEST(SetupUnits, Limit) {
  for_each_unit("limit", [](Unit& unit, Random& random) {
    const bool is_max = unit.parameters()[0] != 0;
    const int one = 2 << kSetupConfig.size_frac_bits;
    const double largest = std::bit_ceil(kSetupConfig.max_size + 1U) * one - 1;
    fixed::SetupUnit twin(kSetupConfig);
    for (std::uint32_t sign_and_exponent = 0; sign_and_exponent < 512; ++sign_and_exponent) {
      for (const std::uint64_t fraction : operands_of(random, 23, 60)) {
        const std::uint32_t bits = sign_and_exponent << 23 | fraction;
        const double value = std::bit_cast<float>(bits);
        const double fine = std::isnan(value) ? (is_max ? largest : 0)
                                              : std::clamp(std::floor(value * one), 0., largest);
        unit.expect(words(bits), words(fine));
        ASSERT_EQ(limit_of_twin(twin, is_max ? Reg::kSizeMax : Reg::kSizeMin, bits),
                  std::clamp<double>(fine, one, kSetupConfig.max_size * one))
            << value;
      }
    }
  });
}

TEST(SetupUnits, Distance) {
  for_each_unit("distance", [](Unit& unit, Random& random) {
    const int bits = kSetupConfig.distance_bits;
    // Each coordinate loses less than a last bit, and so does the result.
    WorstError length_error("distance, in last bits", std::sqrt(3) + 1);
    WorstError square_error("its square, in last bits for each unit of length", std::sqrt(12) + 1);
    for (int i = 0; i < 60000; ++i) {
      const bool ordinary = i % 3 != 0;
      const auto eye = ordinary
                           ? ordinary_eye(random)
                           : std::array{any_float(random), any_float(random), any_float(random)};
      const Words operands = words(float_bits(eye[0]), float_bits(eye[1]), float_bits(eye[2]));
      const fixed::Distance twin = fixed::eye_distance(eye, bits);
      unit.expect(operands, words(twin.exponent, twin.length, twin.square));
      if (!ordinary) continue;
      const double real = std::ldexp(length_of(eye), Float::kBias - twin.exponent);
      ASSERT_TRUE(twin.length >= 1 << (bits - 1) && twin.length < 7 << (bits - 2));
      length_error.add(twin.length - std::ldexp(real, bits - 1), operands);
      square_error.add((twin.square - std::ldexp(real * real, bits - 1)) / real, operands);
    }
    unit.expect(words(0, 1, 0x7fffff), words(0, 0, 0));
  });
}

// pru_attenuation beside its twin. What it gives with `infinite` has no meaning, and is not read.
class AttenuationPair {
 public:
  explicit AttenuationPair(Unit& unit) : unit_(unit) {}

  void write(int k, float value) {
    coefficients_[k] = Float(value);
    unit_.expect(words(1, static_cast<int>(Reg::kAttenuationA) + k, float_bits(value)), {});
  }

  fixed::Factor compare(const std::array<float, 3>& eye, bool attenuate = true) {
    const fixed::Distance d = fixed::eye_distance(eye, kSetupConfig.distance_bits);
    const fixed::Factor factor = attenuate ? twin_.factor(coefficients_, d) : twin_.one();
    const Words operands = words(0, 0, 0, attenuate, d.exponent, d.length, d.square);
    if (factor.infinite) {
      EXPECT_EQ(unit_.evaluate(operands)[2], 1U);
    } else {
      unit_.expect(operands, words(factor.mantissa, factor.shift & 0x3ff, 0));
    }
    return factor;
  }

 private:
  Unit& unit_;
  fixed::Attenuation twin_{kSetupConfig};
  std::array<Float, 3> coefficients_{Float(1.F), Float(0.F), Float(0.F)};
};

TEST(SetupUnits, AttenuationKeepsItsPromise) {
  for_each_unit("factor", [](Unit& unit, Random& random) {
    AttenuationPair pair(unit);
    const fixed::Factor initial = pair.compare(ordinary_eye(random));
    EXPECT_EQ(std::ldexp(initial.mantissa, -initial.shift), 1 << kSetupConfig.rsqrt_bits);

    WorstError error("attenuation from the eye position, relative, in 2^-attenuation_bits",
                     std::ldexp(attenuation_bound(kSetupConfig), kSetupConfig.attenuation_bits));
    std::array<float, 3> c{1, 0, 0};
    for (int i = 0; i < 60000; ++i) {
      const int k = i % 3;
      const bool others = c[(k + 1) % 3] + c[(k + 2) % 3] > 0;
      c[k] = others && random.chance(0.3) ? 0 : float_between(random, -30, 15);
      pair.write(k, c[k]);
      const auto eye = ordinary_eye(random);
      const fixed::Factor factor = pair.compare(eye);
      const double d = length_of(eye);
      const double ratio = std::ldexp(factor.mantissa, -factor.shift - kSetupConfig.rsqrt_bits) *
                           std::sqrt(c[0] + c[1] * d + c[2] * d * d);
      error.add(std::ldexp(ratio - 1, kSetupConfig.attenuation_bits),
                words(float_bits(c[0]), float_bits(c[1]), float_bits(c[2]), float_bits(d)));
    }
  });
}

TEST(SetupUnits, AttenuationOfExtremeAndCancellingTerms) {
  for_each_unit("factor", [](Unit& unit, Random& random) {
    AttenuationPair pair(unit);
    for (int i = 0; i < 10000; ++i) {
      pair.write(i % 3, any_float(random));
      const std::array eye{any_float(random), any_float(random), any_float(random)};
      pair.compare(random.chance(0.1) ? std::array<float, 3>{} : eye, random.chance(0.9));
    }
    for (int i = 0; i < 5000; ++i) {
      const auto eye = ordinary_eye(random);
      const double d = length_of(eye);
      const float b = float_between(random, -4, 4);
      const float c = -float_between(random, -8, 0);
      const double excess = std::ldexp(1, -static_cast<int>(random.integer(0, 22)));
      pair.write(0, static_cast<float>(-(b * d + c * d * d) * (1 + excess)));
      pair.write(1, b);
      pair.write(2, c);
      pair.compare(eye);
    }
  });
}

TEST(SetupUnits, Fade) {
  for_each_unit("fade", [](Unit& unit, Random& random) {
    const Config& config = kSetupConfig;
    const int one = 1 << config.size_frac_bits;
    const double full = fixed::low_ones(config.fade_bits);
    WorstError error("fade, in steps", fade_bound(config));
    float threshold = 1;
    for (int i = 0; i < 150000; ++i) {
      if (i > 10 && random.chance(0.2)) {
        threshold = random.chance(0.1) ? any_float(random) : float_between(random, -4, 13);
        unit.expect(words(1, float_bits(threshold)), {});
      }
      const bool fades = random.chance(0.9);
      const bool disc = random.chance(0.5);
      const double largest = (disc ? config.max_disc_size : config.max_size) * one;
      const double given = threshold > 0 && fades ? double{threshold} * one : 0;
      const double held = std::min(given, largest);
      const double near = held + static_cast<double>(random.integer(-2, 2));
      const auto derived = static_cast<std::uint32_t>(
          std::clamp(random.pick(std::array{near, random.uniform(0, held), random.uniform(0, held),
                                            random.uniform(0, largest)}),
                     1., largest));

      const Words operands = words(0, float_bits(threshold), fades, disc, derived);
      const double fade = fades ? fixed::fade_factor(derived, Float(threshold), config) : full;
      unit.expect(operands, words(std::max<double>(derived, std::floor(held + 0.5)), fade));
      error.add(fade - full * (derived < given ? std::pow(derived / given, 2) : 1), operands);
    }
  });
}

}  // namespace
}  // namespace pru::test
