// What scripts/prove does with Yosys's JSON of a unit whose registers are taken for wires.
//
// pru_gates NETLIST MODULE
//   writes OUTPUT.aig for each output, which is set if any of its bits is. With an output
//   bad_if_loading, the registers hold any values instead, and that output also needs one to load.
// pru_gates NETLIST pru_enumerated UNIT PRESET N
//   holds the unit to its twin and its bound, on every Nth row of its operands.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <span>
#include <sstream>

#include "pru/core/error.hpp"
#include "pru/core/presets.hpp"
#include "tb/tests/gates/spaces.hpp"
#include "tb/verify/netlist/instant.hpp"

namespace pru::test {
namespace {

netlist::Literal any_loads(const netlist::Netlist& harness, netlist::Aig& aig,
                           netlist::Instant& now) {
  netlist::Literal any = netlist::kFalse;
  for (const netlist::Cell& cell : harness.cells) {
    if (cell.operation != netlist::Operation::kDff) continue;
    for (const netlist::Net net : cell.y) any = aig.either(any, now.enable(net));
  }
  return any;
}

void write_outputs(const netlist::Netlist& harness) {
  const std::string if_loading = "bad_if_loading";
  for (const auto& [name, nets] : harness.outputs) {
    netlist::Aig aig;
    const auto anything = [&](netlist::Net) { return aig.variable(); };
    netlist::Literal any = netlist::kFalse;
    if (harness.outputs.contains(if_loading)) {
      netlist::Instant now(harness, aig, 0, anything);
      any = aig.both(now.value(nets.at(0)),
                     name == if_loading ? any_loads(harness, aig, now) : netlist::kTrue);
    } else {
      for (const auto bit : settled(harness, aig, nets, anything)) any = aig.either(any, bit);
    }
    if (!(std::ofstream(name + ".aig") << aig.aiger(any) << std::flush))
      throw InputError("cannot write " + name);
  }
}

void enumerate(const netlist::Netlist& unit, std::span<char*> words) {
  const auto* preset = std::ranges::find(kPresets, std::string_view(words[1]), &Preset::name);
  const std::int64_t stride = std::stoll(words[2]);
  if (preset == kPresets.end() || stride < 1) throw InputError("no such preset, or N is below 1");
  const Space space = space_of(words[0], preset->config.resolved());
  Lanes lanes(unit);
  Check check(lanes);
  // From the last, since the largest operands are the likeliest to overflow.
  for (std::int64_t row = space.rows - 1; row >= 0; row -= stride) space.row(row, check);
  fmt::print("{} operands{}\n", check.cases,
             check.worst == 0
                 ? ""
                 : fmt::format(", worst error {:.3f} of {:.3f}", check.worst, check.largest_bound));
}

void run(std::span<char*> words) {
  if (words.size() != 2 && words.size() != 5)
    throw InputError("usage: pru_gates NETLIST MODULE [UNIT PRESET N]");
  const std::ifstream file(words[0]);
  const netlist::Netlist design((std::ostringstream() << file.rdbuf()).str(), words[1]);
  words.size() == 2 ? write_outputs(design) : enumerate(design, words.subspan(2));
}

}  // namespace
}  // namespace pru::test

int main(int argc, char** argv) {
  try {
    pru::test::run(std::span(argv, argc).subspan(1));
    return 0;
  } catch (const pru::CheckFailure& failure) {
    std::printf("Assert failed %s\n", failure.what());
    return 1;
  } catch (const std::exception& error) {
    std::printf("ERROR: %s\n", error.what());
    return 2;
  }
}
