#include <fmt/core.h>

#include "tb/tests/support/cloud_support.hpp"

namespace pru::test {
namespace {

template <auto Open>
class Lines : public ReaderTest {
 protected:
  Rows read(const std::string& content) {
    return rows_of(*Open(io::Source::memory(content, "f"), warn_));
  }
  std::string refuse(const std::string& content) {
    return refusal([&] { read(content); });
  }
};
using Obj = Lines<io::open_obj>;
using Ptx = Lines<io::open_ptx>;

TEST_F(Obj, ReadsOnlyTheVertices) {
  EXPECT_EQ(read("# a\nmtllib C:\\a\\\nv 1 2 3 # b\n\n\tv\t4 5 \\\n 6 0.5\nvn 9 9 9\nvt 9 9\nvp 9\n"
                 "f 1/1 \\\n 2/x\nV 7,5 8 9"),
            (Rows{{1, 2, 3}, {4, 5, 6}, {7.5, 8, 9}}));
  EXPECT_THAT(warnings_, IsEmpty());
  EXPECT_EQ(read("v 1 2 3\nv4 5 6\nw 7\n"), (Rows{{1, 2, 3}}));
  EXPECT_THAT(warnings_,
              ElementsAre(HasSubstr("f:2: warning: skipped the unknown statement 'v4'")));
}

TEST_F(Obj, ColoursMayStartAtAnyVertex) {
  for (const std::string color : {"1 0.2 0", "255 51 0"}) {
    const std::string content = fmt::format("v 0 0 0\nv 1 0 0 {0}\nv 0 1 0 {0} 0.4\n", color);
    const DrawnCloud cloud(io::Source::memory(content, "a.obj"));
    EXPECT_EQ(cloud.vertices.at(0).color, rgba(128, 128, 128));
    EXPECT_EQ(cloud.vertices.at(1).color, rgba(255, 51, 0));
    EXPECT_EQ(cloud.vertices.at(2).color, rgba(255, 51, 0, 102));
  }
}

TEST_F(Obj, AMeshHasYUp) {
  const std::string content = "v 0 0 0\nv 0 1 0\nv 1 0 1\nf 1 2 3\n";
  const DrawnCloud mesh(io::Source::memory(content, "a.obj"));
  EXPECT_GT(mesh.vertices.at(1).y, mesh.vertices.at(0).y + 300);
}

TEST_F(Obj, NamesTheLineOfAFault) {
  EXPECT_EQ(refuse(""), "f: the file is empty");
  EXPECT_THAT(refuse("o a\n"), HasSubstr("f:1: the file ends with no vertex"));
  EXPECT_THAT(refuse("v 1 2 3\nv 1 2"), HasSubstr("f:2: 2 values, where a vertex has"));
  EXPECT_THAT(refuse("v 1 2 \\"), HasSubstr("f:1: 2 values"));
  EXPECT_THAT(refuse("v 1 2 3 4 5"), HasSubstr("f:1: 5 values"));
  EXPECT_THAT(refuse("v 1 2 3 4 5 6 7 8"), HasSubstr("f:1: 8 values"));
  EXPECT_THAT(refuse("v 1 two 3"), HasSubstr("f:1: 'two' is not a number, as 'y' must be"));
}

std::string ptx_header(int columns, int rows,
                       std::string_view matrix = "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n") {
  return fmt::format("{}\n{}\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n{}", columns, rows, matrix);
}

TEST_F(Ptx, EachScanHasItsOwnTransform) {
  // A quarter turn about z, which takes x to y, and then a move.
  const std::string turned = ptx_header(1, 1, "0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 30 1\n");
  EXPECT_EQ(read(turned + "1 2 3 0.5 4 5 6\n" + ptx_header(0, 0) + ptx_header(1, 2) +
                 "1 2 3 0.25 7 8 9\n\n3 2 1 1 0 0 0\n"),
            (Rows{{8, 21, 33, 4, 5, 6, 0.5}, {1, 2, 3, 7, 8, 9, 0.25}, {3, 2, 1, 0, 0, 0, 1}}));
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Ptx, ABeamThatMetNothingKeepsItsNumberAndIsNotDrawn) {
  const std::string content = ptx_header(2, 1, "1 0 0 0\n0 1 0 0\n0 0 1 0\n5 5 5 1\n") +
                              "0 0 0 0.5\n1 2 3 0.5 200 30 10\n" + ptx_header(1, 1) + "1 1 1 0.5\n";
  const DrawnCloud cloud(io::Source::memory(content, "a.ptx"));
  EXPECT_EQ(cloud.points, 3);
  ASSERT_EQ(cloud.vertices.size(), 2);
  EXPECT_EQ(cloud.vertices[0].tag, 1);
  EXPECT_EQ(cloud.vertices[0].color, rgba(200, 30, 10));
  EXPECT_EQ(cloud.vertices[1].color, rgba(128, 128, 128));
}

TEST_F(Ptx, HoldsEachScanToItsGrid) {
  const std::string scan = ptx_header(1, 2) + "1 2 3 4\n";
  EXPECT_EQ(refuse(scan), "f:11: line 1 promises 2 points, but only 1 follow");
  EXPECT_EQ(refuse(scan + scan), "f:12: line 1 promises 2 points, but only 1 follow");
  EXPECT_EQ(read(scan + "1 2 3 4\n9 9 9 9\n" + scan + "1 2 3 4\n").size(), 4);
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("f:13: warning: ignored the data after the 2")));
}

TEST_F(Ptx, NamesTheLineOfAFault) {
  EXPECT_EQ(refuse("\n"), "f:1: the file is empty");
  EXPECT_THAT(refuse(".version 7.0\n"), HasSubstr("f:1: not a PTX scan"));
  EXPECT_THAT(refuse("1\n-1\n"), HasSubstr("f:2: '-1' is not a count"));
  EXPECT_THAT(refuse(ptx_header(1, 1, "")), HasSubstr("f:6: the file ends inside"));
  EXPECT_THAT(refuse(ptx_header(1, 1, "1 0 0\n")), HasSubstr("f:7: 3 values, where a row"));
  EXPECT_THAT(refuse(ptx_header(1, 1, "nan 0 0 0\n")),
              HasSubstr("f:7: a row of the transform must be finite"));
  EXPECT_THAT(refuse(ptx_header(1, 1, "1 0 0 10\n")), HasSubstr("is it transposed?"));
  EXPECT_THAT(refuse(ptx_header(1, 1) + "1 2 3 4 5"), HasSubstr("f:11: 5 values, where a point"));
  EXPECT_THAT(refuse(ptx_header(1, 2) + "1 2 3 4\n1 2 3"),
              HasSubstr("f:12: 3 values, but the scan's first point has 4"));
}

}  // namespace
}  // namespace pru::test
