#include "pru/check/judge.hpp"
#include "tb/tests/sim/cosim/cosim_support.hpp"

namespace pru::cosim {
namespace {

TEST(RandomPoints, HundredThousandWithStateChangesIdleInputAndBackPressure) {
  Random random = test::seeded_random();
  const Report report = cosimulate(stimulus::random_commands(random, 100'000), *dut::load({}),
                                   {.stall = 0.3, .idle = 0.3, .seed = random.bits()});
  expect_agreement(report);
  EXPECT_EQ(report.rtl.points, 100'000U);
}

TEST(RandomPoints, ExtremeFloatsUnderEveryMixOfTraffic) {
  Random random = test::seeded_random();
  const auto rtl = dut::load({});
  for (const double stall : {0., 0.5, 0.95}) {
    for (const double idle : {0., 0.5, 0.95}) {
      SCOPED_TRACE(testing::Message() << "stall " << stall << ", idle " << idle);
      const Recording commands = stimulus::random_commands(
          random, 3000, {.extreme = true, .state_change = 0.3, .window = 24});
      expect_agreement(cosimulate(commands, *rtl, {stall, idle, random.bits()}));
    }
  }
}

TEST(RandomPoints, LargeShapes) {
  Random random = test::seeded_random();
  const Recording commands = stimulus::random_commands(
      random, 300, {.state_change = 0.5, .large = 0.5, .largest = 2100, .window = 300});
  expect_agreement(cosimulate(commands, *dut::load({})));
}

TEST(RandomPoints, TheRtlKeepsThePromisesOfAccuracy) {
  Random random = test::seeded_random();
  check::Judge judge({});
  const auto rtl = dut::load({});
  const auto engine = make_rtl_engine({}, judge, *rtl);
  CommandTee both({&judge, engine.get()});
  stimulus::random_commands(random, 10'000, {.extreme = true}).replay(both);
  EXPECT_GT(engine->finish().fragments, 10'000U);
  for (const auto& failure : judge.failures()) ADD_FAILURE() << failure.message();
}

}  // namespace
}  // namespace pru::cosim
