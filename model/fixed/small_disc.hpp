// Small smooth discs, as point clouds have: a row of up to three quads at a time, with no branch on
// where the disc lies. It gives the bits of plain_rim.hpp, which has the meaning.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(PRU_FIXED_SMALL_DISC) == defined(HWY_TARGET_TOGGLE)
#ifdef PRU_FIXED_SMALL_DISC
#undef PRU_FIXED_SMALL_DISC
#else
#define PRU_FIXED_SMALL_DISC
#endif

#include <hwy/highway.h>

#include <limits>
#include <utility>

#include "pru/fixed/vector_lines.hpp"
#include "pru/fixed/vector_rim.hpp"

HWY_BEFORE_NAMESPACE();
namespace pru::fixed::HWY_NAMESPACE {

#if HWY_TARGET != HWY_AVX2
inline bool gather_small_discs(std::span<const PointJob* const> /*jobs*/,
                               RasterContext& /*context*/) {
  return false;
}
inline void walk_small_disc(const PointJob& /*job*/, int /*place*/, RasterContext& /*context*/) {}
#else
// Lane i is for grid line i of an axis, from the corner of the first quad, or for the pixels after
// it.
constexpr hn::Full256<std::int32_t> kEight;
using Eight = hn::Vec<decltype(kEight)>;
// Lane 4 q + p is for pixel p of quad q.
constexpr hn::Full256<std::uint16_t> kRowPixels;
using RowPixels = hn::Vec<decltype(kRowPixels)>;
constexpr int kSmallQuads = PointJob::kSmallQuads;
static_assert(2 * kSmallQuads < 8 && kSmallQuads * kSmallQuads <= Output::kLeastRoom);

HWY_INLINE Eight eight(std::int32_t value) { return hn::Set(kEight, value); }

// The last lane is left over.
HWY_INLINE Eight next_lanes(Eight lanes) {
  return Eight{_mm256_permutevar8x32_epi32(lanes.raw, hn::Iota(kEight, 1).raw)};
}

// For values that fit 16 bits.
HWY_INLINE RowPixels as_quads(Eight lower, Eight upper) {
  return RowPixels{
      _mm256_shuffle_epi32(_mm256_packus_epi32(lower.raw, upper.raw), _MM_SHUFFLE(3, 1, 2, 0))};
}

template <typename Item, typename Tag, typename Vector>
HWY_INLINE std::array<Item, 32 / sizeof(Item)> stored(Tag tag, Vector vector) {
  std::array<Item, 32 / sizeof(Item)> items;
  hn::StoreU(hn::BitCast(hn::Repartition<Item, Tag>(), vector), hn::Repartition<Item, Tag>(),
             items.data());
  return items;
}

inline bool gather_small_discs(std::span<const PointJob* const> jobs, RasterContext& context) {
  LineBatch& batch = context.small.lines;
  std::int32_t* const offsets = batch.offsets.data();
  std::int32_t* const radii = batch.radii.data();
  const Eight steps = hn::ShiftLeftSame(hn::Iota(kEight, 1), context.grid_bits);
  // The lines inside the box are those that cross. Two idle ones come first, to be read as the
  // outer lines of the first disc.
  int count = 2;
  auto starts = context.small.starts.begin();
  for (const PointJob* job : jobs) {
    const Eight radius = eight(context.radius_of(job->setup));
    const auto gather = [&](int first, int end, std::int32_t centre) {
      hn::StoreU(steps + eight((first << context.grid_bits) - context.on_grid(centre)), kEight,
                 offsets + count);
      hn::StoreU(radius, kEight, radii + count);
      return std::exchange(count, count + end - first - 1) - 1 - (first & 1);
    };
    const int columns = gather(job->box.x0, job->box.x1, job->setup.x);
    *starts++ = {columns, gather(job->box.y0, job->box.y1, job->setup.y)};
  }
  evaluate_lines(context.line, batch, count);
  return true;
}

class SmallDisc {
 public:
  HWY_INLINE SmallDisc(const Disc& disc, int place, const RasterContext& context)
      : bits_(std::max(2 * disc.grid, context.config.area_bits)),
        coverage_bits_(context.config.coverage_bits) {
    const LineBatch& batch = context.small.lines;
    const auto [columns, rows] = context.small.starts[place];
    const int bottom = disc.box.y0 & ~1;
    const Eight steps = hn::ShiftLeftSame(hn::Iota(kEight, 0), disc.grid);
    const Eight pixel = eight(1 << disc.grid);
    const Eight radius = eight(disc.radius);
    const Eight dx = steps + eight((disc.left << disc.grid) - disc.x);
    const Eight dy = steps + eight((bottom << disc.grid) - disc.y);
    const auto crossing = [&](Eight offsets, const std::int32_t* values) {
      return hn::IfThenElseZero(hn::Abs(offsets) < radius, hn::LoadU(kEight, values));
    };
    const int area_shift = bits_ - context.config.area_bits;
    const int product_shift = bits_ - 2 * disc.grid;
    distances_ = hn::Abs(dx);
    signs_ = hn::BroadcastSignBit(dx);
    caps_ = hn::ShiftLeftSame(crossing(dx, &batch.caps[columns]), area_shift);
    gaps_ = hn::Max(dx, hn::Neg(dx) - pixel);
    rectangles_ = hn::ShiftLeftSame(dx * eight(hn::GetLane(dy)), product_shift);
    rectangle_step_ = hn::ShiftLeftSame(dx, disc.grid + product_shift);

    const Eight chords = crossing(dy, &batch.chords[rows]);
    const Eight bands = eight(context.line.quarter(disc.radius)) - crossing(dy, &batch.caps[rows]);
    // A corner on either axis counts as inside.
    const Eight limits = hn::IfThenElse(dy == eight(0), eight(std::numeric_limits<int>::max()),
                                        hn::Max(chords, eight(1)));
    const Eight row_gaps = hn::Max(dy, hn::Neg(dy) - pixel);
    const Eight reaches =
        hn::IfThenElse(row_gaps < eight(1), radius, hn::Max(chords, next_lanes(chords)));
    row_limits_ = stored<std::int32_t>(kEight, limits);
    row_signs_ = stored<std::int32_t>(kEight, hn::BroadcastSignBit(dy));
    row_bands_ = stored<std::int32_t>(kEight, hn::ShiftLeftSame(bands, area_shift));
    row_reaches_ = stored<std::int32_t>(
        kEight, hn::IfThenElse(row_gaps < radius, reaches, eight(std::numeric_limits<int>::min())));
    below_ = corners(0);
  }

  /// The coverage of the pixels after row line j, for each j in turn. `ones` gets 1 for each that
  /// the disc meets.
  HWY_INLINE Eight next_row(int j, Eight& ones) {
    rectangles_ += rectangle_step_;
    const Eight above = corners(j + 1);
    const Eight strips = above - std::exchange(below_, above);
    const auto meets = gaps_ < eight(row_reaches_[j]);
    ones = hn::IfThenElseZero(meets, eight(1));
    return hn::IfThenElseZero(
        meets, to_coverage(kEight, next_lanes(strips) - strips, bits_, coverage_bits_));
  }

 private:
  // AreaUnit::corner.
  [[nodiscard]] HWY_INLINE Eight corners(int j) const {
    const Eight sign = signs_ ^ eight(row_signs_[j]);
    return hn::IfThenElse(distances_ < eight(row_limits_[j]), rectangles_,
                          ((eight(row_bands_[j]) - caps_) ^ sign) - sign);
  }

  Eight distances_, signs_, caps_, rectangles_, rectangle_step_, below_;
  Eight gaps_;  // From the centre to the nearer side of each column; below 0 if it lies inside.
  std::array<std::int32_t, 8> row_limits_, row_signs_, row_bands_, row_reaches_;
  int bits_;
  int coverage_bits_;
};

// AlphaScale. The four bytes of quad q are word q + (q & 2) of the result.
HWY_INLINE std::array<std::uint32_t, 8> to_alphas(RowPixels coverage, int bits, int alpha) {
  const RowPixels once = hn::ShiftLeftSame(coverage, 16 - bits);
  const RowPixels twice = once | hn::ShiftRightSame(once, bits);
  const RowPixels weight = hn::ShiftRight<4>(once | hn::ShiftRightSame(twice, bits));
  const auto alphas = _mm256_mulhrs_epi16(weight.raw, hn::Set(kRowPixels, alpha << 3).raw);
  return stored<std::uint32_t>(kRowPixels, RowPixels{_mm256_packus_epi16(alphas, alphas)});
}

// SpanUnit::columns: for each row, the first and the last quad that the hardware walks.
HWY_INLINE std::array<std::int32_t, 8> walked_quads(const Disc& disc, int span_bits) {
  constexpr hn::Full128<std::int32_t> kRows;
  constexpr hn::Full256<double> kReal;
  const auto each = [&](std::int32_t value) { return hn::Set(kRows, value); };
  auto first = each(0);
  auto last = each(disc.box.x1 - 1 - disc.left);
  if (span_bits > 0) {
    const int dropped = disc.grid - span_bits;
    const auto middles = hn::ShiftLeftSame(hn::Iota(kRows, 0), disc.grid + 1) +
                         each(((disc.box.y0 | 1) << disc.grid) - disc.y);
    const auto offsets = hn::ShiftRightSame(middles, dropped);
    const auto radius = each((disc.radius >> dropped) + 1);
    const auto distances = hn::Min(
        hn::Max((offsets ^ hn::BroadcastSignBit(offsets)) - each(1 << span_bits), each(0)), radius);
    const auto squares = hn::PromoteTo(kReal, (radius - distances) * (radius + distances));
    const auto reaches = hn::DemoteTo(kRows, hn::Sqrt(squares)) + each(1);
    const auto centre = each((disc.x >> dropped) - (disc.left << span_bits));
    first = hn::Max(hn::ShiftRightSame(centre - reaches, span_bits), first);
    last = hn::Min(hn::ShiftRightSame(centre + reaches, span_bits), last);
  }
  return stored<std::int32_t>(kEight, hn::ShiftRight<1>(hn::Combine(kEight, last, first)));
}

// `fragments` has a byte for each quad of each row, which is 0 if it has none.
HWY_INLINE void count_work(std::span<const std::uint32_t> fragments,
                           const std::array<std::int32_t, 8>& walked, int sent,
                           RasterContext& context) {
  int count = 0;
  for (std::size_t row = 0; row < fragments.size(); ++row) {
    const int quads = walked[4 + row] - walked[row] + 1;
    context.rows[row] = {1, static_cast<std::uint32_t>(quads)};
    count += quads;
  }
  if (count == sent) [[likely]]
    return;
  std::uint32_t number = 0;
  for (std::size_t row = 0; row < fragments.size(); ++row) {
    for (int quad = walked[row]; quad <= walked[4 + row]; ++quad, ++number) {
      if ((fragments[row] >> 8 * quad & 255) == 0) context.empty_quads.push_back(number);
    }
  }
}

inline void walk_small_disc(const PointJob& job, int place, RasterContext& context) {
  const Disc disc(job, context);
  const bool counts_work = context.counts_work;
  std::array<std::int32_t, 8> walked{};
  if (counts_work) walked = walked_quads(disc, context.span_bits);
  SmallDisc pixels(disc, place, context);
  const int bottom = disc.box.y0 & ~1;
  const int rows = (disc.box.y1 + 1 - bottom) >> 1;
  const int coverage_bits = context.config.coverage_bits;
  const RowPixels all_samples = hn::Set(kRowPixels, low_ones(job.samples));
  const QuadHead head(job);

  Quad* const first = context.output.row_start();
  Quad* next = first;
  std::array<std::uint32_t, kSmallQuads> fragments{};
  int fragment_count = 0;
  for (int row = 0; row < rows; ++row) {
    Eight lower_ones;
    Eight upper_ones;
    const Eight lower = pixels.next_row(2 * row, lower_ones);
    const RowPixels coverage = as_quads(lower, pixels.next_row(2 * row + 1, upper_ones));
    const RowPixels ones = as_quads(lower_ones, upper_ones);
    const auto coverages = stored<Lanes>(kRowPixels, coverage);
    const auto masks = stored<Lanes>(kRowPixels, ones * all_samples);
    const auto alphas = to_alphas(coverage, coverage_bits, static_cast<int>(disc.alpha));
    const std::uint32_t found = _mm256_movemask_epi8(hn::ShiftLeft<7>(ones).raw);
    fragments[row] = found;
    fragment_count += std::popcount(found);
    // A quad with no fragment is written too, and the next takes its place.
#pragma GCC unroll 3
    for (int q = 0; q < kSmallQuads; ++q) {
      head.write(next, disc.left + 2 * q, bottom + 2 * row, alphas[q + (q & 2)], masks[q],
                 coverages[q], 0, 0);
      next += (found >> 8 * q & 255) != 0 ? 1 : 0;
    }
  }
  context.output.row_end(next, fragment_count);
  if (counts_work) {
    count_work(std::span(fragments).first(rows), walked, static_cast<int>(next - first), context);
  }
}
#endif

}  // namespace pru::fixed::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
