// An OpenGL program for apitrace to capture: `captured_application egl|glx NAME` draws one of the
// drawings in 64 x 48 pixels, and prints the driver's picture as RGBA bytes, from the bottom row
// up.
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glx.h>

#include <array>
#include <cstdio>
#include <string_view>
#include <vector>

#include "drawings.hpp"

namespace {

Display* x_display = nullptr;
Window x_window = 0;

struct Version {
  explicit Version(std::string_view name)
      : es(name.starts_with("es")), core(name.starts_with("core")) {
    major = es ? name[2] - '0' : core ? 4 : 1;
  }

  bool es;
  bool core;
  int major;
};

bool open_egl_surface(Version version, EGLint samples) {
  display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  const std::array<EGLint, 9> wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                     EGL_OPENGL_BIT,   EGL_ALPHA_SIZE,  8,
                                     EGL_SAMPLES,      samples,         EGL_NONE};
  const std::array<EGLint, 5> size{EGL_WIDTH, kWidth, EGL_HEIGHT, kHeight, EGL_NONE};
  // From version 3.2 on, the core profile is the default.
  const std::array<EGLint, 3> context{EGL_CONTEXT_MAJOR_VERSION, version.major, EGL_NONE};
  EGLint count = 0;
  eglInitialize(display, nullptr, nullptr);
  eglBindAPI(version.es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
  eglChooseConfig(display, wanted.data(), &config, 1, &count);
  surface = eglCreatePbufferSurface(display, config, size.data());
  return eglMakeCurrent(display, surface, surface,
                        eglCreateContext(display, config, nullptr, context.data())) == EGL_TRUE;
}

bool open_glx_window(Version version) {
  x_display = XOpenDisplay(nullptr);
  if (x_display == nullptr) return false;
  const std::array<int, 5> wanted{GLX_RED_SIZE, 8, GLX_DOUBLEBUFFER, 1, 0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(x_display, 0, wanted.data(), &count);
  if (count == 0) return false;
  const XVisualInfo* visual = glXGetVisualFromFBConfig(x_display, configs[0]);
  const Window root = XDefaultRootWindow(x_display);
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(x_display, root, visual->visual, AllocNone);
  x_window = XCreateWindow(x_display, root, 0, 0, kWidth, kHeight, 0, visual->depth, InputOutput,
                           visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapWindow(x_display, x_window);
  const int profile = version.es     ? GLX_CONTEXT_ES2_PROFILE_BIT_EXT
                      : version.core ? GLX_CONTEXT_CORE_PROFILE_BIT_ARB
                                     : GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB;
  const std::array<int, 5> context{GLX_CONTEXT_MAJOR_VERSION_ARB, version.major,
                                   GLX_CONTEXT_PROFILE_MASK_ARB, profile, 0};
  const auto create = reinterpret_cast<PFNGLXCREATECONTEXTATTRIBSARBPROC>(
      glXGetProcAddress(reinterpret_cast<const GLubyte*>("glXCreateContextAttribsARB")));
  return glXMakeCurrent(x_display, x_window,
                        create(x_display, configs[0], nullptr, 1, context.data())) != 0;
}

}  // namespace

const void* at_offset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

GLuint new_buffer(GLenum target, std::size_t size, const void* data) {
  GLuint name = 0;
  glGenBuffers(1, &name);
  glBindBuffer(target, name);
  glBufferData(target, static_cast<GLsizeiptr>(size), data, GL_STATIC_DRAW);
  return name;
}

void use_pixel_coordinates() {
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glOrtho(0, kWidth, 0, kHeight, -1, 1);
  glMatrixMode(GL_MODELVIEW);
  glTranslatef(0.375F, 0.375F, 0);
  glPointSize(3);
}

void swap_buffers() {
  if (x_display != nullptr) return glXSwapBuffers(x_display, x_window);
  eglSwapBuffers(display, surface);
}

int main(int argc, char** argv) {
  Drawings all = kDrawings;
  for (const Drawings* more : {&kShaderInputDrawings, &kShaderStageDrawings}) {
    all.insert(more->begin(), more->end());
  }
  const std::string name = argc == 3 ? argv[2] : "";
  const Version version(name);
  if (!all.contains(name) ||
      !(argv[1] == std::string_view("glx")
            ? open_glx_window(version)
            : open_egl_surface(version, name.starts_with("multisampled") ? 4 : 0))) {
    std::fputs("no such drawing, or no surface\n", stderr);
    return 2;
  }
  glClear(GL_COLOR_BUFFER_BIT);
  if (version.core) {
    GLuint arrays = 0;
    glGenVertexArrays(1, &arrays);
    glBindVertexArray(arrays);
    glEnable(GL_PROGRAM_POINT_SIZE);
  } else if (!version.es) {
    use_pixel_coordinates();
  }
  all[name]();
  std::vector<char> pixels(std::size_t{4} * kWidth * kHeight);
  glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  std::fwrite(pixels.data(), 1, pixels.size(), stdout);
  return glGetError() == GL_NO_ERROR ? 0 : 1;
}
