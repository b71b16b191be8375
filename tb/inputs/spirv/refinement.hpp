// What running a stage adds to the walk of its branches.
#pragma once

#include <optional>

#include "tb/inputs/spirv/execution.hpp"

namespace pru::spirv {

/// For a stage that follow_writes() finds to write on some paths only. Some of those paths may be
/// impossible, such as the one around a loop that always runs.
Written written_in_loops(const Module& module, Id entry, const InstructionSet& stores, bool emits);

/// Whether the vertex of each point gets a size, from any invocation. Nothing if that stays open.
std::optional<Written> written_in_mesh(const Module& module, Id entry, const Watched& watched);

}  // namespace pru::spirv
