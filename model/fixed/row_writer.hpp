#pragma once

#include <array>
#include <cstring>

#include "pru/fixed/raster_context.hpp"

namespace pru::fixed {

/// A quad's four 16-bit fields as one word, pixel 0 lowest.
using Lanes = std::uint64_t;
inline constexpr Lanes kEachLane = 0x0001000100010001;
inline constexpr std::array<Lanes, 2> kColumnLane{0x0000000100000001, 0x0001000000010000};
inline constexpr std::array<Lanes, 2> kRowLane{0x0000000000010001, 0x0001000100000000};

/// 1 in each lane that is not 0.
constexpr Lanes occupied(Lanes lanes) {
  constexpr Lanes kLow15 = 0x7fff * kEachLane;
  return (((lanes & kLow15) + kLow15) | lanes) >> 15 & kEachLane;
}

/// 1 in the lanes of a quad's columns (or rows), from pixel `at`, that lie in [first, end).
constexpr Lanes lanes_within(const std::array<Lanes, 2>& lane, int at, int first, int end) {
  return lane[0] * static_cast<Lanes>(at >= first) | lane[1] * static_cast<Lanes>(at + 1 < end);
}

/// What all of a point's quads start with. They are written piece by piece: one built on the stack
/// and then copied stalls the processor.
class QuadHead {
 public:
  using Words [[gnu::vector_size(16)]] = std::uint64_t;

  [[gnu::always_inline]] explicit QuadHead(const PointJob& job)
      : head_{job.setup.tag | std::uint64_t{job.z} << 32,
              job.color | std::uint64_t{job.setup.fade} << 32} {}

  /// The word that starts at Quad::x.
  static std::uint64_t place(std::uint32_t x, std::uint32_t y, std::uint32_t alphas) {
    return (y << 16 | x) | std::uint64_t{alphas} << 32;
  }

  [[gnu::always_inline]] void write(Quad* quad, int x, int y, std::uint32_t alphas, Lanes masks,
                                    Lanes coverage, std::uint64_t s, std::uint64_t t) const {
    copy_into(quad, offsetof(Quad, tag), head_);
    copy_into(quad, offsetof(Quad, x), place(x, y, alphas));
    copy_into(quad, offsetof(Quad, mask), masks);
    copy_into(quad, offsetof(Quad, coverage), coverage);
    copy_into(quad, offsetof(Quad, s), s);
    copy_into(quad, offsetof(Quad, t), t);
  }

  /// The same from the place and masks, and the coverage and s.
  [[gnu::always_inline]] void write(Quad* quad, Words middle, Words tail, std::uint64_t t) const {
    copy_into(quad, offsetof(Quad, tag), head_);
    copy_into(quad, offsetof(Quad, x), middle);
    copy_into(quad, offsetof(Quad, coverage), tail);
    copy_into(quad, offsetof(Quad, t), t);
  }

 private:
  template <typename Piece>
  [[gnu::always_inline]] static void copy_into(Quad* quad, std::size_t offset, Piece piece) {
    std::memcpy(reinterpret_cast<unsigned char*>(quad) + offset, &piece, sizeof piece);
  }

  Words head_;
};

/// Writes one point's quads, a row at a time. Everything is inlined, so that the members stay in
/// registers: a store to a quad could alias them otherwise.
class RowWriter {
 public:
  [[gnu::always_inline]] RowWriter(const PointJob& job, RasterContext& context)
      : context_(context),
        head_(job),
        all_samples_(low_ones(job.samples)),
        full_coverage_(low_ones(context.config.coverage_bits)),
        alpha_(context.by_fade(job.color >> 24, job.setup.fade)),
        row_(context.rows.data()) {}

  [[nodiscard]] Lanes all_samples() const { return all_samples_; }

  [[gnu::always_inline]] void start_row(int y, std::uint64_t t = 0) {
    next_ = context_.output.row_start();
    y_ = y;
    t_ = t;
    fragments_ = 0;
  }

  [[gnu::always_inline]] void end_row(std::uint32_t steps, std::uint32_t quads) {
    context_.output.row_end(next_, fragments_);
    *row_++ = {steps, quads};
  }

  /// `ones` has 1 in the lane of each fragment.
  [[gnu::always_inline]] void put(int x, Lanes ones, Lanes masks, Lanes coverage,
                                  std::uint32_t alphas, std::uint64_t s = 0) {
    if (ones == 0) [[unlikely]] {
      context_.empty_quads.push_back(std::uint32_t{walked_++});
      return;
    }
    head_.write(next_++, x, y_, alphas, masks, coverage, s, t_);
    fragments_ += lane_sum(ones);
    ++walked_;
  }

  /// Quads that the hardware walks, and that have no fragment.
  [[gnu::always_inline]] void put_empty(int count) {
    for (; count > 0; --count) put(0, 0, 0, 0, 0);
  }

  /// A quad whose fragments have coverage 1.
  [[gnu::always_inline]] void put_solid(int x, Lanes ones, Lanes masks, std::uint64_t s = 0) {
    put(x, ones, masks, ones * full_coverage_, narrowed(ones) * alpha_, s);
  }

  /// The solid quads from x up to `end`, all alike. `s`, if not null, has an entry for each pixel.
  [[gnu::always_inline]] void put_run(int x, int end, Lanes ones, Lanes masks,
                                      const std::int32_t* s = nullptr) {
    if (x >= end) return;
    if (ones == 0) [[unlikely]] {
      for (; x < end; x += 2) put(x, 0, 0, 0, 0);
      return;
    }
    const Lanes coverage = ones * full_coverage_;
    const std::uint32_t alphas = narrowed(ones) * alpha_;
    const auto count = static_cast<std::uint32_t>(end - x) / 2;
    walked_ += count;
    fragments_ += count * lane_sum(ones);
    using Words = QuadHead::Words;
    Words middle{QuadHead::place(x, y_, alphas), masks};
    for (std::uint32_t i = 0; i < count; ++i, middle += Words{2, 0}) {
      head_.write(next_++, middle,
                  Words{coverage, s == nullptr ? 0 : pair_at(s + std::size_t{2} * i)}, t_);
    }
  }

  /// Two coordinates as one word.
  static std::uint64_t pair_at(const std::int32_t* coords) {
    std::uint64_t pair = 0;
    std::memcpy(&pair, coords, sizeof pair);
    return pair;
  }

 private:
  // From 1s in 16-bit lanes to 1s in 8-bit lanes.
  static constexpr std::uint32_t narrowed(Lanes ones) {
    const Lanes pairs = (ones | ones >> 8) & 0x0000ffff0000ffff;
    return static_cast<std::uint32_t>(pairs | pairs >> 16);
  }

  static constexpr std::uint32_t lane_sum(Lanes ones) { return ones * kEachLane >> 48; }

  RasterContext& context_;
  QuadHead head_;
  Lanes all_samples_;
  Lanes full_coverage_;
  std::uint32_t alpha_;
  RowWork* row_;
  Quad* next_ = nullptr;
  int y_ = 0;
  std::uint64_t t_ = 0;
  std::uint32_t fragments_ = 0;
  std::uint32_t walked_ = 0;
};

}  // namespace pru::fixed
