// The judges of scripts/coverage, on made-up counts.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tb/tests/support/support.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

class CoverageJudge : public testing::Test {
 protected:
  util::ProcessResult awk(const std::string& program, std::vector<std::string> words) {
    words.insert(words.begin(), {"awk", "-f", source_dir() / "tb/tests/coverage" / program});
    return util::run_process(words, {.directory = dir_.path()});
  }

  /// Two instances of a branch, and one toggle point of two that toggled.
  util::ProcessResult judge_rtl(int first, int second, const std::string& exclusions) {
    const auto point = [](std::string_view page, std::string_view arm, int count) {
      return fmt::format("C '\1f\2m.sv\1l\2{}\1n\2{}\1page\2{}\1o\2{}\1h\2top' {}\n", 2, 3, page,
                         arm, count);
    };
    dir_.write("m.sv", "function automatic logic [1:0] pick(input logic a);\n  if (a) pick = 1;\n");
    dir_.write("coverage.dat", point("v_branch/m__W1", "if", 7) +
                                   point("v_branch/m__W1", "else", first) +
                                   point("v_branch/m__W2", "else", second) +
                                   point("v_toggle/m", "a", 0) + point("v_toggle/m", "b", 4));
    dir_.write("exclusions", exclusions);
    return awk("rtl.awk", {"exclusions", "coverage.dat"});
  }

  TempDir dir_;
};

TEST_F(CoverageJudge, AnRtlBranchMustBeReachedInSomeInstance) {
  const auto reached = judge_rtl(0, 1, "# None.\n");
  EXPECT_EQ(reached.status, 0);
  EXPECT_THAT(reached.out, HasSubstr("toggles:  1 of 2 (50.0%)"));
  const auto missed = judge_rtl(0, 0, "");
  EXPECT_EQ(missed.status, 1);
  EXPECT_THAT(missed.out, HasSubstr("m.sv:2: not reached: else: if (a) pick = 1;"));
}

TEST_F(CoverageJudge, AnExclusionNeedsAReasonAndSomethingToExclude) {
  EXPECT_EQ(judge_rtl(0, 0, "m.sv | else: if (a) pick = 1; | Never.\n").status, 0);
  EXPECT_EQ(judge_rtl(0, 0, "m.sv | function pick | Never.\n").status, 0);
  EXPECT_EQ(judge_rtl(0, 0, "m.sv | function pick | \n").status, 1);
  EXPECT_EQ(judge_rtl(0, 1, "m.sv | function pick | Never.\n").status, 1);
}

TEST_F(CoverageJudge, TheModelMustReachItsTarget) {
  dir_.write("a.info", "SF:/model/io/a.cpp\nDA:1,5\nDA:2,0\nSF:/model/api/b.cpp\nDA:1,1\nDA:2,1\n");
  EXPECT_EQ(awk("model.awk", {"-v", "target=75", "a.info"}).status, 0);
  EXPECT_EQ(awk("model.awk", {"-v", "target=76", "a.info"}).status, 1);
}

}  // namespace
}  // namespace pru::test
