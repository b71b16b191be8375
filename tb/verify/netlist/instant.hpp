#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>

#include "tb/verify/netlist/words.hpp"

namespace pru::netlist {

/// The values of a design's nets in one cycle, with one fault switched on. Gates are made only for
/// the nets that are asked for, and only for the arm of a multiplexer that a constant picks.
class Instant {
 public:
  /// The value of a flip-flop's output, an input or an undefined bit.
  using Source = std::function<Literal(Net)>;

  Instant(const Netlist& netlist, Aig& aig, std::size_t fault, Source source)
      : netlist_(netlist), aig_(aig), fault_(fault), source_(std::move(source)) {}

  /// Throws InputError for a loop without a flip-flop.
  Literal value(Net net);

  /// The input of the flip-flop whose output is `stored`.
  [[nodiscard]] Net next_of(Net stored) const;
  /// Whether it loads. It holds where multiplexers lead its output back to its input.
  Literal enable(Net stored) { return enable_through(next_of(stored), stored); }
  /// What it loads, if it does.
  Literal loaded(Net stored) { return data_through(next_of(stored), stored); }

 private:
  Literal bit_of(const Cell& cell, std::size_t bit);
  Literal operand(const Nets& nets, std::size_t bit, bool is_signed);
  Literal enable_through(Net net, Net stored);
  Literal data_through(Net net, Net stored);

  const Netlist& netlist_;
  Aig& aig_;
  std::size_t fault_;
  Source source_;
  boost::unordered_flat_map<Net, Literal> values_;
};

/// The nets of a design whose flip-flops all load, as if those were wires. `source` gives the
/// inputs and the undefined bits. Throws InputError for a flip-flop that may hold.
Word settled(const Netlist& netlist, Aig& aig, const Nets& nets, const Instant::Source& source);

}  // namespace pru::netlist
