#include "pru/check/profile.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"

namespace pru::check {
namespace {

bool needs(const State& state, Feature feature, const exact::Limits& limits, double least_size) {
  switch (feature) {
    case Feature::kAliased:
      return state.shape(limits.max_samples) == Shape::kAliased;
    case Feature::kSmooth:
      return state.shape(limits.max_samples) == Shape::kSmooth;
    case Feature::kSquare:
      return state.shape(limits.max_samples) == Shape::kSquare;
    case Feature::kMultisample:
      return state.samples(kMaxSamples) > 1;
    case Feature::kAttenuation:
      return exact::attenuates(state);
    case Feature::kFade:
      return exact::fade_threshold(state, limits) >
             limits.sizes(state.shape(limits.max_samples)).clamp(least_size);
    case Feature::kVertexSize:
      return state.has(control::kVertexSize);
    case Feature::kScissor:
      return state.has(control::kScissor);
    case Feature::kViewportCut:
      return state.has(control::kViewportCut);
    case Feature::kEyeZ:
      return exact::attenuates(state) && state.has(control::kEyeZOnly);
  }
  return false;
}

void require_within(std::string_view what, double value, const exact::Range& range) {
  if (range.contains(value)) return;
  throw InputError(fmt::format("{} is {}: it must be from {}", what, value, to_text(range)));
}

void validate_patterns(const std::vector<std::vector<exact::SamplePosition>>& patterns) {
  std::size_t counts = 0;
  for (const auto& pattern : patterns) {
    const std::size_t count = pattern.size();
    if (count < 2 || count > kMaxSamples || !std::has_single_bit(count)) {
      throw InputError(
          fmt::format("a sample pattern has {} positions: it must have 2, 4, 8 or 16", count));
    }
    if ((counts & count) != 0) {
      throw InputError(fmt::format("two sample patterns have {} positions", count));
    }
    counts |= count;
    for (const auto& [x, y] : pattern) {
      if (x >= 0 && x < 1 && y >= 0 && y < 1) continue;
      throw InputError(
          fmt::format("the sample at ({}, {}) sixteenths is outside its pixel", x * 16, y * 16));
    }
  }
}

}  // namespace

Feature feature_named(std::string_view name) {
  for (std::size_t i = 0; i < kFeatureNames.size(); ++i) {
    if (same_word(kFeatureNames[i], name)) return static_cast<Feature>(i);
  }
  throw InputError(fmt::format("unknown feature '{}'{}", name, spelling_hint(name, kFeatureNames)));
}

Profile Profile::of(const Config& config) {
  Profile profile;
  profile.limits = exact::Limits::of(config);
  profile.subpixel_bits = config.subpixel_bits;
  profile.size_granularity = std::ldexp(1, -config.size_frac_bits);
  profile.attenuation_tolerance = std::ldexp(1, -config.attenuation_bits);
  // Alpha's own rounding, and that of the two factors if it was made from them unrounded.
  profile.tolerances = {.coverage = under_one_step(config.coverage_bits),
                        .fade = under_one_step(config.fade_bits),
                        .coord = std::ldexp(1, 4 - config.coord_bits),
                        .alpha = 1.5 / 255,
                        .z = 0x1p-16};
  return profile;
}

void Profile::validate() const {
  require_within("the number of subpixel bits", subpixel_bits, {0, 24});
  for (const exact::Range& sizes : {limits.square_sizes, limits.disc_sizes}) {
    require_within("the smallest size", sizes.low, {0x1p-16, 4096});
    require_within("the largest size", sizes.high, {sizes.low, 4096});
  }
  require_within("the size granularity", size_granularity, {0x1p-24, 4096});
  require_within("the attenuation tolerance", attenuation_tolerance, {0, 0.5});
  require_within("the coverage tolerance", tolerances.coverage, {0, 1});
  require_within("the fade tolerance", tolerances.fade, {0, 1});
  require_within("the coordinate tolerance", tolerances.coord, {0, 1});
  require_within("the alpha tolerance", tolerances.alpha, {0, 1});
  require_within("the z tolerance", tolerances.z, {0, 1});
  validate_patterns(sample_patterns);
}

std::optional<Feature> Profile::lacking_for(const State& state, double least_size) const {
  const auto found =
      std::ranges::find_if(lacks, [&](Feature f) { return needs(state, f, limits, least_size); });
  return found == lacks.end() ? std::nullopt : std::optional(*found);
}

}  // namespace pru::check
