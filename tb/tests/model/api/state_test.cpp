// GL state, errors and queries in each API.
#include <map>

#include "pru/api/context.hpp"
#include "tb/tests/support/played_scene.hpp"

namespace pru::test {
namespace {

TEST(ApiState, EachApiStartsWithItsOwnRules) {
  using namespace control;
  const auto control_of = [](const std::string& setup) {
    return Played(setup + "\npoint 1 1").drawn.at(0).state.get(Reg::kControl) & ~kMultisample;
  };
  EXPECT_EQ(control_of(""), kAttenuate | kFade | kFlipT);
  EXPECT_EQ(control_of("api gles1"), kAttenuate | kFade | kFlipT);
  EXPECT_EQ(control_of("api glcore"), kSquare | kFade | kFlipT);
  EXPECT_EQ(control_of("api gles2"), kSquare | kVertexSize | kFlipT);
  EXPECT_EQ(control_of("api vulkan"), kSquare | kVertexSize);
  EXPECT_EQ(control_of("glEnable GL_PROGRAM_POINT_SIZE\ngl_PointSize 2"),
            kVertexSize | kFade | kFlipT);
  EXPECT_EQ(control_of("glEnable GL_PROGRAM_POINT_SIZE\nglDisable GL_VERTEX_PROGRAM_POINT_SIZE"),
            kAttenuate | kFade | kFlipT);
  EXPECT_EQ(control_of("api glcore\nglDisable GL_PROGRAM_POINT_SIZE"), kSquare | kFade | kFlipT);
  EXPECT_EQ(control_of("api gles1\nglEnableClientState GL_POINT_SIZE_ARRAY_OES"),
            kVertexSize | kAttenuate | kFade | kFlipT);
  EXPECT_EQ(control_of("glEnable GL_POINT_SPRITE\nglEnable GL_POINT_SMOOTH\n"
                       "glPointParameteri GL_POINT_SPRITE_COORD_ORIGIN GL_LOWER_LEFT\n"
                       "switch eye_z_only on\nswitch viewport_cut on"),
            kSquare | kSmallSprites | kSmooth | kAttenuate | kFade | kEyeZOnly | kViewportCut);
}

TEST(ApiState, ACallOrEnumThatAnApiLacksGivesItsError) {
  // A letter for each of gl, glcore, gles1, gles2 and vulkan: none, Enum, Value or Operation.
  const std::vector<std::pair<std::string, std::string>> cases{
      {"glPointSize 2", "...OO"},
      {"glPointSize 0", "VVVOO"},
      {"glPointSize -1", "VVVOO"},
      {"glPointSizex 65536", "OO.OO"},
      {"glPointSizex 0", "OOVOO"},
      {"glPointParameterf GL_POINT_SIZE_MIN 2", ".E.OO"},
      {"glPointParameterf GL_POINT_SIZE_MAX -2", "VEVOO"},
      {"glPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 0", "...OO"},
      {"glPointParameterf GL_POINT_FADE_THRESHOLD_SIZE -1", "VVVOO"},
      {"glPointParameterf GL_POINT_DISTANCE_ATTENUATION 1", "EEEOO"},
      {"glPointParameterfv GL_POINT_DISTANCE_ATTENUATION -1 0 0", ".E.OO"},
      {"glPointParameteriv GL_POINT_DISTANCE_ATTENUATION 1 0 0", ".EOOO"},
      {"glPointParameterxv GL_POINT_DISTANCE_ATTENUATION 1 0 0", "OO.OO"},
      {"glPointParameterx GL_POINT_SIZE_MIN 1", "OO.OO"},
      {"glPointParameterf GL_POINT_SPRITE_COORD_ORIGIN GL_LOWER_LEFT", "..EOO"},
      {"glPointParameteri GL_POINT_SPRITE_COORD_ORIGIN GL_FRONT", "EEOOO"},
      {"glPointParameterf GL_POINT_SIZE 2", "EEEOO"},
      {"glEnable GL_POINT_SMOOTH", ".E.EE"},
      {"glDisable GL_POINT_SPRITE", ".E.EE"},
      {"glIsEnabled GL_POINT_SPRITE_OES", ".E.EE"},
      {"glDisable GL_MULTISAMPLE", "...EE"},
      {"glEnable GL_PROGRAM_POINT_SIZE", "..EEE"},
      {"glEnable GL_SCISSOR_TEST", "....."},
      {"glEnable GL_CLIP_DISTANCE7", "...EE"},
      {"glEnable 0x3008", "EEEEE"},
      {"glEnable GL_POINT_SIZE_ARRAY_OES", "EEEEE"},
      {"glEnableClientState GL_POINT_SIZE_ARRAY_OES", "EO.OO"},
      {"glPointSizePointerOES 1", "OO.OO"},
      {"gl_PointSize 2", "..O.."},
      {"glClipPlane GL_CLIP_PLANE0 1 0 0 0", ".O.OO"},
      {"glPolygonMode GL_FRONT_AND_BACK GL_POINT", "..OO."},
      {"glPolygonMode GL_FRONT GL_POINT", ".EOOE"},
      {"glGetFloatv GL_POINT_SIZE", "...EE"},
      {"glGetFloatv GL_POINT_SIZE_MAX", ".E.EE"},
      {"glGetFloatv GL_ALIASED_POINT_SIZE_RANGE", ".E..E"},
      {"glGetFloatv GL_SMOOTH_POINT_SIZE_RANGE", "...EE"},
      {"glGetFloatv GL_POINT_SIZE_GRANULARITY", "..EEE"},
      {"glGetFixedv GL_POINT_SIZE", "OO.OO"},
      {"glScissor 0 0 -1 1", "VVVVV"},
      {"glViewport 0 8 8 -8", "VVVV."},
      {"glOrtho 0 0 0 1 0 1", "VVVVV"},
      {"glFrustum 0 1 0 1 0 1", "VVVVV"},
      {"glMatrixMode GL_FRONT", "EEEEE"},
      {"glBegin GL_FRONT", "EEEEE"},
      {"glEnd", "OOOOO"},
      {"glDisable GL_ALPHA_TEST", ".E.EE"},
      {"glDisable 0x809E", "....E"},
      {"glEnable GL_DEPTH_CLAMP", "..EEE"},
      {"glEnable GL_VERTEX_ARRAY", "EEEEE"},
      {"glEnableClientState 0x8074", ".O.OO"},
      {"glEnableClientState GL_EDGE_FLAG_ARRAY", ".OEOO"},
      {"glEnableClientState GL_FOG", "EOEOO"},
      {"glGetIntegerv 0x0B40", "..EEE"},
      {"glGetIntegerv 0x0B45", "....."},
      {"glGetIntegerv 0x1234", "EEEEE"},
      {"glHint GL_POINT_SMOOTH_HINT GL_NICEST", ".E.EO"},
      {"glHint GL_GENERATE_MIPMAP_HINT GL_FASTEST", ".E..O"},
      {"glHint GL_LINE_SMOOTH_HINT GL_FRONT", "EEEEO"},
      {"glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);", ".O.OO"},
      {"glTexEnvf GL_POINT_SPRITE_OES GL_COORD_REPLACE_OES 2", "VOVOO"},
      {"glTexEnvi GL_POINT_SPRITE GL_POINT_SIZE 1", "EOEOO"},
      {"glTexEnvi GL_FRONT GL_COORD_REPLACE 1", "EOEOO"},
      {"glPointParameteriNV GL_POINT_SPRITE_COORD_ORIGIN GL_LOWER_LEFT", "..OOO"},
  };
  const std::map<char, std::string> names{{'.', "GL_NO_ERROR"},
                                          {'E', "GL_INVALID_ENUM"},
                                          {'V', "GL_INVALID_VALUE"},
                                          {'O', "GL_INVALID_OPERATION"}};
  for (const auto& [call, errors] : cases) {
    for (std::size_t i = 0; i < api::kApiNames.size(); ++i) {
      const std::string scene = "api " + std::string(api::kApiNames[i]) + "\n" + call;
      const Played played(scene + "\nglGetError");
      EXPECT_EQ(played.printed.back(), names.at(errors[i])) << scene;
      EXPECT_EQ(played.warnings.size(), errors[i] == '.' ? 0 : 1) << scene;
    }
  }
}

TEST(ApiState, AnErrorIgnoresTheCallAndTheFirstOneIsKept) {
  const Played played(
      "glPointSize 3\nglPointSize 0\nglEnable 7\nglGetError\nglGetError\npoint 1 1");
  EXPECT_THAT(played.printed, ElementsAre("GL_INVALID_VALUE", "GL_NO_ERROR"));
  EXPECT_THAT(played.warnings,
              ElementsAre(StartsWith("t:2: GL_INVALID_VALUE"), StartsWith("t:3: GL_INVALID_ENUM")));
  EXPECT_THAT(played.sizes(), ElementsAre(3));
}

TEST(ApiState, StateIsLockedBetweenBeginAndEnd) {
  for (const std::string call :
       {"glPointSize 5", "glEnable GL_POINT_SMOOTH", "glPointParameterf GL_POINT_SIZE_MIN 2",
        "glTranslatef 1 0 0", "glViewport 0 0 1 1", "glGetFloatv GL_POINT_SIZE", "glGetError",
        "glBegin GL_LINES", "framebuffer 8 8"}) {
    const Played played("glBegin GL_POINTS\nglVertex2f 0 0\n" + call +
                        "\nglVertex2f 0 0\nglEnd\nglGetError");
    EXPECT_EQ(played.printed.back(), "GL_INVALID_OPERATION") << call;
    EXPECT_EQ(played.drawn.at(1).state, played.drawn.at(0).state) << call;
    EXPECT_EQ(played.drawn.at(1).x, 128) << call;
  }
}

std::string answer(const std::string& scene, const io::SceneOptions& options = {}) {
  const Played played(scene, options);
  return played.printed.empty() ? "" : played.printed.back();
}

TEST(ApiQueries, GiveTheInitialStateAndTheLimits) {
  for (const std::string expected :
       {"GL_POINT_SIZE = 1", "GL_POINT_SIZE_MIN = 0", "GL_POINT_SIZE_MAX = 2048",
        "GL_POINT_FADE_THRESHOLD_SIZE = 1", "GL_POINT_DISTANCE_ATTENUATION = 1 0 0",
        "GL_ALIASED_POINT_SIZE_RANGE = 1 2048", "GL_ALIASED_POINT_SIZE_GRANULARITY = 1",
        "GL_SMOOTH_POINT_SIZE_RANGE = 0.125 256", "GL_POINT_SIZE_RANGE = 0.125 256",
        "GL_SMOOTH_POINT_SIZE_GRANULARITY = 0.00390625", "GL_POINT_SIZE_GRANULARITY = 0.00390625",
        "GL_POINT_SPRITE_COORD_ORIGIN = 36002", "GL_MULTISAMPLE = 1", "GL_POINT_SMOOTH = 0",
        "GL_VIEWPORT = 0 0 256 256", "GL_SCISSOR_BOX = 0 0 256 256", "GL_POINT_SIZE_MIN_ARB = 0",
        "GL_DISTANCE_ATTENUATION_EXT = 1 0 0"}) {
    EXPECT_EQ(answer("glGetFloatv " + expected.substr(0, expected.find(' '))), expected);
  }
  EXPECT_EQ(answer("api glcore\nglGetFloatv GL_POINT_SIZE_RANGE"), "GL_POINT_SIZE_RANGE = 1 2048");
}

TEST(ApiQueries, ConvertTheValueAsGiven) {
  const std::string set = "glPointSize 4.5\n";
  EXPECT_EQ(answer(set + "glGetFloatv GL_POINT_SIZE"), "GL_POINT_SIZE = 4.5");
  EXPECT_EQ(answer(set + "glGetIntegerv GL_POINT_SIZE"), "GL_POINT_SIZE = 5");
  EXPECT_EQ(answer(set + "glGetBooleanv gl_point_size"), "GL_POINT_SIZE = GL_TRUE");
  EXPECT_EQ(answer("glGetBooleanv GL_POINT_DISTANCE_ATTENUATION"),
            "GL_POINT_DISTANCE_ATTENUATION = GL_TRUE GL_FALSE GL_FALSE");
  EXPECT_EQ(answer("glPointSize 5000.1\nglGetFloatv(GL_POINT_SIZE, &size);"),
            "GL_POINT_SIZE = 5000.1");
  EXPECT_EQ(answer("glPointSize inf\nglGetIntegerv GL_POINT_SIZE"), "GL_POINT_SIZE = 2147483647");
  EXPECT_EQ(answer("glPointParameterf GL_POINT_SIZE_MAX 9000\nglGetFloatv GL_POINT_SIZE_MAX"),
            "GL_POINT_SIZE_MAX = 9000");
  EXPECT_EQ(answer("api gles1\nglPointSizex 0x28000\nglGetFloatv GL_POINT_SIZE"),
            "GL_POINT_SIZE = 2.5");
  EXPECT_EQ(answer("api gles1\nglPointParameterxv GL_POINT_DISTANCE_ATTENUATION 65536 32768 1\n"
                   "glGetFixedv GL_POINT_DISTANCE_ATTENUATION"),
            "GL_POINT_DISTANCE_ATTENUATION = 65536 32768 1");
  EXPECT_EQ(answer("glEnable GL_POINT_SMOOTH\nglIsEnabled GL_POINT_SMOOTH"),
            "GL_POINT_SMOOTH = GL_TRUE");
  EXPECT_EQ(answer("register SIZE_MAX 3\nglGetFloatv GL_POINT_SIZE_MAX"), "GL_POINT_SIZE_MAX = 3");
  EXPECT_EQ(answer("api gles2\nglGetFloatv GL_POINT_SIZE"), "");
}

TEST(ApiQueries, StateBesideThatOfPointsIsLegal) {
  EXPECT_EQ(answer("glPolygonMode GL_BACK GL_POINT\nglGetIntegerv GL_POLYGON_MODE"),
            "GL_POLYGON_MODE = 6914 6912");
  EXPECT_EQ(answer("glGetIntegerv 0x0B45"), "GL_CULL_FACE_MODE = 1029");
  EXPECT_EQ(answer("glEnableClientState GL_VERTEX_ARRAY\nglIsEnabled 0x8074"),
            "GL_VERTEX_ARRAY = GL_TRUE");
  EXPECT_EQ(answer("glGetIntegerv GL_POINT_SMOOTH_HINT"), "GL_POINT_SMOOTH_HINT = 4352");
  EXPECT_EQ(answer("glHint GL_POINT_SMOOTH_HINT GL_NICEST\nglGetIntegerv 0x0C51"),
            "GL_POINT_SMOOTH_HINT = 4354");
  EXPECT_EQ(answer("glTexEnv GL_POINT_SPRITE GL_COORD_REPLACE 1\n"
                   "glGetTexEnviv GL_POINT_SPRITE GL_COORD_REPLACE"),
            "GL_COORD_REPLACE = 1");
  // 0x0D33 is GL_MAX_TEXTURE_SIZE.
  const Played played(
      "glEnable GL_FOG\nglGetIntegerv 0x0D33\n"
      "glTexEnvi GL_TEXTURE_ENV GL_TEXTURE_ENV_MODE GL_MODULATE\n"
      "glBegin GL_LINES_ADJACENCY\nglEnd\nglGetError");
  EXPECT_THAT(played.printed, ElementsAre("GL_NO_ERROR"));
  EXPECT_THAT(played.warnings,
              ElementsAre(HasSubstr("GL_FOG has no effect"), HasSubstr("no answer"),
                          HasSubstr("GL_TEXTURE_ENV has no effect")));
}

TEST(ApiState, DepthClampAndRasterizerDiscardDecideWhatIsDrawn) {
  const std::string points = primitive("GL_POINTS", {"0 0 0 1", "0 0 2 1", "2 0 0 1"});
  const Played clamped("glEnable GL_DEPTH_CLAMP\n" + points);
  EXPECT_THAT(clamped.tags(), ElementsAre(0, 1));
  EXPECT_EQ(clamped.drawn.at(1).z, 1);
  const Played discarded("glEnable GL_RASTERIZER_DISCARD\npoint 1 1\n" + points +
                         "glDisable GL_RASTERIZER_DISCARD\npoint 1 1");
  EXPECT_THAT(discarded.tags(), ElementsAre(4));
  EXPECT_THAT(discarded.may_be_kept, IsEmpty());
}

TEST(ApiState, AVerdictHearsOfClippedPointsThatTheApiAllowsToBeKept) {
  const auto open = [](const std::string& setup) {
    const std::string points =
        primitive("GL_POINTS", {"0 0 0 1", "-1.1 0 0 1", "0 0 2 1", "0 0 0 -1"});
    return Played(setup + "\n" + points).may_be_kept;
  };
  EXPECT_THAT(open("api gl"), ElementsAre(1));
  EXPECT_THAT(open("api glcore"), ElementsAre(1));
  EXPECT_THAT(open("api vulkan"), ElementsAre(1, 2));
  EXPECT_THAT(open("api gles1"), IsEmpty());
  EXPECT_THAT(open("api gles2"), IsEmpty());
  EXPECT_THAT(open("pointClippingBehavior all_planes"), IsEmpty());
  EXPECT_THAT(open("glEnable GL_CLIP_PLANE0\nglClipPlane GL_CLIP_PLANE0 1 0 0 0"), IsEmpty());
}

TEST(ApiQueries, LimitsFollowTheConfiguration) {
  const io::SceneOptions options{
      .config = {.size_frac_bits = 2, .max_size = 100, .max_disc_size = 64, .max_samples = 4}};
  EXPECT_EQ(answer("glGetFloatv GL_POINT_SIZE_RANGE", options), "GL_POINT_SIZE_RANGE = 0.25 64");
  EXPECT_EQ(answer("glGetFloatv GL_POINT_SIZE_MAX", options), "GL_POINT_SIZE_MAX = 100");
  EXPECT_EQ(answer("api vulkan\npointSizeRange", options), "pointSizeRange = 1 100");
  EXPECT_EQ(answer("api vulkan\npointSizeGranularity", options), "pointSizeGranularity = 0.25");
  EXPECT_THAT(refusal("framebuffer 8 8 8", options), HasSubstr("max_samples = 4"));
}

TEST(ApiState, BoxesAreHeldToTheLargestFramebuffer) {
  const auto box = [](const std::string& setup) {
    return Played("framebuffer 64 32\n" + setup + "\npoint 1 1").drawn.at(0).state.clip_box();
  };
  EXPECT_EQ(box("glScissor 1 2 3 4"), (Box{0, 0, 64, 32}));
  EXPECT_EQ(box("glEnable GL_SCISSOR_TEST"), (Box{0, 0, 64, 32}));
  EXPECT_EQ(box("glEnable GL_SCISSOR_TEST\nglScissor -2 2 5 4"), (Box{0, 2, 3, 6}));
  EXPECT_EQ(box("glEnable GL_SCISSOR_TEST\nglScissor 9 9 2147483647 65537"), (Box{9, 9, 64, 32}));
  EXPECT_EQ(box("glViewport 4 4 8 8"), (Box{0, 0, 64, 32}));
  EXPECT_EQ(box("glViewport 4 4 8 8\nswitch viewport_cut on"), (Box{4, 4, 12, 12}));
}

TEST(ApiContext, SendsOnlyChangesAndBatchesVertices) {
  VertexLog log;
  api::Context gl(api::Api::kGl, log);
  gl.framebuffer(kMaxFramebufferSize, kMaxFramebufferSize);  // As after a reset.
  for (int i = 0; i < 100; ++i) {
    gl.point_size(9);
    gl.point_size(i < 50 ? 2 : 3);
    gl.window_point({1, 1, 0}, {});
  }
  gl.point_size(7);
  EXPECT_EQ(gl.finish(), 100);
  EXPECT_EQ(log.writes, 2);
  EXPECT_EQ(log.batches, 2);
  EXPECT_EQ(log.drawn.at(49).state.get_float(Reg::kPointSize), 2);
  EXPECT_EQ(log.drawn.at(50).state.get_float(Reg::kPointSize), 3);
}

TEST(ApiContext, TagsDoNotWrap) {
  const Played played("skip 4294967295\npoint 1 1");
  EXPECT_THAT(played.tags(), ElementsAre(4294967295));
  EXPECT_EQ(played.submitted, 4294967296);
  EXPECT_THAT(refusal("skip 4294967295\npoint 1 1\npoint 1 1"), StartsWith("t:3: more than"));
}

}  // namespace
}  // namespace pru::test
