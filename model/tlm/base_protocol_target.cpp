#include "pru/tlm/base_protocol_target.hpp"

#include <utility>

namespace pru::tlm {
namespace {

void report_initiator(const sc_core::sc_module& target, const std::string& what) {
  SC_REPORT_ERROR("pru/base-protocol", (target.name() + (": " + what)).c_str());
}

}  // namespace

// With no callback for it, the socket refuses DMI at every address.
BaseProtocolTarget::BaseProtocolTarget(const sc_core::sc_module_name& name) : sc_module(name) {
  socket.register_b_transport(this, &BaseProtocolTarget::serve);
  socket.register_nb_transport_fw(this, &BaseProtocolTarget::forward);
  socket.register_transport_dbg(this, &BaseProtocolTarget::inspect);
  SC_THREAD(serve_requests);
  SC_METHOD(send_responses);
  sensitive << may_respond_;
  dont_initialize();
}

::tlm::tlm_sync_enum BaseProtocolTarget::forward(::tlm::tlm_generic_payload& payload,
                                                 ::tlm::tlm_phase& phase, sc_core::sc_time& delay) {
  if (phase == ::tlm::BEGIN_REQ) {
    if (open_request_ != nullptr)
      report_initiator(*this, "BEGIN_REQ before the END_REQ of the one before");
    open_request_ = &payload;
    if (payload.has_mm()) payload.acquire();
    requests_.notify(payload, delay);
  } else if (phase == ::tlm::END_RESP && &payload == open_response_) {
    end_response(delay);
    return ::tlm::TLM_COMPLETED;
  } else if (phase == ::tlm::END_RESP || phase == ::tlm::END_REQ || phase == ::tlm::BEGIN_RESP ||
             phase == ::tlm::UNINITIALIZED_PHASE) {
    report_initiator(*this, std::string(phase.get_name()) + " is out of turn");
  }
  // Any other phase is an ignorable one.
  return ::tlm::TLM_ACCEPTED;
}

void BaseProtocolTarget::serve_requests() try {
  for (;;) {
    ::tlm::tlm_generic_payload* const payload = requests_.get_next_transaction();
    if (payload == nullptr) {
      wait(requests_.get_event());
      continue;
    }
    sc_core::sc_time delay;
    serve(*payload, delay);
    wait(delay);

    open_request_ = nullptr;
    ::tlm::tlm_phase phase = ::tlm::END_REQ;
    delay = sc_core::SC_ZERO_TIME;
    if (socket->nb_transport_bw(*payload, phase, delay) != ::tlm::TLM_COMPLETED) {
      responses_.push_back(payload);
      may_respond_.notify(sc_core::SC_ZERO_TIME);
    } else if (payload->has_mm()) {
      payload->release();
    }
  }
} catch (const sc_core::sc_unwind_exception&) {
  // A reset of the process drops the transactions that are under way.
  requests_.cancel_all();
  responses_.push_back(std::exchange(open_request_, nullptr));
  responses_.push_back(std::exchange(open_response_, nullptr));
  for (auto* payload : std::exchange(responses_, {})) {
    if (payload != nullptr && payload->has_mm()) payload->release();
  }
  throw;
}

void BaseProtocolTarget::send_responses() {
  if (open_response_ != nullptr || responses_.empty()) return;
  if (sc_core::sc_time_stamp() < response_ended_) {
    may_respond_.notify(response_ended_ - sc_core::sc_time_stamp());
    return;
  }
  open_response_ = responses_.front();
  responses_.pop_front();
  ::tlm::tlm_phase phase = ::tlm::BEGIN_RESP;
  sc_core::sc_time delay;
  const ::tlm::tlm_sync_enum status = socket->nb_transport_bw(*open_response_, phase, delay);
  if (status != ::tlm::TLM_ACCEPTED && open_response_ != nullptr) end_response(delay);
}

void BaseProtocolTarget::end_response(const sc_core::sc_time& delay) {
  ::tlm::tlm_generic_payload* const payload = std::exchange(open_response_, nullptr);
  if (payload->has_mm()) payload->release();
  response_ended_ = sc_core::sc_time_stamp() + delay;
  may_respond_.notify(delay);
}

}  // namespace pru::tlm
