// Point state, capabilities, boxes and polygon state: all that glPushAttrib saves.
#include <algorithm>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

constexpr Enum kFrontMode = GL_FRONT;  // These name settings that have no enum of their own.
constexpr Enum kBackMode = GL_BACK;
constexpr Enum kCulledFace = GL_FRONT_AND_BACK;
constexpr Enum kWinding = GL_CCW;
constexpr Enum kClearColor = 0x0C22;
constexpr Enum kListBase = 0x0B32;

/// A setting, and how to give it one value.
struct Change {
  Enum name;
  Enum groups;
  Action apply;

  [[nodiscard]] Action action() const {
    return [*this](GlContext& c) { c.set(name, groups, apply); };
  }
};

Change point_size_change(float size) {
  return {GL_POINT_SIZE, GL_POINT_BIT, [size](GlContext& c) { c.gl.point_size(size); }};
}

Change point_parameter_change(Enum name, const std::vector<float>& values, bool is_vector = true) {
  return {name, GL_POINT_BIT, [=](GlContext& c) {
            if (is_vector) return c.gl.point_parameter_fv(name, values);
            c.gl.point_parameter_f(name, values.at(0));
          }};
}

Change capability_change(const Capability& capability, bool on) {
  const Enum name = capability.name;
  const bool own = capability.effect != Capability::Effect::kFrontEnd;
  return {name, capability.groups | GL_ENABLE_BIT, [=](GlContext& c) {
            if (!own) return c.gl.enable(name, on);
            c.enabled.erase(name);
            if (on) c.enabled.insert(name);
          }};
}

Change scissor_change(const api::Rectangle& box) {
  return {GL_SCISSOR_BOX, GL_SCISSOR_BIT, [box](GlContext& c) { c.gl.scissor(box); }};
}

Change depth_range_change(double z_near, double z_far) {
  return {GL_DEPTH_RANGE, GL_VIEWPORT_BIT, [=](GlContext& c) { c.gl.depth_range(z_near, z_far); }};
}

Change polygon_mode_change(Enum face, Enum mode) {
  return {face == GL_FRONT ? kFrontMode : kBackMode, GL_POLYGON_BIT, [=](GlContext& c) {
            c.gl.polygon_mode(face, mode);
            if (mode < GL_POINT || mode > GL_FILL) return;
            if (face == GL_FRONT || face == GL_BACK) {
              c.polygons_as_points.at(face - GL_FRONT) = mode == GL_POINT;
            }
          }};
}

Change cull_face_change(Enum face) {
  return {kCulledFace, GL_POLYGON_BIT, [face](GlContext& c) { c.gl.cull_face(face); }};
}

Change front_face_change(Enum winding) {
  return {kWinding, GL_POLYGON_BIT, [winding](GlContext& c) { c.gl.front_face(winding); }};
}

Change clear_color_change(Color color) {
  return {kClearColor, GL_COLOR_BUFFER_BIT, [color](GlContext& c) { c.clear_color = color; }};
}

Change matrix_mode_change(Enum mode) {
  return {GL_MATRIX_MODE, GL_TRANSFORM_BIT, [mode](GlContext& c) { c.matrix_mode = mode; }};
}

Action decode_matrix_mode(const Call& call) {
  // Beside the first three: the colour matrix, and those of blending and of programs.
  constexpr auto kModes = std::to_array<std::array<Enum, 2>>({{0x1700, 0x1702},
                                                              {0x1800, 0x1800},
                                                              {0x850A, 0x850A},
                                                              {0x8630, 0x8637},
                                                              {0x8722, 0x873F},
                                                              {0x8840, 0x8840},
                                                              {0x88C0, 0x88DF}});
  const Enum mode = call.word(0);
  if (std::ranges::any_of(kModes,
                          [=](auto range) { return mode >= range[0] && mode <= range[1]; })) {
    return matrix_mode_change(mode).action();
  }
  return [mode](GlContext& c) {
    c.warn_of_error("GL_INVALID_ENUM", api::enum_name(mode) + " is not a matrix mode");
  };
}

Change shade_model_change(Enum model) {
  return {GL_FLAT, GL_LIGHTING_BIT, [model](GlContext& c) { c.flat = model == GL_FLAT; }};
}

Change list_base_change(Enum base) {
  return {kListBase, GL_LIST_BIT, [base](GlContext& c) { c.list_base = base; }};
}

// It keeps the modelview matrix of its time, so that glPopAttrib can set it again.
Change clip_plane_change(Enum plane, const api::Vec4& equation, const api::Matrix& modelview) {
  constexpr Enum kApartFromItsEnable = 0x1000'0000;
  return {plane | kApartFromItsEnable, GL_TRANSFORM_BIT,
          [=](GlContext& c) { c.gl.clip_plane(plane, equation, modelview); }};
}

Action decode_clip_plane(const Call& call, double unit) {
  const std::vector<double> v = call.exactly(4, 1, unit);
  return [plane = call.word(0), equation = api::Vec4{v[0], v[1], v[2], v[3]}](GlContext& c) {
    api::Matrix modelview{};
    std::ranges::copy(c.gl.get_floats(GL_MODELVIEW_MATRIX), modelview.begin());
    clip_plane_change(plane, equation, modelview).action()(c);
  };
}

Action decode_point_parameter(const Call& call, double unit) {
  std::vector<float> values;
  for (const double value : call.numbers(1, unit)) values.push_back(narrow(value));
  return point_parameter_change(call.word(0), values, call.at(1).kind == Value::Kind::kList)
      .action();
}

Action decode_enable(Enum name, bool on) {
  // These are saved with the arrays. EXT_vertex_array turns the arrays themselves on in this way.
  if (name == GL_PRIMITIVE_RESTART) return [on](GlContext& c) { c.client.restarts = on; };
  if (name == GL_PRIMITIVE_RESTART_FIXED_INDEX) {
    return [on](GlContext& c) { c.client.restarts_at_largest = on; };
  }
  if (VertexArrays().find(name) != nullptr) {
    return [=](GlContext& c) { c.client.arrays->find(name)->enabled = on; };
  }
  const auto* found = std::ranges::find(kCapabilities, name, &Capability::name);
  return found == kCapabilities.end() ? Action() : capability_change(*found, on).action();
}

Action decode_polygon_mode(const Call& call) {
  return [face = call.word(0), mode = call.word(1)](GlContext& c) {
    if (face != GL_FRONT_AND_BACK) return polygon_mode_change(face, mode).action()(c);
    for (const Enum side : {GL_FRONT, GL_BACK}) polygon_mode_change(side, mode).action()(c);
  };
}

// Only a clear of the whole target changes the picture's background.
Action decode_clear(const Call& call) {
  if ((call.word(0) & GL_COLOR_BUFFER_BIT) == 0) return {};
  return [](GlContext& c) {
    if (!c.gl.is_enabled(GL_SCISSOR_TEST)) c.gl.clear_color(c.clear_color);
  };
}

api::Rectangle rectangle_of(const Call& call) {
  return {call.int32(0), call.int32(1), call.int32(2), call.int32(3)};
}

void add_typed_state_calls(Decoders& d, const std::string& type) {
  const double unit = unit_of(type.empty() ? 'f' : type[0]);
  d.listed("glPointSize" + type, [unit](const Call& call) {
    return point_size_change(narrow(call.exactly(1, 0, unit)[0])).action();
  });
  for (const char* shape : {"", "v"}) {
    d.listed("glPointParameter" + type + shape,
             [unit](const Call& call) { return decode_point_parameter(call, unit); });
  }
  d.listed("glDepthRange" + type, [unit](const Call& call) {
    const std::vector<double> v = call.exactly(2, 0, unit);
    return depth_range_change(v[0], v[1]).action();
  });
  d.listed("glClipPlane" + type,
           [unit](const Call& call) { return decode_clip_plane(call, unit); });
  d.listed("glClearColor" + type, [unit](const Call& call) {
    const std::vector<double> v = call.exactly(4, 0, unit);
    return clear_color_change(api::to_color({narrow(v[0]), narrow(v[1]), narrow(v[2]), 1}))
        .action();
  });
}

}  // namespace

void note_initial_state(GlContext& context) {
  const auto note = [&](const Change& change) {
    context.set_initial(change.name, change.groups, change.apply);
  };
  note(point_size_change(1));
  for (const Enum name : {GL_POINT_SIZE_MIN, GL_POINT_SIZE_MAX, GL_POINT_FADE_THRESHOLD_SIZE,
                          GL_POINT_DISTANCE_ATTENUATION}) {
    note(point_parameter_change(name, context.gl.get_floats(name)));
  }
  note(point_parameter_change(GL_POINT_SPRITE_COORD_ORIGIN, {GL_UPPER_LEFT}));
  for (const Capability& capability : kCapabilities) {
    note(capability_change(capability, capability.name == GL_MULTISAMPLE));
  }
  for (Enum i = 0; i < api::kMaxClipPlanes; ++i) {
    note(clip_plane_change(GL_CLIP_PLANE0 + i, {}, api::kIdentity));
  }
  for (const Change& change :
       {scissor_change({0, 0, kMaxFramebufferSize, kMaxFramebufferSize}), depth_range_change(0, 1),
        polygon_mode_change(GL_FRONT, GL_FILL), polygon_mode_change(GL_BACK, GL_FILL),
        cull_face_change(GL_BACK), front_face_change(GL_CCW), clear_color_change(rgba(0, 0, 0)),
        matrix_mode_change(GL_MODELVIEW), shade_model_change(0), list_base_change(0)}) {
    note(change);
  }
}

void add_state_calls(Decoders& d) {
  for (const char* type : {"", "f", "i", "x"}) add_typed_state_calls(d, type);
  for (const bool on : {true, false}) {
    const std::string name = on ? "glEnable" : "glDisable";
    d.listed(name, [on](const Call& call) { return decode_enable(call.word(0), on); });
    for (const char* indexed : {"i", "Indexed"}) {
      d.listed(name + indexed, [on](const Call& call) {
        return call.word(1) == 0 ? decode_enable(call.word(0), on) : Action();
      });
    }
  }
  d.listed("glViewport", [](const Call& call) {
    const auto apply = [box = rectangle_of(call)](GlContext& c) { c.set_viewport(box); };
    return Change{GL_VIEWPORT, GL_VIEWPORT_BIT, apply}.action();
  });
  d.listed("glScissor",
           [](const Call& call) { return scissor_change(rectangle_of(call)).action(); });
  d.listed("glMatrixMode", decode_matrix_mode);
  d.listed("glPolygonMode", decode_polygon_mode);
  for (const auto& entry :
       {std::pair{"glCullFace", &cull_face_change}, std::pair{"glFrontFace", &front_face_change},
        std::pair{"glShadeModel", &shade_model_change},
        std::pair{"glListBase", &list_base_change}}) {
    d.listed(entry.first,
             [change = entry.second](const Call& call) { return change(call.word(0)).action(); });
  }
  d.listed("glClear", decode_clear);
  d.listed("glPushAttrib", [](const Call& call) {
    return [groups = call.word(0)](GlContext& c) { c.push_attributes(groups); };
  });
  d.listed("glPopAttrib", [](const Call&) { return &GlContext::pop_attributes; });
  d.listed("glBeginConditionalRender",
           [](const Call&) { return [](GlContext& c) { c.conditional = true; }; });
  d.listed("glEndConditionalRender",
           [](const Call&) { return [](GlContext& c) { c.conditional = false; }; });
  d.immediate("glRenderMode", [](const Call& call, GlContext& c) { c.render_mode = call.word(0); });
}

}  // namespace pru::capture
