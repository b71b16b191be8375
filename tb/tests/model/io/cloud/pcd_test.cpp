#include <fmt/core.h>
#include <lzf.h>

#include <cmath>

#include "tb/tests/support/cloud_support.hpp"

namespace pru::test {
namespace {

class Pcd : public ReaderTest {
 protected:
  static std::string header(std::string_view data, std::uint64_t points = 2) {
    return fmt::format(
        "# .PCD v0.7\nVERSION .7\nFIELDS z _ x y rgba\nSIZE 8 1 4 2 4\nTYPE F U F I U\n"
        "COUNT 1 3 1 1 1\nWIDTH {0}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {0}\nDATA {1}\n",
        points, data);
  }
  /// The bytes of each field of each of two points.
  static std::array<std::array<std::string, 5>, 2> fields() {
    return {
        {{bytes_of(3.0), "pad", bytes_of(1.5F), bytes_of<std::int16_t>(-2), bytes_of(0x80102030)},
         {bytes_of(6.0), "pad", bytes_of(4.0F), bytes_of<std::int16_t>(5), bytes_of(0xFF800001)}}};
  }
  static std::string compressed(const std::string& block) {
    std::string packed(block.size() + 64, 0);
    packed.resize(lzf_compress(block.data(), block.size(), packed.data(), packed.size()));
    return bytes_of<std::uint32_t>(packed.size()) + bytes_of<std::uint32_t>(block.size()) + packed;
  }
  static std::string by_field(bool with_padding) {
    std::string block;
    for (std::size_t i = 0; i < 5; ++i) {
      if (with_padding || i != 1) block += fields()[0][i] + fields()[1][i];
    }
    return block;
  }

  Rows read(const std::string& content) {
    return rows_of(*io::open_pcd(io::Source::memory(content, "p"), warn_));
  }
  std::string refuse(const std::string& content) {
    return refusal([&] { read(content); });
  }
};

TEST_F(Pcd, AllThreeEncodingsGiveTheSamePoints) {
  const Rows expected{{1.5, -2, 3, 0x10, 0x20, 0x30, 0x80}, {4, 5, 6, 0x80, 0, 1, 0xFF}};
  std::string records;
  for (const auto& point : fields()) {
    for (const std::string& field : point) records += field;
  }
  EXPECT_EQ(read(header("ascii") + "3 0 0 0 1.5 -2 2148540464\n6 0 0 0 4 5 4286578689\n"),
            expected);
  EXPECT_EQ(read(header("binary") + records + std::string(4000, 0)), expected);
  EXPECT_EQ(read(header("binary_compressed") + compressed(by_field(false))), expected);
  EXPECT_EQ(read(header("binary_compressed") + compressed(by_field(true))), expected);
  EXPECT_THAT(read(header("binary_compressed", 0)), IsEmpty());
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Pcd, ColourIsTheBitsOfAFloat) {
  const std::string start = "COLUMNS x y z rgb\nPOINTS 1\nDATA ";
  const Rows expected{{0, 0, 0, 0x80, 0x20, 0x01}};
  EXPECT_EQ(read(start + fmt::format("ascii\n0 0 0 {}", std::bit_cast<float>(0x00802001))),
            expected);
  EXPECT_EQ(read(start + fmt::format("ascii\n0 0 0 {}", 0xFF802001)), expected);
  // A signalling NaN, which a conversion to double would change.
  EXPECT_EQ(read(start + "binary\n" + std::string(12, 0) + bytes_of(0xFF802001)), expected);
}

TEST_F(Pcd, InvalidPointsCountAndLeaveAGapInTheTags) {
  const DrawnCloud cloud(io::Source::memory(
      "FIELDS x y z\nPOINTS 4\nDATA ascii\n0 0 0\nnan nan nan\n1 1 1\n1 inf 1\n", "a.pcd"));
  EXPECT_EQ(cloud.points, 4);
  ASSERT_EQ(cloud.vertices.size(), 2);
  EXPECT_EQ(cloud.vertices[1].tag, 2);
}

TEST_F(Pcd, RefusesABadBlockBeforeItTakesMemory) {
  const auto block = [](std::uint32_t points, std::uint32_t packed, std::uint32_t size) {
    return header("binary_compressed", points) + bytes_of(packed) + bytes_of(size) + "data";
  };
  EXPECT_THAT(refuse(block(2, 4, 37)),
              HasSubstr("unpacks to 37 bytes, but the header's points take 36"));
  EXPECT_THAT(refuse(block(200000000, 100000000, 3600000000)),
              HasSubstr("the limit is 2147483648"));
  EXPECT_THAT(refuse(block(100000000, 4, 1800000000)), HasSubstr("4 bytes of LZF cannot unpack"));
  EXPECT_THAT(refuse(block(100000000, 900000000, 1800000000)), HasSubstr("only 4 follow"));
  EXPECT_EQ(refuse(block(2, 4, 36)), fmt::format("p: byte {}: the compressed block is damaged",
                                                 header("binary_compressed").size() + 8));
  EXPECT_THAT(refuse(header("binary_compressed") + "abc"), HasSubstr("ends before its compressed"));
}

TEST_F(Pcd, RefusesABadHeaderOrAShortFile) {
  EXPECT_THAT(refuse(header("binary") + std::string(41, 0)),
              HasSubstr("42 bytes of data, but only 41"));
  EXPECT_THAT(refuse(header("ascii") + "3 0 0 0 1.5 -2 0\n"),
              HasSubstr("p:12: the file ends after 1 of 2"));
  EXPECT_THAT(refuse(header("binary_compresed")), HasSubstr("'binary_compressed'?"));
  const auto refuse_lines = [&](const std::string& lines) {
    return refuse("FIELDS x y z\n" + lines + "\nDATA ascii\n");
  };
  EXPECT_THAT(refuse_lines("SIZE 4 4"), HasSubstr("p:2: 'SIZE' has 2 values for the 3 FIELDS"));
  EXPECT_THAT(refuse_lines("SIZE 4 4 3"), HasSubstr("1, 2, 4 or 8"));
  EXPECT_THAT(refuse_lines("SIZE 4 4 2"), HasSubstr("'z' has TYPE F"));
  EXPECT_THAT(refuse_lines("TYPE F F D"), HasSubstr("I, U or F"));
  EXPECT_THAT(refuse_lines("COUNT 1 1 1000000"), HasSubstr("the limit is 1048576"));
  EXPECT_THAT(refuse_lines("COUNT 1 1 0\nPOINTS 0"), HasSubstr("must include x, y and z"));
  EXPECT_THAT(refuse_lines("WIDTH 2\nHEIGHT 2\nPOINTS 5"), HasSubstr("WIDTH times HEIGHT is 4"));
  EXPECT_THAT(refuse_lines("WIDTH 4294967295\nHEIGHT 4294967295"),
              HasSubstr("limit of 4294967295"));
  EXPECT_THAT(refuse_lines("HEIGHT 1"), HasSubstr("neither POINTS nor WIDTH"));
}

TEST_F(Pcd, BinaryDataBeyondTheCountIsAWarningUnlessItIsPadding) {
  const std::string record(21, 1);
  for (const std::string& whole : {header("binary") + record + record,
                                   header("binary_compressed") + compressed(by_field(false))}) {
    warnings_.clear();
    read(whole + std::string(100'000, 0));
    EXPECT_THAT(warnings_, IsEmpty());
    read(whole + std::string(100'000, 0) + record);
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("p: warning: ignored the points after")));
  }
}

TEST_F(Pcd, APackedColourLeavesAlphaAloneAndBeatsARange) {
  const std::string start =
      "FIELDS x y z alpha rgb r\nSIZE 4 4 4 4 4 4\nTYPE F F F F U F\nWIDTH 1\nDATA ascii\n1 2 3 ";
  EXPECT_EQ(read(start + "0.5 66051 99"), (Rows{{1, 2, 3, 1, 2, 3, 0.5}}));
  EXPECT_THAT(refuse(start + "0.5 99999999999 99"), HasSubstr("is not a packed colour"));
}

}  // namespace
}  // namespace pru::test
