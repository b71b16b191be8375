// Programs, as far as whether they place vertices.
#include <set>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

void link_program(const Call& call, GlContext& c) {
  SharedObjects::Program& program = c.objects->programs[call.word(0)];
  std::set<Enum> stages;
  for (const Enum shader : program.shaders) stages.insert(c.objects->shader_types[shader]);
  stages.erase(GL_FRAGMENT_SHADER);
  program.places_vertices = !stages.empty();
  stages.erase(GL_VERTEX_SHADER);
  program.has_later_stages = !stages.empty();
}

}  // namespace

// ARB_shader_objects has "Object" in its names.
void add_program_calls(Decoders& d) {
  for (const std::string object : {"", "Object"}) {
    d.immediate("glCreateShader" + object, [](const Call& call, GlContext& c) {
      c.objects->shader_types[static_cast<Enum>(call.result.integer)] = call.word(0);
    });
    d.immediate("glCreateProgram" + object, [](const Call& call, GlContext& c) {
      c.objects->programs.erase(static_cast<Enum>(call.result.integer));
    });
    const std::string noun = object.empty() ? "Shader" : object;
    d.immediate("glAttach" + noun, [](const Call& call, GlContext& c) {
      c.objects->programs[call.word(0)].shaders.insert(call.word(1));
    });
    d.immediate("glDetach" + noun, [](const Call& call, GlContext& c) {
      c.objects->programs[call.word(0)].shaders.erase(call.word(1));
    });
    d.listed("glUseProgram" + object, [](const Call& call) {
      return [program = call.word(0)](GlContext& c) { c.program = program; };
    });
  }
  d.immediate("glLinkProgram", link_program);
  d.immediate("glProgramBinary",
              [](const Call& call, GlContext& c) { c.objects->programs.erase(call.word(0)); });
  d.immediate("glBindProgramPipeline",
              [](const Call& call, GlContext& c) { c.program_pipeline = call.word(0); });
}

}  // namespace pru::capture
