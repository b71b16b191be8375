#pragma once

#include <array>
#include <limits>
#include <optional>

#include "pru/exact/size.hpp"
#include "tb/sim/ports/capacity.hpp"

namespace pru::stimulus {

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

/// The values that one input of a design can be given: those of its port's format, within a range.
///
///     for (const float x : scope.grid(ports::Input::kX).around(7.5)) sketch.point(x, 3, 1);
class Grid {
 public:
  static constexpr exact::Range kUnbounded{-kInfinity, kInfinity};

  /// Without a format, the port is a float. Only an unbounded grid of floats holds a NaN.
  explicit Grid(const std::optional<ports::Format>& format = {},
                const exact::Range& allowed = kUnbounded);
  static Grid only(double value) { return Grid({}, {value, value}); }
  [[nodiscard]] Grid within(const exact::Range& allowed) const;

  [[nodiscard]] float low() const { return low_; }
  [[nodiscard]] float high() const { return high_; }
  /// Between two neighbours; 0 for floating point.
  [[nodiscard]] double step() const { return format_ ? format_->step() : 0; }
  [[nodiscard]] bool varies() const { return low_ < high_; }

  [[nodiscard]] float nearest(float value) const;
  /// Whether it has this value, to the precision of a float. A zero or a NaN must keep its sign.
  [[nodiscard]] bool holds(double value) const;
  /// The next value on that side; or the grid's end, if there is none.
  [[nodiscard]] float below(double value) const { return next(value, -1); }
  [[nodiscard]] float above(double value) const { return next(value, 1); }
  /// The nearest value, and its neighbour on each side.
  [[nodiscard]] std::array<float, 3> around(double value) const;

 private:
  [[nodiscard]] float next(double value, float direction) const;

  std::optional<ports::Format> format_;
  bool bounded_ = false;
  float low_ = -kInfinity;
  float high_ = kInfinity;
};

}  // namespace pru::stimulus
