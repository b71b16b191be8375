#include <gmock/gmock.h>

#include "pru/core/error.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/results.hpp"

namespace pru::regress {
namespace {

using testing::HasSubstr;

class StoredJournal : public testing::Test {
 protected:
  /// One scene, which reached the first and the last of format 1's 802 bins.
  std::filesystem::path stored(const std::string& name, const std::string& header_start,
                               const std::string& config = "max_samples = 4") {
    dir_.write(name, "{" + header_start + R"(,"selection":"--count 1","config":")" + config +
                         R"(","cases":1,"shard":1,"shards":1,"errors":[]})" + "\n" +
                         R"({"index":0,"name":"random.0","seconds":1.5,"points":2,"quads":3,)" +
                         R"("cycles":4,"bins":"1)" + std::string(199, '0') + "2\"}\n");
    return dir_.path() / name;
  }

  static std::string refusal_of(const std::vector<std::filesystem::path>& paths) {
    try {
      merge_journals(paths);
    } catch (const InputError& error) {
      return error.what();
    }
    return "(accepted)";
  }

  test::TempDir dir_;
};

TEST_F(StoredJournal, OneOfAnotherReleaseOpensWhole) {
  const Results results = merge_journals({stored("a.jsonl", R"("format":1,"pru":"0.0.1")")});
  EXPECT_EQ(results.release, "0.0.1");
  EXPECT_EQ(results.parsed_config().max_samples, 4);
  EXPECT_EQ(results.cases.at(0).cycles, 4);
  const CoverageSummary coverage = summarize_coverage(results);
  EXPECT_EQ(coverage.covered, 2);
  EXPECT_THAT(coverage.groups.front().holes, testing::Not(testing::Contains("mode.aliased.1.off")));
  EXPECT_THAT(coverage.groups.back().holes,
              testing::ElementsAre("reset.mid_point", "reset.vertex_waiting", "reset.apb_access"));
}

TEST_F(StoredJournal, AnEditorsChangesLoseNoScene) {
  const std::string text = test::read_file(stored("a.jsonl", R"("format":1,"pru":"0.0.1")"));
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + text, text + " \r\n\n", text.substr(0, text.size() - 1)}) {
    EXPECT_EQ(read_journal(dir_.write("b.jsonl", saved)).cases.size(), 1);
  }
  EXPECT_EQ(read_journal(dir_.write("b.jsonl", text.substr(0, text.size() - 2))).unfinished(), 1);
}

TEST_F(StoredJournal, WhatCannotBeMergedIsRefusedByName) {
  const auto old = stored("old.jsonl", R"("format":1,"pru":"0.0.1")");
  EXPECT_THAT(refusal_of({old, stored("b.jsonl", R"("format":1,"pru":"0.0.2")")}),
              HasSubstr("b.jsonl: from pru 0.0.2, but"));
  EXPECT_THAT(refusal_of({stored("c.jsonl", R"("format":3,"pru":"9.0.0")")}),
              HasSubstr("c.jsonl:1: the file is in format 3"));
  EXPECT_THAT(refusal_of({stored("d.jsonl", R"("format":1,"pru":"0.0.1")", "max`samples = 4")}),
              HasSubstr("d.jsonl:1: unknown configuration key"));
  EXPECT_THAT(refusal_of({stored("f.jsonl", R"("format":1,"pru":"0.0.1")", "max_samples = 7")}),
              HasSubstr("f.jsonl:1: max_samples = 7"));
  EXPECT_THAT(
      refusal_of({old, stored("e.jsonl", R"("format":1,"pru":"0.0.1")", "max_samples = 8")}),
      HasSubstr("e.jsonl: run with another configuration than"));
}

TEST_F(StoredJournal, ShardsOfOtherRtlAreRefusedButNotOneThatNeverBuiltIt) {
  const auto on = [this](const std::string& name, const std::string& rtl) {
    return stored(name, R"("format":1,"pru":"0.0.1","rtl":")" + rtl + '"');
  };
  const auto unbuilt = on("a.jsonl", "");
  EXPECT_EQ(merge_journals({unbuilt, on("b.jsonl", "12"), on("c.jsonl", "12")}).rtl, "12");
  EXPECT_THAT(refusal_of({unbuilt, on("b.jsonl", "12"), on("d.jsonl", "34")}),
              testing::ContainsRegex("d.jsonl: run on other RTL than .*b.jsonl"));
}

}  // namespace
}  // namespace pru::regress
