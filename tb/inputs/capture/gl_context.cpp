#include "tb/inputs/capture/gl_context.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tb/inputs/capture/decoders.hpp"
#include "tb/inputs/capture/mesa/shaded_draw.hpp"

namespace pru::capture {

GlContext::GlContext(api::Api api, Playback& shared_playback,
                     std::shared_ptr<SharedObjects> shared_objects)
    : FrontEnd(api, shared_playback), objects(std::move(shared_objects)) {
  note_initial_state(*this);
}

void GlContext::warn_of_error(std::string_view error, std::string_view why) const {
  playback.warn()(fmt::format("{}: {}: {}; the call is ignored", playback.place(), error, why));
}

void GlContext::set(Enum name, Enum groups, const Action& apply) {
  gl.get_error();
  apply(*this);
  if (gl.get_error() == GL_NO_ERROR) settings_[name] = {groups, apply, ++last_serial_};
}

void GlContext::set_initial(Enum name, Enum groups, Action apply) {
  settings_[name] = {groups, std::move(apply)};
}

void GlContext::push_attributes(Enum groups) {
  constexpr std::size_t kDepth = 16;
  if (attribute_stack_.size() == kDepth) {
    return warn_of_error("GL_STACK_OVERFLOW", "the attribute stack is full");
  }
  SavedAttributes& saved = attribute_stack_.emplace_back();
  for (const auto& entry : settings_) {
    if ((entry.second.groups & groups) != 0) saved.settings.insert(entry);
  }
  if ((groups & GL_CURRENT_BIT) != 0) saved.current = {color, edge_flag};
  if ((groups & GL_TEXTURE_BIT) != 0) saved.textures = {texture_unit, textures};
}

void GlContext::pop_attributes() {
  if (attribute_stack_.empty()) return warn_of_error("GL_STACK_UNDERFLOW", "nothing was pushed");
  const SavedAttributes saved = std::move(attribute_stack_.back());
  attribute_stack_.pop_back();
  for (const auto& [name, setting] : saved.settings) {
    if (settings_[name].serial == setting.serial) continue;
    setting.apply(*this);
    settings_[name] = setting;
  }
  if (saved.current) std::tie(color, edge_flag) = *saved.current;
  if (saved.textures) std::tie(texture_unit, textures) = *saved.textures;
}

void GlContext::call_list(Enum name) {
  playback.count_list_steps(1);
  const auto list = objects->lists.find(name);
  if (list == objects->lists.end() || list_depth_ == kMaxListNesting) return;
  playback.count_list_steps(list->second.size());
  ++list_depth_;
  for (const ListedAction& listed : list->second) {
    origin = listed.origin;
    listed.action(*this);
  }
  --list_depth_;
}

void GlContext::begin(Enum mode) {
  primitive = Draw{.mode = mode, .is_immediate = true};
  primitive_place = draw_place();
  primitive_label = playback.call_label();
}

void GlContext::give(const Element& element) {
  color = element.color.value_or(color);
  edge_flag = element.edge_flag.value_or(edge_flag);
  if (element.position && primitive && draws_points(primitive->mode)) {
    primitive->add({element.position, color, element.size, edge_flag});
  }
}

void GlContext::end() {
  if (!primitive) return warn_of_error("GL_INVALID_OPERATION", "there is no glBegin before it");
  const Draw whole = *std::exchange(primitive, std::nullopt);
  submit(whole, primitive_place, primitive_label);
}

const SharedObjects::Program& GlContext::current_program() const {
  static const SharedObjects::Program kUnknown;
  static const SharedObjects::Program kNone{{}, false, false};
  if (program == 0) return program_pipeline == 0 ? kNone : kUnknown;
  const auto linked = objects->programs.find(program);
  return linked == objects->programs.end() ? kUnknown : linked->second;
}

bool GlContext::draws_points(Enum mode) const {
  if (!playback.frame_is_chosen() || render_mode != GL_RENDER ||
      enabled.contains(GL_RASTERIZER_DISCARD)) {
    return false;
  }
  const bool polygons = (mode >= GL_TRIANGLES && mode <= GL_POLYGON) ||
                        mode == GL_TRIANGLES_ADJACENCY || mode == GL_TRIANGLE_STRIP_ADJACENCY;
  return mode == GL_POINTS || (polygons && (polygons_as_points[0] || polygons_as_points[1])) ||
         current_program().has_later_stages;
}

void GlContext::set_viewport(const api::Rectangle& rectangle) {
  gl.viewport(rectangle);
  if (rectangle.width < 0 || rectangle.height < 0) return;
  viewport = rectangle;
  if (framebuffer != 0 || !window->grows) return;
  const auto grow = [](int& side, std::int64_t start, std::int64_t length) {
    side = static_cast<int>(std::clamp<std::int64_t>(start + length, side, kMaxFramebufferSize));
  };
  grow(window->surface.width, rectangle.x, rectangle.width);
  grow(window->surface.height, rectangle.y, rectangle.height);
}

Surface GlContext::target() const {
  std::optional<Surface> surface;
  if (framebuffer == 0) {
    const ReplayOptions& options = playback.options();
    const auto size =
        options.window_size.value_or(std::array{window->surface.width, window->surface.height});
    surface = {size[0], size[1],
               options.window_samples.value_or(window->answered_samples.value_or(window_samples))};
  } else if (const auto found = attachments.find(framebuffer); found != attachments.end()) {
    for (const auto& [point, attachment] : found->second) {
      const Surface& image = *attachment.image;
      if (image.width <= 0) {
        surface.reset();
        break;
      }
      const int width = std::max(image.width >> attachment.level, 1);
      const int height = std::max(image.height >> attachment.level, 1);
      surface = {std::min(width, surface ? surface->width : width),
                 std::min(height, surface ? surface->height : height), image.samples};
    }
  }
  if (surface && surface->width > 0 && surface->height > 0) return *surface;
  throw Obstacle(framebuffer == 0
                     ? "the capture does not show the window's size; give --framebuffer"
                     : fmt::format("the size of framebuffer {} is not known", framebuffer));
}

std::string GlContext::find_obstacle(const Draw& draw) const {
  for (const Capability& capability : kCapabilities) {
    if (capability.effect == Capability::Effect::kObstacle && enabled.contains(capability.name)) {
      return fmt::format("{} is on", capability.text);
    }
  }
  if (conditional) return "a query decides whether it is drawn";
  if (draw.mode > GL_POLYGON) return "primitives with adjacency are not supported";
  if (!unfollowed_call.empty()) return unfollowed_call + " is not supported";
  return draw.obstacle;
}

void GlContext::warn_once(Enum topic, const std::string& message) {
  if (warned_of_.insert(topic).second) playback.warn()(message);
}

void GlContext::warn_of_ignored_state(Enum mode) {
  using enum Capability::Effect;
  const auto warn = [this](Enum name, std::string_view text) {
    if (warned_of_.contains(name)) return;
    warn_once(name,
              fmt::format("{}: {} has no effect on the point rasterizer", playback.place(), text));
  };
  const bool polygons = mode != GL_POINTS;
  for (const Capability& capability : kCapabilities) {
    const bool ignored =
        capability.effect == kIgnored || (polygons && capability.effect == kIgnoredForPolygons);
    if (ignored && enabled.contains(capability.name)) warn(capability.name, capability.text);
  }
  if (polygons && flat) warn(GL_FLAT, "GL_FLAT");
}

void GlContext::prepare_target(const Surface& surface) {
  const Canvas& now = gl.canvas();
  if (now.width == surface.width && now.height == surface.height &&
      now.samples == surface.samples) {
    return;
  }
  gl.framebuffer(surface.width, surface.height, surface.samples);
  if (viewport) gl.viewport(*viewport);
}

void GlContext::prepare_sizes(const Draw& draw) {
  if (gl.api() != api::Api::kGles1) return;
  std::vector<float> sizes;
  for (const Element& element : draw.elements) {
    if (element.size) sizes.push_back(*element.size);
  }
  gl.enable_client_state(api::gl::kPointSizeArrayOes, !sizes.empty());
  gl.point_size_pointer(std::move(sizes));
}

void GlContext::submit(const Draw& draw, const probe::DrawPlace& place, const std::string& label) {
  if (!draws_points(draw.mode)) {
    if (draw.mode != GL_POINTS) playback.skip_other_primitive();
    return;
  }
  try {
    if (is_shaded()) return replay_shaded_draw(*this, draw, place, label);
    replay_fixed_function(draw, label);
  } catch (const Obstacle& obstacle) {
    playback.report_obstacle(label, obstacle.what());
  }
}

void GlContext::replay_fixed_function(const Draw& draw, const std::string& label) {
  if (const std::string why = find_obstacle(draw); !why.empty()) throw Obstacle(why);
  const Surface surface = target();
  if (list_depth_ > 0) playback.count_list_steps(draw.elements.size());
  warn_of_ignored_state(draw.mode);
  prepare_target(surface);
  prepare_sizes(draw);
  // Other contexts may have drawn since this one did.
  const std::uint64_t own = gl.finish();
  gl.skip_vertices(playback.begin_draw(label) - own);
  auto restart = draw.restarts.begin();
  gl.begin(draw.mode);
  for (std::size_t i = 0; i < draw.elements.size(); ++i) {
    for (; restart != draw.restarts.end() && *restart == i; ++restart) {
      gl.end();
      gl.begin(draw.mode);
    }
    const Element& element = draw.elements[i];
    gl.color(element.color.value_or(color));
    gl.edge_flag(element.edge_flag.value_or(edge_flag));
    if (const auto& p = element.position) gl.vertex({(*p)[0], (*p)[1], (*p)[2], (*p)[3]});
  }
  playback.end_draw(gl.canvas(), gl.finish());
}

}  // namespace pru::capture
