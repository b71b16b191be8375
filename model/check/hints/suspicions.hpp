#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "pru/check/choices/inference.hpp"
#include "pru/check/tally.hpp"

namespace pru::check {

/// The usual mistakes of a design. Each is suspected from the start, and cleared by the first point
/// that was not drawn as the mistake would draw it, so a right design clears them all at once.
class Suspicions {
 public:
  Suspicions();

  /// `passed` is the verdict, and `miss` the nearest guess for a point that nothing explains.
  void take(const Evidence& evidence, const Profile& profile, bool passed,
            const Explanation::Miss* miss);

  /// The mistakes that every point fits and that some failure points to.
  [[nodiscard]] std::optional<std::string> hint(const Tally& tally) const;

 private:
  struct Suspicion {
    std::size_t mistake;
    std::size_t cost = 0;  // Of trying it on points that passed.
    bool shown = false;
  };

  void take_numbering(const Evidence& evidence, const Profile& profile);

  std::vector<Suspicion> left_;
  bool any_failed_ = false;
  bool numbered_from_1_ = true;
  std::optional<Submission> previous_;
};

}  // namespace pru::check
