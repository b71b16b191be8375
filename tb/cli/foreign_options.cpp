#include "tb/cli/foreign_options.hpp"

#include "tb/sim/dut/remote.hpp"

namespace pru::cli {

void declare_simulator(Options& options, std::shared_ptr<dut::Remote>& remote) {
  const auto connect = [&remote](const std::string& text) {
    remote = std::make_shared<dut::Remote>(parse_number(text, 0, 1 << 20));
  };
  options.custom("simulator", "FD", connect,
                 "The socket to a design in another simulator; pru.cocotb passes it");
}

void ForeignOptions::declare(Options& options) {
  const auto paths = [&](std::string name, std::string meta,
                         std::vector<std::filesystem::path>& target, std::string help) {
    const auto add = [&target](const std::string& path) { target.emplace_back(path); };
    options.custom(std::move(name), std::move(meta), add, std::move(help)).repeatable().is_path =
        true;
  };
  options.section("Your own RTL, in place of ours");
  paths("source", "FILE", rtl.sources, "Verilog, a .f list, or C or C++ for DPI imports");
  options.text("top", "MODULE", rtl.top,
               "Its top module. Without a design file, it needs the ports of pru_top");
  paths("include", "DIR", rtl.include_dirs,
        "Where included files, modules and headers are looked for");
  options.text("define", "NAME[=VALUE]", rtl.defines, "A macro");
  options.text("parameter", "NAME=VALUE", rtl.parameters, "A parameter of the top module");
  options.text("verilator", "WORD", verilator_arguments,
               "One more word for Verilator, as in --verilator=--assert");
  options.flag("counters", rtl.counters,
               "Your design has our whole register map, so check its reads and counters");
  options.number("patience", "CYCLES", rtl.patience, 1, 1'000'000'000'000,
                 "For how long it may be silent before that is a hang; about 190,000 by default");
}

void ForeignOptions::apply(dut::Design& design) const {
  if (rtl.empty()) {
    if (rtl == dut::Foreign{} && verilator_arguments.empty()) return;
    throw UsageError("the options for your own RTL need a --source");
  }
  if (!design.rtl_dir.empty()) throw UsageError("--rtl and --source each name a design; give one");
  if (rtl.remote && design.waves) throw UsageError("waves are the other simulator's job");
  design.foreign = rtl;
  design.arguments.insert(design.arguments.end(), verilator_arguments.begin(),
                          verilator_arguments.end());
  if (map_ports) design.foreign.ports = map_ports(design);
}

}  // namespace pru::cli
