// What became of each fault, and whether that is good enough.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "tb/verify/mutation/fault.hpp"

namespace pru::mutation {

/// Why each of some faults, by id, need not be caught: it changes no fragment or, if the reason
/// starts with kAllowedMark, it changes them only as the profile allows.
using Equivalents = std::map<std::string, std::string>;

inline constexpr std::string_view kAllowedMark = "Allowed:";

/// Lines of an id and a reason; `#` starts a comment line. The lines after one such as
/// `[ lean sprite ]` are only for those presets. Throws InputError.
Equivalents read_equivalents(const std::filesystem::path& path, const std::string& preset = {});

/// The first scene or proof that fails, and how.
struct Catch {
  std::string scene;
  std::string kind;
  std::string message;
};

/// How the output in all the scenes differs from that with no fault.
enum class Effect : std::uint8_t { kNone, kTiming, kFragments };

/// What the scenes and the solvers show of one fault.
struct Finding {
  std::optional<Catch> caught{};
  Effect effect = Effect::kNone;  ///< Only if it is not caught.
  std::string change{};           ///< For people.
  bool proved = false;            ///< The solver shows that it changes nothing at the ports.
};

enum class Verdict : std::uint8_t {
  kCaught,
  kProved,      ///< Equivalent, by the solver.
  kEquivalent,  ///< It is listed, and changed no fragment.
  kAllowed,     ///< It is listed as allowed.
  kSilent,      ///< It is not listed, and changed no fragment of a user's design.
  kSurviving,
  kWronglyListed,
};

inline constexpr std::array<std::string_view, 7> kVerdictNames{
    "caught", "proved", "equivalent", "allowed", "silent", "surviving", "wrongly listed"};

struct Outcome {
  std::size_t mutant = 0;
  Fault fault{};
  std::string reason{};  ///< Empty unless it is listed.
  Finding finding{};
};

/// Our own RTL is held to the model's bits, so there the question is whether the scenes reach each
/// fault. A user's design may hold logic that no scene can reach, and may rightly differ from
/// itself, so there it is whether each change of a fragment is either caught or allowed.
enum class Subject : std::uint8_t { kOurRtl, kUsersDesign };

Verdict verdict_of(const Outcome& outcome, Subject subject);

class Score {
 public:
  static constexpr int kTargetPercent = 98;

  explicit Score(Subject subject) : subject_(subject) {}

  void add(const Outcome& outcome) {
    ++counts_.at(static_cast<std::size_t>(verdict_of(outcome, subject_)));
  }
  [[nodiscard]] std::size_t count(Verdict verdict) const {
    return counts_.at(static_cast<std::size_t>(verdict));
  }
  /// Of the faults that are caught or surviving.
  [[nodiscard]] double percent() const;
  [[nodiscard]] bool passes() const;
  /// The counts, as one line of a table.
  [[nodiscard]] std::string text() const;

 private:
  Subject subject_;
  std::array<std::size_t, kVerdictNames.size()> counts_{};
};

std::string to_csv(std::span<const Outcome> outcomes, Subject subject);

}  // namespace pru::mutation
