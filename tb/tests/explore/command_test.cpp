#include <algorithm>
#include <csignal>
#include <thread>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Explore : public CommandLine {
 protected:
  /// On a small stress set, into the folder `out`.
  util::ProcessResult explore(const std::string& arguments, const std::string& out = "out") {
    return bash("\"$PRU\" explore --points 500 --out " + out + " " + arguments);
  }

  util::ProcessResult explore_file(const std::string& arguments) {
    return bash("\"$PRU\" explore --out out " + arguments);
  }

  /// One column of results.csv, a line a row.
  std::string column(const std::string& name) {
    return bash("awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next } { print $at[\"" +
                name + "\"] }' out/results.csv")
        .out;
  }
};

TEST_F(Explore, WritesARowForEachConfigurationAndAPageThatStandsAlone) {
  const auto result = explore("--sweep coverage_bits=4..5 --sweep subpixel_bits=3,6");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(column("coverage_bits"), "4\n4\n5\n5\n");
  EXPECT_EQ(column("subpixel_bits"), "3\n6\n3\n6\n");
  EXPECT_EQ(column("area"), "\n\n\n\n");
  const std::string page = content("out/report.html");
  for (const char* part : {"Pareto front", "What each key buys and costs", "Two widths together",
                           "Area by module", "data:image/png", "derived bound"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  EXPECT_THAT(page, Not(HasSubstr("http")));
  const auto replayed = bash(
      "for scene in out/runs/*/*.scene; do \"$PRU\" run --strict --engine fixed $scene "
      "--config ${scene%/*}/pru.cfg || exit; done");
  EXPECT_EQ(replayed.status, 0);
  EXPECT_EQ(replayed.err, "");
}

TEST_F(Explore, PrintsTheFiguresThatWereAskedFor) {
  // The point covers π/4 = 0.7854 of its pixel, which is 12/15 in 4 bits and 200/255 in 8.
  dir_.write("a.scene", "framebuffer 8 8\nglEnable GL_POINT_SMOOTH\npoint 4.5 4.5\n");
  const std::string one = explore_file("a.scene").out;
  EXPECT_THAT(one, HasSubstr("\ncoverage_max_error: 0.00108\n"));
  EXPECT_THAT(one, HasSubstr(" mm², 100% of the default's\n"));
  EXPECT_THAT(one + content("out/report.html"), Not(HasSubstr("Pareto")));
  EXPECT_THAT(explore_file("a.scene --sweep coverage_bits=4,8").out,
              HasSubstr("coverage_bits from 4 to 8: coverage_max_error from 0.0146 to 0.00108, "));
}

TEST_F(Explore, TellsWhatTheWorkloadLeavesUnused) {
  dir_.write("a.scene",
             "framebuffer 64 64 2\nglPointSize 5\npoint 9 9\nglEnable GL_POINT_SPRITE\n"
             "glPointSize 17\npoint 30 30\n");
  const std::string search =
      "a.scene --no-cosim --sweep fade_bits=4,5 --sweep coverage_bits=4,8 "
      "--require 'coverage_bound<=1/255'";
  const std::string narrower = " --set max_disc_size=8 --set max_size=32 --set max_samples=2";
  const std::string wide = explore_file(search).out;
  EXPECT_THAT(wide, HasSubstr("the lowest value will do: fade_bits\n"));
  const std::string narrow = explore_file(search + narrower).out;
  EXPECT_THAT(narrow, Not(HasSubstr("also fits")));
  const std::size_t area = narrow.find("area: ") + 6;
  EXPECT_THAT(wide, HasSubstr("also fits" + narrower + ", at about " +
                              narrow.substr(area, narrow.find(',', area) - area)));
}

TEST_F(Explore, RefusesAnOptionThatWouldDoNothing) {
  expect_refusal(explore("a.scene"), "--points is for the stress set");
  expect_refusal(explore_file("a.scene --seed 2"), "--seed is for the stress set");
  for (const std::string option : {"--strict", "--eye-z-only", "--samples 4", "--view 0,0"}) {
    expect_refusal(explore(option), option.substr(0, option.find(' ')) + " needs an INPUT");
  }
  expect_refusal(explore("--each"), "--each needs --sweep");
  expect_refusal(explore("--no-cosim"), "--no-cosim needs --require");
  expect_refusal(explore("--sweep fade_bits=4,5 --set fade_bits=6"), "both set and swept");
  EXPECT_EQ(explore("--sweep fade_bits=4,5 --set fade_bits=6 --each").status, 0);
}

TEST_F(Explore, WarnsThatASavedFilesInnerWidthsStayBehind) {
  dir_.write("saved.cfg", "area_bits = 12\n");
  const auto warning = HasSubstr("do not follow coverage_bits unless they are 'auto' or left out");
  EXPECT_THAT(explore("--config saved.cfg --sweep coverage_bits=9").err, warning);
  EXPECT_THAT(draw({"a.scene", "--config", "saved.cfg", "--set", "coverage_bits=9"}).err, warning);
  EXPECT_EQ(draw({"a.scene", "--config", "saved.cfg", "--set", "row_fifo_depth=4"}).err, "");
  EXPECT_EQ(draw({"a.scene", "--config", "small", "--set", "coverage_bits=9"}).err, "");
}

TEST_F(Explore, KeepsAFileNameTextInThePage) {
  dir_.write("<b>.scene", kScene);
  ASSERT_EQ(pru({"explore", "<b>.scene", "--out", "out"}).status, 0);
  EXPECT_THAT(content("out/report.html"), Not(HasSubstr("<b>")));
}

TEST_F(Explore, ShardsAndThreadsGiveTheSameResults) {
  const std::string sweep = "--sweep subpixel_bits=2..6 ";
  ASSERT_EQ(explore(sweep + "--jobs 3", "whole").status, 0);
  for (const char* shard : {"1/2", "2/2"}) ASSERT_EQ(explore(sweep + "--shard " + shard).status, 0);
  EXPECT_FALSE(exists(dir_.path() / "out/results.csv"));
  EXPECT_THAT(explore(sweep).out, HasSubstr("(5 of them in an earlier run)"));
  EXPECT_EQ(content("out/results.csv"), content("whole/results.csv"));
}

TEST_F(Explore, MeasuresAgainWhatIsDamagedOrOfAnotherWorkload) {
  const std::string sweep = "--sweep subpixel_bits=2..4 ";
  ASSERT_EQ(explore(sweep).status, 0);
  const std::string before = content("out/results.csv");
  bash("set -- out/runs/*/figures.txt; sed -i '9,$d' $1; echo '?' >$2");
  EXPECT_THAT(explore(sweep).out, HasSubstr("(1 of them in an earlier run)"));
  EXPECT_EQ(content("out/results.csv"), before);
  EXPECT_THAT(explore(sweep + "--seed 2").out, HasSubstr("measured 3 configurations\n"));
}

TEST_F(Explore, KeepsWhatItHasMeasuredWhenInterrupted) {
  util::Subprocess sweep({pru_program(), "explore", "a.scene", "--out", "out", "--jobs", "1",
                          "--sweep", "subpixel_bits=1..12", "--sweep", "max_size=256..4096"},
                         {.directory = dir_.path()});
  while (bash("ls out/runs/*/figures.txt").status != 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  sweep.signal(SIGINT);
  EXPECT_EQ(sweep.wait().status, 128 + SIGINT);
  EXPECT_FALSE(exists(dir_.path() / "out/results.csv"));
  EXPECT_THAT(pru({"explore", "a.scene", "--out", "out", "--sweep", "subpixel_bits=1", "--sweep",
                   "max_size=256,4096"})
                  .out,
              HasSubstr("(1 of them in an earlier run)"));
}

TEST_F(Explore, FindsTheCheapestAndCosimulatesIt) {
  // The answer is the default, whose RTL is built in.
  const auto result = explore("--sweep coverage_bits=6..10 --require 'coverage_bound<=1/255'");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(column("meets"), "0\n0\n1\n1\n1\n");
  EXPECT_EQ(column("best"), "0\n0\n1\n0\n0\n");
  EXPECT_EQ(content("out/best.cfg"), pru({"config"}).out);
  EXPECT_THAT(result.out, testing::ContainsRegex("RTL: [1-9][0-9,]+ fragments, 0 mismatches"));

  const auto missed = explore("--sweep coverage_bits=6..10 --require 'coverage_bound<=1e-6'");
  EXPECT_EQ(missed.status, 1);
  EXPECT_THAT(missed.out, HasSubstr("at coverage_bits=10"));
  EXPECT_FALSE(exists(dir_.path() / "out/best.cfg"));
}

TEST_F(Explore, SearchesThePrecisionKeysThatAreNotSet) {
  const auto result = pru({"explore", "a.scene", "--out", "out", "--no-cosim", "--set",
                           "subpixel_bits=3", "--require", "fade_bound<=1/60"});
  ASSERT_EQ(result.status, 0) << result.err;
  for (const char* line : {"subpixel_bits = 3\n", "fade_bits = 6\n", "coord_bits = 6\n"}) {
    EXPECT_THAT(content("out/best.cfg"), HasSubstr(line));
  }
}

TEST_F(Explore, MeasuresThroughputWhenAFifoIsSwept) {
  // With room for the large points, setup discards the rest while they are drawn.
  std::string scene = "framebuffer 64 64\nglPointSize 14\n";
  for (int i = 0; i < 3000; ++i) scene += i % 1000 < 12 ? "point 32 32\n" : "point -99 0\n";
  dir_.write("bursts.scene", scene);
  ASSERT_EQ(explore_file("bursts.scene --sweep point_fifo_depth=2,16").status, 0);
  const std::string rates = column("points_per_clock");
  EXPECT_LT(std::stod(rates), std::stod(rates.substr(rates.find('\n'))));
}

TEST_F(Explore, LetsSynthesisOverruleTheEstimateAndRunsItOnce) {
  // In this stand-in, 7 bits are the smallest, but only 8 and up are fast enough.
  std::filesystem::create_directories(dir_.path() / "data/scripts");
  dir_.write("data/scripts/synthesize", R"(#!/bin/bash
echo >>calls
echo 'Missing packages: yosys' >&2
bits=$(sed -n 's/.*CoverageBits = \(.*\);/\1/p' "${@: -1}/pru_config.svh")
((bits < 10)) || { echo 'out of licences' >&2; exit 1; }
[[ $2 == ecp5 ]] && { echo "fpga_luts 1$bits"; exit; }
printf 'module pru_line 3 1\narea %d\nclock_mhz %d\n' $((bits == 7 ? 1 : 20 - bits)) $((20 * bits))
)");
  bash("chmod +x data/scripts/synthesize; ln -s '" + source_dir().string() + "'/{rtl,tb} data");
  const auto search = [&](const std::string& more) {
    return bash(
        "PRU_DATA_DIR=data PRU_CACHE=cache \"$PRU\" explore a.scene --out out --no-cosim "
        "--sweep coverage_bits=6..11 --require 'coverage_bound<=1/127' " +
        more);
  };
  const auto first = search("--synth 3");
  ASSERT_EQ(first.status, 0);
  EXPECT_THAT(first.err, HasSubstr("Missing packages"));
  EXPECT_EQ(column("area"), "\n1\n12\n11\n\n\n");
  EXPECT_EQ(column("best"), "0\n1\n0\n0\n0\n0\n");
  ASSERT_EQ(search("--synth 3 --require 'clock_mhz>=150'").status, 0);
  EXPECT_EQ(column("best"), "0\n0\n0\n1\n0\n0\n");
  EXPECT_EQ(content("calls"), "\n\n\n");
  EXPECT_EQ(search("--synth 1 --fpga --require 'fpga_luts<17'").status, 1);
  EXPECT_EQ(column("fpga_luts"), "\n17\n\n\n\n\n");
  expect_refusal(search("--synth 4"), "out of licences");
}

TEST_F(Explore, SubmitsALostSlurmTaskAgain) {
  // This stand-in runs the tasks at once, and loses the second in the first job.
  std::filesystem::create_directory(dir_.path() / "bin");
  dir_.write("bin/squeue", "#!/bin/sh\n");
  dir_.write("bin/sbatch", R"(#!/bin/bash
tasks='1 3'
[[ -e submitted ]] && tasks=2
echo "$*" >>submitted
for task in $tasks; do SLURM_ARRAY_TASK_ID=$task sh "${@: -1}" >&2; done
echo 77
)");
  const auto result = bash(
      "chmod +x bin/*; PATH=$PWD/bin:$PATH \"$PRU\" explore a.scene --out out "
      "--sweep subpixel_bits=1..5 --slurm 3 --sbatch=--time=5");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("(5 of them in an earlier run)"));
  EXPECT_THAT(content("submitted"), testing::ContainsRegex("--time=5.*--array=1-3 .*--array=2 "));
}

TEST_F(Explore, KeepsToTheClustersLimitsWhateverTheEnvironmentFilters) {
  // Here a job runs only once squeue has shown it, which a filter would prevent.
  std::filesystem::create_directory(dir_.path() / "bin");
  dir_.write("bin/scontrol", "#!/bin/sh\necho 'MaxArraySize            = 3'\n");
  dir_.write("bin/sbatch", R"(#!/bin/bash
echo "$*" >>submitted
cp "${@: -1}" pending
echo 77
)");
  dir_.write("bin/squeue", R"(#!/bin/bash
[[ -e pending && -z $SQUEUE_STATES$SQUEUE_USERS ]] || exit 0
echo '<77_[1-2]> JobHeldAdmin'
for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh pending >&2; done
rm pending
)");
  const auto result = bash(
      "chmod +x bin/*; PATH=$PWD/bin:$PATH SQUEUE_STATES=R SQUEUE_USERS=other \"$PRU\" explore "
      "a.scene --out out --sweep subpixel_bits=1..5 --slurm 3 --throttle 2");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("(5 of them in an earlier run)"));
  EXPECT_THAT(result.err, HasSubstr("scontrol release 77"));
  EXPECT_THAT(content("submitted"),
              testing::MatchesRegex("[^\n]*--array=1-2%2 [^\n]*\n[^\n]*--array=1%2 [^\n]*\n"));
}

TEST_F(Explore, MeasuresThroughputUnderBackPressure) {
  dir_.write("big.scene", "framebuffer 256 256\nglPointSize 200\npoint 128 128\n");
  ASSERT_EQ(explore_file("big.scene --timing").status, 0);
  EXPECT_GT(std::stod(column("quads_per_clock")), 0.95);
  ASSERT_EQ(explore_file("big.scene --stall 0.5").status, 0);
  EXPECT_NEAR(std::stod(column("quads_per_clock")), 0.5, 0.03);
}

TEST_F(Explore, ShowsTheDigitsThatMissALimit) {
  // The bound on fade is a constant of the configuration, so the limit can be set just below it.
  ASSERT_EQ(explore("").status, 0);
  const double bound = std::stod(column("fade_bound"));
  const auto result = explore(
      "--sweep subpixel_bits=8 --require 'fade_bound<=" + std::to_string(99.99 * bound) + "%'");
  ASSERT_EQ(result.status, 1);
  EXPECT_NEAR(std::stod(result.out.substr(result.out.find("%: ") + 3)), bound, 1e-6 * bound);
}

TEST_F(Explore, RefusesBadQuestions) {
  expect_refusal(explore("--sweep fade_bits=4 --sweep FADE_BITS=5"), "swept twice");
  expect_refusal(explore("--require 'clock_mhz>=150'"), "needs --synth");
  expect_refusal(explore("--fpga"), "needs --synth");
  expect_refusal(explore("--require 'psnr>=50' --shard 1/2"), "cannot be shared out");
  expect_refusal(explore("--sweep max_size=1..4096 --sweep max_disc_size=1..99"), "the limit is");
  expect_refusal(explore("--set max_samples=3"), "1, 2, 4, 8 or 16");
  expect_refusal(explore("", "a.scene"), "a.scene");
  expect_refusal(explore_file("a.scene --sweep fade_bits=4 --require 'coord_max_error<=1'"),
                 "gives no coord_max_error, which needs squares");
  expect_refusal(explore_file("a.scene --require 'fade_max_error<=0.1'"), "needs multisampling");
  dir_.write("empty.scene", "framebuffer 4 4\n");
  expect_refusal(explore_file("empty.scene"), "draws nothing");
}

TEST_F(Explore, TakesPresetsByNameAndFilesByPath) {
  dir_.write("small", "coverage_bits = 9\n");
  EXPECT_THAT(pru({"config", "--config", "small"}).out, HasSubstr("subpixel_bits = 4\n"));
  EXPECT_THAT(pru({"config", "--config", "./small"}).out, HasSubstr("coverage_bits = 9\n"));
  EXPECT_THAT(pru({"config", "--config", "precise"}).out, HasSubstr("coverage_bits = 12\n"));
  EXPECT_EQ(pru({"config", "--config", "default"}).out, pru({"config"}).out);
}

TEST_F(Explore, APointThatALimitShrinksOutOfSightIsASizeError) {
  dir_.write("b.scene",
             "framebuffer 16 16\nglEnable GL_POINT_SPRITE\nglPointSize 2\npoint 8 8\n"
             "glPointSize 100\npoint -45 8\n");
  ASSERT_EQ(explore_file("b.scene --set max_disc_size=2 --sweep max_size=2,128").status, 0);
  EXPECT_EQ(column("size_max_error"), "98\n0\n");
}

TEST_F(Explore, TheDescentStartsFromTheSmallestLeastDisc) {
  dir_.write("b.scene",
             "framebuffer 16 16\nglEnable GL_POINT_SMOOTH\nglPointSize 0.25\npoint 8.3 8.3\n");
  const auto result = explore_file(
      "b.scene --sweep min_disc_size=0.125..1 --sweep coverage_bits=4..16 --sweep "
      "subpixel_bits=4..8 "
      "--sweep size_frac_bits=6..9 --require 'size_max_error<=0.01' --no-cosim");
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(result.out, HasSubstr("by descent"));
  expect_refusal(explore("--set chord_bits=10 --require 'psnr>=30'"), "chord_bits");
}

TEST_F(Explore, ReplacesNoInputAmongItsOwnRunsAndNamesAnOldAnswer) {
  ASSERT_EQ(explore("--sweep coverage_bits=8 --require 'psnr>=1' --no-cosim").status, 0);
  expect_refusal(explore_file("out/runs/*/size_max_error.scene"), "this run would replace it");
  expect_refusal(explore("--config out/runs/*/pru.cfg"), "this run would replace it");
  EXPECT_THAT(explore("--config out/best.cfg").out, HasSubstr("best.cfg is from an earlier run"));
}

}  // namespace
}  // namespace pru::test
