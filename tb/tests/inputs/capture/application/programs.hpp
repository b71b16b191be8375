#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

#include <string>
#include <utility>
#include <vector>

#include "drawings.hpp"

/// The start of a shader's text.
inline const std::string kGlsl120 = "#version 120\n";
inline const std::string kGlsl450 = "#version 450\n";
inline const std::string kGlslEs100 = "#version 100\nprecision highp float;\n";
inline const std::string kGlslEs300 = "#version 300 es\nprecision highp float;\n";
inline const std::string kGlslEs320 =
    "#version 320 es\n#extension GL_EXT_geometry_point_size : enable\nprecision highp float;\n";

using Shaders = std::vector<std::pair<GLenum, std::string>>;

/// Compiles the shaders, each of which may call `pixel(x, y)` for a gl_Position.
GLuint new_program(const std::string& version, const Shaders& shaders);
/// Links it and uses it, or exits.
GLuint link_and_use(GLuint program);
/// Adds a fragment shader that shows the vec4 `color`.
Shaders with_painter(const std::string& version, Shaders shaders);
GLuint use_stages(const std::string& version, const Shaders& shaders);
GLuint use_vertex_shader(const std::string& version, const std::string& text);

template <typename T>
GLuint buffer_of(GLenum target, const std::vector<T>& values) {
  return new_buffer(target, values.size() * sizeof(T), values.data());
}
/// Feeds a vec2 attribute from a new buffer.
void feed_pairs(GLuint attribute, const std::vector<float>& values);
