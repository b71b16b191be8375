#include "tb/verify/mutation/outcome.hpp"

#include <gtest/gtest.h>

#include "tb/tests/support/support.hpp"
#include "tb/verify/mutation/output_trace.hpp"

namespace pru::mutation {
namespace {

Outcome outcome_with(const char* reason, Finding finding) {
  return {.reason = reason, .finding = std::move(finding)};
}

TEST(Score, OfOurRtlNeedsItsTargetAmongTheFaultsThatAreNotEquivalent) {
  Score score(Subject::kOurRtl);
  for (int n = 0; n < 49; ++n) score.add(outcome_with("", {Catch{}}));
  score.add(outcome_with("", {}));
  EXPECT_TRUE(score.passes());
  score.add(outcome_with("It changes nothing.", {}));
  EXPECT_TRUE(score.passes());
  score.add(outcome_with("", {}));
  EXPECT_FALSE(score.passes());
}

TEST(Score, OfAUsersDesignAllowsNoChangedFragmentWithoutAReason) {
  const Finding changed{.effect = Effect::kFragments};
  for (const auto& [outcome, verdict, passes] : {
           std::tuple{outcome_with("", {}), Verdict::kSilent, true},
           {outcome_with("", {.effect = Effect::kTiming}), Verdict::kSilent, true},
           {outcome_with("", changed), Verdict::kSurviving, false},
           {outcome_with("Allowed: another tie rule.", changed), Verdict::kAllowed, true},
           {outcome_with("It changes nothing.", changed), Verdict::kWronglyListed, false},
           {outcome_with("Allowed: another tie rule.", {Catch{}}), Verdict::kWronglyListed, false},
       }) {
    Score score(Subject::kUsersDesign);
    for (int n = 0; n < 1000; ++n) score.add(outcome_with("", {Catch{}}));
    score.add(outcome);
    EXPECT_EQ(score.count(verdict), 1U) << score.text();
    EXPECT_EQ(score.passes(), passes) << score.text();
  }
}

TEST(Equivalents, ASectionIsOnlyForItsPresets) {
  test::TempDir dir;
  dir.write("list", "a All.\n[ lean sprite ]\nb Two.\n[ default ]\nc One.\n");
  EXPECT_EQ(read_equivalents(dir.path() / "list", "sprite"),
            (Equivalents{{"a", "All."}, {"b", "Two."}}));
  EXPECT_EQ(read_equivalents(dir.path() / "list"), (Equivalents{{"a", "All."}}));
}

TEST(OutputTrace, TellsOtherFragmentsFromAnotherOrder) {
  const auto digest = [](std::initializer_list<int> columns) {
    OutputTrace trace(Config{}.resolved(), false);
    dut::Outputs out{.quad_tvalid = true};
    out.quad.mask[0] = 1;
    for (const int column : columns) {
      out.quad.x = static_cast<std::uint16_t>(column);
      trace.watch({.quad_tready = true, .vertex = {}}, out);
    }
    return trace.digest();
  };
  EXPECT_EQ(digest({2, 4}), digest({2, 4}));
  EXPECT_EQ(digest({2, 4}).fragments, digest({4, 2}).fragments);
  EXPECT_NE(digest({2, 4}).cycles, digest({4, 2}).cycles);
  EXPECT_NE(digest({2, 4}).fragments, digest({2, 6}).fragments);
  EXPECT_NE(digest({2, 4}).fragments, digest({2, 4, 4, 4}).fragments);
}

TEST(OutputTrace, DescribesAChange) {
  const TaggedFragment a{2, {.x = 4, .y = 7, .s = 0.5}};
  const TaggedFragment other_s{2, {.x = 4, .y = 7, .s = 0.75}};
  const TaggedFragment b{3, {.x = 1, .y = 1}};
  EXPECT_EQ(describe_change({a, b}, {b, a}), "");
  EXPECT_EQ(describe_change({a, b}, {other_s}),
            "1 of 2 fragments lost, s off by up to 0.25; first at pixel (4, 7) of point 2");
  EXPECT_EQ(describe_change({a, b}, {a, b, b}),
            "1 added to 2 fragments; first at pixel (1, 1) of point 3");
}

}  // namespace
}  // namespace pru::mutation
