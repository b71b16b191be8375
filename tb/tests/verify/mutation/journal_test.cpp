#include "tb/verify/mutation/journal.hpp"

#include <gmock/gmock.h>

#include "tb/tests/support/support.hpp"

namespace pru::mutation {
namespace {

TEST(Journal, ResumesWithEveryWholeLineOfTheSameCampaign) {
  test::TempDir dir;
  const auto path = dir.path() / "journal.txt";
  {
    Journal first(path, "stamp", true);
    first.add("regression", "a", {Catch{"scene", "port", "two\tlines\nhere"}});
    first.add("regression", "b", {.effect = Effect::kTiming, .change = "later"});
    first.add("solver", "b", {.proved = true});
  }
  std::ofstream(path, std::ios::app) << "solver\tc\tprov";
  Journal(path, "stamp", true).add("proofs", "c", {});

  const Journal again(path, "stamp", true);
  EXPECT_EQ(again.find("regression", "a")->caught.value_or(Catch{}).message, "two lines here");
  EXPECT_EQ(again.find("regression", "b")->effect, Effect::kTiming);
  EXPECT_FALSE(again.find("regression", "b")->proved);
  EXPECT_TRUE(again.find("solver", "b")->proved);
  EXPECT_EQ(again.find("solver", "c"), nullptr);
  EXPECT_NE(again.find("proofs", "c"), nullptr);

  const auto refusal = [](const char* text) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(text));
  };
  EXPECT_THAT([&] { return Journal(path, "other", true); },
              refusal("journal.txt:1: it is of another RTL"));
  std::ofstream(path, std::ios::app) << "solver\td\tmaybe\t\t\t\t\n";
  EXPECT_THAT([&] { return Journal(path, "stamp", true); },
              refusal("journal.txt:6: this is no finding"));
  EXPECT_EQ(Journal(path, "other", false).find("regression", "a"), nullptr);
}

}  // namespace
}  // namespace pru::mutation
