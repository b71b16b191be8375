#include "pru/check/judge.hpp"

#include <gmock/gmock.h>

#include "pru/fixed/engine.hpp"
#include "tb/tests/support/sketch.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

using enum Shape;
using check::Judge;

constexpr double kStep = 1.0 / 256;

/// The rules that the judge finds broken once `plant` has changed the exact engine's output.
std::string judged(const Sketch& sketch, void (*plant)(Drawn&)) {
  Drawn drawn = sketch.draw();
  EXPECT_EQ(rules_broken(sketch.judge(Judge(Config{}), drawn)), "");
  plant(drawn);
  return rules_broken(sketch.judge(Judge(Config{}), drawn));
}

/// The same, for an engine that draws `sketch` rightly but for its size.
std::string judged_at_size(const Sketch& sketch, float size) {
  const Drawn drawn = Sketch(kSmooth, size, sketch.vertex.x, sketch.vertex.y).draw();
  return rules_broken(sketch.judge(Judge(Config{}), drawn));
}

TEST(Judge, FindsEachFaultOfSetup) {
  const Sketch disc = Sketch(kSampledDisc, 2, 9.25F, 9.5F).set(Reg::kFadeThreshold, 4);
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.shape = kSmooth; }), "shape");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.x += kStep; }), "x");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.y = kNan; }), "y");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.derived -= kStep; }), "size");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.width = 2; }), "width");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.point.fade += 1.0 / 255; }), "fade");
  EXPECT_EQ(judged(Sketch(kAliased, 1, 64.999F, 1), [](Drawn& d) { d.point.x = 65; }), "x");
  EXPECT_EQ(judged(Sketch(kAliased, 2.499F, 5, 5), [](Drawn& d) { d.point.derived = 2.5; }),
            "size");
}

TEST(Judge, FindsEachFaultOfFragments) {
  const Sketch disc(kSmooth, 5, 9.25F, 9.5F);
  EXPECT_EQ(judged(disc, [](Drawn& d) { std::ranges::reverse(d.fragments); }), "");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments.pop_back(); }), "missing");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d = {}; }), "missing");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[0].x = 6; }), "extra");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[0].x = 128; }), "outside");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments.push_back(d.fragments[3]); }), "repeated");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].mask = 3; }), "mask");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].coverage += 1.0 / 255; }), "coverage");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].fade = 254.0 / 255; }), "fade");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].s = 0x1p-16; }), "s");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].alpha += 0.59 / 255; }), "");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].alpha += 0.61 / 255; }), "alpha");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].color ^= 1; }), "color");
  EXPECT_EQ(judged(disc, [](Drawn& d) { d.fragments[1].z = kTiny; }), "z");
  const Sketch sprite(kSquare, 4, 9, 9);
  EXPECT_EQ(judged(sprite, [](Drawn& d) { d.fragments[1].s += 0x1p-12; }), "");
  EXPECT_EQ(judged(sprite, [](Drawn& d) { d.fragments[1].s += 0x1.1p-12; }), "s");
  EXPECT_EQ(judged(sprite, [](Drawn& d) { d.fragments[1].t -= 0x1.1p-12; }), "t");
}

TEST(Judge, FindsWrongTags) {
  const Sketch dot(kAliased, 1, 4, 4);
  EXPECT_EQ(judged(dot, [](Drawn& d) { d.point.tag = 7; }), "unknown missing");
  EXPECT_EQ(judged(dot, [](Drawn& d) { d.point.width = 0; }), "unknown missing");
  EXPECT_EQ(rules_broken(Sketch(kAliased, 1, kNan, 4).judge(Judge(Config{}), dot.draw())),
            "unknown");
  Judge judge{Config{}};
  dot.send(judge);
  const Drawn drawn = dot.draw();
  judge.point(drawn.point);
  judge.fragments(drawn.fragments);
  judge.point(drawn.point);
  EXPECT_EQ(rules_broken(judge.failures()), "order");
}

TEST(Judge, AllowsAttenuationItsErrorAndNoMore) {
  const Sketch small = Sketch(kSmooth, 10, 9, 9).attenuation(0, 0, 1, {3, 0, -4});
  EXPECT_EQ(judged_at_size(small, 2 + kStep), "");
  EXPECT_EQ(judged_at_size(small, 2 - 2 * kStep), "size");
  const Sketch large = Sketch(kSmooth, 128, 9, 9).attenuation(4, 0, 0);
  EXPECT_EQ(judged_at_size(large, 64 + 4 * kStep), "");
  EXPECT_EQ(judged_at_size(large, 64 + 5 * kStep), "size");
  // 101 - 100: each term may be wrong by 2^-13, so the size by 1.2 %.
  const Sketch cancelling = Sketch(kSmooth, 10, 9, 9).attenuation(101, -100, 0, {1, 0, 0});
  EXPECT_EQ(judged_at_size(cancelling, 10.125F), "");
  EXPECT_EQ(judged_at_size(cancelling, 10.25F), "size");
  const Sketch beyond =
      Sketch(kSmooth, 10, 9, 9).attenuation(0, 0, 1, {1e6F, 0, 0}).set(Reg::kSizeMax, 6);
  EXPECT_EQ(judged_at_size(beyond, 6), "");
  EXPECT_EQ(judged_at_size(beyond, 7), "size");
}

TEST(Judge, SaysWhatIsWrongAndHowFar) {
  const Sketch disc(kSmooth, 1, 4.5F, 4.5F);
  Drawn drawn = disc.draw();
  drawn.fragments[0].coverage = 0.75;
  Judge judge{Config{}};
  disc.send(judge);
  judge.point(drawn.point);
  judge.fragments(drawn.fragments);
  judge.drained();
  EXPECT_EQ(judge.failures().at(0).headline(),
            "point 0, pixel (4, 4): coverage is 0.75, allowed 0.781476595 to 0.789319732");
  EXPECT_THAT(judge.failures()[0].message(), testing::HasSubstr("CONTROL=SMOOTH"));
  EXPECT_NEAR(judge.worst().coverage, 0.035398, 1e-6);
}

void expect_within_promise(MakeEngine make, const Config& config, int points) {
  Random random = seeded_random();
  for (const bool extreme : {false, true}) {
    Judge judge(config);
    judge.most_failures = 3;
    run_past(judge, make, config, stimulus::random_commands(random, points, {.extreme = extreme}));
    for (const check::Failure& failure : judge.failures()) ADD_FAILURE() << failure.message();
    EXPECT_GT(judge.tally().fragments, points / 2U);
    EXPECT_LT(judge.tally().any_size, points / 5U);
  }
}

TEST(Judge, PassesTheExactEngine) { expect_within_promise(exact::make_engine, Config{}, 10'000); }

TEST(FixedPromise, HoldsByDefault) { expect_within_promise(fixed::make_engine, Config{}, 100'000); }

TEST(FixedPromise, HoldsInOtherConfigurations) {
  const std::array<Config, 6> configs{{
      {.coverage_bits = 4},
      {.coverage_bits = 12},
      {.coverage_bits = 16},
      {.subpixel_bits = 4,
       .size_frac_bits = 3,
       .max_size = 64,
       .max_disc_size = 16,
       .attenuation_bits = 6,
       .fade_bits = 4,
       .coord_bits = 6,
       .max_samples = 4},
      {.subpixel_bits = 1,
       .size_frac_bits = 1,
       .max_size = 1,
       .max_disc_size = 1,
       .attenuation_bits = 4,
       .max_samples = 1},
      {.subpixel_bits = 12,
       .size_frac_bits = 12,
       .max_size = 4096,
       .min_disc_size = 0x1p-12,
       .max_disc_size = 1024,
       .attenuation_bits = 15,
       .coverage_bits = 16,
       .fade_bits = 16,
       .coord_bits = 24},
  }};
  for (const Config& config : configs) {
    SCOPED_TRACE(&config - configs.data());
    expect_within_promise(fixed::make_engine, config, 15'000);
  }
}

TEST(FixedPromise, HoldsForWholeLargePoints) {
  Random random = seeded_random();
  const Config config{.coverage_bits = 12};
  Judge judge(config);
  run_past(judge, fixed::make_engine, config,
           stimulus::random_commands(random, 300, {.state_change = 1, .large = 1, .window = 600}));
  for (const check::Failure& failure : judge.failures()) ADD_FAILURE() << failure.message();
  EXPECT_GT(judge.tally().fragments, 500'000U);
}

TEST(FixedPromise, BreaksWithTooFewInnerBits) {
  Random random = seeded_random();
  const Config config{.area_bits = 6};
  Judge judge(config);
  run_past(judge, fixed::make_engine, config, stimulus::random_commands(random, 1000));
  EXPECT_THAT(rules_broken(judge.failures()), testing::StartsWith("coverage"));
}

}  // namespace
}  // namespace pru::test
