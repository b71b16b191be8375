#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pru/core/counters.hpp"
#include "pru/core/traffic.hpp"

namespace pru::cosim {

/// What went wrong in a simulation. A regression fills in the members from `png` on.
struct Failure {
  /// One word: mismatch, port, conformance, accuracy, timing, assertion, crash or timeout.
  std::string kind;
  std::string message;  ///< The first line stands alone.
  /// Since the latest reset; in a regression's results, since power-on, as the waves count.
  std::optional<Cycle> cycle{};
  std::optional<std::uint32_t> tag{};  ///< Of the point that it concerns.
  /// Makes a PNG file of expected, actual and difference, while the bench lives. May be empty.
  std::function<std::string()> picture{};
  std::string png{};                 ///< That picture, in Base64.
  std::string scene{};               ///< The text of the shrunk scene.
  std::vector<std::string> notes{};  ///< What shrinking and the replay gave.
  std::vector<std::string> files{};
  std::string command{};  ///< Reproduces it.
  /// Runs the scene as it was before shrinking, and so needs none of `files`. Empty if not shrunk.
  std::string first_command{};
  std::string cause{};  ///< The rule that a verdict found broken, such as "missing"; else empty.

  [[nodiscard]] const std::string& cause_or_kind() const { return cause.empty() ? kind : cause; }
  [[nodiscard]] std::string headline() const { return message.substr(0, message.find('\n')); }
  [[nodiscard]] bool has_short_scene() const { return !scene.empty() && scene.size() < 1500; }
  /// The message, the notes, the scene if it is short, the files and, last, the commands.
  [[nodiscard]] std::string text() const;
};

/// The model's cycle for each point's last quad, against the RTL's.
struct CompletionError {
  std::uint64_t points = 0;
  double total = 0;  ///< Of magnitudes, in cycles.
  Cycle largest = 0;
  std::uint32_t largest_tag = 0;

  [[nodiscard]] double mean() const {
    return points == 0 ? 0 : total / static_cast<double>(points);
  }
};

/// What a co-simulation found.
struct Report {
  std::uint64_t mismatch_count = 0;
  std::vector<Failure> mismatches;  ///< The first few.
  bool rtl_finished = false;        ///< If not, it hung or went too far wrong, and was stopped.
  bool rtl_counted = false;         ///< It finished, and has counters.
  Counters model;
  Counters rtl;  ///< Read over APB if `rtl_counted`; else only `cycles`, up to the end or the stop.
  CompletionError completion;

  /// (model - RTL) / RTL, of the cycle counts.
  [[nodiscard]] double cycle_error() const;
};

}  // namespace pru::cosim
