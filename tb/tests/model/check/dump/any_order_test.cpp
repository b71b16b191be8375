#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>

#include "pru/check/dump/stored_rows.hpp"
#include "tb/tests/support/command_line.hpp"
#include "tb/tests/support/sanitizers.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

TEST(StoredRows, SortsManyRunsAndKeepsTheOrderWithinAPoint) {
  using Place = std::pair<std::uint32_t, std::uint64_t>;
  Random random = seeded_random();
  for (const int count : {0, 1, 63, 64, 65, 128, 5000}) {
    for (const bool by_point : {false, true}) {
      check::StoredRows rows(by_point, 64);
      std::vector<Place> expected;
      for (int n = 0; n < count; ++n) {
        const auto tag = static_cast<std::uint32_t>(random.integer(0, 200));
        expected.emplace_back(tag, n);
        rows.add({.fragment = {.x = n}, .line = expected.back().second, .tag = tag});
      }
      if (by_point) std::ranges::sort(expected);
      for (int pass = 0; pass < 2; ++pass) {
        std::vector<Place> found;
        rows.rewind();
        while (const auto* row = rows.next()) {
          ASSERT_EQ(row->fragment.x, row->line);
          found.emplace_back(row->tag, row->line);
        }
        ASSERT_EQ(found, expected) << count;
      }
    }
  }
}

class AnyOrder : public CommandLine {
 protected:
  AnyOrder() { dir_.write("a.scene", "glPointSize 2\npoint 8 4\npoint 8 6\n"); }

  util::ProcessResult check(const std::string& dump, const std::string& verdict = "conformant") {
    dir_.write("a.csv", dump);
    return pru({"check", "a.scene", "a.csv", "--any-order", "--verdict", verdict});
  }

  /// The tile left of x = 8, and then the one right of it, but for its last fragment.
  const std::string tiles_ = "point,x,y\n0,7,3\n0,7,4\n1,7,5\n1,7,6\n0,8,3\n0,8,4\n1,8,5\n";
};

TEST_F(AnyOrder, PassesATilersDumpAndStillFindsItsFaults) {
  for (const char* verdict : {"conformant", "bit-exact"}) {
    EXPECT_EQ(check(tiles_ + "1,8,6\n", verdict).status, 0);
    EXPECT_EQ(pru({"check", "a.scene", "a.csv", "--verdict", verdict}).status, 1);
    EXPECT_THAT(check(tiles_, verdict).out, HasSubstr("a.csv:4: point 1, pixel (8, 6): missing"));
    EXPECT_THAT(check(tiles_ + "1,8,6\n0,7,3\n", verdict).out,
                HasSubstr("a.csv:2: point 0, pixel (7, 3): repeated"));
    EXPECT_THAT(check("point,x,y\n7,1,1" + tiles_.substr(9) + "1,8,6\n", verdict).out,
                HasSubstr("a.csv:2: point 7: extra output"));
    EXPECT_EQ(check("point,x,y\n", verdict).status, 1);
  }
}

TEST_F(AnyOrder, ReadsAPipeAndLeavesNoFile) {
  dir_.write("a.csv", tiles_ + "1,8,6\n");
  const auto result = bash("cat a.csv | TMPDIR=. $PRU check a.scene - --any-order");
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_THAT(files(), testing::UnorderedElementsAre("a.scene", "a.csv"));
}

TEST_F(AnyOrder, SaysWhyItCannotSort) {
  expect_refusal(check(tiles_ + "1,8,x\n"), "a.csv:9: ");
  expect_refusal(bash("TMPDIR=absent $PRU check a.scene a.csv --any-order"),
                 "absent: cannot keep a temporary file");
  expect_refusal(bash("{ echo point,x,y; seq -f 0,%g,1 1000; } > a.csv; trap '' XFSZ; ulimit -f 8;"
                      "$PRU check a.scene a.csv --any-order"),
                 "cannot keep a temporary file: File too large");
}

TEST_F(AnyOrder, NeedsNoMoreMemoryForALongerDump) {
  if (kSanitized) GTEST_SKIP() << "memory cannot be measured";
  const auto peak_kilobytes = [&](int points) {
    {
      std::ofstream scene(dir_.path() / "a.scene");
      std::ofstream dump(dir_.path() / "a.csv");
      scene << "glPointSize 10\n";
      for (int n = 0; n < points; ++n) scene << "point 5 5\n";
      dump << "point,x,y\n";
      for (int pixel = 0; pixel < 100; ++pixel) {
        for (int n = 0; n < points; ++n)
          dump << fmt::format("{},{},{}\n", n, pixel % 10, pixel / 10);
      }
    }
    const auto result = pru({"check", "a.scene", "a.csv", "--any-order"});
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    return result.peak_kilobytes;
  };
  // The rows that it adds would take 40 MB.
  EXPECT_LT(peak_kilobytes(9000), peak_kilobytes(3000) + 4096);
}

}  // namespace
}  // namespace pru::test
