// The target among a platform's other parts: a plain memory, an interrupt, resets and a quantum.
#include "tb/tests/sim/platform/rig.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

// A square of this size on whole coordinates that are even has (size / 2)^2 quads.
void draw_square(Rig& rig, float size, std::uint32_t tag = 0) {
  rig.write(kSizeAt, size);
  rig.write(Target::kWindow, Vertex{.x = 100, .y = 100, .tag = tag});
}

void synchronize(Rig& rig) { sc_core::wait(std::exchange(rig.cpu.ahead, {})); }

void reset_processes(const sc_core::sc_object& parent) {
  for (sc_core::sc_object* child : parent.get_child_objects()) {
    sc_core::sc_process_handle process(child);
    if (process.valid()) {
      process.reset();
    } else {
      reset_processes(*child);
    }
  }
}

// What a driver does: sleeps until the interrupt, and empties the ring, until the unit is idle.
void collect_from_ring(Rig& rig) {
  std::uint32_t taken = rig.read(Target::kRingTaken);
  for (bool idle = false; !idle;) {
    synchronize(rig);
    while (!rig.interrupt.read()) sc_core::wait(rig.interrupt.posedge_event());
    idle = rig.read(address::kStatus) != 0;
    for (const std::uint32_t written = rig.read(Target::kRingWritten); taken != written; ++taken) {
      rig.quads.push_back(rig.ring[taken % rig.ring.size()]);
    }
    rig.write(Target::kRingTaken, taken);
  }
}

TEST_P(EitherUnit, ARingInPlainMemoryLosesNoQuad) {
  Random random = seeded_random();
  const Recording input = stimulus::random_commands(random, 60, {});
  simulate(
      [&](Rig& rig) {
        for (const Command& command : input.commands) {
          rig.expect(access_for(command));
          if (std::holds_alternative<Vertex>(command)) collect_from_ring(rig);
        }
        EXPECT_GT(rig.quads.size(), rig.ring.size());
        EXPECT_TRUE(rig.quads == quads_of(input));
      },
      "", 7);
}

TEST_P(EitherUnit, AFullRingWaitsForItsReader) {
  simulate(
      [](Rig& rig) {
        draw_square(rig, 20);
        sc_core::wait(1, sc_core::SC_MS);
        EXPECT_EQ(rig.read(Target::kRingWritten), 30);
        EXPECT_TRUE(rig.interrupt.read());
        EXPECT_FALSE(rig.target.done());
        EXPECT_EQ(rig.read(address::kStatus), 0);
        rig.expect({TLM_WRITE_COMMAND, Target::kRingWritten}, TLM_COMMAND_ERROR_RESPONSE);
        collect_from_ring(rig);
        EXPECT_EQ(rig.quads.size(), 100);
        rig.write(Target::kRingTaken, 101U);
      },
      "past what was written", 30);
}

TEST_P(EitherUnit, SaysWhenItIsDoneWithNoPolling) {
  simulate([](Rig& rig) {
    rig.expect({.address = Target::kRingWritten}, TLM_ADDRESS_ERROR_RESPONSE);
    rig.time_a_quad = sc_time(10, SC_NS);
    EXPECT_TRUE(rig.target.done());
    draw_square(rig, 20);
    synchronize(rig);
    EXPECT_FALSE(rig.target.done() || rig.interrupt.read());
    sc_core::wait(rig.target.done_event());
    EXPECT_EQ(rig.quads.size(), 100);
    EXPECT_GE(sc_time_stamp(), rig.time_a_quad * 100);
    EXPECT_EQ(rig.read(address::kStatus), 1);
    synchronize(rig);
    EXPECT_TRUE(rig.interrupt.read());
  });
}

TEST_P(EitherUnit, EachKindOfResetRestoresItAndSendsNothingTwice) {
  const std::array<std::function<void(Rig&)>, 3> resets{
      [](Rig& rig) { rig.target.reset(); }, [](Rig& rig) { reset_processes(rig.target); },
      [](Rig& rig) {
        rig.reset.write(true);
        sc_core::wait(1, SC_NS);
        rig.expect({.address = address::kId}, TLM_GENERIC_ERROR_RESPONSE);
        rig.reset.write(false);
        sc_core::wait(1, SC_NS);
      }};
  for (const auto& reset : resets) {
    simulate([&](Rig& rig) {
      rig.time_a_quad = sc_time(100, SC_NS);
      draw_square(rig, 60);
      rig.write(Target::kWindow, 0U);
      while (rig.quads.empty()) sc_core::wait(10, SC_NS);
      const std::size_t before = rig.quads.size();
      ASSERT_LT(before, 900);
      reset(rig);
      sc_core::wait(1, sc_core::SC_MS);
      EXPECT_EQ(rig.quads.size(), before);
      EXPECT_TRUE(rig.target.done());
      EXPECT_EQ(rig.read(kSizeAt), float_bits(1));
      EXPECT_EQ(rig.read(Target::kPartialVertex), 0);
      EXPECT_EQ(rig.read_counters().points, 0);

      draw_square(rig, 4, 1);
      sc_core::wait(rig.target.done_event());
      EXPECT_EQ(rig.quads.size(), before + 4);
      EXPECT_EQ(rig.read_counters().quads, 4);
    });
  }
}

TEST_P(EitherUnit, AnInitiatorFarAheadCostsFewDeltaCycles) {
  simulate([](Rig& rig) {
    rig.cpu.ahead = sc_time(1, sc_core::SC_MS);
    draw_square(rig, 4);
    sc_core::wait(rig.target.done_event());
    EXPECT_EQ(rig.quads.size(), 4);
    EXPECT_GT(rig.last_quad_at, sc_time(1, sc_core::SC_MS));
    EXPECT_LT(sc_core::sc_delta_count(), 100);
  });
}

TEST(Target, AnScMainInASharedLibraryRuns) {
  EXPECT_EQ(util::run_process({PRU_SHARED_MAIN}).status, 42);
}

}  // namespace
}  // namespace pru::test
