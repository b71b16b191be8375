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
        vertex_cycles(resolved.setup_rate > 1 ? 0 : 1),
        writes_in_flight(resolved.writes_in_flight != 0) {}

  /// Each takes a command that is offered from `offered` on, and returns the cycle in which it
  /// enters. AXI4-Stream lets no vertex be offered in the first cycle after a reset.
  Cycle take_vertex(Cycle offered) {
    const Cycle entered =
        pipeline.enter(std::max(offered, writes_in_flight ? 1 : write_entered + 1));
    source_free = entered + vertex_cycles;
    return entered;
  }
  /// APB holds one write for setup. The access ends in the cycle after that place is free.
  Cycle take_write(Cycle offered) {
    const Cycle held = std::max(offered, write_entered) + 1;
    source_free = held + 1;
    if (writes_in_flight) return write_entered = pipeline.enter(held);
    ++writes_apart;
    return write_entered = std::max(held, pipeline.end());
  }

  /// The first cycle in which it is empty for good.
  [[nodiscard]] Cycle end() const {
    return std::max(pipeline.end(), writes_apart > 0 ? write_entered + 1 : 0);
  }
  [[nodiscard]] StageCycles account(Cycle cycles) const {
    StageCycles stage = pipeline.account(cycles);
    const std::uint64_t writes = std::min(writes_apart, stage.starved);
    stage.busy += writes;
    stage.starved -= writes;
    return stage;
  }

  Pipeline pipeline;
  FifoSlots fifo;
  Cycle vertex_cycles;    ///< For which a vertex keeps the source: 0 on a bus that carries several.
  Cycle source_free = 0;  ///< The first cycle in which the next command can be offered.
  Cycle write_entered = 0;  ///< That in which the latest write did.
  bool writes_in_flight;
  std::uint64_t writes_apart = 0;  ///< Those that have waited for an empty pipeline instead.
};

}  // namespace pru::tlm
