#include "tb/sim/dut/probe.hpp"

#include <vector>

#include "tb/sim/dut/driver.hpp"

namespace pru::dut {
namespace {

// The first quads of two points that are drawn twice, with a pause between. One is beyond the
// framebuffer, which nearly any stray write would enlarge.
std::vector<Quad> draw_around_a_pause(Dut& dut, bool decoys) {
  struct Keeper : Monitor {
    using Monitor::saw;
    void saw(const Quad& quad, Cycle /*cycle*/) override { quads.push_back(quad); }
    std::vector<Quad> quads;
  } keeper;
  constexpr std::size_t kMostQuads = 256;
  constexpr int kPause = 256;
  Driver driver(dut, keeper, Config{}.resolved());
  driver.decoys = false;
  driver.reset();
  driver.send(Access{address::of(Reg::kFramebuffer), true, pack_xy(12, 12)});
  for (const std::uint32_t tag : {0U, 2U}) {
    for (int n = 0; n < kPause; ++n) driver.step(false);
    driver.decoys = false;
    driver.send(Vertex{.x = 8.5F, .y = 8.5F, .tag = tag});
    driver.send(Vertex{.x = 14.5F, .y = 8.5F, .tag = tag + 1});
    while ((!driver.idle() || driver.outputs().quad_tvalid) && keeper.quads.size() < kMostQuads) {
      driver.step();
    }
    driver.decoys = decoys;
  }
  return keeper.quads;
}

}  // namespace

bool ignores_psel(Dut& dut) {
  return dut.traits.apb && find_in_a_copy([&] {
           const std::vector<Quad> undisturbed = draw_around_a_pause(dut, false);
           return undisturbed == draw_around_a_pause(dut, false) &&
                  undisturbed != draw_around_a_pause(dut, true);
         });
}

bool has_flush(Dut& dut) {
  return dut.traits.apb && find_in_a_copy([&] {
           Monitor deaf;
           Driver driver(dut, deaf, Config{}.resolved());
           driver.reset();
           driver.send(Access{.address = address::kWriteReady, .may_fail = true});
           return !driver.outputs().pslverr && driver.outputs().prdata == 1;
         });
}

}  // namespace pru::dut
