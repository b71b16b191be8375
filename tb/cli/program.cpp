#include "tb/cli/program.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <tuple>

#include "pru/core/spelling.hpp"
#include "pru/core/version.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/help.hpp"

namespace pru::cli {
namespace {

bool is_help_word(const std::string& word) { return word == "--help" || word == "-h"; }

Subcommand& find_command(const std::string& word, const Subcommands& commands) {
  std::vector<std::string> names{"help",     "--help",      "--version",
                                 "--manual", "--reference", "--completion"};
  for (const auto& command : commands) {
    names.push_back(command->about().name);
    if (same_word(names.back(), word)) return *command;
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  const std::string hint = spelling_hint(word, known);
  if (hint.empty() && word.find_first_of("-./") != std::string::npos) {
    throw UsageError(fmt::format("a command must come before '{}'", word));
  }
  throw UsageError(fmt::format("unknown command '{}'{}", word, hint));
}

void end_on_signal(int number) {
  constexpr std::string_view kMessage = "\npru: interrupted; no file is left half written\n";
  io::remove_partial_outputs();
  if (number != SIGABRT) std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  // Dying of the signal, and not by exit(), also stops a shell loop that started us.
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void handle_signals() {
  // A closed pipe and a file size limit become errors of write(), which we can report.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) {
    if (std::signal(number, end_on_signal) == SIG_IGN) std::signal(number, SIG_IGN);  // nohup
  }
  std::signal(SIGABRT, end_on_signal);  // As a failed assertion in the RTL ends.
}

// `invocation` grows by the command's name, once that is known.
int dispatch(std::vector<std::string> words, const Subcommands& commands, std::string& invocation) {
  if (words.empty()) {
    print_error(program_help(commands));
    return kBadInput;
  }
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  if (words[0] == "help" || is_help_word(words[0])) {
    print(program_help(commands));
  } else if (words[0] == "--version") {
    print(fmt::format("pru {}\n", version()));
  } else if (words[0] == "--manual") {
    print(manual_page(commands));
  } else if (words[0] == "--reference") {
    print(options_reference(commands));
  } else if (words[0] == "--completion") {
    print(bash_completion(commands));
  } else {
    Subcommand& command = find_command(words[0], commands);
    invocation += " " + command.about().name;
    if (std::none_of(words.begin(), std::ranges::find(words, "--"), is_help_word)) {
      Options options;
      command.declare(options);
      options.parse({words.begin() + 1, words.end()});
      return command.run();
    }
    print(command_help(command));
  }
  return kPassed;
}

}  // namespace

int run_program(int argc, char** argv, const Subcommands& commands) {
  handle_signals();
  std::string invocation = "pru";
  try {
    const int status = dispatch({argv + std::min(argc, 1), argv + argc}, commands, invocation);
    flush_stdout();
    return status;
  } catch (const UsageError& error) {
    report(fmt::format("{0}: {1}\nTry '{0} --help'.", invocation, error.what()));
  } catch (const InputError& error) {
    report(error.what());
  } catch (const CheckFailure& error) {
    report(error.what());
    return kFailed;
  } catch (const std::bad_alloc&) {
    report("pru: out of memory");
  } catch (const std::filesystem::filesystem_error& error) {
    report(fmt::format("{}: {}", error.path1().string(), error.code().message()));
  } catch (const std::exception& error) {
    report(fmt::format("pru: internal error: {}", error.what()));
  }
  return kBadInput;
}

}  // namespace pru::cli
