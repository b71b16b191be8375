// The arithmetic of rtl/raster against its twins, and both against real arithmetic.
// Lengths are on the grid, and from the point's centre.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "pru/core/bounds.hpp"
#include "pru/core/samples.hpp"
#include "pru/exact/disc_area.hpp"
#include "pru/fixed/raster.hpp"
#include "tb/tests/rtl/unit.hpp"

namespace pru::test {
namespace {

const Config kConfig = Config().resolved();
const int kPixel = 1 << kConfig.grid_bits();
const int kPositionStep = kPixel >> kConfig.subpixel_bits;
const int kRadiusStep = kPixel >> (kConfig.size_frac_bits + 1);
const int kLargestRadius = kConfig.max_disc_size * kPixel / 2;
const int kCapWidth = kConfig.area_bits + 1;

long double in_pixels(std::int64_t length) { return static_cast<long double>(length) / kPixel; }

// Large and small alike, and often a round number.
int random_radius(Random& random, double smallest_size, int largest_size) {
  const double size =
      random.chance(0.3)
          ? random.uniform(smallest_size, largest_size)
          : smallest_size * std::pow(1.1 * largest_size / smallest_size, random.uniform());
  const int step = random.chance(0.3) ? kPixel / 16 : kRadiusStep;
  return static_cast<int>(std::min<double>(size, largest_size) * kPixel / 2) / step * step;
}

int random_disc_radius(Random& random) {
  return random_radius(random, kConfig.min_disc_size, kConfig.max_disc_size);
}

// From a cap to a true area, modulo 2, in its last bits.
long double cap_error(std::int32_t cap, long double area) {
  return std::remainder(cap - std::ldexp(area, kConfig.area_bits), 1 << kCapWidth);
}

// Half a last bit for rounding, and an eighth for pi's.
constexpr double kQuarterBound = 0.625;

TEST(RasterUnits, QuarterOfEveryRadius) {
  for_each_unit("quarter", [](Unit& unit, Random&) {
    const fixed::LineUnit twin(kConfig);
    WorstError error("quarter disc, in last bits", kQuarterBound);
    for (int radius = 0; radius <= kLargestRadius; ++radius) {
      const std::int32_t quarter = twin.quarter(radius);
      unit.expect(words(std::int64_t{radius} * radius), words(quarter));
      const long double r = in_pixels(radius);
      error.add(cap_error(quarter, std::numbers::pi_v<long double> * r * r / 4), words(radius));
    }
  });
}

// The e of docs/design/arithmetic.md, in last bits, and half of one for rounding.
double documented_cap_bound() {
  const int r = kConfig.radius_log2();
  const int n = kConfig.cordic_steps;
  const double e = std::ldexp(4. / 3, 2 * r - 3 * n) + std::ldexp(1, r - n - kConfig.chord_bits) +
                   std::ldexp(1, -2 * kConfig.chord_bits - 2) +
                   std::ldexp(0.75 * n + 1, r - kConfig.cordic_bits);
  return std::ldexp(e, kConfig.area_bits) + 0.5;
}

TEST(RasterUnits, Line) {
  for_each_unit("line", [](Unit& unit, Random& random) {
    const fixed::LineUnit twin(kConfig);
    WorstError error("line's cap, in last bits", documented_cap_bound());
    const auto check = [&](std::int64_t radius, std::int64_t offset) {
      offset -= offset % kPositionStep;
      const fixed::Line line = twin(radius, offset);
      unit.expect(words(radius, offset / kPositionStep), words(line.cap));
      const std::int64_t square = std::max<std::int64_t>(radius * radius - offset * offset, 0);
      const long double h = std::sqrt(static_cast<long double>(square));
      ASSERT_EQ(line.chord, std::ceil(h)) << radius << " " << offset;
      ASSERT_EQ(line.chord, fixed::LineUnit::chord(radius, offset)) << radius << " " << offset;
      const long double t = std::abs(offset);
      const long double cap = (radius * radius * std::atan2(h, t) - t * h) / 2;
      error.add(cap_error(line.cap, cap / kPixel / kPixel), words(radius, offset));
    };
    for (int radius = 1; radius <= kPixel / 2; ++radius) {
      for (int offset = -radius - 1; offset <= radius + 1; ++offset) check(radius, offset);
    }
    for (int offset = 0; offset <= kLargestRadius + 2 * kPixel; ++offset) {
      check(kLargestRadius, random.chance(0.5) ? offset : -offset);
    }
    for (int i = 0; i < 100000; ++i) {
      const int radius = random_disc_radius(random);
      const std::int64_t offset = random.pick(
          std::array{random.integer(0, 4), radius + random.integer(-8, 1),
                     random.integer(0, radius), random.integer(0, radius + 2 * kPixel)});
      check(radius, random.chance(0.5) ? offset : -offset);
    }
  });
}

struct QuadCorner {
  int dx;  // To its lower left corner.
  int dy;
};

// The RTL's offsets are to a quad's centre, and have a position's fraction bits.
int offset_of(int to_corner) { return (to_corner + kPixel) / kPositionStep; }

// A quad that holds a point of the disc, mostly on its rim.
QuadCorner random_quad(Random& random, int radius) {
  const double reach = (radius - kPositionStep) * (random.chance(0.8) ? 1 : random.uniform());
  const double angle = random.uniform(0, 2 * std::numbers::pi);
  const int step = random.chance(0.3) ? kPixel / 16 : kPositionStep;
  const auto corner = [&](double at) {
    return (static_cast<int>(at / step) - static_cast<int>(random.integer(0, 2 * kPixel / step))) *
           step;
  };
  return {corner(reach * std::cos(angle)), corner(reach * std::sin(angle))};
}

// Gives pru_area one quad, and returns the twin's coverage of it.
std::array<int, 4> compare_area(Unit& unit, std::int64_t radius, QuadCorner quad) {
  static const fixed::LineUnit kLines(kConfig);
  const fixed::AreaUnit twin(kConfig);
  const std::int32_t quarter = kLines.quarter(radius);
  std::uint64_t column_caps = 0;
  std::uint64_t row_caps = 0;
  std::array<std::uint32_t, 9> corners{};
  for (int j = 0; j < 3; ++j) {
    const int y = quad.dy + j * kPixel;
    const fixed::Line row = kLines(radius, y);
    row_caps |= static_cast<std::uint64_t>(row.cap) << j * kCapWidth;
    for (int i = 0; i < 3; ++i) {
      const int x = quad.dx + i * kPixel;
      const std::int32_t cap = kLines(radius, x).cap;
      column_caps |= static_cast<std::uint64_t>(cap) << i * kCapWidth;
      corners[3 * j + i] = twin.corner(x, y, cap, row.chord, quarter - row.cap);
    }
  }

  std::array<int, 4> coverage{};
  std::uint64_t packed = 0;
  unsigned meets = 0;
  for (int p = 0; p < 4; ++p) {
    const int c = 3 * (p / 2) + p % 2;
    coverage[p] = twin.coverage(corners[c + 4] - corners[c + 3] - corners[c + 1] + corners[c]);
    packed |= static_cast<std::uint64_t>(coverage[p]) << p * kConfig.coverage_bits;
    // On an axis the unit leaves the decision to the bounding box.
    const int left = quad.dx + p % 2 * kPixel;
    const int bottom = quad.dy + p / 2 * kPixel;
    const std::int64_t x = std::clamp(0, left, left + kPixel);
    const std::int64_t y = std::clamp(0, bottom, bottom + kPixel);
    const bool on_axis = (x == 0 && left < 0) || (y == 0 && bottom < 0);
    if (on_axis || x * x + y * y < radius * radius) meets |= 1U << p;
  }
  unit.expect(words(offset_of(quad.dx), offset_of(quad.dy), radius * radius, quarter, column_caps,
                    row_caps),
              words(packed, meets));
  return coverage;
}

TEST(RasterUnits, Area) {
  for_each_unit("area", [](Unit& unit, Random& random) {
    const double full = fixed::low_ones(kConfig.coverage_bits);
    WorstError error("coverage, in steps", coverage_bound(kConfig));
    for (int row = 0; row < 30000; ++row) {
      const int radius = random_disc_radius(random);
      QuadCorner quad = random_quad(random, radius);
      for (int i = 0; i < 3 && quad.dx < radius; ++i, quad.dx += 2 * kPixel) {
        const std::array<int, 4> coverage = compare_area(unit, radius, quad);
        const double pixel = kPixel;
        const exact::DiscArea disc({-quad.dx / pixel, -quad.dy / pixel, radius / pixel},
                                   {0, 0, 2, 2});
        for (int p = 0; p < 4; ++p) {
          error.add(coverage[p] - full * disc.in_pixel(p % 2, p / 2),
                    words(radius, quad.dx, quad.dy, p));
        }
      }
    }
  });
}

TEST(RasterUnits, ReciprocalAndCoordsOfEveryWidth) {
  for_each_unit("coords", [](Unit& unit, Random& random) {
    const int bits = kConfig.coord_bits;
    const int one = 1 << kConfig.size_frac_bits;
    WorstError error("sprite coordinate, in last bits", std::ldexp(coord_bound(kConfig), bits));
    const int field = bits + 3 + kConfig.small_sprite_bits();
    const auto least = static_cast<int>(kConfig.min_sprite_size() * one);
    for (int width = least; width <= kConfig.max_size * one; ++width) {
      const fixed::SpriteScale twin(width, kConfig.grid_bits(), kConfig);
      const int radius = width * kRadiusStep;
      const int first = -radius - 2 * kPixel;
      const std::int64_t offset =
          random.pick(std::array<std::int64_t, 3>{first, radius, random.integer(first, radius)}) /
          kPositionStep * kPositionStep;
      const int sign = random.chance(0.5) ? -1 : 1;
      const Words operands = words(width, offset_of(offset), sign < 0);
      std::uint64_t packed = 0;
      for (int i = 0; i < 2; ++i) {
        const std::int64_t centre = offset + kPixel / 2 + i * kPixel;
        const std::int32_t coord = (1 << (bits - 1)) + sign * twin(centre);
        packed |= (coord & fixed::low_ones(field)) << i * field;
        // A pixel more than half a pixel outside the square has no fragment.
        if (std::abs(centre) > radius + kPixel / 2) continue;
        error.add(coord - std::ldexp(0.5 + 0.5 * sign * centre / radius, bits), operands);
      }
      unit.expect(operands, words(packed));
    }
  });
}

TEST(RasterUnits, AlphaOfEveryFactor) {
  for_each_unit("alpha", [](Unit& unit, Random& random) {
    WorstError error("alpha, in steps", 0.57);
    for (const bool smooth : {false, true}) {
      const int bits = smooth ? kConfig.coverage_bits : kConfig.fade_bits;
      const fixed::AlphaScale twin(bits);
      for (const std::uint64_t both : operands_of(random, bits + 8, 60000)) {
        const std::uint64_t alpha = both & 255;
        const std::uint64_t factor = both >> 8;
        const std::uint64_t other = random.bits();
        const Words operands =
            words(smooth, alpha, smooth ? factor : other, smooth ? other : factor);
        unit.expect(operands, words(twin(alpha, factor)));
        error.add(twin(alpha, factor) - 1. * alpha * factor / fixed::low_ones(bits), operands);
      }
    }
  });
}

// The sample masks that RasterUnit gives when the clip box is a single quad.
class TwinMasks : public SinkTee {
 public:
  std::uint64_t operator()(Shape shape, int radius, QuadCorner quad, int samples) {
    constexpr int kAt = 4096;
    fixed::PointJob job{};
    job.setup.x = (kAt * kPixel - quad.dx) / kPositionStep;
    job.setup.y = (kAt * kPixel - quad.dy) / kPositionStep;
    job.setup.width = radius / kRadiusStep;
    job.setup.shape = shape;
    job.box = {kAt, kAt, kAt + 2, kAt + 2};
    job.samples = samples;
    job.multisampling = true;
    masks_ = 0;
    raster_.draw(job);
    output_.flush();
    return masks_;
  }

  void burst(const Burst& burst) override {
    for (const Quad& quad : burst.quads) masks_ = std::bit_cast<std::uint64_t>(quad.mask);
  }

 private:
  fixed::Output output_{kConfig, *this};
  fixed::RasterUnit raster_{kConfig, output_};
  std::uint64_t masks_ = 0;
};

std::uint64_t masks_by_the_rule(Shape shape, std::int64_t r, QuadCorner quad, int samples) {
  std::uint64_t masks = 0;
  for (int p = 0; p < 4; ++p) {
    for (int k = 0; k < samples; ++k) {
      const std::int64_t x = quad.dx + (16 * (p % 2) + sample_offsets(samples)[k].x) * kPixel / 16;
      const std::int64_t y = quad.dy + (16 * (p / 2) + sample_offsets(samples)[k].y) * kPixel / 16;
      const bool inside =
          shape == Shape::kSquare ? -r <= x && x < r && -r <= y && y < r : x * x + y * y < r * r;
      if (inside) masks |= std::uint64_t{1} << (16 * p + k);
    }
  }
  return masks;
}

void compare_masks(Unit& unit, TwinMasks& twin, Shape shape, int radius, QuadCorner quad,
                   int samples_log2) {
  const std::uint64_t masks = masks_by_the_rule(shape, radius, quad, 1 << samples_log2);
  ASSERT_EQ(twin(shape, radius, quad, 1 << samples_log2), masks)
      << radius << " " << quad.dx << " " << quad.dy;
  const std::int64_t size =
      shape == Shape::kSquare ? radius / kRadiusStep : std::int64_t{radius} * radius;
  unit.expect(words(offset_of(quad.dx), offset_of(quad.dy), size, samples_log2), words(masks));
}

TEST(RasterUnits, DiscSamples) {
  for_each_unit("disc", [](Unit& unit, Random& random) {
    TwinMasks twin;
    for (int i = 0; i < 80000; ++i) {
      int radius = random_disc_radius(random);
      QuadCorner quad = random_quad(random, radius);
      const int samples_log2 = random.integer(1, 4);
      if (i % 4 == 0) {
        // One sample lies on the circle, or a step from it, by a 3-4-5 triangle.
        const int side = std::max(radius / (5 * kPositionStep) - 1, 4) * kPositionStep;
        const SampleOffset sample = random.pick(sample_offsets(1 << samples_log2));
        const auto corner = [&](int at, int sixteenths) {
          const int signed_at = random.chance(0.5) ? at : -at;
          return signed_at - sixteenths * kPixel / 16 - (random.chance(0.5) ? kPixel : 0);
        };
        quad = {corner(3 * side, sample.x), corner(4 * side, sample.y)};
        radius = 5 * side + random.integer(-1, 1) * kRadiusStep;
      }
      compare_masks(unit, twin, Shape::kSampledDisc, radius, quad, samples_log2);
      if (testing::Test::HasFailure()) return;
    }
  });
}

TEST(RasterUnits, SquareSamples) {
  for_each_unit("square", [](Unit& unit, Random& random) {
    TwinMasks twin;
    for (int i = 0; i < 80000; ++i) {
      const int radius = random_radius(random, 1, kConfig.max_size);
      const int step = random.chance(0.3) ? kPixel / 16 : kPositionStep;
      const auto corner = [&] {
        const std::int64_t at = random.pick(
            std::array<std::int64_t, 3>{-radius, radius, random.integer(-radius, radius)});
        return static_cast<int>((at - random.integer(0, 2 * kPixel)) / step * step);
      };
      const QuadCorner quad{corner(), corner()};
      compare_masks(unit, twin, Shape::kSquare, radius, quad, random.integer(1, 4));
      if (testing::Test::HasFailure()) return;
    }
  });
}

}  // namespace
}  // namespace pru::test
