#include "tb/verify/netlist/instant.hpp"

#include "pru/core/error.hpp"

namespace pru::netlist {
namespace {

constexpr Literal kUnderWay = ~Literal{0};

// Only the arms that can be chosen are made.
template <typename Arm>
Literal either_arm(Aig& aig, Literal select, const Cell& mux, std::size_t bit, Arm arm) {
  if (select <= kTrue) return arm(select == kTrue ? mux.b[bit] : mux.a[bit]);
  const Literal if_set = arm(mux.b[bit]);
  return aig.choose(select, if_set, arm(mux.a[bit]));
}

}  // namespace

Literal Instant::value(Net net) {
  if (net <= 1) return net;
  if (const auto [known, is_new] = values_.emplace(net, kUnderWay); !is_new) {
    if (known->second == kUnderWay) throw InputError("the design has a loop without a flip-flop");
    return known->second;
  }
  const auto [cell, bit] = netlist_.drivers[net];
  if (cell == nullptr || cell->operation <= Operation::kSwitch) {
    const bool is_source = cell == nullptr || cell->operation == Operation::kDff;
    const Literal found = is_source ? source_(net) : bit_of(*cell, bit);
    return values_[net] = found;
  }
  const auto word = [&](const Nets& nets) {
    Word bits;
    for (const Net one : nets) bits.push_back(value(one));
    return bits;
  };
  const Word a = word(cell->a);
  // A feature that is left out is often a constant on the left of && or ||.
  const bool decides = (cell->operation == Operation::kLogicAnd && a == Word{kFalse}) ||
                       (cell->operation == Operation::kLogicOr && a == Word{kTrue});
  const Word y = gates_of(aig_, *cell, a, decides ? a : word(cell->b));
  for (std::size_t i = 0; i < y.size(); ++i) values_[cell->y[i]] = y[i];
  return y[bit];
}

Literal Instant::operand(const Nets& nets, std::size_t bit, bool is_signed) {
  if (bit < nets.size()) return value(nets[bit]);
  return is_signed && !nets.empty() ? value(nets.back()) : kFalse;
}

Literal Instant::bit_of(const Cell& cell, std::size_t bit) {
  using enum Operation;
  if (cell.operation == kSwitch) return fault_ >> bit & 1U;
  if (cell.operation == kMux) {
    return either_arm(aig_, value(cell.select[0]), cell, bit, [&](Net net) { return value(net); });
  }
  if (cell.operation == kPmux) {
    Literal chosen = value(cell.a[bit]);
    for (std::size_t n = 0; n < cell.select.size(); ++n) {
      const Literal select = value(cell.select[n]);
      if (select != kFalse)
        chosen = aig_.choose(select, value(cell.b[n * cell.y.size() + bit]), chosen);
    }
    return chosen;
  }
  const bool is_signed = cell.a_signed && (cell.b_signed || cell.b.empty());
  const Literal a = operand(cell.a, bit, is_signed);
  const Literal b = operand(cell.b, bit, is_signed);
  switch (cell.operation) {
    case kNot:
      return inverse(a);
    case kAnd:
      return aig_.both(a, b);
    case kOr:
      return aig_.either(a, b);
    case kXor:
      return aig_.differ(a, b);
    case kXnor:
      return inverse(aig_.differ(a, b));
    default:
      return a;
  }
}

Net Instant::next_of(Net stored) const {
  const auto [cell, bit] = netlist_.drivers[stored];
  return cell->a[bit];
}

Literal Instant::enable_through(Net net, Net stored) {
  if (!netlist_.holds.contains({net, stored})) return net == stored ? kFalse : kTrue;
  const auto [mux, bit] = netlist_.drivers[net];
  return either_arm(aig_, value(mux->select[0]), *mux, bit,
                    [&](Net arm) { return enable_through(arm, stored); });
}

Literal Instant::data_through(Net net, Net stored) {
  if (!netlist_.holds.contains({net, stored})) return value(net);
  const auto [mux, bit] = netlist_.drivers[net];
  if (mux->a[bit] == stored) return data_through(mux->b[bit], stored);
  if (mux->b[bit] == stored) return data_through(mux->a[bit], stored);
  return either_arm(aig_, value(mux->select[0]), *mux, bit,
                    [&](Net arm) { return data_through(arm, stored); });
}

Word settled(const Netlist& netlist, Aig& aig, const Nets& nets, const Instant::Source& source) {
  Instant wires(netlist, aig, 0, [&](Net net) {
    if (netlist.drivers[net].cell == nullptr) return source(net);
    if (wires.enable(net) != kTrue) throw InputError("a result needs a register that holds");
    return wires.loaded(net);
  });
  Word values;
  for (const Net net : nets) values.push_back(wires.value(net));
  return values;
}

}  // namespace pru::netlist
