#include "pru/exact/size.hpp"

#include <cmath>
#include <limits>

namespace pru::exact {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

/// 0 for a negative value or NaN.
double positive_part(double value) { return value > 0 ? value : 0; }

double attenuation_term(double coefficient, double power_of_d) {
  if (std::isnan(coefficient)) return coefficient;
  return coefficient == 0 || power_of_d == 0 ? 0 : coefficient * power_of_d;
}

}  // namespace

Limits Limits::of(const Config& config) {
  const Config c = config.resolved();
  return {.square_sizes = {1, static_cast<double>(c.max_size)},
          .disc_sizes = {c.min_disc_size, static_cast<double>(c.max_disc_size)},
          .max_samples = c.max_samples,
          .sprite_floor = c.min_sprite_size() > c.min_disc_size ? c.min_sprite_size() : 0};
}

bool has_position(const Vertex& vertex) {
  return std::isfinite(vertex.x) && std::isfinite(vertex.y) && std::isfinite(vertex.z);
}

double requested_size(const Vertex& vertex, const State& state) {
  if (!state.has(control::kVertexSize)) return positive_part(state.get_float(Reg::kPointSize));
  return (vertex.flags & Vertex::kSizeWritten) != 0 ? positive_part(vertex.size) : 1;
}

bool attenuates(const State& state) {
  return state.has(control::kAttenuate) &&
         (state.get_float(Reg::kAttenuationA) != 1 || state.get_float(Reg::kAttenuationB) != 0 ||
          state.get_float(Reg::kAttenuationC) != 0);
}

double squared_eye_distance(const Vertex& vertex, const State& state) {
  const double x = vertex.eye[0];
  const double y = vertex.eye[1];
  const double z = vertex.eye[2];
  const double squared = state.has(control::kEyeZOnly) ? z * z : x * x + y * y + z * z;
  return std::isnan(squared) ? kEndless : squared;
}

std::array<double, 3> attenuation_terms(const Vertex& vertex, const State& state) {
  const double d_squared = squared_eye_distance(vertex, state);
  return {state.get_float(Reg::kAttenuationA),
          attenuation_term(state.get_float(Reg::kAttenuationB), std::sqrt(d_squared)),
          attenuation_term(state.get_float(Reg::kAttenuationC), d_squared)};
}

double attenuate(double size, double denominator) {
  if (!(denominator > 0) || std::isinf(size)) return kEndless;
  return size / std::sqrt(denominator);
}

Range user_clamp(const State& state) {
  if (!state.has(control::kAttenuate)) return {0, kEndless};
  const double max = state.get_float(Reg::kSizeMax);
  return {positive_part(state.get_float(Reg::kSizeMin)),
          std::isnan(max) ? kEndless : positive_part(max)};
}

double derived_size(const Vertex& vertex, const State& state, const Limits& limits) {
  double size = requested_size(vertex, state);
  if (attenuates(state)) {
    const auto [constant, linear, quadratic] = attenuation_terms(vertex, state);
    size = attenuate(size, constant + linear + quadratic);
  }
  return limits.sizes(state).clamp(user_clamp(state).clamp(size));
}

double fade_threshold(const State& state, const Limits& limits) {
  const bool fading = state.has(control::kFade) && state.multisampling(limits.max_samples);
  return fading ? positive_part(state.get_float(Reg::kFadeThreshold)) : 0;
}

double fade_factor(double derived, double threshold) {
  return derived < threshold ? (derived / threshold) * (derived / threshold) : 1;
}

std::optional<Point> set_up(const Vertex& vertex, const State& state, const Limits& limits) {
  if (!has_position(vertex)) return std::nullopt;
  const Shape shape = state.shape(limits.max_samples);
  const double derived = derived_size(vertex, state, limits);
  const double threshold = fade_threshold(state, limits);
  return Point{.tag = vertex.tag,
               .shape = shape,
               .x = vertex.x,
               .y = vertex.y,
               .width = std::max(derived, limits.sizes(state).clamp(threshold)),
               .derived = derived,
               .fade = fade_factor(derived, threshold)};
}

}  // namespace pru::exact
