// The rules of the ports of pru_top, both ways.
#include <gmock/gmock.h>

#include <array>
#include <functional>

#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/driver.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/probe.hpp"
#include "tb/tests/sim/cosim/cosim_support.hpp"

namespace pru::cosim {
namespace {

// Our RTL, inside a wrapper.
class WrappedDut : public dut::Dut {
 public:
  using Wrapper = std::function<void(dut::Dut& ours, dut::Inputs in, dut::Outputs& out)>;

  explicit WrappedDut(Wrapper wrapper) : wrapper_(std::move(wrapper)) { traits.patience = 500; }
  void cycle(const dut::Inputs& in, dut::Outputs& out) override { wrapper_(*ours_, in, out); }
  bool trace(const char* /*path*/) override { return false; }

 private:
  std::unique_ptr<dut::Dut> ours_ = dut::load({});
  Wrapper wrapper_;
};

// The first command is a vertex.
std::string complaint_about(WrappedDut& design, const Traffic& traffic = {}) {
  Recording commands;
  for (std::uint32_t tag = 0; tag < 6; ++tag) {
    commands.commands.emplace_back(Vertex{.x = 20, .y = 20, .tag = tag});
    commands.write(Reg::kPointSize, float_bits(4.F + static_cast<float>(tag)));
  }
  const Report report = cosimulate(commands, design, traffic);
  return report.mismatches.empty() ? "" : report.mismatches.front().message;
}

TEST(Bus, NoVertexIsOfferedInOrJustAfterAReset) {
  int first_edges = 0;
  WrappedDut design(
      [&, was_reset = false](dut::Dut& ours, dut::Inputs in, dut::Outputs& out) mutable {
        EXPECT_FALSE(in.vertex_tvalid && (was_reset || !in.rst_n));
        first_edges += was_reset && in.rst_n ? 1 : 0;
        was_reset = !in.rst_n;
        ours.cycle(in, out);
      });
  EXPECT_EQ(complaint_about(design), "");
  dut::Monitor deaf;
  dut::Driver driver(design, deaf);
  driver.reset();
  driver.send(Vertex{});
  EXPECT_EQ(first_edges, 2);
}

TEST(Bus, AValidThatWaitsForReadyIsCaughtWithNoBackPressure) {
  WrappedDut design([](dut::Dut& ours, dut::Inputs in, dut::Outputs& out) {
    in.quad_tready = in.quad_tready && !in.ready_after_valid;
    ours.cycle(in, out);
    out.quad_tvalid = out.quad_tvalid && in.quad_tready;
  });
  EXPECT_THAT(complaint_about(design), testing::HasSubstr("valid waits for ready"));
}

TEST(Bus, AnIdleThatIsEarlyInMidRunIsCaught) {
  WrappedDut design([cycle = 0](dut::Dut& ours, dut::Inputs in, dut::Outputs& out) mutable {
    ours.cycle(in, out);
    out.idle = out.idle || ++cycle == 9;
  });
  EXPECT_THAT(complaint_about(design), testing::HasSubstr("came after the RTL was idle"));
}

// Neither shows in a quad's fragments, which are all that a sink is given.
TEST(Bus, AnOddQuadAndReservedBitsAreCaughtWithNoModel) {
  for (const bool odd : {true, false}) {
    WrappedDut design([odd](dut::Dut& ours, dut::Inputs in, dut::Outputs& out) {
      ours.cycle(in, out);
      (odd ? out.quad.x : out.quad.reserved) |= 1;
    });
    SinkTee nowhere;
    const auto engine = make_rtl_engine(Config{}.resolved(), nowhere, design);
    const auto draw = [&] {
      engine->draw(std::array{Vertex{.x = 20, .y = 20}});
      engine->finish();
    };
    EXPECT_THAT(draw, testing::ThrowsMessage<dut::PortFailure>(
                          testing::HasSubstr(odd ? "an odd coordinate" : "reserved bits")));
  }
}

TEST(Bus, ACompleterThatIgnoresPselIsCaught) {
  const auto deaf_to_psel = [](dut::Dut& ours, dut::Inputs in, dut::Outputs& out) {
    in.psel = true;
    ours.cycle(in, out);
  };
  WrappedDut probed(deaf_to_psel);
  EXPECT_TRUE(dut::ignores_psel(probed));
  EXPECT_FALSE(dut::ignores_psel(*dut::load({})));
  WrappedDut unprobed(deaf_to_psel);
  EXPECT_NE(complaint_about(unprobed, {.idle = 0.9}), "");
}

}  // namespace
}  // namespace pru::cosim
