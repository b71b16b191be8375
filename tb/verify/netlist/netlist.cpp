#include "tb/verify/netlist/netlist.hpp"

#include <algorithm>
#include <boost/json.hpp>

#include "pru/core/error.hpp"

namespace pru::netlist {
namespace {

Operation operation_named(std::string_view type) {
  using enum Operation;
  static const std::map<std::string_view, Operation> kNames{{"$not", kNot},
                                                            {"$and", kAnd},
                                                            {"$or", kOr},
                                                            {"$xor", kXor},
                                                            {"$xnor", kXnor},
                                                            {"$pos", kPos},
                                                            {"$mux", kMux},
                                                            {"$pmux", kPmux},
                                                            {"$dff", kDff},
                                                            {kSwitchModule, kSwitch},
                                                            {"$neg", kNeg},
                                                            {"$add", kAdd},
                                                            {"$sub", kSub},
                                                            {"$mul", kMul},
                                                            {"$div", kDiv},
                                                            {"$mod", kMod},
                                                            {"$eq", kEq},
                                                            {"$ne", kNe},
                                                            {"$lt", kLt},
                                                            {"$le", kLe},
                                                            {"$gt", kGt},
                                                            {"$ge", kGe},
                                                            {"$shl", kShl},
                                                            {"$sshl", kShl},
                                                            {"$shr", kShr},
                                                            {"$sshr", kSshr},
                                                            {"$shift", kShift},
                                                            {"$shiftx", kShift},
                                                            {"$logic_not", kLogicNot},
                                                            {"$logic_and", kLogicAnd},
                                                            {"$logic_or", kLogicOr},
                                                            {"$reduce_and", kReduceAnd},
                                                            {"$reduce_or", kReduceOr},
                                                            {"$reduce_bool", kReduceOr},
                                                            {"$reduce_xor", kReduceXor}};
  const auto found = kNames.find(type);
  if (found == kNames.end()) throw InputError("the solver knows no cell " + std::string(type));
  return found->second;
}

bool is_set(const boost::json::value& cell, std::string_view parameter) {
  const auto* value = cell.at("parameters").as_object().if_contains(parameter);
  return value != nullptr && value->as_string().ends_with('1');
}

// Yosys numbers its nets from 2. They are made even, so that each undefined bit can get an odd one.
class NetReader {
 public:
  Nets read(const boost::json::value* bits) {
    Nets nets;
    if (bits == nullptr) return nets;
    for (const boost::json::value& bit : bits->as_array()) {
      if (bit.is_int64()) {
        nets.push_back(2 * bit.as_int64());
      } else {
        nets.push_back(bit == "0" ? 0 : bit == "1" ? 1 : (undefined_ += 2));
      }
      count_ = std::max<std::size_t>(count_, nets.back() + 1);
    }
    return nets;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  Net undefined_ = 1;
  std::size_t count_ = 2;
};

bool find_holds(Netlist& netlist, Net net, Net stored, boost::unordered_flat_set<Net>& seen) {
  const auto [cell, bit] = netlist.drivers[net];
  if (net == stored || netlist.holds.contains({net, stored})) return true;
  if (cell == nullptr || cell->operation != Operation::kMux || !seen.insert(net).second)
    return false;
  const bool by_a = find_holds(netlist, cell->a[bit], stored, seen);
  const bool holds = find_holds(netlist, cell->b[bit], stored, seen) || by_a;
  if (holds) netlist.holds.insert({net, stored});
  return holds;
}

}  // namespace

Netlist::Netlist(std::string_view json, const std::string& module) {
  boost::json::monotonic_resource memory;
  const boost::json::value whole = boost::json::parse(json, &memory);
  const boost::json::value& top = whole.at("modules").at(module);
  NetReader reader;
  for (const auto& [name, port] : top.at("ports").as_object()) {
    (port.at("direction") == "output" ? outputs : inputs)[name] = reader.read(&port.at("bits"));
  }
  Nets clock;
  for (const auto& [name, cell] : top.at("cells").as_object()) {
    if (cell.at("type") == "$anyseq") continue;
    const Operation operation = operation_named(cell.at("type").as_string());
    const bool stores = operation == Operation::kDff;
    const boost::json::object& ports = cell.at("connections").as_object();
    const auto nets = [&](const char* port) { return reader.read(ports.if_contains(port)); };
    if (stores && clock.empty()) clock = nets("CLK");
    if (stores && (clock != nets("CLK") || !is_set(cell, "CLK_POLARITY"))) {
      throw InputError("the solver needs all flip-flops on the rising edge of one clock");
    }
    cells.push_back({operation, is_set(cell, "A_SIGNED"), is_set(cell, "B_SIGNED"),
                     nets(stores ? "D" : "A"), nets("B"), nets("S"), nets(stores ? "Q" : "Y")});
  }
  drivers.resize(reader.count());
  for (const Cell& cell : cells) {
    for (std::size_t bit = 0; bit < cell.y.size(); ++bit) drivers[cell.y[bit]] = {&cell, bit};
  }
  for (const Cell& cell : cells) {
    for (std::size_t bit = 0; cell.operation == Operation::kDff && bit < cell.y.size(); ++bit) {
      boost::unordered_flat_set<Net> seen;
      find_holds(*this, cell.a[bit], cell.y[bit], seen);
    }
  }
}

}  // namespace pru::netlist
