#include "tb/inputs/capture/probe/driver.hpp"

#include <dlfcn.h>

#include <string_view>

namespace pru::capture::probe {

void* driver_function(const char* name) {
  static void* const kEgl = dlopen("libEGL.so.1", RTLD_LAZY);
  if (kEgl == nullptr) return nullptr;
  return reinterpret_cast<void* (*)(const char*)>(dlsym(kEgl, "eglGetProcAddress"))(name);
}

GLuint get_state(GLenum name) {
  GLint value = 0;
  MESA(glGetIntegerv)(name, &value);
  return static_cast<GLuint>(value);
}

bool is_on(GLenum capability) { return MESA(glIsEnabled)(capability) == GL_TRUE; }

Profile current_profile() {
  const std::string_view version = reinterpret_cast<const char*>(MESA(glGetString)(GL_VERSION));
  if (version.starts_with("OpenGL ES")) return Profile::kEs;
  return version.find("Core Profile") != std::string_view::npos ? Profile::kCore
                                                                : Profile::kCompatibility;
}

DrawState current_draw_state() {
  DrawState state{.profile = current_profile()};
  MESA(glGetFloatv)(GL_VIEWPORT, state.viewport.data());
  MESA(glGetFloatv)(GL_DEPTH_RANGE, state.depth_range.data());
  MESA(glGetIntegerv)(GL_SCISSOR_BOX, state.scissor_box.data());
  state.scissor_test = is_on(GL_SCISSOR_TEST);
  state.cull_face = is_on(GL_CULL_FACE);
  state.culled_face = get_state(GL_CULL_FACE_MODE);
  state.front_face = get_state(GL_FRONT_FACE);
  // OpenGL ES has these through extensions.
  state.clip_origin = get_state(GL_CLIP_ORIGIN);
  state.clip_depth_mode = get_state(GL_CLIP_DEPTH_MODE);
  state.depth_clamp = is_on(GL_DEPTH_CLAMP);
  for (GLenum i = 0; i < state.planes.size(); ++i) {
    state.plane_enabled[i] = is_on(GL_CLIP_DISTANCE0 + i);
    if (state.plane_enabled[i] && state.profile == Profile::kCompatibility) {
      MESA(glGetClipPlane)(GL_CLIP_PLANE0 + i, state.planes[i].data());
    }
  }
  if (state.profile != Profile::kEs) {
    MESA(glGetIntegerv)(GL_POLYGON_MODE, state.polygon_modes.data());
    state.program_point_size = is_on(GL_PROGRAM_POINT_SIZE);
    state.multisample = is_on(GL_MULTISAMPLE);
  }
  if (state.profile == Profile::kCompatibility) {
    state.point_smooth = is_on(GL_POINT_SMOOTH);
    state.point_sprite = is_on(GL_POINT_SPRITE);
  }
  MESA(glGetError)();
  return state;
}

}  // namespace pru::capture::probe
