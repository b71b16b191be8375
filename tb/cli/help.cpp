#include "tb/cli/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <map>

#include "pru/core/version.hpp"
#include "tb/cli/manual_tables.hpp"
#include "tb/util/escape.hpp"

namespace pru::cli {
namespace {

constexpr std::string_view kPurpose =
    "A point rasterization unit for OpenGL, OpenGL ES and Vulkan: synthesizable RTL, and a model "
    "that is co-simulated with it, bit for bit.";
constexpr std::string_view kExitStatus =
    "0 passed, 1 a mismatch or a failed check, 2 bad usage or input.";

// Fills lines of 80 columns. The first is taken to have reached column `indent` already.
std::string wrap(std::string_view text, std::size_t indent = 0) {
  constexpr std::size_t kColumns = 80;
  std::string result;
  while (true) {
    std::size_t end = std::min(text.find('\n'), text.size());
    if (indent + end > kColumns) end = text.rfind(' ', kColumns - indent);
    if (end >= text.size()) return result.append(text) + '\n';
    result.append(text.substr(0, end)).append(text[end] == '\n' ? 2 : 1, '\n').append(indent, ' ');
    text.remove_prefix(end + 1);
  }
}

std::string help_row(const std::string& label, std::string_view text, std::size_t column) {
  const std::string start = "  " + label;
  if (start.size() + 2 > column)
    return fmt::format("{}\n{:{}}{}", start, "", column, wrap(text, column));
  return fmt::format("{:{}}{}", start, column, wrap(text, column));
}

std::string help_example(const Example& example) {
  return fmt::format("  {}\n      {}", example.command, wrap(example.purpose, 6));
}

// A command's options: its arguments first, then each section in order of first appearance.
std::vector<Option> listed_options(Subcommand& command) {
  Options options;
  command.declare(options);
  std::vector<std::string> sections{"Arguments", "Options"};
  for (const Option& option : options.all()) {
    if (std::ranges::count(sections, option.section) == 0) sections.push_back(option.section);
  }
  std::vector<Option> listed;
  for (const std::string& section : sections) {
    for (const Option& option : options.all()) {
      if (option.section == section) listed.push_back(option);
    }
  }
  return listed;
}

std::string synopsis(const About& about, std::span<const Option> options) {
  std::string text = "pru " + about.name;
  for (const Option& option : options) {
    if (option.is_required) {
      text += " " + option.label();
    } else if (option.name.empty()) {
      text += fmt::format(" [{}]", option.label());
    }
  }
  return text + " [OPTIONS]";
}

std::string roff(std::string_view text) {
  std::string result = "\\&";  // Else a leading dot would start a request.
  for (const char c : text) {
    switch (c) {
      case '\\':
        result += "\\e";
        break;
      case '-':
        result += "\\-";
        break;
      case '\'':
        result += "\\(aq";
        break;
      case '^':
        result += "\\(ha";
        break;
      case '\n':
        result += "\n.PP\n\\&";
        break;
      default:
        result += c;
    }
  }
  return result;
}

std::string manual_entry(std::string_view label, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(label), roff(text));
}

std::string completion_case(Subcommand& command) {
  std::vector<std::string> names{"--help"};
  std::string values;
  for (const Option& option : listed_options(command)) {
    if (option.name.empty()) continue;
    names.push_back("--" + option.name);
    if (option.meta.empty()) continue;
    values += fmt::format(
        "        --{}) {} ;;\n", option.name,
        option.is_path ? "return"
                       : "_pru_offer " + util::shell_quote(join(option.choices, " ")) + "; return");
  }
  return fmt::format("    {})\n      options='{}'\n      case $option in\n{}      esac ;;\n",
                     command.about().name, join(names, " "), values);
}

}  // namespace

std::string program_help(const Subcommands& commands) {
  std::string list;
  std::string examples;
  for (const auto& command : commands) {
    const About about = command->about();
    list += help_row(about.name, about.summary, 13);
    if (!about.examples.empty()) examples += fmt::format("  {}\n", about.examples[0].command);
  }
  return fmt::format(
      "Usage: pru COMMAND [ARGUMENTS] [OPTIONS]\n"
      "       pru --help | --version | --manual | --reference | --completion\n\n"
      "{}\nCommands:\n{}\nExamples:\n{}\n"
      "'pru COMMAND --help' gives a command's options.\nExit status: {}\n",
      wrap(kPurpose), list, examples, kExitStatus);
}

std::string options_reference(const Subcommands& commands) {
  std::string text;
  std::map<std::string, std::string> first_with;  // By the rows of a section, the command.
  for (const auto& command : commands) {
    const About about = command->about();
    const std::vector<Option> options = listed_options(*command);
    text += fmt::format("\n## pru {}\n\n    {}\n\n{}.\n\n| Option | Meaning |\n|---|---|\n",
                        about.name, synopsis(about, options), about.summary);
    for (auto option = options.begin(); option != options.end();) {
      const std::string& section = option->section;
      std::string rows;
      for (; option != options.end() && option->section == section; ++option) {
        rows += fmt::format("| `{}` | {} |\n", boost::replace_all_copy(option->label(), "|", "\\|"),
                            table_cell(option->full_help()));
      }
      const std::string& first = first_with.try_emplace(rows, about.name).first->second;
      if (first != about.name && std::ranges::count(rows, '\n') > 2) {
        text += fmt::format("| **{0}** | As for [`pru {1}`](#pru-{1}) |\n", section, first);
      } else {
        text +=
            (section == "Arguments" || section == "Options" ? "" : "| **" + section + "** | |\n") +
            rows;
      }
    }
  }
  return text + '\n';
}

std::string command_help(Subcommand& command) {
  const About about = command.about();
  const std::vector<Option> options = listed_options(command);
  std::string text = fmt::format("Usage: {}\n\n{}", synopsis(about, options),
                                 wrap(about.summary + ". " + about.description));
  std::string_view section;
  for (const Option& option : options) {
    if (option.section != section) text += fmt::format("\n{}:\n", option.section);
    section = option.section;
    text += help_row(option.label(), option.full_help(), 24);
  }
  if (!about.examples.empty()) text += "\nExamples:\n";
  for (const Example& example : about.examples) text += help_example(example);
  return text;
}

std::string manual_page(const Subcommands& commands) {
  std::string text = fmt::format(
      ".TH PRU 1 \"\" \"pru {}\"\n.nh\n.ad l\n.SH NAME\npru \\- point rasterization unit\n"
      ".SH SYNOPSIS\n.B pru\n.I COMMAND\n.RI [ ARGUMENTS \"] [\" OPTIONS ]\n"
      ".SH DESCRIPTION\n{}\n",
      version(), roff(kPurpose));
  text += manual_entry("--help", "List the commands or, after a command, its options");
  text += manual_entry("--version", "Print the release");
  text += manual_entry("--manual", "Print this page, in roff");
  text += manual_entry("--completion", "Print a completion script for bash");
  for (const auto& command : commands) {
    const About about = command->about();
    const std::vector<Option> options = listed_options(*command);
    text +=
        fmt::format(".SH \"pru {}\"\n\\fB{}\\fR\n.PP\n{}\n", about.name,
                    roff(synopsis(about, options)), roff(about.summary + ". " + about.description));
    std::string_view section;
    for (const Option& option : options) {
      if (option.section != section) text += fmt::format(".SS {}\n", roff(option.section));
      section = option.section;
      text += manual_entry(option.label(), option.full_help());
    }
    if (!about.examples.empty()) text += ".SS Examples\n";
    for (const Example& example : about.examples) {
      text += manual_entry(example.command, example.purpose);
    }
  }
  text += fmt::format(".SH \"EXIT STATUS\"\n{}\n.SH ENVIRONMENT\n", roff(kExitStatus));
  text += manual_entry("PRU_CACHE",
                       "Where compiled designs and netlists are kept; by default pru under "
                       "$XDG_CACHE_HOME or ~/.cache. Anything in it may be deleted.");
  text += manual_entry("PRU_DATA_DIR", "An installation's share/pru, if pru does not find it.");
  text += manual_entry("PRU_LASZIP",
                       "The path of liblaszip.so, which reads LAZ files, if it is not among the "
                       "system's libraries.");
  return text +
         ".SH \"SEE ALSO\"\nThe pages in docs of the source tree, which are installed under "
         "share/doc/pru.\n";
}

std::string bash_completion(const Subcommands& commands) {
  std::vector<std::string> names;
  std::string cases;
  for (const auto& command : commands) {
    names.push_back(command->about().name);
    cases += completion_case(*command);
  }
  return fmt::format(R"(# Completion of pru for bash. An empty reply lets bash offer file names.
_pru_offer() {{
  compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word")
}}

_pru() {{
  local options='' word=$2 option=$3
  if [[ $option == = ]]; then option=${{COMP_WORDS[COMP_CWORD - 2]}}; fi
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    _pru_offer '--help --version --manual --completion help {0}'
    return
  fi
  case ${{COMP_WORDS[1]}} in
    help) _pru_offer '{0}'; return ;;
{1}  esac
  if [[ $word == -* ]]; then _pru_offer "$options"; fi
}}
complete -o default -F _pru pru
)",
                     join(names, " "), cases);
}

}  // namespace pru::cli
