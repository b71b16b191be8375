// Mesa's own functions, behind the probe's hooks.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

#include <stdexcept>

#include "tb/inputs/capture/probe/records.hpp"

/// `MESA(glEnable)(GL_BLEND)` calls the driver. Each place looks its function up once.
#define MESA(name)                                                                          \
  ([] {                                                                                     \
    static const auto kFound = reinterpret_cast<decltype(&::name)>(driver_function(#name)); \
    return kFound;                                                                          \
  }())

namespace pru::capture::probe {

/// Why the outputs of a draw cannot be had.
class Unobservable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Any function of EGL or OpenGL. Null without libEGL.
void* driver_function(const char* name);

/// An integer, an enum or an object's name; 0 if the context has no such state.
GLuint get_state(GLenum name);
bool is_on(GLenum capability);
Profile current_profile();
/// All but `last_stage` and `primitive`.
DrawState current_draw_state();

}  // namespace pru::capture::probe
