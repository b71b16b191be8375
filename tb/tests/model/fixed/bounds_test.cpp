// The derived bounds keep the promises, and the arithmetic keeps the bounds.
#include "pru/core/bounds.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "pru/exact/footprint.hpp"
#include "pru/exact/size.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/fixed/setup.hpp"
#include "tb/tests/support/support.hpp"

namespace pru {
namespace {

/// $PRU_EFFORT multiplies the number of random points.
int trials(int count) {
  const char* effort = std::getenv("PRU_EFFORT");
  return count * (effort != nullptr ? std::stoi(effort) : 1);
}

/// Draws points, and keeps the largest errors at the snapped position and size.
class SnappedErrors : public Sink {
 public:
  explicit SnappedErrors(const Config& config) : engine_(fixed::make_engine(config, *this)) {}

  /// Only the pixels from `corner` to two beyond it are drawn.
  void draw(std::uint32_t shape, double size, std::array<double, 2> at, std::array<int, 2> corner) {
    State wanted;
    wanted.set(Reg::kControl, shape | control::kScissor);
    wanted.set(Reg::kSamplesLog2, shape == control::kSmooth ? 0 : 4);
    wanted.set_float(Reg::kPointSize, static_cast<float>(size));
    wanted.set(Reg::kScissorMin, pack_xy(corner[0], corner[1]));
    wanted.set(Reg::kScissorMax, pack_xy(corner[0] + 3, corner[1] + 3));
    write_changes(state_, wanted, *engine_);
    const Vertex vertex{.x = static_cast<float>(at[0]), .y = static_cast<float>(at[1])};
    engine_->draw({&vertex, 1});
    drained();
  }

  double coverage = 0;
  double coord = 0;

 private:
  void point(const Point& point) override { point_ = point; }
  void fragments(std::span<const Fragment> fragments) override {
    const exact::Footprint footprint(point_, {}, state_, kMaxSamples);
    for (const Fragment& actual : fragments) {
      const Fragment right = footprint.fragment(actual.x, actual.y);
      coverage = std::max(coverage, std::abs(actual.coverage - right.coverage));
      coord = std::max({coord, std::abs(actual.s - right.s), std::abs(actual.t - right.t)});
    }
  }

  std::unique_ptr<Engine> engine_;
  State state_;
  Point point_;
};

/// In steps. Errors are largest where the outline of a large disc crosses an axis, and at the
/// centre of a small one.
double worst_coverage(const Config& config, Random& random, int count) {
  SnappedErrors errors(config);
  for (int i = 0; i < count; ++i) {
    const double size = i % 4 == 0 ? random.uniform(0.125, std::min(3, config.max_disc_size))
                                   : config.max_disc_size * random.uniform(0.8, 1);
    const double angle = i % 2 == 0 ? 0 : random.uniform(0, 6.3);
    const std::array at{random.uniform(600, 602), random.uniform(600, 602)};
    errors.draw(control::kSmooth, size, at,
                {static_cast<int>(at[0] + size / 2 * std::cos(angle)) - 1,
                 static_cast<int>(at[1] + size / 2 * std::sin(angle)) - 1});
  }
  return errors.coverage * ((1 << config.coverage_bits) - 1);
}

double worst_attenuation(const Config& config, Random& random) {
  const fixed::Attenuation unit(config);
  // A mantissa just above 1 loses most when it is cut.
  const auto awkward = [&] {
    return static_cast<float>(std::ldexp(1 + std::pow(random.uniform(), 6), random.integer(-2, 2)));
  };
  double worst = 0;
  for (int i = 0; i < trials(10000); ++i) {
    const std::array eye{awkward(), awkward(), awkward()};
    const std::array k{awkward() / 64, i % 2 == 0 ? 0 : awkward(), awkward()};
    const fixed::Factor factor =
        unit.factor({fixed::Float(k[0]), fixed::Float(k[1]), fixed::Float(k[2])},
                    fixed::eye_distance(eye, config.distance_bits));
    const double d = std::hypot(double{eye[0]}, double{eye[1]}, double{eye[2]});
    const double actual = std::ldexp(factor.mantissa, -config.rsqrt_bits - factor.shift);
    worst = std::max(worst, std::abs(actual * std::sqrt(k[0] + k[1] * d + k[2] * d * d) - 1));
  }
  return worst;
}

TEST(Bounds, KeepThePromisesWithinTheKeysRangesAtEveryOuterWidth) {
  for (int bits = 4; bits <= 16; ++bits) {
    for (int disc = 1; disc <= 1024; disc *= 2) {
      for (int grid = 1; grid <= 12; ++grid) {
        const Config c = Config{.subpixel_bits = grid,
                                .size_frac_bits = grid,
                                .max_disc_size = disc,
                                .attenuation_bits = std::min(bits, 15),
                                .coverage_bits = bits,
                                .fade_bits = bits,
                                .coord_bits = bits + 2 + grid / 2}
                             .resolved();
        ASSERT_EQ(c.resolved(), c);
        ASSERT_LT(coverage_bound(c), 1) << to_text(c);
        ASSERT_LT(fade_bound(c), 1);
        ASSERT_LT(coord_bound(c), std::ldexp(1, 4 - c.coord_bits));
        ASSERT_LT(attenuation_bound(c), std::ldexp(0.5, -c.attenuation_bits));
      }
    }
  }
}

TEST(Bounds, HoldForCoverageAtEveryPrecisionAndRadius) {
  Random random = test::seeded_random();
  double worst = 0;
  for (int bits = 4; bits <= 16; ++bits) {
    for (int disc = 2; disc <= 1024; disc *= 2) {
      const int grid = random.pick(std::array{3, 8, 12});
      const Config c = Config{.subpixel_bits = grid,
                              .size_frac_bits = grid,
                              .max_disc_size = disc,
                              .coverage_bits = bits}
                           .resolved();
      const double error = worst_coverage(c, random, trials(1000));
      EXPECT_LE(error, coverage_bound(c)) << to_text(c);
      worst = std::max(worst, error);
    }
  }
  std::cout << "worst coverage error: " << worst << " steps\n";
}

TEST(Bounds, HoldWhenAStarvedWidthBreaksTheCoveragePromise) {
  Random random = test::seeded_random();
  for (const Config& starved :
       {Config{.cordic_steps = 7}, Config{.cordic_bits = 16}, Config{.area_bits = 8},
        Config{.coverage_bits = 14, .chord_bits = 9}}) {
    const Config c = starved.resolved();
    const double error = worst_coverage(c, random, trials(20000));
    EXPECT_GT(error, 1) << to_text(c);
    EXPECT_LE(error, coverage_bound(c)) << to_text(c);
  }
}

TEST(Bounds, HoldForAttenuation) {
  Random random = test::seeded_random();
  std::vector<Config> configs{{.coefficient_bits = 8}, {.distance_bits = 8}, {.rsqrt_bits = 9}};
  for (int bits = 4; bits <= 15; ++bits) configs.push_back({.attenuation_bits = bits});
  for (const Config& config : configs) {
    const Config c = config.resolved();
    const double error = worst_attenuation(c, random);
    EXPECT_LE(error, attenuation_bound(c)) << to_text(c);
    EXPECT_GT(error, attenuation_bound(c) / 3) << to_text(c);
  }
}

TEST(Bounds, HoldForSpriteCoordinates) {
  Random random = test::seeded_random();
  for (int bits = 6; bits <= 24; ++bits) {
    const Config c = Config{.coord_bits = bits}.resolved();
    SnappedErrors errors(c);
    for (int i = 0; i < trials(2000); ++i) {
      errors.draw(control::kSquare | control::kMultisample, random.uniform(1, 2),
                  {random.uniform(9, 10), random.uniform(9, 10)}, {8, 8});
    }
    EXPECT_LE(errors.coord, coord_bound(c)) << bits;
    EXPECT_GT(errors.coord, coord_bound(c) / 2) << bits;
  }
}

TEST(Bounds, HoldForTheCoordinatesOfTheSmallestSprites) {
  Random random = test::seeded_random();
  for (int bits = 6; bits <= 24; ++bits) {
    const Config c =
        Config{
            .subpixel_bits = 12, .size_frac_bits = 12, .min_disc_size = 0x1p-12, .coord_bits = bits}
            .resolved();
    SnappedErrors errors(c);
    for (int i = 0; i < trials(500); ++i) {
      // Around sample 15, which is as far from its pixel's centre as any.
      errors.draw(control::kSquare | control::kSmallSprites | control::kMultisample,
                  std::exp2(random.uniform(-13, 0)), {9.0625, 9}, {8, 8});
    }
    EXPECT_LE(errors.coord, coord_bound(c)) << bits;
    EXPECT_GT(errors.coord, 0) << bits;
  }
}

TEST(Bounds, HoldForFadeAndOneBitLessBreaksThePromise) {
  Random random = test::seeded_random();
  const auto worst = [&](const Config& c) {
    const double steps = (1 << c.fade_bits) - 1;
    double error = 0;
    for (int i = 0; i < trials(50000); ++i) {
      const auto threshold = static_cast<float>(random.uniform(1024, 1100));
      const auto size = static_cast<std::uint32_t>(256 * threshold * random.uniform(0.8, 1));
      error = std::max(error, std::abs(fixed::fade_factor(size, fixed::Float(threshold), c) -
                                       steps * exact::fade_factor(size / 256., threshold)));
    }
    return error;
  };
  for (int bits = 4; bits <= 16; ++bits) {
    const Config c = Config{.fade_bits = bits}.resolved();
    EXPECT_LE(worst(c), fade_bound(c)) << bits;
  }
  EXPECT_GT(worst(Config{.fade_ratio_bits = 10}.resolved()), 1);
}

}  // namespace
}  // namespace pru
