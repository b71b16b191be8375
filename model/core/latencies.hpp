#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "pru/core/bounds.hpp"
#include "pru/core/config.hpp"

namespace pru {

/// The pipeline's depth, in stages. `tlm` reads it here. The RTL gets the three pipelines' totals
/// from a generated header, and checks them against the stages that it has. A part that is left out
/// has none.
struct Latencies {
  static constexpr int kRootStepsPerStage = 2;
  static constexpr int kDivideStepsPerStage = 2;
  static constexpr int kCordicStepsPerStage = 2;

  explicit Latencies(const Config& resolved) {
    count_setup(resolved);
    count_raster(resolved);
  }

  /// The least number of ticks between two items that the operators may count on. A rate that only
  /// the model has gets the operators of the next faster one that the RTL has.
  static int interval(double rate) { return 1 << std::clamp(std::ilogb(1 / rate), 0, 4); }

  /// From a vertex to the point FIFO. Fade, bounds and reciprocal run side by side, the last two
  /// from the end of fade's first stage.
  [[nodiscard]] int setup() const {
    return distance + attenuation + size +
           std::max(fade, std::min(fade, 1) + std::max(bounds, reciprocal));
  }

  int unpack = 0;  ///< It shares the first stage of what follows.
  int distance = 0;
  int attenuation = 0;
  int size = 2;
  int fade = 0;
  int bounds = 2;
  int line = 0;        ///< Within discs.
  int reciprocal = 0;  ///< Within setup.
  int rows = 1;        ///< From the point FIFO to the row FIFO.
  int walk = 1;        ///< With cover, from the row FIFO to the quad FIFO.
  int cover = 0;
  int small_sprite = 0;  ///< `reciprocal` includes what small sprites add.
  int discs = 0;         ///< These two run side by side within cover.
  int coords = 0;

 private:
  // The operators of rtl/math, which loop from an interval of 4.
  static int product(int interval) { return interval < 4 ? 1 : std::min(interval, 5); }
  static int squares(int count, int interval) { return interval < 4 ? 1 : count + 1; }
  static int loop(int steps, int interval) {
    return interval < 4 ? steps : steps + (steps + interval - 2) / (interval - 1);
  }
  static int root(int bits, int interval) {
    return bits <= 7 ? 1 : loop((bits - 6) / kRootStepsPerStage, interval) + (interval < 4 ? 1 : 0);
  }
  static int quotient(int bits, int interval) {
    return loop((bits + 1) / kDivideStepsPerStage, interval);
  }
  static int chord(const Config& c, int interval) {
    const int bits = c.span_fraction_bits();
    return bits == 0 ? 0 : 1 + product(interval) + root(c.radius_log2() + 1 + bits, interval);
  }

  void count_setup(const Config& c) {
    const int ticks = interval(c.setup_rate);
    if (c.with_attenuation != 0) {
      distance = 2 + squares(3, ticks) + root(c.distance_bits + 1, ticks);
      attenuation = product(ticks) + 5;
      size += product(ticks) + 1;
    }
    if (c.has_fade()) fade = 3 + quotient(c.fade_ratio_bits, ticks);
    bounds += chord(c, ticks);
    if (c.with_coords == 0) return;
    reciprocal = c.coord_method == Config::kTable
                     ? 2
                     : 2 + quotient(c.reciprocal_bits + 1 + c.small_sprite_bits(), ticks);
  }

  void count_raster(const Config& c) {
    if (c.span_fraction_bits() > 0) rows += chord(c, interval(c.row_rate)) + 1;
    const int ticks = interval(c.quad_rate);
    if (c.with_smooth != 0) {
      line = c.coverage_method == Config::kTable ? 5 + quotient(CapFormat(c).index_bits - 1, 1)
                                                 : 7 + root(c.radius_log2() + 1 + c.chord_bits, 1) +
                                                       (c.cordic_steps + 1) / kCordicStepsPerStage;
      // The fewer the line units, the later a quad's last line starts.
      discs = std::min(ticks, 3) + line + 1;
    }
    if (c.has_sampled()) discs = std::max(discs, 2 + squares(2, ticks) + (ticks < 4 ? 3 : 6));
    if (c.with_coords != 0) coords = c.coord_method == Config::kTable ? 2 : product(ticks) + 1;
    cover = std::max({discs, coords, c.max_samples > 1 ? 2 : 0});
  }
};

/// More cycles than a point with no fragment can keep the rows or the walk busy.
inline std::int64_t longest_empty_point(const Config& resolved) {
  const std::int64_t side = resolved.max_disc_size / 2 + 2;
  const std::int64_t steps = std::max<std::int64_t>(
      resolved.max_size / 2 + 2, resolved.span_bits == 0 ? side * side : 2 * side);
  return steps * Latencies::interval(std::min(resolved.row_rate, resolved.quad_rate));
}

}  // namespace pru
