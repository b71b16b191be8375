#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tb/verify/netlist/netlist.hpp"

namespace pru::netlist {

/// An output that is read only while another is set.
struct Qualified {
  std::string data;
  std::string valid;
};

/// Proves by induction that a fault changes no output in any cycle, whatever the inputs.
///
/// It starts from the claim that each flip-flop is the same with the fault as without. One for
/// which that fails is replaced by what it loaded last, and the claim is tried on the rest. The
/// same step back in time gives facts about a value's range. So the proof takes it that no output
/// depends on what a flip-flop holds before its first load.
///
///     const Equivalence equivalence(netlist, {{"data_o", "valid_o"}});
///     const bool harmless = equivalence.holds(17);
class Equivalence {
 public:
  /// The netlist must outlive this.
  Equivalence(const Netlist& netlist, std::vector<Qualified> qualified);
  ~Equivalence();

  /// For the fault that this value of the switch turns on. `false` means only that it is not shown.
  /// Each call adds to a graph, so make it in a process of its own if there are many.
  [[nodiscard]] bool holds(std::size_t fault) const;

  class Sound;

 private:
  std::unique_ptr<Sound> sound_;
};

}  // namespace pru::netlist
