// One design for --counters, --patience, --verilator, DPI imports and the noise at power-on.
#include <set>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// It draws nothing, reads as 0, and after reset is deaf for as long as its imports say.
constexpr std::string_view kSleeper = R"(module sleeper (
  input clk_i, rst_ni, psel_i, penable_i, pwrite_i, vertex_tvalid_i, quad_tready_i,
  input [11:0] paddr_i, input [31:0] pwdata_i, input [319:0] vertex_tdata_i,
  output [31:0] prdata_o, output [447:0] quad_tdata_o,
  output pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, idle_o);
  import "DPI-C" function int from_cpp();
  import "DPI-C" function int from_c();
  import "DPI-C" function int from_list();
  int left;
  logic [31:0] unreset;
  assign {pslverr_o, quad_tvalid_o, idle_o, prdata_o} = {3'b001, 32'b0};
  assign {pready_o, vertex_tready_o} = {2{left == 0}};
  always @(posedge clk_i) begin
    left <= !rst_ni ? from_cpp() + from_c() + from_list() : left > 0 ? left - 1 : 0;
    if (psel_i && pready_o && paddr_i == 'h4c) unreset <= pwdata_i;
    if (vertex_tvalid_i && vertex_tdata_i[95]) assert (0) else $error("noise %h", unreset);
  end
endmodule
)";

class ForeignOptions : public CommandLine {
 protected:
  ForeignOptions() {
    for (const char* folder : {"my c", "my headers", "lists"}) {
      create_directories(dir_.path() / folder);
    }
    dir_.write("sleeper.sv", kSleeper);
    dir_.write("my c/part.cpp",
               "#include \"nap.h\"\n#include \"Vdut__Dpi.h\"\n"
               "int from_cpp() { return NAP; }\n");
    dir_.write("my c/part.c", "#include <math.h>\nint from_c(void) { return 20; }\n");
    dir_.write("my headers/nap.h", "#define NAP 100\n");
    dir_.write("listed.cpp", "extern \"C\" int from_list() { return 3; }\n");
    dir_.write("lists/all.f", "sleeper.sv listed.cpp\n");
    dir_.write("outside.scene", "point -9 -9\n");
    dir_.write("behind.scene", "point -9 -9 -1\n");
  }

  util::ProcessResult sleeper(std::vector<std::string> arguments) {
    arguments.insert(arguments.end(),
                     {"--source", "lists/all.f", "--source", "my c/part.cpp", "--source",
                      "my c/part.c", "--include", "my headers", "--verilator=--assert"});
    return pru(std::move(arguments));
  }

  static std::string noise_in(const util::ProcessResult& result) {
    const std::string text = result.out + result.err;
    const std::size_t at = text.find("noise ");
    EXPECT_EQ(result.status, 1);
    EXPECT_NE(at, std::string::npos) << text;
    return at == std::string::npos ? "" : text.substr(at, 14);
  }
};

// One test, since all of it needs the one compiled design.
TEST_F(ForeignOptions, EachReachesTheDesignOrTheBench) {
  const auto patient = sleeper({"cosim", "outside.scene", "--patience", "123"});
  ASSERT_EQ(patient.status, 0) << patient.err;
  const auto impatient = sleeper({"cosim", "outside.scene", "--patience", "122"});
  EXPECT_EQ(impatient.status, 1);
  EXPECT_THAT(impatient.err, HasSubstr("hang: for 123 cycles"));
  EXPECT_THAT(impatient.err, Not(HasSubstr("Verilating")));

  const auto counted = sleeper({"cosim", "outside.scene", "--counters"});
  EXPECT_EQ(counted.status, 1);
  EXPECT_THAT(counted.err, HasSubstr("the counter of points reads 0; the ports show 1"));

  // Only --assert shows the noise. A scene's seed gives the same as the option does.
  std::set<std::string> noises;
  for (const std::string seed : {"0", "7"}) {
    const std::string noise = noise_in(sleeper({"cosim", "behind.scene", "--seed", seed}));
    dir_.write("seeded.scene", "# bench: seed=" + seed + "\npoint -9 -9 -1\n");
    EXPECT_EQ(noise_in(sleeper({"regress", "--scene", "seeded.scene", "--explain", "0"})), noise);
    noises.insert(noise);
  }
  EXPECT_EQ(noises.size(), 2U);

  // The kept design does not hide a change to a header.
  dir_.write("my headers/nap.h", "#define NAP undeclared\n");
  expect_refusal(sleeper({"cosim", "outside.scene"}), "undeclared");
}

}  // namespace
}  // namespace pru::test
