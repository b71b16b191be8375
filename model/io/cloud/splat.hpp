#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string_view>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/reader.hpp"

namespace pru::io {

/// Turns the properties of a Gaussian splat into a point's colour, opacity and radius.
///
///     Splat splat;
///     const auto slot = splat.declare("f_dc_0");  // For each property.
///     splat.claim(traits);
///     splat.values[*slot] = value;                // For each point.
///     splat.apply(point);
class Splat {
 public:
  static constexpr std::array<std::string_view, 7> kNames{"f_dc_0",  "f_dc_1",  "f_dc_2", "opacity",
                                                          "scale_0", "scale_1", "scale_2"};

  /// Notes a property, and returns its place in `values` if it is one of a splat's.
  std::optional<std::size_t> declare(std::string_view name) {
    for (std::size_t slot = 0; slot < kNames.size(); ++slot) {
      if (!same_word(name, kNames[slot])) continue;
      declared_[slot] = true;
      return slot;
    }
    return std::nullopt;
  }

  /// Whether the properties are a splat's. Opacity and scales alone may mean anything.
  [[nodiscard]] bool found() const { return declared_[0] || declared_[1] || declared_[2]; }

  /// Takes the fields that the file does not give by their usual names.
  void claim(CloudTraits& traits) {
    if (!traits.has_color()) {
      traits.byte_colors = true;
      for (std::size_t i = 0; i < 3; ++i) {
        if (!declared_[i]) continue;
        channels_[i] = nth_field(CloudField::kRed, i);
        traits.claim(channels_[i]);
      }
    }
    if (declared_[kOpacity]) alpha_ = traits.claim(CloudField::kAlpha);
    if (declared_[kScales]) radius_ = traits.claim(CloudField::kRadius);
  }

  void apply(CloudPoint& point) const {
    constexpr double kFlatHarmonic = 0.28209479177387814;  // 1 / (2 √π)
    for (std::size_t i = 0; i < 3; ++i) {
      point[channels_[i]] = 255 * std::clamp(0.5 + kFlatHarmonic * values[i], 0.0, 1.0);
    }
    point[alpha_] = 1 / (1 + std::exp(-values[kOpacity]));
    // The scales are logarithms of the ellipsoid's half axes, and flat splats have only two. The
    // disc has the area of its largest section.
    const double a = values[kScales];
    const double b = declared_[kScales + 1] ? values[kScales + 1] : a;
    const double c = declared_[kScales + 2] ? values[kScales + 2] : -INFINITY;
    point[radius_] = std::exp(std::max({a + b, a + c, b + c}) / 2);
  }

  std::array<double, kNames.size()> values{};

 private:
  static constexpr std::size_t kOpacity = 3;
  static constexpr std::size_t kScales = 4;

  std::array<bool, kNames.size()> declared_{};
  std::array<CloudField, 3> channels_{CloudField::kUnused, CloudField::kUnused,
                                      CloudField::kUnused};
  CloudField alpha_ = CloudField::kUnused;
  CloudField radius_ = CloudField::kUnused;
};

}  // namespace pru::io
