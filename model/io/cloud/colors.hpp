#pragma once

#include <array>
#include <string>

#include "pru/io/cloud/options.hpp"
#include "pru/io/cloud/survey.hpp"

namespace pru::io {

/// Gives each point the file's colour, or else one from a ramp, by intensity or by height.
///
///     const CloudColors colors(survey, Coloring::kAuto, camera.vertical, name);
///     vertex.color = colors.of(point);
class CloudColors {
 public:
  /// Throws InputError if the file, called `name`, lacks what `coloring` asks for.
  CloudColors(const CloudSurvey& survey, CloudOptions::Coloring coloring, const Vec3& vertical,
              const std::string& name);

  [[nodiscard]] Color of(const CloudPoint& point) const;
  /// Black or white, whichever shows the points better.
  [[nodiscard]] Color background() const { return background_; }

 private:
  static constexpr std::size_t kSteps = 64;

  void spread_ramp(std::vector<double> values);

  CloudOptions::Coloring coloring_;
  Color background_ = rgba(0, 0, 0);
  Vec3 vertical_;
  double channel_scale_;    ///< From the file's range to 255.
  double alpha_scale_ = 0;  ///< 0: opaque.
  double channel_bias_ = 0;
  bool optional_colors_;
  /// The values at which the ramp takes its next colour.
  std::array<double, kSteps - 1> thresholds_{};
  std::array<Color, kSteps> ramp_{};
};

}  // namespace pru::io
