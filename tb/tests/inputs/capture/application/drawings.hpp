#pragma once

#include <EGL/egl.h>

#include <map>
#include <string>

constexpr int kWidth = 64;
constexpr int kHeight = 48;

// Set before a drawing starts.
inline EGLDisplay display;
inline EGLConfig config;
inline EGLSurface surface;

void use_pixel_coordinates();

/// By name. One that starts with "multisampled" wants 4 samples.
extern const std::map<std::string, void (*)()> kDrawings;
