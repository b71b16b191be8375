// Transform, clipping and polygon mode.
#include "tb/tests/support/played_scene.hpp"

namespace pru::test {
namespace {

std::array<float, 3> window_of(const std::string& setup, const std::string& vertex) {
  const Played played(setup + "\n" + primitive("GL_POINTS", {vertex}));
  EXPECT_THAT(played.warnings, IsEmpty());
  const Vertex& v = played.drawn.at(0);
  return {v.x, v.y, v.z};
}

TEST(Transform, FollowsTheMatricesAndTheViewport) {
  const std::string screen = "framebuffer 100 200\n";
  const std::string pixels = screen + "glMatrixMode GL_PROJECTION\ngluOrtho2D 0 100 0 200\n" +
                             "glMatrixMode GL_MODELVIEW\n";
  EXPECT_THAT(window_of(screen, "0 0.5 0 1"), ElementsAre(50, 150, 0.5));
  EXPECT_THAT(window_of(screen, "1 -1 1 2"), ElementsAre(75, 50, 0.75));
  EXPECT_THAT(window_of("glViewport 10 20 4 8\nglDepthRange 1 0.5", "1 0 1 1"),
              ElementsAre(14, 24, 0.5));
  EXPECT_THAT(window_of(pixels + "glTranslatef 10 20 0\nglScaled 2 3 1", "1 1 0 1"),
              ElementsAre(12, 23, 0.5));
  EXPECT_THAT(window_of(pixels + "glRotatef 90 0 0 5", "0 -7 0 1"), ElementsAre(7, 0, 0.5));
  EXPECT_THAT(window_of(pixels + "glLoadMatrixf 1 0 0 0  0 1 0 0  0 0 1 0  5 6 0 1\n" +
                            "glMultTransposeMatrixd 2 0 0 1  0 2 0 0  0 0 1 0  0 0 0 1",
                        "1 1 0 1"),
              ElementsAre(8, 8, 0.5));
  EXPECT_THAT(window_of(pixels + "glPushMatrix\nglTranslatex 65536 0 0\nglPopMatrix", "3 4 0 1"),
              ElementsAre(3, 4, 0.5));
  EXPECT_THAT(window_of(screen + "glScalef 9 9 9\nglLoadIdentity", "0 1 0 1"),
              ElementsAre(50, 200, 0.5));
  // Depth at distance d is f (d - n) / (d (f - n)).
  EXPECT_THAT(window_of(screen + "glMatrixMode GL_PROJECTION\nglFrustum -1 1 -2 2 1 3", "1 1 -2 1"),
              ElementsAre(75, 125, 0.75));
  EXPECT_THAT(window_of(screen + "glMatrixMode GL_PROJECTION\ngluPerspective 90 2 1 3", "1 1 -2 1"),
              ElementsAre(62.5, 150, 0.75));
  EXPECT_THAT(window_of("api vulkan\nmaintenance5\nglViewport 0 8 8 -8", "0.5 0.5 0.25 1"),
              ElementsAre(6, 2, 0.25));
}

TEST(Transform, EyePositionComesFromTheModelviewAlone) {
  const Played played(
      "eye 9 9 9\nglMatrixMode GL_PROJECTION\ngluPerspective 90 1 1 10\nglMatrixMode GL_MODELVIEW\n"
      "gluLookAt 4 0 0  0 0 0  0 1 0\n" +
      primitive("GL_POINTS", {"0 1 -3 1", "0 2 -6 2"}) + "point 1 1");
  EXPECT_THAT(played.drawn.at(0).eye, ElementsAre(3, 1, -4));
  EXPECT_THAT(played.drawn.at(1).eye, ElementsAre(3, 1, -4));
  EXPECT_THAT(played.drawn.at(2).eye, ElementsAre(9, 9, 9));
}

TEST(Transform, WholePixelsStayWholeUpToTheEdges) {
  for (int size = 1; size <= 120; ++size) {
    std::string scene = "framebuffer " + std::to_string(size) + " 1\nglOrtho -3 " +
                        std::to_string(size - 3) + " 0 1 -1 1\nglBegin GL_POINTS\n";
    for (int x = 0; x <= size; ++x) scene += "glVertex2i " + std::to_string(x - 3) + " 0\n";
    const Played played(scene + "glEnd");
    ASSERT_EQ(played.drawn.size(), size + 1);
    for (const Vertex& vertex : played.drawn) ASSERT_EQ(vertex.x, vertex.tag) << size;
  }
}

TEST(Transform, StacksOverflowAndUnderflow) {
  std::string pushes;
  for (int i = 0; i < 31; ++i) pushes += "glPushMatrix\n";
  EXPECT_THAT(
      Played("glPopMatrix\nglGetError\n" + pushes + "glGetError\nglPushMatrix\nglGetError").printed,
      ElementsAre("GL_STACK_UNDERFLOW", "GL_NO_ERROR", "GL_STACK_OVERFLOW"));
}

TEST(Clipping, DiscardsByTheCentreAsEachApiSays) {
  const auto kept = [](const std::string& setup) {
    const Played played(setup + "\n" +
                        primitive("GL_POINTS", {"1 -1 1 1", "-1.25 0 0 1", "0 1.001 0 1",
                                                "0 0 -1 1", "0 0 1.5 1", "0 0 0 -1", "0 0 0 0"}));
    EXPECT_EQ(played.submitted, 7);
    return played.tags();
  };
  for (const std::string api : {"api gl", "api glcore", "api gles1"}) {
    EXPECT_THAT(kept(api), ElementsAre(0, 3));
    EXPECT_THAT(kept(api + "\npointClippingBehavior near_and_far"), ElementsAre(0, 1, 2, 3));
  }
  EXPECT_THAT(kept("api gles2"), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(kept("api gles2\npointClippingBehavior all_planes"), ElementsAre(0, 3));
  EXPECT_THAT(kept("api vulkan"), ElementsAre(0));
  EXPECT_THAT(
      kept("api vulkan\npointClippingBehavior VK_POINT_CLIPPING_BEHAVIOR_USER_CLIP_PLANES_ONLY"),
      ElementsAre(0, 1, 2, 3, 4));
  EXPECT_THAT(window_of("api gles2\nframebuffer 16 16\ngl_PointSize 8", "-1.25 0 0 1"),
              ElementsAre(-2, 8, 0.5));
}

TEST(Clipping, AUserPlaneKeepsTheModelviewOfItsCall) {
  const std::string plane = "glTranslatef 0.5 0 0\nglClipPlane GL_CLIP_PLANE2 1 0 0 0\n";
  const std::string points =
      "glLoadIdentity\n" + primitive("GL_POINTS", {"0.25 0 0 1", "0.5 0 0 1"}) + "point 0 0";
  EXPECT_THAT(Played(plane + points).tags(), ElementsAre(0, 1, 2));
  EXPECT_THAT(Played(plane + "glEnable GL_CLIP_PLANE2\n" + points).tags(), ElementsAre(1, 2));
}

TEST(Clipping, NegativeDistancesDiscard) {
  const auto count = [](const std::string& setup) {
    return Played(setup + "\n" + primitive("GL_POINTS", {"0 0 0 1"})).drawn.size();
  };
  EXPECT_EQ(count("api glcore\ngl_ClipDistance[1] -1"), 1);
  EXPECT_EQ(count("api glcore\nglEnable GL_CLIP_DISTANCE1\ngl_ClipDistance[1] -1"), 0);
  EXPECT_EQ(count("api glcore\nglEnable GL_CLIP_DISTANCE1\ngl_ClipDistance[1] 0"), 1);
  EXPECT_EQ(count("api glcore\ngl_CullDistance[7] = -0.5"), 0);
  EXPECT_EQ(count("api vulkan\ngl_ClipDistance[1] -1"), 0);
  EXPECT_EQ(count("api vulkan\npointClippingBehavior user_planes_only\ngl_ClipDistance[0] -1"), 0);
  EXPECT_EQ(count("api vulkan\ngl_ClipDistance[1] -1\ngl_ClipDistance[1] unwritten"), 1);
}

// Counter-clockwise with y upward, then clockwise.
const std::string kTwoTriangles =
    primitive("GL_TRIANGLES", {"0 0 0 1", "1 0 0 1", "0 1 0 1", "0 0 0 1", "0 1 0 1", "1 0 0 1"});
const std::string kPointMode = "glPolygonMode GL_FRONT_AND_BACK GL_POINT\n";
const std::string kCulledPointMode = kPointMode + "glEnable GL_CULL_FACE\n";

TEST(PolygonMode, DrawsTheVerticesOfFacesThatSurvive) {
  const auto kept = [](const std::string& setup) { return Played(setup + kTwoTriangles).tags(); };
  EXPECT_THAT(kept(kPointMode), ElementsAre(0, 1, 2, 3, 4, 5));
  EXPECT_THAT(kept(kCulledPointMode), ElementsAre(0, 1, 2));
  EXPECT_THAT(kept(kCulledPointMode + "glFrontFace GL_CW\n"), ElementsAre(3, 4, 5));
  EXPECT_THAT(kept(kCulledPointMode + "glCullFace GL_FRONT\n"), ElementsAre(3, 4, 5));
  EXPECT_THAT(kept(kCulledPointMode + "glCullFace GL_FRONT_AND_BACK\n"), IsEmpty());
  EXPECT_THAT(kept("glPolygonMode GL_BACK GL_POINT\n"), ElementsAre(3, 4, 5));
  const std::string vulkan =
      "api vulkan\npolygonMode VK_POLYGON_MODE_POINT\ncullMode VK_CULL_MODE_BACK_BIT\n";
  EXPECT_THAT(kept(vulkan), ElementsAre(3, 4, 5));
  EXPECT_THAT(kept(vulkan + "frontFace VK_FRONT_FACE_CLOCKWISE\n"), ElementsAre(0, 1, 2));
  EXPECT_THAT(kept(vulkan + "glViewport 0 8 8 -8\n"), ElementsAre(0, 1, 2));
}

TEST(PolygonMode, KnowsEveryPrimitive) {
  const auto kept = [](const std::string& mode, const std::vector<std::string>& vertices) {
    return Played(kCulledPointMode + primitive(mode, vertices)).tags();
  };
  const std::vector<std::string> zigzag{"0 0 0 1", "1 0 0 1", "0 1 0 1", "1 1 0 1"};
  const std::vector<std::string> ring{"0 0 0 1", "1 0 0 1", "1 1 0 1", "0 1 0 1", "-1 0 0 1"};
  EXPECT_THAT(kept("GL_TRIANGLE_STRIP", zigzag), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(kept("GL_QUAD_STRIP", zigzag), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(kept("GL_TRIANGLE_FAN", zigzag), ElementsAre(0, 1, 2));
  EXPECT_THAT(kept("GL_TRIANGLES", ring), ElementsAre(0, 1, 2));
  EXPECT_THAT(kept("GL_QUADS", ring), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(kept("GL_POLYGON", ring), ElementsAre(0, 1, 2, 3, 4));
  EXPECT_THAT(kept("GL_TRIANGLES", {"0 0 0 1", "2 0 0 1", "0 1 0 1"}), ElementsAre(0, 2));
  // The last vertex is behind the eye: dividing by its w would turn the face round.
  EXPECT_THAT(kept("GL_TRIANGLES", {"0 0 0 1", "1 0 0 1", "0 1 0 -1"}), ElementsAre(0, 1));
}

TEST(PolygonMode, HeedsEdgeFlagsAndCullDistances) {
  const auto kept = [](const std::string& first, const std::string& later) {
    return Played(kPointMode + "glBegin GL_TRIANGLES\n" + first + "\nglVertex2f 0 0\n" + later +
                  "\nglVertex2f 1 0\nglVertex2f 0 1\nglEnd")
        .tags();
  };
  EXPECT_THAT(kept("glEdgeFlag GL_FALSE", "glEdgeFlag GL_TRUE"), ElementsAre(1, 2));
  EXPECT_THAT(kept("gl_CullDistance[0] -1", "gl_CullDistance[0] 1"), ElementsAre(0, 1, 2));
  EXPECT_THAT(kept("gl_CullDistance[0] -1", ""), IsEmpty());
}

TEST(PolygonMode, VulkanTakesPointSizeOnlyWithItsProperty) {
  const std::string setup = "api vulkan\npolygonMode VK_POLYGON_MODE_POINT\n";
  EXPECT_THAT(Played(setup + kTwoTriangles).warnings, IsEmpty());
  EXPECT_THAT(Played(setup + "gl_PointSize 5\n" + kTwoTriangles).sizes(),
              testing::AllOf(testing::SizeIs(6), testing::Each(1)));
  EXPECT_THAT(Played(setup + "polygonModePointSize on\ngl_PointSize 5\n" + kTwoTriangles).sizes(),
              testing::AllOf(testing::SizeIs(6), testing::Each(5)));
  EXPECT_THAT(Played(setup + "polygonModePointSize on\n" + kTwoTriangles).warnings,
              ElementsAre(HasSubstr("maintenance5")));
}

TEST(PolygonMode, OtherPrimitivesAreCountedAndSkipped) {
  const Played played(kTwoTriangles + primitive("GL_LINES", {"0 0 0 1", "1 0 0 1"}) +
                      "glVertex2f 0 0\npoint 1 1");
  EXPECT_THAT(played.tags(), ElementsAre(9));
  EXPECT_THAT(played.warnings, ElementsAre(HasSubstr("not drawn"), HasSubstr("outside glBegin")));
}

}  // namespace
}  // namespace pru::test
