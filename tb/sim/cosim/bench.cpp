#include "tb/sim/cosim/bench.hpp"

#include <fmt/core.h>

namespace pru::cosim {

Bench::Bench(dut::Dut& dut, const Config& resolved, const Traffic& traffic,
             const tlm::CommandQueue& queue, Monitor& monitor)
    : Driver(dut, monitor, resolved, traffic.sink()), queue_(queue), source_(traffic.source()) {
  reset();
}

Bench::Status Bench::run(Cycle cycles) {
  for (const Cycle end = now() + cycles; now() < end;) {
    const bool exhausted = !busy() && position_ == queue_.end();
    if (exhausted && !queue_.closed()) return Status::kNeedsCommands;
    if (!exhausted && !busy() && source_.open(now())) {
      const Command& command = queue_.from(position_++).front();
      if (const auto* write = std::get_if<Write>(&command)) {
        start(dut::Access{address::of(write->reg), true, write->value});
      } else {
        start(std::get<Vertex>(command));
      }
    }
    step(exhausted);
    if (exhausted && idle() && !outputs().quad_tvalid) return Status::kDrained;
  }
  return Status::kRunning;
}

void Bench::expect_no_more() {
  constexpr int kCycles = 128;  // Longer than the default pipeline.
  const dut::Outputs& out = outputs();
  stop_waiting_for_valid();
  for (int i = 0; i < kCycles; ++i) {
    step(false);
    if (!out.quad_tvalid && !out.setup_valid) continue;
    throw PortFailure(now() - 1, fmt::format("an extra {} of point {} came after the RTL was idle",
                                             out.quad_tvalid ? "quad" : "setup result",
                                             out.quad_tvalid ? out.quad.tag : out.setup.tag));
  }
}

Counters Bench::read_counters() {
  Counters counters;
  for (std::uint32_t n = 0; n < Counters::kCount; ++n) {
    counters[n] = send(dut::Access{address::kCounters + 8 * n});
    counters[n] |= std::uint64_t{send(dut::Access{address::kCounters + 8 * n + 4})} << 32;
  }
  return counters;
}

}  // namespace pru::cosim
