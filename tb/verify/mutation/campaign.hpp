#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "pru/check/profile.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/verify/mutation/outcome.hpp"
#include "tb/verify/regress/results.hpp"
#include "tb/verify/regress/selection.hpp"

namespace pru::mutation {

/// Writes a copy of our RTL, or of a changed one, with the faults in it, to the folder `copy`.
/// Returns the design that has that for its RTL. Throws InputError.
dut::Design write_switched_rtl(dut::Design design, std::span<const Fault> faults,
                               const std::filesystem::path& copy);

/// A design that holds many faults, of which one acts at a time, and the regression to try on it.
struct Campaign {
  dut::Design switched{};
  check::Profile profile{};
  bool conformant = false;
  regress::Selection scenes{};
  regress::Shard shard{};  ///< Of those scenes.
  unsigned jobs = 1;
  int timeout = 600;  ///< Of one scene, in seconds.
  MessageHandler notify{};
  /// Hears of each outcome as it is found, in any order.
  std::function<void(const Outcome&)> finished = [](const Outcome&) {};
};

/// Builds the design once, and gives each outcome its finding: the regression runs until a scene
/// fails, and if none does, the output is compared with that of the design with no fault on.
/// Throws CheckFailure if that one fails, and InputError if it does not build.
void run_campaign(const Campaign& campaign, std::span<Outcome> outcomes);

}  // namespace pru::mutation
