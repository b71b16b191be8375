// Drawings for the stages after the vertex shader, for the state after them, and for what fails.
#include <array>
#include <limits>
#include <string>
#include <thread>

#include "programs.hpp"

namespace {

const std::string kPassPlace = "layout(location = 0) in vec4 p; void main() { gl_Position = p; }";
const std::string kRowOfPoints = R"(
    layout(location = 0) uniform int y; out vec4 color;
    void main() { gl_Position = pixel(5 + 8 * gl_VertexID, y); gl_PointSize = 5; color = vec4(1); })";

void geometry(const std::string& version) {
  use_stages(version, {{GL_VERTEX_SHADER, kPassPlace}, {GL_GEOMETRY_SHADER, R"(
      layout(lines, invocations = 2) in; layout(points, max_vertices = 3) out; out vec4 color;
      void main() {
        for (int i = 0; i <= gl_PrimitiveIDIn; ++i) {
          vec4 p = mix(gl_in[0].gl_Position, gl_in[1].gl_Position, float(i) / 2.0);
          gl_Position = pixel(p.x, p.y + float(12 * gl_InvocationID));
          gl_PointSize = float(i + 2);
          color = vec4(1, gl_InvocationID, 0, 1);
          EmitVertex();
        }
      })"}});
  feed_pairs(0, {4, 4, 14, 6, 30, 8, 56, 20});
  glDrawArrays(GL_LINE_STRIP, 0, 4);
  // Points go in, and none come out.
  use_stages(version, {{GL_VERTEX_SHADER, kPassPlace}, {GL_GEOMETRY_SHADER, R"(
      layout(points) in; layout(triangle_strip, max_vertices = 3) out; out vec4 color;
      void main() {
        for (int i = 0; i < 3; ++i) { gl_Position = pixel(9, 40); color = vec4(1); EmitVertex(); }
      })"}});
  glDrawArrays(GL_POINTS, 0, 4);
}

void tessellation(const std::string& version) {
  const std::string size = version == kGlsl450 ? "gl_PointSize = 2;" : "";
  use_stages(version, {{GL_VERTEX_SHADER, kPassPlace},
                       {GL_TESS_CONTROL_SHADER, R"(
      layout(vertices = 1) out;
      void main() {
        gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position + gl_in[1].gl_Position;
        for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = 4.0;
        for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = 4.0;
      })"},
                       {GL_TESS_EVALUATION_SHADER, R"(
      layout(quads, point_mode) in; out vec4 color;
      void main() {
        vec2 p = gl_in[0].gl_Position.xy + 20.0 * gl_TessCoord.xy;
        gl_Position = pixel(p.x, p.y);
        color = vec4(0, 1, gl_PrimitiveID, 1);)" + size +
                                                       "}"}});
  feed_pairs(0, {1, 2, 3, 4, 30, 10, 5, 9});
  glPatchParameteri(GL_PATCH_VERTICES, 2);
  glDrawArrays(GL_PATCHES, 0, 4);
}

void core_pipeline() {
  const std::string block = "gl_PerVertex { vec4 gl_Position; float gl_PointSize; }";
  const Shaders shaders =
      with_painter(kGlsl450, {{GL_VERTEX_SHADER, "out " + block + R"(;
      layout(location = 0) uniform int y;
      void main() { gl_Position = pixel(5 + 9 * gl_VertexID, y); gl_PointSize = 2; })"},
                              {GL_GEOMETRY_SHADER, "in " + block + " gl_in[]; out " + block + R"(;
      layout(points) in; layout(points, max_vertices = 1) out;
      layout(location = 0) uniform int growth; out vec4 color;
      void main() {
        gl_Position = gl_in[0].gl_Position;
        gl_PointSize = gl_in[0].gl_PointSize + growth;
        color = vec4(1, 0, 1, 1);
        EmitVertex();
      })"}});
  constexpr std::array<GLbitfield, 3> kBits{GL_VERTEX_SHADER_BIT, GL_GEOMETRY_SHADER_BIT,
                                            GL_FRAGMENT_SHADER_BIT};
  GLuint pipeline = 0;
  glGenProgramPipelines(1, &pipeline);
  std::array<GLuint, 3> programs{};
  for (std::size_t i = 0; i < programs.size(); ++i) {
    programs[i] = new_program(kGlsl450, {shaders[i]});
    glProgramParameteri(programs[i], GL_PROGRAM_SEPARABLE, GL_TRUE);
    glUseProgramStages(pipeline, kBits[i], link_and_use(programs[i]));
  }
  glUseProgram(0);
  glBindProgramPipeline(pipeline);
  for (int i = 1; i < 4; ++i) {
    glProgramUniform1i(programs[0], 0, 10 * i);
    glProgramUniform1i(programs[1], 0, i);
    glDrawArrays(GL_POINTS, 0, 3);
  }
}

// Each row has another state. Along it, z runs from -1.75 to 1.75.
void core_state() {
  use_vertex_shader(kGlsl450, R"(
      layout(location = 0) uniform int y; out vec4 color;
      void main() {
        gl_Position = pixel(4 + 7 * gl_VertexID, y);
        gl_Position.z = (gl_VertexID - 3.5) / 2;
        gl_ClipDistance[0] = -1;
        gl_ClipDistance[1] = 5.5 - gl_VertexID;
        gl_ClipDistance[2] = 1;
        gl_PointSize = 3;
        color = vec4(1, 1, 0, 1);
      })");
  // With no distance enabled, llvmpipe clips by all of them, which the specification forbids.
  glEnable(GL_CLIP_DISTANCE2);
  const auto row = [](int y) {
    glUniform1i(0, y);
    glDrawArrays(GL_POINTS, 0, 8);
  };
  row(3);
  glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  row(4);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  glEnable(GL_DEPTH_CLAMP);
  row(9);
  glEnable(GL_CLIP_DISTANCE1);
  row(15);
  glDisable(GL_PROGRAM_POINT_SIZE);
  glPointSize(4);
  row(21);
  glEnable(GL_SCISSOR_TEST);
  glScissor(11, 24, 20, 20);  // llvmpipe lets a square pass the lower side by one row.
  row(27);
  glDisable(GL_SCISSOR_TEST);
  glViewport(0, 32, kWidth, kHeight / 3);
  row(10);
}

// The second triangle faces away.
void core_corners() {
  use_vertex_shader(kGlsl450, R"(
      layout(location = 0) in vec2 p; out vec4 color;
      void main() { gl_Position = pixel(p.x, p.y); gl_PointSize = 4; color = vec4(1); })");
  feed_pairs(0, {5, 5, 25, 5, 5, 25, 35, 5, 35, 25, 55, 5});
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glEnable(GL_CULL_FACE);
  glDrawArrays(GL_TRIANGLES, 0, 6);
}

// More than the first buffer for the outputs holds, and each point covers an earlier one.
void core_many() {
  use_vertex_shader(kGlsl450, R"(
      out vec4 color;
      void main() {
        gl_Position = pixel(gl_VertexID % 64, gl_VertexID / 64 % 48);
        gl_PointSize = 1;
        color = vec4(gl_VertexID % 251, gl_VertexID / 251, 0, 255) / 255;
      })");
  glDrawArrays(GL_POINTS, 0, 5000);
}

// The first query saw no samples, and the second did.
void core_conditional() {
  use_vertex_shader(kGlsl450, kRowOfPoints);
  for (int i = 0; i < 2; ++i) {
    GLuint query = 0;
    glGenQueries(1, &query);
    glUniform1i(0, 5);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glDrawArrays(GL_POINTS, 0, i);
    glEndQuery(GL_SAMPLES_PASSED);
    glUniform1i(0, 15 + 10 * i);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    glDrawArrays(GL_POINTS, 0, 3);
    glEndConditionalRender();
  }
}

// Another thread, with a context of its own, comes between two draws.
void core_threads() {
  use_vertex_shader(kGlsl450, kRowOfPoints);
  glUniform1i(0, 5);
  glDrawArrays(GL_POINTS, 0, 2);
  std::thread([shared = eglGetCurrentContext()] {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, nullptr, nullptr, eglCreateContext(display, config, shared, nullptr));
    glEnable(GL_RASTERIZER_DISCARD);
  }).join();
  glUniform1i(0, 15);
  glDrawArrays(GL_POINTS, 0, 3);
}

void core_obstacles() {
  use_vertex_shader(kGlsl450, kRowOfPoints);
  glDrawArrays(GL_POINTS, 0, 1);
  glDrawArrays(GL_POINTS, 0, -1);
  glGetError();
  glViewportIndexedf(0, 0.5F, 0, kWidth, kHeight);
  glDrawArrays(GL_POINTS, 0, 1);
  glViewport(0, 0, kWidth, kHeight);
  use_vertex_shader(kGlsl450, R"(
      layout(r32f) uniform image1D seen; out vec4 color;
      void main() { imageStore(seen, 0, vec4(1)); gl_Position = color = vec4(1); })");
  glDrawArrays(GL_POINTS, 0, 1);
  const GLuint broken = new_program(kGlsl450, {{GL_VERTEX_SHADER, "void main() { vendors(); }"}});
  glLinkProgram(broken);
  glUseProgram(broken);
  glGetError();
  glDrawArrays(GL_POINTS, 0, 1);
}

// The size is declared, and named in a comment, but not written.
void core_sizeless() {
  use_vertex_shader(kGlsl450, R"(
      out gl_PerVertex { vec4 gl_Position; float gl_PointSize; }; out vec4 color;
      void main() { gl_Position = pixel(5, 5); color = vec4(1); /* gl_PointSize = 9; */ })");
  glDrawArrays(GL_POINTS, 0, 1);
}

// Only a driver that does nothing comes to the end of this.
void core_endless() {
  use_vertex_shader(kGlsl450, kRowOfPoints);
  glDrawArraysInstanced(GL_POINTS, 0, 1000, std::numeric_limits<GLsizei>::max());
}

}  // namespace

const Drawings kShaderStageDrawings{{"core_geometry", [] { geometry(kGlsl450); }},
                                    {"es3_geometry", [] { geometry(kGlslEs320); }},
                                    {"core_tessellation", [] { tessellation(kGlsl450); }},
                                    {"es3_tessellation", [] { tessellation(kGlslEs320); }},
                                    {"core_pipeline", core_pipeline},
                                    {"core_state", core_state},
                                    {"core_corners", core_corners},
                                    {"core_many", core_many},
                                    {"core_conditional", core_conditional},
                                    {"core_threads", core_threads},
                                    {"core_obstacles", core_obstacles},
                                    {"core_sizeless", core_sizeless},
                                    {"core_endless", core_endless}};
