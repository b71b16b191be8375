#include "tb/explore/synthesis.hpp"

#include <fmt/core.h>

#include <sstream>

#include "pru/io/text/words.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::explore {
namespace {

namespace fs = std::filesystem;

/// What the script prints for one target. Its modules have a cache of their own; this one spares
/// reading the design and timing it.
std::string script_output(const Config& config, const std::string& target,
                          const SynthesisOptions& options) {
  const fs::path script = dut::source_root() / "scripts/synthesize";
  dut::Fingerprint key;
  key.add_contents(script);
  key.add_contents(dut::rtl_dir());
  key.add_text(dut::config_header(config));
  const fs::path work = dut::cache_dir() / "synthesis" / (target + "-" + key.hex());
  const fs::path kept = work.string() + ".txt";
  fs::create_directories(work.parent_path());
  const dut::FileLock lock(work.string() + ".lock");
  if (!fs::exists(kept)) {
    if (options.notify) options.notify("Synthesizing for " + target + "; this takes minutes");
    fs::remove_all(work);
    fs::create_directories(work);
    dut::copy_rtl(dut::rtl_dir(), config, work / "rtl");
    // Its stderr stays ours, since it tells of the packages that it installs and of its progress.
    const util::ProcessResult result = util::run_process(
        {"sh", "-c", R"(exec "$@" >"$0")", work / "output", script, "--target", target, "--work",
         work / "work", work / "rtl"},
        {.environment = {fmt::format("PRU_JOBS={}", options.jobs)}, .capture = false});
    if (result.status != 0) throw InputError(script.string() + " fails");
    fs::rename(work / "output", kept);
    fs::remove_all(work);
  }
  return dut::contents_of(kept);
}

}  // namespace

Figures synthesize(const Config& resolved, const SynthesisOptions& options) {
  std::string output = script_output(resolved, "osu018", options);
  if (options.fpga) output += script_output(resolved, "ecp5", options);
  return parse_synthesis(output);
}

Figures parse_synthesis(std::string_view output) {
  Figures figures;
  std::istringstream lines{std::string(output)};
  for (std::string line; std::getline(lines, line);) {
    const std::vector<std::string_view> words = io::split_words(line);
    const auto number = [&](std::size_t at) {
      const auto value = at < words.size() ? io::parse_double(words[at]) : std::nullopt;
      if (!value) throw InputError("synthesis printed " + io::quote(line) + ", without a number");
      return *value;
    };
    const double last = number(std::max<std::size_t>(words.size(), 2) - 1);
    if (words[0] == "part") {
      figures.set("area." + std::string(words[1]), number(2));
    } else if (words[0] != "module") {
      figures.set(std::string(words[0]), last);
    }
  }
  if (!figures.has("area") || !figures.has("clock_mhz")) {
    throw InputError("synthesis printed no area, or no clock");
  }
  return figures;
}

}  // namespace pru::explore
