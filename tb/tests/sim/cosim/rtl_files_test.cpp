#include <gmock/gmock.h>

#include <fstream>

#include "pru/core/presets.hpp"
#include "tb/tests/sim/cosim/cosim_support.hpp"
#include "tb/tests/support/program.hpp"

namespace pru::cosim {
namespace {

using testing::HasSubstr;

void plant(const std::filesystem::path& file, const std::string& sound, const std::string& faulty) {
  std::string text = test::read_file(file);
  const std::size_t at = text.find(sound);
  ASSERT_NE(at, std::string::npos) << file << " no longer has: " << sound;
  std::ofstream(file) << text.replace(at, sound.size(), faulty);
}

// Synthesis up to where a latch, a loop or a second driver would have appeared.
util::ProcessResult elaborate(const std::filesystem::path& dir) {
  std::string script = "read_verilog -sv -noautowire";
  std::ifstream list(dir / "pru.f");
  for (std::string line; std::getline(list, line);)
    script += line.starts_with('+') ? "" : " " + line;
  script +=
      "; hierarchy -check -top pru_top; proc; check -assert; select -assert-none t:*latch* t:$sr";
  return util::run_process({"yosys", "-q", "-e", ".", "-p", script}, {.directory = dir});
}

util::ProcessResult lint(const std::filesystem::path& dir) {
  return util::run_process(
      {"verilator", "--lint-only", "-Wall", "-F", "pru.f", "--top-module", "pru_top"},
      {.directory = dir});
}

TEST(RtlFiles, YosysReadsThemWithNoWarningAndNoLatch) {
  const auto sound = elaborate(dut::rtl_dir());
  EXPECT_EQ(sound.status, 0) << sound.err;

  const test::TempDir copy;
  dut::copy_rtl(dut::rtl_dir(), {}, copy.path());
  plant(copy.path() / "pru_counters.sv", "{stage, part} = '0;", "");
  EXPECT_THAT(elaborate(copy.path()).err, testing::ContainsRegex("[Ll]atch"));
}

TEST(RtlFiles, EveryPresetIsCleanUnderBothTools) {
  for (const Preset& preset : kPresets) {
    const test::TempDir copy;
    dut::copy_rtl(dut::rtl_dir(), preset.config, copy.path());
    const auto linted = lint(copy.path());
    EXPECT_EQ(linted.status, 0) << preset.name << linted.err;
    if (preset.name != "compact" && preset.name != "sprite") continue;
    const auto elaborated = elaborate(copy.path());
    EXPECT_EQ(elaborated.status, 0) << preset.name << elaborated.err;
  }
}

TEST(RtlFiles, AStageThatTheModelDoesNotCountStopsElaboration) {
  for (const std::string total : {"SetupStages = ", "RowsStages = ", "CoverStages = "}) {
    const test::TempDir copy;
    dut::copy_rtl(dut::rtl_dir(), {}, copy.path());
    plant(copy.path() / "pru_config.svh", total, total + "1 + ");
    EXPECT_THAT(lint(copy.path()).err, testing::HasSubstr("not as many as the model's")) << total;
  }
}

// One build serves several ends, as it is slow: each fault waits for a tag of its own, and the
// configuration has other widths and the shortest FIFOs.
TEST(RtlFiles, FaultsPlantedInThemFailTheCommandAndLeaveWaves) {
  test::TempDir dir;
  dut::copy_rtl(dut::rtl_dir(), {}, dir.path() / "rtl");
  plant(dir.path() / "rtl/raster/pru_output.sv", "coverage = coverages;",
        "coverage = coverages ^ 64'(quad_i.payload.tag == 100000);");
  plant(dir.path() / "rtl/raster/pru_cover.sv", "quads[Stages-1] && visible;",
        "quads[Stages-1] && visible && quad_o.payload.tag != 200000;");
  const auto run_within = [&](const std::string& file_size, const std::string& scene) {
    return util::run_process({"prlimit",
                              "--fsize=" + file_size,
                              test::pru_program(),
                              "cosim",
                              scene,
                              "--rtl",
                              "rtl",
                              "--waves",
                              "w.fst",
                              "--set",
                              "max_samples=1",
                              "--set",
                              "max_disc_size=32",
                              "--set",
                              "point_fifo_depth=2",
                              "--set",
                              "row_fifo_depth=3",
                              "--stall",
                              "0.2",
                              "--max-cycle-error",
                              "0"},
                             {.directory = dir.path()});
  };
  const auto run = [&](const std::string& scene) {
    std::filesystem::remove(dir.path() / "w.fst");
    auto result = run_within("1000000000", scene);
    EXPECT_GT(std::filesystem::file_size(dir.path() / "w.fst"), 10'000U);
    return result;
  };

  const std::string scene = test::source_dir() / "tb/examples/scenes/attenuation.scene";
  const auto sound = run(scene);
  EXPECT_EQ(sound.status, 0) << sound.err;
  EXPECT_THAT(sound.out, HasSubstr(" 0 mismatches"));

  const std::string waves = test::read_file(dir.path() / "w.fst");
  for (const std::size_t room : {waves.size() / 2, waves.size() - 10}) {
    const auto cut = run_within(std::to_string(room), scene);
    EXPECT_EQ(cut.status, 2);
    EXPECT_THAT(cut.err, HasSubstr("w.fst: cannot write all of the waves"));
    EXPECT_TRUE(test::read_file(dir.path() / "w.fst") == waves);
  }

  const auto flipped = run(dir.write("flipped.scene", "skip 100000\npoint 4 4\n"));
  EXPECT_EQ(flipped.status, 1);
  EXPECT_THAT(flipped.err,
              HasSubstr("point 100000: the quad at (4, 4): coverage[0]: model 255, RTL 254"));

  const auto dropped = run(dir.write("dropped.scene", "skip 200000\npoint 4 4\npoint 8 8\n"));
  EXPECT_EQ(dropped.status, 1);
  EXPECT_THAT(dropped.err, HasSubstr("point 200000: the quad at (4, 4) is missing"));
}

}  // namespace
}  // namespace pru::cosim
