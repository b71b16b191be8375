#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "tb/sim/dut/dut.hpp"
#include "tb/sim/dut/foreign.hpp"

namespace pru::dut {

/// What to simulate.
struct Design {
  Config config{};
  std::filesystem::path rtl_dir{};       ///< A copy of rtl/, perhaps changed; empty: ours.
  bool waves = false;                    ///< Dut::trace will be called.
  std::vector<std::string> arguments{};  ///< More for Verilator, such as --assert or further files.
  Foreign foreign{};                     ///< Unless empty, it stands in place of our RTL.
};

/// The default configuration, built for speed, is part of the program. Anything else is Verilated
/// on first use, which `notify` is told of, and kept in the cache.
/// Throws InputError if the design does not build.
std::unique_ptr<Dut> load(const Design& design, const MessageHandler& notify = {});

/// load() in two steps, so that copies of a process can share one build.
class Built {
 public:
  explicit Built(const Design& design, const MessageHandler& notify = {});
  /// Call it once in a process. Until then the design has not been powered up or tried out.
  std::unique_ptr<Dut> take();

 private:
  Foreign foreign_;
  std::unique_ptr<Dut> dut_;
  std::unique_ptr<Pins> pins_;
};

/// Throws InputError if a file or folder that it names is not there. Nothing is built.
void check_paths(const Design& design);

/// The ports of a foreign design's top module. Nothing is compiled. Throws InputError.
std::vector<Port> declared_ports(const Design& design);

/// All that Verilator reads of a foreign design. Nothing is compiled. Throws InputError.
std::vector<std::filesystem::path> files_read(const Design& design);

std::unique_ptr<Dut> make_builtin();

/// Our rtl/.
std::filesystem::path rtl_dir();

/// Copies the RTL in `from` to `to`, with the header of the given configuration.
void copy_rtl(const std::filesystem::path& from, const Config& config,
              const std::filesystem::path& to);

/// Whether the register map of a copy of our RTL has this name. None if the folder has no map.
std::optional<bool> header_names(const std::filesystem::path& folder, std::string_view name);

}  // namespace pru::dut
