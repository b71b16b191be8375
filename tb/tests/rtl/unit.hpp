// Drives one of the RTL's arithmetic units, and holds errors to their bounds.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/random.hpp"

class VerilatedContext;
class Vunits;

namespace pru::test {

/// A unit's operands or results, in the order of pru_unit.sv.
using Words = std::array<std::uint64_t, 10>;

template <typename... Values>
constexpr Words words(Values... values) {
  return {static_cast<std::uint64_t>(values)...};
}

/// One instance of a unit. Operands go in back to back, but for random stalls and idle cycles,
/// during which the inputs hold noise. A wrong result throws CheckFailure.
///
///     for_each_unit("quarter", [&](Unit& unit, Random& random) {
///       unit.expect(words(radius), words(twin.quarter(radius)));
///     });
class Unit {
 public:
  Unit(int row, Random gaps);
  ~Unit();

  /// Empty beyond the table of pru_units.sv.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::array<int, 4> parameters() const;
  /// The name, with the parameters.
  [[nodiscard]] std::string title() const;

  /// The results are compared when they come. Without any, this is a register write.
  void expect(const Words& operands, const std::optional<Words>& results);
  /// Waits for the results, and compares nothing.
  Words evaluate(const Words& operands);
  /// Waits for all results, and returns the number compared so far.
  std::uint64_t drain();

 private:
  struct Item {
    Words operands;
    std::optional<Words> results;
  };

  bool cycle(const Words* offered);
  void retire();

  std::unique_ptr<VerilatedContext> context_;
  std::unique_ptr<Vunits> top_;
  Random gaps_;
  std::deque<Item> in_flight_;
  Words latest_{};
  std::uint64_t compared_ = 0;
  std::uint32_t resting_ = 0;  // Ticks until the unit may be given operands again.
};

/// Runs `body` on each instance that has this name, and fails if that neither compares a result nor
/// holds an error to a bound.
void for_each_unit(std::string_view name, const std::function<void(Unit&, Random&)>& body);

/// The largest of many errors. When it goes it prints that, and fails the test unless it is below
/// the bound.
class WorstError {
 public:
  WorstError(std::string what, double bound) : what_(std::move(what)), bound_(bound) {}
  ~WorstError();
  WorstError(const WorstError&) = delete;
  WorstError& operator=(const WorstError&) = delete;

  void add(long double error, const Words& operands);

 private:
  std::string what_;
  double bound_;
  double worst_ = -1;
  Words operands_{};
};

/// A number of `bits` bits: often next to a power of two, and of any length as often as another.
std::uint64_t edgy_bits(Random& random, int bits);

/// Every number of `bits` bits if they are at most 16; else 0, all ones and `count` of edgy_bits.
std::vector<std::uint64_t> operands_of(Random& random, int bits, int count);

constexpr std::int64_t sign_extended(std::uint64_t value, int bits) {
  return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
}

}  // namespace pru::test
