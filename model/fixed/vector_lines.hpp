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

HWY_INLINE void evaluate_one_by_one(const LineUnit& unit, LineBatch& batch, int count) {
  for (int i = 0; i < count; ++i) {
    const Line line = unit(batch.radii[i], batch.offsets[i]);
    batch.chords[i] = line.chord;
    batch.caps[i] = line.cap;
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || !HWY_ARCH_X86
HWY_INLINE void evaluate_lines(const LineUnit& unit, LineBatch& batch, int count) {
  evaluate_one_by_one(unit, batch, count);
}
#else
namespace hn = hwy::HWY_NAMESPACE;

// The rotations must fit 32 bits, and each product a double's 53, in which it is exact.
HWY_INLINE bool fits_lanes(const LineConstants& c) {
  const int vector_bits = c.radius_log2 + c.cordic_bits;
  return vector_bits <= 30 && vector_bits - c.steps <= 24 && c.radius_log2 + c.chord_bits <= 26;
}

/// For lines that cross their discs. There is a pass for each of the three long chains of
/// operations, so that the processor can overlap one vector's with the next one's.
HWY_INLINE void evaluate_lines(const LineUnit& unit, LineBatch& batch, int count) {
  const LineConstants& c = unit.constants();
  if (unit.table() || !fits_lanes(c)) return evaluate_one_by_one(unit, batch, count);
  constexpr hn::CappedTag<std::int32_t, LineBatch::kLanes> kWhole;
  constexpr hn::Half<decltype(kWhole)> kHalf;
  constexpr hn::Rebind<double, decltype(kHalf)> kReal;
  const int lanes = static_cast<int>(hn::Lanes(kWhole));
  const int end = (count + lanes - 1) / lanes * lanes;
  const auto real = [&](const std::int32_t* from) {
    return hn::PromoteTo(kReal, hn::LoadU(kHalf, from));
  };
  const auto power = [&](int exponent, double times = 1) {
    return hn::Set(kReal, times * std::bit_cast<double>(std::int64_t{1023 + exponent} << 52));
  };
  const int extra_bits = c.chord_bits - c.grid_bits;
  const std::int32_t* const radii = batch.radii.data();
  std::int32_t* const distances = batch.offsets.data();
  std::int32_t* const chords = batch.chords.data();
  std::int32_t* const rests = batch.rests.data();
  std::int32_t* const caps = batch.caps.data();  // The angles, until the last pass.

  for (int at = 0; at < end; at += lanes) {
    const auto chord = [&](auto radius, auto distance) {
      const auto r = hn::PromoteTo(kReal, radius);
      const auto t = hn::PromoteTo(kReal, distance);
      return hn::DemoteTo(kHalf, hn::Ceil(hn::Sqrt((r - t) * (r + t) * power(2 * extra_bits))));
    };
    // Lanes past the end hold old offsets, which the Min makes harmless.
    const auto r = hn::LoadU(kWhole, radii + at);
    const auto t = hn::Min(hn::Abs(hn::LoadU(kWhole, distances + at)), r);
    hn::StoreU(t, kWhole, distances + at);
    hn::StoreU(hn::Combine(kWhole, chord(hn::UpperHalf(kHalf, r), hn::UpperHalf(kHalf, t)),
                           chord(hn::LowerHalf(kHalf, r), hn::LowerHalf(kHalf, t))),
               kWhole, chords + at);
  }

  for (int at = 0; at < end; at += lanes) {
    auto x = hn::ShiftLeftSame(hn::LoadU(kWhole, distances + at), c.cordic_bits - c.grid_bits);
    auto y = hn::ShiftLeftSame(hn::LoadU(kWhole, chords + at), c.cordic_bits - c.chord_bits);
    auto z = hn::Zero(kWhole);
    for (int i = 0; i < c.steps; ++i) {
      const auto sign = hn::BroadcastSignBit(y);
      const auto x_step = hn::Abs(hn::ShiftRightSame(y, i));
      y = y + sign - (hn::ShiftRightSame(x, i) ^ sign);
      x += x_step;
      z += (hn::Set(kWhole, static_cast<std::int32_t>(c.angles[i])) ^ sign) - sign;
    }
    hn::StoreU(y, kWhole, rests + at);
    hn::StoreU(z, kWhole, caps + at);
  }

  const auto by_gain = power(-c.gain_bits, static_cast<double>(c.inverse_gain));
  for (int at = 0; at < count; at += lanes / 2) {
    const auto r = real(radii + at);
    const auto arc = hn::Floor(real(caps + at) * (r * power(-c.grid_bits - c.radius_log2))) +
                     hn::Floor(real(rests + at) * by_gain);
    const auto twice =
        r * arc - real(distances + at) * real(chords + at) * power(c.cordic_bits - c.chord_bits);
    // In half steps of the cap, modulo 2^(area_bits + 2).
    const auto fine = hn::Floor(twice * power(c.area_bits - c.grid_bits - c.cordic_bits));
    const auto wrapped = fine - hn::Floor(fine * power(-c.area_bits - 2)) * power(c.area_bits + 2);
    const auto cap = hn::ShiftRight<1>(hn::DemoteTo(kHalf, wrapped) + hn::Set(kHalf, 1));
    hn::StoreU(cap & hn::Set(kHalf, (2 << c.area_bits) - 1), kHalf, caps + at);
    const auto chord = hn::LoadU(kHalf, chords + at) + hn::Set(kHalf, (1 << extra_bits) - 1);
    hn::StoreU(hn::ShiftRightSame(chord, extra_bits), kHalf, chords + at);
  }
}
#endif

/// The same for the lines of one disc.
HWY_INLINE void evaluate_lines(const LineUnit& unit, std::int32_t radius, LineBatch& batch,
                               int count) {
  std::fill_n(batch.radii.begin(), count, radius);
  evaluate_lines(unit, batch, count);
}

}  // namespace pru::fixed::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
