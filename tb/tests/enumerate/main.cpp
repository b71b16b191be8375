// Usage: pru_enumerate UNIT PRESET NETLIST N
// Holds one arithmetic unit to its twin and its bound, on every Nth row of its operands. The
// netlist is Yosys's JSON of pru_enumerated. scripts/prove makes it, and reads what this prints.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <span>
#include <sstream>

#include "pru/core/error.hpp"
#include "pru/core/presets.hpp"
#include "tb/tests/enumerate/spaces.hpp"

namespace pru::test {
namespace {

void enumerate(std::span<char*> words) {
  if (words.size() != 4) throw InputError("usage: pru_enumerate UNIT PRESET NETLIST N");
  const auto* preset = std::ranges::find(kPresets, std::string_view(words[1]), &Preset::name);
  const std::int64_t stride = std::stoll(words[3]);
  if (preset == kPresets.end() || stride < 1) throw InputError("no such preset, or N is below 1");
  const Space space = space_of(words[0], preset->config.resolved());
  const std::ifstream file(words[2]);
  Lanes lanes(netlist::Netlist((std::ostringstream() << file.rdbuf()).str(), "pru_enumerated"));
  Check check(lanes);
  // From the last, since the largest operands are the likeliest to overflow.
  for (std::int64_t row = space.rows - 1; row >= 0; row -= stride) space.row(row, check);
  fmt::print("{} operands{}\n", check.cases,
             check.worst == 0
                 ? ""
                 : fmt::format(", worst error {:.3f} of {:.3f}", check.worst, check.largest_bound));
}

}  // namespace
}  // namespace pru::test

int main(int argc, char** argv) {
  try {
    pru::test::enumerate(std::span(argv, argc).subspan(1));
    return 0;
  } catch (const pru::CheckFailure& failure) {
    std::printf("Assert failed %s\n", failure.what());
    return 1;
  } catch (const std::exception& error) {
    std::printf("ERROR: %s\n", error.what());
    return 2;
  }
}
