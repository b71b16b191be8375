#pragma once

#include <filesystem>
#include <span>

#include "tb/verify/mutation/campaign.hpp"

namespace pru::mutation {

/// A campaign on our RTL, or on a changed copy of it.
struct Sieve {
  dut::Design design{};
  Campaign campaign{};  ///< Its `switched` is not read.
  std::filesystem::path out{};
  bool proves = true;  ///< Else a fault that passes the regression meets only the solver.
  bool resumes = false;
};

/// Gives each outcome its finding. A fault meets the regression, the solver and the proofs, until
/// one of them catches it or shows it equivalent. `drawn` has the outcomes' faults, by their
/// numbers. Throws as run_campaign does.
void run_sieve(const Sieve& sieve, std::span<const Fault> drawn, std::span<Outcome> outcomes);

}  // namespace pru::mutation
