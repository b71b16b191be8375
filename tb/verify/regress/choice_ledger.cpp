#include "tb/verify/regress/choice_ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace pru::regress {
namespace {

// Each option has one value.
void add_new_options(const std::vector<std::string>& more, std::vector<std::string>& options) {
  for (std::size_t i = 0; i + 1 < more.size(); i += 2) {
    const std::array option{more[i], more[i + 1]};
    if (std::search(options.begin(), options.end(), option.begin(), option.end()) ==
        options.end()) {
      options.insert(options.end(), option.begin(), option.end());
    }
  }
}

}  // namespace

void ChoiceLedger::enter(CaseResult& result) {
  const auto conflict = choices_.merge(check::Choices::from_line(result.choices));
  if (conflict) blame(result, *conflict);
  if (choices_.witnesses().size() == origins_.size()) result.choices.clear();
  origins_.resize(choices_.witnesses().size(), {result.name, result.options});
}

void ChoiceLedger::blame(CaseResult& result, check::Failure conflict) const {
  using Bits = std::array<char, sizeof(check::Submission)>;  // Since a NaN is equal to nothing.
  std::vector<std::string> options;
  for (const check::Submission& earlier : conflict.earlier) {
    const auto& witnesses = choices_.witnesses();
    const auto found =
        std::ranges::find(witnesses, std::bit_cast<Bits>(earlier),
                          [](const check::Witness& one) { return std::bit_cast<Bits>(one.input); });
    if (found == witnesses.end()) continue;  // It is of this same scene.
    const Origin& origin = origins_.at(found - witnesses.begin());
    conflict.notes.push_back(
        fmt::format("the earlier point {} is of the scene {}", earlier.vertex.tag, origin.name));
    add_new_options(origin.options, options);
  }
  add_new_options(result.options, options);
  result.options = std::move(options);
  result.conflict = conflict.earlier;
  result.conflict.push_back(conflict.input.value());
  result.bins.clear();
  result.failure = Failure{"conformance", conflict.message()};
  result.failure->cause = check::rule_name(conflict.fault.rule);
}

}  // namespace pru::regress
