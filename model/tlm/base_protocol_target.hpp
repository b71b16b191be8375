#pragma once

#include <tlm_utils/passthrough_target_socket.h>
#include <tlm_utils/peq_with_get.h>

#include <deque>
#include <systemc>
#include <tlm>

namespace pru::tlm {

/// A module with a target socket that keeps the base protocol. A subclass gives the blocking and
/// the debug transport; this adds the four phases of the non-blocking one, and refuses DMI.
///
/// Non-blocking requests are served one at a time. END_REQ comes when a request has been carried
/// out, and BEGIN_RESP as soon after that as the response before has ended.
class BaseProtocolTarget : public sc_core::sc_module {
 public:
  tlm_utils::passthrough_target_socket<BaseProtocolTarget> socket{"socket"};

 protected:
  explicit BaseProtocolTarget(const sc_core::sc_module_name& name);

  /// As b_transport: it may wait, and be called again while it does.
  virtual void serve(::tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) = 0;
  /// As transport_dbg.
  virtual unsigned inspect(::tlm::tlm_generic_payload& payload) = 0;

 private:
  using SC_CURRENT_USER_MODULE = BaseProtocolTarget;

  ::tlm::tlm_sync_enum forward(::tlm::tlm_generic_payload& payload, ::tlm::tlm_phase& phase,
                               sc_core::sc_time& delay);
  void serve_requests();
  void send_responses();
  void end_response(const sc_core::sc_time& delay);

  tlm_utils::peq_with_get<::tlm::tlm_generic_payload> requests_{"requests"};
  ::tlm::tlm_generic_payload* open_request_ = nullptr;
  std::deque<::tlm::tlm_generic_payload*> responses_;
  ::tlm::tlm_generic_payload* open_response_ = nullptr;
  sc_core::sc_time response_ended_;
  sc_core::sc_event may_respond_;
};

}  // namespace pru::tlm
