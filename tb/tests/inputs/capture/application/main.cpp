// An OpenGL program for apitrace to capture: `captured_application NAME` draws one of kDrawings in
// 64 x 48 pixels, and prints the driver's picture as RGBA bytes, from the bottom row up.
#include <GL/gl.h>

#include <array>
#include <cstdio>
#include <vector>

#include "drawings.hpp"

namespace {

bool open_surface(EGLint samples) {
  display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  const std::array<EGLint, 9> wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                     EGL_OPENGL_BIT,   EGL_ALPHA_SIZE,  8,
                                     EGL_SAMPLES,      samples,         EGL_NONE};
  const std::array<EGLint, 5> size{EGL_WIDTH, kWidth, EGL_HEIGHT, kHeight, EGL_NONE};
  EGLint count = 0;
  eglInitialize(display, nullptr, nullptr);
  eglBindAPI(EGL_OPENGL_API);
  eglChooseConfig(display, wanted.data(), &config, 1, &count);
  surface = eglCreatePbufferSurface(display, config, size.data());
  return eglMakeCurrent(display, surface, surface,
                        eglCreateContext(display, config, nullptr, nullptr)) == EGL_TRUE;
}

}  // namespace

int main(int argc, char** argv) {
  const auto drawing = kDrawings.find(argc == 2 ? argv[1] : "");
  if (drawing == kDrawings.end() ||
      !open_surface(drawing->first.starts_with("multisampled") ? 4 : 0)) {
    std::fputs("no such drawing, or no EGL surface\n", stderr);
    return 2;
  }
  glClear(GL_COLOR_BUFFER_BIT);
  use_pixel_coordinates();
  drawing->second();
  std::vector<char> pixels(std::size_t{4} * kWidth * kHeight);
  glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  std::fwrite(pixels.data(), 1, pixels.size(), stdout);
  return glGetError() == GL_NO_ERROR ? 0 : 1;
}
