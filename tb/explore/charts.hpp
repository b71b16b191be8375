#pragma once

#include <span>
#include <string>
#include <vector>

#include "pru/core/beats.hpp"
#include "tb/util/html.hpp"

namespace pru::explore {

struct Series {
  struct Mark {
    double x;
    double y;
    std::string tip{};    ///< Shown under the pointer.
    std::string label{};  ///< Shown beside the mark.
  };

  std::string name;
  std::string color;
  std::vector<Mark> marks{};
  bool joined = true;
  double radius = 3;
};

/// A plot in SVG. Marks whose y is not finite are left out; on a logarithmic axis, a y of 0 sits
/// on the bottom edge.
///
///     const Chart chart{.x_label = "bits", .y_label = "error", .series = {largest, mean}};
///     page += chart.svg();
struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  bool log_y = true;
  bool whole_x = false;  ///< Ticks only at whole numbers.
  int width = 520;
  int height = 320;

  [[nodiscard]] util::Html svg() const;
};

/// From black through red to pale yellow, as `part` goes from 0 to 1.
Color heat_color(double part);

/// Three significant digits, or all of a whole number's; empty for NaN.
std::string figure_text(double value);

}  // namespace pru::explore
