// The quads on a disc's rim, four lanes at a time; see plain_rim.hpp for the meaning.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(PRU_FIXED_VECTOR_RIM) == defined(HWY_TARGET_TOGGLE)
#ifdef PRU_FIXED_VECTOR_RIM
#undef PRU_FIXED_VECTOR_RIM
#else
#define PRU_FIXED_VECTOR_RIM
#endif

#include <hwy/highway.h>

#include <limits>

#include "pru/fixed/plain_rim.hpp"

HWY_BEFORE_NAMESPACE();
namespace pru::fixed::HWY_NAMESPACE {

// Only x86 has been measured to gain.
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || !HWY_ARCH_X86
using SmoothRim = PlainSmoothRim;
using SampledRim = PlainSampledRim;
#else
namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::Full128<std::int32_t> kFour;
constexpr hn::Full128<std::uint32_t> kFourUnsigned;
using Four = hn::Vec<decltype(kFour)>;

HWY_INLINE Four each(std::int32_t value) { return hn::Set(kFour, value); }

// Lane p is for pixel p of a quad.
HWY_INLINE Four by_column(std::int32_t left, std::int32_t right) {
  return hn::InterleaveLower(kFour, each(left), each(right));
}

HWY_INLINE Four by_row(std::int32_t lower, std::int32_t upper) {
  return hn::ConcatLowerLower(kFour, each(upper), each(lower));
}

HWY_INLINE Lanes to_lanes(Four values) {
  return hn::GetLane(
      hn::BitCast(hn::Full64<Lanes>(), hn::DemoteTo(hn::Full64<std::uint16_t>(), values)));
}

HWY_INLINE Four shift_right_logical(Four values, int bits) {
  return hn::BitCast(kFour, hn::ShiftRightSame(hn::BitCast(kFourUnsigned, values), bits));
}

// AreaUnit::coverage, with the product taken in two parts if it would not fit 32 bits.
template <typename Tag, typename Vector>
HWY_INLINE Vector to_coverage(Tag tag, Vector areas, int bits, int coverage_bits) {
  const Vector half = hn::Set(tag, 1 << (bits - 1));
  const Vector unwrapped = ((areas + half) & hn::Set(tag, (2 << bits) - 1)) - half;
  const Vector area = hn::Min(hn::Max(unwrapped, hn::Zero(tag)), half + half);
  if (bits + coverage_bits < 32) {
    return hn::ShiftRightSame(hn::ShiftLeftSame(area, coverage_bits) - area + half, bits);
  }
  const int split = bits - coverage_bits;
  const Vector low = hn::ShiftLeftSame(area & hn::Set(tag, (1 << split) - 1), coverage_bits);
  return hn::ShiftRightSame(area, split) + hn::ShiftRightSame(low - area + half, bits);
}

class SmoothRim {
 public:
  static constexpr bool kSmooth = true;

  HWY_INLINE SmoothRim(const Disc& disc, const RasterContext& context)
      : disc_(disc),
        caps_(context.columns.data()),
        quarter_(context.line.quarter(disc.radius)),
        bits_(std::max(2 * disc.grid, context.config.area_bits)),
        area_shift_(bits_ - context.config.area_bits),
        coverage_bits_(context.config.coverage_bits) {}

  HWY_INLINE void start_row(int y, const Line* lines) {
    for (int j = 0; j < 3; ++j) {
      const std::int32_t dy = ((y + j) << disc_.grid) - disc_.y;
      // A corner on either axis counts as inside.
      const std::int32_t limit =
          dy == 0 ? std::numeric_limits<std::int32_t>::max() : std::max(lines[j].chord, 1);
      rows_[j] = {each(dy << (bits_ - 2 * disc_.grid)), each(dy >> 31), each(limit),
                  each((quarter_ - lines[j].cap) << area_shift_)};
    }
    const Disc::Span lower = disc_.row_span(y, lines);
    const Disc::Span upper = disc_.row_span(y + 1, lines + 1);
    before_ = by_row(lower.first - 1, upper.first - 1);
    end_ = by_row(lower.end, upper.end);
  }

  HWY_INLINE void put(int x, RowWriter& writer) const {
    // Lane i is for the vertical line x + i, up to the areas.
    const Four dx =
        hn::ShiftLeftSame(hn::Iota(kFour, 0), disc_.grid) + each((x << disc_.grid) - disc_.x);
    const Four caps = hn::ShiftLeftSame(hn::LoadU(kFour, caps_ + (x - disc_.left)), area_shift_);
    const Four middle = corners(rows_[1], dx, caps);
    const Four lower = middle - corners(rows_[0], dx, caps);
    const Four upper = corners(rows_[2], dx, caps) - middle;
    const Four areas = hn::ConcatLowerLower(kFour, hn::ShiftRightLanes<1>(kFour, upper),
                                            hn::ShiftRightLanes<1>(kFour, lower)) -
                       hn::ConcatLowerLower(kFour, upper, lower);

    const Four columns = each(x) + by_column(0, 1);
    const auto meets = hn::And(columns > before_, columns < end_);
    const Four coverage =
        hn::IfThenElseZero(meets, to_coverage(kFour, areas, bits_, coverage_bits_));
    const auto alphas = hn::DemoteTo(hn::Full32<std::uint8_t>(), to_alpha(coverage));
    const Lanes ones = to_lanes(hn::IfThenElseZero(meets, each(1)));
    writer.put(x, ones, ones * writer.all_samples(), to_lanes(coverage),
               hn::GetLane(hn::BitCast(hn::Full32<std::uint32_t>(), alphas)));
  }

 private:
  struct Row {
    Four dy;
    Four sign;
    Four limit;
    Four band;
  };

  // AreaUnit::corner.
  static HWY_INLINE Four corners(const Row& row, Four dx, Four caps) {
    const Four sign = hn::BroadcastSignBit(dx) ^ row.sign;
    return hn::IfThenElse(hn::Abs(dx) < row.limit, dx * row.dy, ((row.band - caps) ^ sign) - sign);
  }

  // AlphaScale.
  [[nodiscard]] HWY_INLINE Four to_alpha(Four coverage) const {
    const Four once = hn::ShiftLeftSame(coverage, 32 - coverage_bits_);
    const Four twice = once | shift_right_logical(once, coverage_bits_);
    const Four weight = shift_right_logical(once | shift_right_logical(twice, coverage_bits_), 20);
    return hn::ShiftRight<12>(weight * each(static_cast<std::int32_t>(disc_.alpha)) + each(2048));
  }

  std::array<Row, 3> rows_;
  Four before_;
  Four end_;
  const Disc& disc_;
  const std::int32_t* caps_;
  std::int32_t quarter_;
  int bits_;
  int area_shift_;
  int coverage_bits_;
};

// For one sample of each pixel of a quad, (n, m) sixteenths from the quad's corner.
struct SampleTerms {
  std::array<std::int32_t, 4> twice_n;
  std::array<std::int32_t, 4> twice_m;
  std::array<std::int32_t, 4> squares;
};

constexpr auto kSampleTerms = [] {
  std::array<SampleTerms, kSampleOffsets.size()> table{};
  for (std::size_t k = 0; k < table.size(); ++k) {
    for (int p = 0; p < 4; ++p) {
      const int n = kSampleOffsets[k].x + 16 * (p % 2);
      const int m = kSampleOffsets[k].y + 16 * (p / 2);
      table[k].twice_n[p] = 2 * n;
      table[k].twice_m[p] = 2 * m;
      table[k].squares[p] = n * n + m * m;
    }
  }
  return table;
}();

// As pru_disc_samples: with the quad's corner at (dx, dy), a sample is inside if
// 2 n dx + 2 m dy + (n² + m²) / 16 < 16 (r² - dx² - dy²). On the grid, that fits 32 bits.
class SampledRim {
 public:
  static constexpr bool kSmooth = false;

  HWY_INLINE SampledRim(const Disc& disc, const RasterContext& /*context*/)
      : disc_(disc), terms_(&kSampleTerms[disc.samples - 1]) {}

  HWY_INLINE void start_row(int y, const Line* /*lines*/) {
    dy_ = (y << disc_.grid) - disc_.y;
    row_room_ = std::int64_t{disc_.radius} * disc_.radius - std::int64_t{dy_} * dy_;
    rows_ = lanes_within(kRowLane, y, disc_.box.y0, disc_.box.y1);
  }

  HWY_INLINE void put(int x, RowWriter& writer) const {
    const int sixteenth = disc_.grid - 4;
    const std::int32_t dx = (x << disc_.grid) - disc_.x;
    const std::int64_t exact_room = -((std::int64_t{dx} * dx - row_room_) >> sixteenth);
    const Four room = each(static_cast<std::int32_t>(std::min<std::int64_t>(exact_room, 1 << 30)));
    Four bits = each(0);
    for (int k = disc_.samples - 1; k >= 0; --k) {
      const Four used = hn::LoadU(kFour, terms_[k].twice_n.data()) * each(dx) +
                        hn::LoadU(kFour, terms_[k].twice_m.data()) * each(dy_) +
                        hn::ShiftLeftSame(hn::LoadU(kFour, terms_[k].squares.data()), sixteenth);
      bits = bits + bits - hn::VecFromMask(kFour, used < room);
    }
    const Lanes within = rows_ & lanes_within(kColumnLane, x, disc_.box.x0, disc_.box.x1);
    const Lanes masks = to_lanes(bits) & 0xffff * within;
    writer.put_solid(x, occupied(masks), masks);
  }

 private:
  const Disc& disc_;
  const SampleTerms* terms_;
  std::int32_t dy_ = 0;
  std::int64_t row_room_ = 0;
  Lanes rows_ = 0;
};
#endif

}  // namespace pru::fixed::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
