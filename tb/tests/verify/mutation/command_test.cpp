#include <gmock/gmock.h>

#include "tb/sim/dut/verilate.hpp"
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

}  // namespace
}  // namespace pru::mutation
