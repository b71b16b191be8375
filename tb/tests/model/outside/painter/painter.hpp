// Draws points with one of Mesa's drivers, and reads back what each one covered.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <vector>

namespace pru::painter {

/// Of the framebuffer. A power of two, so that the way to clip coordinates and back rounds nothing.
inline constexpr int kSide = 512;

/// A vertex, in window coordinates.
struct Dot {
  float x;
  float y;
  float size;
  float number;  ///< From 1.
};

/// Row by row from y = 0: the s and t of each pixel, and the number of its point, or 0.
using Picture = std::vector<std::array<float, 4>>;

inline constexpr int kAbsentStatus = 77;

/// The machine does not have the driver.
class Absent : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

Picture draw_with_opengl(const std::string& driver, bool sprites, const std::vector<Dot>& dots);
/// The shaders are SPIR-V files.
Picture draw_with_lavapipe(const std::string& vertex_shader, const std::string& fragment_shader,
                           const std::vector<Dot>& dots);

}  // namespace pru::painter
