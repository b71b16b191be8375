#pragma once

#include <gtest/gtest.h>

#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::cosim {

inline Report cosimulate(const Recording& commands, dut::Dut& dut, const Traffic& traffic = {},
                         const Config& config = {}) {
  SinkTee discard;
  Report report;
  const auto engine = make_cosim_engine(config, discard, dut, report, {traffic});
  commands.replay(*engine);
  engine->finish();
  return report;
}

/// No mismatch, and every counter and every point's completion equal to the cycle.
inline void expect_agreement(const Report& report) {
  for (const Failure& mismatch : report.mismatches) ADD_FAILURE() << mismatch.message;
  EXPECT_TRUE(report.rtl_finished);
  EXPECT_GT(report.completion.points, 0U);
  EXPECT_EQ(report.completion.largest, 0) << "point " << report.completion.largest_tag;
  for (std::size_t n = 0; n < Counters::kCount; ++n) {
    EXPECT_EQ(report.model[n], report.rtl[n]) << Counters::name(n);
  }
}

}  // namespace pru::cosim
