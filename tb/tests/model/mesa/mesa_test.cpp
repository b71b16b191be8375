// The same GL calls go to Mesa's llvmpipe and to our front end with the fixed engine.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "pru/api/context.hpp"
#include "pru/check/conformance.hpp"
#include "pru/fixed/engine.hpp"
#include "tb/tests/support/mesa/context.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

// A frame is a grid of cells, each with one point that stays inside it.
constexpr int kCell = 32;
constexpr int kCellsASide = 8;
constexpr int kSide = kCell * kCellsASide;
constexpr int kFrames = 80;
constexpr int kPoints = kFrames * kCellsASide * kCellsASide;

struct Mode {
  bool sprite = false;
  bool smooth = false;
  bool attenuated = false;
  bool eye_z_only = true;
  int samples = 1;
};

struct Dot {
  float x;
  float y;
  float size;
  float z = 0;
};

struct Frame {
  std::vector<Dot> dots;
  std::array<float, 3> attenuation{1, 0, 0};
  float min = 0;
  float max = 24;
  GLenum origin = GL_UPPER_LEFT;
};

using CellFragments = std::vector<std::vector<Fragment>>;

Frame random_frame(Random& random, const Mode& mode) {
  const auto on_grid = [&](double low, double high) {
    const double grid = random.pick(std::array{2, 8, 128, 128});
    return static_cast<float>(std::round(random.uniform(low, high) * grid) / grid);
  };
  Frame frame;
  frame.origin = random.chance(0.5) ? GL_UPPER_LEFT : GL_LOWER_LEFT;
  if (mode.attenuated) {
    frame.attenuation = {on_grid(0.5, 2), on_grid(0, 2) / 64, on_grid(0, 2) / 4096};
    frame.min = on_grid(1, 3) + 1.0F / 128;
    frame.max = on_grid(8, 20) + 1.0F / 128;
  }
  for (int y = 0; y < kSide; y += kCell) {
    for (int x = 0; x < kSide; x += kCell) {
      Dot dot{on_grid(x + 14, x + 18), on_grid(y + 14, y + 18), on_grid(1, 22), on_grid(-200, 200)};
      // Mesa breaks this tie another way: see KnownDifferences.
      if (!mode.sprite && std::fmod(dot.size, 1.0F) == 0.5F) dot.size += 1.0F / 128;
      frame.dots.push_back(dot);
    }
  }
  return frame;
}

void draw_with_pru(const Frame& frame, const Mode& mode, CommandSink& sink) {
  api::Context gl(api::Api::kGl, sink);
  gl.framebuffer(kSide, kSide, mode.samples);
  gl.set_switch(api::Switch::kEyeZOnly, mode.eye_z_only);
  gl.matrix_mode(GL_PROJECTION);
  gl.ortho({0, kSide, 0, kSide, -256, 256});
  gl.enable(GL_POINT_SPRITE, mode.sprite);
  gl.enable(GL_POINT_SMOOTH, mode.smooth);
  gl.point_parameter_fv(GL_POINT_DISTANCE_ATTENUATION, frame.attenuation);
  gl.point_parameter_f(GL_POINT_SIZE_MIN, frame.min);
  gl.point_parameter_f(GL_POINT_SIZE_MAX, frame.max);
  gl.point_parameter_i(GL_POINT_SPRITE_COORD_ORIGIN, static_cast<int>(frame.origin));
  for (const Dot& dot : frame.dots) {
    gl.point_size(dot.size);
    gl.begin(GL_POINTS);
    gl.vertex({dot.x, dot.y, dot.z, 1});
    gl.end();
  }
  gl.finish();
}

class MesaPainter {
 public:
  explicit MesaPainter(const Mode& mode)
      : mode_(mode), context_({kSide, kSide, mode.samples, GL_RGBA32F}) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, kSide, 0, kSide, -256, 256);
    if (mode.smooth) glEnable(GL_POINT_SMOOTH);
    if (mode.sprite) {
      glEnable(GL_POINT_SPRITE);
      mesa::use_fragment_shader(
          "#version 120\nvoid main() { gl_FragColor = vec4(gl_PointCoord, 1.0, gl_Color.a); }");
    }
  }

  [[nodiscard]] const std::string& version() const { return context_.version(); }

  /// One pass for each sample, so that the resolved picture gives one bit of every mask.
  [[nodiscard]] CellFragments draw(const Frame& frame) const {
    std::vector<Fragment> pixels(std::size_t{kSide} * kSide);
    const double share = mode_.samples;
    for (int sample = 0; sample < mode_.samples; ++sample) {
      const std::vector<mesa::Context::Pixel> picture = draw_sample(frame, sample);
      for (int i = 0; i < kSide * kSide; ++i) {
        const auto& [s, t, drawn, alpha] = picture[i];
        if (drawn == 0) continue;
        pixels[i] = {.x = i % kSide,
                     .y = i / kSide,
                     .mask = pixels[i].mask | 1U << sample,
                     .coverage = alpha * share,
                     .s = mode_.sprite ? s * share : 0,
                     .t = mode_.sprite ? t * share : 0};
      }
    }
    CellFragments cells(std::size_t{kCellsASide} * kCellsASide);
    for (const Fragment& f : pixels) {
      if (f.mask != 0) cells[f.y / kCell * kCellsASide + f.x / kCell].push_back(f);
    }
    return cells;
  }

 private:
  [[nodiscard]] std::vector<mesa::Context::Pixel> draw_sample(const Frame& frame,
                                                              int sample) const {
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 1U << sample);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, frame.attenuation.data());
    glPointParameterf(GL_POINT_SIZE_MIN, frame.min);
    glPointParameterf(GL_POINT_SIZE_MAX, frame.max);
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, static_cast<int>(frame.origin));
    for (const Dot& dot : frame.dots) {
      glPointSize(dot.size);
      glBegin(GL_POINTS);
      glVertex3f(dot.x, dot.y, dot.z);
      glEnd();
    }
    glDisable(GL_SAMPLE_MASK);
    return context_.read();
  }

  Mode mode_;
  mesa::Context context_;
};

struct Agreement {
  int differing = 0;      ///< Points whose pixels, masks, s or t are not the fixed engine's.
  int nonconformant = 0;  ///< Points of Mesa's that fail the conformant verdict.
  std::string first_difference;
  std::string first_failure;
};

bool same_pixels(std::vector<Fragment> ours, const std::vector<Fragment>& theirs,
                 bool coordinates) {
  std::ranges::sort(ours, {}, [](const Fragment& f) { return std::pair{f.y, f.x}; });
  return std::ranges::equal(ours, theirs, [&](const Fragment& a, const Fragment& b) {
    const double error = std::max(std::abs(a.s - b.s), std::abs(a.t - b.t));
    return a.x == b.x && a.y == b.y && a.mask == b.mask && (!coordinates || error < 0x1p-10);
  });
}

void compare_frame(const MesaPainter& mesa, const Frame& frame, const Mode& mode, Agreement& sum) {
  check::Profile profile = check::Profile::of(Config{});
  profile.fields.alpha = profile.fields.color = profile.fields.z = false;
  profile.fields.s = profile.fields.t = mode.samples == 1;  // See KnownDifferences.
  check::Conformance verdict(profile);
  Collector ours;
  const auto engine = fixed::make_engine(Config{}, ours);
  CommandTee both({&verdict, engine.get()});
  draw_with_pru(frame, mode, both);
  engine->finish();
  ASSERT_EQ(ours.drawn.size(), frame.dots.size());

  const CellFragments theirs = mesa.draw(frame);
  for (const auto& [point, fragments] : ours.drawn) {
    verdict.point(point);
    verdict.fragments(theirs[point.tag]);
    if (same_pixels(fragments, theirs[point.tag], profile.fields.s) || sum.differing++ > 0)
      continue;
    sum.first_difference =
        fmt::format("width {} at ({}, {}): {} fragments, Mesa {}", point.width, point.x, point.y,
                    fragments.size(), theirs[point.tag].size());
  }
  verdict.drained();
  if (sum.nonconformant == 0 && !verdict.passed()) {
    sum.first_failure = verdict.failures()[0].message();
  }
  sum.nonconformant += static_cast<int>(verdict.tally().failed);
}

Agreement compare_with_mesa(const Mode& mode, int frames = kFrames) {
  Random random = seeded_random();
  const MesaPainter mesa(mode);
  Agreement sum;
  for (int n = 0; n < frames; ++n) compare_frame(mesa, random_frame(random, mode), mode, sum);
  std::cout << fmt::format("{}: of {} points, {} differ and {} are not conformant\n",
                           mesa.version(), frames * kCellsASide * kCellsASide, sum.differing,
                           sum.nonconformant);
  return sum;
}

void expect_agreement(const Mode& mode, int most_differing = 0) {
  const Agreement agreement = compare_with_mesa(mode);
  EXPECT_LE(agreement.differing, most_differing) << agreement.first_difference;
  EXPECT_EQ(agreement.nonconformant, 0) << agreement.first_failure;
}

TEST(Mesa, AliasedPointsAgree) { expect_agreement({}); }

TEST(Mesa, SpritesAgree) { expect_agreement({.sprite = true}); }

TEST(Mesa, SpritesAgreeAtFourSamples) { expect_agreement({.sprite = true, .samples = 4}); }

// A size within its allowance of a step in the pixel count may fall on either side. Each such
// point must still be conformant.
TEST(Mesa, AttenuatedPointsAgree) { expect_agreement({.attenuated = true}, kPoints / 100); }

TEST(Mesa, AttenuatedSpritesAgree) {
  expect_agreement({.sprite = true, .attenuated = true}, kPoints / 100);
}

/// The differences in docs/reference/rules.md, which were seen in one release.
class KnownDifferences : public testing::Test {
 protected:
  void SetUp() override {
    const std::string version = MesaPainter({}).version();
    if (version.find("Mesa 22.3") == std::string::npos) GTEST_SKIP() << version;
  }
};

TEST_F(KnownDifferences, AliasedTiesGoAnotherLegalWay) {
  const MesaPainter mesa({});
  const Frame frame{.dots = {{16.5F, 16.5F, 2.5F}, {48.999F, 16.5F, 1}}};
  const CellFragments cells = mesa.draw(frame);
  EXPECT_EQ(cells[0].size(), 4U);
  EXPECT_EQ(cells[1].at(0).x, 49);
  Agreement agreement;
  compare_frame(mesa, frame, {}, agreement);
  EXPECT_EQ(agreement.differing, 2);
  EXPECT_EQ(agreement.nonconformant, 0) << agreement.first_failure;
}

TEST_F(KnownDifferences, DistanceIsDepthAlone) {
  EXPECT_GT(compare_with_mesa({.attenuated = true, .eye_z_only = false}, 2).nonconformant, 64);
}

TEST_F(KnownDifferences, SmoothCoverageIsNotTheArea) {
  EXPECT_GT(compare_with_mesa({.smooth = true}, 2).nonconformant, 64);
}

TEST_F(KnownDifferences, MultisampledPointsAreNotDiscs) {
  EXPECT_GT(compare_with_mesa({.samples = 4}, 2).nonconformant, 64);
}

TEST_F(KnownDifferences, MultisampledSpriteCoordinatesAreHalfAPixelOff) {
  const MesaPainter mesa({.sprite = true, .samples = 4});
  const Fragment first = mesa.draw({.dots = {{16, 16, 4}}, .origin = GL_LOWER_LEFT})[0].at(0);
  EXPECT_EQ(first.x, 14);
  EXPECT_NEAR(first.s, 0.25, 1e-4);  // The rule gives 0.125 for both.
  EXPECT_NEAR(first.t, 0.25, 1e-4);
}

TEST_F(KnownDifferences, TheLargestSizeIs255) {
  const MesaPainter mesa({});
  std::array<float, 2> range{};
  glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, range.data());
  EXPECT_EQ(range[1], 255);
}

}  // namespace
}  // namespace pru::test
