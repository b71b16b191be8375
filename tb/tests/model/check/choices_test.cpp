// One design makes one set of choices, and a hint is true of all its points.
#include <fmt/format.h>

#include <cmath>
#include <functional>

#include "pru/exact/size.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class OneDesign : public CommandLine {
 protected:
  /// The pixels from `low` to `high` that a design gives a sprite on one axis.
  using Axis = std::function<exact::Range(double centre, double size)>;

  static exact::Range low_ties(double centre, double size) {
    return {std::ceil(centre - size / 2 - 0.5), std::ceil(centre + size / 2 - 0.5) - 1};
  }
  static exact::Range high_ties(double centre, double size) {
    return {std::floor(centre - size / 2 - 0.5) + 1, std::floor(centre + size / 2 - 0.5)};
  }
  static exact::Range open_ties(double centre, double size) {
    return {high_ties(centre, size).low, low_ties(centre, size).high};
  }
  static exact::Range closed_ties(double centre, double size) {
    return {low_ties(centre, size).low, high_ties(centre, size).high};
  }

  void sprite(double x, double y, double size, const Axis& across, const Axis& up = low_ties) {
    scene_ += fmt::format("glPointSize {}\npoint {} {}\n", size, x, y);
    const exact::Range columns = across(x, size);
    const exact::Range rows = up(y, size);
    for (auto row = static_cast<int>(rows.low); row <= rows.high; ++row) {
      for (auto column = static_cast<int>(columns.low); column <= columns.high; ++column) {
        dump_ += fmt::format("{},{},{}\n", points_, column, row);
      }
    }
    ++points_;
  }

  void random_sprites(const Axis& across, const Axis& up = low_ties, double grid = 4096) {
    Random random = seeded_random();
    const auto next = [&](double low, double high) {
      return std::round(random.uniform(low, high) * grid) / grid;
    };
    for (int n = 0; n < 2000; ++n) {
      const double x = next(10, 50);
      const double y = next(10, 50);
      sprite(x, y, next(1, 8), across, up);
    }
  }

  util::ProcessResult judge(std::vector<std::string> options = {}) {
    dir_.write("a.scene", scene_);
    dir_.write("a.csv", dump_);
    options.insert(options.begin(), {"check", "a.scene", "a.csv", "--no-picture"});
    return pru(std::move(options));
  }

  std::string scene_ = "framebuffer 64 64\nglEnable GL_POINT_SPRITE\n";
  std::string dump_ = "point,x,y\n";
  int points_ = 0;
};

TEST_F(OneDesign, ItsTieRuleIsInferredAndPrintedOrElsePinned) {
  random_sprites(low_ties, high_ties, 2);
  const auto result = judge();
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(result.out, AllOf(HasSubstr("ties low-x-high-y\n"),
                                HasSubstr("; not judged: mask, coverage, fade, s, t")));
  EXPECT_EQ(judge({"--ties", "low-x-high-y"}).status, 0);
  EXPECT_EQ(judge({"--ties", "low"}).status, 1);
}

TEST_F(OneDesign, OpenSquaresPassOnlyIfDeclared) {
  sprite(4, 4, 1, open_ties, open_ties);
  ASSERT_EQ(dump_, "point,x,y\n");
  EXPECT_EQ(judge().status, 1);
  EXPECT_EQ(judge({"--ties", "open"}).status, 0);
}

TEST_F(OneDesign, TwoPointsWithOtherTiesAreShownTogether) {
  sprite(10.5, 10.5, 2, low_ties);
  sprite(30.25, 10.25, 2, low_ties);
  sprite(20.5, 10.5, 2, closed_ties, closed_ties);
  const auto result = judge();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(HasSubstr("point 2: no one set of choices"),
                                HasSubstr("the earlier point 0 has 4 fragments"),
                                HasSubstr("failures by cause: 1 inconsistent\n")));
}

TEST_F(OneDesign, ItRoundsInOneWay) {
  const auto snapped = [](double bias) {
    return [=](double x, double size) { return low_ties(std::floor(16 * x + bias) / 16, size); };
  };
  // Halfway between two steps, of which the upper takes the edge past a pixel's centre.
  const double x = 10 + 1.0 / 32;
  sprite(x, 10.5, 1, snapped(0.5));
  EXPECT_EQ(judge({"--subpixel-bits", "4"}).status, 0);
  sprite(x + 8, 10.5, 1, snapped(0));
  EXPECT_EQ(judge({"--subpixel-bits", "4"}).status, 1);
}

TEST_F(OneDesign, TheHintNamesTheEdgeToleranceThatIsNeeded) {
  const auto snapped_edges = [](double centre, double size) {
    const auto first_past = [](double edge) { return std::ceil(std::round(32 * edge) / 32 - 0.5); };
    return exact::Range{first_past(centre - size / 2), first_past(centre + size / 2) - 1};
  };
  random_sprites(snapped_edges, snapped_edges);
  const auto result = judge();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("hint: every point passes with --edge-tolerance 1/64,"));
  EXPECT_EQ(judge({"--edge-tolerance", "1/64"}).status, 0);
  EXPECT_EQ(judge({"--edge-tolerance", "1/128"}).status, 1);
}

TEST_F(OneDesign, AnEdgeToleranceExcusesNothingOnTheGrid) {
  sprite(10.5, 10.5, 2, low_ties);
  sprite(20.5, 10.5, 2, high_ties);
  EXPECT_EQ(judge({"--edge-tolerance", "1/16"}).status, 1);
}

TEST_F(OneDesign, AnEdgeToleranceDoesNotLetAShiftChangeAPoint) {
  const double x = 10 + 1.0 / 1024;
  sprite(x, 10.5, 1, low_ties);
  sprite(x + 7, 10.5, 1, [](double /*x*/, double size) { return low_ties(17, size); });
  EXPECT_EQ(judge({"--edge-tolerance", "1/64"}).status, 1);
}

TEST_F(OneDesign, AnExtraColumnIsNotTakenForAMovedCentre) {
  random_sprites([](double centre, double size) {
    return exact::Range{low_ties(centre, size).low, low_ties(centre, size).high + 1};
  });
  const auto result = judge();
  EXPECT_THAT(result.out, AllOf(HasSubstr("the whole last column"), Not(HasSubstr("hint:"))));
}

TEST_F(OneDesign, AMissingClampAndAMovedCentreAreNamed) {
  random_sprites(low_ties, low_ties, 16);
  EXPECT_THAT(judge({"--square-sizes", "1,4"}).out,
              HasSubstr("hint: the fragments fit sizes that are not clamped to the largest"));
  scene_ = "framebuffer 64 64\nglEnable GL_POINT_SPRITE\n";
  dump_ = "point,x,y\n";
  points_ = 0;
  random_sprites([](double x, double size) { return low_ties(x + 0.5, size); }, low_ties, 16);
  EXPECT_THAT(judge().out, HasSubstr("hint: the fragments fit a centre moved by (0.5, 0)\n"));
}

TEST_F(OneDesign, ItKeepsAllPointsBeyondTheViewportOrNone) {
  // Both centres are just left of the viewport, and both points reach into it.
  scene_ =
      "framebuffer 16 16\nglPointSize 3\nglBegin GL_POINTS\n"
      "glVertex2f -1.0625 0.0625\nglVertex2f -1.0625 0.5625\nglEnd\n";
  EXPECT_EQ(judge().status, 0);
  dump_ += "0,0,7\n0,0,8\n0,0,9\n";
  EXPECT_THAT(judge().out, HasSubstr("failures by cause: 1 inconsistent"));
  dump_ += "1,0,11\n1,0,12\n1,0,13\n";
  EXPECT_EQ(judge().status, 0);
}

TEST_F(OneDesign, ASceneWithNoPointFails) {
  const auto result = judge();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("FAIL: no point was judged"));
}

}  // namespace
}  // namespace pru::test
