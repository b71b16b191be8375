#include <Vpru.h>
#include <rtl_digest.h>

#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/verilated_dut.hpp"

namespace pru::dut {

std::unique_ptr<Dut> make_builtin() {
  auto dut = std::make_unique<VerilatedDut<Vpru>>();
  dut->digest = PRU_RTL_DIGEST;
  return dut;
}

}  // namespace pru::dut
