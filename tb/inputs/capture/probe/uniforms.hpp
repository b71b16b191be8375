#pragma once

#include <string>
#include <vector>

#include "tb/inputs/capture/probe/driver.hpp"

namespace pru::capture::probe {

/// An input, an output, a uniform or a block of a linked program.
struct Resource {
  GLuint program;
  GLenum interface;
  GLuint index;
  std::string name;

  [[nodiscard]] GLint property(GLenum which) const;
  /// The name without the "[0]" that ends an array's.
  [[nodiscard]] std::string stem() const;
};

std::vector<Resource> resources(GLuint program, GLenum interface);

/// Gives one program the uniforms of another, and the bindings of its blocks, by their names.
class UniformCopier {
 public:
  UniformCopier() = default;
  UniformCopier(GLuint from, GLuint to);

  void copy() const;

 private:
  struct Uniform {
    GLint from;
    GLint to;
    void (*copy)(const UniformCopier&, const Uniform&);
  };
  struct Block {
    Resource from;
    Resource to;
  };

  static decltype(Uniform::copy) copier_of(GLint type);
  template <typename T, typename Set>
  void copy_value(const Uniform& uniform, void (*get)(GLuint, GLint, T*), Set set) const;

  GLuint from_ = 0;
  GLuint to_ = 0;
  std::vector<Uniform> uniforms_;
  std::vector<Block> blocks_;
};

}  // namespace pru::capture::probe
