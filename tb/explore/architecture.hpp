#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tb/explore/reference.hpp"
#include "tb/explore/space.hpp"

namespace pru::explore {

/// Widens a space to all the units that can draw the reference's workload. It drops the features
/// that the workload does not use, and adds an axis for each key that then still has a cost:
/// widths, size limits, methods, rates and FIFO depths. Keys that have an axis, or for which
/// `is_set` holds, stay as they are. Returns lines that say what it dropped.
std::vector<std::string> widen_to_architecture(Space& space, const Reference& reference,
                                               const std::function<bool(const ConfigKey&)>& is_set);

/// Whether a unit has every feature that the workload's points need.
bool can_draw(const Config& resolved, const Reference& reference);

}  // namespace pru::explore
