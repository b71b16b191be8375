// Where a point's size comes from: the state, an array, or the last shader stage.
#include "pru/exact/size.hpp"
#include "tb/tests/support/played_scene.hpp"

namespace pru::test {
namespace {

const std::string kProgramSize = "api glcore\nglEnable GL_PROGRAM_POINT_SIZE\n";
const std::string kPassOn = "gl_PointSize = gl_in[0].gl_PointSize;\n";

std::string stage(const std::string& name, const std::string& body) {
  return "shader " + name + "\n" + body + "end\n";
}

TEST(PointSize, TheShaderDecidesOnlyWhenAskedTo) {
  const Played played(
      "api glcore\ngl_PointSize 10\npoint 1 1\nglEnable GL_PROGRAM_POINT_SIZE\npoint 1 1");
  EXPECT_THAT(played.sizes(), ElementsAre(1, 10));
  EXPECT_THAT(played.warnings, IsEmpty());
}

TEST(PointSize, TheArrayGivesEachVertexItsOwn) {
  const Played played(
      "api gles1\nglPointSize 7\nglPointSizePointerOES 2 3 4\n"
      "glEnableClientState GL_POINT_SIZE_ARRAY_OES\n" +
      primitive("GL_POINTS", {"0 0 0 1", "9 0 0 1", "0 0 0 1"}) +
      "point 1 1\nglDisableClientState GL_POINT_SIZE_ARRAY_OES\npoint 1 1");
  EXPECT_THAT(played.sizes(), ElementsAre(2, 4, 4, 7));
}

TEST(PointSize, UnwrittenWarnsOnceForEachPlaceAndFailsWhenStrict) {
  const std::string points =
      "point 1 1\npoint 1 1\ngl_PointSize 3\npoint 1 1\ngl_PointSize unwritten\npoint 1 1";
  const Played played("api gles2\n" + points);
  EXPECT_THAT(played.sizes(), ElementsAre(1, 1, 3, 1));
  EXPECT_THAT(played.warnings, ElementsAre(StartsWith("t:2: "), StartsWith("t:7: ")));
  for (const std::string api : {"api gles2\n", "api vulkan\n"}) {
    EXPECT_THAT(refusal<CheckFailure>(api + points, {.strict = true}),
                testing::AllOf(StartsWith("t:2: "), HasSubstr("did not write gl_PointSize")));
  }
  const Played valid("api vulkan\nmaintenance5 on\n" + points, {.strict = true});
  EXPECT_THAT(valid.sizes(), ElementsAre(1, 1, 3, 1));
  EXPECT_THAT(valid.warnings, IsEmpty());
}

// OpenGL 2.1, section 3.3.
TEST(PointSize, OnlyTheFixedFunctionsAttenuateAndOnlyAShaderWritesASize) {
  const auto widths = [](const std::string& scene) {
    const Played played("glPointSize 8\nglPointParameterfv GL_POINT_DISTANCE_ATTENUATION 4 0 0\n" +
                        scene + "\npoint 1 1");
    std::vector<double> all;
    for (const auto& entry : played.drawn)
      all.push_back(exact::derived_size(entry, entry.state, {}));
    return all;
  };
  const std::string program = "glEnable GL_PROGRAM_POINT_SIZE\n";
  const std::string vertex = stage("vertex", "gl_PointSize = 3;\n");
  EXPECT_THAT(widths(vertex), ElementsAre(8));
  EXPECT_THAT(widths(vertex + "glPointParameterf GL_POINT_SIZE_MAX 2"), ElementsAre(8));
  EXPECT_THAT(widths(stage("geometry", "EmitVertex\n")), ElementsAre(8));
  EXPECT_THAT(widths(program + vertex + "point 1 1\nglDisable GL_PROGRAM_POINT_SIZE"),
              ElementsAre(3, 8));
  EXPECT_THAT(widths(program), ElementsAre(4));
  EXPECT_THAT(widths("shader vertex off\n" + program), ElementsAre(4));
  EXPECT_THAT(widths(program + "point 1 1\n" + vertex + "point 1 1\nshader vertex off"),
              ElementsAre(4, 3, 4));
  // With no shader block, gl_PointSize stands for a shader wherever GL_PROGRAM_POINT_SIZE is on.
  EXPECT_THAT(widths("gl_PointSize 3\npoint 1 1\n" + program), ElementsAre(4, 3));
  EXPECT_THAT(widths(program + "point 1 1\ngl_PointSize 3"), ElementsAre(1, 3));
  EXPECT_THAT(widths("register CONTROL VERTEX_SIZE ATTENUATE\ngl_PointSize 3"), ElementsAre(1.5));

  const Played fixed(program + "point 1 1\nglIsEnabled GL_PROGRAM_POINT_SIZE", {.strict = true});
  EXPECT_THAT(fixed.printed, ElementsAre("GL_PROGRAM_POINT_SIZE = GL_TRUE"));
}

TEST(Stages, AnUnwrittenSizeIsOneOnlyWhereTheApiSaysSo) {
  const auto fault = [](const std::string& setup) {
    const std::string scene = setup + "point 1 1";
    std::string message = refusal<CheckFailure>(scene, {.strict = true});
    const Played played(scene);
    EXPECT_EQ(played.sizes().back(), 1) << scene;
    EXPECT_EQ(played.drawn.back().flags, message.empty() ? Vertex::kSizeWritten : 0) << scene;
    return message;
  };
  const std::string bare = stage("geometry", "EmitVertex\n");
  const std::string partial = stage("geometry", "gl_PointSize 4\nEmitVertex\nEmitVertex\n");
  const std::string tessellation = stage("tess_control", "") + stage("tess_evaluation", "");

  const std::string es = "api gles2\nglsl 320 es\ngl_PointSize 6\n";
  EXPECT_EQ(fault(es + bare), "");
  EXPECT_EQ(fault(es + tessellation), "");
  EXPECT_THAT(fault(es + partial), HasSubstr("undefined"));

  const std::string m5 = "api vulkan\nmaintenance5 on\n";
  EXPECT_EQ(fault(m5 + bare), "");
  EXPECT_EQ(fault(m5 + tessellation), "");
  EXPECT_THAT(fault(m5 + partial), HasSubstr("invalid, as maintenance5"));
  EXPECT_THAT(fault(m5 + stage("geometry", kPassOn + "EmitVertex\n")), HasSubstr("invalid"));

  const std::string off =
      "api vulkan\nshaderTessellationAndGeometryPointSize off\ngl_PointSize 6\n";
  EXPECT_EQ(fault(off + bare), "");
  EXPECT_THAT(fault("api vulkan\n" + bare), HasSubstr("invalid without maintenance5"));
  EXPECT_THAT(fault(off + stage("geometry", kPassOn + "EmitVertex\n")),
              HasSubstr("without shaderTessellationAndGeometryPointSize"));
  EXPECT_THAT(Played(off + "point 1 1").sizes(), ElementsAre(6));
}

TEST(Stages, TessellationTakesOnlyPatches) {
  const std::string setup = "api glcore\n" + stage("tess_evaluation", "");
  const Played points(setup + primitive("GL_POINTS", {"0 0 0 1"}) + "glGetError");
  EXPECT_THAT(points.printed, ElementsAre("GL_INVALID_OPERATION"));
  EXPECT_THAT(points.drawn, IsEmpty());
  EXPECT_THAT(Played(setup + primitive("GL_PATCHES", {"0 0 0 1"})).tags(), ElementsAre(0));
}

TEST(Stages, TheLastOneDecides) {
  const auto size = [](const std::string& stages) {
    const Played played(kProgramSize + "gl_PointSize 7\n" + stages + "point 1 1");
    return played.warnings.empty() ? played.sizes().at(0) : -played.sizes().at(0);
  };
  constexpr float kUndefined = -1;
  const std::string evaluation = stage("tess_evaluation", kPassOn);
  const std::string control =
      stage("tess_control", "gl_out[gl_InvocationID].gl_PointSize = 4.0;\n");
  EXPECT_EQ(size(evaluation), 7);
  EXPECT_EQ(size(control + evaluation), 4);
  EXPECT_EQ(size(stage("tess_control", "") + evaluation), kUndefined);
  EXPECT_EQ(size(control + stage("tess_evaluation", "")), kUndefined);
  EXPECT_EQ(size(control + evaluation + stage("geometry", kPassOn + "EmitVertex();\n")), 4);
  EXPECT_EQ(size(stage("tess_evaluation", "") + stage("geometry", "gl_PointSize 2\nEmitVertex\n")),
            2);
  EXPECT_EQ(size(stage("geometry", "EmitVertex\n")), kUndefined);
  EXPECT_EQ(size(stage("geometry", "EmitVertex\n") + "shader geometry off\n"), 7);
  EXPECT_EQ(size(stage("vertex", "gl_PointSize 6\n")), 6);
  EXPECT_EQ(size(stage("mesh", "gl_MeshVerticesEXT[0].gl_PointSize = 5\n")), 5);
  EXPECT_EQ(size(stage("mesh", "")), kUndefined);
}

TEST(Stages, EmitVertexLeavesTheOutputsUndefined) {
  const Played played(
      kProgramSize +
      stage("geometry", kPassOn + "EmitVertex\nEndPrimitive\nEmitVertex\ngl_PointSize 9\n" +
                            "EmitVertex\ngl_PointSize 2\n") +
      "gl_PointSize 3\npoint 1 1\ngl_PointSize 4\npoint 1 1\n" + stage("geometry", "") +
      "point 1 1");
  EXPECT_THAT(played.sizes(), ElementsAre(3, 1, 9, 4, 1, 9));
  EXPECT_THAT(played.tags(), ElementsAre(0, 1, 2, 3, 4, 5));
  EXPECT_EQ(played.submitted, 7);
  EXPECT_THAT(played.warnings, ElementsAre(HasSubstr("before each EmitVertex")));
}

TEST(Stages, DistancesTooComeFromTheLastOne) {
  const Played played("gl_CullDistance[0] -1\n" +
                      stage("geometry",
                            "EmitVertex\ngl_CullDistance[1] = gl_in[0].gl_CullDistance[0]\n"
                            "EmitVertex\nEmitVertex\n") +
                      primitive("GL_POINTS", {"0 0 0 1"}));
  EXPECT_THAT(played.tags(), ElementsAre(0, 2));
}

TEST(Stages, AVersionHasOnlyItsOwn) {
  const auto refused = [](const std::string& version, const std::string& name) {
    return refusal(version + "\n" + stage(name, ""));
  };
  EXPECT_EQ(refused("glsl 110", "vertex"), "");
  EXPECT_EQ(refused("glsl 1.40", "geometry"),
            "t:2: GLSL 1.40 has no geometry stage; that needs 1.50");
  EXPECT_EQ(refused("glsl 1.50", "geometry"), "");
  EXPECT_THAT(refused("glsl 330 core", "tess_control"), HasSubstr("needs 4.00"));
  EXPECT_THAT(refused("glsl 330", "tess_evaluation"), HasSubstr("needs 4.00"));
  EXPECT_EQ(refused("glsl 400", "tess_evaluation"), "");
  EXPECT_THAT(refused("glsl 440", "mesh"), HasSubstr("needs 4.50"));
  EXPECT_THAT(refused("api gles2", "geometry"), HasSubstr("GLSL ES 1.00 has no geometry"));
  EXPECT_THAT(refused("api gles1", "vertex"), HasSubstr("gles1 has no shaders"));
  EXPECT_THAT(refusal("glsl 200"), HasSubstr("no GLSL version"));
  EXPECT_THAT(refusal(stage("geometry", "") + "glsl 120"), StartsWith("t:3: GLSL 1.20 has no"));
  EXPECT_THAT(refusal("glsl 120\ngl_ClipDistance[0] 1"), HasSubstr("needs 1.30"));
}

TEST(Stages, WhatCouldNotCompileOrLinkIsRefused) {
  EXPECT_THAT(refusal(stage("vertex", "EmitVertex\n")), StartsWith("t:2: only the geometry"));
  EXPECT_THAT(refusal(stage("vertex", kPassOn)), HasSubstr("has no gl_in[]"));
  EXPECT_THAT(refusal(stage("geometry", "gl_out[].gl_PointSize 1\n")), HasSubstr("cannot write"));
  EXPECT_THAT(refusal(stage("geometry", "gl_PointSize gl_in[1].gl_PointSize\n")),
              HasSubstr("one vertex"));
  EXPECT_THAT(refusal("shader geometry\npoint 1 1"), StartsWith("t:2: 'point' cannot stand"));
  EXPECT_THAT(refusal("shader geometry\nEmitVertex"), HasSubstr("line 1 has no 'end'"));
  EXPECT_THAT(refusal(stage("tess_control", "") + "point 1 1"), HasSubstr("needs a tess_eval"));
  EXPECT_THAT(refusal("api vulkan\n" + stage("tess_evaluation", "") + "point 1 1"),
              HasSubstr("needs a tess_control"));
  EXPECT_THAT(refusal(stage("mesh", "") + stage("geometry", "") + "point 1 1"),
              HasSubstr("mesh stage"));
  EXPECT_THAT(Played("glBegin GL_PATCHES\nglGetError").printed,
              ElementsAre("GL_INVALID_OPERATION"));
}

}  // namespace
}  // namespace pru::test
