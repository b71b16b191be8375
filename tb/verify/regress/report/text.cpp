#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "pru/check/choices/choices.hpp"
#include "tb/util/counted.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/report/report.hpp"

namespace pru::regress {
namespace {

bool all_ran_well(const Results& results) {
  return results.failed() == 0 && results.unfinished() == 0;
}

std::string coverage_text(const Results& results) {
  const CoverageSummary coverage = summarize_coverage(results);
  std::string text = coverage_shortfall(results);
  if (text.empty() && coverage.covered > 0) text = "functional coverage: " + coverage.text();
  if (!text.empty()) text += "\n";
  for (const std::string& bin : coverage.wrongly_excluded) {
    text += "the test plan excludes " + bin + ", but a scene reached it\n";
  }
  return text;
}

// Those that were explained come first.
std::string failures_text(const Results& results, int left) {
  std::string text;
  std::set<std::string_view> shown_scenes;
  for (const bool explained : {true, false}) {
    for (const auto& [index, result] : results.cases) {
      const auto& failure = result.failure;
      if (!failure || left == 0 || failure->notes.empty() == explained) continue;
      if (!failure->scene.empty() && !shown_scenes.insert(failure->scene).second) {
        text +=
            fmt::format("\nFAILED {}: it shrinks to a scene that is shown above\n", result.name);
        continue;
      }
      --left;
      text += fmt::format("\nFAILED {}: {}\n", result.name, failure->text());
    }
  }
  return text;
}

}  // namespace

bool judged_nothing(const Results& results) {
  return results.shard.count == 1 && all_ran_well(results) &&
         results.total(&CaseResult::judged) == 0;
}

bool passed(const Results& results) {
  return all_ran_well(results) && !judged_nothing(results) && coverage_shortfall(results).empty();
}

std::string summary_line(const Results& results) {
  const std::uint64_t all = results.shard.share_of(results.planned);
  std::string line =
      fmt::format("{} scene{}: {} passed, {} failed", all, all == 1 ? "" : "s",
                  results.cases.size() - results.failed() - results.skipped(), results.failed());
  if (results.skipped() > 0) line += fmt::format(", {} skipped", results.skipped());
  if (results.unfinished() > 0) line += fmt::format(", {} unfinished", results.unfinished());
  return line;
}

std::string work_line(const Results& results) {
  return fmt::format("{}, {} and {} in {:.1f} s of CPU",
                     util::counted(results.total(&CaseResult::points), "point"),
                     util::counted(results.total(&CaseResult::quads), "quad"),
                     util::counted(results.total(&CaseResult::cycles), "cycle"), results.seconds());
}

std::string causes_line(const Results& results) {
  std::map<std::string_view, std::uint64_t> scenes;
  for (const auto& [index, result] : results.cases) {
    if (result.failure) ++scenes[result.failure->cause_or_kind()];
  }
  std::multimap<std::uint64_t, std::string_view, std::greater<>> by_count;
  for (const auto& [cause, count] : scenes) by_count.emplace(count, cause);
  std::string line;
  for (const auto& [count, cause] : by_count) {
    line += fmt::format("{} {} {}", line.empty() ? "failures by cause:" : ",", count, cause);
  }
  return line;
}

std::vector<std::string> choice_lines(const Results& results) {
  check::Choices all;
  for (const auto& [index, result] : results.cases) {
    // A scene in conflict has failed, and has none.
    if (!result.choices.empty()) all.merge(check::Choices::from_line(result.choices));
  }
  std::vector<std::string> lines = results.design.declared;
  std::ranges::copy(all.describe(), std::back_inserter(lines));
  return lines;
}

std::string closing_line(const Results& results) {
  if (!all_ran_well(results)) return {};
  if (judged_nothing(results)) return "FAIL: no point was judged";
  if (!passed(results)) return "FAIL: functional coverage is too low";
  const std::uint64_t judged = results.total(&CaseResult::judged);
  if (judged == 0) return "no point was judged in this shard";
  const DesignFacts& design = results.design;
  return fmt::format("PASS: {}{} judged{}", design.verdict.empty() ? "" : design.verdict + ": ",
                     util::counted(judged, "point"), design.unjudged);
}

std::string to_console(const Results& results, const std::filesystem::path& page, int failures) {
  std::string text;
  const auto add = [&](const std::string& line) { text += line.empty() ? "" : line + "\n"; };
  add(summary_line(results));
  std::ranges::for_each(results.errors, add);
  // The plan's own scenes are many, and the reports list them.
  for (const auto& [index, result] : results.cases) {
    if (result.skipped.empty() ||
        (result.name.starts_with("directed.") && !judged_nothing(results)))
      continue;
    add(fmt::format("skipped {}: {}", result.name, result.skipped));
  }
  add(causes_line(results));
  add(work_line(results));
  text += coverage_text(results);
  std::ranges::for_each(choice_lines(results), add);
  add("report: " + page.string());
  text += failures_text(results, failures);
  add(closing_line(results));
  return text;
}

}  // namespace pru::regress
