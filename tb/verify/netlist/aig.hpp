#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <string>
#include <vector>

namespace pru::netlist {

/// Twice a node's number, plus 1 if it is inverted.
using Literal = std::uint32_t;

inline constexpr Literal kFalse = 0;
inline constexpr Literal kTrue = 1;

constexpr Literal inverse(Literal a) { return a ^ 1U; }

/// An and-inverter graph. Constants are folded and equal gates are shared, so the same logic, built
/// twice, is the same literal.
class Aig {
 public:
  /// `a` is the larger. Both are kFalse for a variable.
  struct Gate {
    Literal a = kFalse;
    Literal b = kFalse;
  };

  Literal variable();
  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return inverse(both(inverse(a), inverse(b))); }
  Literal differ(Literal a, Literal b);
  Literal choose(Literal select, Literal if_set, Literal if_clear);

  [[nodiscard]] std::size_t size() const { return gates_.size(); }
  /// It reads only earlier nodes.
  [[nodiscard]] Gate gate(std::size_t node) const { return gates_[node]; }

  /// Whether it is 0 for all values of the variables. Random values are tried first, and then ABC
  /// with a fixed effort, so `false` may also mean that it is too hard. Throws InputError without
  /// ABC.
  [[nodiscard]] bool is_never(Literal goal) const;

  /// The goal as a binary AIGER file.
  [[nodiscard]] std::string aiger(Literal goal) const { return cone_of(goal).aiger(); }

 private:
  /// The goal's gates alone, after its variables, and the goal among them.
  struct Cone {
    std::size_t variables = 0;
    std::vector<Gate> gates;
    Literal goal = kFalse;

    [[nodiscard]] bool is_set_by_random_values() const;
    [[nodiscard]] std::string aiger() const;
  };

  [[nodiscard]] Cone cone_of(Literal goal) const;

  std::vector<Gate> gates_{1};
  boost::unordered_flat_map<std::uint64_t, Literal> known_;
};

}  // namespace pru::netlist
