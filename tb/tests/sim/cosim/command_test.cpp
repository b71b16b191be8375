#include <gmock/gmock.h>

#include <boost/json/parse.hpp>
#include <map>

#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::cosim {
namespace {

class Commands : public testing::Test {
 protected:
  util::ProcessResult pru(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin() + 1,
                     test::source_dir() / "tb/examples/scenes/attenuation.scene");
    return test::run_pru(arguments, {.directory = dir_.path()});
  }
  std::string text_of(const std::string& name) { return test::read_file(dir_.path() / name); }
  boost::json::value json_of(const std::string& name) { return boost::json::parse(text_of(name)); }

 private:
  test::TempDir dir_;
};

TEST_F(Commands, EveryBitExactEngineWritesTheSameFiles) {
  const auto outputs = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--fragments", "f.csv", "--setup", "s.csv", "--image",
                                       "i.png", "--stall", "0.4"});
    EXPECT_EQ(pru(arguments).status, 0);
    return text_of("f.csv") + text_of("s.csv") + text_of("i.png");
  };
  const std::string expected = outputs({"run", "--engine", "fixed"});
  EXPECT_TRUE(outputs({"run"}) == expected);
  EXPECT_TRUE(outputs({"run", "--engine", "rtl"}) == expected);
  EXPECT_TRUE(outputs({"cosim"}) == expected);
}

TEST_F(Commands, TheSummaryAndTheStatisticsHaveBothCycleCounts) {
  const auto result = pru({"cosim", "--stall", "0.5", "--stats", "both.json"});
  pru({"run", "--stall", "0.5", "--stats", "model.json"});
  pru({"run", "--stall", "0.5", "--engine", "rtl", "--stats", "rtl.json"});
  EXPECT_THAT(result.out,
              testing::ContainsRegex("48 points, .* fragments, .* 0 mismatches\n"
                                     "cycles: model [0-9,]+, RTL [0-9,]+, error 0.00%.*\n"
                                     "bottleneck: sink"));
  EXPECT_EQ(json_of("both.json").at("model_cycles"), json_of("model.json").at("cycles"));
  EXPECT_EQ(json_of("both.json").at("rtl_cycles"), json_of("rtl.json").at("cycles"));
}

TEST_F(Commands, TheTimelineHasATrackForEachStageAndSlicesThatDoNotOverlap) {
  ASSERT_EQ(pru({"run", "--timeline", "t.json", "--stats", "s.json"}).status, 0);
  const boost::json::value trace = json_of("t.json");
  std::map<std::int64_t, std::string> names;
  std::map<std::string, int> slices;
  std::map<std::string, long> end;
  for (const auto& event : trace.at("traceEvents").as_array()) {
    if (event.at("name") == "thread_name") {
      names[event.at("tid").as_int64()] = event.at("args").at("name").as_string().c_str();
    }
    if (event.at("ph") != "X") continue;
    const std::string& track = names.at(event.at("tid").as_int64());
    const long start = std::lround(1000 * event.at("ts").as_double());
    EXPECT_GE(start, end[track]);
    end[track] = start + std::lround(1000 * event.at("dur").as_double());
    ++slices[track];
  }
  EXPECT_EQ(slices, (std::map<std::string, int>{
                        {"setup", 48}, {"rows", 48}, {"walk", 48}, {"output", 48}}));
  EXPECT_EQ(end["output"], json_of("s.json").at("cycles").as_int64());
}

TEST_F(Commands, WhatAnEngineLacksIsRefused) {
  for (const auto& [arguments, message] : std::map<std::vector<std::string>, std::string>{
           {{"run", "--waves", "w.fst"}, "--waves needs --engine rtl"},
           {{"run", "--engine", "rtl", "--timeline", "t.json"}, "--timeline needs --engine tlm"},
           {{"cosim", "--waves", "-"}, "regular file"},
           {{"cosim", "--rtl", "."}, "no pru.f"},
           {{"cosim", "--set", "quad_rate=2"}, "quad_rate = 2: the RTL has 1, 1/2"}}) {
    const auto result = pru(arguments);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace pru::cosim
