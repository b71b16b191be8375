// The two table methods against real arithmetic, at every width that they accept.
#include <gtest/gtest.h>

#include <cmath>

#include "pru/core/error.hpp"
#include "pru/fixed/cover.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::fixed {
namespace {

std::optional<Config> if_accepted(const Config& config) {
  try {
    return config.resolved();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// In last bits of the cap.
double cap_table_error(const CapTable& table, const Config& c, std::int64_t radius,
                       std::int64_t t) {
  const long double chord = std::sqrt(static_cast<long double>(radius * radius - t * t));
  const long double cap = (radius * radius * std::atan2(chord, t) - t * chord) / 2;
  const long double error = table(radius, t) - std::ldexp(cap, c.area_bits - 2 * c.grid_bits());
  return static_cast<double>(std::abs(std::remainder(error, 2 << c.area_bits)));
}

// Across every entry at the largest radius, where the fit matters most, and then at random.
double worst_part_of_cap_bound(const Config& c, Random& random) {
  const CapTable table(c);
  const std::int64_t largest = std::int64_t{1} << (c.radius_log2() + c.grid_bits());
  double worst = 0;
  const auto measure = [&](std::int64_t radius, double relative_depth) {
    const std::int64_t depth =
        std::max<std::int64_t>(std::llround(relative_depth * static_cast<double>(radius)), 1);
    const double bound =
        std::ldexp(cap_bound(c, std::ldexp(radius, -c.grid_bits())), c.area_bits) + 0.5;
    worst = std::max(worst, cap_table_error(table, c, radius, radius - depth) / bound);
  };
  const int steps = 32 << CapFormat(c).index_bits;
  for (int i = 1; i <= steps; ++i) measure(largest, std::pow(1. * i / steps, 2));
  for (int i = 0; i < 2000; ++i) {
    const std::int64_t radius =
        random.integer(1, std::max<std::int64_t>(largest >> random.integer(0, 9), 1));
    measure(radius, std::pow(random.uniform(), 2));
  }
  return worst;
}

TEST(CapTable, KeepsItsBoundInEveryFormat) {
  Random random = test::seeded_random();
  int formats = 0;
  double worst = 0;
  for (int largest = 2; largest <= 1024; largest *= 2) {
    for (int area_bits = 4; area_bits <= 24; ++area_bits) {
      for (const int grid : {3, 8, 12}) {
        const auto c = if_accepted({.subpixel_bits = grid,
                                    .size_frac_bits = grid,
                                    .max_disc_size = largest,
                                    .area_bits = area_bits,
                                    .coverage_method = Config::kTable});
        if (!c) continue;
        ++formats;
        const double part = worst_part_of_cap_bound(*c, random);
        EXPECT_LT(part, 1) << largest << " " << area_bits << " " << grid;
        worst = std::max(worst, part);
      }
    }
  }
  EXPECT_GT(formats, 500);
  EXPECT_GT(worst, 0.7) << "the bound is no longer near the truth";
}

TEST(CapTable, AutomaticWidthsKeepThePromiseOrAreRefused) {
  for (int bits = 4; bits <= 16; ++bits) {
    for (int largest = 1; largest <= 1024; largest *= 2) {
      const auto c = if_accepted(
          {.max_disc_size = largest, .coverage_bits = bits, .coverage_method = Config::kTable});
      EXPECT_TRUE(c ? keeps_promises(*c) : bits + 2 * std::log2(largest) >= 30)
          << bits << " " << largest;
    }
  }
}

// Not a check of the values, which is above: `lean` must have the same bits on every machine.
TEST(CapTable, ThePresetsEntriesNeverChange) {
  const CapTable table(Config{.coverage_method = Config::kTable}.resolved());
  std::uint64_t digest = 0;
  for (const auto& [c0, c1, c2] : table.entries())
    digest = mix_bits(digest ^ c0 << 30 ^ std::uint64_t{c1} << 12 ^ c2);
  EXPECT_EQ(digest, 5827324570037073557U);
}

double worst_part_of_coord_bound(const Config& c, Random& random) {
  const std::int64_t pixel = 1 << c.grid_bits();
  const double least = c.min_sprite_size();
  double worst = 0;
  for (int i = 0; i < 20000; ++i) {
    const double size = least * std::pow(i % 2 == 0 ? 2 : c.max_size / least, random.uniform());
    const auto width = static_cast<std::uint32_t>(std::ldexp(size, c.size_frac_bits));
    const std::int64_t radius = std::int64_t{width} << (c.grid_bits() - 1 - c.size_frac_bits);
    // A fragment's centre is at most half a pixel outside the square.
    const std::int64_t farthest = radius + pixel / 2;
    const std::int64_t offset =
        random.pick(std::array{-farthest, farthest, random.integer(-farthest, farthest)});
    const TableScale scale(width, c.grid_bits(), c);
    const double right =
        std::ldexp(0.5, c.coord_bits) * static_cast<double>(offset) / static_cast<double>(radius);
    for (const std::int32_t ratio : {scale(offset), scale(offset - pixel) + scale.step()}) {
      worst = std::max(worst, std::abs(ratio - right) / std::ldexp(coord_bound(c), c.coord_bits));
    }
  }
  return worst;
}

TEST(TableScale, KeepsItsBoundAndThePromise) {
  Random random = test::seeded_random();
  double worst = 0;
  for (int bits = 6; bits <= 24; ++bits) {
    for (const double least : {1., 0.5, 0.125, 0x1p-6}) {
      const auto c =
          if_accepted({.min_disc_size = least, .coord_bits = bits, .coord_method = Config::kTable});
      EXPECT_TRUE(c ? keeps_promises(*c) : bits > 17) << bits << " " << least;
      if (c) worst = std::max(worst, worst_part_of_coord_bound(*c, random));
    }
  }
  EXPECT_LT(worst, 1);
  EXPECT_GT(worst, 1. / 3) << "the bound is no longer near the truth";
}

TEST(TableScale, IsExactForAPowerOfTwo) {
  const TableScale four_pixels(4 << 8, 9, Config{.coord_method = Config::kTable}.resolved());
  EXPECT_EQ(four_pixels(-768), -(3 << 13));
  EXPECT_EQ(four_pixels.step(), 1 << 14);
}

}  // namespace
}  // namespace pru::fixed
