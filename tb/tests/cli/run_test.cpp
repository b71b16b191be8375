#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST_F(CommandLine, WritesEveryOutput) {
  // Point 0 is clipped and point 1 is off screen; both keep their numbers.
  dir_.write("é b.scene",
             "framebuffer 16 8\nglBegin GL_POINTS\nglVertex2f 5 0\nglEnd\npoint -9 0\n"
             "glEnable GL_POINT_SPRITE\nglPointSize 2\nglEnable GL_SCISSOR_TEST\n"
             "glScissor 0 0 4 4\npoint 4 4\n");
  for (const std::string engine : {"exact", "fixed"}) {
    const auto result =
        pru({"run", "é b.scene", "--engine", engine, "--fragments", "f.csv", "--setup=s.csv",
             "--stats", "s.json", "--image", "é.png", "--zoom", "3"});
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(result.err, "");
    EXPECT_THAT(result.out, StartsWith(engine + ": 3 points (1 clipped), 1 fragment, "));
    EXPECT_EQ(content("f.csv"),
              "point,x,y,mask,coverage,fade,s,t,alpha\n2,3,3,1,1,1,0.25,0.75,1\n");
    EXPECT_EQ(content("s.csv"), "point,x,y,size,fade,derived,shape\n2,4,4,2,1,2,square\n");
    for (const char* member : {"\"points\": 3,", "\"fragments\": 1,", "\"seconds\": "}) {
      EXPECT_THAT(content("s.json"), HasSubstr(member));
    }
    EXPECT_EQ(content("é.png").substr(12, 12), std::string("IHDR\0\0\0\x30\0\0\0\x18", 12));
  }
}

TEST_F(CommandLine, TheConfigurationReachesTheEngine) {
  dir_.write("a.scene", "point 4.3 4\n");
  EXPECT_THAT(draw({"a.scene", "--set", "subpixel_bits=2", "--setup", "-"}).out,
              HasSubstr("\n0,4.25,4,"));
}

TEST_F(CommandLine, TheStatisticsHavePlainDecimals) {
  EXPECT_THAT(draw({"a.scene", "--stats", "-"}).out,
              testing::AllOf(HasSubstr("\"min_disc_size\": 0.125,"),
                             HasSubstr("\"coord_method\": \"divide\"\n  }\n}\n")));
}

TEST_F(CommandLine, ARateThatItsFifoCannotPassGetsAWarning) {
  EXPECT_THAT(pru({"run", "a.scene", "--set", "quad_rate=2"}).err,
              HasSubstr("quad_rate needs --set quad_fifo_depth=4"));
  EXPECT_EQ(pru({"run", "a.scene", "--set", "quad_rate=2", "--set", "quad_fifo_depth=4"}).err, "");
}

TEST_F(CommandLine, QueriesComeBeforeTheSummaryAndWarningsGoToStderr) {
  const auto result = draw({source_dir() / "tb/examples/scenes/queries.scene"});
  EXPECT_THAT(result.out, StartsWith("GL_INVALID_VALUE\nGL_POINT_SIZE = 4.5\n"
                                     "GL_SMOOTH_POINT_SIZE_RANGE = 0.125 256\nfixed: 1 point,"));
  EXPECT_THAT(result.err, HasSubstr("queries.scene:5: "));
}

TEST_F(CommandLine, AnOutputOnStdoutHasItToItself) {
  const std::string csv = "point,x,y,mask,coverage,fade,s,t,alpha\n0,4,4,1,1,1,0,0,1\n";
  dir_.write("a.scene", "glGetError\npoint 4 4\n");
  for (const char* name : {"-", "/dev/stdout"}) {
    const auto result = draw({"a.scene", "--fragments", name});
    EXPECT_EQ(result.out, csv);
    EXPECT_THAT(result.err, StartsWith("GL_NO_ERROR\nfixed: "));
  }
  bash(
      R"(echo first > log; cat a.scene | "$PRU" run - --engine fixed --fragments /dev/stdout >> log)");
  EXPECT_EQ(content("log"), "first\n" + csv);
  expect_refusal(draw({"a.scene", "--fragments", "-", "--setup", "/dev/stdout"}),
                 "also the output");
  EXPECT_EQ(draw({"a.scene", "--fragments", "/dev/null", "--setup", "/dev/null"}).status, 0);
}

TEST_F(CommandLine, StrictFailsOnAnUndefinedSize) {
  dir_.write("a.scene", "api vulkan\npoint 4 4\n");
  EXPECT_EQ(draw({"a.scene"}).status, 0);
  const auto result = draw({"a.scene", "--strict"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, StartsWith("a.scene:2: "));
}

TEST_F(CommandLine, TheDriverSwitchesReachAScene) {
  dir_.write("a.scene",
             "glPointSize 10\nglPointParameterfv GL_POINT_DISTANCE_ATTENUATION 0 0 1\neye 3 0 "
             "-4\npoint 4 4\n");
  EXPECT_THAT(draw({"a.scene", "--setup", "-"}).out, HasSubstr("\n0,4,4,2,"));
  EXPECT_THAT(draw({"a.scene", "--setup", "-", "--eye-z-only"}).out, HasSubstr("\n0,4,4,2.5,"));
  // The vertex lands at (2, 8), two pixels left of the viewport.
  dir_.write("a.scene",
             "framebuffer 32 16\nglViewport 4 0 16 16\nglPointSize 8\nglBegin "
             "GL_POINTS\nglVertex2f -1.25 0\nglEnd\n");
  EXPECT_THAT(draw({"a.scene"}).out, HasSubstr(" 0 fragments"));
  EXPECT_THAT(draw({"a.scene", "--clipping", "near_and_far"}).out, HasSubstr(" 48 fragments"));
  EXPECT_THAT(draw({"a.scene", "--clipping", "near_and_far", "--viewport-cut"}).out,
              HasSubstr(" 16 fragments"));
}

TEST_F(CommandLine, AnEmptySceneStillHasAPicture) {
  dir_.write("a.scene", "framebuffer 5 7\n");
  EXPECT_EQ(draw({"a.scene", "--image", "-"}).out.substr(16, 8),
            std::string("\0\0\0\5\0\0\0\7", 8));
}

TEST_F(CommandLine, DrawsACloud) {
  dir_.write("a.xyz", "0 0 0\n1 0 0\n0 1 1\n");
  EXPECT_THAT(
      draw({"a.xyz", "--mode", "aliased", "--point-size", "2", "--attenuation", "1,0,0"}).out,
      StartsWith("fixed: 3 points, 12 fragments"));
}

TEST_F(CommandLine, EveryExampleSceneIsSound) {
  int scenes = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_dir() / "tb/examples/scenes")) {
    if (entry.path().extension() != ".scene") continue;
    const auto result = draw({entry.path()});
    EXPECT_EQ(result.status, 0) << result.err;
    ++scenes;
  }
  EXPECT_GE(scenes, 8);
}

}  // namespace
}  // namespace pru::test
