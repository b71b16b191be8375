#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tb/inputs/capture/probe/driver.hpp"
#include "tb/inputs/capture/probe/uniforms.hpp"

namespace pru::capture::probe {

struct Stage {
  GLenum type;
  GLbitfield bit;
};

/// Those before the rasterizer, in order.
inline constexpr std::array<Stage, 4> kVertexStages{{
    {GL_VERTEX_SHADER, GL_VERTEX_SHADER_BIT},
    {GL_TESS_CONTROL_SHADER, GL_TESS_CONTROL_SHADER_BIT},
    {GL_TESS_EVALUATION_SHADER, GL_TESS_EVALUATION_SHADER_BIT},
    {GL_GEOMETRY_SHADER, GL_GEOMETRY_SHADER_BIT},
}};

struct ShaderSource {
  GLenum type;
  std::string text;  ///< Empty for SPIR-V.

  [[nodiscard]] std::string without_comments() const;
};

/// A second program from the same vertex stages, which writes their outputs by transform feedback.
/// The application's own cannot: it may have feedback of its own, and linking resets its uniforms.
struct Twin {
  GLuint name = 0;
  VertexLayout layout;
  UniformCopier uniforms;
  std::uint64_t room = 1024;  ///< The vertices that its next draw is expected to give, at most.
};

/// A program of the application, as it was linked.
class Program {
 public:
  /// `failure` is what the compiler or the linker said, if they refused it.
  Program(GLuint name, std::vector<ShaderSource> sources, std::string failure);

  [[nodiscard]] GLuint name() const { return name_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] bool has(GLenum stage) const;
  /// Whether the text of a vertex stage has these characters, outside its comments.
  [[nodiscard]] bool mentions(std::string_view word) const;
  [[nodiscard]] bool may_write_buffers() const { return may_write_buffers_; }
  [[nodiscard]] bool may_write_images() const { return may_write_images_; }

  /// Made at the first call. Throws Unobservable.
  Twin& twin();
  void delete_twin();

 private:
  [[nodiscard]] bool may_write_size() const;
  [[nodiscard]] std::vector<Resource> outputs_of_last_stage(GLuint scratch) const;
  void link_twin(Twin& twin) const;

  GLuint name_;
  std::vector<ShaderSource> sources_;  // Of the vertex stages, in their order.
  std::string failure_;
  bool may_write_buffers_ = false;
  bool may_write_images_ = false;
  std::optional<Twin> twin_;
  std::string twin_failure_;
};

/// The first line of the log of a shader that did not compile; else empty.
std::string compile_failure(GLuint shader);
/// Likewise for a program that did not link.
std::string link_failure(GLuint program);

}  // namespace pru::capture::probe
