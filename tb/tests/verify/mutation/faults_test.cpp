#include <gmock/gmock.h>

#include <set>

#include "tb/tests/support/support.hpp"
#include "tb/verify/mutation/elaborated.hpp"
#include "tb/verify/mutation/flat_design.hpp"
#include "tb/verify/mutation/generator.hpp"

namespace pru::mutation {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

std::vector<Fault> faults_in(const std::string& text) { return all_faults({{"m.sv", text}}); }

template <typename Field>
std::vector<std::string> each(const std::vector<Fault>& faults, Field field) {
  std::vector<std::string> texts;
  for (const Fault& fault : faults) texts.emplace_back(std::invoke(field, fault));
  return texts;
}

std::vector<std::string> changes_in(const std::string& text) {
  return each(faults_in(text), &Fault::description);
}

TEST(Faults, FollowPrecedenceAndKeepTheGrouping) {
  EXPECT_THAT(changes_in("assign y = a + b * c < d; // e - f"),
              testing::UnorderedElementsAre("b * c  ->  b + c", "a + b * c  ->  a - (b * c)",
                                            "a + b * c < d  ->  (a + b * c) <= d"));
}

TEST(Faults, OfARegister) {
  EXPECT_THAT(
      changes_in("always_ff @(posedge clk_i) if (!rst_ni) q <= 4'hb; else if (en_i[2]) q <= Top;"),
      testing::UnorderedElementsAre(
          "4'hb  ->  4'ha", "q <= 4'hb;  ->  left out", "en_i[2]  ->  en_i[1]", "en_i[2]  ->  1'b0",
          "en_i[2]  ->  1'b1", "Top  ->  one more", "q <= Top;  ->  left out"));
}

TEST(Faults, SpareWhatMustStayConstant) {
  EXPECT_THAT(
      changes_in("localparam int K = twice(2 + 3);\n"
                 "function automatic int sum(input int n, m); sum = n + m; endfunction\n"
                 "function automatic int twice(input int n); twice = sum(n, n); endfunction\n"
                 "assign y = {(W - 1){(W + 1)'(x[W-1:0])}};"),
      testing::ElementsAre("(W + 1)'(x[W-1:0])  ->  its top bit lost"));
}

TEST(Faults, AnIdOutlivesLayoutAndOtherStatementsButNotItsOwn) {
  const std::string id = faults_in("assign y = a + b;").at(0).id;
  EXPECT_THAT(each(faults_in("assign z = a + b;\n\nassign y =\n a+b; // Sum."), &Fault::id),
              testing::ElementsAre(Not(id), id));
  EXPECT_THAT(each(faults_in("assign y = a + c;"), &Fault::id), Not(Contains(id)));
}

TEST(Faults, AStatementThatIsNotUnderstoodIsNotedAndItsNeighboursAreNot) {
  std::vector<std::string> notes;
  const Sources sources{{"m.sv",
                         "always_comb begin w = a + b;\n x = a - * b;\n y = a | b; end\n"
                         "always begin v = a ^ b; forever u = a; end assign z = a & b;"}};
  const auto faults = all_faults(sources, [&](const std::string& note) { notes.push_back(note); });
  EXPECT_THAT(each(faults, &Fault::original), testing::ElementsAre("a + b", "a | b", "a & b"));
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("m.sv:2: expected an expression, not '*'"),
                                          HasSubstr("m.sv:4: expected a statement")));
}

TEST(Faults, AreFoundInEveryStyleOfStatement) {
  for (const char* text :
       {"wire [3:0] x = y, z = a + b;", "assign #1 x = y, z = a + b;", "always @* z = a + b;",
        "always @(a or b) (* full_case *) casez (s) 2'b1?: ; default z = #0.5 a + b; endcase",
        "function [3:0] f; input [3:0] a, b; integer n; f = a + b; endfunction",
        "function automatic word_t f(int a); word_t [1:0] w; return a + b; endfunction : f",
        "task t; do z += a + b; while (c); endtask", "always_comb begin : x int z = a + b; end : x",
        "always_comb unique case (s) inside [1:2], 4: begin n++; t(c); z = a + b; end endcase",
        "always_comb foreach (z[n]) begin ok: assert (c == d) else $error(\"\\\";\"); z[n] = a + "
        "b; end",
        "import \"DPI-C\" function int f(int a); assign \\z;x = a + b;",
        "module m(input [3:0] p, output q); endmodule module n; m u(.p(a + b), .q(y[3]));"}) {
    const auto faults =
        all_faults({{"m.sv", text}}, [](const std::string& note) { FAIL() << note; });
    EXPECT_THAT(each(faults, &Fault::description), testing::ElementsAre("a + b  ->  a - b"))
        << text;
  }
}

// The two are arms of one conditional operator, so a wider one would widen the sound one too.
TEST(Faults, AWideOperandOfALogicalOperatorStandsInAsOneBit) {
  EXPECT_THAT(each(faults_in("assign y = {!a, b && c};"),
                   [](const Fault& fault) { return fault.change.text; }),
              testing::ElementsAre("|(a)", "b || c", "|(b)", "|(c)"));
}

TEST(FlatDesign, HasTheLogicThatIsInUseAndLeavesOutWhatMustBeConstant) {
  test::TempDir dir;
  std::filesystem::create_directory(dir.path() / "lib");
  dir.write("lib/sum.vh", "`define SUM(a, b) (a + \\\n b)\n");
  dir.write("lib/leaf.v", "module leaf(input a, b, output y);\n assign y = a & b;\nendmodule\n");
  dir.write("waivers.vlt", "`verilator_config\nlint_off -rule WIDTH\n");
  dir.write("all.f", "// The design.\n+incdir+lib -y lib -GWide=1 waivers.vlt /* old.v */ top.v\n");
  dir.write("top.v", R"(`include "sum.vh"
module spare(input a, b, output y); assign y = a - b; endmodule
module top #(parameter Wide = 0) (input a, b, output x, y, z);
  function integer twice(input integer n); twice = n << n; endfunction
  wire [twice(1):0] sum = `SUM(a, b);
`ifdef OTHER
  assign x = a ^ b;
`else
  assign x = a | b;
`endif
  leaf u(.a(a), .b(b), .y(y));
endmodule
)");
  const FlatDesign flat({.foreign = {.sources = {dir.path() / "all.f"}, .top = "top"}});
  std::vector<std::string> notes;
  const auto note = [&](const std::string& text) { notes.push_back(text); };
  const std::vector<Fault> faults = flat.buildable(flat.faults(note), note);
  const auto place = [](const Fault& fault) {
    return std::filesystem::path(fault.file).filename().string() + ":" +
           std::to_string(fault.line) + " " + fault.original;
  };
  EXPECT_THAT(each(faults, place),
              testing::UnorderedElementsAre("top.v:5 a + b", "top.v:9 a | b", "leaf.v:2 a & b"));
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("top.v:4: no fault is planted")));
  EXPECT_THAT(flat.write(faults, dir.path() / "copy.sv").arguments, Contains("-GWide=1"));
  for (const char* own : {"top.v", "all.f", "lib/sum.vh"}) {
    EXPECT_THROW(std::ignore = flat.write(faults, dir.path() / own), InputError) << own;
  }
}

TEST(Faults, AFileThatIsCutShortOrNestsWithoutEndIsRefused) {
  for (const char* cut :
       {"always_comb if", "always_comb if (a)", "always_comb begin y = (a", "assign y = pkg::"}) {
    EXPECT_THAT([&] { faults_in(cut); }, testing::ThrowsMessage<InputError>(HasSubstr("m.sv:1: ")));
  }
  for (const std::string level : {"f(", "!", "a ? b : ", "begin "}) {
    std::string text = level == "begin " ? "always_comb " : "assign y = ";
    for (int depth = 0; depth < 100'000; ++depth) text += level;
    EXPECT_THAT([&] { faults_in(text); },
                testing::ThrowsMessage<InputError>(HasSubstr("m.sv:1: nested deeper")));
  }
}

TEST(Faults, NestInTheSwitchedCopy) {
  const Sources sources{{"m.sv", "always_comb q <= !a;"}};
  const std::vector<Fault> faults = all_faults(sources);
  ASSERT_THAT(each(faults, &Fault::kind_name),
              testing::ElementsAre("operator", "width", "narrow", "rare", "statement"));
  EXPECT_EQ(switch_faults(sources, std::array{faults[0], faults[4]}).at("m.sv"),
            "always_comb  begin if (pru_mutant::number != 2) "
            "q <= (pru_mutant::number == 1 ? (|(a)) : (!a)); end ");
  EXPECT_EQ(with_fault(sources, faults[0]), "always_comb q <= (|(a));");
}

TEST(Faults, AreOnlyInWhatTheConfigurationHas) {
  const std::vector<Fault> all = all_faults(read_sources(dut::rtl_dir()));
  const auto files_of = [&](const Config& config) {
    return each(elaborated_faults({config, dut::rtl_dir()}, all), &Fault::file);
  };
  const auto count = [](const std::vector<std::string>& files, const char* file) {
    return std::ranges::count(files, file);
  };
  const std::vector<std::string> every = each(all, &Fault::file);
  const std::vector<std::string> cordic = files_of({});
  const std::vector<std::string> table = files_of({.coverage_method = Config::kTable});
  EXPECT_EQ(count(cordic, "raster/pru_cap_table.sv"), 0);
  EXPECT_GT(count(table, "raster/pru_cap_table.sv"), 0);
  EXPECT_EQ(count(table, "math/pru_cordic.sv"), 0);
  EXPECT_EQ(count(cordic, "pru_pkg.sv"), count(every, "pru_pkg.sv"));
  // At the full rate, a divider has no loop.
  EXPECT_GT(count(cordic, "math/pru_divide.sv"), 0);
  EXPECT_LT(count(cordic, "math/pru_divide.sv"), count(every, "math/pru_divide.sv"));
}

TEST(Faults, TheCampaignsSampleHasEveryFileAndKindAndDependsOnTheSeed) {
  const Sources sources = read_sources(dut::rtl_dir());
  const std::vector<Fault> all = all_faults(sources);
  const auto distinct = [](const std::vector<std::string>& texts) {
    return std::set(texts.begin(), texts.end()).size();
  };
  EXPECT_EQ(distinct(each(all, &Fault::id)), all.size());
  const std::vector<Fault> sample = draw_faults(all, 1, 250);
  EXPECT_EQ(sample.size(), 250U);
  EXPECT_EQ(distinct(each(all, &Fault::file)),
            sources.size() - 1);  // pru_quarter only instantiates.
  EXPECT_EQ(distinct(each(sample, &Fault::file)), distinct(each(all, &Fault::file)));
  EXPECT_EQ(distinct(each(sample, &Fault::kind_name)), kFaultKindNames.size());
  EXPECT_EQ(draw_faults(all, 1, 10).back().id, sample[9].id);
  EXPECT_NE(each(draw_faults(all, 2, 250), &Fault::id), each(sample, &Fault::id));
}

}  // namespace
}  // namespace pru::mutation
