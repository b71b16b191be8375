#include "tb/inputs/capture/probe/rehearsal.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "tb/inputs/capture/probe/session.hpp"

namespace pru::capture::probe {
namespace {

/// Steps that are taken, last first, when it goes out of scope.
class Undo {
 public:
  Undo() = default;
  Undo(const Undo&) = delete;
  Undo& operator=(const Undo&) = delete;
  ~Undo() {
    for (; !steps_.empty(); steps_.pop_back()) steps_.back()();
  }

  void add(std::function<void()> step) { steps_.push_back(std::move(step)); }

 private:
  std::vector<std::function<void()>> steps_;
};

// For the two copy targets, the name of the binding is the target itself.
void keep_binding(Undo& undo, GLenum target, GLenum binding) {
  undo.add([target, name = get_state(binding)] { MESA(glBindBuffer)(target, name); });
}

void copy_buffer(GLuint from, GLuint to, bool allocate) {
  MESA(glBindBuffer)(GL_COPY_READ_BUFFER, from);
  MESA(glBindBuffer)(GL_COPY_WRITE_BUFFER, to);
  GLint64 size = 0;
  MESA(glGetBufferParameteri64v)(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &size);
  if (allocate) MESA(glBufferData)(GL_COPY_WRITE_BUFFER, size, nullptr, GL_STREAM_COPY);
  MESA(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, size);
}

// What the shaders store must be stored once only, by the real draw.
void keep_writable_buffers(Undo& undo) {
  constexpr std::array<std::array<GLenum, 2>, 2> kKinds{
      {{GL_SHADER_STORAGE_BUFFER_BINDING, GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS},
       {GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS}}};
  std::set<GLuint> bound;
  for (const auto& [binding, most] : kKinds) {
    for (GLuint i = get_state(most); i-- > 0;) {
      GLint name = 0;
      MESA(glGetIntegeri_v)(binding, i, &name);
      if (name != 0) bound.insert(static_cast<GLuint>(name));
    }
  }
  for (const GLenum target : {GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER}) {
    keep_binding(undo, target, target);
  }
  for (const GLuint name : bound) {
    GLuint copy = 0;
    MESA(glGenBuffers)(1, &copy);
    copy_buffer(name, copy, true);
    undo.add([=] {
      copy_buffer(copy, name, false);
      MESA(glDeleteBuffers)(1, &copy);
    });
  }
}

/// Returns what chooses them again, since a change of program resets a stage's subroutines.
std::function<void()> subroutines_of(const ActiveStages& stages, GLenum stage) {
  auto program = static_cast<GLint>(stages.program);
  if (program == 0) MESA(glGetProgramPipelineiv)(stages.pipeline, stage, &program);
  GLint count = 0;
  if (program != 0) {
    MESA(glGetProgramStageiv)
    (static_cast<GLuint>(program), stage, GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, &count);
    MESA(glGetError)();  // It has no such stage.
  }
  std::vector<GLuint> chosen(static_cast<std::size_t>(count));
  for (GLint i = 0; i < count; ++i) MESA(glGetUniformSubroutineuiv)(stage, i, chosen.data() + i);
  return [=] {
    if (count > 0) MESA(glUniformSubroutinesuiv)(stage, count, chosen.data());
  };
}

void use_twin(Undo& undo, const ActiveStages& stages, GLuint twin) {
  std::vector<std::function<void()>> subroutines;
  if (current_profile() != Profile::kEs) {
    for (const Stage& stage : kVertexStages) {
      undo.add(subroutines.emplace_back(subroutines_of(stages, stage.type)));
    }
    for (const GLenum stage : {GL_FRAGMENT_SHADER, GL_COMPUTE_SHADER}) {
      undo.add(subroutines_of(stages, stage));
    }
  }
  if (stages.program != 0) {
    MESA(glUseProgram)(twin);
    undo.add([&stages] { MESA(glUseProgram)(stages.program); });
  } else {
    GLuint pipeline = 0;
    MESA(glGenProgramPipelines)(1, &pipeline);
    for (std::size_t i = 0; i < kVertexStages.size(); ++i) {
      const Program* program = stages.programs[i];
      if (program == nullptr) continue;
      MESA(glUseProgramStages)
      (pipeline, kVertexStages[i].bit, program == stages.last ? twin : program->name());
    }
    MESA(glBindProgramPipeline)(pipeline);
    undo.add([&stages, pipeline] {
      MESA(glBindProgramPipeline)(stages.pipeline);
      MESA(glDeleteProgramPipelines)(1, &pipeline);
    });
  }
  for (const auto& choose : subroutines) choose();
}

void pause_feedback(Undo& undo) {
  if (get_state(GL_TRANSFORM_FEEDBACK_ACTIVE) == 0 ||
      get_state(GL_TRANSFORM_FEEDBACK_PAUSED) != 0) {
    return;
  }
  MESA(glPauseTransformFeedback)();
  undo.add([] { MESA(glResumeTransformFeedback)(); });
}

void bind_feedback_object(Undo& undo) {
  GLuint object = 0;
  MESA(glGenTransformFeedbacks)(1, &object);
  undo.add([object, before = get_state(GL_TRANSFORM_FEEDBACK_BINDING)] {
    MESA(glBindTransformFeedback)(GL_TRANSFORM_FEEDBACK, before);
    MESA(glDeleteTransformFeedbacks)(1, &object);
  });
  MESA(glBindTransformFeedback)(GL_TRANSFORM_FEEDBACK, object);
}

// No program can be given its feedback's outputs while the application's feedback is active.
Twin& twin_of(Program& program) {
  Undo undo;
  pause_feedback(undo);
  bind_feedback_object(undo);
  return program.twin();
}

void bind_feedback(Undo& undo, GLuint buffer, std::uint64_t bytes) {
  keep_binding(undo, GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING);
  bind_feedback_object(undo);
  MESA(glBindBuffer)(GL_TRANSFORM_FEEDBACK_BUFFER, buffer);
  MESA(glBufferData)
  (GL_TRANSFORM_FEEDBACK_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_STREAM_READ);
  MESA(glBindBufferBase)(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
}

/// `count` is set when `undo` ends.
void count_primitives(Undo& undo, GLenum target, GLuint& count) {
  GLint running = 0;
  MESA(glGetQueryiv)(target, GL_CURRENT_QUERY, &running);
  if (running != 0) {
    session().queries_interrupted = true;
    MESA(glEndQuery)(target);
    undo.add([=] { MESA(glBeginQuery)(target, static_cast<GLuint>(running)); });
  }
  GLuint query = 0;
  MESA(glGenQueries)(1, &query);
  MESA(glBeginQuery)(target, query);
  undo.add([target, query, &count] {
    MESA(glEndQuery)(target);
    MESA(glGetQueryObjectuiv)(query, GL_QUERY_RESULT, &count);
    MESA(glDeleteQueries)(1, &query);
  });
}

struct Counts {
  GLuint generated = 0;
  GLuint written = 0;
};

void prepare(Undo& undo, const ActiveStages& stages, GLuint twin, Counts& counts) {
  const Profile profile = current_profile();
  if (std::ranges::any_of(stages.programs, [](auto* p) { return p && p->may_write_buffers(); })) {
    keep_writable_buffers(undo);
  }
  if (profile == Profile::kCompatibility) {
    // The vertices of a display list leave their attributes behind.
    MESA(glPushAttrib)(GL_CURRENT_BIT | GL_LIGHTING_BIT);
    undo.add([] { MESA(glPopAttrib)(); });
  }
  if (profile != Profile::kEs) {
    keep_binding(undo, GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING);
    MESA(glBindBuffer)(GL_QUERY_BUFFER, 0);
  }
  pause_feedback(undo);
  use_twin(undo, stages, twin);
  count_primitives(undo, GL_PRIMITIVES_GENERATED, counts.generated);
  count_primitives(undo, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, counts.written);
  MESA(glEnable)(GL_RASTERIZER_DISCARD);
  undo.add([] { MESA(glDisable)(GL_RASTERIZER_DISCARD); });
}

}  // namespace

Rehearsal::Rehearsal() { MESA(glGenBuffers)(1, &buffer_); }

Rehearsal::~Rehearsal() { MESA(glDeleteBuffers)(1, &buffer_); }

std::uint64_t Rehearsal::run(const ActiveStages& stages, GLenum primitive,
                             const std::function<void()>& draw) {
  Twin& twin = twin_of(*stages.last);
  twin.uniforms.copy();
  const std::uint64_t vertex_bytes = twin.layout.floats * sizeof(float);
  // If the buffer proves too small, the first try tells the size.
  for (int tries = 0; tries < 2; ++tries) {
    Counts counts;
    {
      Undo undo;
      prepare(undo, stages, twin.name, counts);
      bind_feedback(undo, buffer_, twin.room * vertex_bytes);
      MESA(glBeginTransformFeedback)(primitive);
      draw();
      MESA(glEndTransformFeedback)();
    }
    if (MESA(glGetError)() != GL_NO_ERROR) break;
    const std::uint64_t vertices =
        std::uint64_t{counts.generated} * (primitive == GL_POINTS ? 1 : 3);
    bytes_ = vertices * vertex_bytes;
    if (bytes_ > kMaxOutputBytes) {
      throw Unobservable("its vertices take more than the limit of " +
                         std::to_string(kMaxOutputBytes >> 20) + " MiB");
    }
    twin.room = vertices + vertices / 8 + 1024;
    if (counts.written == counts.generated) return vertices;
  }
  throw Unobservable("Mesa's transform feedback does not give its vertices");
}

std::span<const char> Rehearsal::outputs() {
  if (bytes_ == 0) return {};
  Undo undo;
  keep_binding(undo, GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER);
  MESA(glBindBuffer)(GL_COPY_READ_BUFFER, buffer_);
  const void* mapped = MESA(glMapBufferRange)(GL_COPY_READ_BUFFER, 0,
                                              static_cast<GLsizeiptr>(bytes_), GL_MAP_READ_BIT);
  if (mapped == nullptr) throw Unobservable("Mesa has no memory for its vertices");
  return {static_cast<const char*>(mapped), bytes_};
}

}  // namespace pru::capture::probe
