#include "tb/tests/rtl/unit.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "Vunits.h"
#include "pru/core/error.hpp"
#include "pru/fixed/math.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

std::uint64_t errors_measured = 0;  // By WorstError, on the present unit.

std::string hex_words(const Words& values) {
  std::size_t count = values.size();
  while (count > 1 && values[count - 1] == 0) --count;
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += fmt::format(" {:#x}", values[i]);
  return text;
}

}  // namespace

Unit::Unit(int row, Random gaps) : context_(std::make_unique<VerilatedContext>()), gaps_(gaps) {
  context_->threads(1);
  top_ = std::make_unique<Vunits>(context_.get());
  top_->unit_i = row;
  for (const int level : {1, 0, 1}) {
    top_->rst_ni = level;
    top_->eval();
  }
}

Unit::~Unit() = default;

std::string Unit::name() const {
  std::string text;
  for (std::uint64_t rest = top_->name_o; rest != 0; rest >>= 8) {
    text.insert(text.begin(), static_cast<char>(rest));
  }
  return text;
}

std::array<int, 4> Unit::parameters() const {
  std::array<int, 4> values{};
  std::copy_n(top_->parameters_o, values.size(), values.begin());
  return values;
}

std::string Unit::title() const {
  const auto [a, b, c, d] = parameters();
  return a == 0 ? name() : fmt::format("{}({}, {}, {}, {})", name(), a, b, c, d);
}

// Returns whether the offer was taken.
bool Unit::cycle(const Words* offered) {
  const std::uint64_t dice = gaps_.bits();
  const bool advance = (dice & 7) != 0;
  const bool valid = offered != nullptr && resting_ == 0 && (dice >> 3 & 7) != 0;
  for (std::size_t i = 0; i < Words().size(); ++i) {
    top_->operands_i[i] = valid && advance ? (*offered)[i] : gaps_.bits();
  }
  top_->advance_i = advance;
  top_->valid_i = valid;
  top_->clk_i = 0;
  top_->eval();
  if (advance && top_->valid_o != 0) retire();
  top_->clk_i = 1;
  top_->eval();
  if (advance) resting_ = valid ? top_->interval_o - 1 : resting_ - std::min(resting_, 1U);
  return valid && advance;
}

void Unit::retire() {
  std::copy(std::begin(top_->results_o), std::end(top_->results_o), latest_.begin());
  if (in_flight_.empty()) throw CheckFailure(title() + " gives a result for no operands");
  const Item& item = in_flight_.front();
  if (item.results) {
    if (latest_ != *item.results) {
      throw CheckFailure(fmt::format("{} of{}: the RTL gives{}, not{}", title(),
                                     hex_words(item.operands), hex_words(latest_),
                                     hex_words(*item.results)));
    }
    ++compared_;
  }
  in_flight_.pop_front();
}

void Unit::expect(const Words& operands, const std::optional<Words>& results) {
  while (!cycle(&operands)) {
  }
  in_flight_.push_back({operands, results});
}

Words Unit::evaluate(const Words& operands) {
  expect(operands, std::nullopt);
  drain();
  return latest_;
}

std::uint64_t Unit::drain() {
  for (int waited = 0; !in_flight_.empty(); ++waited) {
    if (waited == 1000) throw CheckFailure(title() + " gives no result");
    cycle(nullptr);
  }
  return compared_;
}

void for_each_unit(std::string_view name, const std::function<void(Unit&, Random&)>& body) {
  Random random = seeded_random();
  int instances = 0;
  for (int row = 0;; ++row) {
    Unit unit(row, Random(random.bits()));
    if (unit.name().empty()) break;
    if (unit.name() != name) continue;
    SCOPED_TRACE(unit.title());
    errors_measured = 0;
    body(unit, random);
    const std::uint64_t compared = unit.drain();
    fmt::print("{}: {} results compared, {} errors measured\n", unit.title(), compared,
               errors_measured);
    EXPECT_GT(compared + errors_measured, 0U);
    ++instances;
  }
  EXPECT_GT(instances, 0) << "no unit is called " << name;
}

WorstError::~WorstError() {
  fmt::print("{}: at worst {:.4f}, bound {:.4f}\n", what_, worst_, bound_);
  EXPECT_GE(worst_, 0) << what_ << " was never measured";
  EXPECT_LT(worst_, bound_) << what_ << ", for" << hex_words(operands_);
}

void WorstError::add(long double error, const Words& operands) {
  const double size = std::isnan(error) ? HUGE_VAL : static_cast<double>(std::abs(error));
  ++errors_measured;
  if (size <= worst_) return;
  worst_ = size;
  operands_ = operands;
}

std::uint64_t edgy_bits(Random& random, int bits) {
  const auto length = static_cast<int>(random.integer(0, bits));
  switch (random.integer(0, 3)) {
    case 0:
      return ((std::uint64_t{1} << length) + random.integer(-2, 2)) & fixed::low_ones(bits);
    case 1:
      return random.bits() & fixed::low_ones(length);
    default:
      return random.bits() & fixed::low_ones(bits);
  }
}

std::vector<std::uint64_t> operands_of(Random& random, int bits, int count) {
  std::vector<std::uint64_t> values{0, fixed::low_ones(bits)};
  if (bits <= 16) {
    values.resize(std::size_t{1} << bits);
    std::iota(values.begin(), values.end(), 0);
  } else {
    for (int i = 0; i < count; ++i) values.push_back(edgy_bits(random, bits));
  }
  return values;
}

}  // namespace pru::test
