#pragma once

#include <string>
#include <vector>

#include "tb/sim/ports/declarations.hpp"

namespace pru::ports {

/// The profile and the port keys of a design file, guessed from names and widths. A line that the
/// names do not settle has "Guess:" in its comment, and one that is lacking has "To do:".
std::string draft_keys(const std::vector<Declaration>& declarations);

}  // namespace pru::ports
