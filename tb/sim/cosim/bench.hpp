#pragma once

#include <cstdint>

#include "pru/core/counters.hpp"
#include "pru/tlm/command_queue.hpp"
#include "tb/sim/dut/driver.hpp"

namespace pru::cosim {

using dut::Monitor;
using dut::PortFailure;

/// Plays a queue of commands to a design as Traffic says, so time stands still while the queue is
/// empty and not yet closed. All of it throws PortFailure.
///
///     Bench bench(dut, config, traffic, queue, monitor);  // Resets the design.
///     while (bench.run(1000) == Bench::Status::kRunning) {}
class Bench : public dut::Driver {
 public:
  enum class Status : std::uint8_t { kRunning, kNeedsCommands, kDrained };

  Bench(dut::Dut& dut, const Config& resolved, const Traffic& traffic,
        const tlm::CommandQueue& queue, Monitor& monitor);

  /// Runs at most `cycles`.
  Status run(Cycle cycles);
  /// Of the next command that it will start.
  [[nodiscard]] std::uint64_t position() const { return position_; }

  /// Call these only once it has drained.
  void expect_no_more();
  Counters read_counters();

 private:
  const tlm::CommandQueue& queue_;
  Gate source_;
  std::uint64_t position_ = 0;
};

}  // namespace pru::cosim
