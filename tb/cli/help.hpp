// The documents that are made from the command table.
#pragma once

#include <string>
#include <string_view>

#include "tb/cli/subcommand.hpp"

namespace pru::cli {

std::string program_help(const Subcommands& commands);
std::string command_help(Subcommand& command);
/// pru(1), in roff.
std::string manual_page(const Subcommands& commands);
std::string bash_completion(const Subcommands& commands);

/// Every command's options, as Markdown.
std::string options_reference(const Subcommands& commands);

}  // namespace pru::cli
