#include <fmt/format.h>

#include "tb/util/counted.hpp"
#include "tb/util/escape.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/report/report.hpp"

namespace pru::regress {
namespace {

using util::xml_escape;

std::string junit_case(std::string_view group, std::string_view name, double seconds,
                       const std::string& content) {
  return fmt::format(R"(    <testcase classname="pru.{}" name="{}" time="{:.3f}"{})",
                     xml_escape(group), xml_escape(name), seconds,
                     content.empty() ? "/>\n" : ">\n" + content + "    </testcase>\n");
}

// Jenkins shows the attribute and the text; GitLab only the text.
std::string junit_problem(std::string_view tag, std::string_view type, std::string_view text) {
  return fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{3}</{0}>\n", tag, xml_escape(type),
                     xml_escape(text.substr(0, text.find('\n'))), xml_escape(text));
}

std::string junit_scene(const CaseResult& result) {
  std::string content;
  if (!result.skipped.empty())
    content = "      <skipped message=\"" + xml_escape(result.skipped) + "\"/>\n";
  if (const auto& failure = result.failure) {
    content = junit_problem("failure", failure->kind, failure->text());
    for (const std::string& file : failure->files) {
      if (!file.ends_with(".png")) continue;
      content += "      <system-out>[[ATTACHMENT|" + xml_escape(file) + "]]</system-out>\n";
    }
  }
  return junit_case(result.name.substr(0, result.name.find('.')), result.name, result.seconds,
                    content);
}

}  // namespace

std::string to_junit(const Results& results) {
  const std::string shortfall = coverage_shortfall(results);
  const int errors = results.unfinished() > 0 ? 1 : 0;
  const int of_run = (shortfall.empty() ? 0 : 1) + (judged_nothing(results) ? 1 : 0);
  const std::string counts = fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                                         results.cases.size() + errors + of_run,
                                         results.failed() + of_run, errors, results.seconds());
  std::string properties;
  const auto add_property = [&](std::string_view name, const std::string& value) {
    if (value.empty()) return;
    properties +=
        fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", name, xml_escape(value));
  };
  add_property("verdict", closing_line(results));
  add_property("choices", fmt::to_string(fmt::join(choice_lines(results), ". ")));
  std::string xml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {0}>
  <testsuite name="pru regress" {0} skipped="{4}">
    <properties>
      <property name="selection" value="{1}"/>
      <property name="shard" value="{2}/{3}"/>
{5}    </properties>
)",
                                counts, xml_escape(results.selection), results.shard.number,
                                results.shard.count, results.skipped(), properties);
  for (const auto& [index, result] : results.cases) xml += junit_scene(result);
  if (errors > 0) {
    std::string text = util::counted(results.unfinished(), "scene") + " did not finish";
    for (const std::string& error : results.errors) text += "\n" + error;
    xml += junit_case("run", "unfinished", 0, junit_problem("error", "unfinished", text));
  }
  if (judged_nothing(results)) {
    xml += junit_case("run", "judged", 0,
                      junit_problem("failure", "nothing-judged", closing_line(results)));
  }
  if (!shortfall.empty()) {
    xml += junit_case("run", "coverage", 0, junit_problem("failure", "coverage", shortfall));
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace pru::regress
