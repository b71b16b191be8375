#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "tb/sim/dut/driver.hpp"
#include "tb/sim/ports/beat_reader.hpp"
#include "tb/sim/ports/pin_dut.hpp"

namespace pru::ports {

/// What trial points show of a design that has no `idle`.
struct Pace {
  Cycle longest_wait = 0;      ///< For a transfer, from the point or the transfer before it.
  double pixel_cycles = 1;     ///< For each fragment.
  bool ready_at_rest = false;  ///< `in.ready` stays high while it is empty and is offered nothing.
  bool holds_input = false;    ///< It is also low while the design goes through a point's pixels.
};

/// A design with ports of its own, as if it had those of pru_top. One cycle here is one of the
/// design's. Register writes end at once, and reach the design before the next point does.
class Adapter final : public PinDut {
 public:
  Adapter(std::shared_ptr<const PortMap> map, std::unique_ptr<dut::Pins> pins, const Pace& pace,
          Cycle patience);
  ~Adapter() override;
  Adapter(const Adapter&) = delete;
  Adapter& operator=(const Adapter&) = delete;

  void cycle(const dut::Inputs& in, dut::Outputs& out) override;

  /// Draws a point of each shape if the design has no `idle`, in a copy of it if there can be one.
  void learn_pace();

 private:
  struct Twin;

  void put(Signal signal, std::uint64_t value) { map_->wire(signal).write(memory(), value); }
  std::uint64_t get(Signal signal, std::uint64_t otherwise = 0) {
    return map_->wire(signal) ? map_->wire(signal).read(memory()) : otherwise;
  }
  [[nodiscard]] std::uint64_t code_of(const PortMap::Drive& drive, const Vertex& vertex) const;

  Pace measure_pace();
  void refuse_unknown(const dut::Inputs& in);
  void restart();
  void apply_state();
  bool may_offer(const Vertex& vertex);
  void drive_bus(const dut::Inputs& in);
  void watch_bus(const dut::Inputs& in, dut::Outputs& out);
  void watch_output(const dut::Inputs& in, dut::Outputs& out);
  void watch_silence(const dut::Inputs& in, bool silent);
  [[nodiscard]] Cycle silence_needed() const;
  std::uint64_t count_alone(const check::Submission& point);

  bool can_be_copied_;
  Pace pace_;
  Owners owners_;
  BeatReader reader_;
  dut::Beat beat_;
  Quad offered_{};  // The first of its quads, or for none an empty one of the point before.
  std::unique_ptr<Twin> twin_;  // A second copy of the design, made when it is first needed.

  State state_;
  bool state_changed_ = true;
  bool awaits_empty_ = false;  // The state on its ports is not `state_`.
  bool programmed_ = false;    // Since the reset.
  int settling_ = 0;           // Cycles until a point may follow new state.
  std::deque<dut::Access> writes_;
  dut::Inputs bus_;  // Of the design's own registers.
  std::size_t decoys_ = 0;
  bool decoy_set_up_ = false;

  bool offering_ = false;
  bool has_drawn_ = false;
  bool in_ready_ = false;
  bool output_waits_ = false;
  bool empty_ = true;
  bool drained_ = true;  // It has been empty since it took its latest point.
  bool measuring_ = false;
  Cycle silence_ = 0;
  Cycle silence_needed_ = 0;
  Cycle invited_ = 0;  // Cycles after that silence in which out.ready was high.
};

}  // namespace pru::ports
