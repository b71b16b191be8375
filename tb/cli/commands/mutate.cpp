#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/cores.hpp"
#include "tb/verify/mutation/campaign.hpp"

namespace pru::cli {
namespace {

std::string fault_line(std::size_t mutant, const mutation::Fault& fault) {
  return fmt::format("{} {} {}:{}: {}: {}", mutant, fault.id, fault.file, fault.line,
                     fault.kind_name(), fault.description());
}

std::string score_line(std::string_view label, const mutation::Score& score) {
  return fmt::format("{:<10} {:>4} caught {:>4} equivalent {:>4} surviving\n", label, score.caught,
                     score.equivalent, score.surviving);
}

class MutateCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"mutate",
            "Plant faults in the RTL, and count those that the regression catches",
            "Faults are drawn from every module: operators, constants, widths, handshakes and "
            "statements. One copy of the RTL holds them all, and each in turn is run against the "
            "regression until a scene fails. The exit status is 1 if under 98% of those not listed "
            "as equivalent are caught, or if one that is listed is caught.",
            {{"pru mutate", "The whole campaign"},
             {"pru mutate --only pru_walk --scenes 2000", "One module's, against more scenes"}}};
  }

  void declare(Options& options) override {
    options.number("seed", "N", seed_, 0, std::numeric_limits<std::uint64_t>::max(),
                   "Chooses the faults");
    options.number("count", "N", count_, 1, 100'000, "Faults to draw");
    options.text("only", "ID", only_, "Run only this fault of those drawn, or this module's");
    options.flag("list", list_, "Print the faults, and run nothing");
    options.number("scenes", "N", scenes_.count, 0, 100'000'000,
                   "Random scenes, after the directed ones");
    options.number("jobs", "N", jobs_, 1, 512, "Scenes at a time (default: one a core)");
    options.path("rtl", "DIR", rtl_, "A changed copy of rtl/, in place of ours");
    options.path("equivalent", "FILE", equivalent_,
                 "Faults that change nothing, with the reasons, in place of our list");
    options.path("out", "DIR", out_, "For results.csv and the switched copy of the RTL");
  }

  int run() override {
    if (rtl_.empty()) rtl_ = dut::rtl_dir();
    if (equivalent_.empty()) equivalent_ = dut::source_root() / "tb/verify/mutation/equivalent.txt";
    const std::vector<mutation::Fault> all = mutation::all_faults(mutation::read_sources(rtl_));
    const std::vector<mutation::Fault> faults = mutation::draw_faults(all, seed_, count_);
    std::vector<mutation::Outcome> outcomes = chosen(faults, equivalents_among(all));
    if (list_) {
      for (const auto& outcome : outcomes) print(fault_line(outcome.mutant, outcome.fault) + "\n");
      return kPassed;
    }
    run_campaign(faults, outcomes);
    io::write_file(out_ / "results.csv", to_csv(outcomes));
    return conclude(outcomes, all.size());
  }

 private:
  [[nodiscard]] mutation::Equivalents equivalents_among(
      std::span<const mutation::Fault> all) const {
    mutation::Equivalents equivalents = mutation::read_equivalents(equivalent_);
    for (const auto& [id, reason] : equivalents) {
      if (std::ranges::find(all, id, &mutation::Fault::id) != all.end()) continue;
      report(fmt::format("{}: warning: this RTL has no fault {}", equivalent_.string(), id));
    }
    return equivalents;
  }

  [[nodiscard]] std::vector<mutation::Outcome> chosen(std::span<const mutation::Fault> faults,
                                                      mutation::Equivalents equivalents) const {
    const auto names = [](const std::string& name, const mutation::Fault& fault) {
      return (fault.id + "-").starts_with(name + "-");
    };
    for (const std::string& name : only_) {
      if (std::ranges::any_of(faults, [&](const auto& f) { return names(name, f); })) continue;
      throw UsageError(
          fmt::format("--only: no fault of the {} drawn is '{}'", faults.size(), name));
    }
    std::vector<mutation::Outcome> outcomes;
    for (std::size_t n = 0; n < faults.size(); ++n) {
      const auto wants = [&](const std::string& name) { return names(name, faults[n]); };
      if (!only_.empty() && std::ranges::none_of(only_, wants)) continue;
      outcomes.push_back({n + 1, faults[n], std::nullopt, equivalents[faults[n].id]});
    }
    if (outcomes.empty()) throw InputError(rtl_.string() + ": there is no logic to put a fault in");
    return outcomes;
  }

  void run_campaign(std::span<const mutation::Fault> faults,
                    std::span<mutation::Outcome> outcomes) const {
    const mutation::Mutants mutants(rtl_, faults, out_ / "switched-rtl", report);
    const regress::Suite suite(scenes_, stimulus::Scope(mutants.config()));
    const unsigned jobs = jobs_ > 0 ? jobs_ : util::usable_cores();
    if (const auto failure = mutants.run(suite, 0, jobs)) {
      throw CheckFailure(
          fmt::format("{} fails with no fault switched on: {}", failure->scene, failure->message));
    }
    Progress progress("faults");
    for (std::size_t n = 0; n < outcomes.size(); ++n) {
      mutation::Outcome& outcome = outcomes[n];
      progress.update(n, static_cast<double>(n) / static_cast<double>(outcomes.size()));
      outcome.caught = mutants.run(suite, outcome.mutant, jobs);
      if (outcome.caught.has_value() == outcome.reason.empty()) continue;
      print(fmt::format("{}: {}\n", outcome.verdict(), fault_line(outcome.mutant, outcome.fault)));
      flush_stdout();
    }
  }

  static int conclude(std::span<const mutation::Outcome> outcomes, std::size_t possible) {
    std::map<std::string_view, mutation::Score> by_kind;
    mutation::Score total;
    for (const mutation::Outcome& outcome : outcomes) {
      by_kind[outcome.fault.kind_name()].add(outcome);
      total.add(outcome);
    }
    for (const auto& [kind, score] : by_kind) print(score_line(kind, score));
    print(score_line("all", total));
    print(fmt::format("{} of {} possible faults; {:.1f}% of those not equivalent are caught\n",
                      outcomes.size(), grouped(possible), total.percent()));
    return total.passes() ? kPassed : kFailed;
  }

  std::uint64_t seed_ = 1;
  int count_ = 250;
  std::vector<std::string> only_;
  bool list_ = false;
  regress::Selection scenes_;
  int jobs_ = 0;
  std::filesystem::path rtl_;
  std::filesystem::path equivalent_;
  std::filesystem::path out_ = "mutation";
};

}  // namespace

std::unique_ptr<Subcommand> make_mutate_command() { return std::make_unique<MutateCommand>(); }

}  // namespace pru::cli
