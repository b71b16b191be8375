// A user of pru::platform: reads the ID register of the Verilated RTL.
#include <pru/core/registers.hpp>

#include "tb/dut/load.hpp"
#include "tb/platform/rtl_unit.hpp"

int main() {
  const auto unit = pru::platform::make_rtl_unit(pru::dut::load({}));
  return unit->read(pru::address::kId) == pru::kIdValue ? 0 : 1;
}
