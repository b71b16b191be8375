#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <optional>

#include "pru/core/beats.hpp"
#include "pru/core/config.hpp"
#include "pru/core/state.hpp"
#include "pru/core/traffic.hpp"

namespace pru::tlm {

struct TimedQuad {
  Quad quad;
  Cycle cycle;  ///< In which it leaves the unit.
};

/// What stands behind a Target's sockets: the model or the RTL, with a clock of its own and a sink
/// that is always ready. Each access starts at now(), and moves now() past its last cycle.
class Unit {
 public:
  virtual ~Unit() = default;

  [[nodiscard]] virtual Cycle now() const = 0;
  [[nodiscard]] virtual bool idle() const = 0;
  /// Lets the clock run up to `cycle`, but stops it as soon as the unit is idle.
  virtual void run_until(Cycle cycle) = 0;

  virtual void draw(const Vertex& vertex) = 0;
  /// These two take only the APB addresses that give no PSLVERR.
  virtual void write(std::uint32_t at, std::uint32_t value) = 0;
  virtual std::uint32_t read(std::uint32_t at) = 0;
  /// A word of a counter, if it can be had with no cycle.
  [[nodiscard]] virtual std::optional<std::uint32_t> peek_counter(std::uint32_t at) const = 0;

  /// What its FEATURES register reads.
  [[nodiscard]] virtual std::uint32_t features() const { return features_word({}); }

  /// Leaves it idle, as after power-up, with no output; now() may be anything. This version lets
  /// the points in flight finish, drops their quads, and writes every register.
  virtual void reset() {
    for (std::size_t n = 0; n < kRegisters.size(); ++n) {
      write(address::of(static_cast<Reg>(n)), kRegisters[n].reset);
    }
    run_until(std::numeric_limits<Cycle>::max());
    write(address::kClear, 0);
    output.clear();
  }

  /// In order, for the Target to take. It may hold quads of cycles still to come.
  std::deque<TimedQuad> output;
};

/// The model: the values of `fixed`, and the timing of the `tlm` engine.
/// Throws InputError for a configuration that cannot work.
std::unique_ptr<Unit> make_model_unit(const Config& config = {});

}  // namespace pru::tlm
