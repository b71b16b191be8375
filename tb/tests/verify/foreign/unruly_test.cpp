// Designs that are far from ours in speed, or in sense.
#include <gmock/gmock.h>
#include <malloc.h>

#include "pru/check/conformance.hpp"
#include "pru/check/failure_picture.hpp"
#include "pru/io/image/image_sink.hpp"
#include "pru/io/output/csv_output.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/foreign/judged_engine.hpp"
#include "tb/verify/foreign/target.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::foreign {
namespace {

using Behaviour = std::function<void(const dut::Inputs&, dut::Outputs&)>;

// A design without counters that also notes how far the heap grows while it and its sink run.
class Scripted : public dut::Dut, public SinkTee {
 public:
  explicit Scripted(Behaviour behaviour) : behaviour_(std::move(behaviour)) {
    traits = {.setup = false, .counters = false};
  }

  void cycle(const dut::Inputs& in, dut::Outputs& out) override {
    if (++cycles_ % 4096 == 0) sample();
    behaviour_(in, out);
  }
  bool trace(const char* /*path*/) override { return false; }
  void burst(const Burst& /*burst*/) override { sample(); }

  [[nodiscard]] double megabytes() const { return (peak_ - start_) / 1e6; }

 private:
  static double heap() {
    const auto now = mallinfo2();
    return static_cast<double>(now.uordblks + now.hblkhd);
  }
  void sample() { peak_ = std::max(peak_, heap()); }

  Behaviour behaviour_;
  std::uint64_t cycles_ = 0;
  double start_ = heap();
  double peak_ = start_;
};

// Ours, with `pause` cycles of nothing after each quad.
Behaviour ours_with(int pause) {
  return [rtl = std::shared_ptr(dut::load({})), pause, left = 0](const dut::Inputs& in,
                                                                 dut::Outputs& out) mutable {
    out = {};
    if (left-- > 0) return;
    rtl->cycle(in, out);
    out.setup_valid = false;
    left = in.rst_n && out.quad_tvalid && in.quad_tready ? pause : 0;
  };
}

void swallow(const dut::Inputs& /*in*/, dut::Outputs& out) {
  out = {.pready = true, .vertex_tready = true, .idle = true};
}

void draw_squares(Engine& engine, float size, std::uint32_t count) {
  engine.write(Reg::kPointSize, float_bits(size));
  for (std::uint32_t tag = 0; tag < count; ++tag) {
    engine.draw(std::array{Vertex{.x = 200, .y = 200, .tag = tag}});
  }
  engine.finish();
}

cosim::Report compare(Scripted& design, float size, std::uint32_t count,
                      const Config& config = {}) {
  cosim::Report report;
  draw_squares(*cosim::make_cosim_engine(config, design, design, report), size, count);
  return report;
}

// In these, the quads that one side is ahead by would take 30 MB or more.
TEST(Unruly, ASlowDesignIsBitExactInLittleMemory) {
  Scripted design(ours_with(7));
  const cosim::Report report = compare(design, 200, 80);
  EXPECT_EQ(report.mismatch_count, 0U);
  EXPECT_GT(report.rtl.cycles, 7 * report.model.cycles);
  EXPECT_LT(design.megabytes(), 12);
}

TEST(Unruly, AFastDesignIsBitExactInLittleMemory) {
  Scripted design(ours_with(0));
  const cosim::Report report = compare(design, 200, 80, {.quad_rate = 1. / 16});
  EXPECT_EQ(report.mismatch_count, 0U);
  EXPECT_GT(report.model.cycles, 15 * report.rtl.cycles);
  EXPECT_LT(design.megabytes(), 12);
}

TEST(Unruly, ADesignThatSwallowsAllIsNotBitExactInLittleMemory) {
  for (const auto& [size, count] : {std::pair{200.F, 100U}, {2.F, 1'000'000U}}) {
    Scripted design(swallow);
    const cosim::Report report = compare(design, size, count);
    ASSERT_GT(report.mismatch_count, 0U);
    EXPECT_THAT(report.mismatches.front().message, testing::HasSubstr("point 0: the quad at"));
    EXPECT_LT(design.megabytes(), 20);
  }
}

TEST(Unruly, ADesignThatSwallowsAllIsNotConformantInLittleMemory) {
  Scripted design(swallow);
  check::Conformance verdict(check::Profile::of({}));
  draw_squares(*make_judged_engine({}, design, design, verdict), 1, 500'000);
  EXPECT_EQ(verdict.tally().failed, 500'000U);
  EXPECT_LT(design.megabytes(), 20);
}

TEST(Unruly, ADesignMayDiscardManyPointsWhileOneDraws) {
  SinkTee discard;
  const auto design = dut::load({});
  check::Conformance verdict(check::Profile::of({}));
  const auto engine = make_judged_engine({}, discard, *design, verdict, {.stall = 0.9});
  engine->write(Reg::kPointSize, float_bits(250));
  for (std::uint32_t tag = 0; tag < 140'000; ++tag) {
    engine->draw(std::array{Vertex{.x = tag == 0 ? 200.F : -1000.F, .y = 200, .tag = tag}});
  }
  engine->finish();
  EXPECT_EQ(verdict.tally().failed, 0U);
}

TEST(Unruly, EndlessQuadsEndInLittleMemory) {
  const Config config{.max_size = 1024};
  for (const std::uint32_t tag_step : {0U, 1U}) {
    const Behaviour endless = [tag_step](const dut::Inputs& in, dut::Outputs& out) {
      out.pready = out.vertex_tready = true;
      out.quad_tvalid = in.rst_n && (out.quad_tvalid || in.vertex_tvalid);
      out.quad.tag += in.vertex_tvalid || !out.quad_tvalid ? 0 : tag_step;
      out.quad.mask = {1, 1, 1, 1};
    };
    Scripted compared(endless);
    EXPECT_FALSE(compare(compared, 4, 1, config).rtl_finished);
    EXPECT_LT(compared.megabytes(), 12);

    Scripted judged(endless);
    check::Conformance verdict(check::Profile::of(config));
    EXPECT_THROW(draw_squares(*make_judged_engine(config, judged, judged, verdict), 4, 1),
                 cosim::PortFailure);
    EXPECT_LT(judged.megabytes(), 30);
  }
}

TEST(Unruly, NoiseInAnyFieldFailsAndHarmsNoSink) {
  Random random = test::seeded_random();
  Scripted design([&, ours = ours_with(0)](const dut::Inputs& in, dut::Outputs& out) {
    ours(in, out);
    auto words = std::bit_cast<std::array<std::uint32_t, sizeof(Quad) / 4>>(out.quad);
    if (random.chance(0.2)) words[random.bits() % words.size()] = random.bits();
    out.quad = std::bit_cast<Quad>(words);
    // These would end the run at once.
    out.quad.x &= ~1;
    out.quad.y &= ~1;
    out.quad.reserved = 0;
  });
  test::TempDir dir;
  io::OutputFile file(dir.path() / "f.csv");
  io::FragmentCsv csv(file);
  io::ImageSink image;
  image.set_canvas({96, 96, 4}, 0);
  SinkTee sinks({&csv, &image});
  check::Conformance verdict(check::Profile::of({}));
  verdict.most_failures = 60;
  const auto engine = make_judged_engine({}, sinks, design, verdict);
  stimulus::random_commands(random, 1000, {.large = 0}).replay(*engine);
  engine->finish();
  ASSERT_EQ(verdict.failures().size(), 60U);
  for (const check::Failure& failure : verdict.failures()) {
    EXPECT_THAT(failure.message(), testing::HasSubstr("point "));
    if (!check::has_picture(failure)) continue;
    EXPECT_LT(check::failure_png(failure).size(), 1'000'000U);
  }
  EXPECT_EQ(image.take_image().width, 96);
}

TEST(Unruly, EachCounterThatThePortsShowIsHeldToThem) {
  const auto complaint = [](std::uint32_t spoilt, std::uint32_t value) -> std::string {
    Scripted design([=, ours = ours_with(0)](const dut::Inputs& in, dut::Outputs& out) {
      ours(in, out);
      if (in.paddr == address::kCounters + 8 * spoilt) out.prdata = value;
    });
    design.traits.counters = true;
    try {
      draw_squares(*cosim::make_rtl_engine({}, design, design), 4, 3);
    } catch (const cosim::PortFailure& failure) {
      return failure.what();
    }
    return "";
  };
  EXPECT_EQ(complaint(1, 3), "");
  EXPECT_EQ(complaint(1, 4), "the counter of points reads 4; the ports show 3");
  EXPECT_EQ(complaint(3, 0), "the counter of quads reads 0; the ports show 12");
  EXPECT_EQ(complaint(4, 47), "the counter of fragments reads 47; the ports show 48");
  for (const std::uint32_t cycles : {11, 100'000}) {
    EXPECT_THAT(complaint(0, cycles), testing::HasSubstr("the counter of cycles"));
  }
}

TEST(Unruly, AFailureOfConformanceHasTheCycleOfItsPixel) {
  struct LateFault : dut::Dut {
    void cycle(const dut::Inputs& in, dut::Outputs& out) override {
      good->cycle(in, out);
      if (out.quad_tvalid && now == 500) out.quad.coverage[3] = 7;
      now = in.rst_n ? now + 1 : 0;
    }
    bool trace(const char* /*path*/) override { return false; }
    std::unique_ptr<dut::Dut> good = dut::make_builtin();
    Cycle now = 0;
  } design;
  std::array<regress::Scene, 1> scenes{};
  scenes[0].commands.write(Reg::kPointSize, float_bits(100));
  scenes[0].commands.commands.emplace_back(Vertex{.x = 60, .y = 60});
  const auto failed =
      regress::first_failure(ProfileTarget({}, check::Profile::of({}), true), scenes, design);
  ASSERT_TRUE(failed);
  EXPECT_EQ(failed->failure.kind, "conformance");
  EXPECT_EQ(failed->failure.cycle, 500);
}

}  // namespace
}  // namespace pru::foreign
