#include "pru/check/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "pru/check/profile_keys.hpp"

namespace pru::check {
namespace {

std::string number_of(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", fmt::group_digits(number), noun, number == 1 ? "" : "s");
}

std::string causes_line(const Tally& tally) {
  std::vector<Rule> rules;
  for (std::size_t i = 0; i < kRuleCount; ++i) {
    if (tally.by_rule[i] > 0) rules.push_back(static_cast<Rule>(i));
  }
  std::ranges::stable_sort(rules, std::greater{}, [&](Rule rule) { return tally.failed_by(rule); });
  std::string line = "failures by cause:";
  for (const Rule rule : rules) {
    line += fmt::format("{} {} {}", rule == rules.front() ? "" : ",",
                        fmt::group_digits(tally.failed_by(rule)), rule_name(rule));
  }
  return line;
}

}  // namespace

std::string unjudged_fields(const Fields& fields) {
  std::vector<std::string_view> names;
  for (const auto& [name, field] : kFieldNames) {
    if (!(fields.*field)) names.push_back(name);
  }
  return names.empty() ? "" : fmt::format("; not judged: {}", fmt::join(names, ", "));
}

std::vector<std::string> closing_lines(const Summary& summary) {
  const Tally& tally = summary.tally;
  std::vector<std::string> lines;
  if (tally.skipped > 0) {
    lines.push_back(number_of(tally.skipped, "point") +
                    " not judged: the profile lacks a feature of the point, or the rules do not "
                    "define its position or fade threshold");
  }
  if (tally.any_size > 0) {
    lines.push_back(number_of(tally.any_size, "point") +
                    " allowed any size: it is undefined, or beyond attenuation's domain");
  }
  lines.insert(lines.end(), summary.choices.begin(), summary.choices.end());

  const std::string totals =
      number_of(tally.points, "point") + ", " + number_of(tally.fragments, "fragment");
  if (summary.passed()) {
    lines.push_back(
        fmt::format("PASS: {}: {}{}", summary.verdict, totals, unjudged_fields(summary.fields)));
    return lines;
  }
  if (tally.failed == 0) {
    lines.push_back("FAIL: no point was judged: " + totals);
    return lines;
  }
  lines.push_back(causes_line(tally));
  // Points that come in pieces look wrong in many ways, so no other hint can be trusted then.
  if (tally.failed_by(Rule::kOrder) == 0) {
    lines.insert(lines.end(), summary.hints.begin(), summary.hints.end());
  } else if (summary.of_dump) {
    lines.emplace_back(
        "hint: the rows are not in the order of the points; if the design has an order of its own, "
        "as a tiler does, give --any-order");
  }
  lines.push_back(fmt::format("FAIL: not {}: {} in {}", summary.verdict,
                              number_of(tally.failed, "failure"), totals));
  return lines;
}

}  // namespace pru::check
