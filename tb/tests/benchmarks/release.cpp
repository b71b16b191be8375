#include <fmt/core.h>
#include <unistd.h>

#include <boost/json.hpp>

#include "pru/core/error.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/tests/benchmarks/parts.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::bench {
namespace {

namespace fs = std::filesystem;

void run_or_fail(const std::vector<std::string>& command) {
  const auto result = util::run_process(command);
  if (result.status != 0) throw CheckFailure(command.front() + ": " + result.out + result.err);
}

struct CloudTimes {
  double tlm = HUGE_VAL;
  double cosim = HUGE_VAL;
};

// Each build's own benchmark times its engines, so that neither time includes reading the file.
void time_cloud(const fs::path& program, const fs::path& cloud, const char* preset,
                const fs::path& json, CloudTimes& best) {
  run_or_fail({program.parent_path() / "pru_bench", "--only", "engines", "--cloud", cloud,
               "--workload", cloud.filename(), "--config", preset, "--cycles", "1000", "--repeats",
               "1", "--json", json});
  const auto row =
      boost::json::parse(dut::contents_of(json)).at("engines").at("rows").at(0).as_object();
  const auto cell = [&](const char* name) { return row.at(name).to_number<double>(); };
  const double cycles = 1e-9 * cell("rtl_cycles");
  best.tlm = std::min(best.tlm, cycles * cell("tlm_ns/cycle"));
  best.cosim = std::min(best.cosim, cycles * cell("rtl_ns/cycle") * 100 / cell("cosim/rtl_%"));
}

double sweep_seconds(const fs::path& program, const fs::path& folder) {
  fs::remove_all(folder / "sweep");
  const double start = children_seconds();
  run_or_fail({program, "explore", folder / "hills.xyz", "--out", folder / "sweep", "--sweep",
               "subpixel_bits=3..12", "--sweep", "coverage_bits=4..13", "--sweep",
               "size_frac_bits=6,8"});
  return children_seconds() - start;
}

}  // namespace

Table compare_with_release(const Settings& settings) {
  Table table{"release", {{"work"}, {"other_build_s", 3}, {"this_build_s", 3}, {"speed", 2}}};
  if (settings.against.empty()) return table;
  const auto add = [&](const std::string& work, double theirs, double ours, double target) {
    table.rows.push_back({work, theirs, ours, theirs / ours});
    table.headlines.push_back({"speed of " + work, theirs / ours, target, true, false});
  };
  const fs::path folder = fs::temp_directory_path() / fmt::format("pru-bench-{}", getpid());
  fs::create_directories(folder);
  if (!settings.cloud.empty()) {
    CloudTimes theirs;
    CloudTimes usual;
    CloudTimes lean;
    for (int n = 0; n < settings.repeats; ++n) {
      time_cloud(settings.against, settings.cloud, "default", folder / "times.json", theirs);
      time_cloud(PRU_PROGRAM, settings.cloud, "default", folder / "times.json", usual);
      time_cloud(PRU_PROGRAM, settings.cloud, "lean", folder / "times.json", lean);
    }
    add("tlm on the cloud, in default or lean", theirs.tlm, std::min(usual.tlm, lean.tlm), 2.5);
    add("cosim on the cloud, in lean", theirs.cosim, lean.cosim, 2);
  } else {
    const fs::path hills = dut::source_root() / "tb/examples/hills.awk";
    io::write_file(folder / "hills.xyz",
                   util::run_process({"awk", "-v", "points=100000", "-f", hills}).out);
    double theirs = HUGE_VAL;
    double ours = HUGE_VAL;
    for (int n = 0; n < settings.repeats; ++n) {
      theirs = std::min(theirs, sweep_seconds(settings.against, folder));
      ours = std::min(ours, sweep_seconds(PRU_PROGRAM, folder));
    }
    add("a sweep of 200 configurations on 100,000 points", theirs, ours, 2);
  }
  fs::remove_all(folder);
  return table;
}

}  // namespace pru::bench
