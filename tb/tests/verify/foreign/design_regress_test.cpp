// `pru regress --design`, on a small design with ports of its own.
#include <fmt/core.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

// Squares on a grid of 1/4 pixel. `flaw` is a port, so that all tests share one build.
constexpr std::string_view kStampRtl = R"(module stamp (
  input clock, reset, go, take, input [2:0] flaw, input [7:0] columns, rows, size,
  input signed [10:0] cx, cy, output free, output reg on, output reg [7:0] px, py);
  wire [7:0] side = size < 4 ? 4 : size > 48 && flaw != 4 ? 48 : size;
  wire high_ties = flaw == 1 && cx[2] || flaw == 2 && columns > 16;
  function automatic [7:0] bound(int eighths, int most);
    int pixel = (eighths + (high_ties ? 4 : 3)) >>> 3;
    return 8'(pixel < 0 ? 0 : pixel > most ? most : pixel);
  endfunction
  wire [7:0] left = bound(2 * int'(cx) - int'(side), int'(columns));
  wire [7:0] right = bound(2 * int'(cx) + int'(side), int'(columns));
  wire [7:0] bottom = bound(2 * int'(cy) - int'(side), int'(rows));
  wire [7:0] top = bound(2 * int'(cy) + int'(side), int'(rows));
  reg [7:0] first_y, last_x, last_y;
  reg waited;
  assign free = !on;
  always @(posedge clock) begin
    waited <= on && !take;
    if (reset) on <= 0;
    else if (go && free) begin
      on <= left < right && bottom < top && !(flaw == 5 && side == 4 && cy[1:0] == 0);
      {px, py, first_y, last_x, last_y} <= {left, bottom, bottom, right - 8'd1, top - 8'd1};
    end else if (on && take) begin
      if (py != last_y) py <= py + 1;
      else {on, px, py} <= {px != last_x && !(flaw == 3 && waited), px + 8'd1, first_y};
    end
  end
endmodule
)";

constexpr std::string_view kStampProfile = R"(api = vulkan
has = square vertex-size
max_framebuffer = 128
subpixel_bits = 2
size_granularity = 1/4
square_sizes = 1,12
)";

constexpr std::string_view kStampPorts = R"(source = stamp.sv
clock = clock
reset_high = reset
idle = free
state.width,height = columns rows
in.valid,ready = go free
in.x,y,size = cx cy s9.2 size u6.2
out.valid,ready = on take
out.x,y = px py
)";

class Stamp : public CommandLine {
 protected:
  Stamp() {
    dir_.write("stamp.sv", kStampRtl);
    for (const int side : {16, 32}) {
      dir_.write(fmt::format("{}.scene", side),
                 fmt::format("api vulkan\nframebuffer {0} {0}\ngl_PointSize 3\npoint 4.25 4.25\n"
                             "gl_PointSize 1\npoint 8 8\npoint 9.25 3.5\n",
                             side));
    }
  }

  util::ProcessResult regress(int flaw, std::vector<std::string> arguments) {
    dir_.write("stamp.design",
               fmt::format("{}{}constant.flaw = {}\n", kStampProfile, kStampPorts, flaw));
    arguments.insert(arguments.begin(), {"regress", "--design", "stamp.design", "--no-waves"});
    return pru(std::move(arguments));
  }

  /// Runs the last command that the output gives for a failure.
  util::ProcessResult replay(const util::ProcessResult& failed) {
    const std::size_t start = failed.out.rfind(pru_program() + " regress");
    return bash(failed.out.substr(start, failed.out.find('\n', start) - start) + " --no-waves");
  }
};

TEST_F(Stamp, PassesWithAllItsBinsAndSkipsWhatItLacks) {
  const auto result = regress(0, {"--count", "10", "--min-coverage", "100"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(result.out,
              AllOf(ContainsRegex(" 0 failed, [0-9]+ skipped"), HasSubstr("coverage: 100%"),
                    Not(HasSubstr("but a scene reached it")), HasSubstr("ties low"),
                    ContainsRegex("\nPASS: conformant: [^\n]*not judged: [^\n]*s, t")));
  EXPECT_THAT(content("pru-regress/junit.xml"),
              ContainsRegex("sizes.smooth\"[^<]*<skipped[^<]*does not have smooth points"));
}

TEST_F(Stamp, ARunThatSkipsEverySceneDoesNotPass) {
  dir_.write("smooth.scene", "glEnable GL_POINT_SMOOTH\npoint 4 4\n");
  const auto result = regress(0, {"--scene", "smooth.scene", "--only", "directed.fade"});
  EXPECT_EQ(result.status, 1) << result.err;
  EXPECT_THAT(result.out, AllOf(HasSubstr(" 0 passed, 0 failed"), HasSubstr("skipped file.smooth:"),
                                EndsWith("FAIL: no point was judged\n")));
}

TEST_F(Stamp, EachFlawFailsTheSceneThatAimsAtIt) {
  for (const auto& [flaw, scene, cause] : {std::tuple{1, "directed.grid_ties", "inconsistent"},
                                           {4, "directed.size_steps", "inconsistent"},
                                           {5, "directed.grid_ties", "missing"}}) {
    const auto result = regress(flaw, {"--only", scene, "--explain", "0"});
    EXPECT_EQ(result.status, 1) << flaw;
    EXPECT_THAT(result.out, HasSubstr(fmt::format("failures by cause: 1 {}\n", cause))) << flaw;
  }
}

TEST_F(Stamp, ScenesThatEachPassConflictAndShrinkToThePair) {
  for (const char* alone : {"16.scene", "32.scene"}) {
    EXPECT_EQ(regress(2, {"--scene", alone}).status, 0);
  }
  const auto both = regress(2, {"--scene", "16.scene", "--scene", "32.scene", "--jobs", "1"});
  EXPECT_EQ(both.status, 1) << both.err;
  EXPECT_THAT(both.out, AllOf(HasSubstr("1 passed, 1 failed"), HasSubstr("of the scene file.16"),
                              Not(HasSubstr("back-pressure"))));
  EXPECT_EQ(bash("grep -c '^point' pru-regress/failures/file.32.scene").out, "2\n");
  EXPECT_THAT(replay(both).out, HasSubstr("failures by cause: 1 inconsistent"));
}

TEST_F(Stamp, ShardsThatEachPassConflictWhenMerged) {
  for (const int flaw : {0, 2}) {
    for (const char* shard : {"1/2", "2/2"}) {
      EXPECT_EQ(
          regress(flaw, {"--scene", "16.scene", "--scene", "32.scene", "--shard", shard}).status,
          0);
    }
    const auto merged = pru({"regress", "--merge", "pru-regress", "--out", "all"});
    EXPECT_EQ(merged.status, flaw == 0 ? 0 : 1) << merged.out;
    EXPECT_EQ(pru({"regress", "--merge", "all", "--out", "again"}).status, merged.status);
    if (flaw == 0) continue;
    EXPECT_THAT(merged.out, HasSubstr("of the scene file.16"));
    EXPECT_THAT(replay(merged).out, HasSubstr("failures by cause: 1 inconsistent"));
  }
  regress(0, {"--scene", "16.scene", "--scene", "32.scene", "--shard", "1/2"});
  expect_refusal(pru({"regress", "--merge", "pru-regress"}), "another design file");
}

TEST_F(Stamp, AFailureThatNeedsBackPressureSaysSoAndCollapsedRowsHaveTheirMessage) {
  const auto result =
      regress(3, {"--only", "directed.full_rate", "--only", "directed.back_pressure", "--only",
                  "directed.stall_and_idle", "--explain", "1"});
  EXPECT_THAT(result.out, AllOf(HasSubstr("1 passed, 2 failed"), HasSubstr("cause: 2 missing"),
                                HasSubstr("It needs back-pressure")));
  EXPECT_THAT(content("pru-regress/report.html"),
              ContainsRegex("<summary><b>[a-z_.]+ \\(missing\\)</b> point [0-9]+, pixel"));
}

TEST_F(Stamp, ItsDumpsOfTheWrittenScenesAreJudgedWithOnlyAProfile) {
  dir_.write("profile.design", kStampProfile);
  const auto written = pru(
      {"regress", "--design", "profile.design", "--count", "2", "--write-scenes", "by profile"});
  EXPECT_THAT(written.out, HasSubstr("scenes written to by profile")) << written.err;
  EXPECT_THAT(files(), Not(testing::Contains("pru-regress")));
  EXPECT_THAT(content("by profile/random.1.scene"), HasSubstr("\napi vulkan\n"));
  EXPECT_FALSE(exists(dir_.path() / "by profile/directed.sizes.smooth.scene"));

  for (const int flaw : {0, 1}) {
    ASSERT_EQ(regress(flaw, {"--only", "directed.grid_ties", "--write-scenes", "s"}).status, 0);
    const std::string scene = "s/directed.grid_ties.square1.scene";
    pru({"cosim", scene, "--design", "stamp.design", "--fragments", "f.csv"});
    const auto checked = pru({"check", scene, "f.csv", "--design", "stamp.design"});
    EXPECT_EQ(checked.status, flaw) << checked.out << checked.err;
  }
}

}  // namespace
}  // namespace pru::test
