#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/check/choices/candidates.hpp"
#include "pru/check/failure.hpp"

namespace pru::check {

inline constexpr std::array kEveryShape{Shape::kSquare, Shape::kAliased, Shape::kSmooth,
                                        Shape::kSampledDisc};

/// What a design drew for a point, in short.
struct Extent {
  std::uint32_t fragments = 0;
  Box box{};

  static Extent of(std::span<const Fragment> fragments);
  /// Such as "4 fragments, from (19, 9) to (20, 10)".
  [[nodiscard]] std::string text() const;
};

/// A point that only some of the choices explain.
struct Witness {
  Submission input;
  Shape shape = Shape::kAliased;
  Candidates explaining;    ///< Of all that the profile allows, those that explain this point.
  std::uint32_t about = 0;  ///< The choices that it tells of: bit n is Choice n.
  Extent drawn{};
};

/// What is known of a design's choices: the combinations that explain every point so far, and the
/// few points that ruled out the others. At first every combination is possible.
///
///     Choices all;
///     for (const std::string& line : lines_of_scenes) {
///       if (const auto conflict = all.merge(Choices::from_line(line))) fail(conflict->message());
///     }
///     for (const std::string& line : all.describe()) std::cout << line << '\n';
class Choices {
 public:
  Choices();

  /// Keeps the combinations that explain the witness. If none does, nothing changes, and the result
  /// is a Failure of Rule::kChoice: its `input` is this witness, and its `earlier` the fewest
  /// others that contradict it, which is nearly always one.
  std::optional<Failure> narrow(const Witness& witness);
  /// The same for all the witnesses of another run with the same profile.
  std::optional<Failure> merge(const Choices& other);

  [[nodiscard]] const Candidates& remaining(Shape shape) const {
    return remaining_[static_cast<std::size_t>(shape)];
  }
  [[nodiscard]] const std::vector<Witness>& witnesses() const { return witnesses_; }
  /// The ways that are left of one choice, for any shape; none if no point has depended on it.
  [[nodiscard]] Ways inferred(Choice choice) const;

  /// For people: a line for each shape, such as "choices for squares: ties low". It names only the
  /// choices that some point depended on, and so may be empty.
  [[nodiscard]] std::vector<std::string> describe() const;
  /// For a journal: ASCII letters, digits and `*,;`. It is empty while nothing is known.
  [[nodiscard]] std::string to_line() const;
  /// Throws InputError for anything that to_line() cannot have given.
  static Choices from_line(std::string_view line);

 private:
  [[nodiscard]] Failure conflict_with(const Witness& witness) const;
  [[nodiscard]] bool tells_of(Choice choice, Shape shape) const;

  std::array<Candidates, 4> remaining_;
  std::vector<Witness> witnesses_;
};

}  // namespace pru::check
