#pragma once

#include <memory>
#include <vector>

#include "tb/sim/ports/port_map.hpp"

namespace pru::ports {

/// What all designs with a port map share: their pins, and the constants on them.
class PinDut : public dut::Dut {
 public:
  PinDut(std::shared_ptr<const PortMap> map, std::unique_ptr<dut::Pins> pins);

  void finish() override { pins_->finish(); }
  void seed_noise(std::uint64_t seed) override { pins_->seed_noise(seed); }
  bool trace(const char* path) override { return pins_->trace(path); }

 protected:
  /// The design powers up at the first call, with 0 on every input but the constants.
  Memory memory() {
    if (memory_.empty()) power_up();
    return memory_;
  }

  /// The first half of a cycle, once all inputs but the clocks and the sink's `ready` are set.
  void settle(const dut::Inputs& in, std::span<const Wire> clocks, const Wire& valid,
              const Wire& ready);
  /// The second half. Throws dut::Halt.
  void raise(std::span<const Wire> clocks);

  std::shared_ptr<const PortMap> map_;
  std::unique_ptr<dut::Pins> pins_;
  std::vector<std::uint32_t> registers_;  ///< What the map's registers should hold.
  std::vector<std::uint8_t*> unknown_;    ///< As from Pins::unknown().
  bool was_reset_ = false;                ///< Until then the outputs may be anything.

 private:
  void power_up();

  std::vector<std::uint8_t*> memory_;
};

}  // namespace pru::ports
