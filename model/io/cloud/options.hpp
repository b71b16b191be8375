#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "pru/core/beats.hpp"

namespace pru::io {

using Vec3 = std::array<double, 3>;

/// Where the camera is. What is not given is chosen from the points.
struct CameraOptions {
  std::optional<Vec3> up;                     ///< An axis, of length 1.
  std::optional<std::array<double, 2>> view;  ///< Azimuth and elevation, in degrees.
  std::optional<Vec3> eye;                    ///< In the file's coordinates.
  std::optional<Vec3> target;
  std::optional<double> fov;  ///< Vertical, in degrees, in (0, 180).
  double zoom = 1;
};

/// How a cloud is drawn.
struct CloudOptions {
  enum class Mode : std::uint8_t { kSmooth, kAliased, kSquare };
  enum class Coloring : std::uint8_t { kAuto, kFile, kIntensity, kHeight, kWhite };

  int width = 1024;
  int height = 768;
  int samples = 1;
  Mode mode = Mode::kSmooth;
  /// In pixels, before attenuation. Overrides the file's sizes.
  std::optional<float> point_size;
  /// Eye space is scaled to put the target at d = 1, so this is plain perspective.
  std::array<float, 3> attenuation{0, 0, 1};
  std::optional<std::array<float, 2>> size_range;  ///< MIN and MAX.
  float fade_threshold = 1;
  Coloring coloring = Coloring::kAuto;
  std::optional<Color> background;  ///< Else black, or white under dark points.
  CameraOptions camera;
};

}  // namespace pru::io
