// What the specifications leave to a design, and the words by which its owner may declare it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace pru::check {

enum class Choice : std::uint8_t {
  kTies,
  kDiscTies,
  kAliasedHalves,
  kXRounding,
  kYRounding,
  kSizeRounding,
  kThresholdRounding,
  kCoordsAt,
  kPointClipping,
};

/// The edges that own a sample which lies exactly on them. "Low" is the lesser window coordinate.
enum class Ties : std::uint8_t { kLow, kHigh, kLowXHighY, kHighXLowY, kClosed, kOpen };
/// What an aliased width of n + 1/2 becomes.
enum class Halves : std::uint8_t { kUp, kDown, kEven };
/// The last two are for positions only, where they differ from others below 0.
enum class Rounding : std::uint8_t {
  kNearestUp,
  kUnsnapped,
  kNearestDown,
  kNearestEven,
  kDown,
  kUp,
  kNearestAway,
  kTowardZero,
};
/// Where a multisampled square takes s and t. Sample k is kSample0 + k.
enum class CoordsAt : std::uint8_t { kCentre, kFirstCovered, kCentroid, kLastSample, kSample0 };
/// The planes that discard a point by its centre. kFramebuffer adds the framebuffer's own edges.
enum class PointClipping : std::uint8_t { kAllPlanes, kNearAndFar, kUserPlanesOnly, kFramebuffer };

/// Some of the ways to make one choice: bit n stands for value n of its enum, and for its word n.
using Ways = std::uint32_t;

template <typename... Values>
constexpr Ways ways(Values... values) {
  return ((Ways{1} << static_cast<unsigned>(values)) | ...);
}

/// Those that pass only with Profile::any_rounding, or if they are declared.
inline constexpr Ways kDirectedRoundings =
    ways(Rounding::kDown, Rounding::kUp, Rounding::kTowardZero);

/// The whole number that `steps` becomes, or itself for kUnsnapped.
double rounded(double steps, Rounding rounding);

struct ChoiceInfo {
  Choice choice;
  std::string_view name;  ///< Of the option; a design file has `_` for `-`.
  std::string_view help;
  std::span<const std::string_view> words;

  [[nodiscard]] constexpr Ways all() const { return (Ways{1} << words.size()) - 1; }
};

inline constexpr std::size_t kChoiceCount = static_cast<std::size_t>(Choice::kPointClipping) + 1;

/// In the order of Choice.
std::span<const ChoiceInfo> open_choices();
const ChoiceInfo& choice_info(Choice choice);

/// Reads one word, or several with commas between them. Throws InputError, with a hint.
Ways parse_ways(Choice choice, std::string_view text);
/// The words, with commas between them, as parse_ways() reads them.
std::string ways_text(Choice choice, Ways some);

/// The ways that a design's owner has declared, for each choice. With none, the choice is inferred.
///
///     profile.declared[Choice::kTies] = parse_ways(Choice::kTies, "open");
class Declared {
 public:
  Ways& operator[](Choice choice) { return ways_[static_cast<std::size_t>(choice)]; }
  Ways operator[](Choice choice) const { return ways_[static_cast<std::size_t>(choice)]; }
  bool operator==(const Declared&) const = default;

 private:
  std::array<Ways, kChoiceCount> ways_{};
};

}  // namespace pru::check
