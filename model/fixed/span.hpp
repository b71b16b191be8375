#pragma once

#include <algorithm>
#include <cstdint>

#include "pru/core/config.hpp"
#include "pru/fixed/math.hpp"

namespace pru::fixed {

/// The pixels from `first` to `last` along one axis, both included.
struct Extent {
  int first;
  int last;

  [[nodiscard]] bool empty() const { return first > last; }
  [[nodiscard]] Extent within(const Extent& other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
};

/// The part of a disc's bounding box that the hardware walks. It errs outward, so it decides the
/// cycles and never a value. Twin of pru_chord, pru_span and the rows of pru_bounds.
class SpanUnit {
 public:
  /// The centre and the radius have grid_bits fraction bits.
  SpanUnit(int span_bits, int grid_bits, std::int32_t x, std::int32_t y, std::int32_t radius)
      : bits_(span_bits),
        dropped_(grid_bits - span_bits),
        x_(x >> dropped_),
        grid_y_(y),
        radius_((radius >> dropped_) + 1) {}

  /// Of the rows of the disc's box, those that it may reach between the columns x0 and x1.
  [[nodiscard]] Extent rows(const Extent& box, int x0, int x1) const {
    const std::int32_t reach = reach_at(std::max({(x0 << bits_) - x_ - 1, x_ - (x1 << bits_), 0}));
    return reach + 2 > radius_ ? box : around(grid_y_ >> dropped_, reach);
  }

  /// The columns that it may reach in the row of quads that starts at pixel row y.
  [[nodiscard]] Extent columns(int y) const {
    const std::int32_t offset = (((y + 1) << (bits_ + dropped_)) - grid_y_) >> dropped_;
    return around(x_, reach_at(std::max((offset < 0 ? ~offset : offset) - (1 << bits_), 0)));
  }

  static std::int32_t chord(std::int64_t radius, std::int64_t distance) {
    return static_cast<std::int32_t>(isqrt((radius - distance) * (radius + distance)));
  }

 private:
  [[nodiscard]] std::int32_t reach_at(std::int32_t distance) const {
    return (distance == 0 ? radius_ : chord(radius_, distance)) + 1;
  }
  [[nodiscard]] Extent around(std::int32_t centre, std::int32_t reach) const {
    return {(centre - reach) >> bits_, (centre + reach) >> bits_};
  }

  int bits_;
  int dropped_;
  std::int32_t x_;  // This and the radius have span_bits fraction bits.
  std::int32_t grid_y_;
  std::int32_t radius_;
};

}  // namespace pru::fixed
