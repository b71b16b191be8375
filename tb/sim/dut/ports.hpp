#pragma once

#include <string>
#include <string_view>

namespace pru::dut {

/// Holds the ports in a model's header, as Verilator wrote it, to those of pru_top. The two of the
/// setup port may be absent, and further outputs are ignored. Throws InputError, with a line for
/// each port that is wrong.
void check_ports(std::string_view model_header);

}  // namespace pru::dut
