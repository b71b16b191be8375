#include "tb/inputs/capture/probe/program.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace pru::capture::probe {
namespace {

template <typename GetLog>
std::string first_error(GLuint object, GetLog get_log) {
  std::array<char, 4096> log{};
  get_log(object, log.size(), nullptr, log.data());
  std::string_view text = log.data();
  if (const std::size_t error = text.find("error"); error != std::string_view::npos) {
    text.remove_prefix(text.rfind('\n', error) + 1);
  }
  return text.empty() ? "it gives no reason" : std::string(text.substr(0, text.find('\n')));
}

// The output that a picture takes for the vertex's colour. GLSL gives none that meaning.
std::string color_output(const std::vector<Resource>& outputs) {
  std::string found;
  for (const Resource& output : outputs) {
    if (output.name == "gl_FrontColor") return output.name;
    const GLint type = output.property(GL_TYPE);
    std::string lower = output.name;
    for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    if (found.empty() && (type == GL_FLOAT_VEC3 || type == GL_FLOAT_VEC4) &&
        !lower.starts_with("gl_") && lower.find("col") != std::string::npos) {
      found = output.name;
    }
  }
  return found;
}

void attach(GLuint program, const ShaderSource& source) {
  const GLuint shader = MESA(glCreateShader)(source.type);
  const char* text = source.text.c_str();
  MESA(glShaderSource)(shader, 1, &text, nullptr);
  MESA(glCompileShader)(shader);
  MESA(glAttachShader)(program, shader);
  MESA(glDeleteShader)(shader);
}

bool link_with_feedback(GLuint program, const std::vector<std::string>& outputs) {
  std::vector<const char*> names;
  for (const std::string& output : outputs) names.push_back(output.c_str());
  MESA(glTransformFeedbackVaryings)
  (program, static_cast<GLsizei>(names.size()), names.data(), GL_INTERLEAVED_ATTRIBS);
  MESA(glLinkProgram)(program);
  return link_failure(program).empty();
}

std::uint32_t feedback_floats(GLuint program, std::size_t index) {
  GLsizei size = 0;
  GLenum type = 0;
  char no_name = 0;
  MESA(glGetTransformFeedbackVarying)
  (program, static_cast<GLuint>(index), 1, nullptr, &size, &type, &no_name);
  return static_cast<std::uint32_t>(size) * (type == GL_FLOAT ? 1 : type - GL_FLOAT_VEC2 + 2);
}

}  // namespace

std::string ShaderSource::without_comments() const {
  std::string code;
  for (std::size_t at = 0; at < text.size();) {
    if (text.compare(at, 2, "//") == 0) {
      at = text.find_first_of("\r\n", at);
    } else if (text.compare(at, 2, "/*") == 0) {
      at = std::min(text.find("*/", at + 2), text.size()) + 2;
      code += ' ';
    } else {
      code += text[at++];
    }
  }
  return code;
}

std::string compile_failure(GLuint shader) {
  GLint compiled = GL_FALSE;
  MESA(glGetShaderiv)(shader, GL_COMPILE_STATUS, &compiled);
  return compiled == GL_TRUE ? "" : first_error(shader, MESA(glGetShaderInfoLog));
}

std::string link_failure(GLuint program) {
  GLint linked = GL_FALSE;
  MESA(glGetProgramiv)(program, GL_LINK_STATUS, &linked);
  return linked == GL_TRUE ? "" : first_error(program, MESA(glGetProgramInfoLog));
}

Program::Program(GLuint name, std::vector<ShaderSource> sources, std::string failure)
    : name_(name), failure_(std::move(failure)) {
  for (const Stage& stage : kVertexStages) {
    for (ShaderSource& source : sources) {
      if (source.type == stage.type) sources_.push_back(std::move(source));
    }
  }
  may_write_buffers_ = mentions("buffer") || mentions("atomic_uint");
  may_write_images_ = mentions("imageStore") || mentions("imageAtomic");
}

bool Program::has(GLenum stage) const {
  return std::ranges::count(sources_, stage, &ShaderSource::type) != 0;
}

bool Program::mentions(std::string_view word) const {
  return std::ranges::any_of(sources_, [&](const ShaderSource& source) {
    return source.without_comments().find(word) != std::string::npos;
  });
}

// Feedback takes an output that gl_PerVertex declares, though nothing writes it.
bool Program::may_write_size() const {
  constexpr std::string_view kName = "gl_PointSize";
  for (const ShaderSource& source : sources_) {
    if (source.type != sources_.back().type) continue;
    const std::string code = source.without_comments();
    const std::string_view text = code;
    for (std::size_t at = text.find(kName); at != text.npos; at = text.find(kName, at + 1)) {
      const std::string_view before = text.substr(0, text.find_last_not_of(" \t\r\n", at - 1) + 1);
      if (!before.ends_with("float") && !before.ends_with('.')) return true;
    }
  }
  return false;
}

// Only a separable program keeps the outputs that no later stage reads.
std::vector<Resource> Program::outputs_of_last_stage(GLuint scratch) const {
  for (const ShaderSource& source : sources_) {
    if (source.type == sources_.back().type) attach(scratch, source);
  }
  MESA(glProgramParameteri)(scratch, GL_PROGRAM_SEPARABLE, GL_TRUE);
  MESA(glLinkProgram)(scratch);
  return resources(scratch, GL_PROGRAM_OUTPUT);
}

void Program::link_twin(Twin& twin) const {
  for (const ShaderSource& source : sources_) {
    if (source.text.empty()) throw Unobservable("its shaders are SPIR-V, not GLSL");
    attach(twin.name, source);
  }
  // Without a fragment shader, OpenGL ES links only a separable program. OpenGL links such a one
  // only if its stages declare gl_PerVertex.
  GLint separable = GL_TRUE;
  if (current_profile() != Profile::kEs)
    MESA(glGetProgramiv)(name_, GL_PROGRAM_SEPARABLE, &separable);
  MESA(glProgramParameteri)(twin.name, GL_PROGRAM_SEPARABLE, separable);
  for (const Resource& input : resources(name_, GL_PROGRAM_INPUT)) {
    const GLint location = input.property(GL_LOCATION);
    if (!has(GL_VERTEX_SHADER) || location < 0 || input.name.starts_with("gl_")) continue;
    MESA(glBindAttribLocation)(twin.name, static_cast<GLuint>(location), input.stem().c_str());
  }
  if (!link_with_feedback(twin.name, {})) {
    throw Unobservable("Mesa cannot link its vertex stages alone: " + link_failure(twin.name));
  }
  if (!resources(twin.name, GL_TRANSFORM_FEEDBACK_VARYING).empty()) {
    throw Unobservable("its shader fixes the layout of transform feedback, with xfb_offset");
  }
  const GLuint scratch = MESA(glCreateProgram)();
  const std::vector<Resource> outputs = outputs_of_last_stage(scratch);
  const std::string color = color_output(outputs);
  MESA(glDeleteProgram)(scratch);
  if (std::ranges::count(outputs, "gl_ViewportIndex", &Resource::name) != 0) {
    throw Unobservable("its shader chooses among viewports");
  }

  // Only the linker knows for certain which of them the last stage has.
  VertexLayout& layout = twin.layout;
  const std::array<std::pair<std::string, Field*>, 6> wanted{{
      {"gl_Position", &layout.position},
      {may_write_size() ? "gl_PointSize" : "", &layout.size},
      {mentions("gl_ClipDistance") ? "gl_ClipDistance" : "", &layout.clip_distances},
      {mentions("gl_CullDistance") ? "gl_CullDistance" : "", &layout.cull_distances},
      {mentions("gl_ClipVertex") ? "gl_ClipVertex" : "", &layout.clip_vertex},
      {color, &layout.color},
  }};
  std::vector<std::string> taken;
  for (const auto& [output, field] : wanted) {
    if (output.empty()) continue;
    taken.push_back(output);
    if (link_with_feedback(twin.name, taken)) {
      *field = {layout.floats, feedback_floats(twin.name, taken.size() - 1)};
      layout.floats += field->count;
    } else {
      taken.pop_back();
    }
  }
  if (layout.position.count != 4) throw Unobservable("its last stage does not write gl_Position");
  if (!link_failure(twin.name).empty()) link_with_feedback(twin.name, taken);
  twin.uniforms = UniformCopier(name_, twin.name);
}

Twin& Program::twin() {
  if (twin_) return *twin_;
  if (!twin_failure_.empty()) throw Unobservable(twin_failure_);
  Twin made;
  made.name = MESA(glCreateProgram)();
  try {
    link_twin(made);
  } catch (const Unobservable& why) {
    twin_failure_ = why.what();
    MESA(glDeleteProgram)(made.name);
    throw;
  }
  return twin_.emplace(std::move(made));
}

void Program::delete_twin() {
  if (twin_) MESA(glDeleteProgram)(twin_->name);
  twin_.reset();
}

}  // namespace pru::capture::probe
