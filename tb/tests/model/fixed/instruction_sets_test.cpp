// Each instruction set that this processor has must give the bits of the plain code.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "pru/fixed/engine.hpp"
#include "pru/io/image/image_sink.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::fixed {
namespace {

struct QuadList : SinkTee {
  void burst(const Burst& burst) override {
    quads.insert(quads.end(), burst.quads.begin(), burst.quads.end());
  }
  std::vector<Quad> quads;
};

template <typename Work>
void expect_the_same_from_each(Work work) {
  const std::int64_t supported = hwy::SupportedTargets();
  if ((supported & (HWY_SSE4 | HWY_AVX2)) == 0) GTEST_SKIP() << "there is only the plain code";
  hwy::SetSupportedTargetsForTest(HWY_SCALAR | HWY_EMU128);
  const auto plain = work();
  for (const std::int64_t target : {HWY_SSE4, HWY_AVX2}) {
    if ((supported & target) == 0) continue;
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_TRUE(work() == plain) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(InstructionSets, GiveTheSameQuads) {
  Random random = test::seeded_random();
  const std::vector<Config> configs{
      {},
      {.subpixel_bits = 1, .size_frac_bits = 1, .coverage_bits = 4},
      {.subpixel_bits = 1, .size_frac_bits = 1, .coverage_bits = 16, .area_bits = 4},
      {.subpixel_bits = 4, .size_frac_bits = 3, .coverage_bits = 11},
      {.subpixel_bits = 12, .size_frac_bits = 12, .max_disc_size = 1024, .coverage_bits = 16},
      {.cordic_steps = 3},
      {.span_bits = 0, .coverage_method = Config::kTable},
      {.max_size = 1, .max_disc_size = 1, .span_bits = 1}};
  for (const Config& config : configs) {
    SCOPED_TRACE(to_text(config));
    const Recording commands =
        stimulus::random_commands(random, 5000, {.large = 0.02, .largest = 1100});
    expect_the_same_from_each([&] {
      QuadList sink;
      commands.replay(*make_engine(config, sink));
      EXPECT_GT(sink.quads.size(), config.max_size == 1 ? 1'000U : 10'000U);
      // Only the timed model asks which quads the hardware walks.
      QuadList timed;
      const auto model = tlm::make_engine(config, timed);
      commands.replay(*model);
      const Counters counters = model->finish();
      EXPECT_TRUE(timed.quads == sink.quads);
      return std::pair(std::move(sink.quads), counters);
    });
  }
}

TEST(InstructionSets, BlendTheSamePicture) {
  Random random = test::seeded_random();
  std::vector<Quad> quads(20'000);
  for (Quad& quad : quads) {
    quad.color = random.bits();
    quad.x = random.integer(0, 70);  // Odd ones too, and some past the edge.
    quad.y = 2 * random.integer(0, 35);
    quad.alpha = std::bit_cast<decltype(quad.alpha)>(static_cast<std::uint32_t>(random.bits()));
    quad.mask = std::bit_cast<decltype(quad.mask)>(random.bits());
    if (random.chance(0.2)) quad.alpha.fill(255);
    if (random.chance(0.5)) quad.mask.fill(random.pick(std::array{1, 3, 15, 255, 65535}));
  }
  // Runs of opaque quads, which another colour, a gap, a mask or the edge may break.
  for (std::size_t n = 1; n < quads.size(); ++n) {
    if (n / 50 % 2 == 0) continue;
    Quad& quad = quads[n] = quads[n - 1];
    quad.x = (quad.x + (random.chance(0.9) ? 2 : 4)) % 72 & ~1;
    quad.alpha.fill(255);
    quad.alpha[3] -= random.chance(0.05) ? 1 : 0;
    if (random.chance(0.1)) quad.mask.fill(random.pick(std::array{1, 3, 15, 255, 65535}));
    if (random.chance(0.1)) quad.color = random.bits();
  }
  const Config config;
  for (const int samples : {1, 2, 4, 8, 16}) {
    expect_the_same_from_each([&] {
      io::ImageSink sink;
      sink.set_canvas({65, 63, samples});
      sink.burst({config, {}, quads});
      return sink.take_image().pixels;
    });
  }
}

}  // namespace
}  // namespace pru::fixed
