#pragma once

#include "pru/check/design_file.hpp"
#include "tb/cli/options.hpp"
#include "tb/sim/dut/load.hpp"

namespace pru::cli {

/// --source, --top and all else that names somebody's own RTL.
struct ForeignOptions {
  dut::Foreign rtl;
  std::vector<std::string> verilator_arguments;
  std::vector<io::Setting> ports;  ///< The design file's lines that map them.

  void declare(Options& options);
  /// Puts that RTL, if there is any, in place of ours. Throws UsageError for options that lack a
  /// --source, or that go with --rtl.
  void apply(dut::Design& design) const;
};

}  // namespace pru::cli
