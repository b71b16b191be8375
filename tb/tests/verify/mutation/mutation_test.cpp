#include <gmock/gmock.h>

#include <set>

#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/mutation/campaign.hpp"

namespace pru::mutation {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

std::vector<Fault> faults_in(const std::string& text) { return all_faults({{"m.sv", text}}); }

template <typename Field>
std::vector<std::string> each(const std::vector<Fault>& faults, Field field) {
  std::vector<std::string> texts;
  for (const Fault& fault : faults) texts.emplace_back(std::invoke(field, fault));
  return texts;
}

std::vector<std::string> changes_in(const std::string& text) {
  return each(faults_in(text), &Fault::description);
}

TEST(Faults, FollowPrecedenceAndKeepTheGrouping) {
  EXPECT_THAT(changes_in("assign y = a + b * c < d; // e - f"),
              testing::UnorderedElementsAre("b * c  ->  b + c", "a + b * c  ->  a - (b * c)",
                                            "a + b * c < d  ->  (a + b * c) <= d"));
}

TEST(Faults, OfARegister) {
  EXPECT_THAT(
      changes_in("always_ff @(posedge clk_i) if (!rst_ni) q <= 4'hb; else if (en_i[2]) q <= Top;"),
      testing::UnorderedElementsAre(
          "4'hb  ->  4'ha", "q <= 4'hb;  ->  left out", "en_i[2]  ->  en_i[1]", "en_i[2]  ->  1'b0",
          "en_i[2]  ->  1'b1", "Top  ->  one more", "q <= Top;  ->  left out"));
}

TEST(Faults, SpareWhatMustStayConstant) {
  EXPECT_THAT(changes_in("localparam int K = twice(2 + 3);\n"
                         "function automatic int twice(input int n); twice = n + n; endfunction\n"
                         "assign y = {(W - 1){(W + 1)'(x[W-1:0])}};"),
              testing::ElementsAre("(W + 1)'(x[W-1:0])  ->  its top bit lost"));
}

TEST(Faults, AnIdOutlivesLayoutAndOtherStatementsButNotItsOwn) {
  const std::string id = faults_in("assign y = a + b;").at(0).id;
  EXPECT_THAT(each(faults_in("assign z = a + b;\n\nassign y =\n a+b; // Sum."), &Fault::id),
              testing::ElementsAre(Not(id), id));
  EXPECT_THAT(each(faults_in("assign y = a + c;"), &Fault::id), Not(Contains(id)));
}

TEST(Faults, UnknownSyntaxIsRefusedWithItsLine) {
  EXPECT_THAT([] { faults_in("\nassign y = a inside {b};"); },
              testing::ThrowsMessage<InputError>(HasSubstr("m.sv:2: expected ';'")));
  EXPECT_THROW(faults_in("always_comb begin y = (a"), InputError);
}

TEST(Faults, AFileThatIsCutShortOrNestsWithoutEndIsRefused) {
  for (const char* cut : {"always_comb if", "always_comb if (a)", "assign y = pkg::"}) {
    EXPECT_THAT([&] { faults_in(cut); }, testing::ThrowsMessage<InputError>(HasSubstr("m.sv:1: ")));
  }
  for (const std::string level : {"f(", "!", "a ? b : ", "begin "}) {
    std::string text = level == "begin " ? "always_comb " : "assign y = ";
    for (int depth = 0; depth < 100'000; ++depth) text += level;
    EXPECT_THAT([&] { faults_in(text); },
                testing::ThrowsMessage<InputError>(HasSubstr("m.sv:1: nested deeper")));
  }
}

TEST(Faults, NestInTheSwitchedCopy) {
  const Sources sources{{"m.sv", "always_comb q <= !a;"}};
  const std::vector<Fault> faults = all_faults(sources);
  ASSERT_THAT(each(faults, &Fault::kind_name),
              testing::ElementsAre("operator", "width", "statement"));
  EXPECT_EQ(switch_faults(sources, std::array{faults[0], faults[2]}).at("m.sv"),
            "always_comb  begin if (pru_mutant::number != 2) "
            "q <= (pru_mutant::number == 1 ? (a) : (!a)); end ");
}

TEST(Faults, TheCampaignsSampleHasEveryFileAndKindAndDependsOnTheSeed) {
  const Sources sources = read_sources(dut::rtl_dir());
  const std::vector<Fault> all = all_faults(sources);
  const auto distinct = [](const std::vector<std::string>& texts) {
    return std::set(texts.begin(), texts.end()).size();
  };
  EXPECT_EQ(distinct(each(all, &Fault::id)), all.size());
  const std::vector<Fault> sample = draw_faults(all, 1, 250);
  EXPECT_EQ(sample.size(), 250U);
  EXPECT_EQ(distinct(each(sample, &Fault::file)), sources.size());
  EXPECT_EQ(distinct(each(sample, &Fault::kind_name)), kFaultKindNames.size());
  EXPECT_EQ(draw_faults(all, 1, 10).back().id, sample[9].id);
  EXPECT_NE(each(draw_faults(all, 2, 250), &Fault::id), each(sample, &Fault::id));
}

TEST(Score, NeedsItsTargetAmongTheFaultsThatAreNotEquivalent) {
  Score score{.caught = 49, .equivalent = 30};
  score.add({1, {}, std::nullopt, ""});
  EXPECT_TRUE(score.passes());
  score.add({2, {}, std::nullopt, "It changes nothing."});
  EXPECT_TRUE(score.passes());
  score.add({3, {}, std::nullopt, ""});
  EXPECT_FALSE(score.passes());
}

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
    words.insert(words.begin(), {"mutate", "--count", "12", "--scenes", "20", "--jobs", "1"});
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
