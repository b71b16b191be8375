#pragma once

#include <cstdint>

#include "tb/tests/benchmarks/workloads.hpp"

namespace pru::bench {

/// A cycle for each quad that has a fragment (while multisampling: that the shape's area meets),
/// and one for a point that has none. Worked out from the rules, at the snapped position and width.
std::uint64_t ideal_cycles(const Workload& workload, const Config& resolved);

}  // namespace pru::bench
