// A simulated design with any ports. This header is compiled with each design.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "tb/sim/dut/dut.hpp"

namespace pru::dut {

struct Port {
  std::string name;
  std::string direction;  ///< "input", "output" or "inout".
  int width = 1;          ///< Of one element, if it is an array.
  int lowest = 0;         ///< The number of its lowest bit.
  int elements = 0;       ///< 0 unless it is an unpacked array.
  std::string member{};   ///< Its name in the model that Verilator writes.

  /// The room that Verilator gives it, or each element of it. The lowest byte comes first.
  [[nodiscard]] int element_bytes() const {
    return width <= 8 ? 1 : width <= 16 ? 2 : (width + 31) / 32 * 4;
  }
  bool operator==(const Port&) const = default;
};

/// The pins of a design, in any simulator. A cycle is begin_cycle(), two halves that each have an
/// eval() or more and an end_half(), and end_cycle(). The clock is one of the ports: it is low in
/// the first half, at whose end the outputs count. The rest is as in Dut.
class Pins {
 public:
  virtual ~Pins() = default;

  /// Powers the design up, and gives the place of each of `ports` in memory.
  virtual std::vector<std::uint8_t*> memory() = 0;

  /// The same places for the bits that are X or Z. Empty if the simulator has only two states.
  virtual std::vector<std::uint8_t*> unknown() { return {}; }

  virtual void begin_cycle(bool /*out_of_reset*/) {}
  /// Applies the inputs in memory, lets the design settle, and puts its outputs there.
  virtual void eval() = 0;
  virtual void end_half() {}
  /// Throws Halt.
  virtual void end_cycle() {}

  virtual void finish() {}
  virtual void seed_noise(std::uint64_t /*seed*/) {}
  virtual bool trace(const char* /*path*/) { return false; }
  /// One more copy of the design, not yet powered up, whose `final` blocks never run. Null if the
  /// design lives in another simulator.
  [[nodiscard]] virtual std::unique_ptr<Pins> another() const { return nullptr; }

  std::vector<Port> ports;
  std::string digest;
  std::vector<std::string> files;
};

inline std::string unknown_value(std::string_view name) { return std::string(name) + " is X or Z"; }

/// Makes a design with ports of its own behave as if it had those of pru_top.
class PortAdapter {
 public:
  virtual ~PortAdapter() = default;
  /// `patience` is as in Traits. Throws InputError if the ports are not those that it expects.
  [[nodiscard]] virtual std::unique_ptr<Dut> adapt(std::unique_ptr<Pins> pins,
                                                   std::int64_t patience) const = 0;
};

}  // namespace pru::dut
