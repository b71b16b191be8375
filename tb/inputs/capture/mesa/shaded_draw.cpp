#include "tb/inputs/capture/mesa/shaded_draw.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tb/inputs/capture/mesa/mesa_replay.hpp"

namespace pru::capture {
namespace {

using probe::Profile;

api::Api api_of(Profile profile) {
  if (profile == Profile::kEs) return api::Api::kGles2;
  return profile == Profile::kCore ? api::Api::kGlCore : api::Api::kGl;
}

bool hides_edges(const GlContext& context, const Draw& draw) {
  return !context.edge_flag || context.client.arrays->edge_flag.enabled ||
         std::ranges::any_of(draw.elements, [](const Element& e) { return e.edge_flag == false; });
}

void refuse_unsupported(const GlContext& context, const Draw& draw, const probe::Record& record) {
  const probe::DrawState& state = record.state;
  if (draw.is_immediate && !draw.obstacle.empty()) throw Obstacle(draw.obstacle);
  if (std::ranges::any_of(context.objects->mappings, [](auto& m) { return m.second.unseen; })) {
    throw Obstacle("a buffer is under a persistent mapping whose writes the capture does not hold");
  }
  if (std::ranges::any_of(state.viewport, [](float v) { return v != std::floor(v); })) {
    throw Obstacle("its viewport is not in whole pixels");
  }
  if (state.primitive != GL_POINTS && hides_edges(context, draw)) {
    throw Obstacle("edge flags are not supported with shaders");
  }
  const bool has_planes = std::ranges::any_of(
      state.planes, [](const api::Vec4& plane) { return plane != api::Vec4{}; });
  if (has_planes && record.layout.clip_distances.count + record.layout.clip_vertex.count == 0) {
    throw Obstacle("clipping is undefined: a plane is on, and gl_ClipVertex is not written");
  }
}

// These come from the calls, since Mesa's answers have its own limits in them.
void copy_point_parameters(api::Context& from, api::Context& to) {
  if (to.api() == api::Api::kGles2) return;
  for (const Reg reg : {Reg::kPointSize, Reg::kFadeThreshold}) {
    to.write_register(reg, from.registers().get(reg));
  }
  to.point_parameter_fv(GL_POINT_SPRITE_COORD_ORIGIN,
                        from.get_floats(GL_POINT_SPRITE_COORD_ORIGIN));
  if (to.api() != api::Api::kGl) return;
  for (const Reg reg : {Reg::kSizeMin, Reg::kSizeMax}) {
    to.write_register(reg, from.registers().get(reg));
  }
}

void set_driver_state(const probe::DrawState& state, api::Context& gl) {
  const auto whole = [&](std::size_t i) { return static_cast<std::int32_t>(state.viewport[i]); };
  gl.viewport({whole(0), whole(1), whole(2), whole(3)});
  gl.depth_range(state.depth_range[0], state.depth_range[1]);
  if (const auto& box = state.scissor_box; state.scissor_test) {
    gl.scissor({box[0], box[1], box[2], box[3]});
    gl.enable(GL_SCISSOR_TEST);
  }
  if (state.profile == Profile::kEs) return;
  gl.enable(GL_PROGRAM_POINT_SIZE, state.program_point_size);
  gl.enable(GL_MULTISAMPLE, state.multisample);
  if (state.point_smooth) gl.enable(GL_POINT_SMOOTH);
  if (state.point_sprite) gl.enable(GL_POINT_SPRITE);
  if (state.primitive == GL_POINTS) return;
  gl.polygon_mode(GL_FRONT_AND_BACK, static_cast<Enum>(state.polygon_modes[0]));
  if (state.profile != Profile::kCore) {
    gl.polygon_mode(GL_BACK, static_cast<Enum>(state.polygon_modes[1]));
  }
  gl.enable(GL_CULL_FACE, state.cull_face);
  gl.cull_face(state.culled_face);
  const bool flipped = state.clip_origin == GL_UPPER_LEFT;
  gl.front_face((state.front_face == GL_CCW) != flipped ? GL_CCW : GL_CW);
  gl.enable(GL_CLIP_DISTANCE0);
}

/// What the last stage wrote for one vertex.
class ShadedVertex {
 public:
  ShadedVertex(const probe::Record& record, std::span<const float> floats)
      : state_(record.state), layout_(record.layout), floats_(floats) {}

  void submit(api::Context& gl) const {
    using Kind = api::BuiltIn::Kind;
    const std::span<const float> cull = field(layout_.cull_distances);
    if (state_.primitive != GL_POINTS) {
      gl.shader_output({Kind::kClipDistance}, is_clipped() ? -1 : 1);
      for (std::size_t i = 0; i < cull.size(); ++i) {
        gl.shader_output({Kind::kCullDistance, i}, cull[i]);
      }
    } else if (is_clipped() || std::ranges::any_of(cull, [](float d) { return d < 0; })) {
      return gl.skip_vertices(1);
    }
    if (layout_.size.count != 0) gl.shader_output({}, field(layout_.size)[0]);
    std::array<float, 4> color{1, 1, 1, 1};
    const std::span<const float> given = field(layout_.color);
    std::copy_n(given.begin(), std::min(given.size(), color.size()), color.begin());
    gl.color(api::to_color(color));
    gl.vertex(position());
  }

 private:
  [[nodiscard]] std::span<const float> field(probe::Field which) const {
    return floats_.subspan(which.first, which.count);
  }

  /// In the usual view volume, whatever glClipControl and depth clamp have made of it.
  [[nodiscard]] api::Vec4 position() const {
    const std::span<const float> given = field(layout_.position);
    const double w = given[3];
    double z = given[2];
    if (state_.clip_depth_mode == GL_ZERO_TO_ONE) z = z < 0 ? z - 2 * w : 2 * z - w;
    if (state_.depth_clamp && w > 0) z = std::clamp(z, -w, w);
    return {given[0], state_.clip_origin == GL_UPPER_LEFT ? -given[1] : given[1], z, w};
  }

  [[nodiscard]] bool is_clipped() const {
    const std::span<const float> distances = field(layout_.clip_distances);
    const std::span<const float> vertex = field(layout_.clip_vertex);
    for (std::size_t i = 0; i < state_.planes.size(); ++i) {
      if (!state_.plane_enabled[i]) continue;
      const double distance =
          i < distances.size()
              ? distances[i]
              : std::inner_product(vertex.begin(), vertex.end(), state_.planes[i].begin(), 0.0);
      if (distance < 0) return true;
    }
    return false;
  }

  const probe::DrawState& state_;
  const probe::VertexLayout& layout_;
  std::span<const float> floats_;
};

void settle_unwritten_size(GlContext& context, const probe::Record& record, api::Context& gl) {
  const bool es = record.state.profile == Profile::kEs;
  if (record.layout.size.count != 0 || record.vertices == 0) return;
  if (!es && !record.state.program_point_size) return;
  // In OpenGL ES the later stages can write a size only through an extension; else it is 1.
  if (es && record.state.last_stage != GL_VERTEX_SHADER) return gl.shader_output({}, 1);
  const std::string what = context.playback.place() +
                           ": the point size is undefined: the last stage does not write "
                           "gl_PointSize";
  if (context.playback.input().strict) throw CheckFailure(what);
  context.warn_once(GL_PROGRAM_POINT_SIZE, what + "; such points are drawn at size 1");
  gl.set_switch(api::Switch::kDefaultSize, true);
}

}  // namespace

void replay_shaded_draw(GlContext& context, const Draw& draw, const probe::DrawPlace& place,
                        const std::string& label) {
  Playback& playback = context.playback;
  MesaReplay* mesa = playback.readers().mesa;
  if (mesa == nullptr) throw Obstacle("a vertex shader places its points");
  const probe::Record record = mesa->find(place, playback);
  if (record.kind == probe::Record::Kind::kOtherPrimitives) return playback.skip_other_primitive();
  refuse_unsupported(context, draw, record);
  const Surface target = context.target();
  context.warn_of_ignored_state(record.state.primitive);

  FrontEnd front_end(api_of(record.state.profile), playback);
  api::Context& gl = front_end.gl;
  gl.framebuffer(target.width, target.height, target.samples);
  gl.clear_color(context.gl.canvas().background);
  gl.attach_shader(api::ShaderStage::kVertex, {});
  copy_point_parameters(context.gl, gl);
  set_driver_state(record.state, gl);
  settle_unwritten_size(context, record, gl);
  gl.skip_vertices(playback.begin_draw(label));
  gl.begin(record.state.primitive);
  for (std::uint64_t i = 0; i < record.vertices; ++i) {
    ShadedVertex(record, mesa->next_vertex(playback)).submit(gl);
  }
  playback.end_draw(gl.canvas(), gl.finish());
}

}  // namespace pru::capture
