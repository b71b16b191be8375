// The statements of a scene, shared by the files that read them.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/api/context.hpp"
#include "pru/io/scene/line.hpp"

namespace pru::io {

/// It grows when a statement goes away or changes its meaning.
inline constexpr int kSceneFormat = 1;

/// What a statement acts on.
struct SceneTarget {
  api::Context& gl;
  SceneLine& line;
  MessageHandler print;
  std::array<float, 3> eye{};
  std::uint64_t begin_line = 0;  ///< Of the glBegin that is open.
};

struct SceneStatement {
  std::string name;
  std::size_t least;  ///< Arguments.
  std::size_t most;
  std::string_view usage;
  std::function<void(SceneTarget&)> run;
};
using SceneStatements = std::vector<SceneStatement>;

/// The calls of GL and GLU.
void add_gl_statements(SceneStatements& statements);
/// `glsl` and `shader`, and Vulkan's state.
void add_pipeline_statements(SceneStatements& statements);

/// Runs a line such as `gl_PointSize 7`, if that is what it is.
bool run_shader_output(SceneTarget& target);
inline constexpr std::array<std::string_view, 3> kBuiltInNames{"gl_PointSize", "gl_ClipDistance",
                                                               "gl_CullDistance"};

/// In the order of api::Switch.
inline constexpr std::array<std::string_view, 3> kSceneSwitches{"eye_z_only", "viewport_cut",
                                                                "default_size"};

}  // namespace pru::io
