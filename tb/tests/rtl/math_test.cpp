// rtl/math against its twins, and both against their definitions.
#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <cmath>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/fixed/math.hpp"
#include "pru/fixed/rsqrt.hpp"
#include "pru/fixed/span.hpp"
#include "tb/tests/rtl/unit.hpp"

namespace pru::test {
namespace {

using fixed::low_ones;
__extension__ using Wide = __int128;

// Every pair if there are at most 2^16; else the corners, and random pairs.
void for_pairs(Random& random, int bits_a, int bits_b,
               const std::function<void(std::uint64_t, std::uint64_t)>& body) {
  if (bits_a + bits_b <= 16) {
    for (const auto both : operands_of(random, bits_a + bits_b, 0)) {
      body(both >> bits_b, both & low_ones(bits_b));
    }
    return;
  }
  const auto corners = [](int bits) {
    return std::array<std::uint64_t, 5>{0, 1, low_ones(bits - 1), low_ones(bits - 1) + 1,
                                        low_ones(bits)};
  };
  for (const auto a : corners(bits_a)) {
    for (const auto b : corners(bits_b)) body(a, b);
  }
  for (int i = 0; i < 30000; ++i) {
    const std::uint64_t a = edgy_bits(random, bits_a);
    body(a, edgy_bits(random, bits_b));
  }
}

TEST(UnitHarness, AWrongResultFails) {
  const auto one_too_many = [](Unit& unit, Random&) { unit.expect(words(1, 1), words(2)); };
  EXPECT_THROW(for_each_unit("mul", one_too_many), CheckFailure);
}

TEST(UnitHarness, AnErrorAtItsBoundFails) {
  EXPECT_NONFATAL_FAILURE(WorstError("planted", 1).add(-1, {}), "planted");
  EXPECT_NONFATAL_FAILURE(WorstError("planted", 1).add(std::nanl(""), {}), "planted");
}

TEST(MathUnits, Isqrt) {
  for_each_unit("isqrt", [](Unit& unit, Random& random) {
    const int width = unit.parameters()[0];
    std::vector<std::uint64_t> radicands = operands_of(random, 2 * width, 15000);
    for (int i = 0; i < 5000; ++i) {
      const std::uint64_t root = edgy_bits(random, width);
      radicands.insert(radicands.end(), {root * root, root * root + 1, root * (root + 2)});
    }
    for (const std::int64_t radicand : radicands) {
      const std::int64_t root = fixed::isqrt(radicand);
      const std::int64_t inexact = fixed::isqrt_up(radicand) - root;
      ASSERT_TRUE(root * root <= radicand && radicand < (root + 1) * (root + 1)) << radicand;
      ASSERT_EQ(inexact, root * root == radicand ? 0 : 1) << radicand;
      unit.expect(words(radicand), words(root, inexact));
    }
  });
}

// A double's root never falls as its operand grows, so the two ends of each step stand for all
// between.
TEST(MathUnits, TheTwinOfIsqrtIsRightAtEveryStep) {
  for (std::int64_t root = 1; root <= 1 << 18; ++root) {
    ASSERT_EQ(fixed::isqrt(root * root), root);
    ASSERT_EQ(fixed::isqrt(root * root - 1), root - 1);
  }
}

TEST(MathUnits, Divide) {
  for_each_unit("divide", [](Unit& unit, Random& random) {
    const int width = unit.parameters()[0];
    const int bits = unit.parameters()[1];
    const auto check = [&](std::uint64_t dividend, std::uint64_t divisor) {
      const std::uint64_t quotient = fixed::divide(dividend, divisor, bits);
      ASSERT_LT((dividend << bits) - quotient * divisor, divisor) << dividend;
      unit.expect(words(dividend, divisor),
                  words(quotient, (dividend << bits) - quotient * divisor));
    };
    for_pairs(random, width, width, [&](std::uint64_t a, std::uint64_t b) {
      if (a < b) check(a, b);
      if (a == b && b > 0) check(b - 1, b);
      if (a > b && width > 8) check(b, a);
    });
  });
}

TEST(MathUnits, Mul) {
  for_each_unit("mul", [](Unit& unit, Random& random) {
    const std::array<int, 4> p = unit.parameters();
    const auto value = [&](std::uint64_t word, int bits) {
      return p[2] != 0 ? Wide{sign_extended(word, bits)} : Wide{word};
    };
    for_pairs(random, p[0], p[1], [&](std::uint64_t a, std::uint64_t b) {
      unit.expect(words(a, b), words(value(a, p[0]) * b & low_ones(p[3])));
    });
  });
}

TEST(MathUnits, MulByAConstant) {
  for_each_unit("constant", [](Unit& unit, Random& random) {
    const auto [bits, factor, is_signed, product_bits] = unit.parameters();
    for (const std::uint64_t word : operands_of(random, bits, 0)) {
      const Wide value = is_signed != 0 ? Wide{sign_extended(word, bits)} : Wide{word};
      unit.expect(words(word), words(value * factor & low_ones(product_bits)));
    }
  });
}

TEST(MathUnits, SumOfSquares) {
  for_each_unit("squares", [](Unit& unit, Random& random) {
    const int bits = unit.parameters()[0];
    const bool three = unit.parameters()[1] == 3;
    for_pairs(random, bits, bits, [&](std::uint64_t a, std::uint64_t b) {
      const std::uint64_t c = random.chance(0.5) ? a : edgy_bits(random, bits);
      unit.expect(words(a, b, c), words(a * a + (three ? b * b + c * c : 0)));
    });
  });
}

TEST(MathUnits, Chord) {
  for_each_unit("chord", [](Unit& unit, Random& random) {
    const Config config;
    const int bits = config.radius_log2() + 1 + config.span_fraction_bits();
    for_pairs(random, bits, bits, [&](std::uint64_t a, std::uint64_t b) {
      const auto [distance, radius] = std::minmax(a, b);
      const std::uint64_t chord = fixed::SpanUnit::chord(radius, distance);
      ASSERT_LE(radius * radius - distance * distance - chord * chord, 2 * chord);
      unit.expect(words(radius, distance), words(chord));
    });
  });
}

TEST(MathUnits, Scale) {
  for_each_unit("scale", [](Unit& unit, Random& random) {
    const std::array<int, 4> p = unit.parameters();
    const auto check = [&](std::uint64_t value, int shift) {
      const std::uint64_t twin = fixed::scale(value, shift, p[1]);
      const long double real = std::floor(std::ldexp(static_cast<long double>(value), shift));
      ASSERT_EQ(twin, std::min<long double>(real, low_ones(p[1]))) << value << " " << shift;
      unit.expect(words(value, shift), words(twin));
    };
    for_pairs(random, p[0], p[2], [&](std::uint64_t value, std::uint64_t shift) {
      check(value, sign_extended(shift, p[2]));
      // Most shifts of a wide unit give only 0 or the largest value.
      if (p[0] + p[2] > 16) check(value, random.integer(-p[0] - 1, p[1] + 1));
    });
  });
}

TEST(MathUnits, Normalize) {
  for_each_unit("normal", [](Unit& unit, Random& random) {
    const int width = unit.parameters()[0];
    for (const std::uint64_t value : operands_of(random, width, 30000)) {
      const int zeros = width - static_cast<int>(std::bit_width(value));
      if (value != 0) unit.expect(words(value), words(value << zeros, zeros));
    }
  });
}

TEST(MathUnits, RsqrtEqualsItsTwinEverywhere) {
  for_each_unit("rsqrt", [](Unit& unit, Random&) {
    const int bits = unit.parameters()[0];
    const fixed::Rsqrt twin(bits);
    for (std::int64_t fraction = 0; fraction < 2 << bits; ++fraction) {
      for (const bool odd : {false, true}) {
        unit.expect(words(fraction, odd), words(twin(fraction, odd)));
      }
    }
  });
}

TEST(MathUnits, RsqrtKeepsItsBoundEverywhereAtEveryWidth) {
  const ConfigKey& key = config_key("rsqrt_bits");
  for (int bits = key.min; bits <= key.max; ++bits) {
    const fixed::Rsqrt rsqrt(bits);
    EXPECT_EQ(rsqrt(0, false), 1 << bits);
    WorstError error("rsqrt, relative, in 2^-" + std::to_string(bits), 6);
    for (std::int64_t fraction = 0; fraction < 2 << bits; ++fraction) {
      const double m = 1 + static_cast<double>(fraction) / (2 << bits);
      for (const bool odd : {false, true}) {
        const double product = rsqrt(fraction, odd) * std::sqrt(odd ? 2 * m : m);
        error.add(product - (1 << bits), words(fraction, odd));
      }
    }
  }
}

// The twin is a loop within LineUnit, which the line's test compares.
TEST(MathUnits, CordicMeetsItsDefinition) {
  for_each_unit("cordic", [](Unit& unit, Random& random) {
    const int width = unit.parameters()[0];
    const int angle_bits = unit.parameters()[1];
    const int steps = unit.parameters()[2];
    double gain = 1;
    for (int i = 0; i < steps; ++i) gain *= std::sqrt(1 + std::ldexp(1, -2 * i));
    // A step truncates x and y, and its angle is rounded.
    const double noise = gain * steps * (std::sqrt(2) + std::ldexp(1, width - angle_bits - 2));
    WorstError rest_error(unit.title() + " rest, in last bits", noise);
    WorstError overshoot(unit.title() + " angle beyond its limit, in last bits of arc", noise);
    const auto check = [&](std::uint64_t x, std::uint64_t y) {
      const double r = std::hypot(x, y);
      if (r > std::ldexp(1, width - 1)) return;
      const Words out = unit.evaluate(words(x, y));
      const double left =
          std::atan2(y, x) - std::ldexp(sign_extended(out[0], angle_bits + 2), -angle_bits);
      rest_error.add(sign_extended(out[1], out[2]) - gain * r * std::sin(left), words(x, y));
      overshoot.add(r * std::max(0., std::abs(left) - std::atan(std::ldexp(1, 1 - steps))),
                    words(x, y));
    };
    for_pairs(random, width, width, check);
  });
}

}  // namespace
}  // namespace pru::test
