// From clip coordinates to the window.
#pragma once

#include <array>
#include <cstdint>

#include "pru/api/matrix.hpp"

namespace pru::api {

/// The planes of the view volume that discard a point. User planes always do.
enum class Clipping : std::uint8_t { kAllPlanes, kNearAndFar, kUserPlanesOnly };

/// The arguments of glViewport and glScissor.
struct Rectangle {
  std::int32_t x = 0;
  std::int32_t y = 0;
  std::int32_t width = 0;
  std::int32_t height = 0;
};

/// The view volume and the viewport transform.
struct View {
  Rectangle viewport;
  double depth_near = 0;
  double depth_far = 1;
  bool depth_from_zero = false;  ///< 0 ≤ z ≤ w as in Vulkan, not −w ≤ z ≤ w.
  bool depth_clamp = false;      ///< The near and far planes do not clip.

  /// Bounds are inclusive, and are tested in float32. Nothing with w ≤ 0 is inside.
  [[nodiscard]] bool contains(const Vec4& clip, Clipping clipping) const;
  /// Depth is held to the depth range.
  [[nodiscard]] std::array<float, 3> to_window(const Vec4& clip) const;
};

}  // namespace pru::api
