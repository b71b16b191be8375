// The syntax of scenes.
#include <cmath>

#include "tb/tests/support/played_scene.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

TEST(SceneSyntax, ALineOfCPastesIn) {
  for (const std::string line :
       {"glPointSize 4.5", "glPointSize(4.5f);", "\tGLPOINTSIZE ( 45E-1F ) ; // why",
        "glpointsize +4.5#why", "glPointSize(/* pixels */ 0x1.2p2f);", "glPointSize\u00a04.5",
        "glPointSize bits:0x40900000"}) {
    EXPECT_THAT(Played(line + "\r\n\r\npoint 1,2").sizes(), ElementsAre(4.5)) << line;
  }
  const Played played(
      "glPointParameterfvARB(GL_POINT_DISTANCE_ATTENUATION_ARB, (GLfloat[]){1., .5f, 2});\n"
      "glPointParameterfEXT gl_point_size_max_ext 32\npoint 1,2,0.5");
  const VertexLog::Entry& vertex = played.drawn.at(0);
  EXPECT_EQ(vertex.state.get_float(Reg::kAttenuationB), 0.5);
  EXPECT_EQ(vertex.state.get_float(Reg::kSizeMax), 32);
  EXPECT_THAT((std::array{vertex.x, vertex.y, vertex.z}), ElementsAre(1, 2, 0.5));
}

TEST(SceneSyntax, NumbersAreFloat32) {
  const Played played("point 64.999 1e39 1e-45\npoint -inf NaN -0\npoint 16777217 1e-50");
  EXPECT_EQ(played.drawn.at(0).x, 64.999F);
  EXPECT_EQ(played.drawn.at(0).y, INFINITY);
  EXPECT_EQ(float_bits(played.drawn.at(0).z), 1);
  EXPECT_EQ(played.drawn.at(1).x, -INFINITY);
  EXPECT_TRUE(std::isnan(played.drawn.at(1).y));
  EXPECT_TRUE(std::signbit(played.drawn.at(1).z));
  EXPECT_EQ(played.drawn.at(2).x, 16777216);
  EXPECT_EQ(played.drawn.at(2).y, 0);
}

TEST(SceneSyntax, ColoursHaveEveryForm) {
  const auto color = [](const std::string& call) {
    return Played(call + "\npoint 1 1").drawn.at(0).color;
  };
  EXPECT_EQ(color(""), rgba(255, 255, 255, 255));
  EXPECT_EQ(color("glColor4f 1 0.5 0 0.25"), rgba(255, 128, 0, 64));
  EXPECT_EQ(color("glColor3dv 7 -1 nan"), rgba(255, 0, 0, 255));
  EXPECT_EQ(color("glColor3ub 1 2 254"), rgba(1, 2, 254, 255));
  EXPECT_EQ(color("glColor4us 65535 257 0 0"), rgba(255, 1, 0, 0));
  EXPECT_EQ(color("glColor4x 65536 32768 0 65536"), rgba(255, 128, 0, 255));
}

TEST(SceneSyntax, TheFramebufferHasADefaultAndMayChange) {
  EXPECT_EQ(Played("").last_canvas, (Canvas{256, 256, 1, false}));
  const Played played(
      "api vulkan\nmaintenance5\nglClearColor 1 0 0 1\nframebuffer 8 4 16\npoint 1 1\n"
      "framebuffer 2 2\npoint 1 1");
  EXPECT_EQ(played.drawn.at(0).canvas, (Canvas{8, 4, 16, true, rgba(255, 0, 0)}));
  EXPECT_EQ(played.drawn.at(0).state.samples(16), 16);
  EXPECT_EQ(played.drawn.at(1).canvas, (Canvas{2, 2, 1, true, rgba(255, 0, 0)}));
  EXPECT_EQ(played.drawn.at(1).state.clip_box(), (Box{0, 0, 2, 2}));
}

TEST(SceneSyntax, ABadLineIsNamedWithItsCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"glPointSise 2", "unknown statement 'glPointSise'; did you mean 'glPointSize'?"},
      {"glEnable GL_POINT_SMOTH", "did you mean 'GL_POINT_SMOOTH'?"},
      {"gl_PointSise 2", "did you mean 'gl_PointSize'?"},
      {"gl_PointSize unwriten", "did you mean 'unwritten'?"},
      {"switch eye_z_onyl on", "did you mean 'eye_z_only'?"},
      {"register POINT_SIZ 1", "did you mean 'POINT_SIZE'?"},
      {"glPointSize", "glPointSize takes SIZE, but has 0 arguments"},
      {"glPointSize 4,5", "a comma always separates"},
      {"glPointSize 4.5px", "'4.5px' is not a number"},
      {"glPointSize 1/2", "'1/2' is not a number"},
      {"point 1 --2", "'--2' is not a number"},
      {"point 1 2; point 3 4", "a line holds one statement"},
      {"point 1 2 /* open", "takes X Y [Z]"},
      {"glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 1 0", "takes 3 values, not 2"},
      {"glScissor 0 0 1.5 1", "'1.5' is not a whole number"},
      {"glColor3ub 256 0 0", "from 0 to 255"},
      {"gl_ClipDistance[8] 1", "from [0] to [7]"},
      {"framebuffer 0 8", "from 1 to 16384"},
      {"framebuffer 8 16385", "from 1 to 16384"},
      {"framebuffer 8 8 3", "1, 2, 4, 8 or 16"},
      {"api gl", "must be the first statement"},
      {"maintenance5", "needs 'api vulkan'"},
      {"register SAMPLES_LOG2 8", "from 0 to 7"},
      {"glBegin GL_POINTS\nglVertex2f 0 0", "has no glEnd"},
  };
  for (const auto& [line, cause] : cases) {
    EXPECT_THAT(refusal("# title\npoint 1 1\n" + line),
                testing::AllOf(StartsWith("t:3: "), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal("format 2"), HasSubstr("this version reads format 1"));
  EXPECT_THAT(refusal("api gl\nformat 2"), HasSubstr("this version reads format 1"));
  EXPECT_THAT(refusal("api vulcan"), HasSubstr("did you mean 'vulkan'?"));
}

TEST(SceneSyntax, AnEmptyFileIsPointedOut) {
  EXPECT_THAT(Played("# nothing\n").warnings, ElementsAre("t: the scene has no statements"));
}

TEST(SceneSyntax, WarningsAreLimited) {
  std::string scene;
  for (int i = 0; i < 2 * io::kMaxSceneWarnings; ++i) scene += "glPointSize 0\n";
  const Played played(scene);
  EXPECT_EQ(played.warnings.size(), io::kMaxSceneWarnings + 1);
  EXPECT_EQ(played.warnings.back(), "t: further warnings are not shown");
}

TEST(SceneSyntax, AnyStatementWithAnyWordsIsReadOrRefused) {
  Random random = seeded_random();
  const std::vector<std::string_view> names = io::scene_statement_names();
  constexpr std::array kWords{"0",      "1",         "-1",         "3",       "nan",     "inf",
                              "1e30",   "on",        "2147483647", "GL_BACK", "CONTROL", "geometry",
                              "0x1B00", "GL_POINTS", "[",          "gl_in[]."};
  int accepted = 0;
  for (int i = 0; i < 20000; ++i) {
    std::string scene(random.pick(names));
    for (auto n = random.integer(0, 6); n > 0; --n) scene.append(" ").append(random.pick(kWords));
    const std::string message = refusal(scene + "\n" + primitive("GL_POINTS", {"0 0 0 1"}));
    ASSERT_THAT(message, testing::AnyOf("", StartsWith("t:1: "), StartsWith("t:2: "))) << scene;
    accepted += message.empty() ? 1 : 0;
  }
  EXPECT_GT(accepted, 100);
}

TEST(SceneSyntax, TheManualNamesEveryStatement) {
  const std::string manual = read_file(source_dir() / "docs/reference/scenes.md");
  for (std::string_view name : io::scene_statement_names()) {
    // Calls are listed by their stems, with the suffixes in braces.
    while (manual.find("`" + std::string(name)) == std::string::npos &&
           std::string_view("234bdfisuvx").find(name.back()) != std::string_view::npos) {
      name.remove_suffix(1);
    }
    EXPECT_NE(manual.find("`" + std::string(name)), std::string::npos) << name;
  }
}

}  // namespace
}  // namespace pru::test
