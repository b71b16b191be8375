// The regression in one process, for scripts/coverage. `pru regress` gives each scene a process,
// and each would have to write its own copy of Verilator's counters.
#include <fmt/core.h>

#include <limits>

#include "tb/cli/options.hpp"
#include "tb/verify/regress/selection.hpp"
#include "tb/verify/regress/target.hpp"

namespace pru::regress {
namespace {

int run_scenes(const std::vector<std::string>& words) {
  dut::Design design;
  Selection selection;
  cli::Options options;
  options.argument("RTL", design.rtl_dir, "A copy of rtl/ whose pru.f asks for coverage");
  options.number("seed", "N", selection.seed, 0, std::numeric_limits<std::uint64_t>::max(), "");
  options.number("count", "N", selection.count, 0, 100'000'000, "");
  options.text("only", "NAME", selection.only, "");
  options.parse(words);

  const ModelTarget target(design,
                           [](const std::string& line) { fmt::print(stderr, "{}\n", line); });
  const Suite suite(selection, target.scope());
  const std::unique_ptr<dut::Dut> dut = target.load(false);
  for (std::uint64_t index = 0; index < suite.size(); ++index) {
    const Scene scene = suite.scene(index);
    Harness harness(*dut, scene);
    if (const auto failure = check_scene(target, scene, harness)) {
      fmt::print(stderr, "{}: {}\n", scene.name, failure->message);
      return 1;
    }
  }
  fmt::print("{} scenes passed\n", suite.size());
  return 0;
}

}  // namespace
}  // namespace pru::regress

int main(int argc, char** argv) {
  try {
    return pru::regress::run_scenes({argv + 1, argv + argc});
  } catch (const pru::InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
