// Smooth and sampled discs. Highway compiles this file for each instruction set, and picks at run
// time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pru/fixed/discs.cpp"
#include <hwy/foreach_target.h>

#include "pru/fixed/small_disc.hpp"
#include "pru/fixed/span.hpp"
#include "pru/fixed/vector_lines.hpp"
#include "pru/fixed/vector_rim.hpp"

HWY_BEFORE_NAMESPACE();
namespace pru::fixed::HWY_NAMESPACE {

// Fills context.columns and context.row_lines.
HWY_INLINE void evaluate_smooth_lines(const Disc& disc, int bottom, int top,
                                      RasterContext& context) {
  LineBatch& batch = context.batch;
  int count = 0;
  // Of the lines from `low` to `high`, those that cross the disc.
  const auto gather = [&](int low, int high, std::int32_t centre) {
    const Disc::Span lines{std::max(low, ((centre - disc.radius) >> disc.grid) + 1),
                           std::min(high, (centre + disc.radius - 1) >> disc.grid) + 1};
    for (int k = lines.first; k < lines.end; ++k)
      batch.offsets[count++] = (k << disc.grid) - centre;
    return lines;
  };
  const int right = (disc.box.x1 + 1) & ~1;
  const Disc::Span columns = gather(disc.left, right, disc.x);
  const Disc::Span rows = gather(bottom, top, disc.y);
  evaluate_lines(context.line, disc.radius, batch, count);

  // At most two lines at each end miss the disc.
  std::int32_t* const caps = context.columns.data();
  Line* const lines = context.row_lines.data();
  caps[0] = caps[1] = caps[right - disc.left - 1] = caps[right - disc.left] = 0;
  lines[0] = lines[1] = lines[top - bottom - 1] = lines[top - bottom] = {};
  int at = 0;
  for (int k = columns.first; k < columns.end; ++k) caps[k - disc.left] = batch.caps[at++];
  for (int k = rows.first; k < rows.end; ++k, ++at)
    lines[k - bottom] = {batch.chords[at], batch.caps[at]};
}

// Twin of pru_row_steps, pru_span and pru_walk.
template <typename Rim>
void walk_disc(const PointJob& job, RasterContext& context) {
  const Disc disc(job, context);
  const Box& box = disc.box;
  const int grid = disc.grid;
  const int bottom = (box.y0 + job.skipped_below) & ~1;
  const int top = (box.y1 - job.skipped_above + 1) & ~1;
  Line* const row_lines = context.row_lines.data();
  if (Rim::kSmooth) {
    evaluate_smooth_lines(disc, bottom, top, context);
  } else {
    for (int y = bottom; y <= top; y += 2) {
      row_lines[y - bottom].chord = LineUnit::chord(disc.radius, (y << grid) - disc.y);
    }
  }

  const int span_bits = context.span_bits;
  const SpanUnit spans(span_bits, grid, disc.x, disc.y, disc.radius);
  const Extent columns{box.x0, box.x1 - 1};
  Rim rim(disc, context);
  RowWriter writer(job, context);
  for (int probe = 0; probe < job.probes; ++probe) {
    writer.start_row(bottom);
    writer.put_empty(1);
    writer.end_row(1, 1);
  }
  for (int y = bottom; y < top; y += 2) {
    const Line* lines = row_lines + (y - bottom);
    const auto [first, end] = disc.span(y, 2, lines[0].chord, lines[2].chord);
    // Quads with all four corners inside the disc, and both columns in the box, need no arithmetic.
    const std::int32_t inner = std::min(lines[0].chord, lines[2].chord);
    const int solid_first = (std::max(box.x0, ((disc.x - inner) >> grid) + 1) + 1) & ~1;
    const int solid_end = std::min(box.x1, (disc.x + inner - 1) >> grid) & ~1;
    const int run_start = solid_first < solid_end ? solid_first : -1;

    // The hardware's span may be the longer. Its quads beyond the true one have no fragment.
    Extent walked{first, end - 1};
    if (context.counts_work) walked = span_bits > 0 ? columns.within(spans.columns(y)) : columns;
    const int quads = walked.empty() ? 0 : (walked.last >> 1) - (walked.first >> 1) + 1;
    writer.start_row(y);
    writer.put_empty(first < end ? (first >> 1) - (walked.first >> 1) : quads);
    rim.start_row(y, lines);
    for (int x = first < end ? first & ~1 : end; x < end;) {
      if (x == run_start) {
        const Lanes rows = lanes_within(kRowLane, y, box.y0, box.y1);
        writer.put_run(x, solid_end, rows, rows * writer.all_samples());
        x = solid_end;
      } else {
        rim.put(x, writer);
        x += 2;
      }
    }
    if (first < end) writer.put_empty((walked.last >> 1) - ((end - 1) >> 1));
    writer.end_row(1, quads);
  }
}

void walk_any_disc(const PointJob& job, RasterContext& context) {
  if (job.setup.shape == Shape::kSmooth) {
    walk_disc<SmoothRim>(job, context);
  } else {
    walk_disc<SampledRim>(job, context);
  }
}

}  // namespace pru::fixed::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pru::fixed {

HWY_EXPORT(walk_any_disc);
HWY_EXPORT(gather_small_discs);
HWY_EXPORT(walk_small_disc);

void draw_disc(const PointJob& job, RasterContext& context) {
  HWY_DYNAMIC_DISPATCH(walk_any_disc)(job, context);
}

bool prepare_small_discs(std::span<const PointJob* const> jobs, RasterContext& context) {
  return HWY_DYNAMIC_DISPATCH(gather_small_discs)(jobs, context);
}

void draw_small_disc(const PointJob& job, int place, RasterContext& context) {
  HWY_DYNAMIC_DISPATCH(walk_small_disc)(job, place, context);
}

}  // namespace pru::fixed
#endif
