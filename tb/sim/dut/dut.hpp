#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "pru/core/beats.hpp"

namespace pru::dut {

/// The input ports of pru_top, but for the clock.
struct Inputs {
  bool rst_n = true;
  bool psel = false;
  bool penable = false;
  bool pwrite = false;
  std::uint32_t paddr = 0;
  std::uint32_t pwdata = 0;
  bool vertex_tvalid = false;
  bool quad_tready = false;
  Vertex vertex;
  /// The sink raises `quad_tready`, if at all, only on seeing `quad_tvalid` in the same cycle.
  bool ready_after_valid = false;
};

struct Beat;

/// The output ports. `quad` and `setup` are updated only while they are valid.
struct Outputs {
  std::uint32_t prdata = 0;
  bool pready = false;
  bool pslverr = false;
  bool vertex_tready = false;
  bool quad_tvalid = false;
  bool setup_valid = false;
  bool idle = false;
  Quad quad{};
  Setup setup{};
  /// From a design with ports of its own: all that is offered, of which `quad` is the first part.
  const Beat* beat = nullptr;
  bool excused = false;  ///< The bench itself is waiting, so this cycle is no part of a hang.
};

/// What a design has, beyond the ports that all must have.
struct Traits {
  bool setup = true;          ///< The setup port.
  bool counters = true;       ///< The performance counters, over APB.
  std::int64_t patience = 0;  ///< The cycles for which it may be silent; 0: as long as ours.
  bool shared_bus = false;    ///< Accesses other than the bench's may move or clear the counters.
  bool back_pressure = true;  ///< It heeds `quad_tready`.
  bool apb = true;            ///< The APB pins reach it.
  bool ignores_psel = false;  ///< A trial has shown that it takes another completer's writes.
  int largest_size = 0;       ///< Of a point, if that may be more than in our configuration.
  int reset_cycles = 2;
  /// It has FEATURES, WRITE_READY and FLUSH. If not, it has the register map of version 0.1, and
  /// cannot be expected to take the model's cycles either.
  bool flush = true;
};

/// The design has ended its own simulation, as by a failed assertion.
class Halt : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A simulated design with the ports of pru_top.
class Dut {
 public:
  virtual ~Dut() = default;

  /// One clock cycle: applies the inputs, samples the outputs, and then raises the clock.
  /// Throws Halt.
  virtual void cycle(const Inputs& inputs, Outputs& outputs) = 0;

  /// Runs its `final` blocks, after which it takes no more cycles. Throws Halt if one fails.
  virtual void finish() {}

  /// Chooses the noise that its registers power up with. Call it before anything else.
  virtual void seed_noise(std::uint64_t /*seed*/) {}

  /// Writes FST waves from now on, at 10 ns a cycle. False if it was not built for that.
  virtual bool trace(const char* path) = 0;

  Traits traits;
  std::string digest;  ///< Of the contents of its sources, wherever they lay. Empty if unknown.
  std::vector<std::string> files;  ///< Those sources, with their lists.
};

}  // namespace pru::dut
