#pragma once

#include <algorithm>

#include "pru/core/config.hpp"

namespace pru {

/// The pipeline's depth, in register stages. `tlm` reads it here, and the RTL from the package that
/// is generated from it.
struct Latencies {
  static constexpr int kRootStepsPerStage = 2;
  static constexpr int kDivideStepsPerStage = 2;
  static constexpr int kCordicStepsPerStage = 2;

  explicit Latencies(const Config& resolved)
      : distance(5 + stages(resolved.distance_bits + 1, kRootStepsPerStage)),
        fade(4 + stages(resolved.fade_ratio_bits, kDivideStepsPerStage)),
        line(10 + stages(resolved.radius_log2() + 1 + resolved.chord_bits, kRootStepsPerStage) +
             stages(resolved.cordic_steps, kCordicStepsPerStage)),
        reciprocal(1 + stages(resolved.reciprocal_bits + 1, kDivideStepsPerStage)),
        rows(5 + line),
        cover(6 + std::max(line - 2, sprite_reciprocal(resolved) + 3)),
        small_sprite(sprite_reciprocal(resolved) - reciprocal) {}

  /// From a vertex to the point FIFO.
  [[nodiscard]] int setup() const { return unpack + distance + attenuation + size + fade + bounds; }

  int unpack = 2;
  int distance;
  int attenuation = 8;
  int size = 5;
  int fade;
  int bounds = 3;
  int line;        ///< Within rows, and within cover.
  int reciprocal;  ///< Within cover.
  int rows;        ///< From the point FIFO to the row FIFO.
  int walk = 3;    ///< With cover, from the row FIFO to the quad FIFO.
  int cover;
  int small_sprite;  ///< What the integer bits for widths below 1 add to `reciprocal`.

 private:
  static constexpr int stages(int steps, int steps_per_stage) {
    return (steps + steps_per_stage - 1) / steps_per_stage;
  }
  static int sprite_reciprocal(const Config& c) {
    return 1 + stages(c.reciprocal_bits + 1 + c.small_sprite_bits(), kDivideStepsPerStage);
  }
};

}  // namespace pru
