#include "tb/sim/cosim/report.hpp"

#include <algorithm>
#include <sstream>

namespace pru::cosim {

std::string Failure::text() const {
  std::string text = message + "\n";
  for (const std::string& note : notes) text += note + "\n";
  if (has_short_scene()) {
    text += "The shrunk scene:\n";
    std::istringstream lines(scene);
    for (std::string line; std::getline(lines, line);) text += "  " + line + "\n";
  }
  if (!files.empty()) text += "Files:\n";
  for (const std::string& file : files) text += "  " + file + "\n";
  if (!first_command.empty())
    text += "To run the whole scene, without these files:\n  " + first_command + "\n";
  return text + "To reproduce it:\n  " + command;
}

double Report::cycle_error() const {
  const auto rtl_cycles = static_cast<double>(rtl.cycles);
  return (static_cast<double>(model.cycles) - rtl_cycles) / std::max(rtl_cycles, 1.);
}

}  // namespace pru::cosim
