// Several grid lines at a time; see LineUnit for the meaning.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(PRU_FIXED_VECTOR_LINES) == defined(HWY_TARGET_TOGGLE)
#ifdef PRU_FIXED_VECTOR_LINES
#undef PRU_FIXED_VECTOR_LINES
#else
#define PRU_FIXED_VECTOR_LINES
#endif

#include <hwy/highway.h>

#include "pru/fixed/raster_context.hpp"

HWY_BEFORE_NAMESPACE();
namespace pru::fixed::HWY_NAMESPACE {

HWY_INLINE void evaluate_one_by_one(const LineUnit& unit, std::int32_t radius, LineBatch& batch,
                                    int count) {
  for (int i = 0; i < count; ++i) {
    const Line line = unit(radius, batch.offsets[i]);
    batch.chords[i] = line.chord;
    batch.caps[i] = line.cap;
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || !HWY_ARCH_X86
HWY_INLINE void evaluate_lines(const LineUnit& unit, std::int32_t radius, LineBatch& batch,
                               int count) {
  evaluate_one_by_one(unit, radius, batch, count);
}
#else
namespace hn = hwy::HWY_NAMESPACE;

// The rotations must fit 32 bits, and each product a double's 53, in which it is exact.
HWY_INLINE bool fits_lanes(const LineConstants& c) {
  const int vector_bits = c.radius_log2 + c.cordic_bits;
  return vector_bits <= 30 && vector_bits - c.steps <= 24 && c.radius_log2 + c.chord_bits <= 26;
}

/// For lines that cross the disc.
HWY_INLINE void evaluate_lines(const LineUnit& unit, std::int32_t radius, LineBatch& batch,
                               int count) {
  const LineConstants& c = unit.constants();
  if (unit.table() || !fits_lanes(c)) return evaluate_one_by_one(unit, radius, batch, count);
  constexpr hn::CappedTag<double, LineBatch::kLanes> kReal;
  constexpr hn::Rebind<std::int32_t, decltype(kReal)> kWhole;
  const auto power = [](int exponent) {
    return std::bit_cast<double>(std::int64_t{1023 + exponent} << 52);
  };
  const int extra_bits = c.chord_bits - c.grid_bits;
  const auto r = hn::Set(kReal, radius);

  for (int at = 0; at < count; at += static_cast<int>(hn::Lanes(kReal))) {
    // Lanes past the end hold old offsets, which the Min makes harmless.
    const auto distance =
        hn::Min(hn::Abs(hn::LoadU(kWhole, &batch.offsets[at])), hn::Set(kWhole, radius));
    const auto t = hn::PromoteTo(kReal, distance);
    const auto h = hn::Ceil(hn::Sqrt((r - t) * (r + t) * hn::Set(kReal, power(2 * extra_bits))));
    const auto chord = hn::DemoteTo(kWhole, h);

    auto x = hn::ShiftLeftSame(distance, c.cordic_bits - c.grid_bits);
    auto y = hn::ShiftLeftSame(chord, c.cordic_bits - c.chord_bits);
    auto z = hn::Zero(kWhole);
    for (int i = 0; i < c.steps; ++i) {
      const auto sign = hn::BroadcastSignBit(y);
      const auto x_step = (hn::ShiftRightSame(y, i) ^ sign) - sign;
      y -= (hn::ShiftRightSame(x, i) ^ sign) - sign;
      x += x_step;
      z += (hn::Set(kWhole, static_cast<std::int32_t>(c.angles[i])) ^ sign) - sign;
    }

    const auto arc =
        hn::Floor(hn::PromoteTo(kReal, z) *
                  hn::Set(kReal, radius * power(-c.grid_bits - c.radius_log2))) +
        hn::Floor(hn::PromoteTo(kReal, y) *
                  hn::Set(kReal, static_cast<double>(c.inverse_gain) * power(-c.gain_bits)));
    const auto twice = r * arc - t * h * hn::Set(kReal, power(c.cordic_bits - c.chord_bits));
    // In half steps of the cap, modulo 2^(area_bits + 2).
    const auto fine =
        hn::Floor(twice * hn::Set(kReal, power(c.area_bits - c.grid_bits - c.cordic_bits)));
    const auto wrapped = fine - hn::Floor(fine * hn::Set(kReal, power(-c.area_bits - 2))) *
                                    hn::Set(kReal, power(c.area_bits + 2));
    const auto cap = hn::ShiftRight<1>(hn::DemoteTo(kWhole, wrapped) + hn::Set(kWhole, 1));
    hn::StoreU(cap & hn::Set(kWhole, (2 << c.area_bits) - 1), kWhole, &batch.caps[at]);
    hn::StoreU(hn::ShiftRightSame(chord + hn::Set(kWhole, (1 << extra_bits) - 1), extra_bits),
               kWhole, &batch.chords[at]);
  }
}
#endif

}  // namespace pru::fixed::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
