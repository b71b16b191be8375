// A slice of scripts/check-verdict.
#include <algorithm>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

std::string example_design_file(const std::string& name) {
  return source_dir() / "tb/examples/designs" / name;
}

class ExampleDesign : public CommandLine, public testing::WithParamInterface<std::string> {};

TEST_P(ExampleDesign, PassesWithAllItsBinsFromAShortFile) {
  const std::string design = example_design_file(GetParam() + ".design");
  EXPECT_LE(std::ranges::count(read_file(design), '\n'), 30);
  const auto result =
      pru({"regress", "--design", design, "--count", "30", "--min-coverage", "100"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, testing::Not(HasSubstr("but a scene reached it")));
}

INSTANTIATE_TEST_SUITE_P(Each, ExampleDesign,
                         testing::Values("dots", "quads", "smooth", "spans", "triangles"),
                         [](const auto& test) { return test.param; });

TEST_F(CommandLine, FaultsPlantedInAUsersDesignAreCaughtOrReported) {
  const auto mutate = [&](std::vector<std::string> more) {
    more.insert(more.begin(), {"mutate", "--design", example_design_file("dots.design"), "--count",
                               "1000", "--scenes", "5"});
    // A centre off by a pixel, a z that is never taken, and a comparison that changes nothing.
    more.insert(more.end(),
                {"--only", "dots-020d7e", "--only", "dots-8e4c6f", "--only", "dots-c9522b"});
    return pru(std::move(more));
  };
  const auto result = mutate({"--equivalent", example_design_file("dots.equivalent")});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, ContainsRegex("all +2 caught +1 equivalent .* 0 silent +0 surviving"));

  // A verdict that looks at less lets some of them through, and the campaign must say so.
  const auto blind = mutate({"--ignore", "z"});
  EXPECT_EQ(blind.status, 1);
  EXPECT_THAT(blind.out, AllOf(HasSubstr("surviving: "), HasSubstr("z off by up to")));
}

}  // namespace
}  // namespace pru::test
