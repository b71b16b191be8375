// The search over features, methods, rates and limits, and the export of its answer.
#include "tb/explore/architecture.hpp"

#include <fmt/core.h>

#include "pru/io/input.hpp"
#include "tb/explore/search.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::explore {
namespace {

using testing::HasSubstr;
using testing::Not;

class Architecture : public test::CommandLine {
 protected:
  /// Attenuated smooth points of 1.5 to 4 pixels.
  void write_cloud(int points) {
    Random random(1);
    std::string scene =
        "framebuffer 32 32\nglEnable GL_POINT_SMOOTH\nglPointSize 3\n"
        "glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 0 0 1\n";
    for (int i = 0; i < points; ++i) {
      const double distance = random.uniform(0.76, 2);
      const double x = random.uniform(2, 30);
      scene += fmt::format("eye 0 0 {}\npoint {} {}\n", distance, x, random.uniform(2, 30));
    }
    dir_.write("cloud.scene", scene);
  }

  util::ProcessResult search(const std::string& arguments) {
    return bash("\"$PRU\" explore --out out --architecture --no-cosim " + arguments);
  }
};

TEST_F(Architecture, TheSearchComesWithinTwoPercentOfMeasuringEverything) {
  write_cloud(300);
  Workload workload;
  io::read_input(dir_.path() / "cloud.scene", {}, workload);
  const Reference reference(workload, {});
  Space space{.base = {.attenuation_bits = 8, .quad_fifo_depth = 2}};
  for (const char* axis : {"subpixel_bits=3..6", "size_frac_bits=3..5", "coverage_bits=4..6",
                           "max_disc_size=3,4", "setup_rate=1/8..1", "row_rate=1/2,1",
                           "quad_rate=1/2,1", "point_fifo_depth=0..2", "span_bits=0,3"}) {
    space.axes.push_back(Axis::parse(axis));
  }
  widen_to_architecture(space, reference, [](const ConfigKey& key) {
    return key.name == "attenuation_bits" || key.name == "quad_fifo_depth" ||
           key.name == "row_fifo_depth" || key.name == "writes_in_flight";
  });
  Lab whole(reference, {.jobs = 2, .timing = true});
  whole.measure(space.all().configs);
  ASSERT_EQ(whole.results().size(), 13'824);
  for (const auto& [error, rate] : {std::pair{"psnr>=42", "quads_per_clock>=0.9"},
                                    {"psnr>=36", "quads_per_clock>=0.8"},
                                    {"coverage_max_error<=0.04", "quads_per_clock>=0.45"},
                                    {"alpha_rms_error<=0.012", "points_per_clock>=0.1"}}) {
    const std::array limits{Requirement::parse(error), Requirement::parse(rate)};
    Lab lab(reference, {.jobs = 2, .timing = true});
    descend(space, limits, lab);
    EXPECT_LT(lab.results().size(), whole.results().size() / 20);
    ASSERT_FALSE(meeting(lab, limits).empty()) << error;
    EXPECT_LE(meeting(lab, limits)[0]->figures["area_estimate"],
              1.02 * meeting(whole, limits)[0]->figures["area_estimate"])
        << error;
  }
}

TEST_F(Architecture, DropsWhatTheWorkloadDoesNotUseButWhatIsSet) {
  write_cloud(200);
  const auto result = search(
      "cloud.scene --require 'psnr>=35' --require 'quads_per_clock>=0.4' --set with_counters=1");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(
      result.out,
      HasSubstr("does not use them: with_sampled, with_fade, with_coords, with_setup_port\n"));
  for (const char* line : {"with_smooth = 1", "with_attenuation = 1", "with_counters = 1",
                           "with_coords = 0", "max_samples = 1", "quad_rate = 0.5"}) {
    EXPECT_THAT(content("out/best.cfg"), HasSubstr(line + std::string("\n")));
  }
  EXPECT_EQ(pru({"run", "cloud.scene", "--strict", "--config", "out/best.cfg"}).status, 0);
  const std::string page = content("out/report.html");
  for (const char* part : {"Area against error", "Area against throughput", ">compact</text>",
                           "What each feature costs", "Where the cycles go", "cap_"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  EXPECT_THAT(page, Not(HasSubstr(">sprite</text>")));
}

TEST_F(Architecture, KeepsWhatSquaresAndFadingDiscsNeed) {
  dir_.write("b.scene",
             "framebuffer 64 64 4\nglPointSize 0.6\npoint 9.1 9.2\nglEnable GL_POINT_SPRITE\n"
             "glPointSize 17\npoint 30 30\n");
  const auto result =
      search("b.scene --require 'wrong_samples<=0' --require 'coord_max_error<=0.01'");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out,
              HasSubstr("them: with_smooth, with_attenuation, with_counters, with_setup_port\n"));
  EXPECT_THAT(content("out/best.cfg"), HasSubstr("max_samples = 4\n"));
  EXPECT_THAT(content("out/best.cfg"), HasSubstr("max_size = 31\n"));
}

TEST_F(Architecture, AFrameRateIsThatOfTheClock) {
  // 1,000 points of 4 quads each take a little over 4,000 cycles at the full rate.
  std::string scene = "framebuffer 16 16\nglPointSize 4\n";
  for (int i = 0; i < 1000; ++i) scene += "point 8 8\n";
  dir_.write("b.scene", scene);
  const auto rate_for = [&](const std::string& clock) {
    const auto result = search(
        "b.scene --require 'wrong_pixels<=0' --require 'frames_per_second>=200' --clock-mhz " +
        clock);
    return result.status == 0 ? content("out/best.cfg") : "none";
  };
  EXPECT_EQ(rate_for("0.8"), "none");
  EXPECT_THAT(rate_for("0.9"), HasSubstr("quad_rate = 1\n"));
  EXPECT_THAT(rate_for("3.5"), HasSubstr("quad_rate = 0.25\n"));
}

TEST_F(Architecture, RefusesAQuestionWithoutLimits) {
  expect_refusal(pru({"explore", "a.scene", "--out", "out", "--architecture"}), "needs --require");
  expect_refusal(search("a.scene --require 'psnr>=30' --shard 1/2"), "cannot be shared out");
  expect_refusal(pru({"explore", "a.scene", "--out", "out", "--clock-mhz", "9"}), "needs --timing");
}

using Export = test::CommandLine;

TEST_F(Export, WritesAFolderThatOtherToolsTake) {
  ASSERT_EQ(
      pru({"export", "--config", "sprite", "--set", "subpixel_bits=5", "--out", "a unit"}).status,
      0);
  dir_.write("driver.c",
             "#include \"pru_config.h\"\n#include \"pru_registers.h\"\n"
             "_Static_assert(PRU_CONFIG_SUBPIXEL_BITS == 5 && !PRU_CONFIG_WITH_SMOOTH, \"\");\n"
             "_Static_assert(PRU_FEATURES_MAX_SAMPLES(PRU_CONFIG_FEATURES) == 16, \"\");\n");
  const auto used = bash(
      "cd 'a unit' && cc -Wall -Werror -I. -fsyntax-only ../driver.c && cd rtl && "
      "verilator --lint-only -Wall -f pru.f --top-module pru_top && "
      "\"$PRU\" config --config ../pru.cfg --print rtl | cmp - pru_config.svh");
  EXPECT_EQ(used.status, 0) << used.err;
  const std::string sheet = content("a unit/datasheet.html");
  EXPECT_THAT(sheet, HasSubstr("<td>Smooth points</td><td>No</td>"));
  EXPECT_THAT(sheet, HasSubstr("5 fraction bits"));
  EXPECT_THAT(sheet, Not(HasSubstr("ATTENUATION_A")));
}

TEST_F(Export, ReplacesNothingUnlessAsked) {
  expect_refusal(pru({"export", "--out", "."}), "it has other files");
  expect_refusal(pru({"export", "--out", "unit", "--set", "quad_rate=2"}), "the RTL has");
  EXPECT_FALSE(exists(dir_.path() / "unit"));
  ASSERT_EQ(pru({"export", "--out", "unit"}).status, 0);
  expect_refusal(pru({"export", "--out", "unit", "--config", "lean"}), "--replace");
  EXPECT_THAT(content("unit/pru.cfg"), HasSubstr("cordic\n"));
  ASSERT_EQ(pru({"export", "--out", "unit", "--config", "lean", "--replace"}).status, 0);
  EXPECT_THAT(content("unit/pru.cfg"), HasSubstr("coverage_method = table"));
}

}  // namespace
}  // namespace pru::explore
