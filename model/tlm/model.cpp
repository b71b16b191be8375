#include "pru/tlm/model.hpp"

namespace pru::tlm {

Model::Model(const sc_core::sc_module_name& name, const Config& resolved, const Options& options,
             const CommandQueue& queue, Sink& sink)
    : sc_module(name),
      config_(resolved),
      sink_(sink),
      setup_("setup", resolved, queue, options.traffic.source()),
      raster_("raster", resolved, options) {
  output_.register_nb_transport_fw(this, &Model::deliver);
  setup_.points.bind(raster_.points);
  raster_.quads.bind(output_);
}

::tlm::tlm_sync_enum Model::deliver(::tlm::tlm_generic_payload& payload,
                                    ::tlm::tlm_phase& /*phase*/, sc_core::sc_time& /*delay*/) {
  if (static_cast<Port>(payload.get_address()) == Port::kSetups) {
    sink_.burst({config_, receive<const Setup>(payload), {}});
  } else {
    sink_.burst({config_, {}, receive<const Quad>(payload)});
  }
  return ::tlm::TLM_COMPLETED;
}

Counters Model::counters() {
  Counters counters = raster_.output().totals(setup_.vertices());
  const Cycle cycles = std::max(setup_.timing().end(), raster_.timing().end());
  counters.cycles = cycles;
  counters.of(Stage::kSetup) = setup_.timing().account(cycles);
  raster_.timing().account(counters);
  return counters;
}

}  // namespace pru::tlm
