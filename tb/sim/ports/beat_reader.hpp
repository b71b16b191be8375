#pragma once

#include <cstdint>
#include <vector>

#include "tb/sim/dut/driver.hpp"
#include "tb/sim/ports/owners.hpp"

namespace pru::ports {

/// Turns what is on a design's output ports into fragments. All of it throws dut::Halt.
class BeatReader {
 public:
  explicit BeatReader(const PortMap& map);

  /// Notes the ports' values, as from dut::Pins. If `held`, they must be those of the cycle before.
  void sample(Memory values, Memory unknown, bool held);
  /// The fragments of the latest sample. Call it once for each transfer.
  void decode(Owners& owners, dut::Beat& beat) const;

 private:
  struct Tap {
    const Wire* wire;
    std::string_view name;
    std::uint64_t code = 0;
    bool unknown = false;

    /// An X or a Z is a fault only where the value is used.
    [[nodiscard]] std::uint64_t known_code() const;
  };

  [[nodiscard]] std::uint64_t code(Output output, int lane) const;
  [[nodiscard]] double number(Output output, int lane, double otherwise) const;
  [[nodiscard]] int coordinate(Output output, int lane, int offset, int block) const;
  [[nodiscard]] Color color(int lane) const;

  const PortMap& map_;
  std::vector<Tap> taps_;  // The fields, then `last`, then what must be 0.
  std::array<std::size_t, kOutputNames.size()> first_tap_{};
  std::size_t last_tap_ = 0;
};

}  // namespace pru::ports
