#pragma once

#include <vector>

#include "tb/verify/netlist/aig.hpp"
#include "tb/verify/netlist/netlist.hpp"

namespace pru::netlist {

/// The lowest bit first.
using Word = std::vector<Literal>;

/// The gates of a cell that comes after Operation::kSwitch, for these values of its A and B.
Word gates_of(Aig& aig, const Cell& cell, const Word& a, const Word& b);

}  // namespace pru::netlist
