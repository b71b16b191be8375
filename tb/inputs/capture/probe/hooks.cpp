// The probe's one export is eglGetProcAddress, from which the replayer gets every GL function.
#include <algorithm>
#include <charconv>
#include <cstring>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tb/inputs/capture/probe/session.hpp"

namespace pru::capture::probe {
namespace {

// With --markers, the replayer announces each call as "17 glFlush()", except after a glBegin.
void hook_message(GLenum source, GLenum type, GLuint, GLenum, GLsizei length, const GLchar* text) {
  if (source != GL_DEBUG_SOURCE_THIRD_PARTY || type != GL_DEBUG_TYPE_MARKER || length <= 0) return;
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text, text + length, number);
  const std::string_view rest(end, text + length);
  if (error != std::errc() || !rest.starts_with(" gl")) return;
  begin_call(number, rest.substr(1, rest.find('(') - 1));
}

// The replayer also sets the box whenever its window grows.
void hook_scissor(GLint x, GLint y, GLsizei width, GLsizei height) {
  if (session().call_name == "glScissor") MESA(glScissor)(x, y, width, height);
}

// A shader's text may be replaced between compiling and linking.
void hook_compile(GLuint shader) {
  MESA(glCompileShader)(shader);
  GLint length = 0;
  MESA(glGetShaderiv)(shader, GL_SHADER_SOURCE_LENGTH, &length);
  std::vector<char> text(static_cast<std::size_t>(length) + 1);
  MESA(glGetShaderSource)(shader, length, nullptr, text.data());
  current_group().compiled_sources[shader] = text.data();
}

void forget_program(GLuint name) {
  if (auto old = current_group().programs.extract(name)) old.mapped().delete_twin();
}

void note_program(GLuint name, std::vector<ShaderSource> sources, std::string failure) {
  forget_program(name);
  if (link_failure(name).empty()) {
    failure.clear();
  } else {
    failure = "Mesa cannot build its program: " + (failure.empty() ? link_failure(name) : failure);
  }
  current_group().programs.emplace(name, Program(name, std::move(sources), std::move(failure)));
}

void hook_link(GLuint name) {
  MESA(glLinkProgram)(name);
  if (const GLenum error = MESA(glGetError)(); error != GL_NO_ERROR) return report_error(error);
  GLint count = 0;
  MESA(glGetProgramiv)(name, GL_ATTACHED_SHADERS, &count);
  std::vector<GLuint> shaders(static_cast<std::size_t>(count));
  MESA(glGetAttachedShaders)(name, count, nullptr, shaders.data());
  std::vector<ShaderSource> sources;
  std::string failure;
  for (const GLuint shader : shaders) {
    GLint type = 0;
    GLint length = 0;
    MESA(glGetShaderiv)(shader, GL_SHADER_TYPE, &type);
    MESA(glGetShaderiv)(shader, GL_SHADER_SOURCE_LENGTH, &length);
    sources.push_back(
        {static_cast<GLenum>(type), length > 0 ? current_group().compiled_sources[shader] : ""});
    if (failure.empty()) failure = compile_failure(shader);
  }
  note_program(name, std::move(sources), failure);
}

GLuint hook_create_linked(GLenum type, GLsizei count, const GLchar* const* parts) {
  const GLuint name = MESA(glCreateShaderProgramv)(type, count, parts);
  if (name == 0) return 0;
  std::string text;
  for (GLsizei i = 0; i < count; ++i) text += parts[i];
  note_program(name, {{type, text}}, "");
  return name;
}

void hook_binary(GLuint name, GLenum format, const void* binary, GLsizei length) {
  forget_program(name);
  MESA(glProgramBinary)(name, format, binary, length);
}

// After an error the program before stays in use, which it did not on the application's driver.
void hook_use(GLuint name) {
  MESA(glUseProgram)(name);
  ContextNotes& notes = current_notes();
  if (notes.recorder.has_open_list() || notes.recorder.in_primitive()) return;
  notes.refusal.clear();
  if (get_state(GL_CURRENT_PROGRAM) == name) return;
  const auto& programs = current_group().programs;
  if (const auto found = programs.find(name); found != programs.end()) {
    notes.refusal = found->second.failure();
  }
  if (notes.refusal.empty()) notes.refusal = "Mesa cannot use its program";
}

// A deleted program lives while it is in use, and would not outlive the change to its twin.
void hook_delete(GLuint name) {
  if (get_state(GL_CURRENT_PROGRAM) == name) return;
  if (MESA(glIsShader)(name) == GL_TRUE) return MESA(glDeleteShader)(name);
  MESA(glDeleteProgram)(name);
  if (MESA(glIsProgram)(name) == GL_FALSE) forget_program(name);
}

template <typename T>
GLuint list_name_at(const unsigned char* bytes, GLsizei index) {
  T value{};
  std::memcpy(&value, bytes + sizeof value * static_cast<std::size_t>(index), sizeof value);
  return static_cast<GLuint>(static_cast<std::int64_t>(value));
}

GLuint list_name(GLenum type, const unsigned char* bytes, GLsizei index) {
  constexpr std::array kReaders{
      list_name_at<GLbyte>, list_name_at<GLubyte>, list_name_at<GLshort>, list_name_at<GLushort>,
      list_name_at<GLint>,  list_name_at<GLuint>,  list_name_at<GLfloat>};
  if (type < GL_2_BYTES) return kReaders[type - GL_BYTE](bytes, index);
  const std::size_t size = type - GL_2_BYTES + 2;
  GLuint name = 0;
  for (std::size_t i = 0; i < size; ++i) {
    name = name << 8 | bytes[size * static_cast<std::size_t>(index) + i];
  }
  return name;
}

void hook_call_lists(GLsizei count, GLenum type, const void* lists) {
  if (type < GL_BYTE || type > GL_4_BYTES || lists == nullptr) return;
  std::vector<GLuint> names;
  for (GLsizei i = 0; i < count; ++i) {
    names.push_back(list_name(type, static_cast<const unsigned char*>(lists), i));
  }
  current_notes().recorder.call_lists(std::move(names), true);
}

/// `Find` gives the driver's function.
template <typename Find, typename... Rest>
auto draw_hook(Find, void (*)(GLenum, Rest...)) {
  return +[](GLenum mode, Rest... rest) {
    current_notes().recorder.draw(mode, [&] { Find()()(mode, rest...); });
  };
}

template <typename Function>
void* address_of(Function* function) {
  return reinterpret_cast<void*>(function);
}

#define PRU_DRAW(name)                                                            \
  {                                                                               \
#name, address_of(draw_hook([] { return MESA(name); }, decltype (&::name)())) \
  }

// By names without a vendor's suffix: Mesa has one function for them all.
const std::map<std::string_view, void*>& hooks() {
  static const std::map<std::string_view, void*> kAll{
      {"glDebugMessageInsert", address_of(hook_message)},
      {"glScissor", address_of(hook_scissor)},
      {"glCompileShader", address_of(hook_compile)},
      {"glLinkProgram", address_of(hook_link)},
      {"glCreateShaderProgramv", address_of(hook_create_linked)},
      {"glProgramBinary", address_of(hook_binary)},
      {"glUseProgram", address_of(hook_use)},
      {"glUseProgramObject", address_of(hook_use)},
      {"glDeleteProgram", address_of(hook_delete)},
      {"glDeleteObject", address_of(hook_delete)},
      {"glGenLists", address_of(+[](GLsizei n) { return current_group().lists.generate(n); })},
      {"glDeleteLists",
       address_of(+[](GLuint first, GLsizei n) { current_group().lists.erase(first, n); })},
      {"glNewList", address_of(+[](GLuint name, GLenum mode) {
         current_notes().recorder.new_list(name, mode);
       })},
      {"glEndList", address_of(+[] { current_notes().recorder.end_list(); })},
      {"glCallList",
       address_of(+[](GLuint name) { current_notes().recorder.call_lists({name}, false); })},
      {"glCallLists", address_of(hook_call_lists)},
      {"glBegin", address_of(+[](GLenum mode) { current_notes().recorder.begin(mode); })},
      {"glEnd", address_of(+[] { current_notes().recorder.end(); })},
      PRU_DRAW(glDrawArrays),
      PRU_DRAW(glDrawArraysIndirect),
      PRU_DRAW(glDrawArraysInstanced),
      PRU_DRAW(glDrawArraysInstancedBaseInstance),
      PRU_DRAW(glDrawElements),
      PRU_DRAW(glDrawElementsBaseVertex),
      PRU_DRAW(glDrawElementsIndirect),
      PRU_DRAW(glDrawElementsInstanced),
      PRU_DRAW(glDrawElementsInstancedBaseInstance),
      PRU_DRAW(glDrawElementsInstancedBaseVertex),
      PRU_DRAW(glDrawElementsInstancedBaseVertexBaseInstance),
      PRU_DRAW(glDrawRangeElements),
      PRU_DRAW(glDrawRangeElementsBaseVertex),
      PRU_DRAW(glDrawTransformFeedback),
      PRU_DRAW(glDrawTransformFeedbackInstanced),
      PRU_DRAW(glDrawTransformFeedbackStream),
      PRU_DRAW(glDrawTransformFeedbackStreamInstanced),
      PRU_DRAW(glMultiDrawArrays),
      PRU_DRAW(glMultiDrawArraysIndirect),
      PRU_DRAW(glMultiDrawArraysIndirectCount),
      PRU_DRAW(glMultiDrawElements),
      PRU_DRAW(glMultiDrawElementsBaseVertex),
      PRU_DRAW(glMultiDrawElementsIndirect),
      PRU_DRAW(glMultiDrawElementsIndirectCount),
  };
  return kAll;
}

void* function_for_replayer(const char* name) {
  std::string_view usual = name;
  for (const std::string_view vendor : {"ARB", "EXT", "OES", "KHR", "AMD", "ANGLE", "NV"}) {
    if (usual.ends_with(vendor)) usual.remove_suffix(vendor.size());
  }
  const auto found = hooks().find(usual);
  return found != hooks().end() ? found->second : driver_function(name);
}

}  // namespace
}  // namespace pru::capture::probe

extern "C" void* eglGetProcAddress(const char* name) {
  return pru::capture::probe::function_for_replayer(name);
}
