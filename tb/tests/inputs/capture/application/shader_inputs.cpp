// Drawings for each way in which data reaches a vertex shader.
#include <array>
#include <string>
#include <vector>

#include "programs.hpp"

namespace {

void es2_uniforms() {
  const GLuint program = new_program(kGlslEs100, with_painter(kGlslEs100, {{GL_VERTEX_SHADER, R"(
      struct Look { vec3 tint; bool large; };
      attribute vec2 place; attribute float size;
      uniform mat2 turn; uniform vec2 shifts[3]; uniform int which; uniform Look look;
      varying vec4 color;
      void main() {
        vec2 p = turn * place + shifts[which];
        gl_Position = pixel(p.x, p.y) * 3.0;
        gl_PointSize = look.large ? size + 2.0 : size;
        color = vec4(look.tint, 1);
      })"}}));
  glBindAttribLocation(program, 5, "place");
  glBindAttribLocation(program, 2, "size");
  link_and_use(program);
  const auto at = [=](const char* name) { return glGetUniformLocation(program, name); };
  const std::array<GLshort, 6> places{2, 4, 8, 4, 15, 5};
  const std::array<GLubyte, 3> sizes{1, 2, 3};
  glVertexAttribPointer(5, 2, GL_SHORT, GL_FALSE, 0, places.data());
  glVertexAttribPointer(2, 1, GL_UNSIGNED_BYTE, GL_FALSE, 0, sizes.data());
  glEnableVertexAttribArray(5);
  glEnableVertexAttribArray(2);
  glUniformMatrix2fv(at("turn"), 1, GL_FALSE, std::array<float, 4>{0, 2, 1, 0}.data());
  glUniform2fv(at("shifts"), 3, std::array<float, 6>{0, 0, 20, 3, 40, 6}.data());
  for (int i = 0; i < 3; ++i) {
    glUniform1i(at("which"), i);
    glUniform1i(at("look.large"), i % 2);
    glUniform3f(at("look.tint"), 1, 0.2F * static_cast<float>(i), 0);
    if (i == 2) glDeleteProgram(program);
    glDrawArrays(GL_POINTS, 0, 3);
    if (i == 2) glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, sizes.data());
  }
}

// The places are in a texture that a fragment shader has drawn.
void es2_texture() {
  GLuint texture = 0;
  GLuint framebuffer = 0;
  glGenTextures(1, &texture);
  glActiveTexture(GL_TEXTURE3);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  link_and_use(new_program(
      kGlslEs100,
      {{GL_VERTEX_SHADER, "attribute vec4 p; void main() { gl_Position = p; }"},
       {GL_FRAGMENT_SHADER,
        "void main() { gl_FragColor = vec4(14, 10, 2, 0) * gl_FragCoord.x / 255.0; }"}}));
  feed_pairs(0, {-1, -1, 3, -1, -1, 3});
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  const GLuint program = use_vertex_shader(kGlslEs100, R"(
      attribute vec2 texel; uniform highp sampler2D places; varying vec4 color;
      void main() {
        vec4 found = floor(texture2DLod(places, texel, 0.0) * 255.0 + 0.5);
        gl_Position = pixel(found.x, found.y);
        gl_PointSize = found.z;
        color = vec4(0, 1, 1, 1);
      })");
  glUniform1i(glGetUniformLocation(program, "places"), 3);
  feed_pairs(0, {0.1F, 0, 0.4F, 0, 0.6F, 0, 0.9F, 0});
  glDrawArrays(GL_POINTS, 0, 4);
}

void blocks_and_instances(const std::string& version) {
  const GLuint program = use_vertex_shader(version, R"(
      layout(std140) uniform Look { vec4 tint; float size; };
      layout(std140) uniform Shift { vec2 by; } shift;
      layout(location = 1) in vec2 row; out vec4 color;
      void main() {
        gl_Position = pixel(row.x + shift.by.x + float(8 * gl_VertexID), row.y + shift.by.y);
        gl_PointSize = size + float(gl_InstanceID);
        color = tint;
      })");
  glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Look"), 4);
  std::vector<float> data{1, 0, 1, 1, 2, 0, 0, 0};
  data.resize(64);
  data.insert(data.end(), {1, 2, 0, 0, 0, 0, 0, 0});
  const GLuint blocks = buffer_of(GL_UNIFORM_BUFFER, data);
  glBindBufferRange(GL_UNIFORM_BUFFER, 4, blocks, 0, 32);
  glBindBufferRange(GL_UNIFORM_BUFFER, 0, blocks, 256, 16);
  glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffer_of<float>(GL_UNIFORM_BUFFER, {30, 9, 0, 0}));
  feed_pairs(1, {4, 4, 5, 14, 6, 24});
  glVertexAttribDivisor(1, 1);
  glDrawArraysInstanced(GL_POINTS, 0, 3, 3);
  glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Shift"), 2);
  glBindBuffer(GL_UNIFORM_BUFFER, blocks);
  *static_cast<float*>(glMapBufferRange(GL_UNIFORM_BUFFER, 4, 4, GL_MAP_WRITE_BIT)) = 1;
  glUnmapBuffer(GL_UNIFORM_BUFFER);
  glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  buffer_of<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {2, 255, 0});
  glDrawElementsInstanced(GL_POINTS, 3, GL_UNSIGNED_BYTE, nullptr, 2);
}

// Particles that the application's own transform feedback moves, one step a frame.
void feedback(const std::string& version) {
  const GLuint program = new_program(version, with_painter(version, {{GL_VERTEX_SHADER, R"(
      layout(location = 0) in vec2 place; out vec2 next; out vec4 color;
      void main() {
        next = place + vec2(9, 4);
        gl_Position = pixel(place.x, place.y);
        gl_PointSize = 4.0;
        color = vec4(1, 1, 0, 1);
      })"}}));
  const char* output = "next";
  glTransformFeedbackVaryings(program, 1, &output, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  feed_pairs(0, {5, 5, 6, 15, 7, 25});
  GLuint query = 0;
  glGenQueries(1, &query);
  for (int step = 0; step < 4; ++step) {
    const GLuint next = new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 6 * sizeof(float), nullptr);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, next);
    if (step == 1) glEnable(GL_RASTERIZER_DISCARD);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_POINTS, 1, 2);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDisable(GL_RASTERIZER_DISCARD);
    glBindBuffer(GL_ARRAY_BUFFER, next);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  }
}

// A compute shader writes the first command.
void indirect(const std::string& version) {
  const GLuint commands = buffer_of<GLuint>(GL_DRAW_INDIRECT_BUFFER,
                                            {0, 0, 0, 0, 2, 1, 1, 4, 0, 1, 3, 6, 0, 1, 4, 7, 0});
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, commands);
  link_and_use(new_program(version, {{GL_COMPUTE_SHADER, R"(
      layout(local_size_x = 1) in; layout(std430, binding = 1) buffer Commands { uvec4 first; };
      void main() { first = uvec4(3, 2, 0, 0); })"}}));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
  use_vertex_shader(version, R"(
      out vec4 color;
      void main() {
        gl_Position = pixel(5 + 7 * gl_VertexID, 5 + 9 * gl_InstanceID);
        gl_PointSize = 3.0;
        color = vec4(0, 1, 0, 1);
      })");
  GLuint arrays = 0;
  glGenVertexArrays(1, &arrays);
  glBindVertexArray(arrays);
  buffer_of<GLushort>(GL_ELEMENT_ARRAY_BUFFER, {9, 0, 1});
  glDrawArraysIndirect(GL_POINTS, nullptr);
  glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, at_offset(16));
  if (version == kGlsl450) glMultiDrawArraysIndirect(GL_POINTS, at_offset(36), 2, 0);
}

// A draw that ran twice would leave a gap.
void core_storage() {
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 3, buffer_of<int>(GL_SHADER_STORAGE_BUFFER, {0}));
  const GLuint program = use_vertex_shader(kGlsl450, R"(
      layout(std430) buffer Counter { int count; }; out vec4 color;
      void main() {
        gl_Position = pixel(5 + 6 * atomicAdd(count, 1), 9);
        gl_PointSize = 4;
        color = vec4(1);
      })");
  glShaderStorageBlockBinding(program, 0, 3);
  for (int i = 0; i < 4; ++i) glDrawArrays(GL_POINTS, 0, 1);
}

// Direct state access, a packed type, a coherent mapping, doubles and a subroutine.
void core_modern() {
  const GLuint program = use_vertex_shader(kGlsl450, R"(
      subroutine float Size(); subroutine uniform Size size;
      subroutine(Size) float small() { return 2; }
      subroutine(Size) float large() { return 5; }
      layout(location = 7) uniform dvec2 shift; layout(location = 2) in vec4 place; out vec4 color;
      void main() {
        gl_Position = pixel(place.x + shift.x, place.y + shift.y);
        gl_PointSize = size();
        color = vec4(1, 0, 0, 1);
      })");
  GLuint buffer = 0;
  GLuint arrays = 0;
  constexpr GLbitfield kAccess = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  glCreateBuffers(1, &buffer);
  glNamedBufferStorage(buffer, 4, nullptr, kAccess);
  auto* place = static_cast<GLuint*>(glMapNamedBufferRange(buffer, 0, 4, kAccess));
  glCreateVertexArrays(1, &arrays);
  glVertexArrayVertexBuffer(arrays, 0, buffer, 0, 4);
  glVertexArrayAttribFormat(arrays, 2, 4, GL_UNSIGNED_INT_2_10_10_10_REV, GL_FALSE, 0);
  glVertexArrayAttribBinding(arrays, 2, 0);
  glEnableVertexArrayAttrib(arrays, 2);
  glBindVertexArray(arrays);
  glProgramUniform2d(program, 7, 3, 4);
  for (GLuint i = 0; i < 4; ++i) {
    const GLuint size = glGetSubroutineIndex(program, GL_VERTEX_SHADER, i < 2 ? "large" : "small");
    if (i % 2 == 0) glUniformSubroutinesuiv(GL_VERTEX_SHADER, 1, &size);
    *place = (5 + 10 * i) | 20 << 10;
    glDrawArrays(GL_POINTS, 0, 1);
    glFinish();
  }
}

// The fixed function's state and calls, with shaders that come and go.
void built_ins() {
  const auto dots = [](int y) {
    glBegin(GL_POINTS);
    glVertex2i(5, y);
    glColor3f(0, 1, y % 2 == 0 ? 0 : 1);
    glVertex2i(12, y);
    glEnd();
  };
  const GLuint program = link_and_use(new_program(kGlsl120, {{GL_VERTEX_SHADER, R"(
      void main() {
        gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(2, 1, 0, 0));
        gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
        gl_PointSize = gl_Point.size + 2.0;
        gl_FrontColor = gl_Color;
      })"}}));
  dots(4);
  const GLuint list = glGenLists(2);
  glNewList(list, GL_COMPILE);
  dots(13);
  glTranslatef(15, 0, 0);
  glEndList();
  glNewList(list + 1, GL_COMPILE_AND_EXECUTE);
  glCallList(list);
  glUseProgram(0);
  dots(22);
  glUseProgram(program);
  glEnable(GL_PROGRAM_POINT_SIZE);
  const std::array<GLint, 2> place{5, 31};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_INT, 0, place.data());
  glDrawArrays(GL_POINTS, 0, 1);
  glEndList();
  glCallList(list + 1);
  glClipPlane(GL_CLIP_PLANE2, std::array<double, 4>{1, 0, 0, -9}.data());
  glEnable(GL_CLIP_PLANE2);
  dots(40);
}

void core_frames() {
  const GLuint program = use_vertex_shader(kGlsl450, R"(
      uniform int frame; out vec4 color;
      void main() { gl_Position = pixel(8 + 16 * frame, 12); gl_PointSize = 3; color = vec4(1); })");
  for (int frame = 0; frame < 4; ++frame) {
    glDrawArrays(GL_POINTS, 0, 1);
    glUniform1i(glGetUniformLocation(program, "frame"), frame + 1);
    swap_buffers();
  }
}

}  // namespace

const Drawings kShaderInputDrawings{{"es2_uniforms", es2_uniforms},
                                    {"es2_texture", es2_texture},
                                    {"es3_blocks", [] { blocks_and_instances(kGlslEs300); }},
                                    {"core_blocks", [] { blocks_and_instances(kGlsl450); }},
                                    {"es3_feedback", [] { feedback(kGlslEs300); }},
                                    {"core_feedback", [] { feedback(kGlsl450); }},
                                    {"es3_indirect", [] { indirect(kGlslEs320); }},
                                    {"core_indirect", [] { indirect(kGlsl450); }},
                                    {"core_storage", core_storage},
                                    {"core_modern", core_modern},
                                    {"core_frames", core_frames},
                                    {"built_ins", built_ins}};
