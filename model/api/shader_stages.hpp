// What shaders do to a point's size and to its clip and cull distances. Nothing here runs a shader:
// a stage is the list of what it writes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/api/apis.hpp"

namespace pru::api {

inline constexpr std::size_t kMaxClipPlanes = 8;

/// In pipeline order. A mesh stage stands in for all the others.
enum class ShaderStage : std::uint8_t { kVertex, kTessControl, kTessEvaluation, kGeometry, kMesh };
inline constexpr std::array<std::string_view, 5> kShaderStageNames{
    "vertex", "tess_control", "tess_evaluation", "geometry", "mesh"};

constexpr std::string_view stage_name(ShaderStage stage) {
  return kShaderStageNames[static_cast<std::size_t>(stage)];
}

/// A built-in output: gl_PointSize, gl_ClipDistance[index] or gl_CullDistance[index].
struct BuiltIn {
  enum class Kind : std::uint8_t { kPointSize, kClipDistance, kCullDistance };

  Kind kind = Kind::kPointSize;
  std::size_t index = 0;  ///< Below kMaxClipPlanes.
};

/// What a stage has written for one vertex.
struct StageOutputs {
  using Distances = std::array<std::optional<float>, kMaxClipPlanes>;

  std::optional<float>& operator[](BuiltIn built_in);
  std::optional<float> operator[](BuiltIn built_in) const;

  std::optional<float> point_size;
  Distances clip;
  Distances cull;
};

/// One thing that a stage does.
struct ShaderStep {
  enum class Kind : std::uint8_t {
    kWrite,       ///< target = value; with no value, it is unwritten again.
    kPassOn,      ///< target = gl_in[].source
    kEmitVertex,  ///< Geometry only. It leaves every output undefined.
  };

  Kind kind = Kind::kWrite;
  BuiltIn target{};
  std::optional<float> value{};
  BuiltIn source{};
};

/// The stages before rasterization. Each turns one vertex into one point, but for the geometry
/// stage, which emits any number. A check gives the reason for a refusal, or else "".
///
///     ShaderPipeline pipeline(Api::kGlCore);
///     pipeline.first_outputs().point_size = 7;
///     pipeline.attach(ShaderStage::kGeometry, {{ShaderStep::Kind::kPassOn},
///                                              {ShaderStep::Kind::kEmitVertex}});
///     for (const StageOutputs& point : pipeline.run()) ...
class ShaderPipeline {
 public:
  explicit ShaderPipeline(Api api) : api_(api) {}

  /// `version` is as in `#version`, such as 150.
  [[nodiscard]] std::string check_version(int version) const;
  [[nodiscard]] std::string check_stage(ShaderStage stage) const;
  [[nodiscard]] std::string check_built_in(BuiltIn built_in) const;
  [[nodiscard]] std::string check_step(ShaderStage stage, const ShaderStep& step) const;
  /// Whether the attached stages can work together.
  [[nodiscard]] std::string check_links() const;

  void set_version(int version) { version_ = version; }
  /// The steps of a vertex or mesh stage replace first_outputs().
  void attach(ShaderStage stage, std::vector<ShaderStep> steps);
  void detach(ShaderStage stage);
  /// What the vertex or mesh stage writes.
  StageOutputs& first_outputs() { return first_; }
  [[nodiscard]] const StageOutputs& first_outputs() const { return first_; }

  [[nodiscard]] bool has(ShaderStage stage) const { return steps(stage).has_value(); }
  [[nodiscard]] bool has_any() const;
  /// Whether a tessellation or geometry stage follows the first.
  [[nodiscard]] bool has_later_stages() const;
  [[nodiscard]] ShaderStage last_stage() const;
  /// Whether any step of the stage assigns to gl_PointSize, whatever comes of it.
  [[nodiscard]] bool assigns_size(ShaderStage stage) const;
  /// The same, but in a geometry stage an EmitVertex must follow.
  [[nodiscard]] bool sizes_a_vertex(ShaderStage stage) const;

  /// What the last stage writes for each point that it makes of one vertex.
  const std::vector<StageOutputs>& run();

 private:
  using Steps = std::optional<std::vector<ShaderStep>>;

  [[nodiscard]] const Steps& steps(ShaderStage stage) const {
    return stages_[static_cast<std::size_t>(stage)];
  }
  [[nodiscard]] std::string check_since(std::string_view what, int desktop, int embedded) const;
  StageOutputs run_steps(const std::vector<ShaderStep>& steps, const StageOutputs& inputs);

  Api api_;
  std::optional<int> version_;
  StageOutputs first_;
  std::array<Steps, kShaderStageNames.size()> stages_;
  std::vector<StageOutputs> emitted_;
};

}  // namespace pru::api
