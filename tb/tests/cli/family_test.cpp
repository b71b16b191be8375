// Units that leave features out, or run slowly, as a user of the command meets them.
#include <fmt/core.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Family : public CommandLine {
 protected:
  util::ProcessResult fragments(const std::string& scene, const std::string& setting,
                                const std::string& engine = "fixed") {
    dir_.write("b.scene", scene);
    return pru({"run", "b.scene", "--engine", engine, "--fragments", "-", "--set", setting});
  }
};

TEST_F(Family, APointThatNeedsAMissingFeatureIsRefusedWithItsLine) {
  for (const auto& [key, state] : std::initializer_list<std::array<std::string, 2>>{
           {"with_smooth", "framebuffer 16 16\nglEnable GL_POINT_SMOOTH\n"},
           {"with_sampled", "framebuffer 16 16 4\nglPointSize 3\n"},
           {"with_attenuation",
            "framebuffer 16 16\nglPointParameterfv GL_POINT_DISTANCE_ATTENUATION 1 1 0\n"},
           {"with_attenuation", "framebuffer 16 16\nglPointParameterf GL_POINT_SIZE_MIN 2\n"},
           {"with_attenuation", "glPointSize 9\nglPointParameterf GL_POINT_SIZE_MAX 8\n"},
           {"with_fade", "framebuffer 16 16 4\nglPointSize 0.5\n"}}) {
    const auto result = fragments(state + "point 8 8\n", key + "=0");
    expect_refusal(result, "b.scene:3: this point needs");
    expect_refusal(result, key + " = 0");
  }
  dir_.write("a.xyz", "0 0 0\n1 1 1\n");
  expect_refusal(draw({"a.xyz", "--config", "sprite"}), "a.xyz: the way this cloud is drawn needs");
}

TEST_F(Family, AFeatureThatAPointDoesNotUseChangesNoBit) {
  const std::string scene =
      "framebuffer 16 16 4\nglPointSize 3\nglPointParameterf GL_POINT_SIZE_MAX 3\npoint 8.3 8.6\n";
  const std::string whole = fragments(scene, "with_smooth=1").out;
  EXPECT_GT(std::ranges::count(whole, '\n'), 2);
  for (const char* key : {"smooth", "attenuation", "fade", "coords", "counters", "setup_port"}) {
    EXPECT_EQ(fragments(scene, fmt::format("with_{}=0", key)).out, whole) << key;
  }
}

// The statement `vertex` goes straight to the unit.
TEST_F(Family, TheUnitsOwnAnswerToAMissingFeatureIsDefined) {
  for (const auto& [key, asked, drawn] : std::initializer_list<std::array<std::string, 3>>{
           {"with_smooth", "glEnable GL_POINT_SMOOTH\n", ""},
           {"with_sampled", "framebuffer 16 16 4\n",
            "framebuffer 16 16 4\nglEnable GL_POINT_SPRITE\n"},
           {"with_attenuation", "glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 0 1 0\n", ""},
           {"with_fade", "framebuffer 16 16 4\nglPointParameterf GL_POINT_FADE_THRESHOLD_SIZE 6\n",
            "framebuffer 16 16 4\n"}}) {
    for (const char* engine : {"exact", "fixed"}) {
      const auto run = [&, name = key](const std::string& state, int with) {
        return fragments(
                   fmt::format("glPointSize 3\n{}vertex 8.3 8.6 0 0 0 -5 0 0xffffffff 0\n", state),
                   fmt::format("{}={}", name, with), engine)
            .out;
      };
      EXPECT_EQ(run(asked, 0), run(drawn, 1)) << key << " " << engine;
      EXPECT_NE(run(asked, 0), run(asked, 1)) << key << " " << engine;
    }
  }
}

TEST_F(Family, MethodsAndRatesAreWrittenAsWordsAndFractions) {
  const auto saved = pru({"config", "--set", "coverage_method=Table", "--set", "setup_rate=1/16"});
  EXPECT_THAT(saved.out, testing::AllOf(HasSubstr("coverage_method = table\n"),
                                        HasSubstr("setup_rate = 0.0625\n")));
  dir_.write("a.cfg", saved.out);
  EXPECT_EQ(pru({"config", "--config", "a.cfg"}).out, saved.out);
  expect_refusal(pru({"config", "--set", "coverage_method=1"}), "it must be cordic or table");
  expect_refusal(pru({"config", "--set", "with_fade=2"}), "it must be 0 or 1");
  expect_refusal(pru({"config", "--set", "row_rate=1/0"}), "row_rate = 1/0");
  expect_refusal(pru({"config", "--config", "lean", "--set", "coverage_bits=16"}), "or use cordic");
}

TEST_F(Family, ARateThatOnlyTheModelHasIsCalledAPrediction) {
  EXPECT_THAT(pru({"run", "a.scene", "--set", "row_rate=0.3", "--stats", "a.json"}).out,
              HasSubstr("a prediction"));
  EXPECT_THAT(content("a.json"), HasSubstr("\"cycles_are_predicted\": true"));
  EXPECT_THAT(pru({"run", "a.scene", "--set", "row_rate=1/4", "--stats", "a.json"}).out,
              Not(HasSubstr("predict")));
  EXPECT_THAT(content("a.json"), Not(HasSubstr("predict")));
  expect_refusal(pru({"cosim", "a.scene", "--set", "row_rate=0.3"}), "the RTL has 1, 1/2");
}

TEST_F(Family, AFlushMayLeaveMoreQuadsThanTheLargestPointHas) {
  dir_.write("a.cfg",
             "max_size = 2\nmax_disc_size = 1\nmax_samples = 1\nquad_fifo_depth = 64\n"
             "with_smooth = 0\nwith_sampled = 0\nwith_attenuation = 0\nwith_fade = 0\n");
  const auto result = pru({"regress", "--config", "a.cfg", "--only", "directed.flush_when_full",
                           "--no-assertions", "--out", "out"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

class FamilyPreset : public CommandLine, public testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(Family, FamilyPreset, testing::Values("lean", "compact", "sprite"),
                         [](const auto& preset) { return preset.param; });

TEST_P(FamilyPreset, PassesTheRegressionWithEveryBin) {
  const auto result = pru({"regress", "--config", GetParam(), "--count", "100", "--min-coverage",
                           "100", "--no-waves", "--out", "out"});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

}  // namespace
}  // namespace pru::test
