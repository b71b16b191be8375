// Runs an entry point as far as its integers are known. That decides what a walk of the branches
// cannot: how often a loop with constant bounds runs, and which vertex of an array is written.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "tb/inputs/spirv/write_paths.hpp"

namespace pru::spirv {

/// Stands for a vertex whose number is known only when the shader runs.
inline constexpr std::int64_t kAnyVertex = -1;

/// What one path through one invocation has done.
struct Run {
  std::uint32_t invocation = 0;
  std::set<std::int64_t> sized{};   ///< The vertices that have a size when it ends.
  std::set<std::int64_t> points{};  ///< Those that it names as a mesh's points.
  bool emitted_unsized = false;
};

struct Runs {
  std::vector<Run> paths;
  bool cut_loops = false;  ///< Paths that stay long in a loop of unknown length are missing.
};

struct Watched {
  InstructionSet size_stores;
  InstructionSet point_stores{};  ///< To a mesh's array of point indices.
  bool by_vertex = false;         ///< The first index of a store's address is the vertex.
  std::array<std::uint32_t, 3> local_size{1, 1, 1};
  bool ends_at_size = false;  ///< What a path does after a store of the size does not matter.
};

/// A branch on an unknown value goes both ways, and a later one on that value goes the same way.
/// Gives nothing if there are too many paths.
std::optional<Runs> execute(const Module& module, Id entry, const Watched& watched);

}  // namespace pru::spirv
