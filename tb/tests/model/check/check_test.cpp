#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>

#include "pru/io/image/difference_picture.hpp"
#include "tb/tests/support/program.hpp"
#include "tb/tests/support/sanitizers.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

constexpr std::string_view kEveryShape = R"(framebuffer 64 64 4
glPointSize 3.3
point 10.3 10.6
glPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 5
point 20.1 10.7
glDisable GL_MULTISAMPLE
point 30.999 10.2
point 500 500
glEnable GL_POINT_SMOOTH
glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 0.1 0 0.01
eye 3 0 -4
point 0.4 30.7
glEnable GL_POINT_SPRITE
point 40.2 63.1
)";

class CheckCommand : public testing::Test {
 protected:
  /// What an engine draws for a scene.
  std::string dump_of(std::string_view scene, const std::string& engine = "fixed",
                      const std::string& setting = "coverage_bits=8") {
    dir_.write("drawn.scene", scene);
    return run_pru({"run", "drawn.scene", "--engine", engine, "--set", setting, "--fragments", "-"},
                   {.directory = dir_.path()})
        .out;
  }

  util::ProcessResult check(std::string_view scene, std::string_view dump,
                            std::vector<std::string> options = {}) {
    dir_.write("a.scene", scene);
    dir_.write("a.csv", dump);
    options.insert(options.begin(), {"check", "a.scene", "a.csv"});
    return run_pru(options, {.directory = dir_.path()});
  }

  /// In both verdicts.
  void expect_failure(std::string_view scene, std::string_view dump, const std::string& finding) {
    for (const char* verdict : {"conformant", "bit-exact"}) {
      const auto result = check(scene, dump, {"--verdict", verdict});
      EXPECT_EQ(result.status, 1) << result.err;
      EXPECT_THAT(result.out, HasSubstr(finding)) << verdict;
    }
  }

  TempDir dir_;
};

TEST_F(CheckCommand, PassesOurOwnDumps) {
  for (const char* engine : {"exact", "fixed"}) {
    const auto result = check(kEveryShape, dump_of(kEveryShape, engine));
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    EXPECT_THAT(result.out, HasSubstr("PASS: conformant: 6 points"));
  }
  EXPECT_EQ(check(kEveryShape, dump_of(kEveryShape), {"--verdict", "bit-exact"}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(dir_.path() / "a-failure.png"));
  EXPECT_EQ(check(kEveryShape, dump_of(kEveryShape, "exact"), {"--verdict", "bit-exact"}).status,
            1);
}

TEST_F(CheckCommand, JudgesAtTheStatedPrecision) {
  const std::string coarse = dump_of(kEveryShape, "fixed", "subpixel_bits=3");
  EXPECT_EQ(check(kEveryShape, coarse).status, 1);
  EXPECT_EQ(check(kEveryShape, coarse, {"--subpixel-bits", "3"}).status, 0);
  EXPECT_EQ(check(kEveryShape, coarse, {"--verdict=bit-exact", "--set=subpixel_bits=3"}).status, 0);
  EXPECT_EQ(check(kEveryShape, dump_of(kEveryShape, "fixed", "coverage_bits=4"),
                  {"--coverage-tolerance", "1/15"})
                .status,
            0);
  const std::string_view left = "framebuffer 8 8 2\nglEnable GL_POINT_SPRITE\npoint 4 4.5\n";
  const std::string_view swapped = "point,x,y,mask\n0,3,4,2\n0,4,4,1\n";
  EXPECT_EQ(check(left, swapped).status, 1);
  EXPECT_EQ(check(left, swapped, {"--sample-positions", "4,4,12,12"}).status, 0);
}

TEST_F(CheckCommand, ARunThatJudgesNothingFails) {
  const std::string dump = dump_of(kEveryShape);
  EXPECT_EQ(check(kEveryShape, dump, {"--lacks", "smooth"}).status, 0);
  const auto result = check(kEveryShape, dump, {"--lacks", "multisample"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("6 points not judged"));
  EXPECT_THAT(result.out, HasSubstr("FAIL: no point was judged"));
}

TEST_F(CheckCommand, AnEmptyDumpIsRightIfNoPointCanDraw) {
  constexpr std::string_view kClipped = "glBegin GL_POINTS\nglVertex2f -2 0\nglEnd\n";
  EXPECT_EQ(check(kClipped, "point,x,y\n").status, 0);
  EXPECT_EQ(check(kClipped, "point,x,y\n0,0,128\n").status, 1);
  EXPECT_EQ(check("point nan 1\n", "point,x,y\n").status, 1) << "no rule applies to it";
}

TEST_F(CheckCommand, HintsAtOtherWaysOfCounting) {
  constexpr std::string_view kScene =
      "framebuffer 16 32\nglScissor 0 0 8 8\nglEnable GL_SCISSOR_TEST\npoint 4.5 2.5\n";
  EXPECT_THAT(check(kScene, "point,x,y\n0,4,29\n").out, HasSubstr("the framebuffer's other edge"));
  EXPECT_THAT(check(kScene, "point,x,y\n0,4,28\n").out, testing::Not(HasSubstr("hint")));
  EXPECT_THAT(check(kScene, "point,x,y\n1,4,2\n").out, HasSubstr("numbered from 0"));
}

TEST_F(CheckCommand, LeavesOpenTheStateThatNoApiDefines) {
  const auto status = [&](const std::string& setting) {
    const std::string scene = "framebuffer 8 8 4\nglPointSize 2\npoint -9 -9\nregister ";
    return check(scene + setting + "\npoint 4 4\n", "point,x,y\n").status;
  };
  for (const std::string name : {"SIZE_MIN", "SIZE_MAX", "FADE_THRESHOLD"}) {
    EXPECT_EQ(status(name + " nan"), 0) << name;
    EXPECT_EQ(status(name + " -1"), 0) << name;
    EXPECT_EQ(status(name + " 2"), 1) << name;
  }
}

TEST_F(CheckCommand, FindsAnEvenSizeCentredAsAnOddOne) {
  expect_failure("glPointSize 2\npoint 4.75 4.75\n", "point,x,y\n0,3,3\n0,4,3\n0,3,4\n0,4,4\n",
                 "a.csv:2: point 0, pixel (3, 3): extra");
  EXPECT_THAT(read_file(dir_.path() / "a-failure.png"), StartsWith("\x89PNG"));
}

TEST_F(CheckCommand, FindsAMissingSquareRoot) {
  constexpr std::string_view kScene =
      "glPointSize 8\nglPointParameterfv GL_POINT_DISTANCE_ATTENUATION 4 0 0\npoint 9 9\n";
  const std::string dump = dump_of("glPointSize 2\npoint 9 9\n");
  expect_failure(kScene, dump, "point 0, pixel (7, 7): missing");
  EXPECT_THAT(check(kScene, dump).out, HasSubstr("fit a smaller size"));
}

TEST_F(CheckCommand, FindsFragmentsMissingRepeatedOrMisplaced) {
  constexpr std::string_view kScene = "glPointSize 2\npoint 4 4\nglPointSize 1\npoint 7 7\n";
  const std::string first = "point,x,y\n0,4,4\n0,3,3\n0,3,4\n0,4,3\n";
  EXPECT_EQ(check(kScene, first + "1,7,7\n").status, 0);
  expect_failure(kScene, "point,x,y\n0,3,3\n0,3,4\n1,7,7\n", "pixel (4, 3): missing");
  expect_failure(kScene, first + "0,3,4\n1,7,7\n", "pixel (3, 4): repeated");
  expect_failure(kScene, first, "a.csv: point 1, pixel (7, 7): missing");
  expect_failure(kScene, "point,x,y\n", "2 failures");
  expect_failure(kScene, first + "1,7,7\n0,3,3\n", "a.csv:7: point 0: out of order");
  expect_failure(kScene, first + "1,7,7\n2,3,3\n", "a.csv:7: point 2: extra output");
}

TEST_F(CheckCommand, FindsACoverageTwoStepsOff) {
  constexpr std::string_view kScene = "glEnable GL_POINT_SMOOTH\npoint 4.5 4.5\n";
  const auto dump = [](int code) {
    return fmt::format("y,coverage,x,point\n4,{},4,0\n", code / 255.0);
  };
  EXPECT_THAT(check(kScene, dump(201)).out,
              HasSubstr("lacking, and so not judged: mask, fade, s, t\nPASS"));
  EXPECT_EQ(check(kScene, dump(201), {"--verdict", "bit-exact"}).status, 1);
  expect_failure(kScene, dump(202), "pixel (4, 4): coverage is 0.792156863, allowed 0.78");
  expect_failure(kScene, "point,x,y,coverage\n0,4,4,nan\n", "coverage is nan");
}

TEST_F(CheckCommand, HoldsAnUnwrittenSizeOnlyWhereItIsDefined) {
  constexpr std::string_view kSizeTwo = "point,x,y\n0,3,3\n0,4,3\n0,3,4\n0,4,4\n";
  const auto undefined = check("api vulkan\npoint 4.25 4.25\n", kSizeTwo);
  EXPECT_EQ(undefined.status, 0);
  EXPECT_THAT(undefined.out, HasSubstr("1 point allowed any size"));
  EXPECT_THAT(check("api vulkan\npoint 4.25 4.25\n", kSizeTwo, {"--default-size"}).out,
              HasSubstr("(3, 3): extra"));
  EXPECT_THAT(check("api vulkan\nmaintenance5\npoint 4.25 4.25\n", kSizeTwo).out,
              HasSubstr("(3, 3): extra"));
}

TEST_F(CheckCommand, RefusesBadInput) {
  const auto refusal = [&](std::string_view dump, const std::vector<std::string>& options = {}) {
    const auto result = check("point 1 1\n", dump, options);
    EXPECT_EQ(result.status, 2) << result.out;
    return result.err;
  };
  constexpr std::string_view kGood = "point,x,y\n0,1,1\n";
  EXPECT_THAT(refusal("x,y,mask\n1,1,1\n"), HasSubstr("a header such as point,x,y"));
  EXPECT_THAT(refusal("point,x,y\n0,1,1\n-1,1,1\n"), HasSubstr("a.csv:3: point is -1"));
  EXPECT_THAT(refusal("point,x,y\n0,1,1\n0,1.5,1\n"), HasSubstr("a.csv:3: "));
  EXPECT_THAT(refusal(""), HasSubstr("a.csv"));
  EXPECT_THAT(refusal(kGood, {"--lacks", "smoth"}), HasSubstr("did you mean 'smooth'"));
  EXPECT_THAT(refusal(kGood, {"--disc-sizes", "8,1"}), HasSubstr("largest size"));
  EXPECT_THAT(refusal(kGood, {"--verdict=bit-exact", "--subpixel-bits=4"}), HasSubstr("profile"));
  EXPECT_THAT(refusal(kGood, {"--picture", "a.csv"}), HasSubstr("a.csv"));
  EXPECT_EQ(read_file(dir_.path() / "a.csv"), kGood);
}

TEST_F(CheckCommand, Streams) {
  if (kSanitized) GTEST_SKIP() << "memory cannot be measured";
  const auto peak_kilobytes = [&](int points) {
    {
      std::ofstream scene(dir_.path() / "long.scene");
      std::ofstream dump(dir_.path() / "long.csv");
      dump << "point,x,y\n";
      for (int n = 0; n < points; ++n) {
        scene << "point 1 1\n";
        dump << n << ",1,1\n";
      }
    }
    const auto result = run_pru({"check", "long.scene", "long.csv"}, {.directory = dir_.path()});
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    return result.peak_kilobytes;
  };
  EXPECT_LT(peak_kilobytes(500'000), peak_kilobytes(50'000) + 2048);
}

TEST(DifferencePicture, GivesEachKindOfFaultItsColour) {
  const std::vector<Fragment> expected{
      {.x = 0, .mask = 1}, {.x = 1, .mask = 1}, {.x = 2, .mask = 1}, {.x = 3, .mask = 1}};
  const std::vector<Fragment> actual{{.x = 1, .mask = 1, .coverage = 0.5},
                                     {.x = 2, .mask = 1},
                                     {.x = 2, .mask = 1},
                                     {.x = 3, .mask = 1},
                                     {.x = 4, .mask = 1}};
  const io::Image image = io::difference_picture(expected, actual);
  // The third panel has seven cells of 41 pixels a side, with the fragments in its middle row.
  const auto cell = [&](int x) { return image.at(622 + 41 * (x + 1) + 20, 30 + 41 * 3 + 20); };
  EXPECT_EQ(cell(0), rgba(60, 140, 255));
  EXPECT_EQ(cell(1), rgba(255, 210, 40));
  EXPECT_EQ(cell(2), rgba(200, 110, 255));
  EXPECT_EQ(cell(3), rgba(70, 74, 82));
  EXPECT_EQ(cell(4), rgba(240, 60, 50));

  const std::vector<Fragment> far{{.x = -(1 << 29), .y = 1 << 29, .mask = 1}};
  EXPECT_LT(io::difference_picture(expected, far).width, 1050);
}

TEST(DifferencePicture, NumbersTheReportedColumnAndRow) {
  const std::vector<Fragment> expected{{.x = 7, .y = 1, .mask = 1}};
  const io::Image image = io::difference_picture(expected, {}, {.focus = std::pair{7, 1}});
  const auto green_dots = [&](int left, int top) {
    std::string dots;
    for (int n = 0; n < 15; ++n) {
      dots += image.at(left + n % 3 * 2, top + n / 3 * 2) == rgba(40, 230, 140) ? '#' : '.';
    }
    return dots;
  };
  // Five cells of 57 pixels a side, and the point in the middle one.
  EXPECT_EQ(green_dots(16 + 2 * 57 + 24, 30 + 5 * 57 + 4), "###..#..#..#..#");
  EXPECT_EQ(green_dots(3 * (5 * 57 + 16) + 4, 30 + 2 * 57 + 23), ".#.##..#..#.###");
}

TEST(DifferencePicture, ShadesByCoverageWhereTheDumpHasNoMask) {
  const std::vector<Fragment> expected{{.mask = 1, .coverage = 0.2}};
  const std::vector<Fragment> actual{{.mask = 0xffff, .coverage = 0.2}};
  const io::Image image = io::difference_picture(expected, actual);
  EXPECT_EQ(image.at(16 + 301 + 140, 170), rgba(99, 99, 99));
}

TEST_F(CheckCommand, OnlyAPointBelowTheThresholdNeedsFade) {
  const std::string scene =
      "framebuffer 16 16 4\nglPointSize 0.5\npoint 2 2\nglPointSize 1\npoint 8 8\n";
  const auto right = check(scene, dump_of(scene), {"--lacks", "fade"});
  EXPECT_EQ(right.status, 0);
  EXPECT_THAT(right.out, HasSubstr("\n1 point not judged"));
  EXPECT_THAT(check(scene, "point,x,y\n", {"--lacks", "fade"}).out, HasSubstr("1 failure in"));
}

TEST_F(CheckCommand, APointOffScreenDoesNotCountAsJudged) {
  const std::string scene =
      "framebuffer 16 16\npoint -500 -500\nglEnable GL_POINT_SMOOTH\npoint 8 8\n";
  const auto result = check(scene, "point,x,y\n", {"--lacks", "smooth"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("no point was judged"));
}

TEST_F(CheckCommand, OptionsThatLeaveNothingToDoAreRefused) {
  EXPECT_THAT(check("", "point,x,y\n", {"--lacks", "aliased,smooth,square,multisample"}).err,
              HasSubstr("leaves no shape"));
  EXPECT_THAT(check("", "point,x,y\n", {"--picture", "a.png", "--no-picture"}).err,
              HasSubstr("not both"));
}

}  // namespace
}  // namespace pru::test
