#pragma once

#include <cstdint>
#include <unordered_set>

#include "tb/inputs/spirv/module.hpp"

namespace pru::spirv {

/// Whether an output has a value when its vertex leaves the stage.
enum class Written : std::uint8_t {
  kNever,
  kNotBeforeEachEmit,  ///< Some EmitVertex has no write before it on any path.
  kNotForEachPoint,    ///< A mesh has a point whose vertex nothing writes.
  kOnSomePaths,
  kAlways,
};

using InstructionSet = std::unordered_set<const Instruction*>;

struct Writes {
  Written written = Written::kNever;
  bool reach_a_vertex = false;  ///< On some path, a vertex leaves with a value.
};

/// Follows every path from `entry`, through calls, taking each branch both ways. `stores` write the
/// output. With `emits`, vertices leave at each EmitVertex, which undefines it; else at the return.
Writes follow_writes(const Module& module, Id entry, const InstructionSet& stores, bool initialised,
                     bool emits);

}  // namespace pru::spirv
