#include "pru/check/conformance.hpp"

#include <gmock/gmock.h>

#include "pru/core/error.hpp"
#include "pru/fixed/engine.hpp"
#include "tb/tests/support/sketch.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

using enum Shape;
using check::Conformance;
using check::Profile;
using testing::HasSubstr;

Profile our_profile() { return Profile::of(Config{}); }

std::string broken(const Sketch& given, const Drawn& drawn, Profile profile = our_profile()) {
  return rules_broken(given.judge(Conformance(std::move(profile)), drawn));
}

std::string explained(const Sketch& given, const Drawn& drawn) {
  return given.judge(Conformance(our_profile()), drawn).at(0).message();
}

/// The fragments of `sketch` under other conventions.
Drawn drawn_with(const Sketch& sketch, const exact::Conventions& conventions) {
  const Point point = sketch.draw().point;
  return {point, exact::Footprint(point, sketch.vertex, sketch.state, 16, conventions).fragments()};
}

TEST(Conformance, PassesOurEngines) {
  Random random = seeded_random();
  const Config coarse{
      .subpixel_bits = 4, .size_frac_bits = 2, .attenuation_bits = 6, .coverage_bits = 5};
  for (const MakeEngine make : {exact::make_engine, fixed::make_engine}) {
    for (const Config& config : {Config{}, coarse}) {
      Conformance verdict(Profile::of(config));
      verdict.most_failures = 3;
      run_past(verdict, make, config, stimulus::random_commands(random, 20'000, {.extreme = true}));
      for (const check::Failure& failure : verdict.failures()) ADD_FAILURE() << failure.message();
      EXPECT_GT(verdict.tally().fragments, 100'000U);
      EXPECT_LT(verdict.tally().skipped + verdict.tally().any_size, 5'000U);
    }
  }
}

TEST(Conformance, FailsADesignCoarserThanItsProfile) {
  Random random = seeded_random();
  const Recording recording = stimulus::random_commands(random, 2000);
  for (const Config& config :
       {Config{.subpixel_bits = 6}, Config{.size_frac_bits = 6}, Config{.coverage_bits = 6},
        Config{.fade_bits = 6}, Config{.coord_bits = 10}, Config{.attenuation_bits = 4}}) {
    Conformance verdict(our_profile());
    run_past(verdict, fixed::make_engine, config, recording);
    EXPECT_FALSE(verdict.passed()) << to_text(config);
  }
}

TEST(Conformance, AcceptsOtherWaysToBreakTies) {
  constexpr exact::Ends kHigh{.high = true};
  constexpr exact::Ends kBoth{.low = true, .high = true};
  const Sketch square(kSquare, 1, 4, 4);
  const Sketch disc(kSampledDisc, 2.75F, 0, 0.125F);
  const Sketch half(kAliased, 2.5F, 9.5F, 9.5F);
  exact::Conventions other;
  other.square = {kHigh, kHigh};
  other.sampled_disc = {kBoth, kBoth};
  other.halves_up = false;
  EXPECT_EQ(extent(drawn_with(square, other)), (Box{4, 4, 5, 5}));
  EXPECT_EQ(drawn_with(disc, other).fragments.at(1).mask, 0b0101U);
  EXPECT_EQ(extent(drawn_with(half, other)), (Box{9, 9, 11, 11}));
  for (const Sketch& sketch : {square, disc, half}) {
    EXPECT_EQ(broken(sketch, drawn_with(sketch, other)), "");
  }
}

TEST(Conformance, AcceptsAnySizeWhereNoneIsDefined) {
  const Drawn five = Sketch(kSquare, 5, 9, 9).draw();
  EXPECT_EQ(broken(Sketch(kSquare, 1, 9, 9), five), "extra");
  EXPECT_EQ(broken(Sketch(kSquare, 1, 9, 9).enable(control::kVertexSize), five), "");
  EXPECT_EQ(broken(Sketch(kSquare, 1, 9, 9).attenuation(0, 0, 0), five), "");
  EXPECT_EQ(broken(Sketch(kSquare, -1, 9, 9), five), "");
  EXPECT_EQ(broken(Sketch(kSquare, -1, 9, 9), {}), "");
  EXPECT_NE(broken(Sketch(kSquare, -1, 11, 9), five), "");
}

TEST(Conformance, ExplainsTypicalBugs) {
  // An even size, centred as an odd one is.
  const Sketch even(kAliased, 4, 9.75F, 9.75F);
  EXPECT_THAT(explained(even, Sketch(kAliased, 4, 9, 9).draw()),
              HasSubstr("pixel (7, 7): extra fragment"));

  const Sketch attenuated = Sketch(kSmooth, 40, 64, 64).attenuation(4, 0, 0);
  EXPECT_THAT(explained(attenuated, Sketch(kSmooth, 10, 64, 64).draw()),
              HasSubstr("a smaller size, such as 10"));

  const Sketch sprite(kSquare, 4, 8.5F, 8.5F);
  Drawn narrow = sprite.draw();
  std::erase_if(narrow.fragments, [](const Fragment& fragment) { return fragment.x == 6; });
  EXPECT_NE(broken(sprite, narrow), "");

  Drawn twice = sprite.draw();
  twice.fragments.push_back(twice.fragments[5]);
  EXPECT_THAT(explained(sprite, twice), HasSubstr("point 0, pixel (7, 7): repeated"));
  EXPECT_EQ(broken(sprite, {}), "missing");
}

/// Of 2000 discs with one coverage two steps off, those that pass.
int coverage_faults_missed(double grid) {
  Random random = seeded_random();
  const auto next = [&](double low) {
    return static_cast<float>(std::round(random.uniform(low, 12) * grid) / grid);
  };
  int missed = 0;
  for (int n = 0; n < 2000; ++n) {
    const Sketch disc{kSmooth, next(0.25), next(8), next(8)};
    Drawn drawn = disc.draw(fixed::make_engine);
    Fragment& fragment = drawn.fragments[random.integer(0, std::ssize(drawn.fragments) - 1)];
    fragment.coverage += fragment.coverage > 0.5 ? -2.0 / 255 : 2.0 / 255;
    fragment.alpha = fragment.coverage;
    if (broken(disc, drawn) != "coverage") ++missed;
  }
  return missed;
}

TEST(Conformance, FindsACoverageTwoStepsOff) {
  EXPECT_EQ(coverage_faults_missed(256), 0);
  // Off the grid, the values before snapping are allowed too, and explain a few rightly.
  EXPECT_LT(coverage_faults_missed(0x1p20), 20);
}

TEST(Conformance, FollowsTheProfile) {
  const Sketch disc(kSampledDisc, 3, 9, 9);
  const std::vector<exact::SamplePosition> grid{{.25, .25}, {.75, .25}, {.25, .75}, {.75, .75}};
  exact::Conventions ordered;
  ordered.samples = grid;
  Profile profile = our_profile();
  profile.sample_patterns = {grid};
  EXPECT_NE(broken(disc, drawn_with(disc, ordered)), "");
  EXPECT_EQ(broken(disc, drawn_with(disc, ordered), profile), "");

  profile.lacks = {check::feature_named("multisample")};
  EXPECT_EQ(broken(disc, {}, profile), "");
  EXPECT_EQ(broken(Sketch(kAliased, 1, 9, 9), {}, profile), "missing");

  const Sketch grazing(kSmooth, 1.0078125F, 4.5F, 4.5F);
  Drawn bright = grazing.draw();
  std::erase_if(bright.fragments, [](const Fragment& fragment) { return fragment.coverage < 0.5; });
  EXPECT_EQ(broken(grazing, bright, profile), "missing");
  profile.omits_faint = true;
  EXPECT_EQ(broken(grazing, bright, profile), "");

  bright.fragments[0].coverage = 0;
  profile.fields.coverage = false;
  EXPECT_EQ(broken(grazing, bright, profile), "");

  const Drawn truncated = Sketch(kSmooth, 3, 9, 9).draw();
  profile.fields.coverage = true;
  profile.size_granularity = 0.125;
  EXPECT_NE(broken(Sketch(kSmooth, 3.1F, 9, 9), truncated, profile), "");
  profile.any_rounding = true;
  EXPECT_EQ(broken(Sketch(kSmooth, 3.1F, 9, 9), truncated, profile), "");

  profile.sample_patterns[0].pop_back();
  EXPECT_THROW(Conformance{profile}, InputError);
}

}  // namespace
}  // namespace pru::test
