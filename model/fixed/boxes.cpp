// Aliased points and squares: only their outermost quads differ from the rest.
#include "pru/core/samples.hpp"
#include "pru/fixed/row_writer.hpp"

namespace pru::fixed {
namespace {

// [samples][k]: the samples whose offset along an axis is below k sixteenths.
using SamplesBelow = std::array<std::array<std::uint16_t, 17>, kMaxSamples + 1>;

constexpr SamplesBelow samples_below(int SampleOffset::*axis) {
  SamplesBelow table{};
  for (int samples = 1; samples <= kMaxSamples; samples *= 2) {
    for (int bit = 0; bit < samples; ++bit) {
      for (int k = sample_offsets(samples)[bit].*axis + 1; k <= 16; ++k)
        table[samples][k] |= 1 << bit;
    }
  }
  return table;
}
constexpr SamplesBelow kSamplesLeftOf = samples_below(&SampleOffset::x);
constexpr SamplesBelow kSamplesUnder = samples_below(&SampleOffset::y);

// The masks of a quad's two columns (or rows) for a square that starts `low` and ends `high` past
// the quad's corner, on the grid. Twin of pru_square_samples.
Lanes samples_between(const std::array<Lanes, 2>& lane, const std::array<std::uint16_t, 17>& below,
                      int low, int high, int grid_bits) {
  const int first = -(-low >> (grid_bits - 4));
  const int end = -(-high >> (grid_bits - 4));
  const auto pixel = [&](int from) -> Lanes {
    return below[std::clamp(end - from, 0, 16)] & ~below[std::clamp(first - from, 0, 16)];
  };
  return lane[0] * pixel(0) | lane[1] * pixel(16);
}

// The coordinates of a quad's two columns (or rows) as one word. `offset` is from the point's
// centre to the first pixel's, and `sign` is -1 for a t that flips.
class CoordPairs {
 public:
  CoordPairs(std::uint32_t width, const RasterContext& context)
      : half_(1 << (context.config.coord_bits - 1)), pixel_(1 << context.grid_bits) {
    if (context.config.with_coords == 0) return;
    if (context.config.coord_method == Config::kTable) {
      table_.emplace(width, context.grid_bits, context.config);
    } else {
      divided_.emplace(width, context.grid_bits, context.config);
    }
  }

  std::uint64_t operator()(std::int32_t offset, int sign) const {
    if (divided_) {
      return pair(half_ + sign * (*divided_)(offset), half_ + sign * (*divided_)(offset + pixel_));
    }
    if (!table_) return 0;
    const std::int32_t first = half_ + (*table_)(std::int64_t{sign} * offset);
    return pair(first, first + sign * table_->step());
  }

 private:
  static std::uint64_t pair(std::int32_t first, std::int32_t second) {
    return static_cast<std::uint32_t>(first) | std::uint64_t{static_cast<std::uint32_t>(second)}
                                                   << 32;
  }

  std::int32_t half_;
  std::int32_t pixel_;
  std::optional<SpriteScale> divided_;
  std::optional<TableScale> table_;
};

}  // namespace

void draw_aliased(const PointJob& job, RasterContext& context) {
  const Box box = job.box;
  const int left = box.x0 & ~1;
  const int right = (box.x1 - 1) & ~1;
  const Lanes left_lanes = lanes_within(kColumnLane, left, box.x0, box.x1);
  const Lanes right_lanes = lanes_within(kColumnLane, right, box.x0, box.x1);
  RowWriter writer(job, context);
  for (int y = box.y0 & ~1; y < box.y1; y += 2) {
    const Lanes rows = lanes_within(kRowLane, y, box.y0, box.y1);
    writer.start_row(y);
    writer.put_solid(left, rows & left_lanes, (rows & left_lanes) * writer.all_samples());
    if (right != left) {
      writer.put_run(left + 2, right, rows, rows * writer.all_samples());
      writer.put_solid(right, rows & right_lanes, (rows & right_lanes) * writer.all_samples());
    }
    writer.end_row(1, ((right - left) >> 1) + 1);
  }
}

void draw_square(const PointJob& job, RasterContext& context) {
  const Box box = job.box;
  const int grid = context.grid_bits;
  const std::int32_t centre_x = context.on_grid(job.setup.x);
  const std::int32_t centre_y = context.on_grid(job.setup.y);
  const std::int32_t radius = context.radius_of(job.setup);
  const Lanes all_samples = low_ones(job.samples);
  const auto masks = [&](const std::array<Lanes, 2>& lane, const SamplesBelow& below, int at,
                         int first, int end, int centre) {
    const Lanes within = lanes_within(lane, at, first, end) * all_samples;
    if (!job.multisampling) return within;
    const int offset = centre - (at << grid);
    return within &
           samples_between(lane, below[job.samples], offset - radius, offset + radius, grid);
  };

  const CoordPairs pairs(job.setup.width, context);
  const auto coords = [&](int pixel, std::int32_t centre, int sign) {
    return pairs(((2 * pixel + 1) << (grid - 1)) - centre, sign);
  };
  const int left = box.x0 & ~1;
  const int right = (box.x1 - 1) & ~1;
  std::int32_t* const s = context.columns.data();
  for (int x = left; x <= right; x += 2) {
    const std::uint64_t pair = coords(x, centre_x, 1);
    std::memcpy(s + (x - left), &pair, sizeof pair);
  }

  const Lanes left_masks = masks(kColumnLane, kSamplesLeftOf, left, box.x0, box.x1, centre_x);
  const Lanes right_masks = masks(kColumnLane, kSamplesLeftOf, right, box.x0, box.x1, centre_x);
  RowWriter writer(job, context);
  for (int y = box.y0 & ~1; y < box.y1; y += 2) {
    const Lanes rows = masks(kRowLane, kSamplesUnder, y, box.y0, box.y1, centre_y);
    writer.start_row(y, coords(y, centre_y, job.flip_t ? -1 : 1));
    writer.put_solid(left, occupied(rows & left_masks), rows & left_masks, RowWriter::pair_at(s));
    if (right != left) {
      writer.put_run(left + 2, right, occupied(rows), rows, s + 2);
      writer.put_solid(right, occupied(rows & right_masks), rows & right_masks,
                       RowWriter::pair_at(s + (right - left)));
    }
    writer.end_row(1, ((right - left) >> 1) + 1);
  }
}

}  // namespace pru::fixed
