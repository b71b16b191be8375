#include "tb/inputs/spirv/pipeline.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pru::spirv {
namespace {

using enum spv::ExecutionModel;

Outcome broken_rule(std::string_view why, std::string_view vuid) {
  return {false, fmt::format("{} (VUID-{})", why, vuid)};
}

bool needs_size_feature(const EntryPoint& entry) {
  return entry.model == TessellationControl || entry.model == TessellationEvaluation ||
         entry.model == Geometry;
}

// Either tessellation stage may ask for points.
bool outputs_points(const EntryPoint& last, std::span<const EntryPoint> entries) {
  return last.makes_points ||
         (last.model == TessellationEvaluation && std::ranges::any_of(entries, [](const auto& e) {
            return e.model == TessellationControl && e.makes_points;
          }));
}

Outcome without_size_feature(const EntryPoint& entry, bool rasterized) {
  constexpr std::string_view kWhy =
      "that is invalid without shaderTessellationAndGeometryPointSize";
  if (!rasterized) return {false, std::string(kWhy)};
  return broken_rule(kWhy, entry.model == Geometry
                               ? "VkGraphicsPipelineCreateInfo-Geometry-07726"
                               : "VkGraphicsPipelineCreateInfo-TessellationEvaluation-07724");
}

// maintenance5 gives a size to a stage that writes none, and wants all paths of any other to write.
Outcome with_maintenance5(const EntryPoint& entry) {
  const bool some_paths = entry.written == Written::kOnSomePaths && entry.decided;
  const bool some_emits = entry.written == Written::kNotBeforeEachEmit && entry.sizes_a_vertex;
  if (!some_paths && !some_emits) return {};
  return broken_rule("maintenance5 allows all or none", entry.model == Geometry
                                                            ? "RuntimeSpirv-maintenance5-10934"
                                                            : "RuntimeSpirv-maintenance5-09190");
}

Outcome without_a_size(const EntryPoint& entry) {
  const std::string_view vuid =
      entry.model == Vertex ? "VkGraphicsPipelineCreateInfo-topology-08773"
      : entry.model == TessellationEvaluation
          ? "VkGraphicsPipelineCreateInfo-TessellationEvaluation-07723"
      : entry.model == Geometry
          ? "VkGraphicsPipelineCreateInfo-shaderTessellationAndGeometryPointSize-08776"
          : "RuntimeSpirv-MeshEXT-09218";
  const bool partly = entry.model == Geometry && entry.sizes_a_vertex;
  return broken_rule(partly ? "each point needs a size" : "points need maintenance5", vuid);
}

}  // namespace

bool uses_point_size(std::span<const EntryPoint> entries) {
  return std::ranges::any_of(
      entries, [](const EntryPoint& entry) { return entry.has_store || entry.reads_input; });
}

Outcome judge_stage(const EntryPoint& entry, bool is_last, std::span<const EntryPoint> entries,
                    const Features& features) {
  const bool rasterized = is_last && outputs_points(entry, entries);
  const bool fixed_size = !features.later_stage_size && needs_size_feature(entry);
  if (fixed_size && entry.has_store) return without_size_feature(entry, rasterized);
  if (fixed_size && entry.reads_input) {
    return {false, "it reads PointSize, which needs shaderTessellationAndGeometryPointSize"};
  }
  if (features.maintenance5) {
    if (Outcome outcome = with_maintenance5(entry); !outcome.valid) return outcome;
  }
  if (!is_last) return {};
  if (!rasterized) return {true, "it makes no points, so none needs a size"};
  if (!entry.decided) return {true, "whether each point gets a size is not checked"};
  if (entry.written == Written::kAlways) return {};
  if (fixed_size) {
    return {true, "points have size 1.0 while shaderTessellationAndGeometryPointSize is off"};
  }
  if (entry.written == Written::kOnSomePaths) {
    return {true, "a point from a path without a write has no defined size"};
  }
  return features.maintenance5 ? Outcome{true, "such points have size 1.0"} : without_a_size(entry);
}

}  // namespace pru::spirv
