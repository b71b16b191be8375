#include "pru/io/scene/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "pru/api/point_state.hpp"
#include "pru/io/scene/statements.hpp"

namespace pru::io {
namespace {

int pair_x(std::uint32_t pair) { return static_cast<int>(pair & 0xffff); }
int pair_y(std::uint32_t pair) { return static_cast<int>(pair >> 16); }

std::string scene_numbers(std::span<const float> values) {
  std::string text;
  for (const float value : values) text += (text.empty() ? "" : " ") + scene_number(value);
  return text;
}

bool same_bits(std::span<const float> a, std::span<const float> b) {
  return std::ranges::equal(a, b, {}, float_bits, float_bits);
}

std::array<std::uint8_t, 4> color_bytes(Color color) {
  return std::bit_cast<std::array<std::uint8_t, 4>>(color);
}

// The call of glScissor or glViewport that gives two registers these values, if there is one.
std::optional<api::Rectangle> as_rectangle(std::uint32_t min, std::uint32_t max) {
  const api::Rectangle r{pair_x(min), pair_y(min), pair_x(max) - pair_x(min),
                         pair_y(max) - pair_y(min)};
  if (r.width < 0 || r.height < 0 || std::max(pair_x(max), pair_y(max)) > kMaxFramebufferSize) {
    return std::nullopt;
  }
  return r;
}

std::string register_operands(Reg reg, std::uint32_t value) {
  if (reg == Reg::kControl && value != 0) {
    std::vector<std::string_view> names;
    for (std::size_t bit = 0; bit < control::kNames.size(); ++bit) {
      if ((value >> bit & 1) != 0) names.push_back(control::kNames[bit]);
    }
    return fmt::format("{}", fmt::join(names, " "));
  }
  if (info(reg).format == RegFormat::kFloat) return scene_number(std::bit_cast<float>(value));
  if (info(reg).format == RegFormat::kBits) return std::to_string(value);
  return fmt::format("{} {}", pair_x(value), pair_y(value));
}

// The API whose calls come nearest to a state.
api::Api nearest_api(const State& state, const Canvas& canvas) {
  if (canvas.y_down) return api::Api::kVulkan;
  if (state.has(control::kAttenuate)) return api::Api::kGl;
  if (!state.has(control::kFade)) return api::Api::kGles2;
  return state.has(control::kVertexSize) ? api::Api::kGl : api::Api::kGlCore;
}

}  // namespace

SceneWriter::SceneWriter(Output output, const Config& config)
    : output_(std::move(output)), config_(config) {}

void SceneWriter::comment(std::string_view text) {
  constexpr std::size_t kLongest = 4096;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    std::string line(text.substr(0, std::min(end, kLongest)));
    std::ranges::replace_if(
        line, [](unsigned char c) { return c < ' '; }, ' ');
    put("# " + line);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

void SceneWriter::put(std::string_view statement) {
  constexpr std::size_t kChunk = std::size_t{1} << 16;
  text_.append(statement).push_back('\n');
  if (text_.size() < kChunk) return;
  output_(text_);
  text_.clear();
}

void SceneWriter::draw(std::span<const Vertex> vertices) {
  if (!vertices.empty()) put_state();
  for (const Vertex& vertex : vertices) put_vertex(vertex);
}

void SceneWriter::finish(std::uint64_t submitted) {
  // No vertex is left to use the registers, and a front end sends them only for one.
  put_target(reader());
  if (submitted > next_tag_) skip_to(submitted);
  output_(text_);
  text_.clear();
}

Canvas SceneWriter::wanted_canvas() const {
  if (canvas_) return *canvas_;
  const std::uint32_t size = wanted_.get(Reg::kFramebuffer);
  return {std::clamp(pair_x(size), 1, kMaxFramebufferSize),
          std::clamp(pair_y(size), 1, kMaxFramebufferSize), wanted_.samples(config_.max_samples),
          chosen_api == api::Api::kVulkan};
}

api::Context& SceneWriter::reader() {
  if (!reader_) {
    reader_.emplace(chosen_api.value_or(nearest_api(wanted_, wanted_canvas())), unused_);
    // Before any point that takes its size from the vertex, a statement will imply a shader.
    reader_->assume_vertex_shader();
    put(fmt::format("format {}", kSceneFormat));
    put(fmt::format("api {}", api::api_name(reader_->api())));
  }
  return *reader_;
}

void SceneWriter::put_state() {
  api::Context& gl = reader();
  put_target(gl);
  if (gl.registers() == wanted_) return;
  put_capabilities(gl);
  put_point_parameters(gl);
  put_boxes(gl);
  put_raw_registers(gl);
}

void SceneWriter::put_target(api::Context& gl) {
  const Canvas canvas = wanted_canvas();
  if (canvas.background != gl.canvas().background) {
    const auto bytes = color_bytes(canvas.background);
    put(fmt::format("glClearColor {:.3g} {:.3g} {:.3g} {:.3g}", bytes[0] / 255.0, bytes[1] / 255.0,
                    bytes[2] / 255.0, bytes[3] / 255.0));
    gl.clear_color(canvas.background);
  }
  if (canvas == gl.canvas()) return;
  if (canvas.samples <= config_.max_samples) {
    put(fmt::format("framebuffer {} {} {}", canvas.width, canvas.height, canvas.samples));
    gl.framebuffer(canvas.width, canvas.height, canvas.samples);
  }
  if (canvas == gl.canvas()) return;
  put(fmt::format("canvas {} {} {} {}", canvas.width, canvas.height, canvas.samples,
                  canvas.y_down ? "y_down" : "y_up"));
  gl.set_canvas(canvas);
}

void SceneWriter::put_capabilities(api::Context& gl) {
  const auto differs = [&](std::uint32_t bit) {
    return gl.registers().has(bit) != wanted_.has(bit);
  };
  for (const api::ControlCapability& capability : api::kControlCapabilities) {
    if (!differs(capability.bit) || !api::contains(capability.apis, gl.api())) continue;
    const bool on = wanted_.has(capability.bit);
    // The call would set both bits, and the register would have to be written after all.
    if (on && capability.bit == control::kSquare && !wanted_.has(control::kSmallSprites)) continue;
    put(fmt::format("{} {}", on ? "glEnable" : "glDisable", api::enum_name(capability.name)));
    gl.enable(capability.name, on);
  }
  for (const auto& [bit, which] : {std::pair{control::kEyeZOnly, api::Switch::kEyeZOnly},
                                   std::pair{control::kViewportCut, api::Switch::kViewportCut}}) {
    if (!differs(bit)) continue;
    put(fmt::format("switch {} {}", kSceneSwitches.at(static_cast<std::size_t>(which)),
                    wanted_.has(bit) ? "on" : "off"));
    gl.set_switch(which, wanted_.has(bit));
  }
  if (differs(control::kFlipT) && api::contains(api::in::kDesktop, gl.api())) {
    const api::Enum origin =
        wanted_.has(control::kFlipT) ? api::gl::kUpperLeft : api::gl::kLowerLeft;
    put("glPointParameteri GL_POINT_SPRITE_COORD_ORIGIN " + api::enum_name(origin));
    gl.point_parameter_i(api::gl::kPointSpriteCoordOrigin, static_cast<std::int32_t>(origin));
  }
}

void SceneWriter::put_point_parameters(api::Context& gl) {
  const auto differs = [&](Reg reg) { return gl.registers().get(reg) != wanted_.get(reg); };
  const float size = wanted_.get_float(Reg::kPointSize);
  if (differs(Reg::kPointSize) && size > 0 && api::contains(api::in::kSizeState, gl.api())) {
    put("glPointSize " + scene_number(size));
    gl.point_size(size);
  }
  for (const auto& [name, apis, reg] : api::kPointParameters) {
    if (!api::contains(apis, gl.api()) || reg == Reg::kControl) continue;
    if (reg == Reg::kAttenuationA) {
      constexpr std::array kTerms{Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC};
      if (std::ranges::none_of(kTerms, differs)) continue;
      const std::array values{wanted_.get_float(kTerms[0]), wanted_.get_float(kTerms[1]),
                              wanted_.get_float(kTerms[2])};
      put(fmt::format("glPointParameterfv {} {}", api::enum_name(name), scene_numbers(values)));
      gl.point_parameter_fv(name, values);
    } else if (const float value = wanted_.get_float(reg); differs(reg) && value >= 0) {
      put(fmt::format("glPointParameterf {} {}", api::enum_name(name), scene_number(value)));
      gl.point_parameter_f(name, value);
    }
  }
}

void SceneWriter::put_boxes(api::Context& gl) {
  const auto put_box = [&](std::string_view call, Reg min, Reg max, auto method) {
    const State& now = gl.registers();
    if (now.get(min) == wanted_.get(min) && now.get(max) == wanted_.get(max)) return;
    if (const auto r = as_rectangle(wanted_.get(min), wanted_.get(max))) {
      put(fmt::format("{} {} {} {} {}", call, r->x, r->y, r->width, r->height));
      (gl.*method)(*r);
    }
  };
  put_box("glScissor", Reg::kScissorMin, Reg::kScissorMax, &api::Context::scissor);
  put_box("glViewport", Reg::kViewportMin, Reg::kViewportMax, &api::Context::viewport);
}

void SceneWriter::put_raw_registers(api::Context& gl) {
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    const auto reg = static_cast<Reg>(i);
    if (gl.registers().get(reg) == wanted_.get(reg)) continue;
    put(fmt::format("register {} {}", info(reg).name, register_operands(reg, wanted_.get(reg))));
    gl.write_register(reg, wanted_.get(reg));
  }
}

void SceneWriter::skip_to(std::uint64_t tag) {
  if (tag < next_tag_) {
    throw InputError(fmt::format("a scene cannot hold point {} after point {}: tags must grow", tag,
                                 next_tag_ - 1));
  }
  if (tag > next_tag_) put(fmt::format("skip {}", tag - next_tag_));
  next_tag_ = tag;
}

void SceneWriter::put_vertex(const Vertex& v) {
  skip_to(v.tag);
  ++next_tag_;
  const bool written = v.flags == Vertex::kSizeWritten;
  // Only this statement takes a point that needs a feature which the unit lacks.
  if ((!written && (v.flags != 0 || float_bits(v.size) != 0)) ||
      !lacking_feature(v, wanted_, config_).empty()) {
    return put(
        fmt::format("vertex {} 0x{:08x} {}",
                    scene_numbers(std::array{v.x, v.y, v.z, v.eye[0], v.eye[1], v.eye[2], v.size}),
                    v.color, v.flags));
  }
  if (!written && wanted_.has(control::kVertexSize) && !default_size_) {
    put("switch default_size on");
    default_size_ = true;
  }
  if (v.color != attributes_.color) {
    put(fmt::format("glColor4ub {}", fmt::join(color_bytes(v.color), " ")));
  }
  if (!same_bits(v.eye, attributes_.eye)) put("eye " + scene_numbers(v.eye));
  if (v.flags != attributes_.flags || float_bits(v.size) != float_bits(attributes_.size)) {
    put("gl_PointSize " + (written ? scene_number(v.size) : "unwritten"));
  }
  attributes_ = v;
  const std::array window{v.x, v.y, v.z};
  put("point " + scene_numbers(std::span(window).first(float_bits(v.z) == 0 ? 2 : 3)));
}

std::string to_scene(const Recording& recording, const Config& config) {
  std::string text;
  SceneWriter writer([&](std::string_view part) { text += part; }, config);
  recording.replay(writer);
  writer.finish();
  return text;
}

}  // namespace pru::io
