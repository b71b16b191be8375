// Keeping from a design the points that need a feature which it lacks.
#pragma once

#include <memory>

#include "pru/check/profile.hpp"
#include "pru/core/engine.hpp"

namespace pru::foreign {

/// `engine`, but that a point which needs a lacking feature throws InputError. Its message starts
/// with `input_name`.
std::unique_ptr<Engine> refuse_lacking(std::unique_ptr<Engine> engine,
                                       const check::Profile& profile, std::string input_name);

}  // namespace pru::foreign
