#pragma once

#include "pru/core/commands.hpp"
#include "pru/core/random.hpp"

namespace pru::stimulus {

class Scope;

struct RandomOptions {
  bool extreme = false;       ///< Zero, negative, denormal, huge, infinite and NaN in every float.
  double state_change = 0.1;  ///< The chance of a new state before a point.
  double large = 0.002;       ///< The chance of a size from 16 up to `largest`.
  float largest = 300;
  /// Framebuffers are small, or else huge with the points in a small corner of them. This is the
  /// most pixels a side that a point can then cover, which bounds the cost of an infinite size.
  int window = 96;
  /// If it is a declared design's, the choices aim at that design. Scope::fit must follow.
  const Scope* scope = nullptr;
};

/// `points` vertices with tags from 0, and state changes between them: every shape and mode, the
/// edges of the screen and the scissor box, ties, mostly small sizes and a few large.
///
///     Random random(seed);
///     random_commands(random, 10'000, {.extreme = true}).replay(*engine);
Recording random_commands(Random& random, int points, const RandomOptions& options = {});

}  // namespace pru::stimulus
