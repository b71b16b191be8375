#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <deque>
#include <functional>
#include <span>

#include "pru/core/random.hpp"
#include "tb/tests/sim/platform/protocol_checker.hpp"

namespace pru::test {

TLM_DECLARE_EXTENDED_PHASE(kIgnorable);

using Bytes = std::vector<unsigned char>;

template <typename T>
Bytes to_bytes(const T& value) {
  const auto* first = reinterpret_cast<const unsigned char*>(&value);
  return {first, first + sizeof(T)};
}

struct Access {
  ::tlm::tlm_command command = ::tlm::TLM_READ_COMMAND;
  std::uint64_t address = 0;
  Bytes data = Bytes(4);
  unsigned width = 1U << 20;
  Bytes enables{};
};

/// A payload that owns its arrays.
struct Transaction : ::tlm::tlm_generic_payload {
  explicit Transaction(Access what) : access(std::move(what)) {
    set_command(access.command);
    set_address(access.address);
    set_data_ptr(access.data.data());
    set_data_length(access.data.size());
    set_streaming_width(access.width);
    set_byte_enable_ptr(access.enables.empty() ? nullptr : access.enables.data());
    set_byte_enable_length(access.enables.size());
  }

  Access access;
};

/// Runs a script in a thread, behind a protocol checker; bind `checker.out`.
class Initiator : public sc_core::sc_module, private ::tlm::tlm_mm_interface {
 public:
  tlm_utils::simple_initiator_socket<Initiator> socket{"socket"};
  ProtocolChecker checker{"checker"};
  std::function<void()> script;
  bool script_ended = false;
  sc_core::sc_time ahead;
  std::deque<Transaction> posted;
  std::size_t freed = 0;

  using SC_CURRENT_USER_MODULE [[maybe_unused]] = Initiator;
  explicit Initiator(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.register_nb_transport_bw(this, &Initiator::backward);
    socket.bind(checker.in);
    SC_THREAD(run_script);
    SC_THREAD(end_responses);
  }

  /// Blocking; it runs ahead of the simulation for as long as the target lets it.
  ::tlm::tlm_response_status transport(Access& access) {
    Transaction transaction(access);
    socket->b_transport(transaction, ahead);
    access = transaction.access;
    return transaction.get_response_status();
  }

  /// Non-blocking: returns at END_REQ. Delays, and the way in which the response ends, are random.
  /// It drops its reference at once, so the payload lives only if the target holds one.
  void post(const Access& access) {
    Transaction& transaction = posted.emplace_back(access);
    transaction.set_mm(this);
    transaction.acquire();
    request_ = &transaction;
    send(transaction, ::tlm::BEGIN_REQ);
    if (random.chance(0.1)) send(transaction, kIgnorable);
    transaction.release();
    while (request_ != nullptr) wait(request_ended_);
  }

  void send(::tlm::tlm_generic_payload& payload, ::tlm::tlm_phase phase) {
    sc_core::sc_time delay = some_time();
    socket->nb_transport_fw(payload, phase, delay);
  }

  Random random{1};

 private:
  void run_script() {
    script();
    script_ended = true;
  }

  sc_core::sc_time some_time() {
    return {random.chance(0.5) ? 0 : random.uniform(0, 12), sc_core::SC_NS};
  }

  ::tlm::tlm_sync_enum backward(::tlm::tlm_generic_payload& payload, ::tlm::tlm_phase& phase,
                                sc_core::sc_time& delay) {
    if (&payload == request_) {
      request_ = nullptr;
      request_ended_.notify(delay);
    }
    if (phase != ::tlm::BEGIN_RESP) return ::tlm::TLM_ACCEPTED;
    if (random.chance(0.4)) {
      response_ = &payload;
      response_seen_.notify(delay + some_time());
      return ::tlm::TLM_ACCEPTED;
    }
    delay += some_time();
    if (random.chance(0.5)) return ::tlm::TLM_COMPLETED;
    phase = ::tlm::END_RESP;
    return ::tlm::TLM_UPDATED;
  }

  void end_responses() {
    for (;;) {
      wait(response_seen_);
      send(*response_, ::tlm::END_RESP);
    }
  }

  void free(::tlm::tlm_generic_payload* /*payload*/) override { ++freed; }

  ::tlm::tlm_generic_payload* request_ = nullptr;
  ::tlm::tlm_generic_payload* response_ = nullptr;
  sc_core::sc_event request_ended_;
  sc_core::sc_event response_seen_;
};

}  // namespace pru::test
