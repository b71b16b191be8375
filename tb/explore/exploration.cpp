#include "tb/explore/exploration.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/core/presets.hpp"
#include "tb/explore/architecture.hpp"
#include "tb/explore/charts.hpp"
#include "tb/explore/summary.hpp"
#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/load.hpp"

namespace pru::explore {
namespace {

constexpr double kMostMeasuredWhole = 1000;

/// What a workload must have to give the metric.
std::string_view source_of(std::string_view metric) {
  if (metric.starts_with("coverage")) return "smooth points without multisampling";
  if (metric.starts_with("fade")) return "multisampling, as from --samples 4";
  if (metric.starts_with("coord")) return "squares, as from --mode square";
  if (metric.starts_with("wrong_sample")) return "points that are aliased, square or multisampled";
  return metric == "psnr" ? "a smaller framebuffer" : "points that the unit draws";
}

void require_measured(const Metric& metric, const Lab& lab) {
  if (metric.basis == Metric::Basis::kSynthesis) return;
  if (std::ranges::any_of(lab.results(), [&](auto& one) { return one.figures.has(metric.name); })) {
    return;
  }
  throw InputError(
      fmt::format("the workload gives no {}, which needs {}", metric.name, source_of(metric.name)));
}

void measure_space(const Question& question, Lab& lab, std::vector<std::string>& summary) {
  if (question.needs_descent()) {
    descend(question.space, question.requirements, lab);
    if (lab.results().empty()) {
      (void)question.space.base.resolved();  // If the fault is there, this names the key.
      try {
        (void)question.space.at_top().resolved();
      } catch (const InputError& error) {
        throw InputError(
            fmt::format("the search starts from the keys' highest values, where {}", error.what()));
      }
    }
  } else {
    const Space::Listing listing = question.space.all();
    lab.measure(listing.configs);
    if (listing.refused > 0) {
      summary.push_back(fmt::format("left out {} that cannot work; the first: {}",
                                    count_text(listing.refused, "combination"),
                                    listing.first_refusal));
    }
  }
  if (const Results found = meeting(lab, question.requirements);
      question.architecture && !found.empty()) {
    measure_around(question.space, found.front()->config, lab);
  }
  std::string line = "measured " + count_text(lab.results().size(), "configuration");
  if (question.needs_descent())
    line += " of " + figure_text(question.space.size()) + ", by descent";
  if (lab.reused() > 0) line += fmt::format(" ({} of them in an earlier run)", lab.reused());
  summary.push_back(line);
}

void synthesize_each(const Results& candidates, const Question& question, Lab& lab,
                     Findings& findings) {
  for (const Result* result : candidates) {
    lab.add_figures(result->config, synthesize(result->config, question.synthesis));
    summarize_synthesis(*result, findings);
  }
}

void measure_presets(const Lab& lab, Findings& findings) {
  std::vector<std::string_view> names;
  std::vector<Config> configs;
  for (const Preset& preset : kPresets) {
    if (!can_draw(preset.config.resolved(), lab.reference())) continue;
    names.push_back(preset.name);
    configs.push_back(preset.config.resolved());
  }
  auto name = names.begin();
  for (const Result& result : lab.measure_aside(configs))
    findings.presets.emplace_back(*name++, result);
}

void choose_best(const Question& question, Lab& lab, Findings& findings) {
  Results candidates = meeting(lab, question.requirements);
  if (question.to_synthesize > 0) {
    candidates.resize(std::min(candidates.size(), question.to_synthesize));
    synthesize_each(candidates, question, lab, findings);
    std::ranges::stable_sort(candidates, {}, [](const Result* r) { return r->figures["area"]; });
  }
  const auto best = std::ranges::find_if(candidates, [&](const Result* result) {
    return std::ranges::all_of(question.requirements,
                               [&](const Requirement& one) { return one.met(result->figures); });
  });
  if (best == candidates.end()) return summarize_failure(findings);
  findings.best = *best;
  summarize_best(findings);
}

}  // namespace

bool Question::needs_descent() const {
  return !requirements.empty() && !space.one_at_a_time && space.size() > kMostMeasuredWhole;
}

bool Question::needs_timing() const {
  const auto timed = [](const Metric* one) { return one->is_throughput(); };
  return timing || (metric != nullptr && timed(metric)) ||
         std::ranges::any_of(requirements, timed, &Requirement::metric) ||
         std::ranges::any_of(space.axes, &Axis::is_timing);
}

Findings answer(const Question& question, Lab& lab) {
  Findings findings{question.space, lab, question.requirements, question.metric};
  measure_space(question, lab, findings.summary);
  for (const Requirement& requirement : question.requirements) {
    require_measured(*requirement.metric, lab);
    if (findings.metric == nullptr && !requirement.metric->is_cost()) {
      findings.metric = requirement.metric;
    }
  }
  if (question.metric != nullptr) require_measured(*question.metric, lab);
  if (findings.metric == nullptr) findings.metric = &telling_metric(lab);
  findings.front = pareto_front(lab, *findings.metric, question.requirements);
  findings.around_best = question.architecture;
  if (lab.results().size() > 1) measure_presets(lab, findings);
  if (!question.requirements.empty()) {
    choose_best(question, lab, findings);
    return findings;
  }
  if (lab.results().size() == 1) {
    summarize_one(lab.results().front(), question.needs_timing(), findings);
  } else {
    summarize_keys(findings);
    findings.summary.push_back(fmt::format("{} on the Pareto front of {} and estimated area",
                                           findings.front.size(), findings.metric->name));
  }
  synthesize_each(spread_over(findings.front, question.to_synthesize), question, lab, findings);
  return findings;
}

bool cosimulate_best(Findings& findings, const MessageHandler& notify) {
  const Config& config = findings.best->config;
  const auto rtl = dut::load({config}, notify);
  SinkTee nobody;
  cosim::Report report;
  const auto engine = cosim::make_cosim_engine(config, nobody, *rtl, report);
  findings.lab.reference().workload().replay(*engine);
  engine->finish();
  for (const cosim::Failure& mismatch : report.mismatches) notify(mismatch.message);
  findings.summary.push_back(fmt::format("co-simulated with the RTL: {}, {} mismatches",
                                         count_text(report.model.fragments, "fragment"),
                                         report.mismatch_count));
  return report.mismatch_count == 0 && report.rtl_finished;
}

}  // namespace pru::explore
