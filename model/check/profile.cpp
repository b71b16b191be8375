#include "pru/check/profile.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"

namespace pru::check {
namespace {

bool narrows_sizes(const State& state, const Profile& profile) {
  const exact::Range user = exact::user_clamp(state);
  const exact::Range supported = profile.sizes(state);
  return user.low > supported.low || user.high < supported.high;
}

bool needs(const State& state, Feature feature, const Profile& profile, double least_size) {
  const exact::Limits& limits = profile.limits;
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
      return exact::fade_threshold(state, limits) > profile.sizes(state).clamp(least_size);
    case Feature::kVertexSize:
      return state.has(control::kVertexSize);
    case Feature::kScissor:
      return state.has(control::kScissor);
    case Feature::kViewportCut:
      return state.has(control::kViewportCut);
    case Feature::kEyeZ:
      return exact::attenuates(state) && state.has(control::kEyeZOnly);
    case Feature::kMinMax:
      return narrows_sizes(state, profile);
    case Feature::kSpriteOrigin:
      return profile.fields.t && state.shape(limits.max_samples) == Shape::kSquare &&
             state.has(control::kFlipT) != profile.flips_t();
    case Feature::kStateSize:
      return !state.has(control::kVertexSize) && state.get_float(Reg::kPointSize) != 1;
    case Feature::kMultisampleOff:
      return state.samples(limits.max_samples) > 1 && !state.has(control::kMultisample);
    case Feature::kFramebufferSize: {
      State uncut = state;
      uncut.enable(control::kScissor | control::kViewportCut, false);
      const Box box = uncut.clip_box();
      return std::max(box.x1, box.y1) > profile.max_framebuffer;
    }
    case Feature::kSampleCount:
      return (profile.sample_counts & static_cast<unsigned>(state.samples(limits.max_samples))) ==
             0;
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

std::string describe(Feature feature) {
  if (feature == Feature::kFramebufferSize) return "a larger framebuffer";
  if (feature == Feature::kSampleCount) return "another sample count";
  return fmt::format("the feature '{}'", kFeatureNames.at(static_cast<std::size_t>(feature)));
}

bool api_has(api::Api api, Feature feature) {
  switch (feature) {
    case Feature::kAliased:
    case Feature::kSmooth:
    case Feature::kAttenuation:
    case Feature::kEyeZ:
    case Feature::kMinMax:
      return contains(api::in::kFixedFunction, api);
    case Feature::kFade:
    case Feature::kStateSize:
    case Feature::kMultisampleOff:
      return contains(api::in::kSizeState, api);
    case Feature::kSpriteOrigin:
      return contains(api::in::kDesktop, api);
    default:
      return true;
  }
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
  profile.fields.s = profile.fields.t = config.with_coords != 0;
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
  require_within("the largest framebuffer", max_framebuffer, {1, kMaxFramebufferSize});
  require_within("the edge tolerance", edge_tolerance, {0, 1});
  validate_patterns(sample_patterns);
  for (const ChoiceInfo& about : open_choices()) {
    if ((declared[about.choice] & ~about.all()) == 0) continue;
    throw InputError(fmt::format("a way is declared that {} does not have", about.name));
  }
}

bool Profile::has(Feature feature) const {
  if (std::ranges::count(lacks, feature) > 0) return false;
  const bool can_be_translated =
      feature == Feature::kStateSize || feature == Feature::kSpriteOrigin;
  return !api || api_has(*api, feature) || (driver_translates && can_be_translated);
}

exact::Range Profile::sizes(const State& state) const {
  exact::Range range = limits.sizes(state.shape(limits.max_samples));
  if (!has(Feature::kSmooth)) return range;
  // Small sprites go on downward in whole steps, which keeps every size that a square has.
  const double steps = std::floor((range.low - limits.sizes(state).low) / size_granularity);
  range.low -= steps * size_granularity;
  return range;
}

Ways Profile::allowed(Choice choice) const {
  if (declared[choice] != 0) return declared[choice];
  const Ways all = choice_info(choice).all();
  switch (choice) {
    case Choice::kTies:
      return all & ~ways(Ties::kOpen);
    case Choice::kDiscTies:
    case Choice::kAliasedHalves:
      return all;
    case Choice::kCoordsAt:
      return api == api::Api::kVulkan ? all : ways(CoordsAt::kCentre);
    case Choice::kPointClipping:
      return all & ~ways(PointClipping::kFramebuffer);
    default:
      return any_rounding ? all : all & ~kDirectedRoundings;
  }
}

bool Profile::has_everything() const {
  return lacks.empty() && api.value_or(api::Api::kGl) == api::Api::kGl &&
         max_framebuffer == kMaxFramebufferSize && sample_counts == Profile{}.sample_counts;
}

std::optional<Feature> Profile::lacking_for(const State& state, double least_size) const {
  if (has_everything()) return std::nullopt;
  for (const Feature feature : lacks) {
    if (needs(state, feature, *this, least_size)) return feature;
  }
  for (std::size_t n = 0; api && n < kFeatureNames.size(); ++n) {
    const auto feature = static_cast<Feature>(n);
    if (needs(state, feature, *this, least_size) && !has(feature)) return feature;
  }
  for (const Feature limit : {Feature::kFramebufferSize, Feature::kSampleCount}) {
    if (needs(state, limit, *this, least_size)) return limit;
  }
  return std::nullopt;
}

}  // namespace pru::check
