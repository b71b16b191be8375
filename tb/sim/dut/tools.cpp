#include "tb/sim/dut/tools.hpp"

#include <unistd.h>

#include <cstdlib>

#include "tb/util/subprocess.hpp"

namespace pru::dut {

const std::string& compiler() {
  static const std::string kChosen = [] {
    const char* chosen = std::getenv("PRU_CXX");
    if (chosen != nullptr && *chosen != '\0') return chosen;
    for (const char* path : {PRU_GNU_COMPILER, "/usr/bin/g++"}) {
      if (access(path, X_OK) == 0) return path;
    }
    return "c++";
  }();
  return kChosen;
}

const std::string& tool_versions() {
  // As in make, the compiler may be several words, such as "ccache g++".
  static const std::string kVersions =
      util::run_process({"verilator", "--version"}).out +
      util::run_process({"sh", "-c", "$0 --version", compiler()}).out;
  return kVersions;
}

}  // namespace pru::dut
