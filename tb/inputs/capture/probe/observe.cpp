#include "tb/inputs/capture/probe/observe.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "tb/inputs/capture/probe/rehearsal.hpp"
#include "tb/inputs/capture/probe/session.hpp"

namespace pru::capture::probe {
namespace {

/// Throws Unobservable.
ActiveStages active_stages() {
  if (const std::string& why = current_notes().refusal; !why.empty()) throw Unobservable(why);
  ActiveStages stages{get_state(GL_CURRENT_PROGRAM), get_state(GL_PROGRAM_PIPELINE_BINDING)};
  if (stages.program == 0 && stages.pipeline == 0) return stages;
  std::map<GLuint, Program>& known = current_group().programs;
  for (std::size_t i = 0; i < kVertexStages.size(); ++i) {
    const GLenum type = kVertexStages[i].type;
    auto name = static_cast<GLint>(stages.program);
    if (name == 0) MESA(glGetProgramPipelineiv)(stages.pipeline, type, &name);
    if (name == 0) continue;
    const auto found = known.find(static_cast<GLuint>(name));
    if (found == known.end()) throw Unobservable("its program is a binary, with no source");
    Program& program = found->second;
    if (!program.failure().empty()) throw Unobservable(program.failure());
    if (!program.has(type)) continue;
    stages.last = stages.programs[i] = &program;
    stages.last_stage = type;
  }
  return stages;
}

/// What reaches the rasterizer: GL_POINTS, GL_LINES, GL_TRIANGLES or GL_QUADS for larger polygons.
GLenum final_primitive(const ActiveStages& stages, GLenum mode) {
  const auto ask = [&](GLenum name) {
    GLint value = 0;
    MESA(glGetProgramiv)(stages.last->name(), name, &value);
    return static_cast<GLenum>(value);
  };
  if (stages.last_stage == GL_GEOMETRY_SHADER) mode = ask(GL_GEOMETRY_OUTPUT_TYPE);
  if (stages.last_stage == GL_TESS_EVALUATION_SHADER) {
    if (ask(GL_TESS_GEN_POINT_MODE) == GL_TRUE) return GL_POINTS;
    return ask(GL_TESS_GEN_MODE) == GL_ISOLINES ? GL_LINES : GL_TRIANGLES;
  }
  if (mode == GL_POINTS) return GL_POINTS;
  if (mode >= GL_QUADS && mode <= GL_POLYGON) return GL_QUADS;
  const bool triangles = (mode >= GL_TRIANGLES && mode <= GL_TRIANGLE_FAN) ||
                         mode == GL_TRIANGLES_ADJACENCY || mode == GL_TRIANGLE_STRIP_ADJACENCY;
  return triangles ? GL_TRIANGLES : GL_LINES;
}

bool polygons_are_points() {
  std::array<GLint, 2> modes{};
  if (current_profile() != Profile::kEs) MESA(glGetIntegerv)(GL_POLYGON_MODE, modes.data());
  return modes[0] == GL_POINT || modes[1] == GL_POINT;
}

void refuse_side_effects(const ActiveStages& stages) {
  if (session().diverged) {
    throw Unobservable("it may depend on a count of primitives that a query wrote to a buffer");
  }
  if (std::ranges::any_of(stages.programs, [](auto* p) { return p && p->may_write_images(); })) {
    throw Unobservable("its vertex stages write to images");
  }
}

/// Fills in all of the record but its place. Throws Unobservable.
void rehearse(GLenum mode, const std::function<void()>& draw, Rehearsal& rehearsal,
              Record& record) {
  const ActiveStages stages = active_stages();
  const GLenum primitive = final_primitive(stages, mode);
  record.kind = Record::Kind::kOtherPrimitives;
  if (primitive == GL_LINES || (primitive != GL_POINTS && !polygons_are_points())) return;
  // Feedback would cut them into triangles.
  if (primitive == GL_QUADS) throw Unobservable("a shader places the corners of quads or polygons");
  refuse_side_effects(stages);
  report_progress();
  record.kind = Record::Kind::kVertices;
  record.state = current_draw_state();
  record.state.last_stage = stages.last_stage;
  record.state.primitive = primitive;
  record.vertices = rehearsal.run(stages, primitive, draw);
  record.layout = stages.last->twin().layout;
}

bool has_shaders() {
  const std::string_view version = reinterpret_cast<const char*>(MESA(glGetString)(GL_VERSION));
  return !version.starts_with("OpenGL ES-C");
}

}  // namespace

bool is_observed(GLenum mode) {
  if (session().call < session().first_call || !has_shaders() || is_on(GL_RASTERIZER_DISCARD)) {
    return false;
  }
  if (current_profile() == Profile::kCompatibility && get_state(GL_RENDER_MODE) != GL_RENDER) {
    return false;
  }
  try {
    const ActiveStages stages = active_stages();
    return stages.last != nullptr &&
           (mode == GL_POINTS || stages.last_stage != GL_VERTEX_SHADER || polygons_are_points());
  } catch (const Unobservable&) {
    return true;
  }
}

void draw_and_observe(GLenum mode, std::uint64_t origin, const std::function<void()>& draw) {
  if (!is_observed(mode)) return draw();
  report_error(MESA(glGetError)());
  const DrawPlace place{session().call, origin};
  Record record{.place = place};
  Rehearsal rehearsal;
  std::span<const char> outputs;
  std::string obstacle;
  try {
    rehearse(mode, draw, rehearsal, record);
    outputs = rehearsal.outputs();
  } catch (const Unobservable& why) {
    obstacle = why.what();
  }
  MESA(glGetError)();
  // Later draws may read what this one leaves in its target or its buffers.
  draw();
  const GLenum error = MESA(glGetError)();
  if (error == GL_NO_ERROR && obstacle.empty()) return send(record, "", outputs);
  // The reason that names the program is better than the error that follows from it.
  const bool own_error = current_notes().refusal.empty() && error != GL_NO_ERROR;
  send({.kind = Record::Kind::kObstacle, .place = place, .error = own_error ? error : 0}, obstacle);
}

}  // namespace pru::capture::probe
