#include "pru/tlm/raster_module.hpp"

namespace pru::tlm {

RasterModule::RasterModule(const sc_core::sc_module_name& name, const Config& resolved,
                           const Options& options)
    : sc_module(name),
      output_(resolved, forward_),
      unit_(resolved, output_),
      timing_(resolved, options.traffic.sink()),
      observer_(options.observer) {
  points.register_nb_transport_fw(this, &RasterModule::transport);
}

::tlm::tlm_sync_enum RasterModule::transport(::tlm::tlm_generic_payload& payload,
                                             ::tlm::tlm_phase& /*phase*/, sc_core::sc_time& delay) {
  const auto time = [this](TimedPoint& point, const fixed::PointWork& work) {
    if (observer_ == nullptr) {
      point.taken = timing_.pass(work, point.queued + 1);
      return;
    }
    PointTiming timing{point.job.setup.tag, point.job.setup.shape};
    timing.of(Stage::kSetup) = {point.entered, point.entered};
    point.taken = timing_.pass(work, point.queued + 1, timing);
    observer_->timed(timing);
  };
  unit_.draw_each(receive<TimedPoint>(payload), &TimedPoint::job, time);
  delay = ahead();
  return ::tlm::TLM_COMPLETED;
}

// From the simulation's time to the end of the work so far.
sc_core::sc_time RasterModule::ahead() const {
  const sc_dt::uint64 end = timing_.end() * period_.value();
  return sc_core::sc_time::from_value(end - std::min(end, simcontext()->time_stamp().value()));
}

void RasterModule::Forward::burst(const Burst& burst) {
  sc_core::sc_time delay = module.ahead();
  if (!burst.setups.empty()) sender.send(module.quads, Port::kSetups, burst.setups, delay);
  if (!burst.quads.empty()) sender.send(module.quads, Port::kQuads, burst.quads, delay);
}

}  // namespace pru::tlm
