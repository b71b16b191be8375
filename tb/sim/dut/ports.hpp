#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tb/sim/dut/pins.hpp"

namespace pru::dut {

std::vector<Port> ports_of_pru_top(bool with_setup);

/// The ports in a model's header, as Verilator wrote it.
std::vector<Port> ports_in(std::string_view model_header);

/// Holds the ports in a model's header, as Verilator wrote it, to those of pru_top. The two of the
/// setup port may be absent, and further outputs are ignored. Throws InputError, with a line for
/// each port that is wrong.
void check_ports(std::string_view model_header);
void check_ports(const std::vector<Port>& declared);

}  // namespace pru::dut
