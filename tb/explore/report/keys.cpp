#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tb/explore/charts.hpp"
#include "tb/explore/report/sections.hpp"
#include "tb/explore/summary.hpp"

namespace pru::explore {
namespace {

Series line_along(const Findings& found, const Axis& axis, std::string_view metric,
                  const char* color) {
  Series series{.name = std::string(metric), .color = color};
  for (const Result* result : found.along(axis)) {
    if (!result->figures.has(metric)) continue;
    series.marks.push_back({axis.key->get(result->config), result->figures[metric]});
  }
  return series;
}

Html cost_chart(const Findings& found, const Axis& axis) {
  Series area = line_along(found, axis, "area_estimate", kPalette[5]);
  for (Series::Mark& mark : area.marks) {
    mark.tip = area_text(mark.y);
    mark.y /= 1e6;
  }
  const Chart chart{.x_label = std::string(axis.key->name),
                    .y_label = "estimated area (mm²)",
                    .series = {area},
                    .log_y = false,
                    .whole_x = axis.values.front() >= 1};
  return chart.svg();
}

/// A line for each kind of error that the key changes, or else for the front's metric.
Html width_chart(const Findings& found, const Axis& axis) {
  const bool timing = axis.is_timing();
  std::vector<std::string_view> names{
      "coverage_max_error", "coverage_rms_error", "size_max_error",  "coverage_snapped_error",
      "brightness_ripple",  "fade_max_error",     "coord_max_error", "wrong_sample_rate"};
  if (timing) names = {"points_per_clock", "quads_per_clock"};
  Chart chart{.x_label = std::string(axis.key->name),
              .y_label = timing ? "throughput" : "error",
              .log_y = !timing,
              .whole_x = axis.values.front() >= 1};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Series series = line_along(found, axis, names[i], kPalette.at(i));
    if (series.marks.empty()) continue;
    const auto [least, most] = std::ranges::minmax(series.marks, {}, &Series::Mark::y);
    if (timing || most.y > 1.5 * least.y) chart.series.push_back(series);
  }
  if (chart.series.empty()) {
    chart.series.push_back(line_along(found, axis, found.metric->name, kPalette.back()));
  }
  return chart.svg();
}

Html heat_cell(double value, double least, double most) {
  if (std::isnan(value)) return {};
  const double part = most > least ? std::log(value / least) / std::log(most / least) : 0;
  const Color color = heat_color(std::isnan(part) ? 0 : part);
  return Html::raw(
      fmt::format(R"css(<span class="heat" style="background:rgb({},{},{});color:{}">{}</span>)css",
                  color & 255, color >> 8 & 255, color >> 16 & 255, part > 0.6 ? "#000" : "#fff",
                  figure_text(value)));
}

}  // namespace

Html widths_section(const Findings& found) {
  constexpr std::size_t kMostUnfolded = 6;
  Html charts;
  for (const Axis& axis : found.space.axes) {
    if (found.along(axis).size() < 2) continue;
    const std::string range =
        axis.is_method() ? fmt::format(": 0 is {}", fmt::join(axis.key->words(), ", 1 is ")) : "";
    charts += util::details(element("code", axis.key->name) + range,
                            width_chart(found, axis) + cost_chart(found, axis),
                            found.space.axes.size() <= kMostUnfolded);
  }
  if (charts.markup().empty()) return {};
  const char* rest = found.space.one_at_a_time                    ? "as given"
                     : found.around_best && found.best != nullptr ? "as in the best configuration"
                                                                  : "at their highest values";
  return section("What each key buys and costs",
                 fmt::format("The other swept keys are {}. A chart shows the errors that its key "
                             "changes by half or more; 0 sits on the bottom edge.",
                             rest),
                 charts);
}

Html heat_section(const Findings& found) {
  constexpr std::size_t kMostCells = 2000;
  const Space& space = found.space;
  if (space.one_at_a_time || space.axes.size() < 2) return {};
  const Axis& down = space.axes[0];
  const Axis& across = space.axes[1];
  if (down.values.size() * across.values.size() > kMostCells) return {};

  std::vector<double> cells;
  double least = HUGE_VAL;
  double most = 0;
  Space::Place place = space.top();
  for (place[0] = 0; place[0] < down.values.size(); ++place[0]) {
    for (place[1] = 0; place[1] < across.values.size(); ++place[1]) {
      const std::optional<Config> config = space.at(place);
      const Result* result = config ? found.lab.find(*config) : nullptr;
      if (config && result == nullptr) return {};  // A search leaves too many gaps.
      cells.push_back(result != nullptr ? result->figures[found.metric->name] : NAN);
      if (!(cells.back() > 0) || std::isinf(cells.back())) continue;
      least = std::min(least, cells.back());
      most = std::max(most, cells.back());
    }
  }
  std::vector<Html> header{fmt::format("{} ↓  {} →", down.key->name, across.key->name)};
  for (const double value : across.values) header.emplace_back(fmt::format("{}", value));
  Rows rows;
  for (std::size_t n = 0; n < cells.size(); ++n) {
    if (n % across.values.size() == 0)
      rows.push_back({fmt::format("{}", down.values[rows.size()])});
    rows.back().push_back(heat_cell(cells[n], least, most));
  }
  return section("Two widths together",
                 fmt::format("{}, with any further key at its highest value.", found.metric->name),
                 util::table(header, rows, right_aligned(0, header.size())));
}

}  // namespace pru::explore
