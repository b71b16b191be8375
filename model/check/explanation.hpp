#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "pru/check/choices/candidates.hpp"
#include "pru/check/profile.hpp"

namespace pru::check {

/// The sizes that a profile allows a point, before they go to a supported one.
struct SizeAllowance {
  exact::Range sizes;
  bool undefined = false;  ///< The specifications say nothing: the point may also be dropped.
  bool loose = false;      ///< That, or attenuation outside its domain: only the clamps hold.
};

SizeAllowance allowed_sizes(const Submission& input, const Profile& profile);

/// The first lacking feature that this very point needs: one above the threshold needs no fade.
std::optional<Feature> lacking_for(const Submission& input, const Profile& profile);

/// The search for the choices that explain a point's fragments. All the combinations of choices
/// come to a few positions and widths. Where a size has a tolerance, it is found by bisection,
/// since every fault says whether the point must be larger or smaller.
///
///     Explanation search(input, fragments, profile, allowed_sizes(input, profile).sizes);
///     if (!search.find()) report(search.nearest());
class Explanation {
 public:
  struct Guess {
    Point point;
    exact::Range fades;
    exact::Conventions conventions;
  };
  struct Miss {
    Guess guess;
    Fault first;
    std::vector<Pixel> faulty;
  };

  /// Keeps references to its arguments. The position must be finite.
  Explanation(const Submission& input, std::span<const Fragment> fragments, const Profile& profile,
              const exact::Range& sizes);

  /// Any guess that the profile allows and that has no fault.
  std::optional<Guess> find();
  /// After find() gave nothing: the guess with the fewest faults.
  Miss nearest();

  /// Those of `among` that explain the point, whatever the profile allows. Clipping is left as is.
  Candidates explaining(const Candidates& among);
  /// The guess with the fewest faults, if none of `among` explains the point.
  Miss nearest(const Candidates& among);
  /// The first fault of the first guess that had one.
  [[nodiscard]] const std::optional<Fault>& first_fault() const { return first_fault_; }
  /// Whether the point may be drawn in several ways under one set of choices.
  [[nodiscard]] bool has_latitude() const;

 private:
  /// The sizes that one way of rounding may give.
  struct Sizes {
    exact::Range steps;
    bool unsnapped = false;
    bool operator==(const Sizes&) const = default;
  };
  /// A guess that was tried. Several choices often come to the same one.
  struct Attempt {
    std::array<double, 5> place;
    int ties;
    int coords;
    bool loose_edges;
    std::optional<Fault> fault;
  };

  [[nodiscard]] double supported_size(double step) const;
  [[nodiscard]] double steps_to(double size) const;
  [[nodiscard]] double rounded_steps(double size, Rounding rounding) const;
  [[nodiscard]] Sizes sizes_by(Rounding rounding) const;
  [[nodiscard]] double least_width_by(Rounding rounding) const;
  [[nodiscard]] Ways loose_roundings(Choice axis) const;

  void search(const Candidates& among, Candidates& found);
  void search_values(Guess& guess, const Sizes& sizes, const WaySets& wanted, Candidates& found);
  Ways ties_that_fit(Guess& guess, const Sizes& sizes, Ways wanted);
  bool find_size(Guess& guess, const Sizes& sizes);
  bool find_unsnapped_size(Guess& guess, exact::Range range);
  std::optional<Fault> try_size(Guess& guess, double derived);
  std::optional<Miss> compare(const Guess& guess, std::size_t most_faults);

  const Submission& input_;
  std::span<const Fragment> fragments_;
  const Profile& profile_;
  exact::Range sizes_;
  Shape shape_;
  exact::Range supported_;
  double threshold_;
  double likeliest_;
  bool edges_may_stray_;
  exact::Conventions conventions_;

  // The guess that is being built.
  double least_width_ = 0;
  int ties_ = 0;
  int coords_ = 0;
  bool loose_edges_ = false;
  bool watch_ties_ = false;
  bool met_tie_ = false;     // Some size that was tried has a sample on its outline.
  bool met_coords_ = false;  // Some size that was tried failed in s or t.

  std::vector<Attempt> attempts_;
  bool any_will_do_ = false;
  std::optional<Guess> found_;
  bool ranking_ = false;
  std::optional<Miss> nearest_;
  std::optional<Fault> first_fault_;
  // What sank the last guess is tried first on the next, which spares a pass over a large point.
  std::optional<Fault> absent_;
  std::size_t suspect_ = 0;
};

}  // namespace pru::check
