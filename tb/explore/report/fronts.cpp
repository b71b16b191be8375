#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "pru/core/presets.hpp"
#include "tb/explore/charts.hpp"
#include "tb/explore/report/sections.hpp"
#include "tb/explore/summary.hpp"

namespace pru::explore {
namespace {

constexpr std::size_t kMostDots = 5000;
constexpr std::size_t kMostRowsUnfolded = 12;

Series::Mark mark_of(const Findings& found, const Result& result, const Metric& metric,
                     const char* area = "area_estimate") {
  const double value = result.figures[metric.name];
  return {result.figures[area] / 1e6, value,
          fmt::format("{}\n{} = {}\n{} = {}", found.label(result), metric.name, figure_text(value),
                      area, area_text(result.figures[area]))};
}

/// A line across the chart, if there is a limit on its metric.
Series limit_line(const Findings& found, const Metric& metric, const Chart& chart) {
  const auto limit = std::ranges::find(found.requirements, &metric, &Requirement::metric);
  if (limit == found.requirements.end()) return {};
  double left = HUGE_VAL;
  double right = 0;
  for (const Series& series : chart.series) {
    for (const Series::Mark& mark : series.marks) {
      left = std::min(left, mark.x);
      right = std::max(right, mark.x);
    }
  }
  return {.name = "limit",
          .color = kPalette[6],
          .marks = {{left, limit->limit}, {right, limit->limit}},
          .radius = 0};
}

Html front_table(const Findings& found, const Metric& metric, const Results& front) {
  std::vector<Html> header{"Estimated area", "Of the default", metric.name};
  for (const Axis& axis : found.space.axes) header.emplace_back(axis.key->name);
  Rows rows;
  for (const Result* result : front) {
    const double area = result->figures["area_estimate"];
    rows.push_back(
        {area_text(area), share_of_default(area), figure_text(result->figures[metric.name])});
    for (const Axis& axis : found.space.axes) {
      rows.back().emplace_back(axis.key->text(axis.key->get(result->config)));
    }
  }
  return util::details(fmt::format("The {} on the front", rows.size()),
                       util::table(header, rows, right_aligned(0, header.size())),
                       rows.size() <= kMostRowsUnfolded);
}

Html front_section(const Findings& found, const Metric& metric) {
  const std::vector<Requirement> limits = limits_beside(metric, found.requirements);
  const Results line = pareto_front(found.lab, metric, found.requirements);
  Series others{.name = "others", .color = "#868e9680", .joined = false};
  Series front{.name = "Pareto front", .color = kPalette[0]};
  Series synthesized{
      .name = "synthesized area", .color = kPalette[2], .joined = false, .radius = 4};
  Series best{.name = "best", .color = kPalette[1], .joined = false, .radius = 6};
  Series presets{.name = "presets", .color = kPalette[3], .joined = false, .radius = 5};
  for (const Result* result : meeting(found.lab, limits)) {
    if (others.marks.size() < kMostDots) others.marks.push_back(mark_of(found, *result, metric));
    if (result->figures.has("area")) {
      synthesized.marks.push_back(mark_of(found, *result, metric, "area"));
    }
  }
  if (found.best != nullptr) best.marks.push_back(mark_of(found, *found.best, metric));
  for (const Result* result : line) front.marks.push_back(mark_of(found, *result, metric));
  for (const auto& [name, result] : found.presets) {
    presets.marks.push_back({.x = result.figures["area_estimate"] / 1e6,
                             .y = result.figures[metric.name],
                             .label = std::string(name)});
  }
  Chart chart{.x_label = "estimated area (mm²)",
              .y_label = std::string(metric.name),
              .series = {others, front, presets, best, synthesized},
              .log_y = !metric.higher_is_better,
              .width = 900,
              .height = 420};
  chart.series.insert(chart.series.begin(), limit_line(found, metric, chart));
  std::erase_if(chart.series, [](const Series& series) { return series.marks.empty(); });

  std::string words =
      "The line is the Pareto front: nothing that was tried is both smaller and better.";
  for (const Requirement& limit : limits) {
    words += fmt::format(" Apart from the presets, all that are shown meet {}.", limit.text);
  }
  if (found.presets.size() < kPresets.size()) {
    words += " A preset that lacks a feature which the workload uses is left out.";
  }
  return section(metric.is_throughput() ? "Area against throughput" : "Area against error", words,
                 chart.svg() + front_table(found, metric, line));
}

/// That of the first limit of this kind, or null.
const Metric* limited_metric(const Findings& found, bool throughput) {
  for (const Requirement& one : found.requirements) {
    if (!one.metric->is_cost() && one.metric->is_throughput() == throughput) return one.metric;
  }
  return nullptr;
}

}  // namespace

Html front_sections(const Findings& found) {
  if (found.lab.results().size() == 1) return {};
  const bool throughput = found.metric->is_throughput();
  const Metric* other = limited_metric(found, !throughput);
  if (other == nullptr && !throughput && found.lab.options().timing) {
    other = &metric_named("quads_per_clock");
  }
  return front_section(found, *found.metric) +
         (other != nullptr ? front_section(found, *other) : Html());
}

}  // namespace pru::explore
