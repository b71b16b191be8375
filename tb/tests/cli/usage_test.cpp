#include <fcntl.h>
#include <unistd.h>

#include <sstream>
#include <thread>

#include "pru/core/version.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/program.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

TEST_F(CommandLine, EveryCommandHasHelpWithExamples) {
  const std::string overview = pru({"--help"}).out;
  for (const auto& command : cli::builtin_commands()) {
    const std::string name = command->about().name;
    EXPECT_THAT(overview, HasSubstr("\n  " + name + " "));
    const auto help = pru({name, "--help"});
    EXPECT_EQ(help.status, 0) << help.err;
    EXPECT_THAT(help.out, HasSubstr("Examples:\n  pru " + name));
    EXPECT_EQ(pru({"help", name}).out, help.out);
  }
}

TEST_F(CommandLine, EveryExampleParses) {
  for (std::size_t n = 0; n < cli::builtin_commands().size(); ++n) {
    const cli::About about = cli::builtin_commands()[n]->about();
    for (const cli::Example& example : about.examples) {
      const auto command = std::move(cli::builtin_commands()[n]);
      // xargs splits words as a shell does, and runs nothing that they say.
      const auto line = dir_.write("line", example.command.substr(0, example.command.find(" > ")));
      std::istringstream split(
          util::run_process({"xargs", "printf", "%s\\n"}, {.input = line}).out);
      std::vector<std::string> words;
      for (std::string word; std::getline(split, word);) words.push_back(word);
      ASSERT_GE(words.size(), 2) << example.command;
      cli::Options options;
      command->declare(options);
      try {
        options.parse({words.begin() + 2, words.end()});
      } catch (const InputError& error) {
        // What an example names is not here.
        EXPECT_THAT(error.what(),
                    testing::ContainsRegex("design: cannot open|link to the simulator"))
            << example.command;
      }
    }
  }
}

TEST_F(CommandLine, PrintsItsVersion) {
  EXPECT_EQ(pru({"--version"}).out, "pru " + std::string(version()) + "\n");
}

TEST_F(CommandLine, ExplainsBadUsage) {
  expect_refusal(pru({}), "Usage: pru");
  expect_refusal(pru({"rnu"}), "did you mean 'run'?");
  expect_refusal(pru({"a.scene"}), "a command must come before 'a.scene'");
  expect_refusal(pru({"run"}), "INPUT is missing\nTry 'pru run --help'.");
  expect_refusal(pru({"run", "a.scene", "--engine", "exakt"}), "did you mean 'exact'?");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"b.scene"}, "unexpected argument 'b.scene'"},
      {{"--imgae", "a.png"}, "did you mean '--image'?"},
      {{"--frag=a.csv"}, "unknown option '--frag'"},
      {{"--image"}, "--image"},
      {{"--image", ""}, "--image: the name is empty"},
      {{"--image", "--strict"}, "--image"},
      {{"--strict=no"}, "--strict"},
      {{"--seed", "1", "--seed", "2"}, "--seed is given twice"},
      {{"--seed", "-1"}, "'-1' is not a whole number"},
      {{"--stall", "1"}, "--stall: '1' is not a number from 0 to 0.999"},
      {{"--idle", "nan"}, "--idle: 'nan'"},
      {{"--set", "coverage_bits"}, "is not KEY=VALUE"},
      {{"--set", "coverage_bit=9"}, "did you mean 'coverage_bits'?"},
      {{"--set", "coverage_bits=99"}, "from 4 to 16"}};
  for (auto [words, message] : cases) {
    words.insert(words.begin(), "a.scene");
    expect_refusal(draw(words), message);
  }
  EXPECT_THAT(files(), testing::ElementsAre("a.scene"));
}

TEST_F(CommandLine, ConfigPutsSettingsOverTheFileAndReadsItsOwnOutput) {
  dir_.write("a.cfg", "fade_bits = 5\ncoverage_bits = 6\n");
  const std::string text = pru({"config", "--set", "coverage_bits=12", "--config", "a.cfg"}).out;
  EXPECT_THAT(text, HasSubstr("coverage_bits = 12\nfade_bits = 5\n"));
  EXPECT_THAT(text, testing::Not(HasSubstr("auto")));
  dir_.write("b.cfg", text);
  EXPECT_EQ(pru({"config", "--config", "b.cfg"}).out, text);
  EXPECT_THAT(pru({"config", "--keys"}).out, testing::ContainsRegex("coverage_bits +8 +4 to 16 "));
  dir_.write("bad.cfg", "\nfade_bits = many\n");
  expect_refusal(pru({"config", "--config", "bad.cfg"}), "bad.cfg:2: ");
}

TEST_F(CommandLine, AConfigurationMayBeAPipeUnlessShardsReadIt) {
  for (const std::string command : {"config", "run a.scene --stats -"}) {
    const auto result = bash("$PRU " + command + " --config <(echo coverage_bits=12)");
    EXPECT_THAT(result.out, testing::ContainsRegex("coverage_bits[\": =]+12")) << command;
    EXPECT_THAT(result.err, testing::Not(HasSubstr("warning")));
  }
  for (const std::string options :
       {"regress --config", "regress --scene", "explore --sweep fade_bits=4..5 --out e --config"}) {
    expect_refusal(bash("$PRU " + options + " <(echo) --slurm 2"), "so it must be a file");
  }
}

TEST_F(CommandLine, AnEmptyConfigurationGetsOneWarning) {
  dir_.write("a.cfg", "# coverage_bits = 12\n");
  EXPECT_EQ(pru({"config", "--config", "a.cfg"}).err,
            "a.cfg: warning: the configuration sets no key\n");
  dir_.write("a.cfg", "coverage_bits = 12\n");
  EXPECT_EQ(pru({"config", "--config", "a.cfg"}).err, "");
}

TEST_F(CommandLine, CompletionOffersCommandsOptionsAndChoices) {
  const auto offers = [this](const std::string& words) {
    return bash(R"(source <("$PRU" --completion); COMP_WORDS=(pru )" + words + R"()
                   COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                   _pru pru "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")")
        .out;
  };
  EXPECT_EQ(offers("ru"), "run");
  EXPECT_EQ(offers("run a.scene --ima"), "--image");
  EXPECT_EQ(offers("run --engine f"), "fixed");
  EXPECT_EQ(offers("run --engine = f"), "fixed");  // As bash splits --engine=f.
  EXPECT_EQ(offers("run --image f"), "");
  EXPECT_EQ(offers("help reg"), "regress");
}

TEST_F(CommandLine, TheManualPageHasEveryCommand) {
  const std::string page = pru({"--manual"}).out;
  EXPECT_THAT(page, testing::StartsWith(".TH PRU 1"));
  EXPECT_THAT(page, HasSubstr(R"(\-\-fragments F.csv)"));
  for (const auto& command : cli::builtin_commands()) {
    EXPECT_THAT(page, HasSubstr(".SH \"pru " + command->about().name));
  }
}

template <typename Error>
int status_after_throwing(const Error& error) {
  struct Thrower : cli::Subcommand {
    explicit Thrower(const Error& e) : thrown(e) {}
    [[nodiscard]] cli::About about() const override { return {"x", "", "", {}}; }
    void declare(cli::Options& /*options*/) override {}
    int run() override { throw Error(thrown); }
    const Error& thrown;
  };
  cli::Subcommands commands;
  commands.push_back(std::make_unique<Thrower>(error));
  std::string word = "x";
  std::array argv{word.data(), word.data()};
  return cli::run_program(2, argv.data(), commands);
}

TEST(ExitStatus, IsOneOnlyForAFailedCheck) {
  EXPECT_EQ(status_after_throwing(CheckFailure("mismatch")), 1);
  EXPECT_EQ(status_after_throwing(InputError("bad")), 2);
  EXPECT_EQ(status_after_throwing(std::bad_alloc()), 2);
  EXPECT_EQ(status_after_throwing(std::logic_error("bug")), 2);
}

TEST(Progress, GivesALogALineNowAndThen) {
  testing::internal::CaptureStderr();
  cli::Progress("faults", std::chrono::hours(1)).update(1, 0.5);
  cli::Progress("points", std::chrono::hours(0)).update(1234, -1);
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              testing::MatchesRegex("1,234 points, [0-9]+ s\n"));
}

TEST(Progress, DrawsOnATerminalAndClearsItsLine) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  if (terminal < 0 || unlockpt(terminal) != 0) GTEST_SKIP() << "no pseudo-terminals";
  const int saved = dup(STDERR_FILENO);
  const int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
  dup2(screen, STDERR_FILENO);
  cli::Progress progress("points");
  std::this_thread::sleep_for(std::chrono::milliseconds(510));
  progress.update(1234, 0.5);
  cli::report("note");
  dup2(saved, STDERR_FILENO);
  std::string seen;
  for (char c = 0; c != '\n' && read(terminal, &c, 1) == 1;) seen += c;
  for (const int descriptor : {terminal, saved, screen}) close(descriptor);
  EXPECT_THAT(seen, testing::ContainsRegex("#\\.+\\]  50%  1,234 points.*\r +\rnote"));
}

}  // namespace
}  // namespace pru::test
