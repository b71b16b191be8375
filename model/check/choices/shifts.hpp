#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "pru/check/choices/inference.hpp"

namespace pru::check {

/// Holds points that a tolerance lets be drawn in several ways to the invariance rule: a shift by
/// whole pixels changes neither their pixels nor their masks. It recalls the latest few thousand.
class Shifts {
 public:
  /// `width` is one that the point cannot exceed.
  std::optional<Failure> take(const Evidence& evidence, double width, bool with_masks);

 private:
  struct Seen {
    Submission input;
    std::uint64_t pattern;
    Extent drawn;
  };

  std::unordered_map<std::uint64_t, Seen> seen_;  // By a hash of all that a shift leaves alone.
};

}  // namespace pru::check
