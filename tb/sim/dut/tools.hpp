// The programs that build a design on demand.
#pragma once

#include <string>

namespace pru::dut {

/// $PRU_CXX, or else the compiler that built us, or else the system's. Verilator's makefile may
/// name another, whose modules need a newer C++ library than this process has loaded.
const std::string& compiler();

/// Of Verilator and that compiler, for the cache's keys. Throws InputError without Verilator.
const std::string& tool_versions();

}  // namespace pru::dut
