// A flat design as Yosys writes it, in cells of whole words.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pru::netlist {

/// A wire of one bit. 0 and 1 are those constants.
using Net = std::uint32_t;
using Nets = std::vector<Net>;

/// Yosys's cell of the same name, but for kSwitch.
enum class Operation : std::uint8_t {
  kNot,
  kAnd,
  kOr,
  kXor,
  kXnor,
  kPos,
  kMux,
  kPmux,
  kDff,
  kSwitch,  ///< The number of the fault that is on. Here and above, each bit stands alone.
  kNeg,
  kAdd,
  kSub,
  kMul,
  kDiv,
  kMod,
  kEq,
  kNe,
  kLt,
  kLe,
  kGt,
  kGe,
  kShl,
  kShr,
  kSshr,
  kShift,
  kLogicNot,
  kLogicAnd,
  kLogicOr,
  kReduceAnd,
  kReduceOr,
  kReduceXor,
};

/// The black box whose output Y is a kSwitch.
inline constexpr std::string_view kSwitchModule = "pru_switch";

struct Cell {
  Operation operation = Operation::kPos;
  bool a_signed = false;
  bool b_signed = false;
  Nets a;  ///< Or a flip-flop's D.
  Nets b;
  Nets select;
  Nets y;  ///< Or a flip-flop's Q.
};

struct Netlist {
  /// Reads the module from the text of `write_json`. All of its flip-flops must have one clock.
  /// Throws InputError for a cell that it does not know.
  Netlist(std::string_view json, const std::string& module);

  struct Driver {
    const Cell* cell = nullptr;  ///< None for an input, or for a bit that is undefined.
    std::size_t bit = 0;
  };

  Netlist(const Netlist&) = delete;
  Netlist& operator=(const Netlist&) = delete;

  std::vector<Cell> cells;
  std::vector<Driver> drivers;  ///< Of each net.
  std::map<std::string, Nets> inputs;
  std::map<std::string, Nets> outputs;
  /// Each multiplexer's output on a path from a flip-flop's output back to its input, and that
  /// output.
  boost::unordered_flat_set<std::pair<Net, Net>> holds;
};

}  // namespace pru::netlist
