#pragma once

#include "pru/core/config.hpp"
#include "tb/explore/figures.hpp"

namespace pru::explore {

/// area_estimate, and its part for each module, with no synthesis. It counts the flip-flops, adder
/// bits and multiplier cells that the RTL has at this configuration, each at the area that
/// synthesis gives one. docs/presets.md has its error.
Figures estimate_area(const Config& resolved);

}  // namespace pru::explore
