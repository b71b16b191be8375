#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include <array>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace pru::mesa {

struct Surface {
  int width = 0;
  int height = 0;
  int samples = 1;                  ///< llvmpipe has 1 and 4.
  GLenum format = GL_RGBA8;         ///< Or GL_RGBA32F.
  std::string driver = "llvmpipe";  ///< Or softpipe. A process keeps the first that it uses.
};

/// A current OpenGL compatibility context of Mesa's, with no display, that draws to a
/// cleared off-screen surface. Only one may live at a time. Failures are std::runtime_error.
///
///     mesa::Context context({.width = 64, .height = 64});
///     glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();
///     const auto pixels = context.read();
class Context {
 public:
  using Pixel = std::array<float, 4>;

  explicit Context(const Surface& surface);

  /// The resolved picture, row by row from y = 0. Throws if a GL error is pending.
  [[nodiscard]] std::vector<Pixel> read() const;
  /// Such as "4.5 (Compatibility Profile) Mesa 22.3.6".
  [[nodiscard]] const std::string& version() const { return version_; }

 private:
  Surface surface_;
  std::array<GLubyte, 4> window_{};  // OSMesa wants one; nothing is drawn to it.
  std::unique_ptr<std::remove_pointer_t<OSMesaContext>, void (*)(OSMesaContext)> context_;
  std::string version_;
  GLuint drawn_ = 0;
  GLuint resolved_ = 0;
};

/// Compiles a fragment shader and draws with it from now on. Vertices keep the fixed functions.
void use_fragment_shader(const char* source);

}  // namespace pru::mesa
