#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/api/apis.hpp"
#include "pru/check/choices/open_choices.hpp"
#include "pru/check/fragment_check.hpp"

namespace pru::check {

/// What a design may declare that it lacks.
enum class Feature : std::uint8_t {
  kAliased,
  kSmooth,
  kSquare,
  kMultisample,
  kAttenuation,
  kFade,
  kVertexSize,
  kScissor,
  kViewportCut,
  kEyeZ,
  kMinMax,          ///< MIN and MAX, where they are narrower than the supported sizes.
  kSpriteOrigin,    ///< The direction of t that is not the API's default.
  kStateSize,       ///< A size from glPointSize, other than 1.
  kMultisampleOff,  ///< Drawing without multisampling into a target that has several samples.
  // These two are never declared. Profile::lacking_for gives them for a state past a limit.
  kFramebufferSize,
  kSampleCount,
};

/// Of those that can be declared, in the order of Feature.
inline constexpr std::array<std::string_view, 14> kFeatureNames{
    "aliased", "smooth",        "square",     "multisample",    "attenuation",
    "fade",    "vertex-size",   "scissor",    "viewport-cut",   "eye-z",
    "min-max", "sprite-origin", "state-size", "multisample-off"};

/// For a message, such as "the feature 'smooth'" or "a larger framebuffer".
std::string describe(Feature feature);

/// Whether the API has the state that calls for the feature.
bool api_has(api::Api api, Feature feature);

/// Throws InputError, with a hint, if there is none of that name.
Feature feature_named(std::string_view name);

/// The precision and the features of a design, as its owner states them.
///
///     Profile profile = Profile::of(Config{});
///     profile.subpixel_bits = 4;
///     profile.lacks = {Feature::kMultisample};
struct Profile {
  exact::Limits limits;
  int subpixel_bits = 0;
  double size_granularity = 0;  ///< Supported sizes are the least one and steps of this above it.
  bool any_rounding = false;    ///< Positions and sizes may go to either side, not only the nearer.
  double attenuation_tolerance = 0;  ///< A part of the size; one granularity is always allowed.
  Tolerances tolerances;
  bool omits_faint = false;   ///< A fragment whose coverage may round to 0 may be left out.
  bool default_size = false;  ///< An unwritten size must be 1, as with Vulkan's maintenance5.
  /// One pattern for each sample count that does not have the standard one.
  std::vector<std::vector<exact::SamplePosition>> sample_patterns;
  std::vector<Feature> lacks;
  Fields fields;
  Declared declared{};  ///< Choices that are pinned, and not inferred.
  /// How far each edge of a square may lie from its true place, in pixels, unless the centre and
  /// the edges are all on the subpixel grid.
  double edge_tolerance = 0;
  /// The design also lacks what this API has no state for. Without one, all state exists.
  std::optional<api::Api> api{};
  int max_framebuffer = kMaxFramebufferSize;  ///< The largest width and height.
  unsigned sample_counts =
      2 * kMaxSamples - 1;     ///< The sum of the counts that it has: 1 + 2 + 4...
  bool driver_clamps = false;  ///< Sizes are clamped to the supported range before they reach it.
  /// Its owner feeds it, and can so give it glPointSize with each vertex and turn t over, though
  /// `api` has no state for either.
  bool driver_translates = false;

  /// What our own unit promises in this configuration.
  static Profile of(const Config& config);

  /// Throws InputError for a profile that makes no sense.
  void validate() const;
  /// Whether neither `lacks` nor `api` rules the feature out.
  [[nodiscard]] bool has(Feature feature) const;
  /// The ways in which the design may make a choice: those declared, or else the usual ones.
  [[nodiscard]] Ways allowed(Choice choice) const;
  /// Whether it supports every state.
  [[nodiscard]] bool has_everything() const;
  /// Whether control::kFlipT is set by default in its API.
  [[nodiscard]] bool flips_t() const { return api != api::Api::kVulkan; }
  /// Whether its API wants sprites as small as smooth points.
  [[nodiscard]] bool has_small_sprites() const {
    return api == api::Api::kGl || api == api::Api::kGles1;
  }
  /// The sizes supported in a state. Without smooth points, sprites need no more than squares have.
  [[nodiscard]] exact::Range sizes(const State& state) const;
  /// Whether points drawn in this state need no feature that is lacking.
  [[nodiscard]] bool supports(const State& state) const { return !lacking_for(state); }
  /// The first feature that they need and that is lacking, if none is below `least_size`.
  [[nodiscard]] std::optional<Feature> lacking_for(const State& state, double least_size = 0) const;
};

}  // namespace pru::check
