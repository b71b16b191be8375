// What a port map needs as a whole, once each of its lines has been read.
#pragma once

#include <map>
#include <string>

#include "tb/sim/ports/port_map.hpp"

namespace pru::ports {

/// The line that gave each single key. "port NAME" stands for the first line that drives that
/// input, and "@" for the first with a register.
using Lines = std::map<std::string, const io::Setting*>;

/// Fills in the rest of the map's capacity. Throws InputError if a port is left undriven, a key
/// that is needed is missing, or the profile has a feature that no port can ask for.
void complete(PortMap& map, const Lines& lines, const check::DesignFile& file);

}  // namespace pru::ports
