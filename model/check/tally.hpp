#pragma once

#include <array>
#include <cstdint>

#include "pru/check/failure.hpp"

namespace pru::check {

struct Tally {
  std::uint64_t points = 0;     ///< Vertices given.
  std::uint64_t fragments = 0;  ///< Fragments taken.
  std::uint64_t failed = 0;     ///< Points with a fault.
  std::uint64_t skipped = 0;    ///< Points not judged: a feature is lacking, or no rule applies.
  std::uint64_t any_size = 0;   ///< Points judged with their size held only to the clamps.
  std::uint64_t lacking = 0;    ///< Of those not judged, the points that need a lacking feature.
  std::uint64_t in_reach = 0;   ///< Points held to the specifications that could have a fragment.
  std::array<std::uint64_t, kRuleCount> by_rule{};  ///< The failed points, by their first fault.
  std::uint64_t clipped = 0;  ///< Further points, which the front end clipped away.

  [[nodiscard]] std::uint64_t failed_by(Rule rule) const {
    return by_rule[static_cast<std::size_t>(rule)];
  }
  /// Lacking features left no point to judge: such a run has no failure, and yet shows nothing.
  [[nodiscard]] bool lacked_all() const { return lacking > 0 && in_reach == 0; }
  /// For that reason, or because there was no point, or none to which a rule applies.
  [[nodiscard]] bool nothing_judged() const { return points + clipped == skipped || lacked_all(); }
};

}  // namespace pru::check
