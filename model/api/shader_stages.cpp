#include "pru/api/shader_stages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace pru::api {
namespace {

constexpr std::array kDesktopGlsl{110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460};
constexpr std::array kEmbeddedGlsl{100, 300, 310, 320};
constexpr int kInNoVersion = 1000;

std::string dotted_version(int version) {
  return fmt::format("{}.{:02}", version / 100, version % 100);
}

bool is_first_stage(ShaderStage stage) {
  return stage == ShaderStage::kVertex || stage == ShaderStage::kMesh;
}

bool is_size_assignment(const ShaderStep& step) {
  return step.target.kind == BuiltIn::Kind::kPointSize &&
         (step.kind == ShaderStep::Kind::kPassOn ||
          (step.kind == ShaderStep::Kind::kWrite && step.value));
}

template <typename Outputs>
auto& output_slot(Outputs& outputs, BuiltIn built_in) {
  if (built_in.kind == BuiltIn::Kind::kPointSize) return outputs.point_size;
  return (built_in.kind == BuiltIn::Kind::kClipDistance ? outputs.clip : outputs.cull)
      .at(built_in.index);
}

}  // namespace

std::optional<float>& StageOutputs::operator[](BuiltIn built_in) {
  return output_slot(*this, built_in);
}

std::optional<float> StageOutputs::operator[](BuiltIn built_in) const {
  return output_slot(*this, built_in);
}

std::string ShaderPipeline::check_version(int version) const {
  if (api_ == Api::kGles1) return "gles1 has no shaders";
  std::span<const int> known = kDesktopGlsl;
  if (api_ == Api::kGles2) known = kEmbeddedGlsl;
  if (std::ranges::find(known, version) == known.end()) {
    return fmt::format("{} is no GLSL version of {}; it has {}", version, api_name(api_),
                       fmt::join(known, ", "));
  }
  ShaderPipeline changed = *this;
  changed.set_version(version);
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    std::string refusal = stages_[i] ? changed.check_stage(static_cast<ShaderStage>(i)) : "";
    if (!refusal.empty()) return refusal;
  }
  return "";
}

std::string ShaderPipeline::check_since(std::string_view what, int desktop, int embedded) const {
  if (api_ == Api::kGles1) return "gles1 has no shaders";
  const bool is_embedded = api_ == Api::kGles2;
  const int needed = is_embedded ? embedded : desktop;
  const int version = version_.value_or(is_embedded ? kEmbeddedGlsl.front() : kDesktopGlsl.back());
  if (version >= needed) return "";
  if (needed == kInNoVersion) return fmt::format("{} has no {}", api_name(api_), what);
  return fmt::format("GLSL{} {} has no {}; that needs {}", is_embedded ? " ES" : "",
                     dotted_version(version), what, dotted_version(needed));
}

std::string ShaderPipeline::check_stage(ShaderStage stage) const {
  constexpr std::array kDesktopSince{110, 400, 400, 150, 450};
  constexpr std::array kEmbeddedSince{100, 320, 320, 320, kInNoVersion};
  const auto index = static_cast<std::size_t>(stage);
  return check_since(fmt::format("{} stage", stage_name(stage)), kDesktopSince[index],
                     kEmbeddedSince[index]);
}

std::string ShaderPipeline::check_built_in(BuiltIn built_in) const {
  if (built_in.index >= kMaxClipPlanes) {
    return fmt::format("the index of a distance runs from 0 to {}", kMaxClipPlanes - 1);
  }
  if (built_in.kind == BuiltIn::Kind::kPointSize) return check_since("gl_PointSize", 110, 100);
  return built_in.kind == BuiltIn::Kind::kClipDistance
             ? check_since("gl_ClipDistance", 130, kInNoVersion)
             : check_since("gl_CullDistance", 450, kInNoVersion);
}

std::string ShaderPipeline::check_step(ShaderStage stage, const ShaderStep& step) const {
  if (step.kind == ShaderStep::Kind::kEmitVertex) {
    return stage == ShaderStage::kGeometry ? "" : "only the geometry stage has EmitVertex";
  }
  if (step.kind == ShaderStep::Kind::kPassOn && is_first_stage(stage)) {
    return fmt::format("the {} stage has no gl_in[]", stage_name(stage));
  }
  const std::string refusal = check_built_in(step.target);
  return refusal.empty() ? check_built_in(step.source) : refusal;
}

std::string ShaderPipeline::check_links() const {
  const bool control = has(ShaderStage::kTessControl);
  const bool evaluation = has(ShaderStage::kTessEvaluation);
  if (has(ShaderStage::kMesh) && has_later_stages()) {
    return "no tessellation or geometry stage can follow a mesh stage";
  }
  if (control && !evaluation) return "a tess_control stage needs a tess_evaluation stage";
  if (evaluation && !control && !contains(in::kDesktop, api_)) {
    return fmt::format("in {}, a tess_evaluation stage needs a tess_control stage", api_name(api_));
  }
  return "";
}

void ShaderPipeline::attach(ShaderStage stage, std::vector<ShaderStep> steps) {
  if (is_first_stage(stage)) {
    detach(stage == ShaderStage::kMesh ? ShaderStage::kVertex : ShaderStage::kMesh);
    first_ = run_steps(steps, {});
  }
  stages_[static_cast<std::size_t>(stage)] = std::move(steps);
}

void ShaderPipeline::detach(ShaderStage stage) {
  if (is_first_stage(stage) && has(stage)) first_ = {};
  stages_[static_cast<std::size_t>(stage)].reset();
}

bool ShaderPipeline::has_any() const {
  return has(ShaderStage::kVertex) || has(ShaderStage::kMesh) || has_later_stages();
}

bool ShaderPipeline::assigns_size(ShaderStage stage) const {
  const Steps& attached = steps(stage);
  return attached && std::ranges::any_of(*attached, is_size_assignment);
}

bool ShaderPipeline::sizes_a_vertex(ShaderStage stage) const {
  const Steps& attached = steps(stage);
  if (!attached || stage != ShaderStage::kGeometry) return assigns_size(stage);
  return std::ranges::find(std::ranges::find_if(*attached, is_size_assignment), attached->end(),
                           ShaderStep::Kind::kEmitVertex, &ShaderStep::kind) != attached->end();
}

bool ShaderPipeline::has_later_stages() const {
  return has(ShaderStage::kTessControl) || has(ShaderStage::kTessEvaluation) ||
         has(ShaderStage::kGeometry);
}

ShaderStage ShaderPipeline::last_stage() const {
  for (const ShaderStage stage :
       {ShaderStage::kMesh, ShaderStage::kGeometry, ShaderStage::kTessEvaluation}) {
    if (has(stage)) return stage;
  }
  return ShaderStage::kVertex;
}

StageOutputs ShaderPipeline::run_steps(const std::vector<ShaderStep>& steps,
                                       const StageOutputs& inputs) {
  StageOutputs outputs;
  for (const ShaderStep& step : steps) {
    if (step.kind == ShaderStep::Kind::kEmitVertex) {
      emitted_.push_back(outputs);
      outputs = {};
    } else {
      outputs[step.target] =
          step.kind == ShaderStep::Kind::kWrite ? step.value : inputs[step.source];
    }
  }
  return outputs;
}

const std::vector<StageOutputs>& ShaderPipeline::run() {
  emitted_.clear();
  StageOutputs outputs = first_;
  for (const ShaderStage stage :
       {ShaderStage::kTessControl, ShaderStage::kTessEvaluation, ShaderStage::kGeometry}) {
    if (const Steps& attached = steps(stage)) outputs = run_steps(*attached, outputs);
  }
  if (!has(ShaderStage::kGeometry)) emitted_.push_back(outputs);
  return emitted_;
}

}  // namespace pru::api
