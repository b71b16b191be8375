// What the entry points of a SPIR-V module do with the PointSize built-in.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tb/inputs/spirv/write_paths.hpp"

namespace pru::spirv {

/// A broken valid-usage rule of Vulkan.
struct Violation {
  std::string vuid;  ///< Such as "VUID-PointSize-PointSize-04314".
  std::string what;

  bool operator==(const Violation&) const = default;
};

struct EntryPoint {
  std::string file;
  std::string name;
  spv::ExecutionModel model;
  Written written = Written::kNever;
  bool reads_input = false;  ///< It loads the PointSize of the stage before.
  std::vector<Violation> violations{};
  bool has_store = false;       ///< Some instruction writes PointSize.
  bool sizes_a_vertex = false;  ///< On some path, a vertex leaves with that value.
  bool decided = true;  ///< False if a mesh stage has too many paths to be sure of `written`.
  /// By its execution modes and what it emits. A vertex stage is taken to get a list of points.
  bool makes_points = true;
};

/// Every entry point, held to VUID-PointSize-PointSize-04314 to 04317. Throws InputError for a
/// damaged module.
std::vector<EntryPoint> inspect_point_size(const io::Source& source);

/// Those that can be the last stage before rasterization: of Geometry, TessellationEvaluation and
/// Vertex the first model that is present, and any mesh stage.
std::vector<const EntryPoint*> last_stages(std::span<const EntryPoint> entries);

/// Those that feed `entry`: the nearest earlier stage that is present.
std::vector<const EntryPoint*> stages_before(const EntryPoint& entry,
                                             std::span<const EntryPoint> entries);

std::string model_name(spv::ExecutionModel model);

}  // namespace pru::spirv
