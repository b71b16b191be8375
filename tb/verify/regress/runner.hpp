#pragma once

#include <functional>

#include "tb/verify/regress/selection.hpp"
#include "tb/verify/regress/trial.hpp"

namespace pru::regress {

struct RunOptions {
  Shard shard{};
  unsigned jobs = 1;
  TrialOptions trial{};
  std::function<bool()> interrupted = [] { return false; };
};

/// Runs the shard's scenes, `jobs` at a time, each in a process of its own. `finished` hears of
/// each as it ends, in any order. One that contradicts the choices of those before it has
/// failed. Once interrupted, it drops the scenes that are under way.
///
///     run_suite(ModelTarget(), Suite({.count = 100}, stimulus::Scope()), {.jobs = 8},
///               [&](CaseResult result) { results.cases[result.index] = result; });
void run_suite(const ModelTarget& target, const Suite& suite, const RunOptions& options,
               const std::function<void(CaseResult)>& finished);

}  // namespace pru::regress
