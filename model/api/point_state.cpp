// The calls that set point state and capabilities. The registers hold this state themselves.
#include "pru/api/point_state.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pru/api/context.hpp"
#include "pru/api/other_state.hpp"

namespace pru::api {
namespace {

const ControlCapability* find_control_capability(Enum name, Api api) {
  const auto* found = std::ranges::find(kControlCapabilities, name, &ControlCapability::name);
  return found != kControlCapabilities.end() && contains(found->apis, api) ? found : nullptr;
}

bool is_client_array(Enum name, Api api) {
  return name == gl::kPointSizeArrayOes ? api == Api::kGles1
                                        : has_other_state(api, StateKind::kClientArray, name);
}

bool is_clip_plane(Enum name) { return name - gl::kClipPlane0 < kMaxClipPlanes; }

std::vector<float> scaled_floats(std::span<const std::int32_t> values, float unit) {
  std::vector<float> floats;
  for (const std::int32_t value : values) floats.push_back(static_cast<float>(value) * unit);
  return floats;
}

}  // namespace

void Context::point_size(float size) {
  if (!may_call("glPointSize", in::kSizeState)) return;
  if (size <= 0) {
    return raise(gl::kInvalidValue, fmt::format("glPointSize needs more than 0, not {}", size));
  }
  write_register(Reg::kPointSize, float_bits(size));
}

void Context::point_size_x(Fixed size) {
  if (may_call("glPointSizex", in::kGles1)) point_size(from_fixed(size));
}

void Context::point_parameter_f(Enum name, float value) {
  if (!may_call("glPointParameterf", in::kSizeState)) return;
  set_point_parameter("glPointParameterf", name, {&value, 1}, false);
}

void Context::point_parameter_i(Enum name, std::int32_t value) {
  if (!may_call("glPointParameteri", in::kDesktop)) return;
  set_point_parameter("glPointParameteri", name, std::array{static_cast<float>(value)}, false);
}

void Context::point_parameter_x(Enum name, Fixed value) {
  if (!may_call("glPointParameterx", in::kGles1)) return;
  set_point_parameter("glPointParameterx", name, std::array{from_fixed(value)}, false);
}

void Context::point_parameter_fv(Enum name, std::span<const float> values) {
  if (!may_call("glPointParameterfv", in::kSizeState)) return;
  set_point_parameter("glPointParameterfv", name, values, true);
}

void Context::point_parameter_iv(Enum name, std::span<const std::int32_t> values) {
  if (!may_call("glPointParameteriv", in::kDesktop)) return;
  set_point_parameter("glPointParameteriv", name, scaled_floats(values, 1), true);
}

void Context::point_parameter_xv(Enum name, std::span<const Fixed> values) {
  if (!may_call("glPointParameterxv", in::kGles1)) return;
  set_point_parameter("glPointParameterxv", name, scaled_floats(values, from_fixed(1)), true);
}

void Context::set_point_parameter(std::string_view call, Enum name, std::span<const float> values,
                                  bool is_vector) {
  const auto* found = std::ranges::find(kPointParameters, name, &PointParameter::name);
  const std::size_t count = name == gl::kPointDistanceAttenuation ? 3 : 1;
  if (found == kPointParameters.end() || !contains(found->apis, api_) ||
      (count > 1 && !is_vector)) {
    return raise_bad_enum(call, name);
  }
  if (values.size() != count) {
    refuse(fmt::format("{} takes {}, not {}", enum_name(name), count == 1 ? "1 value" : "3 values",
                       values.size()));
  }
  if (name == gl::kPointDistanceAttenuation) {
    write_register(Reg::kAttenuationA, float_bits(values[0]));
    write_register(Reg::kAttenuationB, float_bits(values[1]));
    write_register(Reg::kAttenuationC, float_bits(values[2]));
  } else if (name == gl::kPointSpriteCoordOrigin) {
    if (values[0] != gl::kUpperLeft && values[0] != gl::kLowerLeft) {
      return raise(gl::kInvalidEnum, "the sprite origin is GL_UPPER_LEFT or GL_LOWER_LEFT");
    }
    stream_.change_state().enable(control::kFlipT, values[0] == gl::kUpperLeft);
  } else if (values[0] < 0) {
    raise(gl::kInvalidValue, fmt::format("{} needs 0 or more, not {}", enum_name(name), values[0]));
  } else {
    write_register(found->reg, float_bits(values[0]));
  }
}

// OpenGL 2.1, section 3.3: the fixed functions attenuate and clamp the state's size, whatever
// GL_PROGRAM_POINT_SIZE says. While a shader is active they do not, wherever the size comes from.
void Context::choose_size_source() {
  if (api_ != Api::kGl) return;
  const bool from_shader = program_point_size_ && (shaders_.has_any() || assumed_shader_ == true);
  stream_.change_state().enable(control::kVertexSize, from_shader);
  stream_.change_state().enable(control::kAttenuate, !from_shader && !shaders_.has_any());
}

std::optional<bool> Context::capability_state(Enum capability) const {
  if (capability == gl::kProgramPointSize && api_ == Api::kGl) return program_point_size_;
  if (const auto* found = find_control_capability(capability, api_)) {
    return registers().has(found->bit);
  }
  if (capability == gl::kCullFace) return polygons_.cull;
  if (capability == gl::kPointSizeArrayOes && api_ == Api::kGles1) {
    return registers().has(control::kVertexSize);
  }
  if (is_clip_plane(capability) && contains(in::kSizeState, api_)) {
    return plane_enabled_[capability - gl::kClipPlane0];
  }
  if (!has_other_state(api_, StateKind::kCapability, capability) &&
      !is_client_array(capability, api_)) {
    return std::nullopt;
  }
  if (capability == gl::kDepthClamp) return view_.depth_clamp;
  if (capability == gl::kRasterizerDiscard) return rasterizer_discard_;
  return std::ranges::count(enabled_without_effect_, capability) != 0;
}

void Context::enable(Enum capability, bool on) {
  const std::string_view call = on ? "glEnable" : "glDisable";
  if (!may_call(call)) return;
  const std::optional<bool> was_on = capability_state(capability);
  if (!was_on || is_client_array(capability, api_)) return raise_bad_enum(call, capability);

  if (capability == gl::kProgramPointSize && api_ == Api::kGl) {
    program_point_size_ = on;
    choose_size_source();
  } else if (const auto* found = find_control_capability(capability, api_)) {
    stream_.change_state().enable(found->bit, on);
    // The APIs that have this capability want their sprites to support every smooth size.
    if (capability == gl::kPointSprite) stream_.change_state().enable(control::kSmallSprites, on);
  } else if (capability == gl::kCullFace) {
    polygons_.cull = on;
  } else if (is_clip_plane(capability)) {
    plane_enabled_[capability - gl::kClipPlane0] = on;
  } else if (capability == gl::kDepthClamp) {
    view_.depth_clamp = on;
  } else if (capability == gl::kRasterizerDiscard) {
    rasterizer_discard_ = on;
  } else {
    keep_enabled(capability, on);
    if (!on || *was_on || capability == gl::kBlend) return;  // Pictures are always blended.
    warn(fmt::format("{} has no effect on the point rasterizer", enum_name(capability)));
  }
}

void Context::keep_enabled(Enum name, bool on) {
  std::erase(enabled_without_effect_, name);
  if (on) enabled_without_effect_.push_back(name);
}

bool Context::is_enabled(Enum capability) {
  if (!may_call("glIsEnabled")) return false;
  const std::optional<bool> on = capability_state(capability);
  if (!on) raise_bad_enum("glIsEnabled", capability);
  return on.value_or(false);
}

void Context::enable_client_state(Enum array, bool on) {
  const std::string_view call = on ? "glEnableClientState" : "glDisableClientState";
  if (!may_call(call, in::kFixedFunction)) return;
  if (!is_client_array(array, api_)) return raise_bad_enum(call, array);
  if (array != gl::kPointSizeArrayOes) return keep_enabled(array, on);
  stream_.change_state().enable(control::kVertexSize, on);
}

void Context::point_size_pointer(std::vector<float> sizes) {
  // It stands for the array's contents, which belong to the vertices, so glBegin is no obstacle.
  if (api_ != Api::kGles1) {
    return raise(gl::kInvalidOperation,
                 fmt::format("{} has no glPointSizePointerOES", api_name(api_)));
  }
  size_array_ = std::move(sizes);
  next_array_size_ = 0;
}

bool Context::is_coord_replace(std::string_view call, Enum target, Enum name) {
  if (!may_call(call, in::kFixedFunction)) return false;
  if (target == gl::kPointSprite && name == gl::kCoordReplace) return true;
  if (target == gl::kTextureEnv || (target == gl::kTextureFilterControl && api_ == Api::kGl)) {
    warn(fmt::format("{} has no effect on the point rasterizer", enum_name(target)));
  } else {
    raise_bad_enum(call, target == gl::kPointSprite ? name : target);
  }
  return false;
}

void Context::tex_env(Enum target, Enum name, float value) {
  if (!is_coord_replace("glTexEnv", target, name)) return;
  if (value != 0 && value != 1) {
    return raise(gl::kInvalidValue, "GL_COORD_REPLACE is GL_TRUE or GL_FALSE");
  }
  coord_replace_ = value == 1;
}

std::vector<std::int32_t> Context::get_tex_env(Enum target, Enum name) {
  if (!is_coord_replace("glGetTexEnv", target, name)) return {};
  return {coord_replace_ ? 1 : 0};
}

void Context::hint(Enum target, Enum mode) {
  if (!may_call("glHint", in::kAll & ~in::kVulkan)) return;
  if (!has_other_state(api_, StateKind::kHint, target)) return raise_bad_enum("glHint", target);
  if (mode < gl::kDontCare || mode > gl::kNicest) return raise_bad_enum("glHint", mode);
  hints_[target] = mode;
}

}  // namespace pru::api
