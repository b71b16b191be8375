#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pru/core/counters.hpp"
#include "pru/core/traffic.hpp"

namespace pru::cosim {

struct Mismatch {
  enum class Kind : std::uint8_t { kValue, kMissing, kExtra, kPort, kCounter };

  Kind kind;
  Cycle cycle;                       ///< In the RTL.
  std::optional<std::uint32_t> tag;  ///< Of the point that it concerns.
  std::string what;                  ///< One line, with the field and both values.
  std::string context;               ///< Further lines: the vertex and its state.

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
  std::vector<Mismatch> mismatches;  ///< The first few.
  bool rtl_finished = false;         ///< If not, it hung or went too far wrong, and was stopped.
  bool rtl_counted = false;          ///< It finished, and has counters.
  Counters model;
  Counters rtl;  ///< Read over APB if `rtl_counted`; else only `cycles`, up to the end or the stop.
  CompletionError completion;

  /// (model - RTL) / RTL, of the cycle counts.
  [[nodiscard]] double cycle_error() const;
};

}  // namespace pru::cosim
