// What the probe knows of the replay. The replayer runs one thread at a time, so nothing is locked.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "tb/inputs/capture/probe/display_lists.hpp"
#include "tb/inputs/capture/probe/program.hpp"

namespace pru::capture::probe {

/// For the contexts that share objects.
struct ShareGroup {
  GLsync token = nullptr;  ///< An object that only these contexts know.
  std::map<GLuint, std::string> compiled_sources;
  std::map<GLuint, Program> programs;  ///< As last linked.
  DisplayLists lists;
};

struct ContextNotes {
  ListRecorder recorder;
  /// Not empty while the program that the application chose is not the one in use.
  std::string refusal;
};

struct Session {
  std::uint64_t first_call = 0;
  std::uint64_t call = 0;
  std::string call_name;
  bool queries_interrupted = false;  ///< A count of primitives that the application takes is wrong.
  bool diverged = false;             ///< Such a count has gone into a buffer.
};

Session& session();
ContextNotes& current_notes();
/// Its first use in a context must not be between glBegin and glEnd.
ShareGroup& current_group();

/// The replayer is about to make this call.
void begin_call(std::uint64_t number, std::string_view name);
/// Passes on the GL error of the current call, if it has one.
void report_error(GLenum error);
void report_progress();
void send(Record record, std::string_view text = {}, std::span<const char> vertices = {});

}  // namespace pru::capture::probe
