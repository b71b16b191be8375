// The size rules of docs/reference/rules.md, in real numbers, one step a function.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "pru/core/config.hpp"
#include "pru/core/sink.hpp"
#include "pru/core/state.hpp"

namespace pru::exact {

/// The numbers from `low` to `high`, both included.
struct Range {
  double low = 0;
  double high = 0;

  /// If the ends are crossed, `high` wins.
  [[nodiscard]] constexpr double clamp(double value) const {
    return std::min(std::max(value, low), high);
  }
  [[nodiscard]] constexpr bool contains(double value) const {
    return value >= low && value <= high;
  }
  bool operator==(const Range&) const = default;
};

/// All that the rules leave to the implementation, apart from precision.
struct Limits {
  Range square_sizes{1, 2048};  ///< Of aliased points too.
  Range disc_sizes{0.125, 256};
  int max_samples = kMaxSamples;
  double sprite_floor = 0;  ///< No sprite is smaller, however small a disc may be.

  /// Throws InputError for a configuration that cannot work.
  static Limits of(const Config& config);

  [[nodiscard]] const Range& sizes(Shape shape) const {
    return is_disc(shape) ? disc_sizes : square_sizes;
  }
  /// The sizes supported in a state. OpenGL's and ES 1.1's sprites reach down as far as discs do.
  [[nodiscard]] Range sizes(const State& state) const {
    const Shape shape = state.shape(max_samples);
    if (shape != Shape::kSquare || !state.has(control::kSmallSprites)) return sizes(shape);
    return {std::min(square_sizes.low, std::max(disc_sizes.low, sprite_floor)), square_sizes.high};
  }
};

/// Whether window x, y and z are all finite. Any other point is discarded.
bool has_position(const Vertex& vertex);

/// The size from the state or the vertex, in [0, ∞].
double requested_size(const Vertex& vertex, const State& state);

/// Whether attenuation applies, with other coefficients than (1, 0, 0).
bool attenuates(const State& state);

/// d², in [0, ∞].
double squared_eye_distance(const Vertex& vertex, const State& state);

/// a, b·d and c·d². A term with a factor of 0 is 0, unless its coefficient is NaN.
std::array<double, 3> attenuation_terms(const Vertex& vertex, const State& state);

/// size · sqrt(1 / denominator); infinite unless the denominator is above 0.
double attenuate(double size, double denominator);

/// MIN and MAX, or [0, ∞] where they do not apply.
Range user_clamp(const State& state);

/// The size after attenuation and both clamps.
double derived_size(const Vertex& vertex, const State& state, const Limits& limits);

/// The size below which a point fades: 0 where none does.
double fade_threshold(const State& state, const Limits& limits);

double fade_factor(double derived, double threshold);

/// All of the above. Gives nothing for a point that is discarded.
std::optional<Point> set_up(const Vertex& vertex, const State& state, const Limits& limits);

}  // namespace pru::exact
