#include "pru/io/cloud/survey.hpp"

#include <algorithm>

#include "pru/core/random.hpp"

namespace pru::io {

double ColorRange::full(unsigned percent) const {
  const std::uint64_t most_strays = (counts_[0] + counts_[1] + counts_[2]) * (100 - percent) / 100;
  if (counts_[2] > most_strays) return 65535;
  return counts_[1] + counts_[2] > most_strays ? 255 : 1;
}

CloudSurvey survey_cloud(CloudReader& reader, const std::string& name,
                         const ProgressHandler& progress) {
  constexpr std::uint64_t kSampleSize = 1 << 15;
  constexpr std::uint64_t kProgressStep = 1 << 14;
  CloudSurvey survey;
  Random random(1);
  double luma_sum = 0;
  for (CloudPoint point; reader.next(point);) {
    if (++survey.points > kMaxCloudPoints) {
      throw InputError(name + ": more points than the limit of " + std::to_string(kMaxCloudPoints));
    }
    if (survey.points % kProgressStep == 0) progress(reader.progress());
    const Vec3 position = position_of(point);
    if (!is_valid_position(position)) continue;
    survey.channels.add(std::max(
        {0.0, point[CloudField::kRed], point[CloudField::kGreen], point[CloudField::kBlue]}));
    survey.alphas.add(point[CloudField::kAlpha]);
    // Rec. 601's weights.
    const double luma = 0.299 * point[CloudField::kRed] + 0.587 * point[CloudField::kGreen] +
                        0.114 * point[CloudField::kBlue];
    if (std::isfinite(luma)) luma_sum += luma;
    // Reservoir sampling: a fixed stride would keep whole columns of a depth image.
    if (++survey.valid_points <= kSampleSize) {
      survey.positions.push_back(position);
      survey.intensities.push_back(point[CloudField::kIntensity]);
    } else if (const auto slot = random.bits() % survey.valid_points; slot < kSampleSize) {
      survey.positions[slot] = position;
      survey.intensities[slot] = point[CloudField::kIntensity];
    }
  }
  survey.traits = reader.traits();
  if (survey.valid_points > 0)
    survey.mean_luma = luma_sum / static_cast<double>(survey.valid_points);
  return survey;
}

double quantile(std::vector<double> values, double fraction) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return 0;
  const auto at = values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace pru::io
