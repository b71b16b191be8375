#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "tb/verify/netlist/netlist.hpp"

namespace pru::test {

/// Those of pru_enumerated.sv. The first counts up.
using Operands = std::array<std::int64_t, 3>;

/// The gates of pru_enumerated, with its registers made wires, on 1,024 operands at a time. That is
/// about ten times as fast as Verilator.
class Lanes {
 public:
  /// Throws InputError if a result needs a register that does not load.
  explicit Lanes(const netlist::Netlist& unit);

  /// The results of `count` operands from these on. They last until the next call.
  std::span<const std::uint64_t> run(Operands operands, std::int64_t count);

  /// One bit of each lane.
  struct alignas(64) Slice {
    std::array<std::uint64_t, 16> words;
  };

  /// Any function of two slices, but for a last inversion: (a b both) ^ (a of_a) ^ (b of_b).
  struct Step {
    std::uint16_t result, a, b;
    std::int8_t both, of_a, of_b;  ///< 0 or -1.
  };

  /// Where a value is.
  struct Place {
    std::uint16_t slice = 0;
    bool inverted = false;
  };

 private:
  std::vector<Step> steps_;
  std::vector<Slice> slices_;
  std::vector<Place> outputs_;
  std::vector<std::uint64_t> results_;
};

}  // namespace pru::test
