// The part of explanation.hpp that says which sizes a point may have.
#include <cmath>
#include <limits>

#include "pru/check/allowance.hpp"
#include "pru/check/explanation.hpp"

namespace pru::check {
namespace {

bool size_is_undefined(const Submission& input, const Profile& profile) {
  const auto& [vertex, state] = input;
  const bool unwritten =
      state.has(control::kVertexSize) && (vertex.flags & Vertex::kSizeWritten) == 0;
  if (unwritten && !profile.default_size) return true;
  const double size = exact::requested_size(vertex, state);
  const exact::Range user = exact::user_clamp(state);
  if (size == 0 || std::isinf(size) || user.low > user.high) return true;
  // An API refuses a negative bound, and leaves open what NaN does.
  if (state.has(control::kAttenuate) &&
      !(state.get_float(Reg::kSizeMin) >= 0 && state.get_float(Reg::kSizeMax) >= 0)) {
    return true;
  }
  if (!exact::attenuates(state)) return false;
  const auto [constant, linear, quadratic] = exact::attenuation_terms(vertex, state);
  return !(constant + linear + quadratic > 0);
}

}  // namespace

SizeAllowance allowed_sizes(const Submission& input, const Profile& profile) {
  const exact::Range supported = profile.sizes(input.state);
  if (size_is_undefined(input, profile)) return {supported, true, true};

  // Going to the nearest supported size adds the other half of a granularity.
  const std::optional<exact::Range> attenuated =
      attenuated_sizes(input, {profile.size_granularity / 2, profile.attenuation_tolerance});
  const exact::Range size =
      attenuated.value_or(exact::Range{0, std::numeric_limits<double>::infinity()});
  const exact::Range user = exact::user_clamp(input.state);
  return {.sizes = {supported.clamp(user.clamp(size.low)), supported.clamp(user.clamp(size.high))},
          .loose = !attenuated};
}

std::optional<Feature> lacking_for(const Submission& input, const Profile& profile) {
  if (profile.supports(input.state)) return std::nullopt;
  const double smallest = profile.sizes(input.state).low;
  const double steps =
      (allowed_sizes(input, profile).sizes.low - smallest) / profile.size_granularity;
  return profile.lacking_for(input.state, smallest + std::floor(steps) * profile.size_granularity);
}

}  // namespace pru::check
