#include <fmt/format.h>

#include <ctime>
#include <map>

#include "tb/util/counted.hpp"
#include "tb/util/html.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/report/report.hpp"

namespace pru::regress {
namespace {

using util::details;
using util::element;
using util::Html;
using Rows = std::vector<std::vector<Html>>;

// A browser copes with no more; the JUnit file has them all.
constexpr std::size_t kMostFailuresShown = 200;
constexpr std::size_t kMostScenesShown = 5000;

Html figure(std::uint64_t number) { return fmt::format("{}", fmt::group_digits(number)); }

Html verdict_word(const CaseResult& result) {
  if (!result.skipped.empty()) return element("span", "skipped", "muted");
  return result.passed() ? element("span", "passed", "good") : element("b", "failed", "bad");
}

std::string time_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::string text(32, '\0');
  text.resize(std::strftime(text.data(), text.size(), "%F %T UTC", gmtime_r(&now, &parts)));
  return text;
}

Html overview(const Results& results) {
  const std::string shortfall = coverage_shortfall(results);
  std::string headline = summary_line(results);
  if (!shortfall.empty()) headline += "; " + shortfall.substr(0, shortfall.find('\n'));
  Html top = element("p", element("b", headline), passed(results) ? "good" : "bad");
  for (const std::string& line : {closing_line(results), causes_line(results)}) {
    if (!line.empty()) top += element("p", line);
  }
  for (const std::string& error : results.errors) top += element("pre", error);
  Rows rows{{"Options", element("code", results.selection)},
            {"Simulated", fmt::format("{}, by pru {}", work_line(results), results.release)},
            {"Written", time_now()}};
  Html choices;
  for (const std::string& line : choice_lines(results)) choices += element("div", line);
  if (!choices.markup().empty()) rows.push_back({"Choices", choices});
  if (results.shard.count > 1) {
    rows.push_back({"Shard", fmt::format("{} of {}", results.shard.number, results.shard.count)});
  }
  return top + util::table({}, rows) + details("Configuration", element("pre", results.config));
}

Html failure_body(const std::string& name, const Failure& failure,
                  const std::filesystem::path& folder) {
  Html body = element("pre", failure.message);
  if (!failure.notes.empty())
    body += element("pre", fmt::to_string(fmt::join(failure.notes, "\n")));
  if (!failure.png.empty()) {
    body += util::embedded_png(failure.png, "Expected, actual and difference for " + name);
  }
  if (!failure.scene.empty()) {
    body += details("The shrunk scene", element("pre", failure.scene), failure.has_short_scene());
  }
  Html files;
  for (const std::string& file : failure.files) {
    const auto path = std::filesystem::absolute(file).lexically_normal().lexically_relative(folder);
    files += element("li", util::file_link(path.string(), element("code", path.string())));
  }
  if (!failure.files.empty()) body += element("ul", files);
  if (!failure.first_command.empty()) {
    body += element("p", "To run the whole scene, without these files:") +
            element("pre", failure.first_command);
  }
  return body + element("p", "To reproduce it:") + element("pre", failure.command);
}

Html failures_section(const Results& results, const std::filesystem::path& folder) {
  if (results.failed() == 0) return {};
  Html explained;
  Html others;
  std::size_t shown = 0;
  for (const auto& [index, result] : results.cases) {
    if (!result.failure || (shown >= kMostFailuresShown && result.failure->notes.empty())) continue;
    ++shown;
    const Html title = result.name + " (" + result.failure->cause_or_kind() + ")";
    const Html body = failure_body(result.name, *result.failure, folder);
    if (result.failure->notes.empty()) {
      others += details(element("b", title) + " " + result.failure->headline(), body);
    } else {
      explained += element("div", element("h3", title, "bad") + body, "card");
    }
  }
  if (shown < results.failed()) {
    others += element("p", figure(results.failed() - shown) + " more are in the JUnit file.");
  }
  return element("h2", "Failures") + explained + others;
}

Html skipped_section(const Results& results) {
  if (results.skipped() == 0) return {};
  std::map<std::string, std::vector<std::string_view>> by_reason;
  for (const auto& [index, result] : results.cases) {
    if (!result.skipped.empty()) by_reason[result.skipped].push_back(result.name);
  }
  Html all = element("h2", "Skipped");
  for (const auto& [reason, names] : by_reason) {
    all += details(element("b", util::counted(names.size(), "scene")) + ": " + reason,
                   element("pre", fmt::to_string(fmt::join(names, "\n"))));
  }
  return all;
}

Html group_remarks(const GroupSummary& row) {
  Html remarks = row.group->meaning;
  if (!row.holes.empty()) {
    remarks +=
        details(element("span", fmt::format("Holes: {}", row.holes.size()), "bad"),
                element("pre", fmt::to_string(fmt::join(row.holes, "\n"))), row.holes.size() <= 4);
  }
  if (row.excluded.empty()) return remarks;
  std::map<std::string, std::string> by_reason;
  for (const auto& [bin, reason] : row.excluded) by_reason[reason] += bin + "\n";
  Html excluded;
  for (const auto& [reason, bins] : by_reason)
    excluded += element("p", reason + ":") + element("pre", bins);
  return remarks +
         details(element("span", fmt::format("Excluded: {}", row.excluded.size()), "muted"),
                 excluded);
}

Html coverage_section(const Results& results) {
  const CoverageSummary summary = summarize_coverage(results);
  if (summary.covered == 0) return {};
  Rows rows;
  for (const GroupSummary& row : summary.groups) {
    const Html count = fmt::format("{} / {}", row.covered, row.covered + row.holes.size());
    rows.push_back({element("code", row.group->name),
                    element("span", count,
                            !row.holes.empty() ? "bad"
                            : row.covered > 0  ? "good"
                                               : "muted"),
                    figure(row.rarest), group_remarks(row)});
  }
  return element("h2", "Functional coverage") +
         element("p", element("b", summary.text()) + ", from the scenes that passed.") +
         util::table({"Group", "Bins", "Scenes in its rarest bin", "What it counts"}, rows, "lrrl");
}

Html scenes_section(const Results& results) {
  if (results.cases.empty()) return {};
  Rows rows;
  for (const auto& [index, result] : results.cases) {
    if (rows.size() == kMostScenesShown) break;
    rows.push_back({result.name, verdict_word(result), figure(result.points), figure(result.quads),
                    figure(result.cycles), fmt::format("{:.3f}", result.seconds)});
  }
  const Html title = rows.size() < results.cases.size() ? "The first " : "All ";
  return element("h2", "Scenes") +
         details(title + figure(rows.size()),
                 util::table({"Scene", "Result", "Points", "Quads", "Cycles", "CPU seconds"}, rows,
                             "llrrrr"));
}

}  // namespace

std::string to_html(const Results& results, const std::filesystem::path& path) {
  const auto folder = absolute(path).lexically_normal().parent_path();
  return util::html_page("pru regression", overview(results) + failures_section(results, folder) +
                                               skipped_section(results) +
                                               coverage_section(results) + scenes_section(results));
}

}  // namespace pru::regress
