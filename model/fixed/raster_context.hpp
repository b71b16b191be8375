#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "pru/fixed/cover.hpp"
#include "pru/fixed/line.hpp"
#include "pru/fixed/output.hpp"
#include "pru/fixed/setup.hpp"

namespace pru::fixed {

/// What a row of quads costs the hardware.
struct RowWork {
  std::uint32_t steps;  ///< In the rows stage: 1.
  std::uint32_t quads;  ///< In the walk stage; 0 if the row lies outside the clip box.
};

/// The lines that cross one disc or several, of both axes, gathered so that they fill vectors.
struct LineBatch {
  static constexpr int kLanes = 8;

  explicit LineBatch(int most)
      : offsets(most + kLanes), chords(offsets), caps(offsets), radii(offsets), rests(offsets) {}

  std::vector<std::int32_t> offsets;
  std::vector<std::int32_t> chords;
  std::vector<std::int32_t> caps;
  std::vector<std::int32_t> radii;
  std::vector<std::int32_t> rests;  ///< What the rotations leave.
};

/// The lines of the next few small discs. One such disc has too few to fill a vector.
struct SmallDiscs {
  static constexpr int kMost = 32;

  LineBatch lines{(kMost + 1) * 4 * PointJob::kSmallQuads};
  /// Where the lines of each one's first column and first row of quads would be, if they crossed
  /// it.
  std::array<std::array<int, 2>, kMost> starts{};
};

/// What the shapes draw with: the operators, the output, and room for the largest point.
struct RasterContext {
  RasterContext(const Config& resolved, Output& quads)
      : config(resolved),
        grid_bits(resolved.grid_bits()),
        line(resolved),
        area(resolved),
        by_coverage(resolved.coverage_bits),
        by_fade(resolved.fade_bits),
        output(quads),
        rows(resolved.max_size / 2 + 4),
        columns(resolved.max_size + 8),
        row_lines(resolved.max_disc_size + 4),
        batch(2 * resolved.max_disc_size) {}

  [[nodiscard]] std::int32_t on_grid(std::int32_t position) const {
    return position << (grid_bits - config.subpixel_bits);
  }
  [[nodiscard]] std::int32_t radius_of(const Setup& setup) const {
    return static_cast<std::int32_t>(setup.width << (grid_bits - 1 - config.size_frac_bits));
  }

  Config config;
  int grid_bits;
  LineUnit line;
  AreaUnit area;
  AlphaScale by_coverage;
  AlphaScale by_fade;
  Output& output;

  std::vector<RowWork> rows;
  std::vector<std::uint32_t> empty_quads;
  std::vector<std::int32_t> columns;  ///< A smooth disc's caps, or a square's s.
  std::vector<Line> row_lines;
  LineBatch batch;
  SmallDiscs small;
  int span_bits = config.span_fraction_bits();
  /// If not, `rows` and `empty_quads` need not be what the hardware walks.
  bool counts_work = true;
};

// Each sends the point's quads to the output, and leaves its cost in `rows` and `empty_quads`.
void draw_aliased(const PointJob& job, RasterContext& context);
void draw_square(const PointJob& job, RasterContext& context);
/// With the processor's vector instructions, if it has those that help.
void draw_disc(const PointJob& job, RasterContext& context);

/// Fills context.small for up to SmallDiscs::kMost jobs, each of which is_small_disc. False if the
/// processor lacks the instructions, and then draw_disc must draw them.
bool prepare_small_discs(std::span<const PointJob* const> jobs, RasterContext& context);
/// Draws the job that had this place among those.
void draw_small_disc(const PointJob& job, int place, RasterContext& context);

}  // namespace pru::fixed
