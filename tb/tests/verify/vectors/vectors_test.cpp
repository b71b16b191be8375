#include <gmock/gmock.h>

#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

class Vectors : public testing::Test {
 protected:
  util::ProcessResult write(const std::string& scene, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"vectors", dir_.write("a.scene", scene), "--out", out_});
    return run_pru(options);
  }

  void compile_with_replay() {
    const auto result =
        util::run_process({"iverilog", "-g2001", "-DPRU_DUT=replay", "-DPRU_CHECK_ALL",
                           "pru_vectors_tb.v", source_dir() / "tb/tests/verify/vectors/replay.v"},
                          {.directory = out_});
    ASSERT_EQ(result.status, 0) << result.err;
  }

  void expect_verdict(const std::string& plusarg, const std::string& text) {
    const auto result =
        util::run_process({"vvp", "-n", "a.out", plusarg, "+patience=500"}, {.directory = out_});
    EXPECT_THAT(result.out, HasSubstr(text)) << plusarg;
    const bool passes = text.starts_with("PASS");
    EXPECT_EQ(result.status == 0, passes) << plusarg;
    EXPECT_THAT(result.out, Not(HasSubstr(passes ? "FAIL" : "PASS"))) << plusarg;
  }

  TempDir dir_;
  std::filesystem::path out_ = dir_.path() / "new folder";
};

TEST_F(Vectors, FollowTheLayout) {
  ASSERT_EQ(write("point 5 4 1\n", {"--set", "coverage_bits=12"}).status, 0);
  EXPECT_THAT(read_file(out_ / "stimulus.hex"),
              AllOf(HasSubstr("\n1" + std::string(69, '0') + "04401000100\n"),
                    HasSubstr("\n0" + std::string(16, '0') + "ffffffff" + std::string(32, '0') +
                              "3f8000004080000040a00000\n" + std::string(81, 'f'))));
  // Pixel 1 of the quad at (4, 4): coverage, mask, alpha; y, x, fade; colour, z and tag.
  EXPECT_THAT(read_file(out_ / "quads.hex"),
              HasSubstr('\n' + std::string(32, '0') + "000000000fff0000" + "0000000000010000" +
                        "0000ff00" + "00040004000000ff" + "ffffffff3f80000000000000\n"));
  EXPECT_THAT(read_file(out_ / "pru_vectors.vh"),
              AllOf(HasSubstr("Format = 1;"), HasSubstr("Quads = 1;")));
  EXPECT_THAT(read_file(out_ / "layout.txt"), HasSubstr("format 1"));
  EXPECT_THAT(run_pru({"config", "--config", out_ / "config.cfg"}).out,
              HasSubstr("coverage_bits = 12"));
}

TEST_F(Vectors, BadInputLeavesEarlierOnesAlone) {
  write("point 5 4\n");
  const std::string earlier = read_file(out_ / "quads.hex");
  const auto result = write("point 9 9\nnonsense\n");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("a.scene:2: "));
  EXPECT_EQ(read_file(out_ / "quads.hex"), earlier);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(out_), {}), 8);

  out_ = dir_.write("file", "");
  EXPECT_THAT(write("point 5 4\n").err, HasSubstr("cannot make the folder"));
}

TEST_F(Vectors, TheBenchFindsEachKindOfFault) {
  write("glPointSize 9\npoint 8 8\npoint 20 9\n");
  compile_with_replay();
  expect_verdict("+fault=none", "PASS");
  expect_verdict("+fault=wrong", "coverage: expected ff00ff00ff00ff, got ff00ff00ff00fe");
  expect_verdict("+fault=x", "X or Z in a quad");
  expect_verdict("+fault=x_valid", "X or Z on a valid");
  expect_verdict("+fault=missing", "a missing quad");
  expect_verdict("+fault=extra", "an extra quad");
  expect_verdict("+fault=late", "an extra quad");
  expect_verdict("+fault=deaf", "a wrong quad");
  expect_verdict("+fault=withdrawn", "withdrawn");
  expect_verdict("+fault=shy", "quad_tvalid_o waits for quad_tready_i");
  expect_verdict("+fault=early_idle", "idle_o was high before this quad");
  expect_verdict("+fault=no_psel", "a wrong quad");
  expect_verdict("+alone", "PASS");
  expect_verdict("+fault=never_ready", "a hang");
  expect_verdict("+fault=never_idle", "a hang");
  expect_verdict("+fault=pslverr", "PSLVERR");
  expect_verdict("+fault=read", "a wrong register value");
  expect_verdict("+fault=wrong_setup", "a wrong setup result");
  expect_verdict("+fault=missing_setup", "a missing setup result");
  expect_verdict("+stall=100", "take 0 to 99");
  resize_file(out_ / "quads.hex", 1000);
  expect_verdict("+fault=none", "cut short");
}

TEST_F(Vectors, ASceneMayDrawNothing) {
  write("point -9 -9\n");
  compile_with_replay();
  expect_verdict("+fault=none", "PASS: 3 commands, 0 quads");
}

// If this alone fails, Yosys reads the RTL otherwise than Verilator does: see
// docs/guides/vectors.md.
TEST_F(Vectors, TheNetlistFromYosysPassesUnderIcarus) {
  const auto result = util::run_process(
      {source_dir() / "tb/examples/icarus/run", pru_program(), source_dir() / "rtl", out_});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("PASS: "));
}

}  // namespace
}  // namespace pru::test
