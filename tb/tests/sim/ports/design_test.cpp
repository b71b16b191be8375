// One design behind many design files, from the command line.
#include <fmt/core.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

// A design file in parts, each of which has another form.
struct PortStyle {
  std::string reset = "reset_low = rst_n\nconstant.rst = 0\n";
  std::string state =
      "state.width,height = width height\n"
      "constant.{by_apb,s_psel,s_penable,s_pwrite,s_paddr,s_pwdata} = 0\n";
  std::string numbers =
      "in.x,y = in_data[19:4] in_data[51:36] s12.4\n"
      "in.size = in_data[82:68] u11.4\nconstant.floats = 0\n";
  std::string lanes = "out.x,y = out_x out_y\nconstant.columns = 1\nconstant.rows = 1\n";
  std::string ready = "out.ready = out_ready\n";
  std::string more{};
};

constexpr const char* kHighReset = "reset_high = rst\nconstant.rst_n = 1\n";
constexpr const char* kApbState =
    "apb = s_*\nstate.width,height = @0x24[9:0] @0x24[25:16]\n"
    "constant.by_apb = 1\nconstant.{width,height} = 0\n";
constexpr const char* kFloats =
    "in.x,y,size = in_data[35:4] in_data[67:36] in_data[99:68] f32\nconstant.floats = 1\n";
constexpr const char* kQuads =
    "out.lanes = 2x2 aligned\nout.x,y,live = out_x out_y out_live\n"
    "constant.columns = 2\nconstant.rows = 2\n";
constexpr const char* kLanes =
    "out.lanes = 4\nout.x,y,live = out_lanes[0][9:0]*24 out_lanes[0][19:10]*24 "
    "out_lanes[0][20]*24\nout.zero = out_lanes[2][23]\nconstant.columns = 4\nconstant.rows = 1\n";
constexpr const char* kColor = "in.color = in_data[139:108]\nout.color = out_color\n";
constexpr const char* kTag = "in.tag = in_data[102:100]\nout.tag = out_tag[2:0]\n";

class ManyPorts : public CommandLine {
 protected:
  // Points that overlap, repeat, draw nothing or are clamped, in two framebuffers.
  ManyPorts() {
    Random random = seeded_random();
    std::string scene = "api vulkan\n";
    for (int n = 0; n < 80; ++n) {
      if (n % 40 == 0) scene += n == 0 ? "framebuffer 24 17\n" : "framebuffer 11 30\n";
      if (n % 8 == 0) scene += fmt::format("glColor4ub {} 2 3 4\n", n);
      const std::string point = fmt::format("point {} {}\n", random.integer(-80, 480) / 16.,
                                            random.integer(-80, 480) / 16.);
      scene += fmt::format("gl_PointSize {}\n{}", random.integer(4, 300) / 16., point);
      if (n % 4 == 0) scene += point;
    }
    dir_.write("a.scene", scene + "point 5 5\npoint 5 5\n");
  }

  util::ProcessResult cosim(const PortStyle& style, int fault = 0,
                            std::vector<std::string> arguments = {"a.scene"}) {
    dir_.write(
        "a.design",
        fmt::format("source = {}\napi = vulkan\nhas = square vertex-size\n"
                    "max_framebuffer = 512\nsubpixel_bits = 4\nsize_granularity = 1/16\n"
                    "square_sizes = 1,16\npatience = 5000\nclock = clk\n"
                    "in.valid,ready = in_valid in_ready\nout.valid = out_valid\n"
                    "constant.fault = {}\n{}{}{}{}{}{}",
                    (source_dir() / "tb/tests/sim/ports/many_ports.sv").string(), fault,
                    style.reset, style.state, style.numbers, style.lanes, style.ready, style.more));
    arguments.insert(arguments.begin(), {"cosim", "--design", "a.design", "--stall", "0.3",
                                         "--idle", "0.2", "--no-picture"});
    return pru(std::move(arguments));
  }

  void expect_pass(const PortStyle& style, int fault = 0) {
    const auto result = cosim(style, fault, {"a.scene", "--fragments", "f.csv"});
    EXPECT_EQ(result.status, 0) << content("a.design") << result.err;
    EXPECT_THAT(result.out, HasSubstr("PASS: conformant: 102 points"));
  }

  void expect_failure(int fault, const PortStyle& style, const std::string& words) {
    const auto result = cosim(style, fault);
    EXPECT_EQ(result.status, 1) << words;
    EXPECT_THAT(result.err, HasSubstr(words));
  }

  void expect_each_style_to_pass() {
    const std::string idle = "idle = !busy\n";
    expect_pass({});
    const std::string untagged = content("f.csv");
    expect_pass({.more = kTag + idle});
    EXPECT_EQ(content("f.csv"), untagged);
    expect_pass({.reset = kHighReset, .state = kApbState, .lanes = kQuads, .more = kColor});
    expect_pass({.numbers = kFloats, .lanes = kLanes, .more = "out.last = out_last\n"});
    expect_pass({.ready = "constant.out_ready = 1\n", .more = "latency = 3\n"});
    expect_pass({.more = "reset_cycles = 10\n"}, 14);
  }

  void expect_each_fault_to_fail() {
    const std::string idle = "idle = !busy\n";
    expect_failure(1, {}, "valid waits for ready");
    expect_failure(1, {.more = idle}, "valid waits for ready");
    expect_failure(2, {.more = kColor}, "out.red changed from");
    expect_failure(3, {}, "withdrawn before the sink took it");
    expect_failure(4, {.lanes = kQuads}, "the aligned lanes need a multiple of 2");
    expect_failure(5, {.lanes = kLanes}, "out.zero is 0x1");
    expect_failure(6, {.state = kApbState}, "ignores PSEL");
    expect_failure(7, {.more = idle}, "after idle had said that the design was empty");
    expect_failure(8, {.more = "out.last = out_last\n"}, "out.last ha");
    expect_failure(9, {.more = "in.tag = in_data[107:100]\nout.tag = out_tag\n"}, "point ");
    expect_failure(10, {.ready = "constant.out_ready = 1\n", .more = kColor}, "colour");
    expect_failure(11, {}, "missing fragment");
    expect_failure(12, {}, "hang: ");
    expect_failure(13, {.state = kApbState}, "PSLVERR for a write of address 0x024");
    expect_failure(14, {}, "out.valid is high before any point was sent");
  }

  void expect_inputs_to_be_held_to_the_ports() {
    dir_.write("fine.scene", "api vulkan\ngl_PointSize 3\npoint 5.01 5\npoint 7 7\n");
    const auto rounded = cosim({}, 0, {"fine.scene"});
    EXPECT_EQ(rounded.status, 0);
    EXPECT_THAT(rounded.err,
                HasSubstr("1 point was rounded to what the design's ports hold (in.x)"));
    dir_.write("far.scene", "api vulkan\ngl_PointSize 3\npoint 5 5\npoint 5 4096\n");
    expect_refusal(cosim({}, 0, {"far.scene"}), "point 1 does not fit the design's ports: its y");
    expect_refusal(cosim({}, 0, {"a.scene", "--verdict", "bit-exact"}), "the ports of pru_top");
  }
};

// One test, since all of it needs the one compiled design.
TEST_F(ManyPorts, EachStylePassesAndEachFaultFails) {
  expect_each_style_to_pass();
  expect_each_fault_to_fail();
  expect_inputs_to_be_held_to_the_ports();
}

}  // namespace
}  // namespace pru::test
