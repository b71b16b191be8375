// Vulkan's rules for the size of the points that a whole pipeline makes.
#pragma once

#include <span>
#include <string>

#include "tb/inputs/spirv/point_size.hpp"

namespace pru::spirv {

/// The device features that bear on PointSize.
struct Features {
  bool maintenance5 = false;
  bool later_stage_size = true;  ///< shaderTessellationAndGeometryPointSize.
};

/// What comes of a stage's writes.
struct Outcome {
  bool valid = true;
  std::string words{};  ///< Empty if there is nothing to say.
};

/// Whether any stage writes or reads PointSize. A pipeline that does is taken to be meant for a
/// device with shaderTessellationAndGeometryPointSize.
bool uses_point_size(std::span<const EntryPoint> entries);

/// `is_last` says that the stage is the last before rasterization.
Outcome judge_stage(const EntryPoint& entry, bool is_last, std::span<const EntryPoint> entries,
                    const Features& features);

}  // namespace pru::spirv
