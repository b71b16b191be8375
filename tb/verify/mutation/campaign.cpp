#include "tb/verify/mutation/campaign.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "pru/io/output/output_file.hpp"
#include "tb/util/escape.hpp"

namespace pru::mutation {

Equivalents read_equivalents(const std::filesystem::path& path) {
  std::ifstream in(path);
  if (!in || std::filesystem::is_directory(path)) throw InputError(path.string() + ": cannot read");
  Equivalents equivalents;
  int number = 0;
  for (std::string line; std::getline(in, line);) {
    ++number;
    std::istringstream words(line);
    std::string id;
    std::string reason;
    if (!(words >> id) || id.starts_with('#')) continue;
    if (!std::getline(words >> std::ws, reason)) {
      throw InputError(fmt::format("{}:{}: {} has no reason", path.string(), number, id));
    }
    equivalents[id] = reason;
  }
  return equivalents;
}

Mutants::Mutants(const std::filesystem::path& rtl, std::span<const Fault> faults,
                 const std::filesystem::path& copy, MessageHandler notify)
    : target_({.rtl_dir = copy}, std::move(notify)) {
  std::error_code absent;
  if (std::filesystem::equivalent(rtl, copy, absent)) {
    throw InputError(copy.string() + ": the switched copy would replace its own source");
  }
  dut::copy_rtl(rtl, config(), copy);
  for (const auto& [file, text] : switch_faults(read_sources(rtl), faults)) {
    io::write_file(copy / file, text);
  }
  io::write_file(copy / "pru_mutant.sv", switch_package());
  const std::ifstream list(rtl / "pru.f");
  io::write_file(copy / "pru.f", (std::ostringstream() << "pru_mutant.sv\n" << list.rdbuf()).str());
}

std::optional<Catch> Mutants::run(const regress::Suite& suite, std::size_t mutant,
                                  unsigned jobs) const {
  setenv(kSwitchVariable, std::to_string(mutant).c_str(), 1);
  std::optional<Catch> first;
  regress::run_suite(target_, suite,
                     {.jobs = jobs, .interrupted = [&] { return first.has_value(); }},
                     [&](const regress::CaseResult& result) {
                       if (!result.failure || first) return;
                       first = {result.name, result.failure->kind, result.failure->headline()};
                     });
  unsetenv(kSwitchVariable);
  return first;
}

std::string_view Outcome::verdict() const {
  if (caught) return reason.empty() ? "caught" : "wrongly listed";
  return reason.empty() ? "surviving" : "equivalent";
}

void Score::add(const Outcome& outcome) {
  const bool listed = !outcome.reason.empty();
  ++(outcome.caught ? caught : listed ? equivalent : surviving);
  if (outcome.caught && listed) ++wrongly_listed;
}

double Score::percent() const {
  const std::size_t real = caught + surviving;
  return real == 0 ? 100 : 100.0 * static_cast<double>(caught) / static_cast<double>(real);
}

bool Score::passes() const { return wrongly_listed == 0 && percent() >= kTargetPercent; }

std::string to_csv(std::span<const Outcome> outcomes) {
  std::string csv = "mutant,id,file,line,kind,fault,verdict,scene,check,detail\n";
  for (const Outcome& outcome : outcomes) {
    const Fault& fault = outcome.fault;
    const Catch caught = outcome.caught.value_or(Catch{"", "", outcome.reason});
    csv += fmt::format("{},{},{},{},{},{},{},{},{},{}\n", outcome.mutant, util::csv_field(fault.id),
                       util::csv_field(fault.file), fault.line, fault.kind_name(),
                       util::csv_field(fault.description()), outcome.verdict(),
                       util::csv_field(caught.scene), caught.kind, util::csv_field(caught.message));
  }
  return csv;
}

}  // namespace pru::mutation
