#include "tb/verify/stimulus/grid.hpp"

#include <algorithm>
#include <cmath>

namespace pru::stimulus {

Grid::Grid(const std::optional<ports::Format>& format, const exact::Range& allowed)
    : format_(format) {
  if (format && format->kind == ports::Format::Kind::kFloat && format->bits == 32) format_.reset();
  const auto inner_end = [&](double end, float inward) {
    const float held = nearest(static_cast<float>(end));
    return (held - end) * inward < 0 ? next(end, inward) : held;
  };
  const float low = inner_end(allowed.low, 1);
  const float high = inner_end(allowed.high, -1);
  low_ = std::min(low, high);
  high_ = high;
  bounded_ = allowed != kUnbounded;
}

Grid Grid::within(const exact::Range& allowed) const {
  const exact::Range own{low_, high_};
  return Grid(format_, {own.clamp(allowed.low), own.clamp(allowed.high)});
}

float Grid::nearest(float value) const {
  if (bounded_ && !varies()) return low_;
  if (bounded_) value = std::isnan(value) ? low_ : std::clamp(value, low_, high_);
  return format_ ? static_cast<float>(format_->nearest(value)) : value;
}

bool Grid::holds(double value) const {
  const auto wanted = static_cast<float>(value);
  const float held = nearest(wanted);
  return (held == wanted || (std::isnan(held) && std::isnan(wanted))) &&
         std::signbit(held) == std::signbit(wanted);
}

std::array<float, 3> Grid::around(double value) const {
  const float middle = nearest(static_cast<float>(value));
  return {below(middle), middle, above(middle)};
}

// It goes twice as far each time, so a format that is coarser than a float needs few tries.
float Grid::next(double value, float direction) const {
  const auto start = static_cast<float>(value);
  const auto is_past = [&](float held) { return (held - value) * direction > 0; };
  float held = nearest(start);
  if (is_past(held)) return held;
  const float beside = std::nextafter(start, direction * kInfinity);
  if (!format_ || std::isinf(start)) return nearest(beside);
  for (double distance = std::max<double>(std::abs(beside - start), step());
       !is_past(held) && distance < 0x1p64; distance *= 2) {
    held = nearest(static_cast<float>(value + direction * distance));
  }
  return held;
}

}  // namespace pru::stimulus
