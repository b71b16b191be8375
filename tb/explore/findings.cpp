#include "tb/explore/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pru::explore {

std::string Findings::label(const Result& result) const {
  std::string text;
  for (const Axis& axis : space.axes) {
    const double value = axis.key->get(result.config);
    std::string setting = fmt::format("{}={}", axis.key->name, axis.key->text(value));
    if (!space.one_at_a_time) {
      text += (text.empty() ? "" : " ") + setting;
    } else if (space.along(axis, value) == result.config &&
               space.base.resolved() != result.config) {
      return setting;
    }
  }
  return text.empty() ? "as given" : text;
}

std::string Findings::short_label(const Result& result) const {
  constexpr std::size_t kMostLetters = 60;
  std::string text = label(result);
  if (text.size() <= kMostLetters) return text;
  if (!front.empty() && &result == front.front()) return "smallest on the front";
  if (!front.empty() && &result == front.back()) return "largest on the front";
  return result.id;
}

Results Findings::along(const Axis& axis) const {
  Results line;
  for (const double value : axis.values) {
    std::optional<Config> config = space.along(axis, value);
    if (around_best && best != nullptr) {
      Space through = space;
      through.axes[&axis - space.axes.data()].values = {value};
      config = through.at(through.place_of(best->config));
    }
    if (const Result* result = config ? lab.find(*config) : nullptr) line.push_back(result);
  }
  return line;
}

std::string results_csv(const Findings& findings) {
  std::string text;
  for (const ConfigKey& key : config_keys()) text += fmt::format("{},", key.name);
  for (const Metric& metric : metrics()) text += fmt::format("{},", metric.name);
  text += "pareto,meets,best,folder\n";

  for (const Result& result : findings.lab.results()) {
    for (const ConfigKey& key : config_keys())
      text += fmt::format("{},", key.text(key.get(result.config)));
    for (const Metric& metric : metrics()) {
      const double value = result.figures[metric.name];
      text += std::isnan(value) ? "," : fmt::format("{},", value);
    }
    const bool meets = std::ranges::all_of(
        findings.requirements, [&](const Requirement& one) { return one.met(result.figures); });
    text += fmt::format("{},{:d},{:d},{}\n", std::ranges::count(findings.front, &result), meets,
                        findings.best == &result, Lab::folder(result).string());
  }
  return text;
}

}  // namespace pru::explore
