#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pru/check/fragment_check.hpp"
#include "pru/check/tally.hpp"

namespace pru::check {

/// What a verdict has to say at the end of a run.
struct Summary {
  std::string_view verdict;  ///< "conformant" or "bit-exact".
  Tally tally;
  Fields fields{};
  std::vector<std::string> choices{};  ///< Whole lines, declared and inferred.
  std::vector<std::string> hints{};    ///< Whole lines. Each holds for all the points of the run.
  bool of_dump = false;                ///< The output came from a table, whose rows can be sorted.

  /// No point failed, and some were judged.
  [[nodiscard]] bool passed() const { return tally.failed == 0 && !tally.nothing_judged(); }
};

/// The lines that end a report: the points not judged, the choices, the failures by cause, the
/// hints, and last PASS or FAIL. The line of a pass names each field that was not judged.
std::vector<std::string> closing_lines(const Summary& summary);

/// "; not judged: s, t", or nothing if every field is judged.
std::string unjudged_fields(const Fields& fields);

}  // namespace pru::check
