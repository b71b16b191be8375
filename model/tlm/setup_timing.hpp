#pragma once

#include <algorithm>

#include "pru/core/latencies.hpp"
#include "pru/tlm/timing.hpp"

namespace pru::tlm {

/// When vertices and writes pass through setup and into the point FIFO. Timing twin of pru_setup.
struct SetupTiming {
  explicit SetupTiming(const Config& resolved)
      : pipeline(Latencies(resolved).setup(), resolved.setup_rate),
        fifo(resolved.point_fifo_depth),
        vertex_cycles(resolved.setup_rate > 1 ? 0 : 1) {}

  /// Each takes a command that is offered from `offered` on, and returns the cycle in which it
  /// enters. A write first spends a cycle in APB's setup phase. AXI4-Stream lets no vertex be
  /// offered in the first cycle after a reset.
  Cycle take_vertex(Cycle offered) { return take(std::max<Cycle>(offered, 1), vertex_cycles); }
  Cycle take_write(Cycle offered) { return take(offered + 1, 1); }

  Pipeline pipeline;
  FifoSlots fifo;
  Cycle vertex_cycles;    ///< For which a vertex keeps the source: 0 on a bus that carries several.
  Cycle source_free = 0;  ///< The first cycle in which the next command can be offered.

 private:
  Cycle take(Cycle offered, Cycle cycles) {
    const Cycle entered = pipeline.enter(offered);
    source_free = entered + cycles;
    return entered;
  }
};

}  // namespace pru::tlm
