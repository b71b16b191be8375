// tb/examples/tiny_raster, from the command line.
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Example : public CommandLine {
 protected:
  static std::string file(const std::string& name) {
    return source_dir() / "tb/examples/tiny_raster" / name;
  }

  // With the options that both verdicts take.
  util::ProcessResult either(std::vector<std::string> arguments) {
    arguments.insert(arguments.end(),
                     {"--source", file("tiny_raster.f"), "--top", "tiny_raster", "--config",
                      file("tiny_raster.cfg"), "--lacks", "smooth,multisample,viewport-cut,eye-z"});
    return pru(std::move(arguments));
  }

  util::ProcessResult tiny(std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--coord-tolerance", "1/256"});
    return either(std::move(arguments));
  }

  std::string explanation_of(const std::string& bug) {
    const auto result =
        tiny({"cosim", file("points.scene"), "--define", bug, "--max-failures", "1"});
    EXPECT_EQ(result.status, 1) << result.err;
    EXPECT_THAT(result.out, AllOf(HasSubstr("FAIL: not conformant"), HasSubstr("picture: ")));
    EXPECT_THAT(content("points-failure.png"), testing::StartsWith("\x89PNG"));
    return result.err + result.out;
  }
};

TEST_F(Example, IsConformantUnderBackPressureAndItsOutputsAreItsOwn) {
  const auto result = tiny({"cosim", file("points.scene"), "--stall", "0.5", "--idle", "0.5",
                            "--fragments", "f.csv", "--stats", "s.json"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("PASS: conformant: 10 points"));
  // Point 1 is 3 x 3 about pixel (12, 40), and is drawn from the highest row down.
  EXPECT_THAT(content("f.csv"), HasSubstr("\n1,11,41,1,1,1,0,0,1\n1,11,40,"));
  EXPECT_THAT(content("s.json"),
              AllOf(HasSubstr("\"mismatches\": 0"), HasSubstr("\"clipped\": 0")));
  EXPECT_THAT(files(), Not(testing::Contains("points-failure.png")));
}

TEST_F(Example, IsNotBitExact) {
  const auto result = either({"cosim", file("points.scene"), "--verdict", "bit-exact"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, AllOf(HasSubstr("point 1: the quad at"), Not(HasSubstr("setup"))));
}

TEST_F(Example, TheEvenSizeCentreIsExplained) {
  EXPECT_THAT(explanation_of("BUG_EVEN_CENTRE"),
              AllOf(HasSubstr("point 2, pixel ("), HasSubstr("a corner for even n"),
                    HasSubstr("hint: the fragments fit a centre moved by (-")));
}

TEST_F(Example, TheMissingSquareRootIsExplained) {
  // 24 / sqrt(1 + 0.12 * 4) is 19.73, and 24 / 1.48 is 16.2.
  EXPECT_THAT(explanation_of("BUG_NO_SQUARE_ROOT"),
              AllOf(HasSubstr("point 6, pixel ("), HasSubstr("a size of 19.6"),
                    HasSubstr("a smaller size, such as 16."), HasSubstr("sqrt(")));
}

TEST_F(Example, TheDroppedEdgeColumnIsExplained) {
  EXPECT_THAT(explanation_of("BUG_EDGE_COLUMN"),
              AllOf(HasSubstr("point 1, pixel (13, 39): missing fragment"),
                    HasSubstr("the whole last column x = 13 is missing")));
}

TEST_F(Example, TheRegressionShrinksABugAndItsCommandRepeatsIt) {
  const auto result = tiny({"regress", "--define", "BUG_EDGE_COLUMN", "--only", "random.1",
                            "--only", "random.2", "--explain", "1", "--out", "out"});
  EXPECT_EQ(result.status, 1) << result.err;
  EXPECT_THAT(result.out, AllOf(HasSubstr("to 1 point:"), HasSubstr("last column")));
  std::vector<std::string> kinds;
  for (const auto& entry : std::filesystem::directory_iterator(dir_.path() / "out/failures")) {
    if (entry.file_size() > 0) kinds.push_back(entry.path().extension());
  }
  EXPECT_THAT(kinds, testing::UnorderedElementsAre(".scene", ".png", ".fst", ".gtkw"));

  const std::size_t command = result.out.find(pru_program() + " regress --scene");
  ASSERT_NE(command, std::string::npos) << result.out;
  const auto again = bash(result.out.substr(command, result.out.find('\n', command) - command));
  EXPECT_EQ(again.status, 1) << again.err;
  EXPECT_THAT(again.out, HasSubstr("last column"));
}

TEST_F(Example, WhatItLacksIsRefused) {
  dir_.write("smooth.scene", "point 1 1\nglEnable GL_POINT_SMOOTH\npoint 4 4\n");
  for (const char* verdict : {"conformant", "bit-exact"}) {
    expect_refusal(either({"cosim", "smooth.scene", "--verdict", verdict}),
                   "smooth.scene: point 1 needs the feature 'smooth'");
  }
  expect_refusal(tiny({"cosim", "a.scene", "--setup", "s.csv"}), "setup_valid_o");
  expect_refusal(tiny({"cosim", "a.scene", "--timeline", "t.json"}), "--verdict bit-exact");
}

}  // namespace
}  // namespace pru::test
