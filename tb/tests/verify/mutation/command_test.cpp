#include <gmock/gmock.h>

#include "tb/sim/dut/load.hpp"
#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::mutation {
namespace {

using testing::HasSubstr;

TEST(MutateCommand, RefusesBadInputBeforeItBuilds) {
  test::TempDir dir;
  dir.write("list.txt", "# Fine.\npru_fifo-123456\n");
  for (const auto& [option, value, message] :
       {std::array{"--equivalent", "list.txt", "list.txt:2: pru_fifo-123456 has no reason"},
        {"--only", "pru_absent", "no fault of the 250 drawn"},
        {"--rtl", "absent", "absent/pru.f: cannot read"}}) {
    const auto result = test::run_pru({"mutate", option, value}, {.directory = dir.path()});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

TEST(MutateCommand, TheStartOfTheCampaignPassesAndAFalseClaimOfEquivalenceFails) {
  test::TempDir dir;
  const auto mutate = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"mutate", "--config", "sprite", "--count", "12", "--scenes", "20",
                                 "--jobs", "1"});
    return test::run_pru(words, {.directory = dir.path()});
  };
  const auto campaign = mutate({});
  ASSERT_EQ(campaign.status, 0) << campaign.out << campaign.err;

  const std::string csv = test::read_file(dir.path() / "mutation/results.csv");
  const std::size_t verdict = csv.find(",caught,");
  ASSERT_NE(verdict, std::string::npos);
  const std::size_t start = csv.find(',', csv.rfind('\n', verdict)) + 1;
  const std::string id = csv.substr(start, csv.find(',', start) - start);
  dir.write("claims.txt", id + " It changes nothing.\n");
  const auto refuted = mutate({"--only", id, "--equivalent", "claims.txt"});
  EXPECT_EQ(refuted.status, 1);
  EXPECT_THAT(refuted.out, HasSubstr("wrongly listed"));
}

TEST(MutateCommand, AProofThatFailsWithNoFaultCatchesNothing) {
  test::TempDir dir;
  // No scene has this size, and the fault is a rare one too.
  constexpr const char* kEdit = R"(s/!is_positive(value)/& || value == 32'h4012_3456/)";
  dut::copy_rtl(dut::rtl_dir(), {}, dir.path() / "rtl");
  ASSERT_EQ(util::run_process({"sed", "-i", kEdit, dir.path() / "rtl/pru_pkg.sv"}).status, 0);
  const auto result = test::run_pru({"mutate", "--config", "sprite", "--rtl", "rtl", "--count",
                                     "10000", "--scenes", "0", "--only", "pru_size-c95b92"},
                                    {.directory = dir.path()});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out + result.err, HasSubstr("a proof fails with no fault planted: size"));
}

}  // namespace
}  // namespace pru::mutation
