#pragma once

#include "tb/sim/ports/port_map.hpp"

namespace pru::ports {

/// The point and the state that are on a design's inputs: the inverse of Capacity::value. Its tag
/// is the code on `in.tag`. `written` counts if the design has our registers.
/// Throws InputError for a value that a Vertex or a State cannot hold.
check::Submission read_point(const PortMap& map, Memory memory, const State& written);

}  // namespace pru::ports
