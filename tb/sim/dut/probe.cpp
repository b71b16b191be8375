#include "tb/sim/dut/probe.hpp"

#include <vector>

#include "tb/sim/dut/driver.hpp"

namespace pru::dut {
namespace {

// The first quads of a point that is drawn twice, with a pause between.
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
  for (const std::uint32_t tag : {0U, 1U}) {
    for (int n = 0; n < kPause; ++n) driver.step(false);
    driver.decoys = false;
    driver.send(Vertex{.x = 8.5F, .y = 8.5F, .tag = tag});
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

}  // namespace pru::dut
