#pragma once

#include <memory>
#include <string>

#include "pru/core/engine.hpp"
#include "pru/core/error.hpp"
#include "tb/sim/ports/capacity.hpp"

namespace pru::ports {

/// `engine`, but that it is given each point as the ports carry it. At the end, `notify` hears how
/// many were rounded. A point that rounding cannot make fit throws InputError, whose message starts
/// with `input_name`. `capacity` must outlive the engine.
std::unique_ptr<Engine> fit_to_ports(std::unique_ptr<Engine> engine, const Capacity& capacity,
                                     std::string input_name, MessageHandler notify);

}  // namespace pru::ports
