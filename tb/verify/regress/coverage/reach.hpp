#pragma once

#include <optional>
#include <string_view>

#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// The reason for a bin of a group that is about other designs. Reports leave such bins out.
inline constexpr std::string_view kNotInPlan = "not in this plan";

/// The reason for a bin that only some designs reach, although they declare the same.
inline constexpr std::string_view kUpToDesign =
    "It depends on more than the design declares, so it counts only if it is reached";

/// The bins that a design need not reach. They follow from what it declares, and not from what the
/// scenes happen to do.
Exclusions find_exclusions(const stimulus::Scope& scope);

/// The values that a field of the group `special_float` can have, if a point in this state
/// depends on it.
std::optional<stimulus::Grid> grid_in_use(const stimulus::Scope& scope, const State& state,
                                          std::string_view field);

}  // namespace pru::regress
