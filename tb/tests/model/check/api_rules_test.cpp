// The size that each API gives a point is the one that a design is held to.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

/// The exit status for a design that draws the pixels from (first, first) to (last, last).
int status_of_block(const std::string& scene, int first, int last,
                    std::vector<std::string> options = {}) {
  std::string dump = "point,x,y\n";
  for (int y = first; y <= last; ++y) {
    for (int x = first; x <= last; ++x) dump += fmt::format("0,{},{}\n", x, y);
  }
  TempDir dir;
  dir.write("a.scene", scene);
  dir.write("a.csv", dump);
  options.insert(options.begin(), {"check", "a.scene", "a.csv"});
  return run_pru(options, {.directory = dir.path()}).status;
}

TEST(ApiVerdict, AShaderTurnsAttenuationOff) {
  const std::string scene =
      "glPointSize 6\nglPointParameterfv GL_POINT_DISTANCE_ATTENUATION 9 0 0\n"
      "shader vertex\nend\npoint 10 10\n";
  EXPECT_EQ(status_of_block(scene, 7, 12), 0);
  EXPECT_EQ(status_of_block(scene, 9, 10), 1);
}

TEST(ApiVerdict, AnEsGeometryShaderWithoutASizeMakesSizeOne) {
  const std::string scene =
      "api gles2\nglsl 320 es\ngl_PointSize 3\nshader geometry\nEmitVertex\nend\npoint 9.5 9.5\n";
  EXPECT_EQ(status_of_block(scene, 9, 9), 0);
  EXPECT_EQ(status_of_block(scene, 8, 10), 1);
}

TEST(ApiVerdict, ASpriteMayMissEveryPixelUnlessTheDesignHasNoSmoothPoints) {
  const std::string scene = "glEnable GL_POINT_SPRITE\nglPointSize 0.25\npoint 5.2 5.2\n";
  EXPECT_EQ(status_of_block(scene, 5, 4), 0);
  EXPECT_EQ(status_of_block(scene, 5, 5), 1);
  EXPECT_EQ(status_of_block(scene, 5, 4, {"--lacks", "smooth"}), 1);
  EXPECT_EQ(status_of_block(scene, 5, 5, {"--lacks", "smooth"}), 0);
}

TEST(ApiVerdict, SmallSpritesLeaveWholeSizesOnTheGrid) {
  // Steps of 1/2 upward from the smallest disc, 1/8, would hold no size 3.
  const std::string scene = "glEnable GL_POINT_SPRITE\nglPointSize 3\npoint 9.03125 9.03125\n";
  const std::vector<std::string> coarse{"--size-granularity", "0.5"};
  EXPECT_EQ(status_of_block(scene, 8, 10, coarse), 0);
  EXPECT_EQ(status_of_block(scene, 7, 10, coarse), 1);
}

}  // namespace
}  // namespace pru::test
