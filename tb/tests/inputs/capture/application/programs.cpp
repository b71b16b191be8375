#include "programs.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

GLuint new_program(const std::string& version, const Shaders& shaders) {
  const GLuint program = glCreateProgram();
  for (const auto& [type, text] : shaders) {
    const std::array parts{
        version.c_str(),
        "#define pixel(x, y) vec4((vec2(x, y) + 0.375) / vec2(32, 24) - 1.0, 0, 1)\n",
        text.c_str()};
    const GLuint shader = glCreateShader(type);
    glShaderSource(shader, parts.size(), parts.data(), nullptr);
    glCompileShader(shader);
    std::array<char, 1024> log{};
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    std::fputs(log.data(), stderr);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  return program;
}

GLuint link_and_use(GLuint program) {
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    std::array<char, 1024> log{};
    glGetProgramInfoLog(program, log.size(), nullptr, log.data());
    std::fputs(log.data(), stderr);
    std::exit(2);
  }
  glUseProgram(program);
  return program;
}

Shaders with_painter(const std::string& version, Shaders shaders) {
  shaders.emplace_back(GL_FRAGMENT_SHADER,
                       version == kGlslEs100 || version == kGlsl120
                           ? "varying vec4 color; void main() { gl_FragColor = color; }"
                           : "in vec4 color; out vec4 shown; void main() { shown = color; }");
  return shaders;
}

GLuint use_stages(const std::string& version, const Shaders& shaders) {
  return link_and_use(new_program(version, with_painter(version, shaders)));
}

GLuint use_vertex_shader(const std::string& version, const std::string& text) {
  return use_stages(version, {{GL_VERTEX_SHADER, text}});
}

void feed_pairs(GLuint attribute, const std::vector<float>& values) {
  buffer_of(GL_ARRAY_BUFFER, values);
  glVertexAttribPointer(attribute, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(attribute);
}
