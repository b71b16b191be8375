#include "tb/verify/mutation/sieve.hpp"

#include <fmt/core.h>

#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/verify/mutation/formal.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/journal.hpp"

namespace pru::mutation {
namespace {

// Each fault in a copy slows it down, and each copy needs a build.
constexpr std::size_t kFaultsInACopy = 400;
// Most faults fail one of these few scenes. Most of the rest are equivalent, which the solver shows
// sooner than all the scenes could pass.
constexpr regress::Shard kFirstScenes{1, 8};

std::string stamp_of(const Sieve& sieve) {
  dut::Fingerprint stamp;
  for (const auto& [file, text] : read_sources(sieve.design.rtl_dir)) stamp.add_text(text);
  stamp.add_text(dut::config_header(sieve.design.config));
  return fmt::format("{} with {} random scenes", stamp.hex(), sieve.campaign.scenes.count);
}

class Steps {
 public:
  using Step = std::function<void(std::span<const Fault>, const FindingHandler&)>;

  Steps(const Sieve& sieve, std::span<Outcome> outcomes)
      : sieve_(sieve), journal_(sieve.out / "journal.txt", stamp_of(sieve), sieve.resumes) {
    for (Outcome& outcome : outcomes) open_.push_back(&outcome);
  }

  void run(const std::string& name, const Step& step, bool on_listed = true) {
    std::vector<Outcome*> due;
    for (Outcome* outcome : std::vector(open_)) {
      if (!on_listed && !outcome->reason.empty()) continue;
      const Finding* known = journal_.find(name, outcome->fault.id);
      known != nullptr ? take(*outcome, *known) : due.push_back(outcome);
    }
    if (due.size() > kFaultsInACopy / 8)
      sieve_.campaign.notify(fmt::format("{}: {} faults", name, due.size()));
    // Faults of one statement cost most when they are together, so neighbours go to different
    // copies.
    const std::size_t copies = (due.size() + kFaultsInACopy - 1) / kFaultsInACopy;
    for (std::size_t copy = 0; copy < copies; ++copy) {
      std::vector<Fault> faults;
      for (std::size_t n = copy; n < due.size(); n += copies) faults.push_back(due[n]->fault);
      step(faults, [&](std::size_t n, const Finding& finding) {
        journal_.add(name, faults[n].id, finding);
        take(*due[copy + n * copies], finding);
      });
    }
  }

  void finish() const {
    for (const Outcome* outcome : open_) sieve_.campaign.finished(*outcome);
  }

 private:
  void take(Outcome& outcome, const Finding& finding) {
    if (finding.proved && outcome.finding.effect != Effect::kNone) {
      throw CheckFailure(fmt::format("the solver calls {} equivalent, but {}", outcome.fault.id,
                                     outcome.finding.change));
    }
    if (finding.caught || finding.proved) {
      outcome.finding = finding;
      std::erase(open_, &outcome);
      sieve_.campaign.finished(outcome);
    } else if (!finding.change.empty()) {
      outcome.finding = {.effect = std::max(outcome.finding.effect, finding.effect),
                         .change = finding.change};
    }
  }

  const Sieve& sieve_;
  Journal journal_;
  std::vector<Outcome*> open_;
};

// `copied` has the faults, and may have others.
void regress_faults(const Sieve& sieve, regress::Shard shard, std::span<const Fault> copied,
                    std::span<const Fault> faults, const FindingHandler& found) {
  std::vector<Outcome> outcomes;
  for (const Fault& fault : faults) {
    const std::size_t place = std::ranges::find(copied, fault.id, &Fault::id) - copied.begin();
    outcomes.push_back({place + 1, fault});
  }
  const ScratchRtl copy(sieve.design);
  Campaign campaign = sieve.campaign;
  campaign.switched = write_switched_rtl(sieve.design, copied, copy.path());
  campaign.shard = shard;
  campaign.finished = [&](const Outcome& outcome) {
    found(&outcome - outcomes.data(), outcome.finding);
  };
  run_campaign(campaign, outcomes);
}

}  // namespace

void run_sieve(const Sieve& sieve, std::span<const Fault> drawn, std::span<Outcome> outcomes) {
  write_switched_rtl(sieve.design, drawn, sieve.out / "switched-rtl");
  const Campaign& campaign = sieve.campaign;
  const auto scenes = [&](regress::Shard shard) {
    return [&, shard](std::span<const Fault> faults, const FindingHandler& found) {
      regress_faults(sieve, shard, drawn.size() <= kFaultsInACopy ? drawn : faults, faults, found);
    };
  };
  const bool solves = has_solver();
  const std::string no_proofs = solves ? why_no_proofs(sieve.design) : "Yosys is not installed";
  Steps steps(sieve, outcomes);
  const auto solve = [&] {
    if (solves)
      steps.run("solver", [&](auto faults, const auto& found) {
        prove_equivalent(sieve.design, faults, campaign.jobs, found);
      });
  };

  const bool is_large = drawn.size() > kFaultsInACopy;
  if (is_large) {
    steps.run("first scenes", scenes(kFirstScenes));
    solve();
  }
  steps.run("regression", scenes({}));
  if (!is_large) solve();
  if (sieve.proves && !no_proofs.empty()) {
    campaign.notify("warning: the proofs are not run, since " + no_proofs);
  } else if (sieve.proves) {
    const auto proofs = [&](auto faults, const auto& found) {
      run_proofs(sieve.design, faults, campaign.jobs, found);
    };
    // A proof gives a module more operands than the unit can, so it may fail for an equivalent
    // fault.
    steps.run("proofs", proofs, /*on_listed=*/false);
  }
  steps.finish();
}

}  // namespace pru::mutation
