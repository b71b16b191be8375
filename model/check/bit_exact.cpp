#include "pru/check/bit_exact.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pru/check/allowance.hpp"
#include "pru/fixed/engine.hpp"

namespace pru::check {
namespace {

std::pair<int, int> row_and_column(const Fragment& fragment) { return {fragment.y, fragment.x}; }

/// Of two lists that are sorted by row and column.
std::vector<Fault> differences(std::span<const Fragment> expected, std::span<const Fragment> actual,
                               const Tolerances& tolerances, const Fields& fields) {
  std::vector<Fault> faults;
  auto due = expected.begin();
  const auto miss_one = [&] {
    faults.push_back({Rule::kMissing, Pixel{due->x, due->y}, {1, 1}, 0});
    ++due;
  };
  for (const Fragment& found : actual) {
    const auto place = row_and_column(found);
    while (due != expected.end() && row_and_column(*due) < place) miss_one();
    if (due != expected.end() && row_and_column(*due) == place) {
      const auto fault = compare_values(*due, {due->fade, due->fade}, {due->alpha, due->alpha},
                                        found, tolerances, fields);
      if (fault) faults.push_back(*fault);
      ++due;
    } else if (due != expected.begin() && row_and_column(due[-1]) == place) {
      faults.push_back({Rule::kRepeated, Pixel{found.x, found.y}, {1, 1}, 2});
    } else {
      faults.push_back({Rule::kExtra, Pixel{found.x, found.y}, {0, 0}, 1});
    }
  }
  while (due != expected.end()) miss_one();
  return faults;
}

}  // namespace

BitExact::BitExact(const Config& config, const Fields& fields)
    : limits_(exact::Limits::of(config)),
      tolerances_{.coverage = under_one_step(config.coverage_bits) / 3,
                  .fade = under_one_step(config.fade_bits) / 3,
                  .coord = std::ldexp(1, -config.coord_bits) / 3,
                  .alpha = under_one_step(8) / 3},
      fields_(fields),
      engine_(fixed::make_engine(config, reference_)) {}

bool BitExact::may_draw(const Submission& input) const {
  return near_clip_box(input, limits_.sizes(input.state.shape(limits_.max_samples)).high);
}

void BitExact::judge(const Submission& input, std::span<const Fragment> fragments) {
  ++tally_.in_reach;
  std::vector<Fragment>& expected = reference_.drawn;
  expected.clear();
  write_changes(engine_state_, input.state, *engine_);
  engine_->draw({&input.vertex, 1});

  std::vector<Fragment> actual(fragments.begin(), fragments.end());
  std::ranges::sort(expected, {}, row_and_column);
  std::ranges::sort(actual, {}, row_and_column);
  const std::vector<Fault> faults = differences(expected, actual, tolerances_, fields_);
  if (faults.empty()) return;

  Failure failure{.tag = input.vertex.tag,
                  .fault = faults.front(),
                  .input = input,
                  .notes = {"bit-exact: only what the fixed engine gives is allowed"},
                  .expected = expected,
                  .actual = std::move(actual)};
  for (const Fault& fault : faults) failure.faulty.push_back(fault.pixel.value_or(Pixel{}));
  fail(std::move(failure));
}

}  // namespace pru::check
