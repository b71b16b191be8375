// Cases worked out by hand from the rules, on each of the four engines.
#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "pru/exact/engine.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/scene/reader.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/tests/sim/cosim/cosim_support.hpp"

namespace pru::cosim {
namespace {

using Drawn = test::Collector::Drawn;
using Pixels = std::multiset<std::pair<int, int>>;

Pixels pixels_of(const Drawn& drawn) {
  Pixels pixels;
  for (const Fragment& fragment : drawn.fragments) pixels.emplace(fragment.x, fragment.y);
  return pixels;
}

Pixels block(int first_x, int last_x, int first_y, int last_y) {
  Pixels pixels;
  for (int x = first_x; x <= last_x; ++x) {
    for (int y = first_y; y <= last_y; ++y) pixels.emplace(x, y);
  }
  return pixels;
}

class WorkedCase : public testing::TestWithParam<std::string> {
 protected:
  /// The scene's one point; with no fragments if it was discarded.
  static Drawn draw(const std::string& scene) {
    test::Collector sink;
    const auto rtl = dut::load({});
    const auto engine = GetParam() == "exact"   ? exact::make_engine({}, sink)
                        : GetParam() == "fixed" ? fixed::make_engine({}, sink)
                        : GetParam() == "tlm"   ? tlm::make_engine({}, sink)
                                                : make_rtl_engine({}, sink, *rtl);
    io::read_scene(io::Source::memory(scene, "case.scene"), {}, *engine);
    engine->finish();
    EXPECT_LE(sink.drawn.size(), 1U);
    return sink.drawn.empty() ? Drawn{} : sink.drawn.front();
  }

  /// How far an 8-bit value may be from the truth.
  static double step() { return GetParam() == "exact" ? 1e-12 : 1. / 255; }

  const std::string sprite_ = "glEnable GL_POINT_SPRITE\n";
  const std::string smooth_ = "glEnable GL_POINT_SMOOTH\n";
  const std::string attenuation_ = "glPointParameterfv GL_POINT_DISTANCE_ATTENUATION ";
};

TEST_P(WorkedCase, SizeOneAtAPixelCorner) {
  EXPECT_EQ(pixels_of(draw("point 4 4")), block(4, 4, 4, 4));
  EXPECT_EQ(pixels_of(draw(sprite_ + "point 4 4")), block(3, 3, 3, 3));
}

TEST_P(WorkedCase, AliasedSizesRoundHalvesUp) {
  EXPECT_EQ(pixels_of(draw("glPointSize 2.5\npoint 64.5 64.5")), block(63, 65, 63, 65));
  EXPECT_EQ(pixels_of(draw("glPointSize 2.499\npoint 64.5 64.5")), block(64, 65, 64, 65));
}

TEST_P(WorkedCase, AliasedPositionsRoundDown) {
  EXPECT_EQ(pixels_of(draw("point 64.999 0.5")), block(64, 64, 0, 0));
  EXPECT_EQ(pixels_of(draw("glPointSize 3\npoint -0.001 -1e-45")), block(0, 0, 0, 0));
}

TEST_P(WorkedCase, ASquareIsNotAnAliasedPoint) {
  EXPECT_EQ(pixels_of(draw(sprite_ + "glPointSize 2.25\npoint 4.5 4.5")), block(3, 5, 3, 5));
  EXPECT_EQ(pixels_of(draw("glPointSize 2.25\npoint 4.5 4.5")), block(4, 5, 4, 5));
}

TEST_P(WorkedCase, SpriteCoordinatesStartAtTheUpperLeft) {
  const Drawn drawn = draw(sprite_ + "glPointSize 2\npoint 4 4");
  ASSERT_EQ(pixels_of(drawn), block(3, 4, 3, 4));
  for (const Fragment& fragment : drawn.fragments) {
    EXPECT_EQ(fragment.s, fragment.x == 3 ? 0.25 : 0.75);
    EXPECT_EQ(fragment.t, fragment.y == 3 ? 0.75 : 0.25);
  }
}

// OpenGL 2.1 and ES 1.1, section 3.3.1: sprites support every size that smooth points do.
TEST_P(WorkedCase, SpritesAreAsSmallAsSmoothPoints) {
  for (const std::string api : {"api gl\n", "api gles1\n"}) {
    const std::string half = api + sprite_ + "glPointSize 0.5\n";
    EXPECT_EQ(pixels_of(draw(half + "point 8.1 8.1")), Pixels());
    const Drawn drawn = draw(half + "point 8.375 8.625");
    EXPECT_EQ(drawn.point.width, 0.5);
    ASSERT_EQ(pixels_of(drawn), block(8, 8, 8, 8));
    EXPECT_EQ(drawn.fragments[0].s, 0.75);
    EXPECT_EQ(drawn.fragments[0].t, 0.75);
    EXPECT_EQ(draw(half + "glPointSize 0.01\npoint 8.5 8.5").point.width, 0.125);

    const Drawn faded = draw(half + "framebuffer 64 64 4\npoint 12.5 12.5");
    EXPECT_EQ(faded.point.width, 1);
    EXPECT_NEAR(faded.point.fade, 0.25, step());
  }
}

TEST_P(WorkedCase, OtherSquaresAreAtLeastOneWide) {
  for (const std::string setup :
       {"api glcore\nglPointSize 0.5", "api gles2\ngl_PointSize 0.5",
        "api vulkan\ngl_PointSize 0.5", "register CONTROL SQUARE\nglPointSize 0.5",
        "register CONTROL SMALL_SPRITES\nglPointSize 0.5"}) {
    EXPECT_EQ(draw(setup + "\npoint 8.1 8.1").point.width, 1) << setup;
  }
}

// Sample 15 of 16 lies at (1/16, 0), so the pixel's centre is far outside a sprite around it.
TEST_P(WorkedCase, ASmallSpritesCoordinatesLeaveTheUnitSquare) {
  const Drawn drawn = draw("framebuffer 16 16 16\n" + sprite_ +
                           "glPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 0\n"
                           "glPointSize 0.140625\npoint 8 8");
  ASSERT_EQ(pixels_of(drawn), block(8, 8, 8, 8));
  EXPECT_EQ(drawn.fragments[0].mask, 0x8000U);
  EXPECT_NEAR(drawn.fragments[0].s, 0.5 + 32. / 9, 0x1p-12);
  EXPECT_NEAR(drawn.fragments[0].t, 0.5 - 32. / 9, 0x1p-12);
}

TEST_P(WorkedCase, SmoothCoverageIsTheArea) {
  const Drawn one = draw(smooth_ + "point 4.5 4.5");
  const Drawn two = draw(smooth_ + "glPointSize 2\npoint 4 4");
  EXPECT_EQ(pixels_of(one), block(4, 4, 4, 4));
  EXPECT_EQ(pixels_of(two), block(3, 4, 3, 4));
  const auto quarter_pi =
      testing::Field(&Fragment::coverage, testing::DoubleNear(std::numbers::pi / 4, step()));
  EXPECT_THAT(one.fragments, testing::Each(quarter_pi));
  EXPECT_THAT(two.fragments, testing::Each(quarter_pi));
}

TEST_P(WorkedCase, ADiscsCoveragesSumToItsArea) {
  for (const double size : {0.125, 0.75, 3.25, 17.5, 100., 256.}) {
    const Drawn drawn = draw("framebuffer 300 300\n" + smooth_ + "glPointSize " +
                             std::to_string(size) + "\npoint 150.3125 149.75");
    double sum = 0;
    for (const Fragment& fragment : drawn.fragments) sum += fragment.coverage;
    // Only pixels on the circle are rounded, and it passes through at most 4 (size + 1).
    EXPECT_NEAR(sum, std::numbers::pi * size * size / 4, 4 * (size + 1) * std::max(step(), 1e-10))
        << size;
  }
}

TEST_P(WorkedCase, AttenuationHasItsSquareRoot) {
  EXPECT_EQ(draw("glPointSize 40\n" + attenuation_ + "4 0 0\npoint 32 32").point.width, 20);
  const std::string far = "glPointSize 10\n" + attenuation_ + "0 0 1\neye 3 0 -4\npoint 32 32";
  EXPECT_DOUBLE_EQ(draw(far).point.width, 2);
  EXPECT_EQ(draw("switch eye_z_only on\n" + far).point.width, 2.5);
}

TEST_P(WorkedCase, MaxHoldsANearPoint) {
  EXPECT_EQ(draw("glPointSize 8\n" + attenuation_ +
                 "0 0 1\nglPointParameterf GL_POINT_SIZE_MAX 16\neye 0 0 -0.25\npoint 32 32")
                .point.width,
            16);
}

TEST_P(WorkedCase, FadeHoldsTheWidthAtTheThreshold) {
  const Drawn drawn =
      draw("framebuffer 64 64 4\nglPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 4\npoint 32 32");
  EXPECT_EQ(drawn.point.shape, Shape::kSampledDisc);
  EXPECT_EQ(drawn.point.width, 4);
  EXPECT_NEAR(drawn.point.fade, 1. / 16, step());
  // Each corner pixel keeps its sample at (3/8, 1/8) or a turn of that: 1.375² + 1.125² < 4.
  EXPECT_EQ(pixels_of(drawn), block(30, 33, 30, 33));
  for (const Fragment& fragment : drawn.fragments) EXPECT_NEAR(fragment.alpha, 1. / 16, step());
}

TEST_P(WorkedCase, AShadersSizeNeedsProgramPointSize) {
  const std::string point = "gl_PointSize 10\npoint 32 32";
  EXPECT_EQ(draw("api glcore\n" + point).point.width, 1);
  EXPECT_EQ(draw("api glcore\nglEnable GL_PROGRAM_POINT_SIZE\n" + point).point.width, 10);
}

TEST_P(WorkedCase, ClippingByTheCentreDependsOnTheApi) {
  const std::string vertex = "glBegin GL_POINTS\nglVertex2f -1.25 0\nglEnd";
  EXPECT_EQ(pixels_of(draw("api gles2\nframebuffer 16 16\ngl_PointSize 8\n" + vertex)),
            block(0, 1, 4, 11));
  EXPECT_EQ(pixels_of(draw("framebuffer 16 16\nglPointSize 8\n" + vertex)), Pixels());
}

INSTANTIATE_TEST_SUITE_P(Engines, WorkedCase, testing::Values("exact", "fixed", "tlm", "rtl"),
                         [](const auto& engine) { return engine.param; });

}  // namespace
}  // namespace pru::cosim
