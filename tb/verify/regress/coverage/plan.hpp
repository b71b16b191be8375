#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pru::regress {

using Words = std::vector<std::string_view>;

struct Axis {
  std::string_view name;
  Words values;
};

/// Bins that no scene can reach.
struct Exclusion {
  Words pattern;  ///< For each axis, the values with `|` between them, or `*`.
  std::string_view reason;
};

/// A cross: it has a bin for each choice of one value from each axis.
struct CoverGroup {
  std::string_view name;
  std::string_view meaning;
  std::vector<Axis> axes;
  std::vector<Exclusion> exclusions{};
  bool for_designs = false;  ///< It counts only for a design that declares its limits.
  std::size_t first = 0;     ///< The number of its first bin in the plan.

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Words values_of(std::size_t bin) const;
  /// Such as "mode.smooth.1.on".
  [[nodiscard]] std::string bin_name(std::size_t bin) const;
  /// Why the bin cannot be reached with at most so many samples; empty if it can.
  [[nodiscard]] std::string_view exclusion(std::size_t bin, int max_samples) const;
};

/// The one source of the bins, for the code that samples them, the reports and
/// docs/design/test-plan.md.
const std::vector<CoverGroup>& test_plan();

/// Its tables, in Markdown.
std::string plan_markdown();

}  // namespace pru::regress
