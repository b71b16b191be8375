// Sweeps and limits, as users write them.
#include <gmock/gmock.h>

#include <cmath>

#include "pru/core/error.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/explore/space.hpp"
#include "tb/explore/synthesis.hpp"

namespace pru::explore {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;
using testing::ThrowsMessage;

TEST(Axis, TakesRangesListsAndSteps) {
  EXPECT_THAT(Axis::parse("coverage_bits=4..6").values, ElementsAre(4, 5, 6));
  EXPECT_THAT(Axis::parse("fade_bits = 12, 4..9+2, 8").values, ElementsAre(4, 6, 8, 12));
  EXPECT_THAT(Axis::parse("max_disc_size=16..256*4").values, ElementsAre(16, 64, 256));
  EXPECT_THAT(Axis::parse("max_samples=1..16").values, ElementsAre(1, 2, 4, 8, 16));
  EXPECT_THAT(Axis::parse("min_disc_size=0.25..1").values, ElementsAre(0.25, 0.5, 1));
  EXPECT_THAT(Axis::parse("setup_rate=1/8..1").values, ElementsAre(0.125, 0.25, 0.5, 1));
  EXPECT_THAT(Axis::parse("coverage_method=table,cordic").values, ElementsAre(0, 1));
  EXPECT_THAT(Axis::parse("with_fade=0,1").values, ElementsAre(0, 1));
}

TEST(Axis, RefusesWhatCannotBeSwept) {
  for (const auto& [text, words] : std::vector<std::pair<const char*, const char*>>{
           {"coverage_bits", "is not KEY=LO..HI"},
           {"coverage_bits=", "is not a number"},
           {"coverage_bits=4,", "is not a number"},
           {"coverage_bits=4..", "is not a number"},
           {"coverage_bits=2..8", "from 4 to 16"},
           {"coverage_bits=nan", "from 4 to 16"},
           {"coverage_bits=8..4", "runs downward"},
           {"coverage_bits=4..8+0", "the step"},
           {"coverage_bits=4..8*1", "the step"},
           {"coverage_bits=4..8+0.5", "whole number"},
           {"covrage_bits=4..8", "did you mean 'coverage_bits'"},
           {"quad_rate=1..2", "only at the RTL's rates"},
           {"setup_rate=0.3", "only at the RTL's rates"},
           {"coverage_method=tabel", "table"}}) {
    EXPECT_THAT([text = text] { Axis::parse(text); }, ThrowsMessage<InputError>(HasSubstr(words)));
  }
}

TEST(Space, ListsWhatCanWorkWithInnerWidthsThatFollow) {
  Space space{.axes = {Axis::parse("coverage_bits=8,12"), Axis::parse("max_size=128,256,512")}};
  const Space::Listing listing = space.all();
  ASSERT_EQ(listing.configs.size(), 4);
  EXPECT_EQ(listing.refused, 2);
  EXPECT_THAT(listing.first_refusal, HasSubstr("max_size = 128"));
  EXPECT_EQ(listing.configs.back(), (Config{.max_size = 512, .coverage_bits = 12}.resolved()));

  space.one_at_a_time = true;
  EXPECT_EQ(space.all().configs.size(), 4);  // The base, 12 bits, and two sizes.
  EXPECT_THROW((void)Space{.axes = {Axis::parse("max_size=1..9")}}.all(), InputError);
}

TEST(Requirement, ReadsFractionsPowersAndPercentages) {
  EXPECT_EQ(Requirement::parse("coverage_max_error<=1/255").limit, 1.0 / 255);
  EXPECT_EQ(Requirement::parse(" coord_max_error < 2^-12 ").limit, 1.0 / 4096);
  EXPECT_EQ(Requirement::parse("wrong_pixel_rate<=1%").limit, 0.01);
  for (const char* text : {"psnr", "psnr<=3", "area>=3", "psnr>=", "psnr>=1/0", "psnr>=nan",
                           "psnr>=1^x", "area<=-1", "pnsr>=3"}) {
    EXPECT_THROW(Requirement::parse(text), InputError) << text;
  }
}

TEST(Requirement, IsMetAtItsLimitUnlessStrictAndNeverByAnUnknownFigure) {
  Figures figures;
  EXPECT_FALSE(Requirement::parse("psnr>=0").met(figures));
  figures.set("psnr", 50);
  EXPECT_TRUE(Requirement::parse("psnr>=50").met(figures));
  EXPECT_FALSE(Requirement::parse("psnr>50").met(figures));
  EXPECT_GT(Requirement::parse("psnr>50").shortfall(figures), 0);
  EXPECT_FALSE(Requirement::parse("psnr>=51").met(figures));
}

TEST(Figures, ReadBackBitForBit) {
  Figures figures;
  figures.set("psnr", HUGE_VAL);
  figures.set("size_max_error", 1.0 / 3);
  EXPECT_EQ(Figures::parse(figures.text()), figures);
  EXPECT_THROW(Figures::parse("psnr 5"), InputError);
}

TEST(Synthesis, GivesEachPartItsArea) {
  const Figures figures = parse_synthesis(
      "module\tpru_cap_table\t3\t10\npart\tcap_table\t30\npart\trow_fifo\t157\narea\t187\n"
      "clock_mhz\t151.5\n");
  EXPECT_THAT(figures.parts("area"), ElementsAre(Pair("cap_table", 30), Pair("row_fifo", 157)));
  EXPECT_EQ(figures["clock_mhz"], 151.5);
  EXPECT_THROW(parse_synthesis("area\t187\n"), InputError);
  EXPECT_THROW(parse_synthesis("area\t187\n\nclock_mhz\t1\n"), InputError);
}

TEST(AreaEstimate, GrowsWithEveryWidth) {
  for (const ConfigKey& key : config_keys()) {
    if (key.kind == ConfigKey::Kind::kMethod || key.name == "min_disc_size") continue;
    const Space space{.axes = {Axis::whole(key.name)}};
    double before = 0;
    double first = 0;
    for (const Config& config : space.all().configs) {
      const double area = estimate_area(config)["area_estimate"];
      EXPECT_GE(area, 0.99 * before) << key.name << " = " << key.get(config);
      before = area;
      if (first == 0) first = area;
    }
    EXPECT_GT(before, first) << key.name;
  }
}

}  // namespace
}  // namespace pru::explore
