// Relations between two runs of the RTL, which need no model to say what either should give.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>

#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/stimulus/random_commands.hpp"
#include "tb/verify/stimulus/sketch.hpp"

namespace pru::regress {
namespace {

using stimulus::Sketch;
using Place = std::tuple<std::uint32_t, int, int>;                         // Tag, x and y.
using Values = std::tuple<std::uint32_t, double, double, double, double>;  // As in rendered().
using Picture = std::map<Place, Values>;

Picture rendered(const Recording& commands, const Traffic& traffic = {}) {
  test::Collector sink;
  const auto dut = dut::load({});
  const auto engine = cosim::make_rtl_engine({}, sink, *dut, traffic);
  commands.replay(*engine);
  engine->finish();
  Picture picture;
  for (const auto& [point, fragments] : sink.drawn) {
    for (const Fragment& f : fragments) {
      picture[{point.tag, f.x, f.y}] = {f.mask, f.coverage, f.alpha, f.s, f.t};
    }
  }
  EXPECT_GT(picture.size(), 1000U);
  return picture;
}

struct Spot {
  stimulus::Mode mode;
  double x;
  double y;
  double size;
};

class Property : public testing::Test {
 protected:
  /// Well inside the framebuffer, and on the grid of 1/256, so that moving one is exact.
  void scatter(std::span<const stimulus::Mode> modes) {
    const auto on_grid = [&](int low, int high) {
      return static_cast<double>(random_.integer(256 * low, 256 * high)) / 256;
    };
    for (int i = 0; i < 600; ++i) {
      spots_.push_back({random_.pick(modes), on_grid(16, 48), on_grid(16, 48), on_grid(0, 14)});
    }
  }

  Picture drawn(const std::function<void(Sketch&, Spot&)>& change = [](Sketch&, Spot&) {}) {
    const stimulus::Scope scope;
    Recording commands;
    Sketch sketch(scope, commands);
    for (Spot spot : spots_) {
      sketch.mode(spot.mode);
      change(sketch, spot);
      sketch.point(spot.x, spot.y, spot.size);
    }
    return rendered(commands);
  }

  Random random_ = test::seeded_random();
  std::vector<Spot> spots_;
};

TEST_F(Property, AWholePixelShiftMovesTheFragmentsAndChangesNothingElse) {
  scatter(stimulus::kModes);
  const Picture before = drawn();
  for (const int parity : {0, 1, 2, 3}) {
    const int dx = 2 * static_cast<int>(random_.integer(0, 8000)) + parity % 2;
    const int dy = 2 * static_cast<int>(random_.integer(0, 8000)) + parity / 2;
    Picture expected;
    for (const auto& [place, values] : before) {
      const auto [tag, x, y] = place;
      expected[{tag, x + dx, y + dy}] = values;
    }
    const Picture after = drawn([&](Sketch& sketch, Spot& spot) {
      sketch.state.set(Reg::kFramebuffer, info(Reg::kFramebuffer).reset);
      spot.x += dx;
      spot.y += dy;
    });
    EXPECT_TRUE(after == expected) << "shift " << dx << ", " << dy;
  }
}

// Sample patterns have no symmetry, and the rules break ties to one side: so one sample, no tie.
TEST_F(Property, AMirroredPointGivesTheMirroredPixelsAndCoverage) {
  scatter(std::array{stimulus::kModes[0], stimulus::kModes[1], stimulus::kModes[6]});
  std::erase_if(spots_, [](const Spot& spot) {
    const auto tied = [](double value) { return 2 * value == std::floor(2 * value); };
    const double half = std::max(spot.size, 1.) / 2;
    return spot.mode.control != control::kSmooth &&
           std::ranges::any_of(std::array{spot.x, spot.x - half, spot.x + half, spot.y,
                                          spot.y - half, spot.y + half},
                               tied);
  });
  const Picture before = drawn();
  for (const bool in_x : {true, false}) {
    const Picture after = drawn([&](Sketch& /*sketch*/, Spot& spot) {
      double& at = in_x ? spot.x : spot.y;
      at = Sketch::kSide - at;
    });
    ASSERT_EQ(after.size(), before.size());
    for (const auto& [place, values] : before) {
      auto [tag, x, y] = place;
      (in_x ? x : y) = Sketch::kSide - 1 - (in_x ? x : y);
      ASSERT_EQ(std::get<1>(after.at({tag, x, y})), std::get<1>(values)) << "point " << tag;
    }
  }
}

TEST_F(Property, ALargerPointCoversAllThatASmallerOneDoes) {
  scatter(stimulus::kModes);
  const Picture small = drawn();
  for (const double growth : {1 / 256., 0.3, 2.}) {
    const Picture large = drawn([&](Sketch& /*sketch*/, Spot& spot) { spot.size += growth; });
    EXPECT_GT(large.size(), small.size());
    for (const auto& [place, values] : small) {
      ASSERT_TRUE(large.contains(place)) << "point " << std::get<0>(place);
      ASSERT_EQ(std::get<0>(values) & ~std::get<0>(large.at(place)), 0U);
      // Each is less than a step from the true area, so the two may cross by one step.
      ASSERT_GT(std::get<1>(large.at(place)), std::get<1>(values) - 1.5 / 255);
    }
  }
}

TEST_F(Property, AScissorOnlyRemoves) {
  scatter(stimulus::kModes);
  const auto edge = [&](int low) { return static_cast<int>(random_.integer(low, low + 15)); };
  std::vector<Box> boxes(spots_.size());
  for (Box& box : boxes) box = {edge(16), edge(16), edge(32), edge(32)};
  Picture expected = drawn();
  std::erase_if(expected, [&](const auto& fragment) {
    const auto [tag, x, y] = fragment.first;
    return x < boxes[tag].x0 || x >= boxes[tag].x1 || y < boxes[tag].y0 || y >= boxes[tag].y1;
  });
  EXPECT_TRUE(expected == drawn([&](Sketch& sketch, Spot& /*spot*/) {
                sketch.cut(control::kScissor, boxes[sketch.next_tag]);
              }));
}

TEST_F(Property, StallsAndIdleCyclesChangeNoValue) {
  const Recording commands =
      stimulus::random_commands(random_, 1500, {.extreme = true, .window = 24});
  const Picture smooth_running = rendered(commands);
  for (const auto& [stall, idle] : {std::pair{0.9, 0.}, {0., 0.9}, {0.5, 0.5}}) {
    EXPECT_TRUE(rendered(commands, {stall, idle, random_.bits()}) == smooth_running);
  }
}

}  // namespace
}  // namespace pru::regress
