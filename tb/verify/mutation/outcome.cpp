#include "tb/verify/mutation/outcome.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "pru/core/error.hpp"
#include "tb/util/escape.hpp"

namespace pru::mutation {

Equivalents read_equivalents(const std::filesystem::path& path, const std::string& preset) {
  std::ifstream in(path);
  if (!in || std::filesystem::is_directory(path)) throw InputError(path.string() + ": cannot read");
  Equivalents equivalents;
  int number = 0;
  bool applies = true;
  for (std::string line; std::getline(in, line);) {
    ++number;
    std::istringstream words(line);
    std::string id;
    std::string reason;
    if (!(words >> id) || id.starts_with('#')) continue;
    if (!std::getline(words >> std::ws, reason)) {
      throw InputError(fmt::format("{}:{}: {} has no reason", path.string(), number, id));
    }
    if (id == "[") {
      applies = !preset.empty() && (" " + reason).find(" " + preset + " ") != std::string::npos;
    } else if (applies) {
      equivalents[id] = reason;
    }
  }
  return equivalents;
}

Verdict verdict_of(const Outcome& outcome, Subject subject) {
  const bool listed = !outcome.reason.empty();
  if (outcome.finding.caught) return listed ? Verdict::kWronglyListed : Verdict::kCaught;
  if (outcome.finding.proved) return Verdict::kProved;
  const bool changes = outcome.finding.effect == Effect::kFragments;
  if (outcome.reason.starts_with(kAllowedMark)) return Verdict::kAllowed;
  if (listed) return changes ? Verdict::kWronglyListed : Verdict::kEquivalent;
  return changes || subject == Subject::kOurRtl ? Verdict::kSurviving : Verdict::kSilent;
}

double Score::percent() const {
  const auto caught = static_cast<double>(count(Verdict::kCaught));
  const std::size_t surviving = count(Verdict::kSurviving);
  return surviving == 0 ? 100 : 100 * caught / (caught + static_cast<double>(surviving));
}

bool Score::passes() const {
  if (count(Verdict::kWronglyListed) > 0) return false;
  return subject_ == Subject::kOurRtl ? percent() >= kTargetPercent
                                      : count(Verdict::kSurviving) == 0;
}

std::string Score::text() const {
  std::string line;
  for (std::size_t n = 0; n < counts_.size(); ++n) {
    const auto verdict = static_cast<Verdict>(n);
    const bool is_for_users = verdict == Verdict::kAllowed || verdict == Verdict::kSilent;
    const bool is_rare =
        verdict == Verdict::kWronglyListed ||
        (subject_ == Subject::kOurRtl ? is_for_users : verdict == Verdict::kProved);
    if (!is_rare || counts_[n] > 0) line += fmt::format(" {:>4} {}", counts_[n], kVerdictNames[n]);
  }
  return line;
}

std::string to_csv(std::span<const Outcome> outcomes, Subject subject) {
  constexpr std::array kEffectNames{"same", "retimed", "changed"};
  std::string csv = "mutant,id,file,line,kind,fault,verdict,scene,check,detail,output,change\n";
  for (const Outcome& outcome : outcomes) {
    const Fault& fault = outcome.fault;
    const Finding& finding = outcome.finding;
    const Catch caught = finding.caught.value_or(Catch{"", "", outcome.reason});
    csv += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{}\n", outcome.mutant,
                       util::csv_field(fault.id), util::csv_field(fault.file), fault.line,
                       fault.kind_name(), util::csv_field(fault.description()),
                       kVerdictNames.at(static_cast<std::size_t>(verdict_of(outcome, subject))),
                       util::csv_field(caught.scene), caught.kind, util::csv_field(caught.message),
                       finding.caught || finding.proved
                           ? ""
                           : kEffectNames.at(static_cast<std::size_t>(finding.effect)),
                       util::csv_field(finding.change));
  }
  return csv;
}

}  // namespace pru::mutation
