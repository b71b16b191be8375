#pragma once

#include <string>

#include "pru/check/dump.hpp"
#include "pru/check/dump/fit_search.hpp"
#include "pru/check/dump/stored_input.hpp"

namespace pru::check {

/// What a dump says of the design that made it.
struct Fit {
  Profile profile;  ///< With only the fields that the dump has.
  /// The profile as a design file, with comments on what the dump does not show.
  std::string text;
};

/// Finds the tightest profile at which the dump passes, or fails at the fewest points. It keeps
/// what `stated` says of features and sample positions, and the `held` keys.
///
/// It searches on a sample of the points, and adds those that the whole dump then shows to fail. So
/// it makes several passes. The dump must be stored; it is left rewound.
Fit fit_profile(const Profile& stated, const HeldKeys& held, const StoredInput& input, Dump& dump);

}  // namespace pru::check
