#include "tb/cli/program.hpp"

namespace pru::cli {

#define PRU_COMMAND(name) std::unique_ptr<Subcommand> make_##name##_command();
#include "tb/cli/commands/commands.def"
#undef PRU_COMMAND

Subcommands builtin_commands() {
  Subcommands commands;
#define PRU_COMMAND(name) commands.push_back(make_##name##_command());
#include "tb/cli/commands/commands.def"
#undef PRU_COMMAND
  return commands;
}

}  // namespace pru::cli
