#pragma once

#include "pru/core/config.hpp"
#include "tb/explore/figures.hpp"

namespace pru::explore {

/// area_estimate, and its part for each module, with no synthesis. A part is a sum of products of
/// area_inputs(). scripts/fit-area chooses the products and their prices, from synthesis.
Figures estimate_area(const Config& resolved);

/// What an area may depend on: widths in bits, numbers of registers and table entries, and
/// switches, which are 0 or 1 and whose names start with "is_".
Figures area_inputs(const Config& resolved);

}  // namespace pru::explore
