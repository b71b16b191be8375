#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <cstdlib>

#include "pru/io/output/csv_output.hpp"
#include "pru/io/output/stats.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::io {
namespace {

using testing::HasSubstr;

TEST(DecimalWriter, LosesNoBitAndHasNoExponent) {
  Random random = test::seeded_random();
  DecimalWriter writer;
  std::array<char, DecimalWriter::kRoom> room{};
  for (int i = 0; i < 60000; ++i) {
    const std::array choices{std::bit_cast<double>(random.bits()),
                             std::ldexp(random.integer(-5000, 5000), -16),
                             random.integer(0, 255) / 255.0, -0x1p-1074, -0x1.fffffffffffffp-1022};
    const double value = random.pick(choices);
    if (!std::isfinite(value)) continue;
    const std::string text(room.data(), writer.put(room.data(), value));
    ASSERT_EQ(text.find_first_not_of("-.0123456789"), text.size() - 1) << text;
    ASSERT_EQ(std::strtod(text.c_str(), nullptr), value) << text;
  }
  EXPECT_EQ(std::string(room.data(), writer.put(room.data(), -0.0)), "0,");
}

TEST(CsvOutput, HasRowsOnlyForWhatDraws) {
  const test::TempDir dir;
  OutputSet outputs;
  FragmentCsv fragments(outputs.open(dir.path() / "f"));
  SetupCsv setups(outputs.open(dir.path() / "s"));
  SinkTee both({&fragments, &setups});
  const Fragment fragment{
      .x = 16383, .y = 2, .mask = 65535, .fade = 0.0625, .alpha = 0.2, .s = -0.25, .t = 1.5};
  both.point({.tag = 1});
  both.fragments({});
  both.point({4294967295, Shape::kSquare, -1.5, 2, 4, 1, 0.0625});
  both.fragments({&fragment, 1});
  both.fragments({&fragment, 1});
  outputs.commit();
  const std::string row = "4294967295,16383,2,65535,1,0.0625,-0.25,1.5,0.2\n";
  EXPECT_EQ(test::read_file(dir.path() / "f"),
            "point,x,y,mask,coverage,fade,s,t,alpha\n" + row + row);
  EXPECT_EQ(test::read_file(dir.path() / "s"),
            "point,x,y,size,fade,derived,shape\n4294967295,-1.5,2,4,0.0625,1,square\n");
}

TEST(StatsOutput, HasCyclesOnlyFromAClock) {
  RunStats stats;
  stats.points = 10;
  stats.counters.points = 7;
  stats.counters.cycles = 99;
  stats.counters.of(Stage::kWalk).blocked = 5;
  stats.extra.emplace_back("note", "a \"b\"");
  EXPECT_THAT(
      to_json(stats),
      testing::AllOf(HasSubstr("\"points\": 10,"), HasSubstr("\"clipped\": 3,"),
                     HasSubstr(R"("note": "a \"b\"",)"), testing::Not(HasSubstr("cycles"))));
  stats.timed = true;
  EXPECT_THAT(to_json(stats),
              testing::AllOf(HasSubstr("\"cycles\": 99,"), HasSubstr("\"walk_blocked\": 5,")));
}

}  // namespace
}  // namespace pru::io
