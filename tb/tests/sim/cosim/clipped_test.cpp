// What discs cost that the clip box cuts. The model's cycles are the RTL's, as other tests show.
#include <gtest/gtest.h>

#include <functional>

#include "pru/io/config_file.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/tests/support/support.hpp"

namespace pru {
namespace {

class ClippedDiscs : public testing::TestWithParam<std::string> {
 protected:
  static constexpr int kPoints = 2000;

  static Counters draw(float size, const Box& scissor,
                       const std::function<std::array<double, 2>()>& place) {
    SinkTee discard;
    const auto engine = tlm::make_engine(io::preset_or_file(GetParam(), {}, {}), discard);
    engine->write(Reg::kControl, control::kSmooth | control::kScissor);
    engine->write(Reg::kPointSize, float_bits(size));
    engine->write(Reg::kScissorMin, pack_xy(scissor.x0, scissor.y0));
    engine->write(Reg::kScissorMax, pack_xy(scissor.x1, scissor.y1));
    for (std::uint32_t tag = 0; tag < kPoints; ++tag) {
      const auto [x, y] = place();
      const Vertex vertex{.x = static_cast<float>(x), .y = static_cast<float>(y), .tag = tag};
      engine->draw({&vertex, 1});
    }
    return engine->finish();
  }
  static double throughput(const Counters& counters) {
    return static_cast<double>(counters.quads) / static_cast<double>(counters.cycles);
  }

  Random random_ = test::seeded_random();
};

INSTANTIATE_TEST_SUITE_P(Presets, ClippedDiscs, testing::Values("default", "lean"),
                         [](const auto& preset) { return preset.param; });

TEST_P(ClippedDiscs, ASliverAtEitherSideRunsNearlyAtFullRate) {
  for (const double x : {-127., 1024 + 127.}) {
    const auto place = [&] { return std::array{x, random_.uniform(200, 800)}; };
    EXPECT_GT(throughput(draw(256, {0, 0, 1024, 1024}, place)), 0.9) << x;
  }
}

TEST_P(ClippedDiscs, SoDoesAStripThroughTheMiddle) {
  const auto place = [&] {
    return std::array{random_.uniform(490, 510), random_.uniform(100, 900)};
  };
  EXPECT_GT(throughput(draw(64, {500, 0, 502, 1024}, place)), 0.9);
}

TEST_P(ClippedDiscs, OneWhoseBoxAloneReachesACornerCostsNoMoreThanItsSetup) {
  const auto place = [&] {
    return std::array{random_.uniform(-93, -92), random_.uniform(-93, -92)};
  };
  const Counters counters = draw(256, {0, 0, 1024, 1024}, place);
  EXPECT_EQ(counters.quads + counters.discarded, 0);
  EXPECT_LT(counters.cycles, kPoints + 100);
}

}  // namespace
}  // namespace pru
