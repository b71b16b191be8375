#pragma once

#include <map>
#include <string>
#include <systemc>
#include <tlm>
#include <vector>

namespace pru::test {

/// Stands between an initiator and a target, and notes each breach of the base protocol's rules on
/// phases, exclusion, timing, memory management and attributes, by either side.
///
///     initiator.socket.bind(checker.in);
///     checker.out.bind(target.socket);
///     ...
///     EXPECT_THAT(checker.finish(), IsEmpty());
class ProtocolChecker : public sc_core::sc_module,
                        public ::tlm::tlm_fw_transport_if<>,
                        public ::tlm::tlm_bw_transport_if<> {
 public:
  using Payload = ::tlm::tlm_generic_payload;
  using Phase = ::tlm::tlm_phase;
  using Time = sc_core::sc_time;

  ::tlm::tlm_target_socket<> in{"in"};
  ::tlm::tlm_initiator_socket<> out{"out"};

  explicit ProtocolChecker(const sc_core::sc_module_name& name) : sc_module(name) {
    in.bind(*this);
    out.bind(*this);
  }

  std::vector<std::string> finish() {
    require(open_.empty(), "a transaction never ended");
    return breaches_;
  }

  void b_transport(Payload& payload, Time& delay) override {
    begin(payload, delay);
    out->b_transport(payload, delay);
    pass_time(payload, delay);
    check_response(payload);
    open_.erase(&payload);
  }

  ::tlm::tlm_sync_enum nb_transport_fw(Payload& payload, Phase& phase, Time& delay) override {
    return relay(payload, phase, delay, true);
  }

  ::tlm::tlm_sync_enum nb_transport_bw(Payload& payload, Phase& phase, Time& delay) override {
    return relay(payload, phase, delay, false);
  }

  unsigned transport_dbg(Payload& payload) override {
    const auto before = attributes(payload);
    const auto status = payload.get_response_status();
    const unsigned count = out->transport_dbg(payload);
    require(count <= payload.get_data_length(), "a debug count is too large");
    require(before == attributes(payload) && status == payload.get_response_status(),
            "an attribute was changed");
    return count;
  }

  bool get_direct_mem_ptr(Payload& payload, ::tlm::tlm_dmi& dmi) override {
    return out->get_direct_mem_ptr(payload, dmi);
  }

  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override {
    in->invalidate_direct_mem_ptr(first, last);
  }

 private:
  struct Open {
    std::vector<std::uint64_t> attributes;
    Time time;
    unsigned phase = ::tlm::BEGIN_REQ;
  };

  /// The request or the response channel, which carries one transaction at a time.
  struct Channel {
    const Payload* holder = nullptr;
    Time free_from;
  };

  void require(bool kept, const std::string& breach) {
    if (!kept) breaches_.push_back(breach);
  }

  // All that a target must leave alone.
  static std::vector<std::uint64_t> attributes(const Payload& payload) {
    std::vector<std::uint64_t> all{payload.get_command(),
                                   payload.get_address(),
                                   reinterpret_cast<std::uintptr_t>(payload.get_data_ptr()),
                                   payload.get_data_length(),
                                   reinterpret_cast<std::uintptr_t>(payload.get_byte_enable_ptr()),
                                   payload.get_byte_enable_length(),
                                   payload.get_streaming_width(),
                                   payload.get_gp_option()};
    const unsigned enables = payload.get_byte_enable_length();
    for (unsigned i = 0; i < payload.get_data_length(); ++i) {
      const bool disabled = enables != 0 && payload.get_byte_enable_ptr()[i % enables] == 0;
      if (!payload.is_read() || disabled) all.push_back(payload.get_data_ptr()[i]);
    }
    return all;
  }

  void begin(const Payload& payload, const Time& delay) {
    require(!open_.contains(&payload), "a payload is in use");
    require(payload.get_response_status() == ::tlm::TLM_INCOMPLETE_RESPONSE, "a status is stale");
    open_[&payload] = {attributes(payload), sc_core::sc_time_stamp() + delay};
  }

  void pass_time(const Payload& payload, const Time& delay) {
    const Time time = sc_core::sc_time_stamp() + delay;
    require(time >= open_[&payload].time, "time went back");
    open_[&payload].time = time;
  }

  void check_response(const Payload& payload) {
    require(payload.get_response_status() != ::tlm::TLM_INCOMPLETE_RESPONSE, "no status was set");
    require(open_[&payload].attributes == attributes(payload), "an attribute was changed");
  }

  void take(Channel& channel, const Payload& payload, const std::string& breach) {
    require(channel.holder == nullptr && open_[&payload].time >= channel.free_from, breach);
    channel.holder = &payload;
  }

  void give_up(Channel& channel, const Payload& payload) {
    if (channel.holder == &payload) channel = {nullptr, open_[&payload].time};
  }

  void end(const Payload& payload) {
    give_up(request_, payload);
    give_up(response_, payload);
    open_.erase(&payload);
  }

  void step(const Payload& payload, unsigned phase, const Time& delay, bool by_initiator) {
    require(by_initiator == (phase == ::tlm::BEGIN_REQ || phase == ::tlm::END_RESP),
            "a phase came from the wrong side");
    if (phase == ::tlm::BEGIN_REQ) {
      begin(payload, delay);
      take(request_, payload, "request exclusion");
      return;
    }
    const unsigned before = open_.contains(&payload) ? open_[&payload].phase : 0;
    require(phase == before + 1 || (before == ::tlm::BEGIN_REQ && phase == ::tlm::BEGIN_RESP),
            "a phase is out of turn");
    pass_time(payload, delay);
    open_[&payload].phase = phase;
    give_up(request_, payload);
    if (phase == ::tlm::BEGIN_RESP) {
      take(response_, payload, "response exclusion");
      check_response(payload);
    }
    if (phase == ::tlm::END_RESP) end(payload);
  }

  ::tlm::tlm_sync_enum relay(Payload& payload, Phase& phase, Time& delay, bool forward) {
    require(payload.has_mm() && payload.get_ref_count() > 0, "a payload has been freed");
    const std::pair sent{Phase(phase), delay};
    const bool ignorable = phase > ::tlm::END_RESP;
    if (!ignorable) step(payload, phase, delay, forward);
    const auto status = forward ? out->nb_transport_fw(payload, phase, delay)
                                : in->nb_transport_bw(payload, phase, delay);
    if (status == ::tlm::TLM_ACCEPTED) {
      require(phase == sent.first && delay == sent.second, "TLM_ACCEPTED with a change");
    } else if (ignorable) {
      require(false, "an ignorable phase was not ignored");
    } else if (status == ::tlm::TLM_UPDATED) {
      step(payload, phase, delay, !forward);
    } else if (sent.first != ::tlm::END_RESP) {
      pass_time(payload, delay);
      if (forward) check_response(payload);
      end(payload);
    }
    return status;
  }

  std::map<const Payload*, Open> open_;
  Channel request_;
  Channel response_;
  std::vector<std::string> breaches_;
};

}  // namespace pru::test
