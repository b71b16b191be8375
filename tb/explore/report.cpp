#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tb/explore/charts.hpp"
#include "tb/explore/findings.hpp"
#include "tb/explore/pictures.hpp"
#include "tb/explore/summary.hpp"

namespace pru::explore {
namespace {

using util::element;
using util::Html;
using Rows = std::vector<std::vector<Html>>;

constexpr std::size_t kShownInFull = 3;
constexpr std::size_t kMostDots = 5000;
constexpr std::size_t kMostRowsUnfolded = 30;
constexpr std::array kPalette{"#2f7ed8", "#e8590c", "#2f9e44", "#ae3ec9",
                              "#c99700", "#15aabf", "#d6336c", "#868e96"};

constexpr std::string_view kReportStyle = R"(
th.r { white-space: normal; }
details th { font-size: 12px; }
.bar { display: inline-block; height: .8em; background: #2f7ed8; margin-left: .5em; }
.bars { display: inline-block; width: 7em; text-align: left; }
.swatch { border-left: 1em solid; padding: 0 .4em 0 .2em; }
.pictures td, .pictures th { width: 256px; padding: .3rem .5rem; border: 0; font-size: 13px; }
.pictures img { width: 256px; image-rendering: pixelated; }
.heat { display: block; margin: -.2rem -.7rem; padding: .2rem .7rem; }
)";

Html section(const char* title, const Html& introduction, const Html& content) {
  return element("h2", title) + element("p", introduction) + content + "\n";
}

std::string right_aligned(std::size_t left, std::size_t right) {
  return std::string(left, 'l') + std::string(right, 'r');
}

/// The best one, if there is one, and others from along the front.
Results shown_in_full(const Findings& found) {
  Results shown = spread_over(found.front, kShownInFull);
  if (found.best != nullptr && std::ranges::count(shown, found.best) == 0) {
    if (shown.size() == kShownInFull) shown.erase(shown.begin() + 1);
    shown.push_back(found.best);
  }
  if (shown.empty()) shown.push_back(&found.lab.results().front());
  std::ranges::stable_sort(shown, {}, [](const Result* r) { return r->figures["area_estimate"]; });
  return shown;
}

std::vector<Html> header_of(const Findings& found, const Results& shown, std::vector<Html> first) {
  for (const Result* result : shown) {
    first.emplace_back(found.label(*result) + (result == found.best ? " (best)" : ""));
  }
  return first;
}

/// A line across the chart, if there is a limit on the front's metric.
Series limit_line(const Findings& found, const Series& across) {
  const auto limit = std::ranges::find(found.requirements, found.metric, &Requirement::metric);
  if (limit == found.requirements.end()) return {};
  const auto [left, right] = std::ranges::minmax(across.marks, {}, &Series::Mark::x);
  return {.name = "limit",
          .color = kPalette[6],
          .marks = {{left.x, limit->limit}, {right.x, limit->limit}},
          .radius = 0};
}

Html front_table(const Findings& found) {
  std::vector<Html> header;
  for (const Axis& axis : found.space.axes) header.emplace_back(axis.key->name);
  header.insert(header.end(), {"Estimated area", "Of the default", found.metric->name});
  Rows rows;
  for (const Result* result : found.front) {
    std::vector<Html>& row = rows.emplace_back();
    for (const Axis& axis : found.space.axes) {
      row.emplace_back(fmt::format("{}", axis.key->get(result->config)));
    }
    const double area = result->figures["area_estimate"];
    row.insert(row.end(), {area_text(area), share_of_default(area),
                           figure_text(result->figures[found.metric->name])});
  }
  return util::details(fmt::format("The {} on the front", rows.size()),
                       util::table(header, rows, right_aligned(0, header.size())),
                       rows.size() <= kMostRowsUnfolded);
}

Html pareto_section(const Findings& found) {
  if (found.lab.results().size() == 1) return {};
  const std::string metric(found.metric->name);
  const auto mark = [&](const Result& result, const char* area) {
    return Series::Mark{
        result.figures[area] / 1e6, result.figures[metric],
        fmt::format("{}\n{} = {}\n{} = {}", found.label(result), metric,
                    figure_text(result.figures[metric]), area, area_text(result.figures[area]))};
  };
  Series others{.name = "others", .color = "#868e9680", .joined = false};
  Series front{.name = "Pareto front", .color = kPalette[0]};
  Series synthesized{
      .name = "synthesized area", .color = kPalette[2], .joined = false, .radius = 4};
  Series best{.name = "best", .color = kPalette[1], .joined = false, .radius = 6};
  for (const Result& result : found.lab.results()) {
    if (others.marks.size() < kMostDots) others.marks.push_back(mark(result, "area_estimate"));
    if (result.figures.has("area")) synthesized.marks.push_back(mark(result, "area"));
  }
  if (found.best != nullptr) best.marks.push_back(mark(*found.best, "area_estimate"));
  for (const Result* result : found.front) front.marks.push_back(mark(*result, "area_estimate"));
  Chart chart{.x_label = "estimated area (mm²)",
              .y_label = metric,
              .series = {others, limit_line(found, others), front, best, synthesized},
              .log_y = !found.metric->higher_is_better,
              .width = 900,
              .height = 420};
  std::erase_if(chart.series, [](const Series& series) { return series.marks.empty(); });
  return section("Pareto front",
                 "No configuration that was tried is both smaller and better than one on the line. "
                 "A search by descent tries few that are far from its answer.",
                 chart.svg() + front_table(found));
}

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

Html widths_section(const Findings& found) {
  Html charts;
  for (const Axis& axis : found.space.axes) {
    if (found.along(axis).size() < 2) continue;
    charts += element("div", width_chart(found, axis) + cost_chart(found, axis));
  }
  if (charts.markup().empty()) return {};
  return section("What each key buys and costs",
                 fmt::format("The other swept keys are {}. A chart shows the errors that its key "
                             "changes by half or more; 0 sits on the bottom edge.",
                             found.space.one_at_a_time ? "as given" : "at their best values"),
                 charts);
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

Html modules_section(const Findings& found, const Results& shown) {
  std::vector<std::map<std::string, double>> columns;
  std::vector<Html> header = header_of(found, shown, {"Module"});
  std::map<std::string, double> largest;
  std::vector<Html> totals{"Total"};
  for (const Result* result : shown) {
    const bool real = result->figures.has("area");
    columns.push_back(result->figures.parts(real ? "area" : "area_estimate"));
    totals.push_back(figure_text(result->figures[real ? "area" : "area_estimate"]) +
                     element("span", Html(), "bars"));
    header[columns.size()] += element("div", real ? "synthesized" : "estimate", "muted");
    for (const auto& [name, area] : columns.back()) largest[name] = std::max(largest[name], area);
  }
  std::vector<std::pair<std::string, double>> order(largest.begin(), largest.end());
  std::ranges::stable_sort(order, std::greater(), [](const auto& entry) { return entry.second; });
  Rows rows{totals};
  for (const auto& [name, most] : order) {
    rows.push_back({element("code", name)});
    for (auto& column : columns) {
      const Html bar = Html::raw(fmt::format(R"(<span class="bar" style="width:{:.0f}%"></span>)",
                                             90 * column[name] / order.front().second));
      rows.back().push_back(figure_text(column[name]) + element("span", bar, "bars"));
    }
  }
  return section(
      "Area by module",
      "In µm², of all the instances of each. delay is the rings that carry a point's data beside "
      "the arithmetic.",
      util::table(header, rows, right_aligned(1, shown.size())));
}

Html figure_cell(const Findings& found, const Result& result, const Metric& metric) {
  const std::string text = figure_text(result.figures[metric.name]);
  const auto scene = Lab::folder(result) / (std::string(metric.name) + ".scene");
  if (!std::filesystem::exists(found.lab.options().out / scene)) return text;
  return Html::raw(fmt::format(R"(<a href="{}">{}</a>)", scene.string(), text));
}

Html figures_section(const Findings& found, const Results& shown) {
  Rows rows;
  for (const Metric& metric : metrics()) {
    if (std::ranges::none_of(shown, [&](auto* one) { return one->figures.has(metric.name); })) {
      continue;
    }
    rows.push_back({element("code", metric.name) + element("div", metric.meaning, "muted"),
                    metric.basis_text()});
    for (const Result* result : shown) rows.back().push_back(figure_cell(found, *result, metric));
  }
  return section("Figures",
                 "Against the exact engine, on the unrounded input. A link leads to the worst "
                 "case, as a scene. results.csv has every configuration.",
                 util::table(header_of(found, shown, {"Metric", "How it is known"}), rows,
                             right_aligned(2, shown.size())));
}

}  // namespace

std::string report_page(const Findings& findings) {
  const Results shown = shown_in_full(findings);
  Html summary;
  for (const std::string& line : findings.summary) summary += element("li", line);
  const Html body =
      element("pre", findings.command) + element("ul", summary) + pareto_section(findings) +
      widths_section(findings) + heat_section(findings) + figures_section(findings, shown) +
      modules_section(findings, shown) +
      section("Pictures", "The magnified part is where the smallest configuration differs most.",
              pictures_side_by_side(findings, shown));
  return util::html_page("Precision, error and area", body, kReportStyle);
}

}  // namespace pru::explore
