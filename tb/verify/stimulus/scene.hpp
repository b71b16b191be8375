#pragma once

#include <algorithm>
#include <string>

#include "pru/core/commands.hpp"
#include "pru/core/traffic.hpp"

namespace pru::stimulus {

/// What the bench does to a design beyond Traffic. None of it may change a value.
struct Disturbances {
  static constexpr int kLongestStall = 50'000;

  double apb = 0;      ///< The chance in each cycle of an APB access beside the scene's own.
  int long_stall = 0;  ///< The sink stops for this many cycles, up to three times.
  /// After this many quads the design is reset, and the scene starts again; 0: never.
  int reset_after = 0;
  bool clear = false;      ///< The accesses of `apb` include writes to CLEAR.
  bool sweep_map = false;  ///< After the scene, every address is read and written.
  /// At `reset_after`, a design that has FLUSH gets that in place of the reset.
  bool flush = false;

  /// Whether the model, which has none of this, still predicts each cycle.
  [[nodiscard]] bool keep_timing() const { return apb == 0 && long_stall == 0 && !flush; }
  bool operator==(const Disturbances&) const = default;
};

/// One case of the regression: commands for a unit just reset, and how the bench behaves meanwhile.
struct Scene {
  std::string name;
  Recording commands{};
  Traffic traffic{};
  Disturbances disturbances{};
  std::string skipped{};  ///< Why the design cannot be given it, if it cannot.

  [[nodiscard]] std::uint64_t points() const {
    return std::ranges::count_if(commands.commands, [](const Command& command) {
      return std::holds_alternative<Vertex>(command);
    });
  }
};

}  // namespace pru::stimulus
