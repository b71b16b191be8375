#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "tb/sim/dut/verilate.hpp"

namespace pru::dut {

class Remote;

/// Somebody else's RTL.
///
///     const auto dut = load({.foreign = {.sources = {"gpu.f"}, .top = "point_wrapper"}});
struct Foreign {
  std::vector<std::filesystem::path> sources{};  ///< Verilog, C or C++ for DPI, and `.f` lists.
  std::string top{};                             ///< Empty: Verilator finds it.
  std::vector<std::filesystem::path> include_dirs{};
  std::vector<std::string> defines{};     ///< NAME or NAME=VALUE.
  std::vector<std::string> parameters{};  ///< NAME=VALUE, of the top module.
  bool counters = false;                  ///< It has our whole register map, with the counters.
  std::int64_t patience = 0;              ///< As in Traits.
  std::shared_ptr<const PortAdapter> ports{};  ///< Null if they are those of pru_top.
  std::shared_ptr<Remote>
      remote{};  ///< If set, it runs there; then it needs `ports` and no sources.

  [[nodiscard]] bool empty() const { return sources.empty() && !remote; }
  /// Throws InputError for a file or folder that is not there.
  [[nodiscard]] Recipe recipe() const;

  bool operator==(const Foreign&) const = default;
};

}  // namespace pru::dut
