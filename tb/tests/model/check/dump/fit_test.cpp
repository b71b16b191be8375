#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "pru/check/design_file.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using check::Choice;
using check::ways;
using testing::HasSubstr;
using testing::Not;

struct Square {
  double x;
  double y;
  double size;
};

/// A design, as the edges that it gives a point on one axis. It draws the centres in [low, high).
using EdgeRule = std::function<exact::Range(double centre, double size)>;

exact::Range true_edges(double centre, double size) {
  return {centre - size / 2, centre + size / 2};
}
double nearest_step(double value, double steps) { return std::floor(value * steps + 0.5) / steps; }

class Fit : public CommandLine {
 protected:
  /// A third of the points have centres and sizes in halves of a pixel, and so many ties.
  Square random_square() {
    const double steps = random_.chance(0.33) ? 2 : 4096;
    const auto value = [&](double low, double high) {
      return nearest_step(random_.uniform(low, high), steps);
    };
    return {value(10, 50), value(10, 50), value(1, 7)};
  }

  void draw(const EdgeRule& edges, bool as_sprites = true, int points = 600) {
    std::string scene = as_sprites ? "glEnable GL_POINT_SPRITE\n" : "";
    std::string dump = "point,x,y\n";
    for (int n = 0; n < points; ++n) {
      const auto [x, y, size] = random_square();
      scene += fmt::format("glPointSize {}\npoint {} {}\n", size, x, y);
      const exact::Range columns = edges(x, size);
      const exact::Range rows = edges(y, size);
      const auto first = [](const exact::Range& r) {
        return static_cast<int>(std::ceil(r.low - 0.5));
      };
      for (int row = first(rows); row + 0.5 < rows.high; ++row) {
        for (int column = first(columns); column + 0.5 < columns.high; ++column) {
          dump += fmt::format("{},{},{}\n", n, column, row);
        }
      }
    }
    dir_.write("a.scene", scene);
    dir_.write("a.csv", dump);
  }

  /// Every shape, drawn by our own model.
  void draw_with_model(const std::vector<std::string>& settings) {
    std::string scene = "framebuffer 64 64 4\nglPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 3\n";
    for (const char* state :
         {"", "glDisable GL_MULTISAMPLE", "glEnable GL_POINT_SMOOTH", "glEnable GL_POINT_SPRITE"}) {
      scene += fmt::format("{}\n", state);
      for (int n = 0; n < 30; ++n) {
        const Square square = random_square();
        scene += fmt::format("glPointSize {}\npoint {} {}\n", square.size, square.x, square.y);
      }
    }
    dir_.write("a.scene", scene);
    std::vector<std::string> arguments{"a.scene", "--fragments", "a.csv"};
    for (const std::string& setting : settings) arguments.push_back("--set=" + setting);
    ASSERT_EQ(CommandLine::draw(arguments).status, 0);
  }

  util::ProcessResult check(std::vector<std::string> options) {
    options.insert(options.begin(), {"check", "a.scene", "a.csv", "--no-picture"});
    return pru(options);
  }

  /// Also holds the dump to the file that was printed, which must give the same status.
  check::Profile fit(int status, std::vector<std::string> options = {}) {
    options.emplace_back("--fit");
    const auto result = check(options);
    text_ = result.out;
    EXPECT_EQ(result.status, status) << text_ << result.err;
    const auto file = dir_.write("fit.design", text_);
    EXPECT_EQ(check({"--design", "fit.design"}).status, status) << text_;
    return check::read_design_file(file).profile();
  }

  bool fails_with(const std::string& option, double value) {
    return check({"--design", "fit.design", fmt::format("--{}={}", option, value)}).status == 1;
  }

  Random random_ = seeded_random();
  std::string text_;
};

TEST_F(Fit, MeasuresGridsClampsAndChoices) {
  draw([](double centre, double size) {
    return true_edges(nearest_step(centre, 16), std::min(nearest_step(size, 8), 5.0));
  });
  const check::Profile found = fit(0);
  EXPECT_EQ(found.subpixel_bits, 4) << text_;
  EXPECT_EQ(found.size_granularity, 0.125);
  EXPECT_EQ(found.limits.square_sizes.high, 5);
  EXPECT_EQ(found.edge_tolerance, 0);
  EXPECT_FALSE(found.any_rounding);
  EXPECT_EQ(found.declared[Choice::kTies], ways(check::Ties::kLow));
  EXPECT_THAT(text_, HasSubstr("# coverage_tolerance: no evidence"));
}

TEST_F(Fit, FindsTruncation) {
  draw([](double centre, double size) {
    return true_edges(std::floor(centre * 16) / 16, std::floor(size * 16) / 16);
  });
  const check::Profile found = fit(0);
  EXPECT_EQ(found.subpixel_bits, 4) << text_;
  EXPECT_EQ(found.size_granularity, 0.0625);
  EXPECT_NE(found.declared[Choice::kXRounding] & ways(check::Rounding::kDown), 0);
  EXPECT_EQ(found.declared[Choice::kSizeRounding], ways(check::Rounding::kDown));
}

TEST_F(Fit, FindsTheToleranceOfEdgesThatAreRoundedApart) {
  draw([](double centre, double size) {
    return exact::Range{nearest_step(centre - size / 2, 32), nearest_step(centre + size / 2, 32)};
  });
  const check::Profile found = fit(0);
  EXPECT_GT(found.edge_tolerance, 1.0 / 128) << text_;
  EXPECT_LE(found.edge_tolerance, 1.0 / 64);
  EXPECT_TRUE(fails_with("edge-tolerance", found.edge_tolerance * 0.75));
}

TEST_F(Fit, SaysThatADesignShowsNoRounding) {
  draw(true_edges);
  EXPECT_EQ(fit(0).edge_tolerance, 0);
  EXPECT_THAT(text_, HasSubstr("no point shows that positions are rounded"));
}

TEST_F(Fit, MeasuresTheErrorsOfValues) {
  draw_with_model({"subpixel_bits=5", "size_frac_bits=4", "coverage_bits=5", "fade_bits=6",
                   "coord_bits=9", "max_samples=4"});
  const check::Profile found = fit(0, {"--set=max_samples=4"});
  EXPECT_EQ(found.subpixel_bits, 5) << text_;
  EXPECT_EQ(found.size_granularity, 0.0625);
  EXPECT_EQ(found.limits.max_samples, 4);
  EXPECT_LT(found.tolerances.coverage, 1.0 / 31);
  EXPECT_LT(found.tolerances.fade, 1.0 / 63);
  EXPECT_LT(found.tolerances.coord, 16.0 / 512);
  EXPECT_TRUE(fails_with("coverage-tolerance", found.tolerances.coverage * 0.9));
  EXPECT_TRUE(fails_with("fade-tolerance", found.tolerances.fade * 0.9));
  EXPECT_TRUE(fails_with("coord-tolerance", found.tolerances.coord * 0.9));
}

TEST_F(Fit, KeepsOptionsAndFeaturesButMeasuresTheRestAgain) {
  draw(true_edges, true, 50);
  dir_.write("old.design", "has = square\nsubpixel_bits = 2\nignore = z\n");
  const check::Profile found = fit(0, {"--design=old.design", "--size-granularity=1/8192"});
  EXPECT_GT(found.subpixel_bits, 8);
  EXPECT_EQ(found.size_granularity, 1.0 / 8192);
  EXPECT_FALSE(found.has(check::Feature::kSmooth));
  EXPECT_FALSE(found.fields.z);
  EXPECT_TRUE(found.fields.s) << "the next dump may have it";
  expect_refusal(check({"--fit", "--verdict=bit-exact"}), "--fit");
  expect_refusal(pru({"check", "a.scene", "a.csv", "--fit", "--picture=-"}), "--fit");
}

TEST_F(Fit, ExplainsNoWrongDesign) {
  struct Wrong {
    const char* name;
    EdgeRule edges;
    bool as_sprites = true;
  };
  for (const auto& [name, edges, as_sprites] : std::initializer_list<Wrong>{
           {"nothing", [](double, double) { return exact::Range{}; }},
           {"half a pixel off", [](double c, double size) { return true_edges(c + 0.5, size); }},
           {"a quarter off", [](double c, double size) { return true_edges(c - 0.25, size); }},
           {"a pixel wider", [](double c, double size) { return true_edges(c + 0.5, size + 1); }},
           {"a tenth smaller", [](double c, double size) { return true_edges(c, size * 0.9); }},
           {"no size below 2",
            [](double c, double size) { return true_edges(c, std::max(size, 2.0)); }},
           {"ties by column",
            [](double c, double size) { return true_edges(c + (c < 30 ? 1e-9 : 0), size); }},
           {"aliased points as squares", true_edges, false},
           {"aliased widths truncated",
            [](double c, double size) { return true_edges(c + 1e-9, std::floor(size)); }, false}}) {
    SCOPED_TRACE(name);
    draw(edges, as_sprites, 150);
    fit(1);
    EXPECT_THAT(text_, HasSubstr("# No profile explains"));
  }
}

TEST_F(Fit, ListsOneWrongPointAndMeasuresTheOthers) {
  draw([](double c, double size) {
    return true_edges(nearest_step(c, 16), nearest_step(size, 16));
  });
  ASSERT_EQ(bash("sed -i '/^321,/d' a.csv").status, 0);
  const check::Profile found = fit(1);
  EXPECT_EQ(found.subpixel_bits, 4);
  EXPECT_THAT(text_, HasSubstr("# No profile explains 1 failure:\n#   point 321, "));
}

TEST_F(Fit, TakesPointsOfNoAreaForNoSignOfOpenTies) {
  dir_.write("a.scene", "glEnable GL_POINT_SPRITE\npoint 4 4\npoint 8 8\n");
  dir_.write("a.csv", "point,x,y\n");
  fit(1);
  EXPECT_THAT(text_, Not(HasSubstr("ties = open")));
}

TEST_F(Fit, ReadsBothFilesOnceAndInAnyOrder) {
  draw(true_edges, true, 50);
  fit(0);
  const auto result = bash(
      "cat a.scene | $PRU check - <(head -1 a.csv; tail -n +2 a.csv | sort -t, -k2n) "
      "--fit --any-order");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(result.out, text_);
}

}  // namespace
}  // namespace pru::test
