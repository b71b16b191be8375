#include "tb/explore/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "tb/explore/area_estimate.hpp"
#include "tb/explore/charts.hpp"

namespace pru::explore {
namespace {

std::string estimate_line(const Figures& figures) {
  const double area = figures["area_estimate"];
  return fmt::format("estimated area: {}, {} of the default's", area_text(area),
                     share_of_default(area));
}

std::string requirement_line(const Requirement& requirement, const Figures& figures) {
  const double value = figures[requirement.metric->name];
  // Rounded, a figure this near its limit could seem to lie on the other side.
  const bool is_near = std::abs(value - requirement.limit) < 0.01 * requirement.limit;
  return fmt::format("{}: {} ({})", requirement.text,
                     is_near ? fmt::format("{:.8g}", value) : figure_text(value),
                     requirement.metric->basis_text());
}

void note_lowest_keys(Findings& findings) {
  std::vector<std::string_view> lowest;
  for (const Axis& axis : findings.space.axes) {
    if (axis.values.size() > 1 && !axis.is_method() &&
        axis.key->get(findings.best->config) == axis.values.front()) {
      lowest.push_back(axis.key->name);
    }
  }
  if (lowest.empty()) return;
  findings.summary.push_back(fmt::format(
      "for these limits on this workload, the lowest value will do: {}", fmt::join(lowest, ", ")));
}

// What a unit must support is the architect's choice, so only --architecture searches it.
void note_unused_range(Findings& findings) {
  const Space& space = findings.space;
  const Reference::Needs& needs = findings.lab.reference().needs();
  Config config = space.base;
  for (const Axis& axis : space.axes) {
    config.set(axis.key->name, axis.key->text(axis.key->get(findings.best->config)));
  }
  std::string settings;
  const auto narrow = [&](std::string_view name, double needed) {
    const ConfigKey& key = config_key(name);
    const unsigned enough = std::bit_ceil(static_cast<unsigned>(std::ceil(needed)));
    if (enough >= key.get(config) || std::ranges::count(space.axes, &key, &Axis::key) > 0) return;
    config.set(name, std::to_string(enough));
    settings += fmt::format(" --set {}={}", name, enough);
  };
  narrow("max_disc_size", needs.disc_size);
  narrow("max_size", std::max<double>(needs.other_size, config.max_disc_size));
  narrow("max_samples", needs.samples);
  const std::optional<Config> narrower = Space{config}.at({});
  if (settings.empty() || !narrower) return;
  findings.summary.push_back(
      fmt::format("not searched: this workload also fits{}, at about {}; --architecture searches "
                  "these and more",
                  settings, area_text(estimate_area(*narrower)["area_estimate"])));
}

}  // namespace

std::string count_text(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", figure_text(static_cast<double>(count)), noun,
                     count == 1 ? "" : "s");
}

std::string area_text(double area) { return fmt::format("{:.2f} mm²", area / 1e6); }

std::string share_of_default(double area) {
  return fmt::format("{:.0f}%", 100 * area / estimate_area(Config{}.resolved())["area_estimate"]);
}

std::string workload_text(const Reference& reference) {
  return count_text(reference.workload().size(), "point") + ", " +
         count_text(reference.fragments(), "exact fragment");
}

void summarize_one(const Result& result, bool with_throughput, Findings& findings) {
  std::vector<std::string_view> names{"size_max_error",  "coverage_max_error", "fade_max_error",
                                      "coord_max_error", "wrong_sample_rate",  "psnr"};
  if (with_throughput) names.insert(names.end(), {"points_per_clock", "quads_per_clock"});
  if (std::ranges::count(names, findings.metric->name) == 0) names.push_back(findings.metric->name);
  for (const std::string_view name : names) {
    if (!result.figures.has(name)) continue;
    findings.summary.push_back(fmt::format("{}: {}", name, figure_text(result.figures[name])));
  }
  findings.summary.push_back(estimate_line(result.figures));
}

void summarize_keys(Findings& findings) {
  const std::string_view metric = findings.metric->name;
  if (findings.space.axes.size() > 1 && !findings.space.one_at_a_time) {
    findings.summary.emplace_back("each key, with the others at their highest:");
  }
  for (const Axis& axis : findings.space.axes) {
    const Results line = findings.along(axis);
    if (line.size() < 2) continue;
    const Result& low = *line.front();
    const Result& high = *line.back();
    findings.summary.push_back(fmt::format(
        "{} from {} to {}: {} from {} to {}, estimated area from {} to {}", axis.key->name,
        axis.key->text(axis.key->get(low.config)), axis.key->text(axis.key->get(high.config)),
        metric, figure_text(low.figures[metric]), figure_text(high.figures[metric]),
        area_text(low.figures["area_estimate"]), area_text(high.figures["area_estimate"])));
  }
}

void summarize_synthesis(const Result& result, Findings& findings) {
  const Figures& figures = result.figures;
  std::string line =
      fmt::format("synthesized {}: {} (the estimate is off by {:+.1f}%), {} MHz",
                  findings.short_label(result), area_text(figures["area"]),
                  100 * (figures["area_estimate"] / figures["area"] - 1), figures["clock_mhz"]);
  if (figures.has("fpga_luts")) {
    line +=
        fmt::format("; FPGA: {} LUTs, {} flip-flops, {} DSPs", figure_text(figures["fpga_luts"]),
                    figure_text(figures["fpga_flip_flops"]), figures["fpga_dsps"]);
  }
  findings.summary.push_back(line);
}

void summarize_best(Findings& findings) {
  const Figures& figures = findings.best->figures;
  findings.summary.push_back("best: " + findings.label(*findings.best));
  findings.summary.push_back(estimate_line(figures));
  for (const Requirement& requirement : findings.requirements) {
    findings.summary.push_back("it meets " + requirement_line(requirement, figures));
  }
  note_lowest_keys(findings);
  if (!findings.around_best) note_unused_range(findings);
}

void summarize_failure(Findings& findings) {
  findings.summary.emplace_back("no configuration that was tried meets the limits");
  for (const Requirement& requirement : findings.requirements) {
    const Result& nearest = *std::ranges::min_element(
        findings.lab.results(), {}, [&](auto& one) { return requirement.shortfall(one.figures); });
    if (requirement.met(nearest.figures) || !nearest.figures.has(requirement.metric->name)) {
      continue;
    }
    findings.summary.push_back(fmt::format("nearest to {}, at {}",
                                           requirement_line(requirement, nearest.figures),
                                           findings.label(nearest)));
  }
}

}  // namespace pru::explore
