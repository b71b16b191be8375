// The adapter over pins that are not Verilator's, and cannot be copied.
#include <gmock/gmock.h>

#include <deque>

#include "pru/check/conformance.hpp"
#include "tb/sim/ports/port_map.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/foreign/judged_engine.hpp"

namespace pru::ports {
namespace {

// It has no tag, no idle and no in.ready, and draws 2 x 2 pixels about a pixel's corner.
class QueueOfPixels : public dut::Pins {
 public:
  explicit QueueOfPixels(int lost_pixel) : lost_pixel_(lost_pixel) {
    ports = {{"clk", "input"},    {"rst", "input"},     {"go", "input"},
             {"x", "input", 8},   {"y", "input", 8},    {"ready", "input"},
             {"valid", "output"}, {"col", "output", 8}, {"row", "output", 8}};
  }

  std::vector<std::uint8_t*> memory() override {
    return {&clk_, &rst_, &go_, &x_, &y_, &ready_, &valid_, &column_, &row_};
  }

  void eval() override {
    if (std::exchange(clk_before_, clk_) != 0 || clk_ == 0) return;
    if (valid_ != 0 && ready_ != 0) pixels_.pop_front();
    if (rst_ != 0) {
      pixels_.clear();
      made_ = 0;
    }
    for (int n = 0; go_ != 0 && n < 4; ++n) {
      if (made_++ != lost_pixel_) pixels_.emplace_back(x_ - n % 2, y_ - n / 2);
    }
    valid_ = pixels_.empty() ? 0 : 1;
    if (valid_ != 0) std::tie(column_, row_) = pixels_.front();
  }

 private:
  std::uint8_t clk_ = 0, rst_ = 0, go_ = 0, x_ = 0, y_ = 0, ready_ = 0;
  std::uint8_t valid_ = 0, column_ = 0, row_ = 0, clk_before_ = 0;
  std::deque<std::pair<std::uint8_t, std::uint8_t>> pixels_;
  int lost_pixel_;
  int made_ = 0;
};

std::uint64_t failures_with_loss_of(int pixel) {
  test::TempDir dir;
  const check::DesignFile file = check::read_design_file(
      dir.write("a.design",
                "api = gl\nhas = square state-size\nstate.width,height,point_size = 256 256 2\n"
                "clock = clk\nreset_high = rst\nin.valid,x,y = go x y\n"
                "out.valid,ready,x,y = valid ready col row\n"));
  auto pins = std::make_unique<QueueOfPixels>(pixel);
  const auto map = map_ports(file, file.profile(), pins->ports);
  const auto design = map->adapt(std::move(pins), 0);

  SinkTee nowhere;
  check::Conformance verdict(file.profile());
  const auto engine = foreign::make_judged_engine({}, nowhere, *design, verdict, {.stall = 0.4});
  Random random = test::seeded_random();
  Recording commands;
  commands.write(Reg::kPointSize, float_bits(2));
  for (std::uint32_t tag = 0; tag < 200; ++tag) {
    const auto place = [&] { return static_cast<float>(random.integer(1, 24)); };
    commands.commands.emplace_back(Vertex{.x = place(), .y = place(), .tag = tag});
  }
  map->capacity.nearest(commands).replay(*engine);
  EXPECT_EQ(engine->finish().fragments, pixel < 0 ? 800U : 799U);
  return verdict.tally().failed;
}

TEST(OtherPins, PointsThatOverlapAreToldApart) { EXPECT_EQ(failures_with_loss_of(-1), 0U); }

TEST(OtherPins, ALostPixelFailsItsPointAlone) { EXPECT_EQ(failures_with_loss_of(333), 1U); }

}  // namespace
}  // namespace pru::ports
