#include "tb/inputs/capture/probe/uniforms.hpp"

#include <array>
#include <cstring>
#include <type_traits>

namespace pru::capture::probe {

GLint Resource::property(GLenum which) const {
  GLint value = 0;
  MESA(glGetProgramResourceiv)(program, interface, index, 1, &which, 1, nullptr, &value);
  return value;
}

std::string Resource::stem() const {
  return name.ends_with("[0]") ? name.substr(0, name.size() - 3) : name;
}

std::vector<Resource> resources(GLuint program, GLenum interface) {
  GLint count = 0;
  GLint longest = 0;
  MESA(glGetProgramInterfaceiv)(program, interface, GL_ACTIVE_RESOURCES, &count);
  MESA(glGetProgramInterfaceiv)(program, interface, GL_MAX_NAME_LENGTH, &longest);
  std::vector<char> name(static_cast<std::size_t>(longest) + 1);
  std::vector<Resource> all;
  for (GLuint i = 0; i < static_cast<GLuint>(count); ++i) {
    MESA(glGetProgramResourceName)(program, interface, i, longest, nullptr, name.data());
    all.push_back({program, interface, i, name.data()});
  }
  return all;
}

// Only a value that differs is set, since OpenGL ES lets no call set an image's unit.
template <typename T, typename Set>
void UniformCopier::copy_value(const Uniform& uniform, void (*get)(GLuint, GLint, T*),
                               Set set) const {
  std::array<T, 16> wanted{};
  std::array<T, 16> present{};
  get(from_, uniform.from, wanted.data());
  get(to_, uniform.to, present.data());
  // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): -0 is not 0 here.
  if (std::memcmp(wanted.data(), present.data(), sizeof wanted) == 0) return;
  if constexpr (std::is_invocable_v<Set, GLuint, GLint, GLsizei, const T*>) {
    set(to_, uniform.to, 1, wanted.data());
  } else {
    set(to_, uniform.to, 1, GL_FALSE, wanted.data());
  }
}

#define PRU_COPIER(shape, letters)                             \
  [](const UniformCopier& copier, const Uniform& uniform) {    \
    copier.copy_value(uniform, MESA(glGetUniform##letters),    \
                      MESA(glProgramUniform##shape##letters)); \
  }
#define PRU_VECTOR_CASES(type, suffix, letters) \
  case type##_VEC2##suffix:                     \
    return PRU_COPIER(2, letters);              \
  case type##_VEC3##suffix:                     \
    return PRU_COPIER(3, letters);              \
  case type##_VEC4##suffix:                     \
    return PRU_COPIER(4, letters);              \
  case type##suffix:                            \
    return PRU_COPIER(1, letters);
#define PRU_MATRIX_CASES(shape)           \
  case GL_FLOAT_MAT##shape:               \
    return PRU_COPIER(Matrix##shape, fv); \
  case GL_DOUBLE_MAT##shape:              \
    return PRU_COPIER(Matrix##shape, dv);

decltype(UniformCopier::Uniform::copy) UniformCopier::copier_of(GLint type) {
  switch (type) {
    PRU_VECTOR_CASES(GL_FLOAT, , fv)
    PRU_VECTOR_CASES(GL_DOUBLE, , dv)
    PRU_VECTOR_CASES(GL_INT, , iv)
    PRU_VECTOR_CASES(GL_BOOL, , iv)
    PRU_VECTOR_CASES(GL_UNSIGNED_INT, , uiv)
    PRU_VECTOR_CASES(GL_INT64, _ARB, i64vARB)
    PRU_VECTOR_CASES(GL_UNSIGNED_INT64, _ARB, ui64vARB)
    PRU_MATRIX_CASES(2)
    PRU_MATRIX_CASES(3)
    PRU_MATRIX_CASES(4)
    PRU_MATRIX_CASES(2x3)
    PRU_MATRIX_CASES(2x4)
    PRU_MATRIX_CASES(3x2)
    PRU_MATRIX_CASES(3x4)
    PRU_MATRIX_CASES(4x2)
    PRU_MATRIX_CASES(4x3)
    default:  // A sampler or an image: its unit.
      return PRU_COPIER(1, iv);
  }
}

// What `from` lacks has no effect on where its points go.
UniformCopier::UniformCopier(GLuint from, GLuint to) : from_(from), to_(to) {
  for (const Resource& uniform : resources(to, GL_UNIFORM)) {
    if (uniform.property(GL_LOCATION) < 0) continue;
    const auto copy = copier_of(uniform.property(GL_TYPE));
    for (GLint i = 0; i < uniform.property(GL_ARRAY_SIZE); ++i) {
      const std::string name =
          i == 0 ? uniform.name : uniform.stem() + '[' + std::to_string(i) + ']';
      const GLint source = MESA(glGetUniformLocation)(from, name.c_str());
      if (source < 0) continue;
      uniforms_.push_back({source, MESA(glGetUniformLocation)(to, name.c_str()), copy});
    }
  }
  for (const GLenum interface : {GL_UNIFORM_BLOCK, GL_SHADER_STORAGE_BLOCK}) {
    for (const Resource& block : resources(to, interface)) {
      const GLuint index = MESA(glGetProgramResourceIndex)(from, interface, block.name.c_str());
      if (index != GL_INVALID_INDEX) blocks_.push_back({{from, interface, index, ""}, block});
    }
  }
}

void UniformCopier::copy() const {
  for (const Uniform& uniform : uniforms_) uniform.copy(*this, uniform);
  for (const auto& [from, to] : blocks_) {
    const GLint binding = from.property(GL_BUFFER_BINDING);
    if (binding == to.property(GL_BUFFER_BINDING)) continue;
    const auto bind = to.interface == GL_UNIFORM_BLOCK ? MESA(glUniformBlockBinding)
                                                       : MESA(glShaderStorageBlockBinding);
    bind(to_, to.index, static_cast<GLuint>(binding));
  }
}

}  // namespace pru::capture::probe
