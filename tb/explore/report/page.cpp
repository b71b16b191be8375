#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tb/explore/charts.hpp"
#include "tb/explore/pictures.hpp"
#include "tb/explore/report/sections.hpp"
#include "tb/explore/summary.hpp"

namespace pru::explore {
namespace {

constexpr std::size_t kShownInFull = 3;

constexpr std::string_view kReportStyle = R"(
th.r { white-space: normal; }
details th { font-size: 12px; }
.bar { display: inline-block; height: .8em; background: #2f7ed8; margin-left: .5em; }
.bars { display: inline-block; width: 7em; text-align: left; }
.cycles { display: flex; width: 30em; max-width: 50vw; height: 1.2em; }
.swatch { border-left: 1em solid; padding: 0 .4em 0 .2em; }
.pictures td, .pictures th { width: 256px; padding: .3rem .5rem; border: 0; font-size: 13px; }
.pictures img { width: 256px; image-rendering: pixelated; }
.heat { display: block; margin: -.2rem -.7rem; padding: .2rem .7rem; }
)";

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

/// The keys in which the shown configurations differ from each other or from the default.
Html keys_section(const Findings& found, const Results& shown) {
  const Config usual = Config{}.resolved();
  Rows rows;
  for (const ConfigKey& key : config_keys()) {
    const auto differs = [&](const Result* one) { return key.get(one->config) != key.get(usual); };
    if (key.kind == ConfigKey::Kind::kInner || std::ranges::none_of(shown, differs)) continue;
    rows.push_back({element("code", key.name) + " " + element("span", key.meaning, "muted"),
                    key.text(key.get(usual))});
    for (const Result* result : shown) rows.back().emplace_back(key.text(key.get(result->config)));
  }
  if (rows.empty()) return {};
  return section("The configurations shown",
                 "The tables below describe these. Their other keys are the default's, but for the "
                 "inner widths, which follow.",
                 util::table(header_of(found, shown, {"Key", "default"}), rows,
                             right_aligned(1, shown.size() + 1)));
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

Html section(const std::string& title, const Html& introduction, const Html& content) {
  return element("h2", title) + element("p", introduction) + content + "\n";
}

std::string right_aligned(std::size_t left, std::size_t right) {
  return std::string(left, 'l') + std::string(right, 'r');
}

std::vector<Html> header_of(const Findings& found, const Results& shown, std::vector<Html> first) {
  for (const Result* result : shown) {
    first.emplace_back(found.short_label(*result) + (result == found.best ? " (best)" : ""));
  }
  return first;
}

std::string report_page(const Findings& findings) {
  const Results shown = shown_in_full(findings);
  const Result& chief = findings.best != nullptr ? *findings.best : *shown.back();
  Html summary;
  for (const std::string& line : findings.summary) summary += element("li", line);
  const Html body =
      element("pre", findings.command) + element("ul", summary) + front_sections(findings) +
      keys_section(findings, shown) + modules_section(findings, shown) +
      features_section(findings, chief) + cycles_section(findings, chief) +
      widths_section(findings) + heat_section(findings) + figures_section(findings, shown) +
      section("Pictures", "The magnified part is where the smallest configuration differs most.",
              pictures_side_by_side(findings, shown));
  return util::html_page("Area, error and throughput", body, kReportStyle);
}

}  // namespace pru::explore
