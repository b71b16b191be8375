#include <sys/stat.h>

#include <csignal>
#include <thread>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

/// An earlier run has left "old.csv". Whatever goes wrong, it must stay, with nothing beside it.
class Fault : public CommandLine {
 protected:
  Fault() {
    dir_.write("old.csv", "earlier");
    dir_.write("large.scene", "glPointSize 256\npoint 128 128\n");
  }

  void TearDown() override {
    EXPECT_EQ(content("old.csv"), "earlier");
    EXPECT_THAT(files(), testing::UnorderedElementsAre("a.scene", "large.scene", "old.csv"));
  }
};

TEST_F(Fault, MissingInput) {
  expect_refusal(draw({"absent.scene", "--fragments", "old.csv"}), "absent.scene: ");
}

TEST_F(Fault, BadLineAfterMuchOutput) {
  dir_.write("a.scene", content("large.scene") + "glPointSize 1\npoint 1 1\nnonsense\n");
  expect_refusal(draw({"a.scene", "--fragments", "old.csv", "--image", "new.png"}), "a.scene:5: ");
}

TEST_F(Fault, UnwritablePathIsFoundBeforeTheInputIsRead) {
  dir_.write("a.scene", "nonsense\n");
  expect_refusal(draw({"a.scene", "--setup", "old.csv", "--image", "absent/a.png"}),
                 "absent/a.png: cannot write: No such file or directory");
}

TEST_F(Fault, FullDiskUnderTheLastOutput) {
  if (!std::filesystem::is_character_file("/dev/full")) GTEST_SKIP() << "no /dev/full";
  expect_refusal(draw({"a.scene", "--fragments", "old.csv", "--image", "/dev/full"}),
                 "/dev/full: cannot write: No space left on device");
  expect_refusal(bash(R"("$PRU" config > /dev/full)"), "standard output: cannot write: No space");
}

TEST_F(Fault, FileSizeLimit) {
  expect_refusal(bash(R"(ulimit -f 8; "$PRU" run large.scene --engine fixed --fragments old.csv)"),
                 "old.csv: cannot write: File too large");
}

TEST_F(Fault, ClosedPipe) {
  expect_refusal(
      bash(R"("$PRU" run large.scene --engine fixed --fragments - --setup old.csv | head -n 1)"),
      "standard output: cannot write: the pipe was closed");
}

TEST_F(Fault, OutputOverAnInputOrAnotherOutput) {
  expect_refusal(draw({"a.scene", "--fragments", "./a.scene"}), "also the input a.scene");
  expect_refusal(bash(R"("$PRU" run - --engine fixed --stats a.scene < a.scene)"),
                 "also the input");
  expect_refusal(draw({"a.scene", "--setup", "old.csv", "--stats", "old.csv"}), "also the output");
  EXPECT_EQ(content("a.scene"), kScene);
  dir_.write("large.scene", "fade_bits = 9\n");
  expect_refusal(draw({"a.scene", "--config", "large.scene", "--stats", "large.scene"}),
                 "also the input");
}

TEST_F(CommandLine, NoOutputReplacesADesignsFiles) {
  dir_.write("all.f", "listed.sv\n");
  for (const char* name : {"listed.sv", "odd.name", "a.cfg"}) dir_.write(name, "format = 1\n");
  std::filesystem::create_symlink("listed.sv", dir_.path() / "link.json");
  for (const std::string command :
       {"cosim a.scene --stats", "cosim a.scene --picture", "regress --junit"}) {
    for (const char* output : {"listed.sv", "link.json", "odd.name", "a.cfg"}) {
      const auto result = bash("$PRU " + command + " " + output +
                               " --source all.f --source odd.name --config a.cfg");
      expect_refusal(result, std::string(output) + ": cannot write: it ");
      EXPECT_EQ(content(output), "format = 1\n");
    }
  }
}

TEST_F(Fault, TheLargestTargetRunsButHasNoPicture) {
  dir_.write("a.scene", "framebuffer 16384 16384 16\npoint 16383.5 16383.5\n");
  EXPECT_THAT(draw({"a.scene"}).out, testing::StartsWith("fixed: 1 point, 1 fragment"));
  expect_refusal(draw({"a.scene", "--image", "old.csv"}),
                 "a.scene: --image: a picture of 16384 x 16384");
  dir_.write("a.scene", "framebuffer 1024 1024\n");
  expect_refusal(draw({"a.scene", "--image", "old.csv", "--zoom", "17"}), "17408 x 17408");
}

TEST_F(Fault, Signals) {
  // The input is a pipe that never ends, so the run is still going when the signal comes.
  const TempDir elsewhere;
  const std::string input = elsewhere.path() / "endless.scene";
  ASSERT_EQ(mkfifo(input.c_str(), 0600), 0);
  for (const int number : {SIGINT, SIGTERM}) {
    util::Subprocess run(
        {pru_program(), "run", input, "--engine", "fixed", "--fragments", "old.csv"},
        {.directory = dir_.path(), .timeout = 60});
    for (int tries = 0; files().size() < 4; ++tries) {
      ASSERT_LT(tries, 6000) << "no output was opened";
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    run.signal(number);
    const auto result = run.wait();
    EXPECT_EQ(result.status, 128 + number);
    EXPECT_THAT(result.err, testing::HasSubstr("interrupted"));
  }
}

}  // namespace
}  // namespace pru::test
