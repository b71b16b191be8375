#pragma once

#include <optional>

#include "pru/io/cloud/options.hpp"
#include "pru/io/cloud/survey.hpp"

namespace pru::io {

inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// A perspective camera that works in double precision, so that survey coordinates lose nothing
/// before they are relative to it. Eye space is scaled to put the target at distance 1.
///
///     const CloudCamera camera = frame_cloud(survey, options);
///     if (const auto vertex = camera.project(position)) draw(*vertex);
struct CloudCamera {
  /// With these, every eye distance is in the range where attenuation keeps its accuracy.
  static constexpr double kNear = 1.0 / 16;
  static constexpr double kFar = 1024;

  Vec3 target{};
  double distance = 1;  ///< To the target, in the file's units.
  Vec3 right{1, 0, 0};
  Vec3 up{0, 1, 0};
  Vec3 back{0, 0, 1};
  Vec3 vertical{0, 1, 0};  ///< The cloud's up axis.
  double focal = 1;        ///< Pixels for one unit of eye space, at the target.
  int width = 1;
  int height = 1;

  /// Along right, up and back, from the target, in the file's units.
  [[nodiscard]] Vec3 from_target(const Vec3& position) const;
  /// Window and eye coordinates; nothing if the position is invalid, too near or too far. A point
  /// off the picture is kept: the unit draws what reaches the framebuffer.
  [[nodiscard]] std::optional<Vertex> project(const Vec3& position) const;
  [[nodiscard]] bool shows(const Vertex& vertex) const;
};

/// A camera that shows the body of the cloud, whatever stray points lie far from it.
/// Throws InputError if the options put the eye on the target.
CloudCamera frame_cloud(const CloudSurvey& survey, const CloudOptions& options);

/// A size of a few pixels that about closes the gaps between the points on screen.
float fitting_point_size(const CloudSurvey& survey, const CloudCamera& camera);

}  // namespace pru::io
