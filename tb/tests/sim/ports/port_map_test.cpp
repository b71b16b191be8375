#include "tb/sim/ports/port_map.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "tb/tests/support/support.hpp"

namespace pru::ports {
namespace {

using testing::HasSubstr;

std::vector<dut::Port> some_ports() {
  return {{"clk", "input"},         {"rst", "input"},        {"go", "input"},
          {"data", "input", 72, 8}, {"valid", "output"},     {"xy", "output", 24},
          {"mask", "output", 6},    {"s", "output", 9, 0, 2}};
}

// What is wrong with a right file, if `last` follows as its line 9.
std::string complaint_about(const std::string& last, const std::string& has = "square") {
  test::TempDir dir;
  const auto path = dir.write("a.design", "api = vulkan\nhas = " + has +
                                              "\nclock = clk\nreset_high = rst\nin.valid = go\n"
                                              "in.x,y = data[23:8] data[39:24] s12.4\n"
                                              "out.valid = valid\nout.x,y = xy[11:0] xy[23:12]\n" +
                                              last + '\n');
  try {
    const check::DesignFile file = check::read_design_file(path);
    map_ports(file, file.profile(), some_ports());
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(PortMap, AWrongLineGetsFileLineAndCause) {
  EXPECT_EQ(complaint_about("in.size = data[55:40] u12.4"), "");
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"in.sise = data[55:40]", "did you mean 'in.size'?"},
           {"in.size = dota", "no port 'dota'; did you mean 'data'?"},
           {"in.size = data[80:70]", "data has the bits 79 to 8"},
           {"in.size = data[40:55]", "its higher number first"},
           {"in.size = data[55:40", "is not a port, or a slice"},
           {"in.size = data[55:40] u12.5", "17"},
           {"in.size = data[55:40] f32", "32"},
           {"in.size = data[55:40] q12.4", "is not a format"},
           {"in.size = data[45:30] u12.4", "overlaps in.y of line 6"},
           {"in.size = mask", "needs an input, and mask is an output"},
           {"in.size,z = data[55:40]", "needs 2 places, and has 1"},
           {"in.x,z = data[55:40] data[60:56]", "in.x is mapped on line 6 already"},
           {"in.color = data[55:40]", "32 or 24 bits"},
           {"out.last = mask", "has 6 bits, and out.last takes 1"},
           {"out.tag = mask", "out.tag needs in.tag"},
           {"out.s = s*", "needs out.lanes"},
           {"out.s = s[2]", "s has the elements 1 to 0"},
           {"out.mask = mask*\nout.lanes = 2x2", "cannot be cut into 4 equal parts"},
           {"out.mask = mask[1:0]*2\nout.lanes = 4", "the last lane"},
           {"out.lanes = 2x0", "is not a block"},
           {"constant.data[43:40] = 16", "16 does not fit in the 4 bits"},
           {"state.width = @0x10[11:0]", "a register needs apb.psel"},
           {"apb = s_", "is not a pattern"},
           {"reset_cycles = 0", "is not a number of cycles"},
           {"latency = 3\nidle = mask[0]", "say the same"}}) {
    EXPECT_THAT(complaint_about(line), AllOf(HasSubstr("a.design:9: "), HasSubstr(cause))) << line;
  }
}

TEST(PortMap, AFeatureNeedsAPortThatAsksForIt) {
  EXPECT_THAT(complaint_about("", "square vertex-size"),
              AllOf(HasSubstr("a.design:2: "), HasSubstr("vertex-size needs in.size")));
}

TEST(Wire, JoinsSlicesAndInvertsThemAcrossBytes) {
  std::vector<dut::Port> ports{{"a", "input", 20, 4}, {"b", "input", 9, 0, 2}};
  std::array<std::uint8_t, 4> a{};
  std::array<std::uint8_t, 4> b{};
  const std::array memory{a.data(), b.data()};
  const Wire wire(parse_place("{a[15:10], !b[1][8:7], b[0][0]}", ports));
  wire.write(memory, 0b110011'01'1);
  EXPECT_THAT(a, testing::ElementsAre(0b1100'0000, 0b1100, 0, 0));
  EXPECT_THAT(b, testing::ElementsAre(1, 0, 0, 1));
  EXPECT_EQ(wire.read(memory), 0b110011'01'1U);
}

TEST(Format, RoundsToNearestAndSaturates) {
  const Format position{Format::Kind::kSigned, 16, 4};
  EXPECT_EQ(position.encode(-1.5), 0xffe8U);
  EXPECT_EQ(position.encode(1.04), 17U);
  EXPECT_EQ(position.encode(1e9), 0x7fffU);
  EXPECT_EQ(position.decode(0x8000), -2048);
  EXPECT_EQ((Format{Format::Kind::kUnsigned, 9, 0, -1}.encode(512)), 511U);
  EXPECT_EQ((Format{Format::Kind::kUnorm, 5}.decode(31)), 1);
}

TEST(Format, HalfFloatsAreThoseOfIeee754) {
  const Format half{Format::Kind::kFloat, 16};
  EXPECT_EQ(half.encode(-2), 0xc000U);
  EXPECT_EQ(half.encode(1. / 3), 0x3555U);
  EXPECT_EQ(half.decode(0x7bff), 65504);
  EXPECT_EQ(half.decode(1), 0x1p-24);
  EXPECT_TRUE(std::isnan(half.nearest(NAN)));
  for (std::uint64_t code = 0; code <= 0x7c00; ++code)
    ASSERT_EQ(half.encode(half.decode(code)), code);
}

}  // namespace
}  // namespace pru::ports
