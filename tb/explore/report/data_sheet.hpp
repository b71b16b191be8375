#pragma once

#include <string>

#include "pru/core/config.hpp"
#include "tb/explore/figures.hpp"

namespace pru::explore {

/// One page of HTML that describes a unit to whoever puts it into a chip. `synthesis` may be empty.
std::string data_sheet(const Config& resolved, const Figures& synthesis);

}  // namespace pru::explore
