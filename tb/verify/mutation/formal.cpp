#include "tb/verify/mutation/formal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <sstream>

#include "pru/core/presets.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/in_parallel.hpp"
#include "tb/verify/netlist/equivalence.hpp"

namespace pru::mutation {
namespace {

namespace fs = std::filesystem;

constexpr unsigned kSolverSeconds = 120;
constexpr std::string_view kFailed = ": FAILED: ";  // In a line of scripts/prove.

// Yosys reads no variable of a package, so each module gets a wire. A function sees its caller's.
std::string with_switch(std::string source) {
  if (const std::size_t ports = source.find("\n);");
      source.find("endmodule") != std::string::npos) {
    source.insert(ports + 3, fmt::format(" logic [15:0] mutant; {} u_switch (.Y(mutant));",
                                         netlist::kSwitchModule));
  }
  // A fault in a reset value makes it no constant, so the reset is taken to be synchronous.
  boost::erase_all(source, " or negedge rst_ni");
  // Yosys would work that value out as it reads, and fail at the switch in a function within.
  boost::replace_all(source, "pru_pkg::fine_size(", "pru_pkg::fine_size(mutant & 32'd0 | ");
  return source;
}

// Of a member or a select, Yosys 0.23 takes $bits to be that of the whole. In braces it is right.
Fault for_yosys(Fault fault) {
  constexpr std::string_view kBits = "$bits(";
  std::string& text = fault.change.text;
  for (std::size_t at = 0; (at = text.find(kBits, at)) != std::string::npos;) {
    std::size_t end = at += kBits.size();
    for (int depth = 0; text[end] != ')' || depth > 0; ++end)
      depth += int{text[end] == '('} - int{text[end] == ')'};
    text.insert(end, "}").insert(at, "{");
  }
  return fault;
}

std::string switched_netlist(const dut::Design& design, std::span<const Fault> faults) {
  const ScratchRtl copy(design);
  std::vector<Fault> readable;
  std::ranges::transform(faults, std::back_inserter(readable), for_yosys);
  std::string modules;
  for (const auto& [file, text] : switch_faults(read_sources(design.rtl_dir), readable, "mutant")) {
    io::write_file(copy.path() / file, with_switch(text));
    if (file != "pru_pkg.sv") modules += " " + file;
  }
  io::write_file(copy.path() / "switch.sv",
                 fmt::format("module {} (output [15:0] Y); endmodule\n", netlist::kSwitchModule));
  const std::string steps = fmt::format(
      "read_verilog -sv -lib switch.sv; read_verilog -sv pru_pkg.sv; read_verilog -sv -defer {}; "
      "hierarchy -check -top pru_top; proc -norom; memory_collect; memory_map; opt_clean -purge; "
      "flatten; write_json netlist.json",
      modules);
  const auto yosys = util::run_process({"yosys", "-qq", "-p", steps}, {.directory = copy.path()});
  if (yosys.status != 0)
    throw InputError("Yosys cannot read the RTL:\n" + yosys.err.substr(0, 4000));
  return dut::contents_of(copy.path() / "netlist.json");
}

fs::path prove_script() { return dut::source_root() / "scripts/prove"; }

std::string output_of_prove(const ScratchRtl& copy, std::vector<std::string> command) {
  const std::string logs = copy.path().string() + "-logs";
  command.insert(command.begin(), {prove_script(), "--rtl", copy.path()});
  const util::ProcessResult result = util::run_process(
      command, {.environment = {"PRU_JOBS=1", "PRU_NO_INSTALL=1", "PRU_PROOF_LOGS=" + logs,
                                "PRU_PROGRAM=" + fs::read_symlink("/proc/self/exe").string()}});
  fs::remove_all(logs);
  if (result.status != 0 && result.out.find(kFailed) == std::string::npos) {
    throw InputError("scripts/prove: " + result.err);
  }
  return result.out;
}

std::string proofs_output(const dut::Design& design, const Fault& fault) {
  const ScratchRtl copy(design);
  io::write_file(copy.path() / fault.source,
                 with_fault(read_sources(design.rtl_dir), for_yosys(fault)));
  std::vector<std::string> options{"--preset", preset_of(design), "--file", fault.source};
  // Only a rare fault is likely to lie between an enumeration's slices.
  if (fault.kind != FaultKind::kRare) options.emplace_back("--quick");
  return output_of_prove(copy, options);
}

// Else it would catch every fault. `instance` is a name and its parameters, as scripts/prove prints
// them.
void require_to_hold(const dut::Design& design, const std::string& instance) {
  constexpr std::string_view kPreset = "Preset=";
  std::vector<std::string> options{instance.substr(0, instance.find(' '))};
  if (const std::size_t at = instance.find(kPreset); at != std::string::npos) {
    options.insert(options.end(), {"--quick", "--preset", instance.substr(at + kPreset.size())});
  }
  const std::string output = output_of_prove(ScratchRtl(design), options);
  if (output.find(kFailed) != std::string::npos)
    throw CheckFailure("a proof fails with no fault planted: " + output);
}

Finding finding_in(const std::string& output) {
  Finding finding;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t failed = line.find(kFailed);
    if (failed == std::string::npos) continue;
    const std::string why =
        line.substr(failed + kFailed.size(), line.find(';') - failed - kFailed.size());
    if (why.starts_with("Assert failed")) return {Catch{line.substr(0, failed), "proof", why}};
    finding.change = fmt::format("the proof {} gives no answer: {}", line.substr(0, failed), why);
  }
  return finding;
}

}  // namespace

std::string preset_of(const dut::Design& design) {
  const std::string header = dut::config_header(design.config);
  const auto* preset = std::ranges::find_if(
      kPresets, [&](const Preset& one) { return dut::config_header(one.config) == header; });
  return preset == kPresets.end() ? "" : std::string(preset->name);
}

bool has_solver() {
  return util::run_process({"sh", "-c", "command -v yosys && command -v yosys-abc"}).status == 0;
}

void prove_equivalent(const dut::Design& design, std::span<const Fault> faults, unsigned jobs,
                      const FindingHandler& found) {
  const netlist::Netlist switched(switched_netlist(design, faults), "pru_top");
  const netlist::Equivalence equivalence(
      switched, {{"quad_tdata_o", "quad_tvalid_o"}, {"setup_data_o", "setup_valid_o"}});
  const auto start = [&](std::size_t n) {
    const auto work = [&] { return std::string(equivalence.holds(n + 1) ? "holds" : ""); };
    return std::make_unique<util::Forked>(work, kSolverSeconds);
  };
  in_parallel(faults.size(), jobs, start, [&](std::size_t n, const util::ForkResult& result) {
    if (!result.answer && !result.timed_out) {
      throw InputError(fmt::format("{}: the solver ended with {}: {}", faults[n].id, result.ending,
                                   result.output));
    }
    found(n, {.proved = result.answer == "holds"});
  });
}

std::string why_no_proofs(const dut::Design& design) {
  if (!fs::exists(prove_script())) return "they come only with the source tree";
  return preset_of(design).empty() ? "they are only for the presets" : "";
}

void run_proofs(const dut::Design& design, std::span<const Fault> faults, unsigned jobs,
                const FindingHandler& found) {
  Names holding;
  const auto start = [&](std::size_t n) {
    return std::make_unique<util::Forked>([&] { return proofs_output(design, faults[n]); }, 0);
  };
  in_parallel(faults.size(), jobs, start, [&](std::size_t n, const util::ForkResult& result) {
    if (!result.answer) {
      throw InputError(fmt::format("{}: the proofs ended with {}: {}", faults[n].id, result.ending,
                                   result.output));
    }
    const Finding finding = finding_in(*result.answer);
    if (finding.caught && holding.insert(finding.caught->scene).second)
      require_to_hold(design, finding.caught->scene);
    found(n, finding);
  });
}

}  // namespace pru::mutation
