// Each bound assertion fires on a fault of its own. One build of the RTL has all the faults, in
// wrappers around its modules, and an environment variable chooses among them.
#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "pru/io/output/output_file.hpp"
#include "tb/tests/verify/regress/faulty.hpp"

namespace pru::regress {
namespace {

struct Plant {
  std::string module;
  std::string output;  // Its lowest bit is inverted in the cycle after `trigger`.
  std::string trigger;
  std::string rule;
};

std::vector<Plant> plants() {
  const std::string quad_waits = "quad_tvalid_o && !quad_tready_i";
  const std::string write_waits = "write_valid_o && !write_ready_i";
  const std::string point_waits = "point_valid_o && !point_ready_i";
  const std::string row_waits = "row_valid_o && !row_ready_i";
  std::vector<Plant> all{
      {"pru_top", "quad_tvalid_o", quad_waits, "u_quad_rules.valid_held"},
      {"pru_top", "quad_tdata_o", quad_waits, "u_quad_rules.data_held"},
      {"pru_top", "pslverr_o", "!psel_i", "u_apb_rules.error_at_end"},
      {"pru_top", "idle_o", quad_waits, "u_idle_rules.idle_is_empty"},
      {"pru_top", "idle_o", "!rst_ni", "u_idle_rules.idle_after_reset"},
      {"pru_apb", "write_valid_o", write_waits, "u_write_rules.valid_held"},
      {"pru_apb", "write_index_o", write_waits, "u_write_rules.data_held"},
      {"pru_setup", "point_valid_o", point_waits, "u_point_fifo.u_in_rules.valid_held"},
      {"pru_setup", "point_o", point_waits, "u_point_fifo.u_in_rules.data_held"},
      {"pru_rows", "row_valid_o", row_waits, "u_row_fifo.u_in_rules.valid_held"},
      {"pru_rows", "row_o", row_waits, "u_row_fifo.u_in_rules.data_held"},
      {"pru_cover", "quad_valid_o", "blocked_o", "u_quad_fifo.u_in_rules.valid_held"},
      {"pru_cover", "quad_o", "blocked_o", "u_quad_fifo.u_in_rules.data_held"}};
  for (const char* item : {"point", "row", "quad"}) {
    const std::string waits =
        fmt::format("Width == $bits(pru_pkg::{}_t) && out_valid_o && !out_ready_i", item);
    const std::string rules = fmt::format("u_{}_fifo.u_out_rules.", item);
    all.push_back({"pru_fifo", "out_valid_o", waits, rules + "valid_held"});
    all.push_back({"pru_fifo", "out_data_o", waits, rules + "data_held"});
  }
  return all;
}

// Renames the module, and puts in its place one with the same ports and its faults.
void wrap_module(const std::filesystem::path& file) {
  const std::string name = file.stem();
  std::map<std::string, std::string> flips;
  for (int number = 0; const Plant& plant : plants()) {
    ++number;
    if (plant.module != name) continue;
    // Noise from before the reset must trigger nothing.
    const char* guard = plant.trigger == "!rst_ni" ? "" : "rst_ni && ";
    flips[plant.output] += fmt::format(" || (fault == {} && {}{})", number, guard, plant.trigger);
  }
  if (flips.empty()) return;
  std::string body = R"sv(int fault; initial fault = $c32("atoi(getenv(\"PRU_PLANTED\"))");)sv";
  std::string connections;
  for (const auto& [port, when] : flips) {
    body += fmt::format(R"(
logic [$bits({0})-1:0] good_{0};
logic flip_{0};
always @(posedge clk_i) flip_{0} <= 1'b0{1};
assign {0} = good_{0} ^ $bits({0})'(flip_{0});
)",
                        port, when);
    connections += fmt::format(".{0}(good_{0}), ", port);
  }
  std::string text = test::read_file(file);
  const std::size_t start = text.find("module " + name);
  const std::string header = text.substr(start, text.find("\n);", start) - start);
  text.insert(start + ("module " + name).size(), "_good");
  io::write_file(
      file, fmt::format("{}{}\n);\n{}{}_good {} u_good ({}.*);\nendmodule\n", text, header, body,
                        name, name == "pru_fifo" ? "#(Width, Depth)" : "", connections));
}

// The build for waves is faulty only for the given noise.
class UnresetTarget : public ModelTarget {
 public:
  UnresetTarget(dut::Design design, std::uint64_t bad_noise)
      : ModelTarget(std::move(design)), bad_noise_(bad_noise) {}

  [[nodiscard]] std::unique_ptr<dut::Dut> load(bool waves) const override {
    if (!waves) return std::make_unique<FaultyDut>(ModelTarget::load(waves), wrong_coverage);
    return std::make_unique<UnresetDut>(ModelTarget::load(waves),
                                        [this](std::uint64_t seed) { return seed == bad_noise_; });
  }

 private:
  std::uint64_t bad_noise_;
};

class Assertions : public testing::Test {
 protected:
  Assertions() {
    dut::copy_rtl(dut::rtl_dir(), {}, design_.rtl_dir);
    const std::vector<std::filesystem::path> files(
        std::filesystem::recursive_directory_iterator(design_.rtl_dir), {});
    for (const auto& file : files) wrap_module(file);
    plant(0);
  }

  static void plant(int number) { setenv("PRU_PLANTED", std::to_string(number).c_str(), 1); }

  /// What Verilator prints in a scene with stalls and APB traffic.
  static std::string printed(const ModelTarget& target, dut::Dut& dut) {
    const std::array scenes{Suite({.only = {"directed.apb_in_traffic"}}, target.scope()).scene(0)};
    const auto run = [&] { return first_failure(target, scenes, dut) ? "failed" : "passed"; };
    const util::ForkResult result = util::Forked(run, 500).wait();
    EXPECT_EQ(result.answer, "failed");
    return result.output;
  }

  void expect_faults_of_the_design_to_fire() {
    const ModelTarget target(design_);
    const auto dut = target.load(false);
    for (int number = 0; const Plant& fault : plants()) {
      plant(++number);
      EXPECT_THAT(printed(target, *dut), HasSubstr(fault.rule));
    }
    plant(0);
  }

  void expect_faults_of_the_bench_to_fire() {
    using dut::Inputs;
    using Spoil = std::function<void(Inputs & in, bool vertex_waits)>;
    for (const auto& [rule, spoil] : std::vector<std::pair<std::string, Spoil>>{
             {"u_vertex_rules.reset_first",
              [was_reset = false](Inputs&in, bool) mutable {
                in.vertex_tvalid |= std::exchange(was_reset, !in.rst_n);
              }},
             {"u_vertex_rules.valid_held",
              [](Inputs&in, bool waits) { in.vertex_tvalid &= !waits; }},
             {"u_vertex_rules.data_held", [](Inputs&in, bool waits) { in.vertex.color ^= waits; }},
             {"u_apb_rules.setup_first", [](Inputs&in, bool) { in.penable = in.psel; }},
             {"u_apb_rules.access_held", [](Inputs&in, bool) { in.psel &= !in.penable; }},
             {"u_apb_rules.request_held", [](Inputs&in, bool) { in.paddr ^= in.penable; }}}) {
      const FaultyTarget target(
          [spoil = spoil, waits = false](dut::Dut& good, Inputs in, dut::Outputs& out) mutable {
            spoil(in, waits);
            good.cycle(in, out);
            waits = in.vertex_tvalid && !out.vertex_tready;
          },
          design_);
      EXPECT_THAT(printed(target, *target.load(false)), HasSubstr(rule));
    }
  }

  void expect_explanations_with_waves() {
    plant(2);
    const Campaign campaign{.selection = {.only = {"directed.back_pressure"}}, .out = dir_.path()};
    const Failure failure =
        run_campaign(ModelTarget(design_), campaign).cases.at(0).failure.value();
    EXPECT_EQ(failure.kind, "assertion");
    EXPECT_THAT(failure.headline(), HasSubstr("u_quad_rules.data_held"));
    EXPECT_THAT(failure.text(), HasSubstr(" to 1 point"));
    const auto files = dir_.path() / "failures";
    EXPECT_GT(file_size(files / "directed.back_pressure.fst"), 10'000U);
    EXPECT_THAT(test::read_file(files / "directed.back_pressure.gtkw"), HasSubstr("quad_tvalid_o"));
    plant(0);
  }

  void expect_waves_only_of_a_run_that_fails() {
    plant(0);
    const auto scene =
        dir_.write("disc.scene",
                   "# bench: seed=1\nglEnable GL_POINT_SMOOTH\nglPointSize 30\npoint 20.3 20.1\n");
    const auto explanation = [&](std::uint64_t bad_noise) {
      const Campaign campaign{.selection = {.files = {scene}}, .out = dir_.path()};
      return run_campaign(UnresetTarget(design_, bad_noise), campaign)
          .cases.at(0)
          .failure.value()
          .text();
    };
    using testing::AllOf;
    for (const int noise : {1, 20}) EXPECT_THAT(explanation(noise), HasSubstr(".fst"));
    EXPECT_THAT(explanation(1000), AllOf(Not(HasSubstr(".fst")), HasSubstr("There are no waves")));
  }

  test::TempDir dir_;
  dut::Design design_ = with_assertions({.rtl_dir = dir_.path() / "rtl", .waves = true});
};

// One test, so that parallel ones do not each wait for the build.
TEST_F(Assertions, AreSilentOnTheGoodDesignAndEachFiresOnItsFault) {
  const Results clean = run_campaign(
      ModelTarget(design_), {.selection = {.count = 20}, .explain = 0, .out = dir_.path()});
  for (const auto& [index, result] : clean.cases) {
    ASSERT_FALSE(result.failure) << result.name << ": " << result.failure->message;
  }
  expect_faults_of_the_design_to_fire();
  expect_faults_of_the_bench_to_fire();
  expect_explanations_with_waves();
  expect_waves_only_of_a_run_that_fails();
}

}  // namespace
}  // namespace pru::regress
