#include "tb/tests/sim/platform/rig.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

using testing::AllOf;

INSTANTIATE_TEST_SUITE_P(Target, EitherUnit, testing::Bool(),
                         [](const auto& unit) { return unit.param ? "Rtl" : "Model"; });

TEST_P(EitherUnit, RegistersTakeBurstsByteEnablesAndStreaming) {
  simulate([](Rig& rig) {
    EXPECT_EQ(rig.read(address::kId), kIdValue);
    EXPECT_EQ(rig.now(), sc_time(4, SC_NS));
    rig.write(address::of(Reg::kControl), ~0U);
    EXPECT_EQ(rig.read(address::of(Reg::kControl)), 0x7ff);

    rig.expect({TLM_WRITE_COMMAND, kSizeAt, {1, 2, 3, 4, 5, 6, 7, 8}});
    rig.expect({TLM_WRITE_COMMAND, kSizeAt + 1, Bytes(6, 9), 6, {0xff, 0, 0}});
    EXPECT_EQ(rig.read_bytes({.address = kSizeAt, .data = Bytes(8)}),
              (Bytes{1, 9, 3, 4, 9, 6, 7, 8}));
    EXPECT_EQ(rig.read_bytes({.address = kSizeAt, .data = Bytes(4, 77), .enables{0, 0xff}}),
              (Bytes{77, 9, 77, 4}));
    EXPECT_EQ(rig.read_bytes({.address = kSizeAt + 3, .data = Bytes(5), .width = 2}),
              (Bytes{4, 9, 4, 9, 4}));
    rig.expect({TLM_WRITE_COMMAND, kSizeAt, {0, 0, 0, 0, 5, 0, 0, 0}, 4});
    EXPECT_EQ(rig.read(kSizeAt), 5);
    EXPECT_EQ(rig.read(kSizeAt + 4), 0x08070609);
  });
}

TEST_P(EitherUnit, AFlushDropsThePointsInsideAndKeepsTheState) {
  simulate([](Rig& rig) {
    EXPECT_EQ(rig.read(address::kFeatures), 0x47f);
    EXPECT_EQ(rig.read(address::kWriteReady), 1);
    rig.write(kSizeAt, 30.F);
    rig.write(Target::kWindow, Vertex{.x = 100, .y = 100});
    rig.write(kSizeAt, 2.F);
    rig.write(address::kFlush, 0U);
    rig.write(Target::kWindow, Vertex{.x = 5, .y = 5, .tag = 1});
    rig.drain();
    ASSERT_EQ(rig.quads.size(), 1);
    EXPECT_EQ(rig.quads[0].tag, 1);
    EXPECT_EQ(rig.quads[0].mask, (std::array<std::uint16_t, 4>{1, 1, 1, 1}));
    const Counters counters = rig.read_counters();
    EXPECT_EQ((std::array{counters.points, counters.quads, counters.fragments}),
              (std::array<std::uint64_t, 3>{2, 1, 4}));
    EXPECT_LT(counters.cycles, 200);
  });
}

TEST_P(EitherUnit, ARefusedTransactionHasNoEffect) {
  simulate([](Rig& rig) {
    const std::uint32_t last = address::of(Reg::kViewportMax);
    rig.expect({TLM_WRITE_COMMAND, last, Bytes(8)}, TLM_ADDRESS_ERROR_RESPONSE);
    rig.expect({TLM_WRITE_COMMAND, last, Bytes(4), 0}, TLM_BURST_ERROR_RESPONSE);
    rig.expect({TLM_WRITE_COMMAND, last, {}}, TLM_BURST_ERROR_RESPONSE);
    rig.expect({TLM_WRITE_COMMAND, last, Bytes(4), 4, {0xff, 1}}, TLM_BYTE_ENABLE_ERROR_RESPONSE);
    rig.expect({TLM_IGNORE_COMMAND, last});
    EXPECT_EQ(rig.read(last), info(Reg::kViewportMax).reset);

    for (const std::uint64_t at :
         {0x018UL, 0x188UL, 0xffeUL, 0x1ffeUL, 0x2000UL, ~0UL, (1UL << 32) + last}) {
      rig.expect({TLM_WRITE_COMMAND, at}, TLM_ADDRESS_ERROR_RESPONSE);
    }
    rig.expect({TLM_WRITE_COMMAND, address::kId}, TLM_COMMAND_ERROR_RESPONSE);
    rig.expect({TLM_WRITE_COMMAND, address::kCounters}, TLM_COMMAND_ERROR_RESPONSE);
    rig.expect({TLM_READ_COMMAND, Target::kWindow}, TLM_COMMAND_ERROR_RESPONSE);
    EXPECT_EQ(rig.read(Target::kPartialVertex), 0);
  });
}

TEST_P(EitherUnit, TheWindowIsAStreamOfTheEnabledBytes) {
  simulate([](Rig& rig) {
    rig.expect({TLM_WRITE_COMMAND, Target::kWindow, Bytes(7)});
    EXPECT_EQ(rig.read(Target::kPartialVertex), 7);
    rig.write(Target::kPartialVertex, 0);

    Bytes spread;
    for (const unsigned char byte : to_bytes(Vertex{.x = 6, .y = 8, .tag = 3})) {
      spread.insert(spread.end(), {byte, 0xee});
    }
    rig.expect({TLM_WRITE_COMMAND, 0x1ffc, {spread.begin(), spread.begin() + 26}, 4, {0xff, 0}});
    rig.expect({TLM_WRITE_COMMAND, 0x1003, {spread.begin() + 26, spread.end()}, 99, {0xff, 0}});
    rig.drain();
    ASSERT_EQ(rig.quads.size(), 1);
    EXPECT_EQ(std::tuple(rig.quads[0].tag, rig.quads[0].x, rig.quads[0].y), std::tuple(3, 6, 8));
  });
}

TEST_P(EitherUnit, DebugTransportChangesNothingAndDmiIsRefused) {
  simulate([](Rig& rig) {
    rig.write(kSizeAt, 2.0F);
    rig.write(Target::kWindow, Vertex{.x = 5, .y = 5});
    EXPECT_EQ(rig.debug({.address = address::kStatus}), to_bytes(0));
    rig.drain();
    const Counters before = rig.read_counters();
    EXPECT_EQ(rig.debug({.address = address::kStatus}), to_bytes(1));
    EXPECT_EQ(rig.debug({.address = kSizeAt, .width = 0}), to_bytes(2.0F));
    EXPECT_EQ(rig.debug({.address = address::kId, .data = Bytes(64)}).size(), 24);
    EXPECT_EQ(rig.debug({.address = address::kCounters + 8}), GetParam() ? Bytes{} : to_bytes(1));
    for (const std::uint32_t at : {kSizeAt, address::kClear, Target::kWindow}) {
      EXPECT_EQ(rig.debug({TLM_WRITE_COMMAND, at, Bytes(40)}), Bytes{});
    }
    EXPECT_EQ(rig.read(kSizeAt), float_bits(2));
    EXPECT_EQ(rig.read_counters(), before);

    Transaction request({.address = kSizeAt});
    tlm_dmi dmi;
    EXPECT_FALSE(rig.cpu.socket->get_direct_mem_ptr(request, dmi));
    EXPECT_EQ(dmi.get_end_address(), ~0ULL);
  });
}

TEST_P(EitherUnit, NonBlockingTransportKeepsTheBaseProtocol) {
  simulate([](Rig& rig) {
    rig.cpu.random = seeded_random();
    const Recording input = stimulus::random_commands(rig.cpu.random, 400);
    for (const Command& command : input.commands) rig.cpu.post(access_for(command));
    for (const Transaction& done : rig.cpu.posted) EXPECT_TRUE(done.is_response_ok());
    rig.cpu.post({.address = 0xf00});
    EXPECT_EQ(rig.cpu.posted.back().get_response_status(), TLM_ADDRESS_ERROR_RESPONSE);
    rig.cpu.post({.address = address::kId});
    EXPECT_EQ(rig.cpu.posted.back().access.data, to_bytes(kIdValue));
    rig.drain();
    EXPECT_TRUE(rig.quads == quads_of(input));
  });
}

TEST_P(EitherUnit, ASlowReceiverHoldsTheVerticesBack) {
  simulate([](Rig& rig) {
    rig.time_a_quad = sc_time(100, SC_NS);
    rig.write(kSizeAt, 20.0F);
    for (std::uint32_t tag = 0; tag < 200; ++tag) {
      rig.write(Target::kWindow, Vertex{.x = 20, .y = 20, .tag = tag});
    }
    // The RTL's own FIFOs and stages hold some 50 points.
    EXPECT_GT(rig.quads.size(), 100 * 100);
    rig.drain();
    EXPECT_EQ(rig.quads.size(), 200 * 100);
    EXPECT_GE(rig.now(), rig.time_a_quad * 200 * 100);
  });
}

TEST_P(EitherUnit, QuadsLeaveUnaskedAndAnIdleUnitCostsNothing) {
  simulate([](Rig& rig) {
    const sc_time pause(10, sc_core::SC_SEC);
    sc_core::wait(pause);
    rig.write(Target::kWindow, Vertex{.x = 5, .y = 5});
    sc_core::wait(pause);
    const auto cycles = static_cast<double>(rig.read(address::kCounters));
    EXPECT_THAT(cycles, AllOf(testing::Gt(50), testing::Lt(300)));
    EXPECT_THAT((rig.last_quad_at - pause) / sc_time(2, SC_NS) - cycles,
                AllOf(testing::Ge(-1), testing::Le(16)));
  });
}

TEST_P(EitherUnit, ReportsAnErrorFromTheReceiver) {
  simulate(
      [](Rig& rig) {
        rig.quad_response = TLM_ADDRESS_ERROR_RESPONSE;
        rig.write(Target::kWindow, Vertex{});
      },
      "rig.target: TLM_ADDRESS_ERROR_RESPONSE");
}

TEST_P(EitherUnit, ReportsAnInitiatorThatBreaksRequestExclusion) {
  simulate(
      [](Rig& rig) {
        for (int i = 0; i < 2; ++i) rig.cpu.send(rig.cpu.posted.emplace_back(Access{}), BEGIN_REQ);
      },
      "BEGIN_REQ before the END_REQ");
}

TEST(Target, TheModelAndTheRtlAgreeOnQuadsCountersAndTime) {
  in_own_process([] {
    Random random = seeded_random();
    const Recording input = stimulus::random_commands(random, 1500, {.extreme = true});
    std::array<Rig, 2> rigs{Rig("model", false), Rig("rtl", true)};
    std::array<Counters, 2> counters;
    for (std::size_t i = 0; i < rigs.size(); ++i) {
      rigs[i].cpu.script = [&rig = rigs[i], &input, &result = counters[i]] {
        rig.write(Target::kWindow, Vertex{.x = -9});
        rig.drain();
        rig.write(address::kClear, 0);
        for (const Command& command : input.commands) rig.expect(access_for(command));
        rig.drain();
        result = rig.read_counters();
      };
    }
    sc_core::sc_start();
    for (std::size_t i = 0; i < rigs.size(); ++i) {
      rigs[i].expect_clean_end();
      EXPECT_TRUE(rigs[i].quads == quads_of(input));
      EXPECT_EQ(counters[i].points, 1500);
      EXPECT_EQ(counters[i].quads, rigs[i].quads.size());
    }
    EXPECT_EQ(counters[0].fragments, counters[1].fragments);
    EXPECT_EQ(counters[0].discarded, counters[1].discarded);
    std::cout << "cycles: " << counters[0].cycles << ", " << counters[1].cycles << std::endl;
    EXPECT_NEAR(1.0 * counters[0].cycles / counters[1].cycles, 1, 0.02);
    EXPECT_NEAR(rigs[0].last_quad_at / rigs[1].last_quad_at, 1, 0.02);
  });
}

TEST(Target, TheExamplePasses) {
  const auto result = util::run_process({PRU_EXAMPLE});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, AllOf(HasSubstr("rtl: 32 points"), HasSubstr("PASS")));
}

/// Answers each request at once, but for one fault, which is named as the checker names it.
struct FaultyTarget : sc_core::sc_module {
  FaultyTarget(const sc_core::sc_module_name& name, std::string planted)
      : sc_module(name), fault(std::move(planted)) {
    socket.register_nb_transport_fw(this, &FaultyTarget::forward);
  }

  tlm_sync_enum forward(tlm_generic_payload& payload, tlm_phase& phase, sc_time& delay) {
    if (fault == "an ignorable phase was not ignored" && phase == kIgnorable) return TLM_UPDATED;
    if (phase != BEGIN_REQ) return TLM_ACCEPTED;
    if (fault != "a payload has been freed" && payload.has_mm()) payload.acquire();
    if (fault != "no status was set") payload.set_response_status(TLM_OK_RESPONSE);
    if (fault == "an attribute was changed") payload.get_data_ptr()[0] ^= 1;
    if (fault == "TLM_ACCEPTED with a change") phase = END_REQ;
    if (fault == "a transaction never ended") return TLM_ACCEPTED;
    const sc_time pause = fault == "time went back" ? sc_core::SC_ZERO_TIME : delay;
    const sc_time rest(fault == "response exclusion" || fault == "time went back" ? 0 : 50, SC_NS);
    sc_core::sc_spawn([this, &payload, time = pause + rest] {
      wait(time);
      if (fault == "a phase came from the wrong side") send(payload, BEGIN_REQ);
      send(payload, BEGIN_RESP);
      if (fault == "a phase is out of turn") send(payload, END_REQ);
    });
    return TLM_ACCEPTED;
  }

  void send(tlm_generic_payload& payload, tlm_phase phase) {
    sc_time delay;
    socket->nb_transport_bw(payload, phase, delay);
  }

  tlm_utils::simple_target_socket<FaultyTarget> socket{"socket"};
  std::string fault;
};

TEST(ProtocolChecker, NamesEachPlantedFault) {
  for (const std::string fault :
       {"", "a payload has been freed", "no status was set", "an attribute was changed",
        "TLM_ACCEPTED with a change", "a transaction never ended", "time went back",
        "response exclusion", "a phase came from the wrong side", "a phase is out of turn",
        "request exclusion", "an ignorable phase was not ignored"}) {
    in_own_process([&] {
      Initiator cpu("cpu");
      FaultyTarget target("target", fault);
      cpu.checker.out.bind(target.socket);
      cpu.script = [&] {
        if (fault == "request exclusion") cpu.send(cpu.posted.emplace_back(Access{}), BEGIN_REQ);
        for (int i = 0; i < 30; ++i) cpu.post({.command = TLM_WRITE_COMMAND});
      };
      sc_core::sc_start();
      if (fault.empty()) {
        EXPECT_THAT(cpu.checker.finish(), testing::IsEmpty());
      } else {
        EXPECT_THAT(cpu.checker.finish(), testing::Contains(fault));
      }
    });
  }
}

}  // namespace
}  // namespace pru::test
