#pragma once

#include <array>
#include <functional>
#include <span>

#include "tb/inputs/capture/probe/program.hpp"

namespace pru::capture::probe {

/// The programs that a draw would use.
struct ActiveStages {
  GLuint program = 0;   ///< Of glUseProgram.
  GLuint pipeline = 0;  ///< It counts if that is 0.
  std::array<Program*, kVertexStages.size()> programs{};
  Program* last = nullptr;  ///< Null if no shader places the vertices.
  GLenum last_stage = 0;
};

/// Runs a draw with the twin in place of its last stage and with the rasterizer off, keeps the
/// outputs, and puts back all that this changed.
///
///     Rehearsal rehearsal;
///     rehearsal.run(stages, GL_POINTS, draw);
///     send(record, "", rehearsal.outputs());
class Rehearsal {
 public:
  Rehearsal();
  ~Rehearsal();
  Rehearsal(const Rehearsal&) = delete;
  Rehearsal& operator=(const Rehearsal&) = delete;

  /// `primitive` is GL_POINTS or GL_TRIANGLES. Returns the number of vertices. Throws Unobservable.
  std::uint64_t run(const ActiveStages& stages, GLenum primitive,
                    const std::function<void()>& draw);
  /// Call it once.
  std::span<const char> outputs();

 private:
  GLuint buffer_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace pru::capture::probe
