// scripts/soak, with small chunks.
#include <gmock/gmock.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::regress {
namespace {

class SoakScript : public test::CommandLine {
 protected:
  util::ProcessResult soak(const std::string& program, const std::string& options) {
    return bash("PRU_SOAK_CHUNK=100 PRU_SOAK_PRESETS=default PRU_PROGRAM=" + program + " '" +
                test::source_dir().string() + "/scripts/soak' --points 150 --out soak " + options);
  }
};

TEST_F(SoakScript, RunsOnlyWhatHasNotPassedWithThisProgram) {
  EXPECT_THAT(soak("$PRU", "--shard 2/2").out, testing::HasSubstr("50 points passed, 0 of them"));
  const auto rest = soak("$PRU", "");
  EXPECT_EQ(rest.status, 0) << rest.err;
  EXPECT_THAT(rest.out, testing::HasSubstr("150 points passed, 50 of them"));

  const auto failing = soak("/bin/false", "");
  EXPECT_EQ(failing.status, 1);
  EXPECT_THAT(failing.out, testing::HasSubstr(": 0 points passed, 0 of them"));
}

}  // namespace
}  // namespace pru::regress
