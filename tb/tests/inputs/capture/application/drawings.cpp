#define GL_GLEXT_PROTOTYPES
#include "drawings.hpp"

#include <GL/gl.h>

#include <array>
#include <cstring>
#include <vector>

namespace {

void dot(int x, int y) {
  glBegin(GL_POINTS);
  glVertex2i(x, y);
  glEnd();
}

struct Packed {
  std::array<GLubyte, 4> color;
  std::array<float, 2> position;
};

std::vector<Packed> row_of_points(float y) {
  std::vector<Packed> row;
  for (GLubyte i = 0; i < 8; ++i) {
    row.push_back({{static_cast<GLubyte>(30 * i), 200, 50, 255}, {4.0F + 7.0F * i, y}});
  }
  return row;
}

void use_shader(GLenum type, const char* source) {
  const GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
  const GLuint program = glCreateProgram();
  glAttachShader(program, shader);
  glLinkProgram(program);
  glDetachShader(program, shader);
  glUseProgram(program);
}

void immediate() {
  glClearColor(0, 0.2F, 0.4F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glClearColor(1, 1, 1, 1);
  glBegin(GL_POINTS);
  glColor3ub(255, 0, 9);
  glVertex2f(5, 5);
  glColor4usv(std::array<GLushort, 4>{0, 65535, 257, 65535}.data());
  glVertex3dv(std::array{12.0, 5.0, 0.5}.data());
  glColor3b(127, 0, 127);
  glVertex4s(40, 10, 0, 2);
  glVertexAttrib2f(0, 28, 5);
  glVertex3f(36, 5, 2);
  glEnd();
  glMatrixMode(GL_TEXTURE);
  glTranslatef(9, 9, 0);
  glMatrixMode(GL_MODELVIEW);
  glPushMatrix();
  glTranslated(30, 20, 0);
  glRotatef(90, 0, 0, 1);
  glScalef(2, 3, 1);
  dot(4, 5);
  glMultTransposeMatrixf(
      std::array<float, 16>{1, 0, 0, 2, 0, 1, 0, -7, 0, 0, 1, 0, 0, 0, 0, 1}.data());
  dot(4, 5);
  glPopMatrix();
  glEnable(GL_SCISSOR_TEST);
  glScissor(40, 30, 10, 10);
  glPointSize(8);
  dot(41, 38);
  glDisable(GL_SCISSOR_TEST);
  glEnable(GL_POINT_SPRITE);
  glPointSize(4.5F);
  dot(6, 40);
  glViewport(32, 0, 32, 24);
  dot(40, 20);
}

void attenuated() {
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-1, 1, -0.75, 0.75, 1, 50);
  glMatrixMode(GL_MODELVIEW);
  glLoadIdentity();
  glPointSize(24);
  glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, std::array{0.0F, 0.0F, 1.0F}.data());
  glPointParameterf(GL_POINT_SIZE_MIN, 2);
  glPointParameteri(GL_POINT_SIZE_MAX, 9);
  glBegin(GL_POINTS);
  float x = -0.77F;
  for (const float depth : {2.0F, 3.0F, 4.0F, 6.0F, 8.0F, 24.0F}) {
    glVertex3f(x * depth, 0.1F * depth, -depth);
    x += 0.33F;
  }
  glEnd();
}

void client_arrays() {
  glEnableClientState(GL_VERTEX_ARRAY);
  const std::array<GLshort, 8> shorts{4, 4, 10, 4, 16, 4, 22, 4};
  glVertexPointer(2, GL_SHORT, 0, shorts.data());
  glDrawArrays(GL_POINTS, 1, 2);
  std::vector<Packed> row = row_of_points(12);
  glEnableClientState(GL_COLOR_ARRAY);
  glVertexPointer(2, GL_FLOAT, sizeof(Packed), &row[0].position);
  glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Packed), &row[0].color);
  const std::array<GLubyte, 3> indices{7, 0, 3};
  glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, indices.data());
  row[3].position[1] = 20;
  glDrawRangeElements(GL_POINTS, 3, 3, 1, GL_UNSIGNED_BYTE, &indices[2]);
  const std::vector<Packed> other = row_of_points(30);
  glInterleavedArrays(GL_C4UB_V2F, 0, other.data());
  glMultiDrawArrays(GL_POINTS, std::array{0, 5}.data(), std::array{2, 3}.data(), 2);
}

void buffers() {
  constexpr std::size_t kRow = 8 * sizeof(Packed);
  const GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 20 * kRow, nullptr);
  glBufferSubData(GL_ARRAY_BUFFER, 10 * kRow, kRow, row_of_points(4).data());
  std::memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 11 * kRow, kRow, GL_MAP_WRITE_BIT),
              row_of_points(12).data(), kRow);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  glNamedBufferSubData(buffer, 12 * kRow, kRow, row_of_points(20).data());
  glInterleavedArrays(GL_C4UB_V2F, 0, at_offset(10 * kRow));
  glDrawArrays(GL_POINTS, 0, 12);

  GLuint object = 0;
  glGenVertexArrays(1, &object);
  glBindVertexArray(object);
  glEnableVertexAttribArray(0);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(Packed), at_offset(10 * kRow + 4));
  glEnableClientState(GL_COLOR_ARRAY);
  glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, sizeof(Packed), at_offset(10 * kRow));
  const std::array<GLushort, 4> indices{0, 1, 2, 4};
  new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices.data());
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(2);
  glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_SHORT, at_offset(2), 16);
  glBindVertexArray(0);
  glBegin(GL_POINTS);
  glArrayElement(23);
  glEnd();

  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  const std::array<GLushort, 2> halves{0x4D00, 0x5100};  // 20 and 40
  new_buffer(GL_ARRAY_BUFFER, sizeof halves, halves.data());
  glDisableClientState(GL_COLOR_ARRAY);
  glColor3f(1, 1, 0);
  glVertexPointer(2, GL_HALF_FLOAT, 0, nullptr);
  glDrawArrays(GL_POINTS, 0, 1);
  glPopClientAttrib();
  glDrawArrays(GL_POINTS, 15, 1);
}

void lists() {
  const GLuint first = glGenLists(3);
  std::vector<Packed> row = row_of_points(4);
  glInterleavedArrays(GL_C4UB_V2F, 0, row.data());
  glNewList(first, GL_COMPILE);
  glDrawArrays(GL_POINTS, 0, 4);
  glTranslatef(0, 6, 0);
  glEndList();
  row[0].position[0] = 60;  // Too late for the list.
  glNewList(first + 1, GL_COMPILE_AND_EXECUTE);
  glCallList(first);
  glColor3f(1, 0, 1);
  dot(50, 0);
  glEndList();
  glNewList(first + 2, GL_COMPILE);
  glPointSize(5);
  glEndList();
  glCallList(first + 1);
  glListBase(first);
  glCallLists(2, GL_2_BYTES, std::array<GLubyte, 4>{0, 2, 0, 0}.data());
  glDeleteLists(first, 1);
  glCallList(first + 1);
}

void attributes() {
  glClipPlane(GL_CLIP_PLANE1, std::array{-1.0, 0.0, 0.0, 40.0}.data());
  glEnable(GL_CLIP_PLANE1);
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glTranslatef(5, 0, 0);
  glClipPlane(GL_CLIP_PLANE1, std::array{1.0, 0.0, 0.0, -30.0}.data());
  glPointSize(7);
  glColor3f(1, 0, 0);
  glPointParameterf(GL_POINT_SIZE_MAX, 5);
  dot(20, 8);
  dot(50, 8);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, 0, 1, 1);
  glViewport(0, 0, 8, 8);
  glPopAttrib();
  // Mesa 22.3 goes on clipping by the popped plane until that is enabled anew.
  glDisable(GL_CLIP_PLANE1);
  glEnable(GL_CLIP_PLANE1);
  dot(20, 20);
  dot(38, 20);
  glPushAttrib(GL_ENABLE_BIT);
  glDisable(GL_CLIP_PLANE1);
  glPointSize(9);
  glPopAttrib();
  dot(20, 36);
  dot(50, 36);
}

void polygons() {
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glEnable(GL_CULL_FACE);
  glBegin(GL_TRIANGLES);
  for (const auto& corner : {std::array{5, 5}, {25, 5}, {15, 25}, {35, 5}, {45, 25}, {55, 5}}) {
    glVertex2iv(corner.data());
  }
  glEnd();
}

void framebuffer_object() {
  GLuint name = 0;
  glGenRenderbuffers(1, &name);
  glBindRenderbuffer(GL_RENDERBUFFER, name);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 20, 10);
  GLuint target = 0;
  glGenFramebuffers(1, &target);
  glBindFramebuffer(GL_FRAMEBUFFER, target);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, name);
  dot(5, 5);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void contexts() {
  EGLContext first = eglGetCurrentContext();
  glNewList(1, GL_COMPILE);
  dot(30, 10);
  glEndList();
  glColor3f(0, 1, 1);
  dot(10, 10);
  eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, first, nullptr));
  use_pixel_coordinates();
  glPointSize(7);
  glCallList(1);
  eglMakeCurrent(display, surface, surface, first);
  dot(50, 10);
}

void frames() {
  for (int frame = 0; frame < 4; ++frame) {
    glTranslatef(10, 0, 0);
    dot(0, 5);
    eglSwapBuffers(display, surface);
  }
}

void obstacles() {
  dot(5, 5);
  glBegin(GL_LINES);
  glVertex2f(0, 0);
  glVertex2f(9, 9);
  glEnd();
  use_shader(GL_VERTEX_SHADER, "#version 140\nout vec4 color; void main() { color = vec4(1); }");
  dot(15, 5);
  use_shader(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }");
  dot(25, 5);
  new_buffer(GL_ARRAY_BUFFER, 64, nullptr);
  glInterleavedArrays(GL_V2F, 0, nullptr);
  glDrawArrays(GL_POINTS, 0, 2);
  glDrawArraysInstanced(GL_POINTS, 0, 2, 2);
}

// Each of these is a GL error, and changes nothing.
void errors() {
  new_buffer(GL_ARRAY_BUFFER, 8 * sizeof(Packed), row_of_points(4).data());
  glInterleavedArrays(GL_C4UB_V2F, 0, nullptr);
  glBufferSubData(GL_ARRAY_BUFFER, 4, 8 * sizeof(Packed), row_of_points(30).data());
  glVertexPointer(2, GL_UNSIGNED_BYTE, 0, nullptr);
  glMatrixMode(GL_MODELVIEW_MATRIX);
  glTranslatef(0, 7, 0);
  glDrawArrays(GL_POINTS, 0, 4);
  glDrawRangeElements(GL_POINTS, 7, 0, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{6}.data());
  glGetError();
}

void corners() {
  new_buffer(GL_ARRAY_BUFFER, 8 * sizeof(Packed), row_of_points(4).data());
  glVertexPointer(2, GL_FLOAT, sizeof(Packed), at_offset(4));
  glEnable(GL_VERTEX_ARRAY);
  const std::array<GLubyte, 3> indices{0, 3, 1};
  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(3);
  glPopClientAttrib();
  glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, indices.data());
  for (int depth = 1; depth < 32; ++depth) glPushMatrix();
  glTranslatef(0, 10, 0);
  glClipPlane(GL_CLIP_PLANE0, std::array{1.0, 0.0, 0.0, 0.0}.data());
  glBegin(GL_POINTS);
  glArrayElement(7);
  glEnd();
}

// The colour image grows by its name, and a small depth image goes in two ways.
void resized() {
  std::array<GLuint, 2> images{};
  glGenRenderbuffers(2, images.data());
  for (const GLuint name : images) {
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 8, 8);
  }
  GLuint target = 0;
  glGenFramebuffers(1, &target);
  glBindFramebuffer(GL_FRAMEBUFFER, target);
  glNamedFramebufferRenderbuffer(target, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, images[0]);
  glNamedRenderbufferStorage(images[0], GL_RGBA8, kWidth, kHeight);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                            images[1]);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
  glDeleteRenderbuffers(1, &images[1]);
  glClear(GL_COLOR_BUFFER_BIT);
  for (const int x : {10, 30, 50}) dot(x, 40);
}

// The context has no configuration, and a later request also lists the surface's.
void configurations() {
  const std::array<EGLint, 5> any{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_SAMPLES, 0, EGL_NONE};
  std::array<EGLConfig, 200> listed{};
  EGLint count = 0;
  eglChooseConfig(display, any.data(), listed.data(), listed.size(), &count);
  eglMakeCurrent(display, surface, surface, eglCreateContext(display, nullptr, nullptr, nullptr));
  dot(0, 0);
}

// Only the first draw can be replayed.
void unseen_changes() {
  const auto fresh_buffer = [] {
    const GLuint name = new_buffer(GL_ARRAY_BUFFER, 8 * sizeof(Packed), row_of_points(4).data());
    glInterleavedArrays(GL_C4UB_V2F, 0, nullptr);
    return name;
  };
  fresh_buffer();
  glDrawArrays(GL_POINTS, 0, 1);

  const std::vector<Packed> row = row_of_points(30);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  glVertexPointer(2, GL_FLOAT, sizeof(Packed), &row[0].position);
  glBegin(GL_POINTS);
  glArrayElement(0);
  glEnd();

  const GLuint target = fresh_buffer();
  glBindBuffersBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1, &target);
  glDrawArrays(GL_POINTS, 0, 1);

  fresh_buffer();
  constexpr GLbitfield kPersistent = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;
  glBufferStorage(GL_ARRAY_BUFFER, 8 * sizeof(Packed), row.data(), kPersistent);
  glMapBufferRange(GL_ARRAY_BUFFER, 0, 8 * sizeof(Packed), kPersistent);
  glDrawArrays(GL_POINTS, 0, 1);

  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_SAMPLES_PASSED, query);
  glEndQuery(GL_SAMPLES_PASSED);
  glBeginConditionalRender(query, GL_QUERY_WAIT);
  dot(5, 5);
  glEndConditionalRender();

  glBegin(GL_POINTS);
  glVertexAttrib4Nub(0, 255, 255, 0, 255);
  glEnd();
}

}  // namespace

const Drawings kDrawings{{"errors", errors},
                         {"corners", corners},
                         {"resized", resized},
                         {"multisampled_anew", configurations},
                         {"unseen_changes", unseen_changes},
                         {"immediate", immediate},
                         {"attenuated", attenuated},
                         {"client_arrays", client_arrays},
                         {"buffers", buffers},
                         {"lists", lists},
                         {"attributes", attributes},
                         {"polygons", polygons},
                         {"framebuffer_object", framebuffer_object},
                         {"contexts", contexts},
                         {"frames", frames},
                         {"multisampled", frames},
                         {"obstacles", obstacles}};
