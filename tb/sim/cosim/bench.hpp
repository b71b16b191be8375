#pragma once

#include <cstdint>
#include <string>

#include "pru/core/config.hpp"
#include "pru/core/counters.hpp"
#include "pru/core/error.hpp"
#include "pru/core/traffic.hpp"
#include "pru/tlm/command_queue.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::cosim {

/// The design has stopped making progress, or has broken a rule of its ports.
class PortFailure : public CheckFailure {
 public:
  PortFailure(Cycle at, const std::string& what) : CheckFailure(what), cycle(at) {}
  Cycle cycle;
};

/// Hears of each transfer on a design's outputs.
class Monitor {
 public:
  virtual ~Monitor() = default;
  virtual void saw(const Setup& setup, Cycle cycle) = 0;
  virtual void saw(const Quad& quad, Cycle cycle) = 0;
};

/// The driver and the monitor of a design's ports. It issues the queue's commands as Traffic says,
/// so time stands still while the queue is empty and not yet closed.
///
///     Bench bench(dut, config, traffic, queue, monitor);  // Resets the design.
///     while (bench.run(1000) == Bench::Status::kRunning) {}
class Bench {
 public:
  enum class Status : std::uint8_t { kRunning, kNeedsCommands, kDrained };

  Bench(dut::Dut& dut, const Config& resolved, const Traffic& traffic,
        const tlm::CommandQueue& queue, Monitor& monitor);

  /// Runs at most `cycles`. Throws PortFailure.
  Status run(Cycle cycles);

  [[nodiscard]] Cycle now() const { return now_; }
  /// Of the next command that it will start.
  [[nodiscard]] std::uint64_t position() const { return position_; }

  /// It is idle, or has offered no quad for longer than any work takes: it owes no more for points
  /// taken long ago. How many it has taken since says nothing, as discards pass a point that draws.
  [[nodiscard]] bool fallen_silent() const;

  /// Call these only once it has drained. They throw PortFailure.
  void expect_no_more();
  std::uint32_t read(std::uint32_t address);
  Counters read_counters();

 private:
  bool start_command();
  void step();
  bool end_command();
  bool watch_quads();
  [[noreturn]] void hang() const;

  dut::Dut& dut_;
  const tlm::CommandQueue& queue_;
  Monitor& monitor_;
  Gate source_;
  Gate sink_;
  dut::Inputs in_;
  dut::Outputs out_;
  Cycle now_ = 0;
  std::uint64_t position_ = 0;

  Cycle patience_;
  Cycle silence_ = 0;  // Cycles in which the design could have moved something, and did not.
  Cycle last_offer_ = 0;
  bool quad_waits_ = false;
  Quad waiting_quad_{};
  std::uint32_t latest_tag_ = 0;
  std::int64_t quads_of_tag_ = 0;
  std::int64_t most_quads_;
};

}  // namespace pru::cosim
