#pragma once

#include <functional>
#include <memory>

#include "tb/cli/options.hpp"
#include "tb/sim/dut/load.hpp"

namespace pru::cli {

/// --simulator, by which pru.cocotb hands over its end of a socket.
void declare_simulator(Options& options, std::shared_ptr<dut::Remote>& remote);

/// --source, --top and all else that names somebody's own RTL.
struct ForeignOptions {
  dut::Foreign rtl;
  std::vector<std::string> verilator_arguments;
  /// Set if a design file maps the ports. It reads that map for the design, whose own is null.
  std::function<std::shared_ptr<const dut::PortAdapter>(const dut::Design&)> map_ports{};

  void declare(Options& options);
  /// Puts that RTL, if there is any, in place of ours. Throws UsageError for options that lack a
  /// --source, or that go with --rtl.
  void apply(dut::Design& design) const;
};

}  // namespace pru::cli
