// How somebody's sources become a design: ports, lists, the cache, and designs that stop.
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

constexpr std::string_view kStub = R"(`include "limit.svh"
module stub #(parameter int Extra = 0) (
  input clk_i, rst_ni, psel_i, penable_i, pwrite_i, vertex_tvalid_i, quad_tready_i,
  input [11:0] paddr_i, input [31:0] pwdata_i, input [319:0] vertex_tdata_i,
  output [31:0] prdata_o, output [447:0] quad_tdata_o,
  output pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, idle_o);
  int cycles;
  assign {pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, idle_o} = 5'b10100;
  always @(posedge clk_i) begin
    cycles <= #1 rst_ni ? cycles + 1 : 0;
    if (cycles >= `LIMIT + Extra || cycles < 0) $finish;
  end
endmodule
)";

class Sources : public CommandLine {
 protected:
  using Changes = std::vector<std::pair<std::string, std::string>>;

  void write_stub(const Changes& changes) {
    std::string text(kStub);
    for (const auto& [from, to] : changes) text.replace(text.find(from), from.size(), to);
    dir_.write("stub.sv", text);
  }

  util::ProcessResult with_stub(const Changes& changes) {
    write_stub(changes);
    dir_.write("limit.svh", "`define LIMIT 1\n");
    return pru({"cosim", "a.scene", "--source", "stub.sv"});
  }
};

TEST_F(Sources, EveryWrongPortIsNamed) {
  const auto result = with_stub({{"quad_tready_i", "quad_ready_i"},
                                 {"[319:0]", "[287:0]"},
                                 {"input [11:0] paddr_i", "output [11:0] paddr_i"},
                                 {"pwdata_i", "pwdata_i [2]"},
                                 {"idle_o);", "idle_o, setup_valid_o, debug_o);"}});
  for (const char* words :
       {"quad_tready_i is missing: it must be an input of 1 bit; did you mean 'quad_ready_i'?",
        "quad_ready_i is an input that the testbench does not drive",
        "vertex_tdata_i is an input of 288 bits: it must be an input of 320 bits",
        "paddr_i is an output of 12 bits: it must be an input of 12 bits",
        "pwdata_i is an unpacked array", "setup_data_o is missing"}) {
    expect_refusal(result, words);
  }
  EXPECT_THAT(result.err, testing::Not(testing::HasSubstr("debug_o is")));
}

TEST_F(Sources, BadSourcesAndOptionsAreRefused) {
  expect_refusal(with_stub({{"int cycles;", "int cycles"}}), "stub.sv:8:");
  const auto cosim = [this](std::vector<std::string> words) {
    words.insert(words.begin(), {"cosim", "a.scene"});
    return pru(words);
  };
  expect_refusal(cosim({"--source", "none.f"}), "none.f: no such file");
  expect_refusal(cosim({"--source", "stub.sv", "--include", "none"}), "none: no such folder");
  expect_refusal(cosim({"--top", "stub"}), "need a --source");
  expect_refusal(cosim({"--source", "stub.sv", "--rtl", "."}), "give one");
  expect_refusal(cosim({"--source", "stub.sv", "--waves", "stub.sv"}), "stub.sv");
  EXPECT_THAT(content("stub.sv"), testing::HasSubstr("endmodule"));
}

// The stub's $finish would fire on the noise before reset, too, and twice would exit with 0.
TEST_F(Sources, AChangedIncludeIsSeenAndFinishIsAFailure) {
  for (const char* folder : {"my rtl/src", "my rtl/inc", "lists"}) {
    create_directories(dir_.path() / folder);
  }
  dir_.write("my rtl/src/stub.sv", kStub);
  dir_.write("my rtl/own.f", "// From the list's folder.\n+incdir+inc\nsrc/stub.sv\n");
  const auto run = [this](const std::string& list, const std::string& extra = "0") {
    return pru({"cosim", "a.scene", "--source", list, "--parameter", "Extra=" + extra});
  };
  for (const std::string limit : {"20", "30"}) {
    dir_.write("my rtl/inc/limit.svh", "`define LIMIT " + limit + "\n");
    const auto result = run("my rtl/own.f");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, testing::ContainsRegex("in cycle " + limit +
                                                   ": the RTL stopped: .finish, at .*:11"));
  }
  EXPECT_THAT(run("my rtl/own.f").err, testing::Not(testing::HasSubstr("Verilating")));

  create_directory_symlink(dir_.path() / "my rtl", dir_.path() / "rtl");
  dir_.write("lists/from_here.f", "+incdir+rtl/inc rtl/src/stub.sv\n");
  EXPECT_THAT(run("lists/from_here.f", "1000000").err, testing::HasSubstr("not become idle"));
}

TEST_F(Sources, AFinalBlockCanFailTheRunAndNoFileOfTheDesignIsReplaced) {
  write_stub({{"limit.svh", "limit.def"},
              {"5'b10100", "5'b10101"},
              {"endmodule", "final $error(\"left over\");\nendmodule"}});
  const std::string limit = "`define LIMIT 1000000\n";
  dir_.write("limit.def", limit);
  dir_.write("b.scene", "point -9 -9\n");
  for (const std::string command :
       {"cosim b.scene", "cosim b.scene --verdict bit-exact", "run b.scene --engine rtl",
        "regress --explain 0 --scene b.scene"}) {
    const auto result = bash("$PRU " + command + " --source stub.sv --verilator=--assert");
    EXPECT_EQ(result.status, 1) << command;
    EXPECT_THAT(result.out + result.err, testing::HasSubstr("in a final block: the RTL stopped"));
  }
  for (const std::string command :
       {"cosim b.scene --stats", "cosim b.scene --picture", "regress --html"}) {
    expect_refusal(bash("$PRU " + command + " limit.def --source stub.sv --verilator=--assert"),
                   "limit.def: cannot write");
    EXPECT_EQ(content("limit.def"), limit);
  }
}

}  // namespace
}  // namespace pru::test
