// The directed scenes about how a point gets its size. docs/design/test-plan.md has the aim of
// each.
#pragma once

#include "tb/verify/stimulus/sketch.hpp"

namespace pru::stimulus {

void size_sweep(Sketch& s);
void size_sources(Sketch& s);
void clamps(Sketch& s);
void fade(Sketch& s);
void small_sprites(Sketch& s);
void attenuation(Sketch& s);
void attenuation_bits(Sketch& s);
void small_denominators(Sketch& s);

}  // namespace pru::stimulus
