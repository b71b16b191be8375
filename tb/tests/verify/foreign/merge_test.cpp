// Shards that ran in checkouts of their own.
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

constexpr std::string_view kInertTop = R"(`include "value.svh"
module pru_top (
  input clk_i, rst_ni, psel_i, penable_i, pwrite_i, vertex_tvalid_i, quad_tready_i,
  input [11:0] paddr_i, input [31:0] pwdata_i, input [319:0] vertex_tdata_i,
  output [31:0] prdata_o, output [447:0] quad_tdata_o,
  output pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, idle_o);
  assign {pready_o, pslverr_o, vertex_tready_o, quad_tvalid_o, idle_o} = 5'b10101;
  assign prdata_o = `VALUE;
endmodule
)";

class Checkouts : public CommandLine {
 protected:
  void run_shard(const std::string& checkout, const std::string& shard, const std::string& value,
                 std::vector<std::string> options) {
    const auto folder = dir_.path() / checkout;
    create_directories(folder);
    dir_.write(checkout + "/pru_top.sv", kInertTop);
    dir_.write(checkout + "/value.svh", "`define VALUE " + value + "\n");
    dir_.write(checkout + "/pru.f", "// Made in " + checkout + "\n+incdir+. pru_top.sv " + macros_);
    dir_.write(checkout + "/build.log", checkout);
    options.insert(options.begin(), {"regress", "--scene", "../a.scene", "--scene", "../a.scene",
                                     "--shard", shard, "--explain", "0", "--out", "../shards"});
    const auto result = run_pru(options, {.directory = folder});
    EXPECT_EQ(result.status, 1) << result.err;
  }

  void expect_only_a_change_to_be_refused(const std::vector<std::string>& design) {
    run_shard("first", "1/2", "1", design);
    run_shard("a second", "2/2", "1", design);
    EXPECT_THAT(pru({"regress", "--merge", "shards"}).out, testing::HasSubstr("2 failed"));
    run_shard("a second", "2/2", "2", design);
    expect_refusal(pru({"regress", "--merge", "shards"}), "results-2-of-2.jsonl: run on other RTL");
    EXPECT_THAT(pru({"regress", "--merge", "shards", "--any-rtl"}).out,
                testing::HasSubstr("2 failed"));
    macros_ = "+define+OTHER";
    run_shard("a second", "2/2", "1", design);
    expect_refusal(pru({"regress", "--merge", "shards"}), "run on other RTL");
  }

  std::string macros_;
};

TEST_F(Checkouts, OfSomebodysSourcesMergeUnlessTheyDiffer) {
  expect_only_a_change_to_be_refused({"--source", "pru.f"});
}

TEST_F(Checkouts, OfACopyOfTheRtlMergeUnlessTheyDiffer) {
  expect_only_a_change_to_be_refused({"--rtl", ".", "--no-assertions"});
}

}  // namespace
}  // namespace pru::test
