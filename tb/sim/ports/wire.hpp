// The bits of a design's ports that carry one field.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tb/sim/dut/pins.hpp"

namespace pru::ports {

struct Bit {
  std::size_t port = 0;
  int offset = 0;  ///< In the port's memory.
  bool inverted = false;
};

/// The lowest first.
using Bits = std::vector<Bit>;

/// The bits of a place such as `{a,!b[7:0]}`. A register such as `@0x10` is added to `ports`, under
/// that name, if it is not there. Throws InputError.
Bits parse_place(std::string_view text, std::vector<dut::Port>& ports);

/// The bits of each lane of a block, by the ending of a place such as `s*column`. `bits` are those
/// of what stands before the `*`. Throws InputError.
std::vector<Bits> cut_into_lanes(std::string_view text, const Bits& bits, int columns, int rows,
                                 std::span<const dut::Port> ports);

/// The APB address of a port that parse_place added; negative for a real one.
std::int64_t register_address(const dut::Port& port);

/// Where each port's value lies, in the order of the ports.
using Memory = std::span<std::uint8_t* const>;

/// Bits, gathered into runs for speed. It is false if it has none; then it reads as 0.
class Wire {
 public:
  Wire() = default;
  /// At most 64.
  explicit Wire(std::span<const Bit> bits);

  explicit operator bool() const { return !runs_.empty(); }

  [[nodiscard]] std::uint64_t read(Memory memory) const {
    std::uint64_t value = 0;
    for (const Run& run : runs_) {
      const std::uint64_t part = (memory[run.port][run.byte] ^ run.inverse) & run.mask;
      value |= part >> run.shift << run.place;
    }
    return value;
  }

  /// Whether any of its bits is 1 there, inverted or not. False for an empty memory.
  [[nodiscard]] bool has_any(Memory memory) const {
    return !memory.empty() && std::ranges::any_of(runs_, [&](const Run& run) {
      return (memory[run.port][run.byte] & run.mask) != 0;
    });
  }

  /// The index of the port that has its lowest bit.
  [[nodiscard]] std::size_t port() const { return runs_.at(0).port; }

  void write(Memory memory, std::uint64_t value) const {
    for (const Run& run : runs_) {
      std::uint8_t& byte = memory[run.port][run.byte];
      byte = (byte & ~run.mask) | ((value >> run.place << run.shift ^ run.inverse) & run.mask);
    }
  }

 private:
  // Neighbours within one byte.
  struct Run {
    std::uint32_t port;
    std::uint32_t byte;
    std::uint8_t mask;
    std::uint8_t inverse;
    std::uint8_t shift;  // Of the lowest in the byte.
    std::uint8_t place;  // Of the same in the value.
  };

  std::vector<Run> runs_;
};

}  // namespace pru::ports
