#include "tb/inputs/capture/probe/session.hpp"

#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <list>
#include <set>

namespace pru::capture::probe {
namespace {

// The records take the standard output, and what the replayer prints there joins its messages.
// If the replayer is started by a script, the shell has done this already.
const int kRecordPipe = [] {
  constexpr const char* kVariable = "PRU_PROBE_PIPE";
  if (const char* known = std::getenv(kVariable)) {
    return static_cast<int>(std::strtol(known, nullptr, 10));
  }
  const int pipe = dup(STDOUT_FILENO);
  setenv(kVariable, std::to_string(pipe).c_str(), 1);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return pipe;
}();

void write_whole(std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(kRecordPipe, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) _exit(1);
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

void* current_context() {
  static const auto kGet = reinterpret_cast<void* (*)()>(driver_function("eglGetCurrentContext"));
  return kGet();
}

bool query_goes_to_buffer(std::string_view call) {
  return call.starts_with("glGetQueryBufferObject") ||
         (call.starts_with("glGetQueryObject") && current_profile() != Profile::kEs &&
          get_state(GL_QUERY_BUFFER_BINDING) != 0);
}

}  // namespace

Session& session() {
  static Session one = [] {
    Session made;
    const char* first = std::getenv(kFirstCallVariable);
    if (first != nullptr) made.first_call = std::strtoull(first, nullptr, 10);
    return made;
  }();
  return one;
}

ContextNotes& current_notes() {
  static std::map<void*, ContextNotes> all;
  return all[current_context()];
}

// The replayer makes its contexts out of the hooks' sight, so sharing is found by trying an object.
// That also tells a new context from a destroyed one that had the same address.
ShareGroup& current_group() {
  static std::list<ShareGroup> groups;
  static std::map<void*, ShareGroup*> last_found;
  ShareGroup*& found = last_found[current_context()];
  if (found != nullptr && current_notes().recorder.in_primitive()) return *found;
  for (ShareGroup& group : groups) {
    if (MESA(glIsSync)(group.token) == GL_TRUE) return *(found = &group);
  }
  found = &groups.emplace_front();
  found->token = MESA(glFenceSync)(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  return *found;
}

void begin_call(std::uint64_t number, std::string_view name) {
  using Clock = std::chrono::steady_clock;
  static Clock::time_point next_report;
  Session& now = session();
  const GLenum error = MESA(glGetError)();
  if (!now.call_name.empty()) report_error(error);
  now.call = number;
  now.call_name = name;
  if (now.queries_interrupted && query_goes_to_buffer(name)) now.diverged = true;
  if (Clock::now() < next_report) return;
  next_report = Clock::now() + std::chrono::milliseconds(50);
  report_progress();
}

// A query changes nothing, so its error does not matter.
void report_error(GLenum error) {
  static std::set<std::pair<std::string, GLenum>> reported;
  const std::string& name = session().call_name;
  if (error == GL_NO_ERROR || name.starts_with("glGet") || !reported.emplace(name, error).second) {
    return;
  }
  send({.kind = Record::Kind::kError, .place = {session().call}, .error = error}, name);
}

void report_progress() { send({.place = {session().call}}, session().call_name); }

void send(Record record, std::string_view text, std::span<const char> vertices) {
  record.text_size = static_cast<std::uint32_t>(text.size());
  write_whole({reinterpret_cast<const char*>(&record), sizeof record});
  write_whole(text);
  write_whole(vertices);
}

}  // namespace pru::capture::probe
