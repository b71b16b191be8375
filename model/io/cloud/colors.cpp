#include "pru/io/cloud/colors.hpp"

#include <algorithm>

#include "pru/io/cloud/camera.hpp"

namespace pru::io {
namespace {

/// A missing value counts as full.
std::uint32_t nearest_byte(double value) {
  return value < 255 ? static_cast<std::uint32_t>(std::lrint(std::max(value, 0.0))) : 255;
}

/// From blue through green to yellow, ever lighter, and all of it clear against black.
Color ramp_color(double position) {
  constexpr std::array<Vec3, 5> kStops{
      {{70, 70, 200}, {30, 140, 220}, {40, 200, 170}, {190, 225, 80}, {255, 240, 170}}};
  const double at = position * (kStops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(at), kStops.size() - 2);
  const auto channel = [&](std::size_t i) {
    return nearest_byte(
        std::lerp(kStops[stop][i], kStops[stop + 1][i], at - static_cast<double>(stop)));
  };
  return rgba(channel(0), channel(1), channel(2));
}

CloudOptions::Coloring best_coloring(const CloudSurvey& survey) {
  if (survey.traits.has_color() && survey.channels.used()) return CloudOptions::Coloring::kFile;
  const bool varies = quantile(survey.intensities, 0.05) < quantile(survey.intensities, 0.95);
  return varies ? CloudOptions::Coloring::kIntensity : CloudOptions::Coloring::kHeight;
}

}  // namespace

CloudColors::CloudColors(const CloudSurvey& survey, CloudOptions::Coloring coloring,
                         const Vec3& vertical, const std::string& name)
    : coloring_(coloring == CloudOptions::Coloring::kAuto ? best_coloring(survey) : coloring),
      vertical_(vertical),
      channel_scale_(survey.traits.byte_colors ? 1 : 255 / survey.channels.full(99)),
      optional_colors_(survey.traits.optional_colors) {
  const CloudTraits& traits = survey.traits;
  if (traits.shifted_colors && survey.channels.full(99) > 255) {
    // Writers widen a byte by 256 or by 257, and rounding down gives it back from either.
    channel_scale_ = 1.0 / 256;
    channel_bias_ = -127.5 / 256;
  }
  if (coloring_ == CloudOptions::Coloring::kFile) {
    if (!traits.has_color()) throw InputError(name + ": --color file: it has no colours");
    constexpr double kDark = 100;
    if (survey.mean_luma * channel_scale_ < kDark) background_ = rgba(255, 255, 255);
    // Tools that do not use alpha leave it 0 throughout.
    if (traits.has(CloudField::kAlpha) && survey.alphas.used()) {
      alpha_scale_ = 255 / survey.alphas.full(100);  // Most points may well be faint.
    }
  } else if (coloring_ == CloudOptions::Coloring::kIntensity) {
    if (!traits.has(CloudField::kIntensity)) {
      throw InputError(name + ": --color intensity: it has no intensities");
    }
    spread_ramp(survey.intensities);
  } else if (coloring_ == CloudOptions::Coloring::kHeight) {
    std::vector<double> heights;
    heights.reserve(survey.positions.size());
    for (const Vec3& position : survey.positions) heights.push_back(dot(position, vertical));
    spread_ramp(std::move(heights));
  }
}

// Each colour goes to as many points as the next, so no outlier can take the ramp for itself.
void CloudColors::spread_ramp(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  for (std::size_t i = 0; i < kSteps; ++i) {
    ramp_[i] = ramp_color(static_cast<double>(i) / (kSteps - 1));
    if (i > 0 && !values.empty()) thresholds_[i - 1] = values[i * values.size() / kSteps];
  }
}

Color CloudColors::of(const CloudPoint& point) const {
  if (coloring_ == CloudOptions::Coloring::kWhite) return rgba(255, 255, 255);
  if (coloring_ == CloudOptions::Coloring::kFile) {
    if (optional_colors_ && std::isnan(point[CloudField::kRed])) return rgba(128, 128, 128);
    const auto channel = [&](CloudField field) {
      return nearest_byte(point[field] * channel_scale_ + channel_bias_);
    };
    return rgba(channel(CloudField::kRed), channel(CloudField::kGreen), channel(CloudField::kBlue),
                alpha_scale_ == 0 ? 255 : nearest_byte(point[CloudField::kAlpha] * alpha_scale_));
  }
  const double value = coloring_ == CloudOptions::Coloring::kHeight
                           ? dot(position_of(point), vertical_)
                           : point[CloudField::kIntensity];
  std::size_t step = 0;
  for (std::size_t half = kSteps / 2; half > 0; half /= 2) {
    step += value >= thresholds_[step + half - 1] ? half : 0;
  }
  return ramp_[step];
}

}  // namespace pru::io
