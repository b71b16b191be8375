// The arithmetic of one quad. Lengths are from the point's centre, with grid_bits fraction bits.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "pru/core/config.hpp"
#include "pru/fixed/line.hpp"
#include "pru/fixed/math.hpp"

namespace pru::fixed {

/// Multiplies an 8-bit alpha by a factor in steps of 1 / (2^bits - 1). Twin of pru_alpha.
class AlphaScale {
 public:
  explicit AlphaScale(int bits)
      : repeat_(1 | 1ULL << bits | 1ULL << 2 * bits), shift_(3 * bits - 12) {}

  /// Repeating the factor's bits divides by 2^bits - 1.
  [[nodiscard]] std::uint32_t operator()(std::uint32_t alpha, std::uint32_t factor) const {
    return (alpha * static_cast<std::uint32_t>(factor * repeat_ >> shift_) + 2048) >> 12;
  }

 private:
  std::uint64_t repeat_;
  int shift_;
};

/// (pixel centre - point centre) / width along one axis. Twin of pru_reciprocal and pru_coords.
class SpriteScale {
 public:
  /// `width` has size_frac_bits fraction bits. One below 1 is not normalised, so that its
  /// reciprocal keeps all its fraction bits.
  SpriteScale(std::uint32_t width, int grid_bits, const Config& config) {
    const int top = std::max(static_cast<int>(std::bit_width(width)) - 1, config.size_frac_bits);
    const std::uint64_t reciprocal = (1ULL << (top + config.reciprocal_bits)) / width;
    const int shift =
        grid_bits + config.reciprocal_bits + top - config.size_frac_bits - config.coord_bits;
    reciprocal_ = static_cast<std::int64_t>(reciprocal) << std::max(-shift, 0);
    shift_ = std::max(shift, 0);
  }

  /// The result has coord_bits fraction bits, rounded down.
  [[nodiscard]] std::int32_t operator()(std::int64_t offset) const {
    return static_cast<std::int32_t>(offset * reciprocal_ >> shift_);
  }

 private:
  std::int64_t reciprocal_;
  int shift_;
};

/// The same by `coord_method = table`. Twin of pru_reciprocal_table and pru_coords_table.
class TableScale {
 public:
  TableScale(std::uint32_t width, int grid_bits, const Config& config)
      : bits_(config.reciprocal_bits + 2),
        bias_(std::uint64_t{4} << (config.coord_bits + config.small_sprite_bits())) {
    const int top = static_cast<int>(std::bit_width(width)) - 1;
    const int index_bits = (config.reciprocal_bits - 1) / 2;
    const int offset_bits = bits_ - index_bits;
    const auto knot = [&](std::uint64_t at) {
      return ((std::uint64_t{2} << (bits_ + index_bits)) / at + 1) >> 1;
    };
    const std::uint64_t normal = std::uint64_t{width} << bits_ >> top;
    const std::uint64_t here = knot(normal >> offset_bits);
    const std::uint64_t drop = here - knot((normal >> offset_bits) + 1);
    mantissa_ = ((here << offset_bits) - drop * (normal & low_ones(offset_bits))) >> offset_bits;
    const int shift = config.coord_bits + config.size_frac_bits - top;
    offset_shift_ = shift - grid_bits;
    step_ = shifted(static_cast<std::int64_t>(mantissa_), shift - bits_);
  }

  /// For the first of a quad's two pixels. The result has coord_bits fraction bits.
  [[nodiscard]] std::int32_t operator()(std::int64_t offset) const {
    const int piece = bits_ / 3 + 1;
    const std::uint64_t biased = shifted(offset, offset_shift_) + bias_;
    return static_cast<std::int32_t>((cut_product(biased, mantissa_, piece, bits_ - piece) -
                                      (mantissa_ * bias_ << piece >> bits_)) >>
                                     piece);
  }
  /// From there to the second.
  [[nodiscard]] std::int32_t step() const { return static_cast<std::int32_t>(step_); }

 private:
  int bits_;            // Fraction bits of the mantissa.
  std::uint64_t bias_;  // Keeps the shifted offset from being negative.
  std::uint64_t mantissa_;
  int offset_shift_;
  std::int64_t step_;
};

/// Exact-area coverage from the lines around a pixel. Twin of pru_area.
///
/// corner() is the signed area of the disc between the centre and a grid corner. A pixel's area,
/// a sum of four of these, lies in [0, 1], so all of them are kept modulo 2.
class AreaUnit {
 public:
  explicit AreaUnit(const Config& resolved)
      : bits_(std::max(2 * resolved.grid_bits(), resolved.area_bits)),
        product_shift_(bits_ - 2 * resolved.grid_bits()),
        area_shift_(bits_ - resolved.area_bits),
        coverage_bits_(resolved.coverage_bits) {}

  /// `band` is the quarter disc's area less the cap of the row line at dy.
  [[nodiscard]] std::uint32_t corner(std::int32_t dx, std::int32_t dy, std::int32_t column_cap,
                                     std::int32_t row_chord, std::int32_t band) const {
    const bool inside = std::abs(dx) < row_chord || dx == 0 || dy == 0;
    const std::uint32_t rectangle = static_cast<std::uint32_t>(dx) * static_cast<std::uint32_t>(dy)
                                    << product_shift_;
    const std::uint32_t cut = static_cast<std::uint32_t>(band - column_cap) << area_shift_;
    return inside ? rectangle : (dx ^ dy) < 0 ? -cut : cut;
  }

  /// Rounding may take `area` a little outside [0, 1]: it is read as lying in [-1/2, 3/2).
  [[nodiscard]] std::uint16_t coverage(std::uint32_t area) const {
    const std::int32_t half = 1 << (bits_ - 1);
    const auto unwrapped = static_cast<std::int32_t>((area + half) & low_ones(bits_ + 1)) - half;
    return to_unorm(std::clamp(unwrapped, 0, 2 * half), bits_, coverage_bits_);
  }

 private:
  int bits_;  // Fraction bits of a corner.
  int product_shift_;
  int area_shift_;
  int coverage_bits_;
};

}  // namespace pru::fixed
