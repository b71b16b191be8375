#include <unistd.h>

#include <csignal>

#include "tb/tests/support/command_line.hpp"
#include "tb/tests/verify/regress/faulty.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/scene_file.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::regress {
namespace {

class Regress : public test::CommandLine {
 protected:
  Campaign campaign_of(std::vector<std::string> names) {
    return {.selection = {.only = std::move(names)}, .waves = false, .out = dir_.path() / "out"};
  }
  util::ProcessResult regress(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"regress", "--no-assertions"});
    return pru(std::move(arguments));
  }
  /// A JUnit file without its times.
  std::string junit(const std::string& name) {
    return bash("sed 's/ time=\"[0-9.]*\"//' " + name).out;
  }
};

PinFault at_tag(std::uint32_t tag, const std::function<void()>& act) {
  return [=](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
    if (in.vertex.tag == tag) act();
    good.cycle(in, out);
  };
}

const std::vector<std::string> kAroundWideTags{"directed.reset_state", "directed.wide_tags",
                                               "directed.no_points"};
constexpr std::uint32_t kWideTag = 1U << 20;

TEST_F(Regress, ShardsMergeIntoTheResultOfOneRunWithFullCoverage) {
  const auto whole =
      regress({"--count", "40", "--seed", "5", "--min-coverage", "100", "--out", "a"});
  ASSERT_EQ(whole.status, 0) << whole.out << whole.err;
  EXPECT_THAT(whole.out, Not(HasSubstr("but a scene reached it")));
  for (const char* shard : {"1/3", "2/3"}) {
    EXPECT_EQ(regress({"--count", "40", "--seed", "5", "--shard", shard, "--out", "b"}).status, 0);
  }
  const auto partial = pru({"regress", "--merge", "b", "--out", "b"});
  EXPECT_EQ(partial.status, 1);
  for (const std::string& text : {partial.out, content("b/junit.xml"), content("b/report.html")}) {
    EXPECT_THAT(text, HasSubstr("missing or incomplete: --shard 3/3"));
  }

  EXPECT_EQ(regress({"--count", "40", "--seed", "5", "--shard", "3/3", "--out", "b"}).status, 0);
  EXPECT_EQ(pru({"regress", "--merge", "b", "--out", "b", "--min-coverage", "100"}).status, 0);
  EXPECT_EQ(junit("b/junit.xml"), junit("a/junit.xml"));
  const Results one = read_journal(dir_.path() / "a/results.jsonl");
  EXPECT_THAT(one.rtl, testing::MatchesRegex("[0-9a-f]{16}"));
  for (const auto& [index, merged] : read_journal(dir_.path() / "b/results.jsonl").cases) {
    EXPECT_EQ(merged.bins, one.cases.at(index).bins);
    EXPECT_EQ(merged.cycles, one.cases.at(index).cycles);
  }

  EXPECT_EQ(regress({"--count", "1", "--shard", "9/90", "--out", "b"}).status, 0);
  expect_refusal(pru({"regress", "--merge", "b"}), "of another regression");
}

TEST_F(Regress, AMergeThatIsRefusedLeavesNoEarlierPass) {
  ASSERT_EQ(regress({"--scene", "a.scene", "--out", "a"}).status, 0);
  ASSERT_EQ(regress({"--only", "random.0", "--out", "other"}).status, 0);
  bash("mkdir empty");
  for (const char* lost : {"gone", "empty", "other"}) {
    ASSERT_EQ(pru({"regress", "--merge", "a"}).status, 0);
    expect_refusal(pru({"regress", "--merge", "a", "--merge", lost}), lost);
    EXPECT_THAT(content("pru-regress/junit.xml"), HasSubstr(R"(failures="1")"));
    EXPECT_THAT(content("pru-regress/report.html"), AllOf(HasSubstr(lost), Not(HasSubstr("PASS"))));
  }
}

TEST_F(Regress, AFolderOfKeptScenesJoinsTheUsualOnes) {
  bash("mkdir kept none; cp a.scene kept/b.scene; cp a.scene kept; touch kept/a.png");
  const std::string files = "file.a\nfile.b\n";
  EXPECT_EQ(regress({"--list", "--scene", "kept"}).out, files);
  EXPECT_EQ(regress({"--list", "--scene", "kept", "--count", "2"}).out,
            files + regress({"--list", "--count", "2"}).out);
  expect_refusal(regress({"--scene", "none"}), "none: there is no .scene file");
}

TEST_F(Regress, TooLittleCoverageFailsAndShowsItsHoles) {
  const auto result = regress({"--scene", "a.scene", "--min-coverage", "50%", "--html", "a.html"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("1 passed, 0 failed"));
  EXPECT_THAT(content("a.html"), HasSubstr("smooth_coverage.partial"));
  EXPECT_THAT(content("a.html"), HasSubstr(R"(<p class="bad"><b>1 scene: 1 passed)"));
  const std::string xml = content("pru-regress/junit.xml");
  EXPECT_THAT(xml, HasSubstr(R"(tests="2" failures="1")"));
  for (const std::string& text : {result.out, xml}) {
    EXPECT_THAT(text, HasSubstr("below the 50% asked for\n  hole: mode."));
  }
}

TEST_F(Regress, ADesignThatDoesNotBuildLeavesNoEarlierPassBehind) {
  struct Broken : ModelTarget {
    [[nodiscard]] std::unique_ptr<dut::Dut> load(bool /*waves*/) const override {
      throw InputError("a.sv:3: syntax error");
    }
  };
  Campaign campaign = campaign_of({"directed.no_points"});
  ASSERT_EQ(summary_line(run_campaign(ModelTarget(), campaign)), "1 scene: 1 passed, 0 failed");
  EXPECT_THROW(run_campaign(Broken(), campaign), InputError);
  EXPECT_THAT(content("out/junit.xml"), HasSubstr("a.sv:3: syntax error</error>"));
  EXPECT_THAT(content("out/report.html"), HasSubstr("a.sv:3: syntax error"));
  const auto merged = pru({"regress", "--merge", "out"});
  EXPECT_EQ(merged.status, 1);
  EXPECT_THAT(merged.out, HasSubstr("1 unfinished\na.sv:3: syntax error"));
}

TEST_F(Regress, ARunThatIsKilledInABuildLeavesTrueReports) {
  struct KilledInBuild : FaultyTarget {
    explicit KilledInBuild(bool waves) : FaultyTarget(wrong_coverage), fatal(waves) {}
    [[nodiscard]] std::unique_ptr<dut::Dut> load(bool waves) const override {
      if (waves == fatal) std::raise(SIGKILL);
      return FaultyTarget::load(waves);
    }
    bool fatal;
  };
  Campaign campaign = campaign_of({"directed.apb_in_traffic"});
  campaign.waves = true;
  for (const bool waves : {false, true}) {
    run_campaign(ModelTarget(), campaign);
    const auto run = [&] { return summary_line(run_campaign(KilledInBuild(waves), campaign)); };
    EXPECT_THAT(util::Forked(run, 500).wait().ending, HasSubstr("signal 9"));
    EXPECT_THAT(content("out/junit.xml"), HasSubstr(waves ? "<failure" : "<error"));
    EXPECT_THAT(content("out/report.html"), HasSubstr(waves ? "1 failed" : "1 unfinished"));
  }
}

TEST_F(Regress, AFailuresFilesAreFoundAfterAMoveAndGoOnceItPasses) {
  const Campaign campaign = campaign_of({"directed.apb_in_traffic"});
  run_campaign(FaultyTarget(wrong_coverage), campaign);
  const std::string stem = "/failures/directed.apb_in_traffic";
  EXPECT_THAT(content("out/report.html"), HasSubstr("href=\"" + stem.substr(1) + ".scene\""));

  std::filesystem::copy(campaign.out, dir_.path() / "a b",
                        std::filesystem::copy_options::recursive);
  const auto merged = pru({"regress", "--merge", "a b", "--out", "all"});
  EXPECT_THAT(merged.out, HasSubstr("--scene 'a b" + stem + ".scene'"));
  EXPECT_THAT(content("all/report.html"), HasSubstr("href=\"../a%20b" + stem + ".png\""));
  EXPECT_THAT(content("all/junit.xml"), HasSubstr("[[ATTACHMENT|a b" + stem + ".png]]"));

  const auto input = dir_.write("out/failures/file.a.scene", kScene);
  ASSERT_EQ(regress({"--scene", "a.scene", "--scene", input, "--out", "out"}).status, 0);
  EXPECT_TRUE(std::filesystem::remove(input));
  EXPECT_FALSE(is_empty(campaign.out / "failures"));
  run_campaign(ModelTarget(), campaign);
  EXPECT_TRUE(is_empty(campaign.out / "failures"));
}

TEST_F(Regress, NoTwoScenesShareAName) {
  const auto listed = regress({"--list", "--scene", "a.scene", "--scene", "./a.scene", "--only",
                               "random.1", "--only", "random.1"});
  EXPECT_EQ(listed.out, "file.a\nfile.a-2\nrandom.1\n");
}

TEST_F(Regress, AShardThatRanAnOlderTextOfASceneIsNotMerged) {
  const auto shard = [&](const char* which) {
    return regress(
               {"--scene", "a.scene", "--only", "random.1", "--shard", which, "--out", "shards"})
        .status;
  };
  ASSERT_EQ(shard("1/2") + shard("2/2"), 0);
  EXPECT_EQ(pru({"regress", "--merge", "shards"}).status, 0);
  ASSERT_EQ(bash("tail -n 1 a.scene >> b && cat b >> a.scene").status, 0);
  ASSERT_EQ(shard("2/2"), 0);
  expect_refusal(pru({"regress", "--merge", "shards"}), "other contents of the scene files");
}

TEST_F(Regress, ASoakRunsAsManyPointsAsAsked) {
  const auto result = regress({"--soak", "12345"});
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(result.out, HasSubstr("12,345 points"));
}

TEST_F(Regress, BadUsageAndBadInput) {
  for (const char* shard : {"0/2", "3/2", "2", "1/0", "/"}) {
    expect_refusal(regress({"--shard", shard}), "--shard");
  }
  expect_refusal(regress({"--only", "directed.size"}), "no scene is named");
  expect_refusal(regress({"--only", "directed.fdae"}), "did you mean 'directed.fade'?");
  expect_refusal(regress({"--only", "fade"}), "did you mean 'directed.fade'?");
  expect_refusal(regress({"--soak", "9", "--count", "9"}), "does not go with");
  expect_refusal(regress({"--list", "--junit", "a.xml"}), "does not go with");
  expect_refusal(pru({"regress", "--merge", "a", "--lacks", "fade"}), "does not go with --lacks");
  expect_refusal(pru({"regress", "--merge", "a", "b"}), "each value needs its own --merge");
  expect_refusal(regress({"--any-rtl"}), "--any-rtl needs --merge");
  expect_refusal(regress({"--junit", "absent/a.xml"}), "absent/a.xml: cannot write");
  expect_refusal(regress({"--scene", "a.scene", "--junit", "a.scene"}), "also the input");
  dir_.write("b.scene", "# bench: stall=1\n");
  expect_refusal(regress({"--scene", "b.scene"}), "b.scene:1: stall must be");
  ASSERT_EQ(regress({"--scene", "a.scene"}).status, 0);
  dir_.write("cut.jsonl", content("pru-regress/results.jsonl") + "{\"index\":");
  EXPECT_EQ(pru({"regress", "--merge", "cut.jsonl"}).status, 0);
  dir_.write("bad.jsonl", content("cut.jsonl") + "0}\n");
  expect_refusal(pru({"regress", "--merge", "bad.jsonl"}), "bad.jsonl:3: there is no \"name\"");
}

TEST_F(Regress, ASceneFilesWarningsAreShown) {
  dir_.write("empty.scene", "");
  dir_.write("b.scene", "glPointSize -1\npoint 1 1\n");
  const auto result = regress({"--scene", "empty.scene", "--scene", "b.scene"});
  EXPECT_THAT(result.err, HasSubstr("empty.scene: the scene has no statements"));
  EXPECT_THAT(result.err, testing::ContainsRegex("b.scene:1: .*GL_INVALID_VALUE"));
}

TEST_F(Regress, ANameStaysText) {
  dir_.write("<b>&\"\xff.scene", kScene);
  ASSERT_EQ(regress({"--scene", "<b>&\"\xff.scene"}).status, 0);
  for (const char* report : {"pru-regress/junit.xml", "pru-regress/report.html"}) {
    EXPECT_THAT(content(report), HasSubstr("file.&lt;b&gt;&amp;&quot;"));
  }
  EXPECT_EQ(pru({"regress", "--merge", "pru-regress/results.jsonl"}).status, 0);
}

TEST_F(Regress, AFailureIsShrunkToOnePlainPointThatFailsAgain) {
  const FaultyTarget target(wrong_coverage);
  const Results results = run_campaign(target, campaign_of({"directed.apb_in_traffic"}));
  const Failure& failure = results.cases.at(0).failure.value();
  const auto path = dir_.path() / "out/failures/directed.apb_in_traffic.scene";
  const Scene small = read_scene_file(path, target.config());
  EXPECT_EQ(small.points(), 1U);
  EXPECT_EQ(small.traffic.stall, 0);
  EXPECT_EQ(small.disturbances, stimulus::Disturbances());
  EXPECT_THAT(failure.scene, Not(HasSubstr("glColor")));
  EXPECT_TRUE(first_failure(target, {&small, 1}, *target.load(false)));
  EXPECT_THAT(failure.text(), testing::EndsWith(failure.command));
  EXPECT_THAT(failure.text(), HasSubstr("\n  point "));
  EXPECT_THAT(failure.text(), HasSubstr("pru regress --seed 1 --only directed.apb_in_traffic"));
  EXPECT_THAT(failure.command, HasSubstr("pru regress --scene " + path.string()));
  EXPECT_THAT(content("out/failures/directed.apb_in_traffic.png"), testing::StartsWith("\x89PNG"));
  EXPECT_THAT(content("out/report.html"), HasSubstr("data:image/png;base64,iVBORw0KGgo"));
  EXPECT_EQ(read_journal(dir_.path() / "out/results.jsonl").cases.at(0).failure->text(),
            failure.text());
  // On the good design, the command passes.
  EXPECT_EQ(regress({"--scene", path}).status, 0);
}

TEST_F(Regress, ARepeatedFailureLeavesItsTurnToTheNext) {
  const auto twin = dir_.write("twin.scene", "glEnable GL_POINT_SMOOTH\npoint 4.7 4.4\n");
  Campaign campaign = campaign_of({});
  campaign.selection.files = {twin, twin, twin, twin, twin, twin};
  campaign.explain = 2;
  const FaultyTarget target([](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
    good.cycle(in, out);
    out.quad.z = 1;
  });
  const Results results = run_campaign(target, campaign);
  EXPECT_THAT(results.cases.at(0).failure->text(), Not(HasSubstr("the same scene")));
  EXPECT_THAT(results.cases.at(3).failure->text(), HasSubstr("the same scene as file.twin."));
  EXPECT_EQ(results.cases.at(4).failure->scene, "");
  EXPECT_THAT(pru({"regress", "--merge", "out", "--out", "all"}).out,
              HasSubstr("file.twin-2: it shrinks to a scene that is shown above"));
}

TEST_F(Regress, AMistypedPathLeavesTheLastReports) {
  ASSERT_EQ(regress({"--scene", "a.scene"}).status, 0);
  const std::string report = content("pru-regress/junit.xml");
  expect_refusal(regress({"--rtl", "absent"}), "absent: not a copy of the RTL");
  expect_refusal(pru({"regress", "--source", "absent.sv"}), "absent.sv: no such file");
  EXPECT_EQ(content("pru-regress/junit.xml"), report);
}

TEST_F(Regress, ABuildErrorNamesTheUsersCopy) {
  std::filesystem::create_directory(dir_.path() / "mine");
  dir_.write("mine/pru.f", "pru_top.sv\n");
  dir_.write("mine/pru_top.sv", "module pru_top;\n  assign;\nendmodule\n");
  expect_refusal(regress({"--rtl", "mine"}), "%Error: mine/pru_top.sv:2:");
}

TEST_F(Regress, ACrashFailsOnlyItsScene) {
  const FaultyTarget target(at_tag(kWideTag, [] { std::abort(); }));
  const Results results = run_campaign(target, campaign_of(kAroundWideTags));
  EXPECT_EQ(summary_line(results), "3 scenes: 2 passed, 1 failed");
  EXPECT_EQ(results.cases.at(1).failure->kind, "crash");
  EXPECT_THAT(results.cases.at(1).failure->scene, HasSubstr("skip 1048576\n"));
}

TEST_F(Regress, ASimulationThatNeverReturnsTimesOut) {
  const FaultyTarget target(at_tag(1, [] {
    while (true) pause();
  }));
  Campaign campaign = campaign_of({"random.0", "random.1"});
  campaign.timeout = 1;
  const Results results = run_campaign(target, campaign);
  for (const int index : {0, 1}) EXPECT_EQ(results.cases.at(index).failure->kind, "timeout");
}

TEST_F(Regress, AnInterruptedRunKeepsWhatHadFinished) {
  for (const int number : {SIGTERM, SIGKILL}) {
    const FaultyTarget target(at_tag(kWideTag, [number] {
      kill(getppid(), number);
      while (true) pause();
    }));
    const auto run = [&] {
      std::signal(SIGTERM, SIG_DFL);
      return summary_line(run_campaign(target, campaign_of(kAroundWideTags)));
    };
    EXPECT_THAT(util::Forked(run, 500).wait().ending,
                HasSubstr("signal " + std::to_string(number)));
    EXPECT_EQ(summary_line(read_journal(dir_.path() / "out/results.jsonl")),
              "3 scenes: 1 passed, 0 failed, 2 unfinished");
    EXPECT_THAT(content("out/junit.xml"), HasSubstr("scenes did not finish</error>"));
    EXPECT_THAT(content("out/report.html"), HasSubstr("unfinished"));
    if (number == SIGTERM) {
      EXPECT_THAT(content("out/junit.xml"), HasSubstr("directed.reset_state"));
    }
  }
}

// The number pins the generator: it says only that a seed still means what it did, everywhere.
TEST(Scenes, ASeedGivesTheSameOnEveryMachine) {
  std::uint64_t hash = 0;
  for (std::uint64_t number = 0; number < 40; ++number) {
    const Scene scene = stimulus::random_scene(stimulus::Scope(), 1, number);
    hash = mix_bits(hash + scene.traffic.seed + scene.disturbances.reset_after);
    for (const Command& command : scene.commands.commands) {
      const auto* vertex = std::get_if<Vertex>(&command);
      if (vertex == nullptr) {
        hash = mix_bits(hash + std::get<Write>(command).value);
        continue;
      }
      for (const auto word : std::bit_cast<std::array<std::uint64_t, 5>>(*vertex)) {
        hash = mix_bits(hash + word);
      }
    }
  }
  EXPECT_EQ(hash, 12355299849082833713U);
}

TEST_F(Regress, OldShardsDoNotStandForANewerRunInTheirFolder) {
  for (const char* shard : {"1/2", "2/2"}) {
    ASSERT_EQ(
        regress({"--only", "random.0", "--only", "random.1", "--shard", shard, "--out", "out"})
            .status,
        0);
  }
  for (int again = 0; again < 2; ++again) {
    EXPECT_THAT(pru({"regress", "--merge", "out", "--out", "out"}).err,
                HasSubstr("Merging 2 files"));
  }
  run_campaign(FaultyTarget(wrong_coverage), campaign_of({"directed.apb_in_traffic"}));
  expect_refusal(pru({"regress", "--merge", "out", "--out", "out"}), "of another regression");
  EXPECT_THAT(content("out/junit.xml"), HasSubstr("<failure"));
}

TEST_F(Regress, AShrunkSceneReplacesNoInput) {
  const std::string disc = "glEnable GL_POINT_SMOOTH\nglPointSize 30\npoint 20.3 20.1\n";
  create_directories(dir_.path() / "out/failures");
  Campaign campaign = campaign_of({});
  campaign.selection.files = {dir_.write("b.scene", disc),
                              dir_.write("out/failures/file.b.scene", kScene)};
  const Results results = run_campaign(FaultyTarget(wrong_coverage), campaign);
  EXPECT_THAT(results.cases.at(0).failure.value().text(), HasSubstr("it is also the input"));
  EXPECT_EQ(content("out/failures/file.b.scene"), kScene);
}

TEST_F(Regress, AFailureThatRestsOnNoiseSaysSo) {
  struct Noisy : ModelTarget {
    [[nodiscard]] std::unique_ptr<dut::Dut> load(bool /*waves*/) const override {
      return std::make_unique<UnresetDut>(dut::make_builtin(),
                                          [](std::uint64_t seed) { return seed % 8 != 5; });
    }
  };
  Campaign campaign = campaign_of({});
  campaign.selection.files = {
      dir_.write("b.scene", "glEnable GL_POINT_SMOOTH\nglPointSize 30\npoint 20.3 20.1\n")};
  const auto text_of = [&](const ModelTarget& target) {
    return run_campaign(target, campaign).cases.at(0).failure.value().text();
  };
  EXPECT_THAT(text_of(Noisy()), HasSubstr("without a reset"));
  EXPECT_THAT(text_of(FaultyTarget(wrong_coverage)), Not(HasSubstr("without a reset")));
}

}  // namespace
}  // namespace pru::regress
