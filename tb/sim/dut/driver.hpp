#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/core/sink.hpp"
#include "pru/core/state.hpp"
#include "pru/core/traffic.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::dut {

/// The design has stopped making progress, or has broken a rule of its ports.
class PortFailure : public CheckFailure {
 public:
  PortFailure(Cycle at, const std::string& what) : CheckFailure(what), cycle(at) {}
  Cycle cycle;
};

inline constexpr const char* kValidWaitsForReady =
    "the output's valid waits for ready: it stayed low while the sink waited for it, and rose once "
    "the sink was ready. A source must not wait, since a sink may";

/// One transfer from a design with ports of its own, whose values a Quad could not hold exactly.
struct Beat {
  std::vector<Fragment> fragments;
  std::vector<std::uint32_t> tags;  ///< Of each fragment's point.
  std::vector<Quad> quads;          ///< The same pixels, with only their tags, places and masks.

  void clear() {
    fragments.clear();
    tags.clear();
    quads.clear();
  }
};

/// Hears of each transfer on a design's outputs.
class Monitor {
 public:
  virtual ~Monitor() = default;
  virtual void saw(const Setup& /*setup*/, Cycle /*cycle*/) {}
  virtual void saw(const Quad& /*quad*/, Cycle /*cycle*/) {}
  virtual void saw_beat(const Beat& beat, Cycle cycle) {
    for (const Quad& quad : beat.quads) saw(quad, cycle);
  }
};

struct Access {
  std::uint32_t address = 0;
  bool write = false;
  std::uint32_t data = 0;
  bool may_fail = false;  ///< PSLVERR is no failure.
};

/// The driver and the monitor of a design's ports. Its user says what to send and when, one
/// command at a time; it keeps the protocols, and throws PortFailure if the design does not.
///
/// It also does what the protocols allow and a design may have overlooked, in ways that cost a
/// right design no cycle: the sink now and then waits for valid, and while the design is not
/// selected the APB carries writes for another completer.
///
///     Driver driver(dut, monitor);
///     driver.reset();
///     driver.send(vertex);
///     while (!driver.idle()) driver.step();
class Driver {
 public:
  /// How long a design may be silent follows from `resolved`, unless its traits say.
  Driver(Dut& dut, Monitor& monitor, const Config& resolved = slowest(), Gate sink = {},
         Cycle now = 0);

  void reset();
  /// AXI4-Stream allows no vertex in the first cycle after a reset, so that one may pass first.
  void start(const Vertex& vertex);
  void start(const Access& access);
  /// One cycle. If `owed`, the design may not be silent in it even though no command waits.
  void step(bool owed = true);

  /// Steps until the command has ended. Returns PRDATA.
  std::uint32_t send(const auto& command) {
    for (start(command); busy();) step();
    return out_.prdata;
  }

  /// Writes the registers in which the two differ.
  void set_state(State current, const State& wanted);

  /// The design may hold so many quads of vertices that this driver did not send.
  void expect_earlier_quads(int count) { most_quads_ += count; }

  /// From now until the next transfer, the sink is ready without first seeing valid.
  void stop_waiting_for_valid() { in_.ready_after_valid = false; }

  /// A command is under way.
  [[nodiscard]] bool busy() const { return in_.vertex_tvalid || in_.psel; }
  /// By the latest cycle, nothing is left inside.
  [[nodiscard]] bool idle() const { return idle_; }
  [[nodiscard]] Cycle now() const { return now_; }
  [[nodiscard]] const Outputs& outputs() const { return out_; }
  /// It is idle, or has offered no quad for longer than any work takes: it owes no more for points
  /// taken long ago. How many it has taken since says nothing, as discards pass a point that draws.
  [[nodiscard]] bool fallen_silent() const;

  bool decoys = true;  ///< The writes for another completer.

 private:
  static Config slowest();
  void clock();
  void drive_decoy();
  [[noreturn]] void hang();
  bool end_command();
  bool watch_quads();

  Dut& dut_;
  Monitor& monitor_;
  Gate sink_;
  Cycle now_;
  Cycle patience_;
  std::int64_t most_quads_;
  Inputs in_;
  Outputs out_;
  bool may_fail_ = false;
  bool idle_ = true;
  Cycle silence_ = 0;  // Cycles in which the design could have moved something, and did not.
  Cycle last_offer_ = 0;
  bool quad_waits_ = false;
  Quad waiting_quad_{};
  std::uint32_t latest_tag_ = 0;
  std::uint64_t taken_tags_ = 0;     // One more than the tag of the latest vertex that was taken.
  std::uint64_t finished_tags_ = 0;  // The same, when the design was last idle.
  std::int64_t quads_of_tag_ = 0;
};

}  // namespace pru::dut
