#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

/// scripts/setup.sh, with shell functions in place of all that it would run.
class SetUpScript : public CommandLine {
 protected:
  void SetUp() override {
    if (bash("grep -qsx VERSION_CODENAME=bookworm /etc/os-release").status != 0) {
      GTEST_SKIP() << "packages are installed only on Debian 12";
    }
  }

  util::ProcessResult install(const std::string& groups, const std::string& world) {
    dir_.write("setup.sh", read_file(source_dir() / "scripts/setup.sh"));
    std::filesystem::create_directory(dir_.path() / "scripts");
    dir_.write("scripts/packages.txt", "# note\n\ng++\nmake # why\nlibx fuzz test\ntidy lint\n");
    return bash(R"(set -eu; unset PRU_NO_INSTALL; source setup.sh; root=.
                   dpkg-query() { printf 'installed g++ \nconfig-files make \n'; }
                   env() { echo "root: $*"; }
                   sudo() { echo "sudo: $*"; }
                   id() { echo 1000; }
                )" +
                world + "\ninstall_packages " + groups);
  }
};

TEST_F(SetUpScript, InstallsOnlyWhatIsMissingAndKeepsStdoutClean) {
  const auto result = install("run test", "id() { echo 0; }");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err,
              testing::ContainsRegex("root: [^\n]* install [^\n]*recommends make libx\n"));
  EXPECT_EQ(install("run", "dpkg-query() { printf 'installed %s \n' g++ make; }").err, "");
}

TEST_F(SetUpScript, NamesAPackageOfSeveralGroupsOnce) {
  EXPECT_THAT(install("fuzz test", "").err, testing::StartsWith("Missing packages: libx\n"));
}

TEST_F(SetUpScript, UsesSudoWithoutRoot) {
  EXPECT_THAT(install("run", "").err,
              testing::ContainsRegex("sudo: [^\n]* install [^\n]*recommends make\n"));
}

TEST_F(SetUpScript, SaysWhatToInstallWhenItCannot) {
  expect_refusal(install("run", "sudo() { false; }"),
                 "apt-get install --no-install-recommends make\n");
  const auto elsewhere = install("run", "grep() { false; }");
  EXPECT_EQ(elsewhere.status, 0);
  EXPECT_THAT(elsewhere.err, HasSubstr("equivalents of: make\n"));
}

}  // namespace
}  // namespace pru::test
