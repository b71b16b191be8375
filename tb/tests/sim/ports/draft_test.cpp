// pru design. Verilator reads each module, and nothing is compiled.
#include "pru/check/design_file.hpp"
#include "tb/sim/ports/port_map.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Draft : public CommandLine {
 protected:
  // The draft, which must map the module's ports as it stands.
  std::string usable_draft(const std::string& verilog) {
    const auto source = dir_.write("a.sv", verilog);
    create_directory(dir_.path() / "files");
    const auto result = pru({"design", "a.sv", "--out", "files/a.design"});
    EXPECT_EQ(result.status, 0) << result.err;
    const auto file = check::read_design_file(dir_.path() / "files/a.design");
    ports::map_ports(file, file.profile(), dut::declared_ports({.foreign = {.sources = {source}}}));
    return content("files/a.design");
  }
};

TEST_F(Draft, NamesGiveTheKeysAndGuessesAreMarked) {
  const std::string draft = usable_draft(R"(module unit (
    input ACLK, ARESETn, s_vld, m_rdy, test_mode, input [10:0] screenW, screenH,
    input signed [13:0] posX, posY, input [9:0] psize, input [31:0] s_rgba,
    input cfg_psel, cfg_penable, cfg_pwrite, input [11:0] cfg_paddr, input [31:0] cfg_pwdata,
    output s_rdy, m_vld, busy, output [9:0] quad_x, quad_y, output [3:0] quad_mask,
    output [6:0] debug); endmodule)");
  for (const char* line :
       {"source = ../a.sv\n", "top = unit\n", "clock = ACLK\n", "reset_low = ARESETn\n",
        "idle = !busy\n", "apb = cfg_\\* +# Guess", "state.width = screenW\n", "in.ready = s_rdy\n",
        "in.x = posX s10.4 +# Guess", "in.size = psize u6.4 +# Guess", "out.ready = m_rdy\n",
        "out.lanes = 2x2 +# Guess", "out.live = quad_mask\n", "constant.test_mode = 0 +# Guess",
        "# The output debug has 7 bits", "has = square vertex-size +# Guess"}) {
    EXPECT_THAT(draft, ContainsRegex(line));
  }
  expect_refusal(pru({"design", "a.sv", "--out", "files/a.design"}), "does not replace a file");
  EXPECT_EQ(content("files/a.design"), draft);
}

TEST_F(Draft, TheMembersOfAStructBecomeSlices) {
  EXPECT_THAT(usable_draft(R"(
    typedef struct packed {logic signed [11:0] y, x;} place_t;
    typedef struct packed {logic [3:0][7:0] colour; place_t at; logic spare;} point_t;
    typedef struct packed {logic valid; logic [7:0] row, col;} pixel_t;
    module unit (input clk, rst, valid_i, input point_t point_i, output pixel_t pixel_o);
    endmodule)"),
              AllOf(HasSubstr("in.y = point_i[24:13] s8.4"), HasSubstr("in.color = point_i[56:25]"),
                    HasSubstr("constant.point_i[0] = 0"), HasSubstr("out.valid = pixel_o[16]"),
                    HasSubstr("out.x = pixel_o[7:0]"), HasSubstr("reset_high = rst")));
}

TEST_F(Draft, WhatNoNameGivesIsLeftToDo) {
  dir_.write("a.sv", "module unit (input clk, rst, s_tvalid, input [63:0] s_tdata); endmodule");
  EXPECT_THAT(pru({"design", "a.sv"}).out,
              AllOf(HasSubstr("# To do: in.x"), HasSubstr("s_tdata has 64 bits"),
                    Not(HasSubstr("To do: in.valid"))));
  EXPECT_THAT(pru({"design", source_dir() / "tb/examples/tiny_raster/tiny_raster.f"}).out,
              AllOf(HasSubstr("the ports of pru_top"), Not(HasSubstr("in.valid"))));
  dir_.write("a.sv", "module unit (input clk;\n");
  expect_refusal(pru({"design", "a.sv"}), "a.sv:1");
}

}  // namespace
}  // namespace pru::test
