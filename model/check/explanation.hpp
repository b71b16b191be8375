#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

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

/// The search for a position, a size and a way of breaking ties that explain a point's fragments.
/// There are a few positions and ways; the size is found by bisection, since every fault says
/// whether the point must be larger or smaller.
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

  std::optional<Guess> find();
  /// After find() gave nothing: the guess with the fewest faults.
  Miss nearest();

 private:
  struct Position {
    double x;
    double y;
    bool operator==(const Position&) const = default;
  };

  [[nodiscard]] std::vector<Position> positions() const;
  [[nodiscard]] std::vector<double> least_widths() const;
  [[nodiscard]] double supported_size(double step) const;
  [[nodiscard]] double steps_to(double size) const;
  /// The whole numbers that `steps` may become.
  [[nodiscard]] exact::Range roundings(double steps) const;

  bool find_size(Guess& guess, double least_width);
  std::optional<Fault> try_size(Guess& guess, double derived, double least_width);
  std::optional<Miss> compare(const Guess& guess, std::size_t most_faults);

  const Submission& input_;
  std::span<const Fragment> fragments_;
  const Profile& profile_;
  exact::Range sizes_;
  Shape shape_;
  exact::Range supported_;
  double threshold_;
  double likeliest_;
  bool ranking_ = false;
  std::optional<Miss> nearest_;
  // What sank the last guess is tried first on the next, which spares a pass over a large point.
  std::optional<Fault> absent_;
  std::size_t suspect_ = 0;
};

}  // namespace pru::check
