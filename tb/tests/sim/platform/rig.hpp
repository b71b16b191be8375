// SystemC elaborates once in a process, so each simulation runs in a child of its own.
#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <tlm_utils/simple_target_socket.h>
#include <unistd.h>

#include "pru/core/beat_buffer.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/tlm/target.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/platform/rtl_unit.hpp"
#include "tb/tests/sim/platform/initiator.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {

using namespace ::tlm;
using sc_core::SC_NS;
using sc_core::sc_time;
using sc_core::sc_time_stamp;
using testing::HasSubstr;
using tlm::Target;

inline constexpr std::uint32_t kSizeAt = address::of(Reg::kPointSize);

inline void in_own_process(const std::function<void()>& body) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    EXPECT_NO_THROW(body());
    std::fflush(nullptr);
    _exit(testing::Test::HasFailure() ? 1 : 0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

/// A target, with a checked initiator before it and a checked receiver of quads after it.
struct Rig : sc_core::sc_module {
  Rig(const sc_core::sc_module_name& name, bool rtl, std::uint32_t ring_quads = 0)
      : sc_module(name),
        target("target", rtl ? platform::make_rtl_unit(dut::load({})) : tlm::make_model_unit(),
               {.period{2, SC_NS},
                .quad_address = 0x80,
                .most_waiting = 500,
                .ring_quads = ring_quads}),
        ring(ring_quads) {
    target.reset_in.bind(reset);
    target.interrupt.bind(interrupt);
    cpu.checker.out.bind(target.socket);
    target.quads.bind(quad_checker.in);
    quad_checker.out.bind(receiver);
    receiver.register_b_transport(this, &Rig::receive);
  }

  void receive(tlm_generic_payload& payload, sc_time& delay) {
    const auto* first = reinterpret_cast<const Quad*>(payload.get_data_ptr());
    const std::size_t count = payload.get_data_length() / sizeof(Quad);
    if (ring.empty()) {
      EXPECT_EQ(payload.get_address(), 0x80);
      quads.insert(quads.end(), first, first + count);
    } else {
      // As a plain memory, which does not stream.
      const std::uint64_t offset = payload.get_address() - 0x80;
      ASSERT_GE(payload.get_streaming_width(), payload.get_data_length());
      ASSERT_EQ(offset % sizeof(Quad), 0);
      ASSERT_LE(offset / sizeof(Quad) + count, ring.size());
      std::copy_n(first, count, &ring[offset / sizeof(Quad)]);
    }
    last_quad_at = sc_time_stamp();
    delay += time_a_quad * static_cast<double>(count);
    payload.set_response_status(quad_response);
  }

  void expect(Access access, tlm_response_status status = TLM_OK_RESPONSE) {
    EXPECT_EQ(cpu.transport(access), status) << "at 0x" << std::hex << access.address;
  }
  template <typename T>
  void write(std::uint64_t at, const T& value) {
    expect({TLM_WRITE_COMMAND, at, to_bytes(value)});
  }
  Bytes read_bytes(Access access) {
    EXPECT_EQ(cpu.transport(access), TLM_OK_RESPONSE);
    return access.data;
  }
  std::uint32_t read(std::uint64_t at) {
    std::uint32_t word = 0;
    std::memcpy(&word, read_bytes({.address = at}).data(), 4);
    return word;
  }
  Counters read_counters() {
    Counters counters;
    for (std::size_t n = 0; n < Counters::kCount; ++n)
      counters[n] = read(address::kCounters + 8 * n);
    return counters;
  }
  Bytes debug(const Access& access) {
    Transaction transaction(access);
    transaction.access.data.resize(cpu.socket->transport_dbg(transaction));
    return transaction.access.data;
  }
  void drain() {
    while (read(address::kStatus) == 0) continue;
  }
  [[nodiscard]] sc_time now() const { return sc_time_stamp() + cpu.ahead; }

  void expect_clean_end() {
    EXPECT_TRUE(cpu.script_ended);
    EXPECT_THAT(cpu.checker.finish(), testing::IsEmpty());
    EXPECT_THAT(quad_checker.finish(), testing::IsEmpty());
    EXPECT_EQ(cpu.freed, cpu.posted.size());
  }

  Initiator cpu{"cpu"};
  Target target;
  ProtocolChecker quad_checker{"quad_checker"};
  tlm_utils::simple_target_socket<Rig> receiver{"receiver"};
  sc_core::sc_signal<bool> reset{"reset"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  std::vector<Quad> ring;
  std::vector<Quad> quads;
  sc_time last_quad_at;
  sc_time time_a_quad;
  tlm_response_status quad_response = TLM_OK_RESPONSE;
};

inline Access access_for(const Command& command) {
  if (const auto* write = std::get_if<Write>(&command)) {
    return {TLM_WRITE_COMMAND, address::of(write->reg), to_bytes(write->value)};
  }
  return {TLM_WRITE_COMMAND, Target::kWindow, to_bytes(std::get<Vertex>(command))};
}

inline std::vector<Quad> quads_of(const Recording& input) {
  BeatBuffer drawn;
  input.replay(*fixed::make_engine({}, drawn));
  return drawn.quads;
}

/// The parameter says whether the RTL stands behind the sockets.
class EitherUnit : public testing::TestWithParam<bool> {
 protected:
  static void simulate(const std::function<void(Rig&)>& script, const std::string& error = "",
                       std::uint32_t ring_quads = 0) {
    in_own_process([&] {
      Rig rig("rig", GetParam(), ring_quads);
      rig.cpu.script = [&] { script(rig); };
      try {
        sc_core::sc_start();
        EXPECT_EQ(error, "");
        rig.expect_clean_end();
      } catch (const sc_core::sc_report& report) {
        EXPECT_THAT(report.what(), HasSubstr(error.empty() ? "no error" : error));
      }
    });
  }
};

}  // namespace pru::test
