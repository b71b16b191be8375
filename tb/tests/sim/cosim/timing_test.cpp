#include <gmock/gmock.h>

#include "pru/core/bottleneck.hpp"
#include "pru/core/latencies.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/tests/sim/cosim/cosim_support.hpp"

namespace pru::cosim {
namespace {

// Aliased points whose corners lie on quads' corners: (size / 2)² quads each.
Recording even_points(int count, float size) {
  Recording commands;
  commands.write(Reg::kPointSize, float_bits(size));
  for (int i = 0; i < count; ++i) {
    commands.commands.emplace_back(
        Vertex{.x = size / 2, .y = size / 2, .tag = static_cast<std::uint32_t>(i)});
  }
  return commands;
}

Counters run_model(const Recording& commands, const Config& config = {},
                   const Traffic& traffic = {}) {
  SinkTee discard;
  const auto engine = tlm::make_engine(config, discard, {traffic});
  commands.replay(*engine);
  return engine->finish();
}

TEST(Timing, ARunTakesTheLatencyAndThenAQuadAClock) {
  const Latencies stages(Config().resolved());
  // A write is two cycles, and each of the three FIFOs is one.
  const std::uint64_t latency = 2 + stages.setup() + stages.rows + stages.walk + stages.cover + 3;
  for (const std::uint64_t size : {2, 4, 16}) {
    const Report report = cosimulate(even_points(1000, static_cast<float>(size)), *dut::load({}));
    expect_agreement(report);
    EXPECT_EQ(report.rtl.cycles, latency + 1000 * size * size / 4);
  }
}

TEST(Timing, NoCommandsTakeNoCycles) {
  const Report report = cosimulate({}, *dut::load({}));
  EXPECT_EQ(report.mismatch_count, 0U);
  EXPECT_EQ(report.model, Counters());
  EXPECT_EQ(report.rtl, Counters());
  EXPECT_EQ(find_bottleneck(report.rtl).name, "input");
}

TEST(Timing, AGateIsShutAsOftenAsAskedAndInAnyOrder) {
  const std::uint64_t seed = test::seeded_random().bits();
  constexpr int kCycles = 1'000'000;
  for (const double chance : {0.01, 0.3, 0.5, 0.999}) {
    Gate forward(chance, seed, 0);
    Gate backward = forward;
    int shut = 0;
    int shut_backward = 0;
    for (int cycle = 0; cycle < kCycles; ++cycle) {
      shut += forward.open(cycle) ? 0 : 1;
      shut_backward += backward.open(kCycles - 1 - cycle) ? 0 : 1;
    }
    EXPECT_NEAR(shut, chance * kCycles, 2500);  // Five standard deviations, at most.
    EXPECT_EQ(shut, shut_backward);
  }
}

TEST(Timing, EachStageTakesItsRate) {
  const auto cycles = [](float size, const Config& config) {
    return static_cast<double>(run_model(even_points(10'000, size), config).cycles);
  };
  constexpr double kLatency = 130;
  EXPECT_NEAR(cycles(2, {.setup_rate = 0.25}), 40'000, kLatency);
  EXPECT_NEAR(cycles(4, {.row_rate = 0.25}), 80'000, kLatency);
  EXPECT_NEAR(cycles(8, {.quad_rate = 0.5}), 320'000, kLatency);
  EXPECT_NEAR(cycles(8, {.quad_fifo_depth = 4, .quad_rate = 2}), 80'000, kLatency);
  EXPECT_NEAR(cycles(2, {.quad_fifo_depth = 4, .setup_rate = 2, .row_rate = 2, .quad_rate = 2}),
              5000, kLatency);
}

TEST(Timing, TheBottleneckIsWhatWasSlowed) {
  const auto name = [](float size, const Config& config, const Traffic& traffic = {}) {
    return find_bottleneck(run_model(even_points(10'000, size), config, traffic)).name;
  };
  EXPECT_EQ(name(8, {}), "walk");
  EXPECT_EQ(name(2, {.setup_rate = 0.5}), "setup");
  EXPECT_EQ(name(2, {.row_rate = 0.5}), "rows");
  EXPECT_EQ(name(8, {}, {.stall = 0.5}), "sink");
  EXPECT_EQ(name(2, {}, {.idle = 0.5}), "input");
}

TEST(Timing, TwoModelsCanRunInTurns) {
  SinkTee discard;
  const auto first = tlm::make_engine({}, discard);
  const auto second = tlm::make_engine({.quad_rate = 0.5}, discard);
  CommandTee both({first.get(), second.get()});
  const Recording commands = even_points(3000, 4);
  commands.replay(both);
  EXPECT_EQ(second->finish(), run_model(commands, {.quad_rate = 0.5}));
  EXPECT_EQ(first->finish(), run_model(commands));
}

TEST(Timing, WhatASinkThrowsReachesTheCaller) {
  struct FullDisk : SinkTee {
    void burst(const Burst& /*burst*/) override { throw InputError("full"); }
  } sink;
  const auto engine = tlm::make_engine({}, sink);
  EXPECT_THROW(even_points(3000, 4).replay(*engine), InputError);
}

}  // namespace
}  // namespace pru::cosim
