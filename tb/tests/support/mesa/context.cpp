#include "tb/tests/support/mesa/context.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>

namespace pru::mesa {
namespace {

OSMesaContext create_context(const std::string& driver) {
  setenv("GALLIUM_DRIVER", driver.c_str(), 1);
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
  return OSMesaCreateContext(OSMESA_RGBA, nullptr);
}

std::string gl_string(GLenum name) { return reinterpret_cast<const char*>(glGetString(name)); }

GLuint bind_new_framebuffer(const Surface& surface, int samples) {
  GLuint framebuffer = 0;
  GLuint color = 0;
  glGenFramebuffers(1, &framebuffer);
  glGenRenderbuffers(1, &color);
  glBindRenderbuffer(GL_RENDERBUFFER, color);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples == 1 ? 0 : samples, surface.format,
                                   surface.width, surface.height);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
  GLint given = 0;
  glGetIntegerv(GL_SAMPLES, &given);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
      (samples > 1 && given != samples)) {
    throw std::runtime_error(fmt::format("Mesa has no {}x{} surface of {} samples", surface.width,
                                         surface.height, samples));
  }
  return framebuffer;
}

}  // namespace

Context::Context(const Surface& surface)
    : surface_(surface), context_(create_context(surface.driver), OSMesaDestroyContext) {
  if (!context_ ||
      OSMesaMakeCurrent(context_.get(), window_.data(), GL_UNSIGNED_BYTE, 1, 1) == GL_FALSE) {
    throw std::runtime_error("cannot create an OSMesa context");
  }
  if (!gl_string(GL_RENDERER).starts_with(surface.driver)) {
    throw std::runtime_error("OSMesa draws with " + gl_string(GL_RENDERER) + ", not " +
                             surface.driver);
  }
  version_ = gl_string(GL_VERSION);
  resolved_ = bind_new_framebuffer(surface, 1);
  drawn_ = surface.samples == 1 ? resolved_ : bind_new_framebuffer(surface, surface.samples);
  glViewport(0, 0, surface.width, surface.height);
  glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
  glClear(GL_COLOR_BUFFER_BIT);
}

std::vector<Context::Pixel> Context::read() const {
  const int width = surface_.width;
  const int height = surface_.height;
  if (drawn_ != resolved_) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved_);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  }
  std::vector<Pixel> pixels(static_cast<std::size_t>(width) * height);
  glBindFramebuffer(GL_FRAMEBUFFER, resolved_);
  glReadPixels(0, 0, width, height, GL_RGBA, GL_FLOAT, pixels.data());
  glBindFramebuffer(GL_FRAMEBUFFER, drawn_);
  if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
    throw std::runtime_error(fmt::format("Mesa reports GL error {:#x}", error));
  }
  return pixels;
}

void use_fragment_shader(const char* source) {
  const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
  const GLuint program = glCreateProgram();
  glAttachShader(program, shader);
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    std::array<char, 1024> log{};
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    throw std::runtime_error(fmt::format("Mesa refuses a shader: {}", log.data()));
  }
  glUseProgram(program);
}

}  // namespace pru::mesa
