#pragma once

#include <array>
#include <optional>
#include <span>

#include "pru/check/choices/choices.hpp"
#include "pru/check/explanation.hpp"

namespace pru::check {

/// A point and what a design drew for it.
struct Evidence {
  const Submission& input;
  std::span<const Fragment> fragments;
  SizeAllowance size;
  bool clipped = false;  ///< The front end discarded it, and the API allows keeping it.
};

/// Which choices explain one point, under one profile. It keeps references to its arguments.
class Inquiry {
 public:
  Inquiry(const Evidence& evidence, const Profile& profile);

  /// Those of `among` that explain the point.
  Candidates explaining(const Candidates& among);

  [[nodiscard]] const Evidence& evidence() const { return evidence_; }
  [[nodiscard]] Shape shape() const { return shape_; }
  /// The ways of clipping that discard the point.
  [[nodiscard]] Ways discarding() const { return discarding_; }
  Explanation& search() { return search_; }

 private:
  const Evidence& evidence_;
  Shape shape_;
  Ways discarding_;
  Explanation search_;
};

/// Holds points to one set of choices, out of those that are allowed.
class Inference {
 public:
  struct Finding {
    bool explained = true;              ///< By itself, with some allowed choices.
    std::optional<Failure> conflict{};  ///< With the earlier points.

    [[nodiscard]] bool passed() const { return explained && !conflict; }
  };

  /// Allows every combination.
  explicit Inference(Choices known = {});
  explicit Inference(const Profile& profile, Choices known = {});

  void allow_coords(Ways coords);
  std::optional<Failure> merge(const Choices& other) { return choices_.merge(other); }

  [[nodiscard]] const Choices& choices() const { return choices_; }
  [[nodiscard]] const Candidates& allowed(Shape shape) const {
    return allowed_[static_cast<std::size_t>(shape)];
  }
  /// What is allowed, and has explained every point that passed.
  [[nodiscard]] Candidates possible(Shape shape) const;

  Finding take(Inquiry& inquiry);

 private:
  std::array<Candidates, 4> allowed_;
  Choices choices_;
};

}  // namespace pru::check
