// One scene in a process of its own, where a crash, a failed assertion or a hang harms no other.
#pragma once

#include <filesystem>

#include "tb/util/forked.hpp"
#include "tb/verify/regress/results.hpp"
#include "tb/verify/regress/target.hpp"

namespace pru::regress {

struct TrialOptions {
  unsigned timeout = 600;  ///< Seconds.
  bool coverage = false;
  std::filesystem::path picture{};  ///< Of a failure; it is also in the result.
  std::filesystem::path waves{};    ///< Needs a design that was loaded for waves.
  Cycle waves_from = 0;             ///< Counted from power-on.
  Cycle waves_to = 0;
  std::uint64_t noise = 0;  ///< Added to the scene's seed, for the noise at power-on alone.
};

/// Starts the scene on a copy of `dut`, which itself stays as it was.
std::unique_ptr<util::Forked> start_trial(const ModelTarget& target, std::unique_ptr<dut::Dut>& dut,
                                          const Scene& scene, const TrialOptions& options);

/// Waits for it. The result has neither name nor index.
CaseResult end_trial(util::Forked& trial, const TrialOptions& options);

}  // namespace pru::regress
