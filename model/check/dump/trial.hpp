// Trying profiles on some of a dump's points, with the conformant verdict as the only judge.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "pru/check/conformance.hpp"

namespace pru::check {

/// One point, and what the design drew for it.
struct DrawnPoint {
  Submission input;
  std::vector<Fragment> fragments;
  bool is_clipped = false;  ///< It came through CommandSink::clipped.
  bool y_down = false;      ///< Of its canvas.
};

/// Judges points one by one, whatever their tags, and holds them to one set of choices.
class Trial {
 public:
  explicit Trial(const Profile& profile) : verdict_(profile) { verdict_.most_failures = 0; }

  bool passes(const DrawnPoint& point);
  [[nodiscard]] const Choices& choices() const { return verdict_.choices(); }

 private:
  Conformance verdict_;
  State state_;
  std::uint32_t next_tag_ = 0;
  bool y_down_ = false;
};

/// The places in `points` of those that fail. It stops once it has found `enough`.
std::vector<std::size_t> failing(const Profile& profile, std::span<const DrawnPoint> points,
                                 std::size_t enough = SIZE_MAX);

}  // namespace pru::check
