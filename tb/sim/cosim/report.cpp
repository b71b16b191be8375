#include "tb/sim/cosim/report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pru::cosim {

std::string Mismatch::text() const {
  return fmt::format("mismatch in cycle {}{}: {}{}{}", cycle,
                     tag ? fmt::format(", point {}", *tag) : "", what, context.empty() ? "" : "\n",
                     context);
}

double Report::cycle_error() const {
  const auto rtl_cycles = static_cast<double>(rtl.cycles);
  return (static_cast<double>(model.cycles) - rtl_cycles) / std::max(rtl_cycles, 1.);
}

}  // namespace pru::cosim
