// glGet. Each group of names gives no values for a name that it, or the API, lacks.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pru/api/context.hpp"
#include "pru/api/other_state.hpp"

namespace pru::api {
namespace {

using Values = std::vector<double>;

Values if_in(ApiSet apis, Api api, Values values) {
  return contains(apis, api) ? std::move(values) : Values{};
}

Values rectangle_values(const Rectangle& r) {
  return {1.0 * r.x, 1.0 * r.y, 1.0 * r.width, 1.0 * r.height};
}

// Nearest, and held to the type's range.
std::vector<std::int32_t> nearest_integers(const Values& values, double scale) {
  using Limits = std::numeric_limits<std::int32_t>;
  std::vector<std::int32_t> integers;
  for (const double value : values) {
    const double held = std::clamp<double>(std::round(value * scale), Limits::min(), Limits::max());
    integers.push_back(std::isnan(held) ? 0 : static_cast<std::int32_t>(held));
  }
  return integers;
}

}  // namespace

PointLimits Context::point_limits() const {
  return {{1, static_cast<float>(options_.config.max_size)},
          std::ldexp(1.0F, -options_.config.size_frac_bits)};
}

Values Context::point_state_values(Enum name) const {
  const auto value = [&](Reg reg) -> double { return registers().get_float(reg); };
  switch (name) {
    case gl::kPointSize:
      return if_in(in::kSizeState, api_, {value(Reg::kPointSize)});
    case gl::kPointSizeMin:
      return if_in(in::kFixedFunction, api_, {value(Reg::kSizeMin)});
    case gl::kPointSizeMax:
      return if_in(in::kFixedFunction, api_,
                   {size_max_given_ ? value(Reg::kSizeMax) : options_.config.max_size});
    case gl::kPointFadeThresholdSize:
      return if_in(in::kSizeState, api_, {value(Reg::kFadeThreshold)});
    case gl::kPointDistanceAttenuation:
      return if_in(
          in::kFixedFunction, api_,
          {value(Reg::kAttenuationA), value(Reg::kAttenuationB), value(Reg::kAttenuationC)});
    case gl::kPointSpriteCoordOrigin:
      return if_in(in::kDesktop, api_,
                   {1.0 * (registers().has(control::kFlipT) ? gl::kUpperLeft : gl::kLowerLeft)});
    default:
      return {};
  }
}

Values Context::point_limit_values(Enum name) const {
  const Config& config = options_.config;
  const PointLimits limits = point_limits();
  Values squares{limits.point_size_range[0], limits.point_size_range[1]};
  const double step = limits.point_size_granularity;
  switch (name) {
    case gl::kAliasedPointSizeRange:
      return if_in(in::kFixedFunction | in::kGles2, api_, squares);
    case gl::kAliasedPointSizeGranularity:
      // Aliased points are whole pixels wide; the squares of ES 2.0 are not.
      return api_ == Api::kGles2 ? Values{step} : if_in(in::kFixedFunction, api_, {1});
    case gl::kSmoothPointSizeRange:
      // The same enum is GL_POINT_SIZE_RANGE, which in the core profile describes squares.
      if (api_ == Api::kGlCore) return squares;
      return if_in(in::kFixedFunction, api_, {config.min_disc_size, 1.0 * config.max_disc_size});
    case gl::kSmoothPointSizeGranularity:
      return if_in(in::kDesktop, api_, {step});
    case gl::kSubpixelBits:
      return {1.0 * config.subpixel_bits};
    default:
      return {};
  }
}

Values Context::view_values(Enum name) const {
  const bool multisampled = canvas().samples > 1;
  switch (name) {
    case gl::kViewport:
      return rectangle_values(view_.viewport);
    case gl::kScissorBox:
      return rectangle_values(scissor_.value_or(Rectangle{0, 0, canvas().width, canvas().height}));
    case gl::kMaxViewportDims:
      return {kMaxFramebufferSize, kMaxFramebufferSize};
    case gl::kDepthRange:
      return {view_.depth_near, view_.depth_far};
    case gl::kSampleBuffers:
      return {multisampled ? 1.0 : 0.0};
    case gl::kSamples:
      return {multisampled ? canvas().samples : 0.0};
    case gl::kMaxClipPlanes:
      return if_in(in::kSizeState, api_, {kMaxClipPlanes});
    case gl::kMatrixMode:
      return {1.0 * matrix_mode_};
    case gl::kModelviewMatrix:
    case gl::kProjectionMatrix: {
      const Matrix& matrix = stacks_[name - gl::kModelviewMatrix].back();
      return {matrix.begin(), matrix.end()};
    }
    default:
      return {};
  }
}

Values Context::polygon_values(Enum name) const {
  switch (name) {
    case gl::kPolygonMode:
      return if_in(in::kDesktop, api_, {1.0 * polygons_.front_mode, 1.0 * polygons_.back_mode});
    case gl::kEdgeFlag:
      return if_in(in::kGl, api_, {edge_flag_ ? 1.0 : 0.0});
    case gl::kCullFaceMode:
      return {1.0 * polygons_.cull_face};
    case gl::kFrontFace:
      return {1.0 * polygons_.front_face};
    default:
      return {};
  }
}

Values Context::query(std::string_view call, Enum name, ApiSet apis) {
  if (!may_call(call, apis)) return {};
  if (const std::optional<bool> on = capability_state(name)) return {*on ? 1.0 : 0.0};
  if (has_other_state(api_, StateKind::kHint, name)) {
    return {1.0 * (hints_.contains(name) ? hints_.at(name) : gl::kDontCare)};
  }
  Values values = point_state_values(name);
  if (values.empty()) values = point_limit_values(name);
  if (values.empty()) values = view_values(name);
  if (values.empty()) values = polygon_values(name);
  if (!values.empty()) return values;
  if (has_query(api_, name)) {
    warn(fmt::format("{} has no answer here for {}, which is legal but is not point state", call,
                     enum_name(name)));
  } else {
    raise_bad_enum(call, name);
  }
  return {};
}

std::vector<float> Context::get_floats(Enum name) {
  const Values values = query("glGetFloatv", name);
  return {values.begin(), values.end()};
}

std::vector<std::int32_t> Context::get_integers(Enum name) {
  // GL maps a depth of 1 to the largest integer.
  const double scale = name == gl::kDepthRange ? std::numeric_limits<std::int32_t>::max() : 1;
  return nearest_integers(query("glGetIntegerv", name), scale);
}

std::vector<bool> Context::get_booleans(Enum name) {
  const Values values = query("glGetBooleanv", name);
  return {values.begin(), values.end()};
}

std::vector<Fixed> Context::get_fixed(Enum name) {
  // An enum is not scaled.
  const bool is_enum = name == gl::kMatrixMode || name == gl::kCullFaceMode ||
                       name == gl::kFrontFace || has_other_state(api_, StateKind::kHint, name);
  const double scale = is_enum ? 1 : 1 / from_fixed(1);
  return nearest_integers(query("glGetFixedv", name, in::kGles1), scale);
}

}  // namespace pru::api
