#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "pru/check/verdict.hpp"
#include "tb/sim/dut/driver.hpp"
#include "tb/sim/ports/beat_reader.hpp"

namespace pru::ports {

/// Shows a verdict what crosses a design's ports while somebody else drives them.
///
///     Watcher watcher(map, pins.memory(), pins.unknown(), verdict);
///     while (pins.next_edge()) watcher.edge();
///     watcher.finish();
class Watcher {
 public:
  /// The memory is as from dut::Pins.
  Watcher(const PortMap& map, std::vector<std::uint8_t*> values, std::vector<std::uint8_t*> unknown,
          check::FragmentVerdict& verdict);

  /// Takes the values before a rising edge of the clock. Both throw dut::PortFailure for a fault of
  /// the design, and InputError for a stimulus that cannot be judged.
  void edge();
  void finish();

 private:
  [[nodiscard]] bool is_high(Signal signal, bool otherwise = false) const;
  [[nodiscard]] bool in_reset() const;
  [[nodiscard]] check::Submission offered_point() const;
  void restart();
  void watch_input();
  void watch_output();
  void watch_bus();
  void submit();

  const PortMap& map_;
  std::vector<std::uint32_t> registers_;
  std::vector<std::uint32_t> unwritten_;  // The bits of each of them that are not known yet.
  std::vector<std::uint8_t*> values_;
  std::vector<std::uint8_t*> unknown_;
  check::FragmentVerdict& verdict_;
  Owners owners_;
  BeatReader reader_;
  dut::Beat beat_;

  State written_;  // To our registers.
  State shown_;    // To the verdict.
  std::optional<check::Submission> offered_;
  bool submitted_ = false;  // The verdict has `offered_`.
  std::uint64_t next_tag_ = 0;
  bool was_reset_ = false;
  bool output_waits_ = false;
  bool drained_ = true;
  Cycle silence_ = 0;
  Cycle now_ = 0;
};

}  // namespace pru::ports
