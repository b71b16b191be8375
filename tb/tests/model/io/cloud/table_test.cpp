#include <fmt/format.h>

#include "pru/io/text/table_reader.hpp"
#include "tb/tests/support/cloud_support.hpp"

namespace pru::test {
namespace {

constexpr std::array<std::string_view, 3> kTableNames{"x", "y", "z"};

Rows table_in(const std::string& content, const io::TableOptions& options = {}) {
  io::TableReader table(io::Source::memory(content, "t"), kTableNames, options);
  std::array<std::size_t, 3> at{0, 1, 2};
  if (!table.header().empty()) at = {table.column("x"), table.column("y"), table.column("z")};
  Rows rows;
  while (table.next_row())
    rows.push_back({table.number(at[0]), table.number(at[1]), table.number(at[2])});
  return rows;
}

std::string table_refusal(const std::string& content) {
  return refusal([&] { table_in(content); });
}

TEST(Table, EveryLayoutGivesTheSameNumbers) {
  for (const char* content : {
           "1.5 -2 1234.25\n4 5 6",
           "  1.5   -2\t1234.25 \n\n4\t\t5 6\n",
           "1.5,-2,1234.25\n4,5,6\n,,\n",
           "1.5, -2, 1234.25,\n4, 5, 6,\n",
           "1,5 -2 1234,25\n4 5 6",
           "1,5;-2;1234,25\n4;5;6",
           "1,5\t-2\t1\u00A0234,25\n4\t5\t6",
           "1,5;-2;1.234,25\n4;5;6",
           "\"1,5\",\"-2\",\"1234,25\"\n\"4\",\"5\",\"6\"",
           "1.5,-2,\"1,234.25\"\n4,5,6",
           "Survey of 2024, north wall\n\n1.5 -2 1234.25\n# halfway\n4 5 6",
           "# x, y and z in metres\n1.5 -2 1234.25\n4 5 6",
           "# x, y, z\n### part 1\n1.5 -2 1234.25\n4 5 6",
           "//X,Y,Z\n1.5,-2,1234.25\n4,5,6",
           "# z y x\n1234.25 -2 1.5\n6 5 4",
           "sep=|\nx|y|z\n1.5|-2|1234.25\n4|5|6",
           "Export\nRows;2\n\nZ (m);Y [m];X\nm;m;m\n1234,25;-2;1,5\n6;5;4",
           "name,x,y,z,note\n\"a, \"\"b\"\"\",1.5,-2,1234.25,\nc,4,5,6,d",
           "x\ty\tz\tmy note\n1.5\t-2\t1234.25\ta b\n4\t5\t6\t",
           "x,y,z\n1.5,-2,1234.25\nx,y,z\n4,5,6",
           "id,x,y,z\n#12,1.5,-2,1234.25\n# 13,7,8,9\n#14,4,5,6",
           "id;x;y;z\n#A;1,5;-2;1234,25\nB;4;5;6",
           "id x y z\nA 1.5 -2 1234.25\n#B 4 5 6",
           "#origin 0 0 0\n1.5 -2 1234.25\n#2 more to come\n4 5 6",
       }) {
    EXPECT_EQ(table_in(content), (Rows{{1.5, -2, 1234.25}, {4, 5, 6}})) << content;
  }
}

TEST(Table, CommasBetweenWholeNumbersSeparateThem) {
  EXPECT_EQ(table_in("100,200,300"), (Rows{{100, 200, 300}}));
}

TEST(Table, AsksWhereAMarkMayGroupThousands) {
  const std::string content = "1,234\t2\t3\n";
  EXPECT_THAT(table_refusal(content),
              AllOf(HasSubstr("t:1: '1,234' in column 1 may be 1234 or 1.234"),
                    HasSubstr("--decimal comma")));
  EXPECT_EQ(table_in(content, {.decimal = '.'}), (Rows{{1234, 2, 3}}));
  EXPECT_EQ(table_in(content, {.decimal = ','}), (Rows{{1.234, 2, 3}}));
  EXPECT_EQ(table_in("1,234\t0,5\t3"), (Rows{{1.234, 0.5, 3}}));
  EXPECT_EQ(table_in("1,234;2;3"), (Rows{{1.234, 2, 3}}));
  EXPECT_EQ(table_in("1.234;2;3"), (Rows{{1.234, 2, 3}}));
  EXPECT_THAT(table_refusal("0,5;1.234;3"), HasSubstr("may be 1.234 or 1234"));
}

TEST(Table, NeverPassesOverADamagedRow) {
  EXPECT_THAT(table_refusal("1 2.x 3\n4 5 6"), HasSubstr("t:1: '2.x' in column 2 is not a number"));
  EXPECT_THAT(table_refusal("x,y,z\n1,n/a,n/a\n4,5,6"), HasSubstr("t:2: 'n/a' in column 'y'"));
  for (const std::string error : {"#DIV/0!", "#N/A", "#NAME?", "####"}) {
    EXPECT_THAT(table_refusal(error + ",2,3\n4,5,6"),
                HasSubstr("t:1: '" + error + "' in column 1"));
  }
  EXPECT_THAT(table_refusal("#1 2 3\n4 5 6"),
              HasSubstr("t:1: '#1' in column 1 is not a number; to make a row a comment"));
  EXPECT_THAT(table_refusal("x,y,z\n1,,3"), HasSubstr("t:2: column 'y' is empty"));
  EXPECT_THAT(table_refusal("1 2 3\n4 5"), HasSubstr("t:2: 2 values, but the first row has 3"));
  EXPECT_THAT(table_refusal("x,y,z\n1,5,2,5,3,5"), HasSubstr("decimal commas need quotes"));
  EXPECT_THAT(table_refusal("x,y,z\n1,\"2,3"), HasSubstr("t:2: a quote is not closed"));
  EXPECT_THAT(table_refusal("n,x,y,z\na,1,2,3\nTotal,1,2,3"), HasSubstr("t:3: a row of totals"));
  EXPECT_THAT(table_refusal("x,y,x,z\n1,2,3,4"), HasSubstr("t:1: two columns are named 'x'"));
  EXPECT_THAT(table_refusal("x,y,w\n1,2,3"),
              HasSubstr("t:1: the header 'x,y,w' has no column 'z'"));
  EXPECT_THAT(table_refusal("Dear reader"), HasSubstr("neither a header nor a row of numbers"));
}

TEST(Table, CountsLinesPastThoseThatItLookedAheadAt) {
  std::string content = "x y z\n";
  for (int i = 0; i < 500; ++i) content += "1 2 3\n\n";
  EXPECT_EQ(table_in(content).size(), 500);
  EXPECT_THAT(table_refusal(content + "1 2 ?"), HasSubstr("t:1002: '?'"));
}

TEST(Table, ReadsIntegersAsSpreadsheetsWriteThem) {
  io::TableReader table(io::Source::memory("12.0 1.2E+1 0x0c 1.5 1e300", "t"), kTableNames);
  ASSERT_TRUE(table.next_row());
  for (std::size_t column = 0; column < 3; ++column) EXPECT_EQ(table.integer(column), 12);
  EXPECT_THAT(refusal([&] { return table.integer(3); }), HasSubstr("not a whole number"));
  EXPECT_THAT(refusal([&] { return table.integer(4); }), HasSubstr("too large"));
}

class TextCloud : public ReaderTest {
 protected:
  Rows read(const std::string& content) {
    return rows_of(*io::open_text_cloud(io::Source::memory(content, "t"), options_, warn_));
  }
  std::string refuse(const std::string& content) {
    return refusal([&] { read(content); });
  }

  io::TextCloudOptions options_;
};

TEST_F(TextCloud, TakesColumnsByName) {
  EXPECT_EQ(read("Id,Point Size,B,G,R,Elevation,Northing,Easting,Intensity\n9,8,6,5,4,3,2,1,7"),
            (Rows{{1, 2, 3, 4, 5, 6, 7, 8}}));
  EXPECT_THAT(read("x,y,z\n"), IsEmpty());
  EXPECT_THAT(refuse("u,v,w\n1,2,3"), HasSubstr("--columns"));
  options_.set_columns("z, _, x, y");
  EXPECT_EQ(read("a,b,c,d\n3,9,1,2"), (Rows{{1, 2, 3}}));
  EXPECT_THAT(refuse("1 2 3"), HasSubstr("--columns names 4 columns, but the file has 3"));
  EXPECT_THAT(refusal([&] { options_.set_columns("x,y,z,sise"); }), HasSubstr("'size'?"));
  EXPECT_THAT(refusal([&] { options_.set_columns("x,y"); }), HasSubstr("must name x, y and z"));
}

TEST_F(TextCloud, TellsColoursFromNormalsWithoutAHeader) {
  EXPECT_EQ(read("1 2 3 0.5"), (Rows{{1, 2, 3, 0.5}}));
  EXPECT_EQ(read("1 2 3 10 20 30"), (Rows{{1, 2, 3, 10, 20, 30}}));
  EXPECT_EQ(read("1 2 3 0.6 0 0.8"), (Rows{{1, 2, 3}}));
  EXPECT_EQ(read("1 2 3 0.6 0 0.8 10 20 30"), (Rows{{1, 2, 3, 10, 20, 30}}));
  EXPECT_EQ(read("1 2 3 10 20 30 0.6 0 -0.8"), (Rows{{1, 2, 3, 10, 20, 30}}));
  EXPECT_EQ(read("1 2 3 10.0 20.0 30.0 255.0"), (Rows{{1, 2, 3, 10, 20, 30}}));
  EXPECT_EQ(read("1 2 3 -900 10 20 30"), (Rows{{1, 2, 3, 10, 20, 30, -900}}));
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(TextCloud, WarnsOfAGuessThatMayBeWrong) {
  EXPECT_EQ(read("1 2 3 40 10 20 30"), (Rows{{1, 2, 3, 10, 20, 30, 40}}));
  read("1 0.1 0.2 0.3\n2 0.1 0.2 0.3\n3 0.1 0.2 0.3");
  EXPECT_THAT(warnings_,
              ElementsAre(HasSubstr("--columns x,y,z,r,g,b"), HasSubstr("--columns _,x,y,z")));
}

TEST_F(TextCloud, HoldsEachScanOfAPtsFileToItsCount) {
  options_.intensity_first = true;
  EXPECT_EQ(read("1\n1 2 3 7 4 5 255\n0\n1\n2 3 4 8 5 6 255\n"),
            (Rows{{1, 2, 3, 4, 5, 255, 7}, {2, 3, 4, 5, 6, 255, 8}}));
  EXPECT_THAT(read("0\n"), IsEmpty());
  EXPECT_THAT(refuse("3\n1 2 3\n"), HasSubstr("line 1 promises 3 points, but only 1 follow"));
  EXPECT_THAT(refuse("1 2 3\n4"), HasSubstr("t:2: '4' stands alone"));
  EXPECT_EQ(refuse("\n"), "t: the file is empty");
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(TextCloud, PassesOverRowsBeyondAScansCount) {
  EXPECT_EQ(read("1\n1 2 3\n9 9 9\n9 9\n1\n4 5 6\nEND"), (Rows{{1, 2, 3}, {4, 5, 6}}));
  EXPECT_THAT(
      warnings_,
      ElementsAre("t:3: warning: ignored the data after the 1 points that line 1 declares"));
}

TEST_F(TextCloud, AHeaderCountsWhateverItsSeparatorAndMark) {
  const std::vector<std::vector<std::string>> headers{
      {"id", "time", "pos_x", "pos_y", "pos_z"},
      {"id", "time", "x", "y", "z"},
      {"No", "T [s]", "X [m]", "Y [m]", "Z [m]"},
      {"k", "w", "Position.X", "Position.Y", "Position.Z"},
      {"k", "w", "XCoord", "YCoord", "Height"},
      {"nx", "vel_x", "x_m", "y_m", "alt_m"},
      {"k", "elevation", "px", "py", "pz"},
      {"k", "w", "E", "N", "H"},
      {"k", "w", "Points:0", "Points:1", "Points:2"}};
  for (const auto& names : headers) {
    for (const char* mark :
         {"", "# ", "#", "//", "% ", "%", "! ", "-- ", "* ", "REM ", "# columns: "}) {
      for (const char* between : {" ", "\t", ",", "; ", " | "}) {
        for (const char* rows : {"\n7 8 1 2 3\n", "\n\n7,8,1,2,3\n", "\n# more\n7;8;1;2;3\n"}) {
          const std::string content =
              fmt::format("Site 4\n{}{}{}", mark, fmt::join(names, between), rows);
          Rows found;
          EXPECT_EQ(refusal([&] { found = read(content); }), "(accepted)") << content;
          ASSERT_EQ(found, (Rows{{1, 2, 3}})) << content;
        }
      }
    }
  }
  EXPECT_THAT(warnings_, IsEmpty());
  EXPECT_THAT(refuse("% px py pz\n1 2 3\n% py px pz\n5 4 6"), HasSubstr("t:3: a second header"));
}

TEST_F(TextCloud, AHeaderThatShowsNoPositionAsksForTheColumns) {
  for (const char* header :
       {"id time u v w", "# a1 a2 a3 a4 a5", "% id time vel_x vel_y vel_z",
        "id range azimuth elevation time", "map_x gps_x gps_y gps_z time", "# id x y z",
        "Point ID GPS Time X Y Z", "# Point ID Time Code X Y Z"}) {
    const std::string content = std::string(header) + "\n7 8 1 2 3\n";
    options_ = {};
    EXPECT_THAT(refuse(content), AllOf(HasSubstr("t:1: "), HasSubstr("--columns"))) << header;
    options_.set_columns("_,_,x,y,z");
    EXPECT_EQ(read(content), (Rows{{1, 2, 3}})) << header;
  }
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(TextCloud, ATitleIsNoHeader) {
  for (const char* content : {"North wall survey\n1 2 3", "# made by a scanner\n1 2 3 0.6 0 0.8",
                              "# scan of north wall at noon\n1 2 3 0.6 0 0.8",
                              "# coordinates x y z\n1 2 3", "% x y z\n1 2 3 0.6 0 0.8"}) {
    EXPECT_EQ(read(content), (Rows{{1, 2, 3}})) << content;
  }
  EXPECT_THAT(warnings_, IsEmpty());
  EXPECT_EQ(read("North wall survey data\n1 2 3 4"), (Rows{{1, 2, 3, 4}}));
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("t:1: warning: this line may be a header")));
}

TEST_F(TextCloud, LabelsArePassedOverOrGetAHint) {
  EXPECT_EQ(read("P0, 1, 2, 3\nP1, 4, 5, 6"), (Rows{{1, 2, 3}, {4, 5, 6}}));
  EXPECT_EQ(read("*A oak 1 2 3 ok\n%B ash 4 5 6 ok"), (Rows{{1, 2, 3}, {4, 5, 6}}));
  EXPECT_THAT(refuse("P0,7,1,2,3\nP1,8,4,5,6"), HasSubstr("--columns _,x,y,z"));
  EXPECT_THAT(refuse("1,1,2,3\nCP2,4,5,6"),
              AllOf(HasSubstr("t:2: "), HasSubstr("--columns _,x,y,z")));
  EXPECT_THAT(refuse("1 oak 1 2 3\n2 ash 4 5 6"), HasSubstr("--columns _,_,x,y,z"));
}

TEST_F(TextCloud, WarnsOfNumbersThatRiseByAnyStep) {
  std::string content;
  for (int i = 0; i < 9; ++i) content += fmt::format("{} 0.1 0.2 0.3\n", 1000 + 7 * i);
  read(content);
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("--columns _,x,y,z")));
}

TEST(Degrees, AreNeverDrawnAgainstMetresWithoutAWarning) {
  const auto warnings = [](const std::string& content) {
    return DrawnCloud(io::Source::memory(content, "a.xyz")).warnings;
  };
  for (const std::string header :
       {"# LON LAT HEIGHT", "latitude,longitude,alt", "X [deg] Y [deg] Z [m]", "x y z\n° ° m"}) {
    EXPECT_THAT(warnings(header + "\n1 2 3\n4 5 6"), ElementsAre(HasSubstr("x and y are degrees")))
        << header;
  }
  EXPECT_THAT(warnings("8.541 47.372 410\n8.545 47.376 432"),
              ElementsAre(HasSubstr("x and y seem to be degrees")));
  EXPECT_THAT(warnings("lon lat x y z\n8.541 47.372 1 2 410\n8.545 47.376 9 8 432"), IsEmpty());
}

TEST(Table, AFirstRowWithNoNumberLeftIsNeitherUnitsNorATitle) {
  EXPECT_THAT(table_refusal("x,y,z\n#DIV/0!,#DIV/0!,#DIV/0!\n1,2,3"), HasSubstr("t:2: '#DIV/0!'"));
  EXPECT_THAT(table_refusal("x,y,z\nn/a,n/a,n/a\n1,2,3"), HasSubstr("t:2: 'n/a'"));
  EXPECT_THAT(table_refusal("n/a 2 n/a\n1 2 3"), HasSubstr("t:1: 'n/a'"));
  EXPECT_EQ(table_in("x,y,z\n-,-,-\n1,2,3"), (Rows{{1, 2, 3}}));
}

TEST(Table, RowsThatAreMostlyWordsAreNoTitles) {
  for (const std::string last : {"3,7,8,9,GND,ok", "CP3,7,8,9,GND,ok"}) {
    const std::string content = "Site 4\nCP1,1,2,3,IP,found\n# moved\nCP2,4,5,6,IP,set\n" + last;
    io::TableReader table(io::Source::memory(content, "t"), kTableNames);
    std::vector<double> xs;
    while (table.next_row()) xs.push_back(table.number(1));
    EXPECT_THAT(xs, ElementsAre(1, 4, 7)) << last;
  }
}

TEST(Table, ALabelBeforeACommentedHeaderIsNoColumn) {
  EXPECT_EQ(table_in("# columns: z y x\n1 2 3"), (Rows{{3, 2, 1}}));
  EXPECT_EQ(table_in("# columns: x y z\n1 2 3 4"), (Rows{{1, 2, 3}}));
}

TEST(Table, JoinedFilesMustHaveOneHeader) {
  EXPECT_THAT(table_refusal("//X Y Z\n1 2 3\n//Y X Z\n5 4 6"), HasSubstr("t:3: a second header"));
  EXPECT_EQ(table_in("//X Y Z\n1 2 3\n# x y z\n# more of it\n4 5 6"), (Rows{{1, 2, 3}, {4, 5, 6}}));
}

TEST(Table, RemarksTitlesAndUnitsAreNoHeaderAndNoData) {
  for (const char* content : {
           "# Fields: x, y, z\nz,y,x\n3,2,1\n6,5,4",
           "# x y z\n# z y x\n3 2 1\n6 5 4",
           "z,y,x\n# x,y,z,w\n3,2,1\n6,5,4",
           "x,y,z\n# z,y,x\n1,2,3\n4,5,6",
           "# Units: z, y, x\n1,2,3\n4,5,6",
           "# z y x are in metres\n1 2 3 0 0 0\n4 5 6 0 0 0",
           "x,y,z,a,b,c\n1,2,3,0,0,0\n# x y z are in metres\n4,5,6,0,0,0",
           "Bounding box min corner 0 0 0\nBounding box max corner 9 5 7\n1 2 3\n4 5 6",
           "Scanner position in metres 1.5 2.5 0.3\n1 2 3 0 0 0 0\n4 5 6 0 0 0 0",
           "x,y,z,a,b,c,d\nm,m,m,n/a,n/a,n/a,n/a\n1,2,3,0,0,0,0\n4,5,6,0,0,0,0",
       }) {
    EXPECT_EQ(table_in(content), (Rows{{1, 2, 3}, {4, 5, 6}})) << content;
  }
  EXPECT_THAT(table_refusal("x,y,z\ny,x,z\n1,2,3"), HasSubstr("t:2: 'y'"));
  EXPECT_THAT(table_refusal("# id x y z\n0 1 2 3\n# id y x z\n1 5 4 6"),
              HasSubstr("t:3: a second header"));
}

}  // namespace
}  // namespace pru::test
