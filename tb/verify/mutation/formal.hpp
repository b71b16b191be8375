// The two uses of a solver on faults of our RTL.
#pragma once

#include <functional>
#include <span>

#include "tb/sim/dut/load.hpp"
#include "tb/verify/mutation/outcome.hpp"

namespace pru::mutation {

/// Hears of each fault, by its place among those given, in any order.
using FindingHandler = std::function<void(std::size_t, const Finding&)>;

/// The preset whose RTL is the design's; empty if there is none.
std::string preset_of(const dut::Design& design);

/// Whether Yosys and its ABC are installed.
bool has_solver();

/// Tries to prove of each fault that it changes nothing at the ports. Throws InputError if Yosys
/// cannot read the RTL.
void prove_equivalent(const dut::Design& design, std::span<const Fault> faults, unsigned jobs,
                      const FindingHandler& found);

/// Why the proofs cannot be run on this design; empty if they can.
std::string why_no_proofs(const dut::Design& design);

/// Plants each fault in a copy of its own, and runs the proofs that read its file. A proof that
/// gives no answer catches nothing. Throws CheckFailure if one that catches a fault also fails
/// without it.
void run_proofs(const dut::Design& design, std::span<const Fault> faults, unsigned jobs,
                const FindingHandler& found);

}  // namespace pru::mutation
