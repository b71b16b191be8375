#include <fmt/format.h>

#include <cmath>

#include "tb/tests/support/cloud_support.hpp"

namespace pru::test {
namespace {

constexpr std::string_view kPlyPosition = "property float x\nproperty float y\nproperty float z\n";

class Ply : public ReaderTest {
 protected:
  static std::string header(std::string_view format, std::string_view count,
                            std::string_view more = "") {
    return fmt::format("ply\nformat {} 1.0\nelement vertex {}\n{}{}end_header\n", format, count,
                       kPlyPosition, more);
  }
  Rows read(const std::string& content) {
    return rows_of(*io::open_ply(io::Source::memory(content, "p"), warn_));
  }
  std::string refuse(const std::string& content) {
    return refusal([&] { read(content); });
  }

  template <typename T>
  void expect_type(std::initializer_list<const char*> names) {
    const std::array<T, 3> values{std::numeric_limits<T>::lowest(), 10,
                                  std::numeric_limits<T>::max()};
    for (const char* name : names) {
      for (const bool big : {false, true}) {
        std::string content = fmt::format(
            "ply\nformat binary_{0}_endian 1.0\nelement vertex 1\nproperty {1} x\n"
            "property {1} y\nproperty {1} z\nend_header\n",
            big ? "big" : "little", name);
        for (const T value : values) content += bytes_of(value, big);
        EXPECT_EQ(read(content), Rows{std::vector<double>(values.begin(), values.end())}) << name;
      }
    }
  }
};

TEST_F(Ply, ReadsEveryScalarTypeInBothByteOrders) {
  expect_type<std::int8_t>({"char", "int8"});
  expect_type<std::uint8_t>({"uchar", "uint8"});
  expect_type<std::int16_t>({"short", "int16"});
  expect_type<std::uint16_t>({"ushort", "uint16"});
  expect_type<std::int32_t>({"int", "int32"});
  expect_type<std::uint32_t>({"uint", "uint32"});
  expect_type<std::int64_t>({"int64"});
  expect_type<std::uint64_t>({"uint64"});
  expect_type<float>({"float", "float32"});
  expect_type<double>({"double", "float64"});
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Ply, TakesAnyOrderAndSkipsListsAndOtherElements) {
  const std::string declarations =
      " 1.0\ncomment end_header\nobj_info x\nelement face 2\nproperty list uchar short "
      "vertex_indices\n"
      "element nothing 999999999999\nelement vertex 1\nproperty uchar blue\nproperty short z\n"
      "property list short uchar x\nproperty uchar green\nproperty uchar y\nproperty uchar nx\n"
      "property uchar red\nproperty uchar x\nproperty uchar scalar_Point Size\n"
      "element edge 1\nproperty uchar x\nend_header\n";
  const std::string body{2, 0, 9, 0, 9, 0, /**/ 6, 0, 3, 0, 1, 9, 5, 2, 9, 4, 1, 7, /**/ 9};
  const Rows expected{{1, 2, 3, 4, 5, 6, 7}};
  EXPECT_EQ(read("ply\nformat ascii" + declarations + "2 9 9\n0\n6 3 1 9 5 2 9 4 1 7\n9"),
            expected);
  EXPECT_EQ(read("ply\nformat binary_big_endian" + declarations + body), expected);
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Ply, BinaryDataMayStartWithALineFeed) {
  for (const char* end : {"\n", "\r\n", "\r"}) {
    const std::string content = fmt::format(
        "ply{0}format binary_little_endian 1.0{0}element vertex 1{0}property uchar x{0}"
        "property uchar y{0}property uchar z{0}end_header{0}\n\r\n",
        end);
    EXPECT_EQ(read(content), (Rows{{10, 13, 10}}));
  }
}

TEST_F(Ply, WarnsOfUnknownLinesAndSpareData) {
  EXPECT_EQ(read(header("ascii", "1", "coment hello\n") + "1 2,5 3\n4 5 6\n"), (Rows{{1, 2.5, 3}}));
  EXPECT_THAT(warnings_, ElementsAre(AllOf(HasSubstr("p:7: warning"), HasSubstr("'comment'?")),
                                     HasSubstr("ignored the data after")));
}

TEST_F(Ply, RefusesAtOnceAHeaderThatPromisesTooMuch) {
  for (const char* format : {"ascii", "binary_little_endian"}) {
    const std::string content = header(format, "4000000000") + "1 2 3\n";
    EXPECT_THAT(refusal([&] { io::open_ply(io::Source::memory(content, "p"), warn_); }),
                AllOf(HasSubstr("p:7: the header promises"), HasSubstr("only 6 follow")));
  }
  EXPECT_THAT(refuse(header("ascii", "4294967296")), HasSubstr("limit of 4294967295"));
  EXPECT_THAT(refuse(header("ascii", "-1")), HasSubstr("p:3: '-1' is not a count"));
}

TEST_F(Ply, NamesTheByteOfAFaultInBinaryData) {
  const std::string start =
      header("binary_little_endian", "1", "property list char int i\n") + std::string(12, 0);
  EXPECT_EQ(refuse(start + "\xFF"),
            fmt::format("p: byte {}: the list 'i' has a length of -1", start.size()));
  EXPECT_EQ(
      refuse(start + "\x03????"),
      fmt::format("p: byte {}: the file ends after 0 of 1 records of 'vertex'", start.size() + 5));
}

TEST_F(Ply, AFaultInAnUnusedElementIsAWarning) {
  const std::string faces = "element face 2\nproperty list uchar int vertex_indices\n";
  const std::string first = "ply\nformat ascii 1.0\n{}element vertex 1\n{}end_header\n{}1 2 3\n";
  const std::string binary = bytes_of(std::array{1.0F, 2.0F, 3.0F});
  for (const std::string& content : {
           header("ascii", "1", faces) + "1 2 3\n3 0 1 2 255 0 0\n3 0 1 2 255 0 0\n",
           header("ascii", "1", faces) + "1 2 3\n3 0 1\nthree\n",
           header("ascii", "1", faces) + "1 2 3\n",
           header("ascii", "1", "element face -1\n") + "1 2 3\n",
           header("binary_little_endian", "1", faces) + binary + "\x03?",
           header("binary_little_endian", "1", faces + "property string s\n") + binary + "??",
           fmt::format(fmt::runtime(first), faces, kPlyPosition, "3 0 1 2 9\n3 0\n"),
           fmt::format(fmt::runtime(first), "element face 1\nproperty text t\n", kPlyPosition,
                       "a b\n"),
       }) {
    warnings_.clear();
    EXPECT_EQ(read(content), (Rows{{1, 2, 3}})) << content;
    EXPECT_THAT(
        warnings_,
        ElementsAre(testing::ContainsRegex("^p:( byte )?[0-9]+: warning: .*'face' is not used")));
  }
  // In binary data, it hides where the vertices are.
  EXPECT_THAT(refuse(fmt::format("ply\nformat binary_little_endian 1.0\nelement face 1\nproperty "
                                 "text t\nelement vertex 1\n{}end_header\n?{}",
                                 kPlyPosition, binary)),
              HasSubstr("p:4: unknown type 'text'"));
}

std::string float_properties(std::initializer_list<const char*> names) {
  std::string lines;
  for (const char* name : names) lines += fmt::format("property float {}\n", name);
  return lines;
}

TEST_F(Ply, ASplatHasAColourAnOpacityAndARadius) {
  const std::string properties = float_properties(
      {"f_dc_0", "f_dc_1", "f_dc_2", "f_rest_0", "opacity", "scale_0", "scale_1", "scale_2"});
  const std::array<float, 11> values{
      1, 2, 3, 1.00787F, -1.35541F, -9, 7, std::log(3.0F), std::log(2.0F), -9, std::log(8.0F)};
  for (const std::string& content :
       {header("binary_little_endian", "1", properties) + bytes_of(values),
        fmt::format("{}{}", header("ascii", "1", properties), fmt::join(values, " "))}) {
    EXPECT_THAT(read(content).at(0),
                testing::Pointwise(testing::DoubleNear(1e-3),
                                   std::vector<double>{1, 2, 3, 200, 30, 0, 0.75, 4}));
    const DrawnCloud cloud(io::Source::memory(content, "a.ply"));
    EXPECT_EQ(cloud.vertices.at(0).color, rgba(200, 30, 0, 191));
    EXPECT_TRUE(cloud.state.has(control::kVertexSize));
  }
  const std::string flat = float_properties({"f_dc_0", "f_dc_1", "f_dc_2", "scale_0", "scale_1"});
  EXPECT_EQ(read(header("ascii", "1", flat) + "1 2 3 9 9 9 -3 -1"),
            (Rows{{1, 2, 3, 255, 255, 255, std::exp(-2.0)}}));
  EXPECT_EQ(read(header("ascii", "1", float_properties({"opacity", "scale_0"})) + "1 2 3 high 5"),
            (Rows{{1, 2, 3}}));
}

TEST_F(Ply, RefusesCompressedSplatsByName) {
  EXPECT_THAT(refuse("ply\nformat binary_little_endian 1.0\nelement chunk 1\nproperty float min_x\n"
                     "element vertex 256\nproperty uint packed_position\nend_header\n"),
              HasSubstr("p:7: this is a compressed Gaussian-splat PLY file"));
  EXPECT_THAT(refuse(header("ascii", "0", "property uchar f_dc_0\n")), HasSubstr("compressed"));
}

TEST_F(Ply, NamesTheLineOfAFaultInText) {
  const std::string start = header("ascii", "2") + "1.000 2.000 3.000\n";
  EXPECT_THAT(refuse(start), HasSubstr("p:8: the file ends after 1 of 2"));
  EXPECT_THAT(refuse(start + "1 2"), HasSubstr("p:9: the line ends without a value for 'z'"));
  EXPECT_THAT(refuse(start + "1 2 3 4"), HasSubstr("p:9: more values"));
  EXPECT_THAT(refuse(start + "1 two 3"), HasSubstr("p:9: 'two' is not a number"));
}

TEST_F(Ply, RefusesABadHeader) {
  EXPECT_THAT(refuse(""), HasSubstr("p: the file ends before"));
  EXPECT_THAT(refuse("solid\n"), HasSubstr("p:1: not a PLY file"));
  EXPECT_THAT(refuse(header("asci", "0")), HasSubstr("'ascii'?"));
  EXPECT_THAT(refuse(header("ascii", "0", "property flaot w\n")), HasSubstr("'float'?"));
  EXPECT_THAT(refuse(header("ascii", "1", "1 2 3\n")), HasSubstr("p:7: data before"));
  EXPECT_THAT(refuse("ply\nproperty float x\n"), HasSubstr("before any element"));
  EXPECT_THAT(refuse("ply\nend_header\n"), HasSubstr("no format line"));
  EXPECT_THAT(refuse("ply\nformat ascii 1.0\nend_header\n"), HasSubstr("no element 'vertex'"));
  EXPECT_THAT(refuse("ply\nformat ascii 1.0\nelement vertex 0\nend_header"),
              HasSubstr("x, y and z"));
  EXPECT_THAT(refuse(header("ascii", "0", std::string(io::kMaxHeaderLines, '\n'))),
              HasSubstr("limit of 10000 header lines"));
}

TEST_F(Ply, OfTwoNamesTheSurerCountsWhereverItStands) {
  std::string content = "ply\nformat ascii 1.0\nelement vertex 1\n";
  for (const char* name : {"elevation", "i", "r", "x", "y", "z", "red", "g", "b", "intensity"}) {
    content += fmt::format("property float {}\n", name);
  }
  EXPECT_EQ(read(content + "end_header\n91 92 93 1 2 3 4 5 6 7"), (Rows{{1, 2, 3, 4, 5, 6, 7}}));
}

TEST_F(Ply, AColourThatIsDeclaredAByteMustBeOne) {
  const std::string start = header("ascii", "1", "property uchar red\n") + "1 2 3 ";
  EXPECT_EQ(read(start + "255.0"), (Rows{{1, 2, 3, 255}}));
  for (const std::string value : {"0.9", "300", "-5"}) {
    EXPECT_THAT(refuse(start + value), HasSubstr("p:9: '" + value + "' is not a colour"));
  }
}

}  // namespace
}  // namespace pru::test
