// A context's life, its errors, its target and its shaders.
#include "pru/api/context.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace pru::api {
namespace {

std::uint32_t initial_control(Api api) {
  using namespace control;
  switch (api) {
    case Api::kGlCore:
      return kMultisample | kSquare | kFade | kFlipT;
    case Api::kGles2:
      return kMultisample | kSquare | kVertexSize | kFlipT;
    case Api::kVulkan:
      return kMultisample | kSquare | kVertexSize;
    default:
      return kMultisample | kAttenuate | kFade | kFlipT;
  }
}

// OpenGL 4.6 lets a driver keep a point that is outside only the x and y planes, and Vulkan's
// pointClippingBehavior one that is outside any plane of the view volume.
Clipping least_clipping(Api api) {
  if (api == Api::kGles1) return Clipping::kAllPlanes;
  return api == Api::kVulkan ? Clipping::kUserPlanesOnly : Clipping::kNearAndFar;
}

}  // namespace

Color to_color(const std::array<float, 4>& channels) {
  const auto byte = [](float value) {
    return value > 0 ? static_cast<std::uint32_t>(std::lround(std::min(value, 1.0F) * 255.0)) : 0;
  };
  return rgba(byte(channels[0]), byte(channels[1]), byte(channels[2]), byte(channels[3]));
}

Context::Context(Api api, CommandSink& sink, ContextOptions options)
    : api_(api),
      options_(std::move(options)),
      stream_(sink),
      clipping_(api == Api::kGles2 ? Clipping::kNearAndFar : Clipping::kAllPlanes),
      least_clipping_(least_clipping(api)),
      shaders_(api) {
  options_.config = options_.config.resolved();
  view_.depth_from_zero = api == Api::kVulkan;
  stream_.change_state().set(Reg::kControl, initial_control(api));
  framebuffer(kDefaultFramebufferSize, kDefaultFramebufferSize);
}

std::uint64_t Context::finish() {
  if (in_begin_end()) end();
  stream_.finish();
  return submitted_;
}

std::string Context::located(std::string_view message) const {
  return options_.place ? fmt::format("{}: {}", options_.place(), message) : std::string(message);
}

void Context::refuse(std::string_view why) const { throw InputError(located(why)); }

void Context::refuse_if_any(const std::string& refusal) const {
  if (!refusal.empty()) refuse(refusal);
}

void Context::warn(std::string_view message) const {
  if (options_.warn) options_.warn(located(message));
}

void Context::raise(Enum error, std::string_view why) {
  if (error_ == gl::kNoError) error_ = error;
  warn(fmt::format("{}: {}; the call is ignored", enum_name(error), why));
}

void Context::raise_bad_enum(std::string_view call, Enum value) {
  raise(gl::kInvalidEnum, fmt::format("{} does not take {} in {}", call,
                                      value == 0 ? "0" : enum_name(value), api_name(api_)));
}

bool Context::may_call(std::string_view call, ApiSet apis) {
  if (!contains(apis, api_)) {
    raise(gl::kInvalidOperation, fmt::format("{} has no {}", api_name(api_), call));
    return false;
  }
  if (in_begin_end()) {
    raise(gl::kInvalidOperation, fmt::format("{} cannot stand between glBegin and glEnd", call));
    return false;
  }
  return true;
}

Enum Context::get_error() {
  return may_call("glGetError") ? std::exchange(error_, gl::kNoError) : gl::kNoError;
}

void Context::framebuffer(int width, int height, int samples) {
  if (std::min(width, height) < 1 || std::max(width, height) > kMaxFramebufferSize) {
    refuse(fmt::format("a framebuffer of {} x {}: each side must be from 1 to {}", width, height,
                       kMaxFramebufferSize));
  }
  const auto count = static_cast<unsigned>(samples);
  if (!std::has_single_bit(count) || count > kMaxSamples) {
    refuse(fmt::format("{} samples: a framebuffer has 1, 2, 4, 8 or 16", samples));
  }
  if (samples > options_.config.max_samples) {
    refuse(fmt::format("{} samples: the configuration has max_samples = {}", samples,
                       options_.config.max_samples));
  }
  if (!may_call("a change of framebuffer")) return;
  write_register(Reg::kFramebuffer, pack_xy(width, height));
  write_register(Reg::kSamplesLog2, static_cast<std::uint32_t>(std::countr_zero(count)));
  set_canvas({width, height, samples, api_ == Api::kVulkan, canvas().background});
  viewport({0, 0, width, height});
}

void Context::clear_color(Color color) {
  if (may_call("glClearColor")) stream_.change_canvas().background = color;
}

void Context::write_register(Reg reg, std::uint32_t value) {
  stream_.change_state().set(reg, value);
  size_max_given_ = size_max_given_ || reg == Reg::kSizeMax;
  if (reg != Reg::kControl) return;
  // The bits stay as written until a call changes what they depend on.
  program_point_size_ = (value & control::kVertexSize) != 0;
  assumed_shader_ = true;
}

void Context::set_box(Reg min, Reg max, const Rectangle& rectangle) {
  const auto held = [](std::int64_t value) {
    return static_cast<int>(std::clamp<std::int64_t>(value, 0, kMaxFramebufferSize));
  };
  const std::int64_t x = rectangle.x;
  const std::int64_t y = rectangle.y;
  const std::int64_t other_y = y + rectangle.height;  // The lower one in a flipped viewport.
  write_register(min, pack_xy(held(x), held(std::min(y, other_y))));
  write_register(max, pack_xy(held(x + rectangle.width), held(std::max(y, other_y))));
}

void Context::viewport(const Rectangle& rectangle) {
  if (!may_call("glViewport")) return;
  // Vulkan flips the picture with a negative height.
  if (rectangle.width < 0 || (rectangle.height < 0 && api_ != Api::kVulkan)) {
    return raise(gl::kInvalidValue, "glViewport takes no negative width or height");
  }
  view_.viewport = {rectangle.x, rectangle.y, std::min(rectangle.width, kMaxFramebufferSize),
                    std::clamp(rectangle.height, -kMaxFramebufferSize, kMaxFramebufferSize)};
  set_box(Reg::kViewportMin, Reg::kViewportMax, view_.viewport);
}

void Context::scissor(const Rectangle& rectangle) {
  if (!may_call("glScissor")) return;
  if (rectangle.width < 0 || rectangle.height < 0) {
    return raise(gl::kInvalidValue, "glScissor takes no negative width or height");
  }
  scissor_ = rectangle;
  set_box(Reg::kScissorMin, Reg::kScissorMax, rectangle);
}

void Context::depth_range(double z_near, double z_far) {
  if (!may_call("glDepthRange")) return;
  const auto held = [](double depth) { return depth > 0 ? std::min(depth, 1.0) : 0.0; };
  view_.depth_near = held(z_near);
  view_.depth_far = held(z_far);
}

void Context::set_switch(Switch which, bool on) {
  if (!may_call("a switch")) return;
  switch (which) {
    case Switch::kEyeZOnly:
      return stream_.change_state().enable(control::kEyeZOnly, on);
    case Switch::kViewportCut:
      return stream_.change_state().enable(control::kViewportCut, on);
    case Switch::kDefaultSize:
      default_size_ = on;
      if (on) assume_vertex_shader();
      return;
    case Switch::kPolygonModePointSize:
      polygon_mode_point_size_ = on;
      return;
    case Switch::kMaintenance5:
      maintenance5_ = on;
      warned_of_size_ = false;
      return;
    case Switch::kLaterStagePointSize:
      later_stage_point_size_ = on;
      warned_of_size_ = false;
      return;
  }
}

void Context::set_clipping(Clipping clipping) {
  if (may_call("a switch")) clipping_ = least_clipping_ = clipping;
}

void Context::glsl_version(int version) {
  refuse_if_any(shaders_.check_version(version));
  shaders_.set_version(version);
}

void Context::shader_output(BuiltIn target, std::optional<float> value) {
  if (!contains(in::kShaders, api_)) return raise(gl::kInvalidOperation, "gles1 has no shaders");
  refuse_if_any(shaders_.check_built_in(target));
  assume_vertex_shader();
  std::optional<float>& output = shaders_.first_outputs()[target];
  if (target.kind == BuiltIn::Kind::kPointSize && output && !value) warned_of_size_ = false;
  output = value;
}

void Context::attach_shader(ShaderStage stage, std::vector<ShaderStep> steps) {
  refuse_if_any(shaders_.check_stage(stage));
  for (const ShaderStep& step : steps) refuse_if_any(shaders_.check_step(stage, step));
  if (!may_call("a change of shader")) return;
  shaders_.attach(stage, std::move(steps));
  choose_size_source();
  warned_of_size_ = false;
}

void Context::detach_shader(ShaderStage stage) {
  if (!may_call("a change of shader")) return;
  shaders_.detach(stage);
  if (api_ == Api::kGl && (stage == ShaderStage::kVertex || stage == ShaderStage::kMesh) &&
      !shaders_.has(ShaderStage::kVertex) && !shaders_.has(ShaderStage::kMesh)) {
    assumed_shader_ = false;
    shaders_.first_outputs() = {};
  }
  choose_size_source();
  warned_of_size_ = false;
}

void Context::assume_vertex_shader() {
  if (assumed_shader_.value_or(false)) return;
  assumed_shader_ = true;
  choose_size_source();
}

bool Context::shader_is_in_doubt() const {
  return api_ == Api::kGl && program_point_size_ && !assumed_shader_ && !shaders_.has_any();
}

}  // namespace pru::api
