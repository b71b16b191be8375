// The first pass over a cloud: what framing and colouring need to know, in constant memory.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "pru/io/cloud/options.hpp"
#include "pru/io/cloud/reader.hpp"

namespace pru::io {

inline Vec3 position_of(const CloudPoint& point) {
  return {point[CloudField::kX], point[CloudField::kY], point[CloudField::kZ]};
}

/// Not NaN, and within the range of float32, so that no sum or product of positions overflows.
inline bool is_valid_position(const Vec3& p) {
  constexpr double kLargest = 0x1p128;
  return std::abs(p[0]) < kLargest && std::abs(p[1]) < kLargest && std::abs(p[2]) < kLargest;
}

/// Files hold colours to 1, 255 or 65535, and seldom say which.
class ColorRange {
 public:
  void add(double value) {
    if (value > 0 && std::isfinite(value)) ++counts_[value < 2 ? 0 : value < 256 ? 1 : 2];
  }
  /// Whether any value is above 0.
  [[nodiscard]] bool used() const { return counts_ != Counts{}; }
  /// The least of the three that holds this many hundredths of those values.
  [[nodiscard]] double full(unsigned percent) const;

 private:
  using Counts = std::array<std::uint64_t, 3>;
  Counts counts_{};
};

struct CloudSurvey {
  CloudTraits traits;
  std::uint64_t points = 0;
  std::uint64_t valid_points = 0;
  ColorRange channels;  ///< Of each point's largest.
  ColorRange alphas;
  double mean_luma = 0;  ///< In the range of the channels.
  /// A uniform sample of the valid points, the same on every run.
  std::vector<Vec3> positions;
  std::vector<double> intensities;
};

CloudSurvey survey_cloud(CloudReader& reader, const std::string& name,
                         const ProgressHandler& progress);

/// The value that `fraction` of the finite `values` lie below; 0 if there is none.
double quantile(std::vector<double> values, double fraction);

}  // namespace pru::io
