// Highway compiles this file for each instruction set, and picks at run time.
#include "pru/io/image/blend.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pru/io/image/blend.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pru::io::HWY_NAMESPACE {

void blend_by_pixel(const QuadBuffer& buffer, const Quad& quad) {
  for (int p = 0; p < 4; ++p) {
    blend_pixel(buffer, quad.x + p % 2, quad.y + p / 2, quad.mask[p], quad.color, quad.alpha[p]);
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || !HWY_ARCH_X86
void blend_all(const QuadBuffer& buffer, std::span<const Quad> quads) {
  for (const Quad& quad : quads) blend_by_pixel(buffer, quad);
}
#else
namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::Full128<std::uint32_t> kPixels;
constexpr hn::Full128<std::uint16_t> kChannels;  // Every other channel of the four pixels.
using Channels = hn::Vec<decltype(kChannels)>;

// As blend_over below.
HWY_INLINE Channels mix(Channels color, Channels below, Channels alpha) {
  const Channels sum =
      color * alpha + below * (hn::Set(kChannels, 255) - alpha) + hn::Set(kChannels, 128);
  return hn::MulHigh(sum, hn::Set(kChannels, 257));
}

HWY_INLINE void blend_whole(Color* samples, int count, const Quad& quad) {
  const Channels low_byte = hn::Set(kChannels, 255);
  const Channels color = hn::BitCast(kChannels, hn::Set(kPixels, quad.color));
  const auto alpha =
      hn::PromoteTo(kPixels, hn::LoadU(hn::Full32<std::uint8_t>(), quad.alpha.data()));
  const auto alphas = alpha | hn::ShiftLeft<16>(alpha);
  auto masks = hn::PromoteTo(kPixels, hn::LoadU(hn::Full64<std::uint16_t>(), quad.mask.data()));
  for (int k = 0; k < count; ++k, samples += 4, masks = hn::ShiftRight<1>(masks)) {
    // An alpha of 0 leaves a sample as it is.
    const Channels weight =
        hn::BitCast(kChannels, hn::IfThenElseZero(hn::TestBit(masks, hn::Set(kPixels, 1)), alphas));
    const Channels below = hn::BitCast(kChannels, hn::LoadU(kPixels, samples));
    const Channels even = mix(color & low_byte, below & low_byte, weight);
    const Channels odd = mix(hn::ShiftRight<8>(color), hn::ShiftRight<8>(below), weight);
    hn::StoreU(hn::BitCast(kPixels, even | hn::ShiftLeft<8>(odd)), kPixels, samples);
  }
}

HWY_INLINE void prefetch_at(const Color* from, std::size_t bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the place may be outside the buffer.
  __builtin_prefetch(reinterpret_cast<void*>(reinterpret_cast<std::uintptr_t>(from) + bytes), 1);
}

// x, y and the four alphas, as one word.
HWY_INLINE std::uint64_t place_of(const Quad& quad) {
  std::uint64_t word = 0;
  std::memcpy(&word, reinterpret_cast<const char*>(&quad) + offsetof(Quad, x), sizeof word);
  return word;
}

template <int Samples>
void blend_with(const QuadBuffer& given, std::span<const Quad> quads) {
  constexpr std::uint64_t kWholeMasks = ((1ULL << Samples) - 1) * 0x0001000100010001;
  constexpr std::size_t kQuadBytes = 4 * sizeof(Color) * Samples;
  // Points land anywhere, so without a look ahead most of the time would go on waiting for memory.
  constexpr std::ptrdiff_t kAhead = 24;
  Color* const samples = given.samples;
  const std::size_t columns = given.columns;
  const std::size_t rows = given.rows;
  const auto prefetch = [=](const Quad& quad) {
    prefetch_at(samples, (quad.y / 2 * columns + quad.x / 2) * kQuadBytes);
  };
  const Quad* const end = quads.data() + quads.size();
  for (const Quad& quad : quads.first(std::min(std::ssize(quads), kAhead))) prefetch(quad);
  for (const Quad* next = quads.data(); next != end;) {
    const Quad& quad = *next++;
    if (end - &quad > kAhead) prefetch((&quad)[kAhead]);
    // Rotating makes an odd coordinate a huge one.
    const std::size_t column = std::rotr(std::uint32_t{quad.x}, 1);
    const std::size_t row = std::rotr(std::uint32_t{quad.y}, 1);
    if (column >= columns || row >= rows) [[unlikely]] {
      blend_by_pixel(given, quad);
      continue;
    }
    Color* const first = samples + (row * columns + column) * Samples * 4;
    if (std::bit_cast<std::uint32_t>(quad.alpha) != ~0U ||
        std::bit_cast<std::uint64_t>(quad.mask) != kWholeMasks) {
      blend_whole(first, Samples, quad);
      continue;
    }
    // An opaque quad is most often the first of a run, which the next row of quads repeats.
    const Color color = quad.color;
    const Quad* const run_end = &quad + std::min<std::size_t>(end - &quad, columns - column);
    std::uint64_t place = place_of(quad);
    for (Color* to = first;; to += std::ptrdiff_t{4} * Samples, ++next) {
      prefetch_at(to, columns * kQuadBytes);
#pragma GCC unroll 16
      for (std::size_t k = 0; k < Samples; ++k)
        hn::StoreU(hn::Set(kPixels, color), kPixels, to + 4 * k);
      place += 2;
      if (next == run_end || place_of(*next) != place || next->color != color ||
          std::bit_cast<std::uint64_t>(next->mask) != kWholeMasks) {
        break;
      }
    }
  }
}

void blend_all(const QuadBuffer& buffer, std::span<const Quad> quads) {
  constexpr std::array kBySamplesLog2{blend_with<1>, blend_with<2>, blend_with<4>, blend_with<8>,
                                      blend_with<16>};
  kBySamplesLog2.at(std::countr_zero(static_cast<unsigned>(buffer.samples_per_pixel)))(buffer,
                                                                                       quads);
}
#endif

}  // namespace pru::io::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pru::io {
namespace {

// A colour is worked on as four 16-bit lanes of one word: red, blue, green, alpha.
constexpr std::uint64_t kLaneOnes = 0x0001000100010001;
constexpr std::uint64_t kLaneBytes = 255 * kLaneOnes;

constexpr std::uint64_t to_lanes(Color color) {
  return (color | std::uint64_t{color} << 24) & kLaneBytes;
}

constexpr Color from_lanes(std::uint64_t lanes) {
  lanes &= kLaneBytes;
  return static_cast<Color>(lanes | lanes >> 24);
}

// `source` is colour × alpha + 128. Then (v + v / 256) / 256 is the sum / 255, rounded to nearest.
constexpr Color blend_over(std::uint64_t source, std::uint32_t alpha, Color below) {
  const std::uint64_t sum = source + to_lanes(below) * (255 - alpha);
  return from_lanes((sum + (sum >> 8 & kLaneBytes)) >> 8);
}

Color* first_sample(const QuadBuffer& buffer, int x, int y) {
  return buffer.quad_at(x, y) + (y % 2 * 2 + x % 2);
}

}  // namespace

HWY_EXPORT(blend_all);

void blend_quads(const QuadBuffer& buffer, std::span<const Quad> quads) {
  HWY_DYNAMIC_DISPATCH(blend_all)(buffer, quads);
}

void blend_pixel(const QuadBuffer& buffer, int x, int y, std::uint32_t mask, Color color,
                 std::uint32_t alpha) {
  if (!buffer.holds(x, y)) return;
  Color* first = first_sample(buffer, x, y);
  const std::uint64_t source = to_lanes(color) * alpha + 128 * kLaneOnes;
  for (mask &= (1U << buffer.samples_per_pixel) - 1; mask != 0; mask &= mask - 1) {
    Color& sample = first[std::ptrdiff_t{4} * std::countr_zero(mask)];
    sample = blend_over(source, alpha, sample);
  }
}

Color resolve_pixel(const QuadBuffer& buffer, int x, int y) {
  const Color* first = first_sample(buffer, x, y);
  const auto count = static_cast<std::size_t>(buffer.samples_per_pixel);
  std::uint64_t sum = count / 2 * kLaneOnes;
  for (std::size_t k = 0; k < count; ++k) sum += to_lanes(first[4 * k]);
  return from_lanes(sum >> std::countr_zero(count)) | rgba(0, 0, 0);
}

void resolve_row(const QuadBuffer& buffer, int y, std::span<Color> pixels) {
  if (buffer.samples_per_pixel > 1 || pixels.empty()) {
    for (int x = 0; x < std::ssize(pixels); ++x) pixels[x] = resolve_pixel(buffer, x, y);
    return;
  }
  const Color* first = first_sample(buffer, 0, y);
  for (std::size_t x = 0; x < pixels.size(); ++x) pixels[x] = first[2 * x - x % 2] | rgba(0, 0, 0);
}

}  // namespace pru::io
#endif
