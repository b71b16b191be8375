#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "pru/check/choices/open_choices.hpp"
#include "pru/core/beats.hpp"

namespace pru::check {

struct Profile;

/// Every combination of some ways of each choice that bears on one shape.
struct WaySets {
  Ways ties = 0;  ///< Of the shape's own tie_choice().
  Ways x = 0;
  Ways y = 0;
  Ways size = 0;
  Ways threshold = 0;
  Ways coords = 0;
  Ways clipping = 0;

  /// The ways of `choice`; none if it does not bear on the shape.
  [[nodiscard]] Ways of(Choice choice, Shape shape) const;
};

/// The choice that breaks a shape's ties. A smooth point has none.
std::optional<Choice> tie_choice(Shape shape);

/// A set of combinations of choices, for one shape. Ties and the three roundings can stand in for
/// each other, so it has a bit for each combination of those. The other choices are kept apart, and
/// all shapes share them.
struct Candidates {
  static constexpr std::size_t kSizeWays = 6;
  static constexpr std::size_t kTieWays = 6;

  /// Bit 8 x + y of word 6 ties + size.
  std::array<std::uint64_t, kTieWays * kSizeWays> outlines{};
  Ways threshold = 0;
  Ways coords = 0;
  Ways clipping = 0;

  /// Every combination that has words.
  static Candidates all(Shape shape);

  /// Those that the profile allows.
  static Candidates allowed(const Profile& profile, Shape shape);

  void add(const WaySets& sets);
  void add(const Candidates& other);
  /// Keeps what is also in `other`.
  void keep(const Candidates& other);
  /// The same, where `other` is of another shape.
  void keep_shared(const Candidates& other);

  [[nodiscard]] bool empty() const;
  [[nodiscard]] bool includes(const Candidates& other) const;
  /// The ways of breaking ties that are in the set together with some of these roundings.
  [[nodiscard]] Ways ties_with(Ways x, Ways y, Ways size) const;
  /// Of each choice, the ways that some combination has.
  [[nodiscard]] WaySets sets() const;

  bool operator==(const Candidates&) const = default;
};

}  // namespace pru::check
