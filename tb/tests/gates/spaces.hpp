// The operands of each unit that has few enough to try them all.
#pragma once

#include <cmath>
#include <functional>
#include <string>

#include "pru/core/config.hpp"
#include "tb/tests/gates/lanes.hpp"

namespace pru::test {

/// What the twin gives for one operand.
struct Twin {
  std::uint64_t result;
  double error = 0;  ///< From real arithmetic; 0 for a unit that is exact.
};

/// Holds runs of operands to the twin and to a bound.
class Check {
 public:
  explicit Check(Lanes& lanes) : lanes_(lanes) {}

  /// `twin` is given the first operand. Throws CheckFailure.
  template <typename Function>
  void operator()(Operands operands, std::int64_t count, double bound, Function twin) {
    for (const std::uint64_t result : lanes_.run(operands, count)) {
      const Twin wanted = twin(operands[0]);
      const bool is_within = std::abs(wanted.error) < bound;
      if (result != wanted.result || !is_within) fail(operands, result, wanted, bound);
      worst = std::max(worst, std::abs(wanted.error));
      ++operands[0];
    }
    cases += count;
    largest_bound = std::max(largest_bound, bound);
  }

  std::int64_t cases = 0;
  double worst = 0;
  double largest_bound = 0;

 private:
  [[noreturn]] static void fail(const Operands& operands, std::uint64_t result, const Twin& twin,
                                double bound);

  Lanes& lanes_;
};

/// The operands come in rows, which can be tried in any order.
struct Space {
  std::int64_t rows;
  std::function<void(std::int64_t, Check&)> row;
};

/// Throws InputError for an unknown name.
Space space_of(const std::string& unit, const Config& resolved);

}  // namespace pru::test
