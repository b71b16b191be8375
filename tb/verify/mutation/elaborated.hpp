#pragma once

#include <vector>

#include "tb/sim/dut/load.hpp"
#include "tb/verify/mutation/fault.hpp"

namespace pru::mutation {

/// Those faults of our RTL that lie in a module, and in generate blocks, that the design's
/// configuration has. Any other could change nothing. Throws InputError if the RTL does not build.
std::vector<Fault> elaborated_faults(const dut::Design& design, std::vector<Fault> faults);

}  // namespace pru::mutation
