// Each kind of fault is planted at the pins, and the scene that is aimed at it must catch it.
#include "tb/tests/verify/regress/faulty.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"

namespace pru::regress {
namespace {

void expect_caught(const std::string& scene, const std::string& kind, const std::string& words,
                   const PinFault& fault) {
  const FaultyTarget target(fault);
  const std::array scenes{Suite({.only = {"directed." + scene}}, target.scope()).scene(0)};
  const auto failed = first_failure(target, scenes, *target.load(false));
  ASSERT_TRUE(failed) << scene << " does not catch: " << words;
  EXPECT_EQ(failed->failure.kind, kind);
  EXPECT_THAT(failed->failure.message, HasSubstr(words));
}

PinFault wrong_read(std::uint32_t at, std::uint32_t flipped) {
  return [=](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
    good.cycle(in, out);
    if (in.paddr == at) out.prdata ^= flipped;
  };
}

TEST(Catches, AWrongValue) {
  expect_caught("sizes.smooth", "mismatch", "coverage[2]", wrong_coverage);
}

TEST(Catches, AWrongReadOfEachKindOfRegister) {
  expect_caught("address_map", "port", "(id)", wrong_read(address::kId, 1));
  expect_caught("address_map", "port", "(status)", wrong_read(address::kStatus, 1));
  expect_caught("address_map", "port", "(clear)", wrong_read(address::kClear, 4));
  expect_caught("address_map", "port", "(FRAMEBUFFER)",
                wrong_read(address::of(Reg::kFramebuffer), 0x8000));
  expect_caught("no_points", "port", "counter_high of cycles",
                wrong_read(address::kCounters + 4, 1));
  expect_caught("full_rate", "port", "of quads", wrong_read(address::kCounters + 24, 1));
}

TEST(Catches, AMissingAndASpuriousPslverr) {
  for (const auto& [at, words] : {std::pair{0xffcU, "no PSLVERR for a read of address 0xffc"},
                                  {0x041U, "no PSLVERR for a read of address 0x041"},
                                  {address::kStatus, ": PSLVERR for a read of address 0x004"}}) {
    expect_caught("address_map", "port", words,
                  [at = at](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
                    good.cycle(in, out);
                    out.pslverr ^= in.paddr == at;
                  });
  }
}

TEST(Catches, AClearThatDoesNothing) {
  expect_caught("clear_in_traffic", "port", "counter_low",
                [](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
                  if (in.paddr == address::kClear) in.pwrite = false;
                  good.cycle(in, out);
                });
}

TEST(Catches, AResetThatWorksOnlyAtPowerOn) {
  expect_caught("reset_in_mid_point", "mismatch", "mismatch in cycle 0",
                [used = false](dut::Dut& good, dut::Inputs in, dut::Outputs& out) mutable {
                  used = used || in.vertex_tvalid;
                  in.rst_n = in.rst_n || used;
                  good.cycle(in, out);
                });
}

TEST(Catches, AQuadLostInALongStall) {
  expect_caught("long_stall", "mismatch", "is missing",
                [waited = 0](dut::Dut& good, dut::Inputs in, dut::Outputs& out) mutable {
                  waited = in.quad_tready ? 0 : waited + 1;
                  in.quad_tready = in.quad_tready || waited == 1024;
                  good.cycle(in, out);
                });
}

TEST(Catches, AVertexTakenBesideAWriteAndLost) {
  expect_caught("apb_in_traffic", "mismatch", "the setup result is missing",
                [](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
                  good.cycle(in, out);
                  out.vertex_tready = out.vertex_tready || (in.penable && in.pwrite && out.pready);
                });
}

TEST(Catches, ASlowerDesign) {
  expect_caught("sizes.aliased", "timing", "cycles from the model's",
                [cycle = 0](dut::Dut& good, dut::Inputs in, dut::Outputs& out) mutable {
                  const bool slow = ++cycle % 16 == 0;
                  in.vertex_tvalid = in.vertex_tvalid && !slow;
                  good.cycle(in, out);
                  out.vertex_tready = out.vertex_tready && !slow;
                });
}

TEST(Catches, AHang) {
  expect_caught("wide_tags", "port", "hang", [](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
    const bool refused = in.vertex.tag == 256;
    in.vertex_tvalid = in.vertex_tvalid && !refused;
    good.cycle(in, out);
    out.vertex_tready = out.vertex_tready && !refused;
  });
}

TEST(Coverage, RefusesABinThatThePlanLacks) {
  Coverage coverage;
  EXPECT_THROW(coverage.hit("smooth_coverage", {"half"}), std::logic_error);
  EXPECT_THROW(coverage.hit("no_such_group", {"zero"}), std::logic_error);
}

TEST(Coverage, OnePointReachesItsOwnBinsAndNoOthers) {
  Recording commands;
  commands.write(Reg::kControl, control::kSmooth);
  commands.commands.emplace_back(Vertex{.x = 4.5F, .y = 7.25F, .z = 1});
  Coverage coverage;
  cover_points(commands, stimulus::Scope(), coverage);
  Results results;
  results.config = to_text(Config());
  results.cases[0].bins = coverage.text();

  std::vector<std::string> reached;
  for (const GroupSummary& row : summarize_coverage(results).groups) {
    for (std::size_t bin = 0; bin < row.group->size(); ++bin) {
      const std::string name = row.group->bin_name(bin);
      if (!row.group->exclusion(bin, kMaxSamples).empty()) continue;
      if (std::ranges::count(row.holes, name) == 0) reached.push_back(name);
    }
  }
  EXPECT_THAT(reached,
              testing::UnorderedElementsAre(
                  "mode.smooth.1.off", "size_source.smooth.state.off", "width.smooth.under_2",
                  "fade.smooth.disabled", "position_tie.smooth.x.pixel_centre.at",
                  "outline.smooth_grid_line", "quad_pattern.smooth.column",
                  "smooth_coverage.partial", "alpha.one.coverage"));
}

}  // namespace
}  // namespace pru::regress
