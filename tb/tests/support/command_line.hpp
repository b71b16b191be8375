#pragma once

#include <gmock/gmock.h>

#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {

/// Runs pru in a folder of its own, which starts with the scene "a.scene".
class CommandLine : public testing::Test {
 protected:
  static constexpr std::string_view kScene = "framebuffer 16 16\npoint 4 4\n";

  CommandLine() { dir_.write("a.scene", kScene); }

  util::ProcessResult pru(std::vector<std::string> arguments) {
    return run_pru(std::move(arguments), {.directory = dir_.path()});
  }
  /// `pru run --engine fixed`, and the arguments.
  util::ProcessResult draw(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"run", "--engine", "fixed"});
    return pru(std::move(arguments));
  }
  /// For redirections and limits. In the script, `$PRU` is the program.
  util::ProcessResult bash(const std::string& script) {
    return util::run_process({"bash", "-o", "pipefail", "-c", script},
                             {.directory = dir_.path(), .environment = {"PRU=" + pru_program()}});
  }

  [[nodiscard]] std::string content(const std::string& name) const {
    return read_file(dir_.path() / name);
  }
  [[nodiscard]] std::vector<std::string> files() const {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(dir_.path())) {
      names.push_back(entry.path().filename());
    }
    return names;
  }

  static void expect_refusal(const util::ProcessResult& result, const std::string& words) {
    EXPECT_EQ(result.status, 2) << words;
    EXPECT_THAT(result.err, testing::HasSubstr(words));
  }

  TempDir dir_;
};

}  // namespace pru::test
