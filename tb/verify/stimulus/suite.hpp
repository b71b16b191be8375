// The scenes of the regression. Making them takes only integer and correctly rounded arithmetic,
// and draws random numbers in a defined order, so they are the same on every machine.
#pragma once

#include <cstdint>
#include <vector>

#include "tb/verify/stimulus/scope.hpp"

namespace pru::stimulus {

/// Aimed at the limits of the scope. Their names start with "directed.".
std::vector<Scene> directed_scenes(const Scope& scope);

/// Such as "random.17".
std::string random_scene_name(std::uint64_t number);

/// Depends on nothing but its arguments. It has from a few dozen to a few hundred points.
Scene random_scene(const Scope& scope, std::uint64_t seed, std::uint64_t number);

/// A scene of the soak: many points of every kind, and no disturbance.
Scene soak_scene(const Scope& scope, std::uint64_t seed, std::uint64_t number, int points);

}  // namespace pru::stimulus
