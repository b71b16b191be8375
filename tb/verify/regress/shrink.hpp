#pragma once

#include <functional>

#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// Makes a failing scene smaller and plainer for as long as it still fails: no disturbance, no
/// point and no register that it does not need, and round numbers, all within the scope. `fails` is
/// asked at most `most_trials` times, and the result is the last scene for which it said yes, or
/// else `scene`.
///
///     const Scene small = shrink(scene, scope, [&](const Scene& s) { return run(s).failed; });
stimulus::Scene shrink(const stimulus::Scene& scene, const stimulus::Scope& scope,
                       const std::function<bool(const stimulus::Scene&)>& fails,
                       int most_trials = 600);

}  // namespace pru::regress
