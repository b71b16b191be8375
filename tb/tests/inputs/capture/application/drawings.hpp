#pragma once

#include <EGL/egl.h>

#include <cstddef>
#include <map>
#include <string>

constexpr int kWidth = 64;
constexpr int kHeight = 48;

// Under EGL, these are set before a drawing starts.
inline EGLDisplay display;
inline EGLConfig config;
inline EGLSurface surface;

void use_pixel_coordinates();
void swap_buffers();
const void* at_offset(std::size_t bytes);
/// It stays bound.
unsigned new_buffer(unsigned target, std::size_t size, const void* data);

/// By name. One that starts with "multisampled" wants 4 samples. One that starts with "core", "es2"
/// or "es3" wants such a context; all others want the compatibility profile.
using Drawings = std::map<std::string, void (*)()>;
extern const Drawings kDrawings;
extern const Drawings kShaderInputDrawings;
extern const Drawings kShaderStageDrawings;
