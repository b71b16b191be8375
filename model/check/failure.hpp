#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/exact/size.hpp"

namespace pru::check {

enum class Rule : std::uint8_t {
  kOrder,    ///< Points come in the order of their tags, each once.
  kUnknown,  ///< Output bears the tag of a point that can draw.
  kShape,
  kPositionX,
  kPositionY,
  kDerived,
  kWidth,
  kFade,
  kMissing,
  kExtra,
  kOutside,  ///< An extra fragment outside the clip box.
  kRepeated,
  kMask,
  kCoverage,
  kS,
  kT,
  kAlpha,
  kColor,
  kZ,
  kChoice,    ///< A point that only other choices explain than an earlier one.
  kShift,     ///< A point that differs from an earlier one whole pixels away.
  kOddQuad,   ///< A quad whose x or y is odd.
  kReserved,  ///< A quad whose reserved bits are not 0.
};
inline constexpr std::size_t kRuleCount = static_cast<std::size_t>(Rule::kReserved) + 1;

/// One word, such as "coverage".
std::string_view rule_name(Rule rule);

struct Pixel {
  int x = 0;
  int y = 0;

  bool operator==(const Pixel&) const = default;
};

/// One broken rule. For a fragment that is missing, extra or repeated, the numbers count fragments.
struct Fault {
  Rule rule;
  std::optional<Pixel> pixel;
  exact::Range allowed;
  double actual = 0;
};

/// A point as the unit got it.
struct Submission {
  Vertex vertex;
  State state;
};

/// The first fault of a point, with all that is needed to understand it.
struct Failure {
  std::uint32_t tag = 0;
  Fault fault;
  std::optional<Submission> input{};  ///< Absent for kOrder and kUnknown.
  std::vector<std::string> notes{};
  /// The whole point, for a picture. Judge, which keeps no fragment, leaves these empty.
  std::vector<Fragment> expected{};
  std::vector<Fragment> actual{};
  std::vector<Pixel> faulty{};
  /// For kChoice and kShift: the points that this one contradicts, in the order of drawing. Each
  /// is right alone, and drawing them and then this one shows the failure again.
  std::vector<Submission> earlier{};

  /// One line: the point, the pixel, the rule, the value and the allowed range.
  [[nodiscard]] std::string headline() const;
  /// That, then indented lines with the rule in words, the notes, the vertex and the state.
  [[nodiscard]] std::string message() const;
};

/// "2.5" or "2.25 to 2.75".
std::string to_text(const exact::Range& range);

}  // namespace pru::check

// Programs may also name the verdicts as `exact::Failure` and so on.
namespace pru::exact {
using namespace check;
}  // namespace pru::exact
