#include "tb/explore/synthesis.hpp"

#include <fmt/core.h>

#include <map>
#include <sstream>

#include "pru/io/text/words.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::explore {
namespace {

namespace fs = std::filesystem;

/// The part of the area estimate that a module of the RTL belongs to.
std::string part_of(std::string_view module) {
  static const std::map<std::string_view, std::string_view> kParts{{"apb", "registers"},
                                                                   {"counters", "registers"},
                                                                   {"cap_cordic", "lines"},
                                                                   {"cap_table", "lines"},
                                                                   {"quarter", "area"},
                                                                   {"disc_samples", "samples"},
                                                                   {"square_samples", "samples"},
                                                                   {"row_steps", "rows"},
                                                                   {"walk", "cover"},
                                                                   {"discs", "cover"},
                                                                   {"unpack", "setup"}};
  if (module.starts_with("pru_")) module.remove_prefix(4);
  const auto part = kParts.find(module);
  return std::string(part == kParts.end() ? module : part->second);
}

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
  const auto known_modules = estimate_area(Config{}.resolved()).parts("area_estimate");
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
    if (words[0] != "module") {
      figures.set(std::string(words[0]), last);
      continue;
    }
    const double area = number(2) * last;
    const std::string module = part_of(words[1]);
    const std::string name = "area." + (known_modules.contains(module) ? module : "others");
    figures.set(name, (figures.has(name) ? figures[name] : 0) + area);
  }
  if (!figures.has("area") || !figures.has("clock_mhz")) {
    throw InputError("synthesis printed no area, or no clock");
  }
  return figures;
}

}  // namespace pru::explore
