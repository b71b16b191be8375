// The solver, on designs small enough to know the answers.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tb/tests/support/support.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/mutation/formal.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/netlist/instant.hpp"

namespace pru::mutation {
namespace {

struct Operator {
  const char* text;  // Of a and b, or of s and t, which are the same but signed.
  int (*value)(int a, int b, int s, int t);
};

#define PRU_AS(text, value)                                                        \
  Operator {                                                                       \
    text,                                                                          \
        []([[maybe_unused]] int a, [[maybe_unused]] int b, [[maybe_unused]] int s, \
           [[maybe_unused]] int t) -> int { return value; }                        \
  }
#define PRU_SAME(value) PRU_AS(#value, value)

const std::array kOperators{PRU_SAME(a + b),
                            PRU_SAME(s - t),
                            PRU_SAME(a* b),
                            PRU_SAME(s* t),
                            PRU_SAME(-s),
                            PRU_SAME(~a),
                            PRU_SAME(s& t),
                            PRU_SAME(a | b),
                            PRU_SAME(s ^ t),
                            PRU_SAME(a / (b | 1)),
                            PRU_SAME(s / (t | 1)),
                            PRU_SAME(s % (t | 1)),
                            PRU_SAME(a < b),
                            PRU_SAME(s < t),
                            PRU_SAME(s <= t),
                            PRU_SAME(a > b),
                            PRU_SAME(s >= t),
                            PRU_SAME(a == b),
                            PRU_SAME(s != t),
                            PRU_SAME(a << b),
                            PRU_SAME(a >> b),
                            PRU_SAME(!a),
                            PRU_SAME(a&& b),
                            PRU_SAME(a || b),
                            PRU_SAME(a ? s : t),
                            PRU_AS("s >>> b", s >> b),
                            PRU_AS("s >> b", (s & 255) >> b),
                            PRU_AS("s < b", a < b),
                            PRU_AS("a ~^ b", ~(a ^ b)),
                            PRU_AS("&a", a == 15),
                            PRU_AS("^a", std::popcount(1U * a) & 1),
                            PRU_AS("a[b[1:0]]", a >> (b & 3) & 1)};

TEST(Netlist, GivesEachOperatorsValueForAllOperands) {
  test::TempDir dir;
  std::string text =
      fmt::format("module m(input [3:0] a, b, output [{}:0] y); wire signed [3:0] s = a, t = b;\n",
                  8 * kOperators.size() - 1);
  for (std::size_t n = 0; n < kOperators.size(); ++n)
    text += fmt::format("assign y[{}+:8] = {};\n", 8 * n, kOperators[n].text);
  dir.write("m.v", text + "endmodule\n");
  const auto yosys = util::run_process({"yosys", "-q", "-p", "read_verilog m.v; write_json -"},
                                       {.directory = dir.path()});
  ASSERT_EQ(yosys.status, 0) << yosys.err;
  const netlist::Netlist design(yosys.out, "m");
  netlist::Nets inputs = design.inputs.at("a");
  inputs.insert(inputs.end(), design.inputs.at("b").begin(), design.inputs.at("b").end());
  for (int both = 0; both < 256; ++both) {
    netlist::Aig aig;
    const auto bits = settled(design, aig, design.outputs.at("y"), [&](netlist::Net net) {
      return both >> (std::ranges::find(inputs, net) - inputs.begin()) & 1;
    });
    const int a = both & 15;
    const int b = both >> 4;
    for (std::size_t n = 0; n < kOperators.size(); ++n) {
      int value = 0;
      for (int bit = 0; bit < 8; ++bit) value |= static_cast<int>(bits[8 * n + bit]) << bit;
      ASSERT_EQ(value, kOperators[n].value(a, b, (a ^ 8) - 8, (b ^ 8) - 8) & 255)
          << kOperators[n].text << " of " << a << " and " << b;
    }
  }
}

constexpr const char* kPipeline = R"(module pru_top (
    input logic clk_i, rst_ni, en_i, input logic [31:0] a_i,
    output logic quad_tvalid_o, setup_valid_o, output logic [31:0] quad_tdata_o, setup_data_o
);
  logic [31:0] held_q, kept_q, spare_q, count_q;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_q <= 32'd0;
    else count_q <= count_q + 32'd1;
  end
  always_ff @(posedge clk_i) begin
    if (en_i) held_q <= a_i > 32'd998 ? 32'd1000 : a_i;
    if (en_i) kept_q <= held_q;
    if (en_i) spare_q <= ~a_i;
  end
  assign quad_tvalid_o = en_i;
  assign quad_tdata_o = {spare_q[15:0], kept_q[15:0]} & {32{en_i}};
  assign setup_valid_o = count_q[31];
  assign setup_data_o = kept_q;
endmodule
)";

// The line and the kind of each fault that is proved equivalent.
std::vector<std::string> proved_in(const char* top) {
  test::TempDir dir;
  dir.write("pru.f", "pru_pkg.sv\npru_top.sv\n");
  dir.write(
      "pru_pkg.sv",
      "package pru_pkg; typedef struct packed { logic [7:0] high, low; } pair_t; endpackage\n");
  dir.write("pru_top.sv", top);
  const std::vector<Fault> faults = all_faults(read_sources(dir.path()));
  EXPECT_GT(faults.size(), 12U);
  std::vector<std::string> proved;
  prove_equivalent({Config{}, dir.path()}, faults, 1, [&](std::size_t n, const Finding& finding) {
    if (finding.proved)
      proved.push_back(fmt::format("{} {}", faults[n].line, faults[n].kind_name()));
  });
  return proved;
}

TEST(Solver, TakesAMemberAndASelectAtTheirOwnWidths) {
  EXPECT_THAT(proved_in(R"(module pru_top (
    input logic clk_i, at_i, input pru_pkg::pair_t a_i, output logic [7:0] y_o, output pru_pkg::pair_t pair_o, output logic [1:0] bits_o
);
  logic [7:0] slots_q[2];
  assign y_o = slots_q[at_i];
  always_ff @(posedge clk_i) begin
    pair_o.low <= 8'(a_i.high);
    slots_q[at_i] <= a_i.low;
    bits_o[1] <= at_i;
  end
endmodule
)"),
              testing::IsEmpty());
}

TEST(Solver, ShowsOnlyThoseFaultsEquivalentThatAre) {
  // No value up to 1,000 has the rare patterns, and the spare register's flip is in its unread
  // half. Not among them are the counter's rare flip and its top bit, which take millions of cycles
  // to show.
  EXPECT_THAT(proved_in(kPipeline), testing::UnorderedElementsAre(
                                        "11 width", "11 narrow", "11 rare", "12 width", "12 narrow",
                                        "12 rare", "13 width", "13 narrow", "13 rare"));
}

}  // namespace
}  // namespace pru::mutation
