#pragma once

#include <functional>

#include "tb/inputs/capture/probe/driver.hpp"

namespace pru::capture::probe {

/// Whether a draw in this mode is wanted now, and may give points that shaders place.
bool is_observed(GLenum mode);

/// Runs `draw`. If it is observed, sends its record, for which it is run once or twice more.
void draw_and_observe(GLenum mode, std::uint64_t origin, const std::function<void()>& draw);

}  // namespace pru::capture::probe
