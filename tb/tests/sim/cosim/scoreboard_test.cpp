// Each way in which a design can go wrong, planted at its pins.
#include <gmock/gmock.h>

#include <functional>

#include "tb/tests/sim/cosim/cosim_support.hpp"

namespace pru::cosim {
namespace {

using testing::HasSubstr;

class TamperedDut : public dut::Dut {
 public:
  using Tamper = std::function<void(dut::Outputs&)>;

  explicit TamperedDut(Tamper tamper) : tamper_(std::move(tamper)) {}

  void cycle(const dut::Inputs& inputs, dut::Outputs& outputs) override {
    inner_->cycle(inputs, outputs);
    if (inputs.rst_n && ++cycles_ > 1) tamper_(outputs);
  }
  bool trace(const char* /*path*/) override { return false; }

 private:
  std::unique_ptr<dut::Dut> inner_ = dut::load({});
  Tamper tamper_;
  int cycles_ = 0;
};

// Points 0 to 4, aliased, of size 4 at (10 n + 2, 2): four whole quads each.
Recording five_points() {
  Recording commands;
  commands.write(Reg::kPointSize, float_bits(4));
  for (std::uint32_t tag = 0; tag < 5; ++tag) {
    commands.commands.emplace_back(
        Vertex{.x = 10.F * static_cast<float>(tag) + 2, .y = 2, .tag = tag});
  }
  return commands;
}

bool is_quad(const dut::Outputs& out, std::uint32_t tag, int x, int y) {
  return out.quad_tvalid && out.quad.tag == tag && out.quad.x == x && out.quad.y == y;
}

Failure only_mismatch(const TamperedDut::Tamper& tamper, const Traffic& traffic = {}) {
  TamperedDut dut(tamper);
  const Report report = cosimulate(five_points(), dut, traffic);
  EXPECT_EQ(report.mismatch_count, 1U);
  return report.mismatches.at(0);
}

TEST(Scoreboard, NamesThePointItsStateTheCycleTheFieldAndBothValues) {
  Cycle now = -1;
  Cycle planted = 0;
  const Failure found = only_mismatch([&](dut::Outputs& out) {
    ++now;
    if (!is_quad(out, 2, 22, 0)) return;
    out.quad.coverage[3] ^= 4;
    planted = now;
  });
  EXPECT_EQ(found.cycle, planted);
  EXPECT_THAT(found.message,
              HasSubstr("point 2: the quad at (22, 0): coverage[3]: model 255, RTL 251"));
  EXPECT_THAT(found.message, HasSubstr("window (22, 2, 0)"));
  EXPECT_THAT(found.message, HasSubstr("POINT_SIZE=4 "));
}

TEST(Scoreboard, SeesAFlipInEveryByteOfAQuadAndOfASetupResult) {
  for (std::size_t byte = 0; byte < sizeof(Quad) + sizeof(pru::Setup); ++byte) {
    const auto flip = [](auto& item, std::size_t at) {
      auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(item)>>(item);
      bytes[at] ^= 2;
      item = std::bit_cast<std::remove_reference_t<decltype(item)>>(bytes);
    };
    TamperedDut dut([&](dut::Outputs& out) {
      if (byte < sizeof(Quad) && is_quad(out, 1, 10, 0)) flip(out.quad, byte);
      if (byte >= sizeof(Quad) && out.setup_valid && out.setup.tag == 1)
        flip(out.setup, byte - sizeof(Quad));
    });
    const Report report = cosimulate(five_points(), dut);
    ASSERT_FALSE(report.mismatches.empty()) << byte;
    EXPECT_THAT(report.mismatches[0].message, testing::ContainsRegex("model [0-9]|missing|extra"))
        << byte;
  }
}

TEST(Scoreboard, NoticesAMissingQuadAlsoAtTheEnd) {
  for (const std::uint32_t tag : {1, 4}) {
    const int x = 10 * static_cast<int>(tag) + 2;
    const Failure found =
        only_mismatch([&](dut::Outputs& out) { out.quad_tvalid &= !is_quad(out, tag, x, 2); });
    EXPECT_EQ(found.tag, tag);
    EXPECT_THAT(found.message, HasSubstr("the quad at (" + std::to_string(x) + ", 2) is missing"));
  }
}

TEST(Scoreboard, NoticesARepeatedQuad) {
  bool repeat = false;
  const Failure found = only_mismatch([&](dut::Outputs& out) {
    const bool last = is_quad(out, 4, 42, 2);
    out.quad_tvalid |= std::exchange(repeat, last);
  });
  EXPECT_THAT(found.message, HasSubstr("is extra"));
  EXPECT_EQ(found.tag, 4U);
}

TEST(Scoreboard, NoticesOutputThatComesAfterIdle) {
  for (const auto valid : {&dut::Outputs::quad_tvalid, &dut::Outputs::setup_valid}) {
    int idle_cycles = 0;
    const Failure found = only_mismatch([&](dut::Outputs& out) {
      idle_cycles = out.idle ? idle_cycles + 1 : 0;
      out.*valid |= idle_cycles == 100;
    });
    EXPECT_THAT(found.message, HasSubstr("of point 4 came after the RTL was idle"));
  }
}

TEST(Scoreboard, LetsAnyNumberOfDiscardsPassAPointThatDraws) {
  Recording commands;
  commands.write(Reg::kPointSize, float_bits(700));
  commands.commands.emplace_back(Vertex{.x = 400, .y = 400});
  for (std::uint32_t tag = 1; tag < 100'000; ++tag)
    commands.commands.emplace_back(Vertex{.x = -1000, .tag = tag});
  expect_agreement(cosimulate(commands, *dut::load({})));
}

TEST(Scoreboard, NoticesAMissingSetupResult) {
  const Failure found =
      only_mismatch([](dut::Outputs& out) { out.setup_valid &= out.setup.tag != 3; });
  EXPECT_THAT(found.message, HasSubstr("point 3: the setup result is missing"));
}

TEST(Scoreboard, NoticesAWrongCounter) {
  const Failure found =
      only_mismatch([](dut::Outputs& out) { out.prdata += out.prdata == 80 ? 1 : 0; });
  EXPECT_THAT(found.message, HasSubstr("fragments: model 80, RTL 81"));
}

TEST(Scoreboard, NoticesAHangAndNamesThePointThatItWaitsFor) {
  const Failure found = only_mismatch([](dut::Outputs& out) {
    out.quad_tvalid &= out.quad.tag < 3;
    out.idle = false;
  });
  EXPECT_THAT(found.message, HasSubstr("point 3: hang"));
}

TEST(Scoreboard, NoticesAQuadThatDoesNotWaitForTheSink) {
  bool hide = false;
  const Failure found =
      only_mismatch([&](dut::Outputs& out) { out.quad_tvalid &= (hide = !hide); }, {.stall = 0.9});
  EXPECT_THAT(found.message, HasSubstr("withdrawn before the sink took it"));
}

TEST(Scoreboard, StopsADesignThatNeverEnds) {
  TamperedDut dut([](dut::Outputs& out) { out.quad_tvalid = true; });
  const Report report = cosimulate(five_points(), dut);
  EXPECT_FALSE(report.rtl_finished);
  EXPECT_GT(report.mismatch_count, 0U);
  EXPECT_EQ(report.model.quads, 20U);
}

}  // namespace
}  // namespace pru::cosim
