#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "pru/core/error.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/pins.hpp"

namespace pru::dut {

/// How to make a Dut with Verilator. The cache's key is made of all of this. With no `inputs`,
/// Verilator runs each time and the key is made of what it writes, which covers all that it reads.
struct Recipe {
  std::vector<std::string> arguments{};         ///< Sources and top module.
  std::vector<std::filesystem::path> inputs{};  ///< Files and folders whose contents matter.
  std::string identity{};                       ///< Whatever else does.
  std::function<void(const std::filesystem::path&)> prepare{};  ///< Fills the build's folder.
  bool waves = false;
  std::filesystem::path directory{};  ///< Where Verilator runs; empty: in the build's folder.
  std::vector<std::filesystem::path> dpi_sources{};  ///< C and C++ files, by absolute paths.
  std::vector<std::filesystem::path> header_dirs{};  ///< For what any C or C++ includes; likewise.
};

/// Builds a module that dlopen can load, unless the cache has it. Parallel jobs wait for one build.
/// Throws InputError, with the tools' words, if that fails or the ports are not ours.
std::unique_ptr<Dut> verilate(const Recipe& recipe, const MessageHandler& notify);

/// The same for a design with any ports. The recipe must have no `inputs`.
std::unique_ptr<Pins> verilate_pins(const Recipe& recipe, const MessageHandler& notify);

/// The ports of the top module. Verilator runs, and nothing is compiled. Throws InputError.
std::vector<Port> declared_ports(const Recipe& recipe);
/// Likewise, the files that it reads.
std::vector<std::filesystem::path> files_read(const Recipe& recipe);

/// The design as Verilator's XML. Empty if there is none, since later versions write no XML.
std::string syntax_tree(const Recipe& recipe);

/// The folder that holds rtl/ and the headers which a build on demand includes: $PRU_DATA_DIR, or
/// else share/pru beside an installed program, the source tree, or the system's share/pru.
std::filesystem::path source_root();

}  // namespace pru::dut
