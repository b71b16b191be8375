#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "pru/core/bottleneck.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/explore/charts.hpp"
#include "tb/explore/report/sections.hpp"
#include "tb/explore/summary.hpp"

namespace pru::explore {
namespace {

std::string name_of(const Findings& found, const Result& unit) {
  return &unit == found.best ? "the best configuration" : found.short_label(unit);
}

double estimate_with(Config config, const ConfigKey& feature, bool has_it) {
  config.set(feature.name, has_it ? "1" : "0");
  return estimate_area(config)["area_estimate"];
}

Html cycles_bar(const StageCycles& stage, std::uint64_t cycles) {
  std::string spans;
  for (const auto& [count, color] : {std::pair{stage.busy, kPalette[2]},
                                     {stage.blocked, kPalette[1]},
                                     {stage.starved, "#868e9660"}}) {
    spans += fmt::format(R"(<span style="width:{:.1f}%;background:{}"></span>)",
                         100. * static_cast<double>(count) / static_cast<double>(cycles), color);
  }
  return element("div", Html::raw(spans), "cycles");
}

}  // namespace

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
    if (most < order.front().second / 200) break;
    rows.push_back({element("code", name)});
    for (auto& column : columns) {
      const Html bar = Html::raw(fmt::format(R"(<span class="bar" style="width:{:.0f}%"></span>)",
                                             90 * column[name] / order.front().second));
      rows.back().push_back(figure_text(column[name]) + element("span", bar, "bars"));
    }
  }
  return section("Area by module",
                 "In µm², of all the instances of each. A delay carries a point's data beside the "
                 "arithmetic. The smallest modules are left out.",
                 util::table(header, rows, right_aligned(1, shown.size())));
}

Html features_section(const Findings& found, const Result& unit) {
  Rows rows;
  for (const ConfigKey& key : config_keys()) {
    if (key.kind != ConfigKey::Kind::kFeature) continue;
    const auto cost = [&](const Config& config) {
      return estimate_with(config, key, true) - estimate_with(config, key, false);
    };
    const double here = cost(unit.config);
    const bool needs_samples =
        unit.config.max_samples == 1 && (key.name == "with_sampled" || key.name == "with_fade");
    rows.push_back({element("code", key.name) + " " + element("span", key.meaning, "muted"),
                    key.get(unit.config) != 0 ? "yes" : "no",
                    needs_samples ? "needs more samples" : area_text(here),
                    area_text(cost(Config{}.resolved()))});
  }
  return section(
      "What each feature costs",
      fmt::format("The estimated area with the feature, less that without it, in {} and "
                  "in the default. Features share some hardware, so the costs do not add up.",
                  name_of(found, unit)),
      util::table({"Feature", "It has it", "Its cost there", "In the default"}, rows, "llrr"));
}

Html cycles_section(const Findings& found, const Result& unit) {
  if (!unit.figures.has("counter.cycles")) return {};
  Counters counters;
  for (std::size_t n = 0; n < Counters::kCount; ++n) {
    counters[n] = static_cast<std::uint64_t>(unit.figures["counter." + Counters::name(n)]);
  }
  const auto share = [&](std::uint64_t cycles) {
    return fmt::format("{:.0f}%",
                       100. * static_cast<double>(cycles) / static_cast<double>(counters.cycles));
  };
  Rows rows;
  for (std::size_t n = 0; n < kStageNames.size(); ++n) {
    const StageCycles& stage = counters.stages.at(n);
    rows.push_back({kStageNames.at(n), share(stage.busy), share(stage.blocked),
                    share(stage.starved), cycles_bar(stage, counters.cycles)});
  }
  return section(
      "Where the cycles go",
      fmt::format(
          "In {}, the workload takes {}, and the bottleneck is {}. A stage is busy (green) "
          "while it works on an item, blocked (orange) while the next has no room, and else "
          "starved (grey).",
          name_of(found, unit), count_text(counters.cycles, "cycle"),
          find_bottleneck(counters).name),
      util::table({"Stage", "Busy", "Blocked", "Starved", ""}, rows, "lrrrl"));
}

}  // namespace pru::explore
