#pragma once

#include <set>
#include <string>
#include <vector>

#include "pru/check/dump/trial.hpp"

namespace pru::check {

/// The names of the keys that a fit leaves as they are.
using HeldKeys = std::set<std::string, std::less<>>;

/// The finest grids that are tried. A design that passes there shows no sign of rounding.
inline constexpr int kFinestFitBits = 16;
/// OpenGL and Vulkan both ask for at least this many subpixel bits.
inline constexpr int kLeastUsualBits = 4;

struct SearchResult {
  Profile profile;
  std::size_t unexplained = 0;  ///< The points that fail at it.
};

/// The tightest profile for a few hundred points. It is `start`, but for grids, rounding, size
/// ranges and tolerances. Those stay within what a design could mean, so that a fault remains one.
SearchResult search_profile(const Profile& start, const HeldKeys& held,
                            std::vector<DrawnPoint> points);

/// A point's size before the design clamps it.
double asked_size(const Submission& input);

}  // namespace pru::check
