#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/core/counters.hpp"

namespace pru::io {

/// Grows when a member of the JSON goes away or changes its meaning.
inline constexpr int kStatsFormatVersion = 1;

struct RunStats {
  using Value = std::variant<std::uint64_t, double, std::string>;

  std::string engine;
  bool timed = false;  ///< Whether the engine has a clock.
  Config config;
  std::uint64_t points = 0;   ///< Submitted, so with those that the front end clipped.
  std::uint64_t invalid = 0;  ///< Of those, a cloud's points that have no position.
  Counters counters;
  double seconds = 0;                                ///< In the engine, without readers and sinks.
  std::vector<std::pair<std::string, Value>> extra;  ///< A command's own members.

  [[nodiscard]] std::uint64_t clipped() const { return points - invalid - counters.points; }
};

/// One JSON object, a member a line.
std::string to_json(const RunStats& stats);

}  // namespace pru::io
