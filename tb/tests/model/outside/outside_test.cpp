// `pru check` on the output of rasterizers that were not written with it in mind.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "tb/tests/model/outside/painter/painter.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

/// Both drivers have 8 subpixel bits, and round the centre and the width apart.
constexpr std::string_view kMesaProfile = R"(subpixel_bits = 8
square_sizes = 1,255
edge_tolerance = 1/256
coord_tolerance = 1/65536
)";

constexpr std::string_view kVertexShader = R"(#version 450
layout(push_constant) uniform Dot { vec2 centre; float size; float number; } dot;
layout(location = 0) flat out float number;
void main() {
  gl_Position = vec4(dot.centre, 0.5, 1);
  gl_PointSize = dot.size;
  number = dot.number;
})";

constexpr std::string_view kFragmentShader = R"(#version 450
layout(location = 0) flat in float number;
layout(location = 0) out vec4 color;
void main() { color = vec4(gl_PointCoord, number, 1); })";

enum class Grid : bool { kOff, kOn };

class Outside : public CommandLine {
 protected:
  /// Writes a.scene and the driver's a.csv, which is in the order of the framebuffer's rows. Each
  /// point has a cell to itself. Half of them have an edge on pixel centres, or close to them.
  /// False if the machine lacks the driver.
  bool paint(const std::string& driver, const std::string& kind, Grid grid) {
    constexpr int kCell = 16;
    constexpr int kCells = painter::kSide / kCell;
    const double step = grid == Grid::kOn ? 1.0 / 128 : 1.0 / 8192;
    const auto stepped = [&](double value) { return std::round(value / step) * step; };
    const bool is_vulkan = driver == "lavapipe";
    std::string scene = fmt::format(
        "api {0}\nframebuffer {1} {1}\n{2}", is_vulkan ? "vulkan" : "gl", painter::kSide,
        kind == "sprites" && !is_vulkan ? "glEnable GL_POINT_SPRITE\n" : "");
    std::string points;
    for (int n = 0; n < kCells * kCells; ++n) {
      const double size = random_.chance(0.3) && grid == Grid::kOn
                              ? static_cast<double>(random_.integer(1, 11))
                              : stepped(random_.uniform(1, 11));
      const auto place = [&](int cell) {
        const double centre = kCell * (cell + 0.5) + random_.uniform(-1, 1);
        if (random_.chance(0.5)) return stepped(centre);
        const double reach = random_.chance(0.5) ? size / 2 : -size / 2;
        const double miss = grid == Grid::kOn ? 0 : stepped(random_.uniform(-2, 2) / 256);
        return std::floor(centre + reach) + 0.5 - reach + miss;
      };
      const double x = place(n % kCells);
      const double y = place(n / kCells);
      points += fmt::format("{} {} {}\n", x, y, size);
      scene += fmt::format("{} {}\npoint {} {}\n", is_vulkan ? "gl_PointSize" : "glPointSize", size,
                           x, y);
    }
    dir_.write("a.scene", scene);
    dir_.write("a.points", points);
    dir_.write("a.design", kMesaProfile);

    std::vector<std::string> command{PRU_PAINTER, driver, kind, "a.points"};
    if (is_vulkan) {
      command = {PRU_PAINTER, driver, compile("vert", kVertexShader),
                 compile("frag", kFragmentShader), "a.points"};
    }
    const auto painted = util::run_process(command, {.directory = dir_.path()});
    if (painted.status == painter::kAbsentStatus) return false;
    EXPECT_EQ(painted.status, 0) << painted.err;
    dir_.write("a.csv", painted.out);
    return true;
  }

  util::ProcessResult check(std::vector<std::string> options) {
    options.insert(options.begin(), {"check", "a.scene", "a.csv", "--any-order"});
    return pru(options);
  }

 private:
  std::string compile(const std::string& stage, std::string_view source) {
    dir_.write("a." + stage, source);
    const auto result = util::run_process(
        {"glslangValidator", "-V", "a." + stage, "-o", stage + ".spv"}, {.directory = dir_.path()});
    EXPECT_EQ(result.status, 0) << result.out;
    return stage + ".spv";
  }

  Random random_ = seeded_random();
};

class OutsideSquares : public Outside, public testing::WithParamInterface<std::string> {};

TEST_P(OutsideSquares, PassOnTheGridWithOneTieRule) {
  if (!paint(GetParam(), "sprites", Grid::kOn)) GTEST_SKIP() << "the driver is absent";
  const auto result = check({"--design", "a.design"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, HasSubstr("PASS: conformant: 1,024 points"));
  EXPECT_EQ(check({}).status, 0) << "on the grid, no tolerance is needed";
  EXPECT_EQ(check({"--design", "a.design", "--ties", "high"}).status, 1);
}

TEST_P(OutsideSquares, PassOffTheGridOnlyWithTheEdgeTolerance) {
  if (!paint(GetParam(), "sprites", Grid::kOff)) GTEST_SKIP() << "the driver is absent";
  const auto result = check({"--design", "a.design"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out, HasSubstr("PASS: conformant: 1,024 points"));
  EXPECT_EQ(check({"--design", "a.design", "--edge-tolerance", "1/1024"}).status, 1);

  const auto fit = check({"--fit"});
  EXPECT_EQ(fit.status, 0) << fit.out;
  EXPECT_THAT(fit.out, HasSubstr("\nsubpixel_bits = 8\n"));
  dir_.write("fit.design", fit.out);
  EXPECT_EQ(check({"--design", "fit.design"}).status, 0);
}

INSTANTIATE_TEST_SUITE_P(Mesa, OutsideSquares, testing::Values("llvmpipe", "lavapipe"),
                         [](const auto& named) { return named.param; });

TEST_F(Outside, OfAliasedPointsLlvmpipesPassAndSoftpipesFail) {
  if (!paint("llvmpipe", "aliased", Grid::kOn)) GTEST_SKIP() << "the driver is absent";
  const auto right = check({"--design", "a.design"});
  EXPECT_EQ(right.status, 0) << right.out << right.err;

  // It draws them as squares of the unrounded size.
  ASSERT_TRUE(paint("softpipe", "aliased", Grid::kOn));
  const auto wrong = check({"--design", "a.design"});
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, HasSubstr("shape: aliased"));
  EXPECT_EQ(check({"--fit"}).status, 1) << "no profile makes them right";
}

}  // namespace
}  // namespace pru::test
