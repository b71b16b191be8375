#pragma once

#include <memory>

#include "pru/tlm/unit.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::platform {

/// A design, reset, to stand behind a tlm::Target. It throws CheckFailure if the design hangs or
/// gives PSLVERR, which SystemC reports as an error.
///
///     tlm::Target pru("pru", make_rtl_unit(dut::load({config})));
std::unique_ptr<tlm::Unit> make_rtl_unit(std::unique_ptr<dut::Dut> design);

}  // namespace pru::platform
