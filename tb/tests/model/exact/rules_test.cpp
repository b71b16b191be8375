#include <gtest/gtest.h>

#include <numbers>

#include "tb/tests/support/sketch.hpp"

namespace pru::test {
namespace {

using enum Shape;

double width_of(const Sketch& sketch) { return sketch.draw().point.width; }

Fragment fragment_at(const Sketch& sketch, int x, int y) {
  for (const Fragment& fragment : sketch.draw().fragments) {
    if (fragment.x == x && fragment.y == y) return fragment;
  }
  return {};
}

TEST(ExactSize, AttenuationHasItsSquareRoot) {
  EXPECT_EQ(width_of(Sketch(kSmooth, 40, 9, 9).attenuation(4, 0, 0)), 20);
  Sketch far = Sketch(kSmooth, 10, 9, 9).attenuation(0, 0, 1, {3, 0, -4});
  EXPECT_EQ(width_of(far), 2);
  EXPECT_EQ(width_of(far.enable(control::kEyeZOnly)), 2.5);
  EXPECT_EQ(width_of(far.enable(control::kAttenuate, false)), 10);
  EXPECT_EQ(width_of(Sketch(kSmooth, 12, 9, 9).attenuation(1, 3, 0, {0, 5, 0})), 3);
}

TEST(ExactSize, ClampsApplyInOrder) {
  Sketch near = Sketch(kSmooth, 8, 9, 9).attenuation(0, 0, 1, {0, 0, 0.25F});
  EXPECT_EQ(width_of(near.set(Reg::kSizeMax, 16)), 16);
  EXPECT_EQ(width_of(near.set(Reg::kSizeMin, 20)), 16);
  EXPECT_EQ(width_of(near.set(Reg::kSizeMax, kNan)), 32);
  EXPECT_EQ(width_of(near.set(Reg::kSizeMax, -1)), 0.125);
  EXPECT_EQ(width_of(Sketch(kSmooth, 2, 9, 9).set(Reg::kSizeMin, 3)), 3);
  EXPECT_EQ(width_of(Sketch(kSmooth, 1000, 9, 9)), 256);
  EXPECT_EQ(width_of(Sketch(kSquare, kInfinity, 9, 9)), 2048);
}

TEST(ExactSize, ExtremeValuesSaturate) {
  for (const float size : {0.0F, -3.0F, kNan, -kInfinity}) {
    EXPECT_EQ(width_of(Sketch(kSmooth, size, 9, 9)), 0.125);
    EXPECT_EQ(width_of(Sketch(kSmooth, size, 9, 9).attenuation(-1, 0, 0)), 256);
  }
  EXPECT_EQ(width_of(Sketch(kSmooth, 4, 9, 9).attenuation(1, kNan, 0)), 256);
  EXPECT_EQ(width_of(Sketch(kSmooth, 4, 9, 9).attenuation(4, 0, 0, {kNan, 0, 0})), 2);
  EXPECT_EQ(width_of(Sketch(kSmooth, 4, 9, 9).attenuation(4, 1, 0, {kNan, 0, 0})), 0.125);
  EXPECT_EQ(width_of(Sketch(kSmooth, 4, 9, 9).attenuation(4, kInfinity, 0)), 2);
  EXPECT_EQ(width_of(Sketch(kSmooth, 4, kNan, 9)), 0);
  EXPECT_EQ(width_of(Sketch(kAliased, 4, 9, 0x1p32F)), 0);
}

TEST(ExactSize, ComesFromTheVertexOnlyIfAsked) {
  Sketch sketch(kSquare, 3, 9, 9);
  sketch.vertex.size = 10;
  sketch.vertex.flags = Vertex::kSizeWritten;
  EXPECT_EQ(width_of(sketch), 3);
  EXPECT_EQ(width_of(sketch.enable(control::kVertexSize)), 10);
  sketch.vertex.flags = 0;
  EXPECT_EQ(width_of(sketch), 1);
}

TEST(ExactSize, FadesOnlyWhileMultisampling) {
  Sketch sketch = Sketch(kSampledDisc, 1, 9, 9).set(Reg::kFadeThreshold, 4);
  EXPECT_EQ(width_of(sketch), 4);
  EXPECT_EQ(fragment_at(sketch, 9, 9).alpha, 1.0 / 16);
  EXPECT_EQ(width_of(sketch.set(Reg::kFadeThreshold, 512)), 256);
  EXPECT_EQ(fragment_at(sketch, 9, 9).fade, 0x1p-18);
  EXPECT_EQ(width_of(sketch.enable(control::kMultisample, false)), 1);
  EXPECT_EQ(fragment_at(sketch, 9, 9).mask, 0xfU);
}

TEST(ExactShape, AliasedFollowsTheOddAndEvenRule) {
  EXPECT_EQ(extent(Sketch(kAliased, 1, 4, 4).draw()), (Box{4, 4, 5, 5}));
  EXPECT_EQ(extent(Sketch(kAliased, 2.5F, 64.5F, 64.5F).draw()), (Box{63, 63, 66, 66}));
  EXPECT_EQ(extent(Sketch(kAliased, 2.499F, 64.5F, 64.5F).draw()), (Box{64, 64, 66, 66}));
  EXPECT_EQ(extent(Sketch(kAliased, 1, 64.999F, 0).draw()), (Box{64, 0, 65, 1}));
  EXPECT_EQ(extent(Sketch(kAliased, 3, -kTiny, kTiny).draw()), (Box{0, 0, 1, 2}));
  EXPECT_EQ(extent(Sketch(kAliased, 7.5F, 9.5F, 9.5F).attenuation(9, 0, 0).draw()),
            (Box{8, 8, 11, 11}));
}

TEST(ExactShape, SquaresAreHalfOpen) {
  EXPECT_EQ(extent(Sketch(kSquare, 1, 4, 4).draw()), (Box{3, 3, 4, 4}));
  EXPECT_EQ(extent(Sketch(kSquare, 2.25F, 4.5F, 4.5F).draw()), (Box{3, 3, 6, 6}));
  EXPECT_EQ(extent(Sketch(kSquare, 3, kTiny, 0).draw()), (Box{0, 0, 2, 1}));
  // Samples 0 and 2 have x at 6 and 2 sixteenths; the square ends at 6.
  EXPECT_EQ(fragment_at(Sketch(kSquare, 4, 6.375F, 8).samples(4), 8, 8).mask, 0b0100U);
  EXPECT_EQ(fragment_at(Sketch(kSquare, 4, 6.375F, 8).samples(4), 4, 8).mask, 0b1011U);
}

TEST(ExactShape, SpriteCoordinatesFollowTheOrigin) {
  Sketch sprite(kSquare, 2, 4, 4);
  EXPECT_EQ(fragment_at(sprite, 3, 3).s, 0.25);
  EXPECT_EQ(fragment_at(sprite, 3, 3).t, 0.75);
  EXPECT_EQ(fragment_at(sprite.enable(control::kFlipT, false), 3, 3).t, 0.25);
}

TEST(ExactShape, SmoothDiscsAreOpen) {
  const Drawn inscribed = Sketch(kSmooth, 1, 4.5F, 4.5F).draw();
  ASSERT_EQ(inscribed.fragments.size(), 1U);
  EXPECT_NEAR(inscribed.fragments[0].coverage, std::numbers::pi / 4, 1e-15);
  // The circle passes through the corner (3, 4).
  EXPECT_EQ(fragment_at(Sketch(kSmooth, 10, 0, 0), 3, 4).mask, 0U);
  EXPECT_EQ(fragment_at(Sketch(kSmooth, 10, kTiny, 0), 3, 4).mask, 1U);
  EXPECT_EQ(fragment_at(Sketch(kSmooth, 10, kTiny, -kTiny), 3, 4).mask, 0U);
  EXPECT_EQ(fragment_at(Sketch(kSmooth, 10, kTiny, -kTiny), 4, 3).mask, 1U);
  EXPECT_EQ(fragment_at(Sketch(kSmooth, 10, 0, 0), 2, 3).coverage, 1);
  EXPECT_EQ(extent(Sketch(kSmooth, 2, kTiny, 0).draw()), (Box{0, 0, 2, 1}));
}

TEST(ExactShape, SamplesOnTheCircleAreOutside) {
  // Sample 0 of pixel (1, 0) is at (1.375, 0.125).
  EXPECT_EQ(fragment_at(Sketch(kSampledDisc, 2.75F, 0, 0.125F), 1, 0).mask, 0b0100U);
  EXPECT_EQ(fragment_at(Sketch(kSampledDisc, 2.75F, kTiny, 0.125F), 1, 0).mask, 0b0101U);
}

TEST(ExactShape, IsCutToTheClipBoxAndCounted) {
  Sketch sketch = Sketch(kAliased, 9, 2, 126).enable(control::kScissor);
  sketch.state.set(Reg::kScissorMax, pack_xy(5, 200));
  sketch.state.set(Reg::kScissorMin, pack_xy(1, 0));
  EXPECT_EQ(extent(sketch.draw()), (Box{1, 122, 5, 128}));

  SinkTee nowhere;
  const auto engine = exact::make_engine(Config{}, nowhere);
  sketch.send(*engine);
  engine->draw(std::array{Vertex{.x = -50, .tag = 1}});
  EXPECT_EQ(engine->finish(), (Counters{.points = 2, .discarded = 1, .quads = 9, .fragments = 24}));
}

}  // namespace
}  // namespace pru::test
