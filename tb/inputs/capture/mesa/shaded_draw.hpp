#pragma once

#include "tb/inputs/capture/gl_context.hpp"

namespace pru::capture {

/// Replays a draw whose vertices shaders place. Mesa gives their outputs and the state; a front end
/// of the draw's own API then clips them and sends them on. Throws Obstacle before it sends any.
void replay_shaded_draw(GlContext& context, const Draw& draw, const probe::DrawPlace& place,
                        const std::string& label);

}  // namespace pru::capture
