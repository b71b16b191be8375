#pragma once

#include <string>
#include <vector>

#include "tb/explore/search.hpp"

namespace pru::explore {

/// All that an exploration found, for its outputs.
struct Findings {
  const Space& space;
  const Lab& lab;
  std::vector<Requirement> requirements{};
  const Metric* metric = nullptr;  ///< What the Pareto front sets against area.
  Results front{};
  const Result* best = nullptr;  ///< The cheapest that meets the requirements, if there are any.
  std::string command{};
  std::vector<std::string> summary{};  ///< Lines.
  /// Those that can draw the workload, by name. They are for comparison, and never the best.
  std::vector<std::pair<std::string_view, Result>> presets{};
  bool around_best = false;  ///< An axis is measured through the best one, and not through the top.

  /// Its values of the keys that vary, as "coverage_bits=8 fade_bits=6". One at a time, only those
  /// that are not the base's.
  [[nodiscard]] std::string label(const Result& result) const;
  /// The same if that is short, and else its place on the front or the name of its folder.
  [[nodiscard]] std::string short_label(const Result& result) const;
  /// What was measured for each of the axis's values.
  [[nodiscard]] Results along(const Axis& axis) const;
};

/// results.csv: a row for each configuration, with every key and metric.
std::string results_csv(const Findings& findings);

/// report.html.
std::string report_page(const Findings& findings);

}  // namespace pru::explore
