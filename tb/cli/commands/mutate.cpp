#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/foreign_options.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/profile_options.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/cores.hpp"
#include "tb/verify/mutation/elaborated.hpp"
#include "tb/verify/mutation/flat_design.hpp"
#include "tb/verify/mutation/formal.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/sieve.hpp"

namespace pru::cli {
namespace {

std::string fault_line(std::size_t mutant, const mutation::Fault& fault) {
  return fmt::format("{} {} {}:{}: {}: {}", mutant, fault.id, fault.file, fault.line,
                     fault.kind_name(), fault.description());
}

class MutateCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"mutate",
            "Plant faults in our RTL or in yours, and count those that the regression catches",
            "Faults are drawn from every module: operators, constants, widths, handshakes and "
            "statements. One copy of the RTL holds them all, and each in turn is run against the "
            "regression until a scene fails. If none does, its output is compared with that of "
            "the RTL with no fault.\n"
            "Our RTL also gets registers that are too narrow, and faults that need a rare value. "
            "If one of its faults passes the regression, a solver tries to show it equivalent, "
            "and else the proofs must catch it.\n"
            "For our RTL, the exit status is 1 if under 98% of the faults that are not proved or "
            "listed as equivalent "
            "are caught. For yours, it is 1 if a fault changes a fragment and is neither caught "
            "nor listed as allowed. For both, it is 1 if the run shows the list to be wrong.",
            {{"pru mutate", "A sample of 250 faults"},
             {"pru mutate --config lean --count 10000 --resume", "Every fault of a preset"},
             {"pru mutate --only pru_walk --scenes 2000", "One module's, against more scenes"},
             {"pru mutate --design my.design", "What would the regression miss in your design?"}}};
  }

  void declare(Options& options) override {
    options.number("seed", "N", seed_, 0, std::numeric_limits<std::uint64_t>::max(),
                   "Chooses the faults");
    options.number("count", "N", count_, 1, 100'000, "Faults to draw");
    options.text("only", "ID", only_, "Run only this fault of those drawn, or this file's");
    options.flag("list", list_, "Print the faults, and run nothing");
    options.number("scenes", "N", campaign_.scenes.count, 0, 100'000'000,
                   "Random scenes, after the directed ones");
    options.number("jobs", "N", jobs_, 1, 400, "Scenes at a time (default: one a core)");
    options.number("timeout", "SECONDS", campaign_.timeout, 1, 1'000'000,
                   "A scene that takes longer catches the fault");
    options.path("equivalent", "FILE", equivalent_,
                 "Faults that need not be caught, with the reasons; our RTL has a list of its own");
    options.path("out", "DIR", out_, "For results.csv and the switched copy of the RTL");
    options.flag("resume", resume_, "For our RTL: keep what the last run into this folder found");
    options.flag("no-proofs", no_proofs_, "For our RTL: run only the regression and the solver");
    options.section("Design");
    design_.declare(options, config_, &profile_, &foreign_);
    options.path("rtl", "DIR", rtl_, "A changed copy of rtl/, in place of ours");
    config_.declare(options);
    foreign_.declare(options);
    profile_.declare(options);
  }

  int run() override {
    dut::Design design{config_.unresolved(), rtl_};
    foreign_.apply(design);
    campaign_.profile = profile_.load(config_.load());
    campaign_.conformant = profile_.conformant();
    std::optional<mutation::FlatDesign> flat;
    if (design.foreign.empty()) {
      if (rtl_.empty()) design.rtl_dir = dut::rtl_dir();
      if (equivalent_.empty()) equivalent_ = dut::source_root() / kOurList;
    } else {
      if (resume_) throw UsageError("--resume is only for our RTL");
      subject_ = mutation::Subject::kUsersDesign;
      flat.emplace(design);
    }
    const std::vector<mutation::Fault> all =
        flat ? flat->faults(report)
             : mutation::elaborated_faults(
                   design, mutation::all_faults(mutation::read_sources(design.rtl_dir), report));
    std::vector<mutation::Fault> faults = mutation::draw_faults(all, seed_, count_);
    if (flat) faults = flat->buildable(std::move(faults), report);
    std::vector<mutation::Outcome> outcomes = chosen(faults, equivalents_among(all, design));
    if (list_) {
      for (const auto& outcome : outcomes) print(fault_line(outcome.mutant, outcome.fault) + "\n");
      return kPassed;
    }
    std::filesystem::create_directories(out_);
    io::OutputSet outputs(design_.files());
    outputs.add_inputs({equivalent_, config_.file});
    if (flat) outputs.add_inputs(flat->files());
    io::OutputFile& results = outputs.open(out_ / "results.csv");
    std::optional<Progress> progress;  // Its clock must not count the design's build.
    follow_campaign(progress, outcomes.size());
    if (flat) {
      campaign_.switched = flat->write(faults, out_ / "switched.sv");
      mutation::run_campaign(campaign_, outcomes);
    } else {
      mutation::run_sieve({design, campaign_, out_, !no_proofs_, resume_}, faults, outcomes);
    }
    progress.reset();
    results.write(to_csv(outcomes, subject_));
    outputs.commit();
    return conclude(outcomes, all.size());
  }

 private:
  static constexpr const char* kOurList = "tb/verify/mutation/equivalent.txt";

  [[nodiscard]] mutation::Equivalents equivalents_among(std::span<const mutation::Fault> all,
                                                        const dut::Design& design) const {
    if (equivalent_.empty()) return {};
    mutation::Equivalents equivalents = mutation::read_equivalents(
        equivalent_, design.foreign.empty() ? mutation::preset_of(design) : "");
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
      outcomes.push_back({n + 1, faults[n], equivalents[faults[n].id]});
    }
    if (outcomes.empty()) throw InputError("the design has no logic to put a fault in");
    return outcomes;
  }

  void follow_campaign(std::optional<Progress>& progress, std::size_t count) {
    campaign_.jobs = jobs_ > 0 ? jobs_ : util::usable_cores();
    campaign_.notify = report;
    campaign_.finished = [this, &progress, count](const mutation::Outcome& outcome) {
      tell_of(outcome);
      if (!progress) progress.emplace("faults");
      ++done_;
      progress->update(done_, static_cast<double>(done_) / static_cast<double>(count));
    };
  }

  void tell_of(const mutation::Outcome& outcome) const {
    using mutation::Verdict;
    const Verdict verdict = verdict_of(outcome, subject_);
    if (verdict != Verdict::kSurviving && verdict != Verdict::kWronglyListed) return;
    print(fmt::format("{}: {}\n", mutation::kVerdictNames.at(static_cast<std::size_t>(verdict)),
                      fault_line(outcome.mutant, outcome.fault)));
    const auto& [caught, effect, change, proved] = outcome.finding;
    if (caught) print(fmt::format("  {} fails: {}\n", caught->scene, caught->message));
    if (!change.empty()) print("  " + change + "\n");
    flush_stdout();
  }

  [[nodiscard]] int conclude(std::span<const mutation::Outcome> outcomes,
                             std::size_t possible) const {
    std::map<std::string_view, mutation::Score> by_kind;
    mutation::Score total(subject_);
    for (const mutation::Outcome& outcome : outcomes) {
      by_kind.try_emplace(outcome.fault.kind_name(), subject_).first->second.add(outcome);
      total.add(outcome);
    }
    for (const auto& [kind, score] : by_kind) print(fmt::format("{:<10}{}\n", kind, score.text()));
    print(fmt::format("{:<10}{}\n", "all", total.text()));
    const bool is_ours = subject_ == mutation::Subject::kOurRtl;
    print(fmt::format("{} of {} possible faults; {:.1f}% of those {} are caught\n", outcomes.size(),
                      grouped(possible), total.percent(),
                      is_ours ? "not equivalent" : "that change a fragment, and are not allowed,"));
    if (total.count(mutation::Verdict::kSilent) > 0) {
      print("A silent fault changed no fragment: it is harmless, or no scene reaches it. See " +
            (out_ / "results.csv").string() + "\n");
    }
    return total.passes() ? kPassed : kFailed;
  }

  std::uint64_t seed_ = 1;
  int count_ = 250;
  std::vector<std::string> only_;
  bool list_ = false;
  bool resume_ = false;
  bool no_proofs_ = false;
  std::size_t done_ = 0;
  int jobs_ = 0;
  std::filesystem::path rtl_;
  std::filesystem::path equivalent_;
  std::filesystem::path out_ = "mutation";
  mutation::Subject subject_ = mutation::Subject::kOurRtl;
  mutation::Campaign campaign_;
  ConfigOptions config_;
  DesignOption design_;
  ForeignOptions foreign_;
  ProfileOptions profile_{foreign_.rtl};
};

}  // namespace

std::unique_ptr<Subcommand> make_mutate_command() { return std::make_unique<MutateCommand>(); }

}  // namespace pru::cli
