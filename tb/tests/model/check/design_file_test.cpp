#include "pru/check/design_file.hpp"

#include <gmock/gmock.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using check::Feature;
using testing::HasSubstr;

check::DesignFile design_of(const std::string& text) {
  return check::read_design_file(io::Source::memory(text, "a.design"));
}

TEST(DesignFile, StatesAProfile) {
  const check::Profile profile =
      design_of(
          "\xef\xbb\xbf# From Windows\r\nAPI = Vulkan\r\nhas = square, vertex-size\r\n"
          "Subpixel-Bits=4\r\nsize_granularity = \"1/16\" ; steps\r\nsquare_sizes = 1, 64\r\n"
          "out.x,y = px py\r\nout.red = r\r\n")
          .profile();
  EXPECT_EQ(profile.subpixel_bits, 4);
  EXPECT_EQ(profile.size_granularity, 0.0625);
  EXPECT_EQ(profile.limits.square_sizes, (exact::Range{1, 64}));
  EXPECT_TRUE(profile.has(Feature::kSquare));
  EXPECT_FALSE(profile.has(Feature::kMultisample));
  EXPECT_FALSE(profile.has(Feature::kStateSize));
  EXPECT_TRUE(profile.fields.color);
  EXPECT_FALSE(profile.fields.s);
}

TEST(DesignFile, AWrongLineGetsFileLineAndCause) {
  for (const auto& [line, cause] : std::initializer_list<std::pair<std::string, std::string>>{
           {"subpixel_bit = 4", "did you mean 'subpixel_bits'"},
           {"subpixel_bits = 4.5", "not a whole number"},
           {"size_granularity = 1/0", "not a number"},
           {"square_sizes = 64,1", "largest size"},
           {"square_sizes = 0,5,64", "two sizes"},
           {"coverage_tolerance = nan", "not a number"},
           {"has = smooth", "does not have the feature 'smooth'"},
           {"has = sqare", "did you mean 'square'"},
           {"lacks = square", "no shape"},
           {"api = gl", "line 1"},
           {"sample_positions = 1,1,2", "an x and a y"},
           {"parameter = Lanes", "NAME=VALUE"},
           {"format = 2", "format"}}) {
    const auto read = [text = "api = vulkan\n" + line] { design_of(text); };
    EXPECT_THAT(read, testing::ThrowsMessage<InputError>(
                          testing::AllOf(testing::StartsWith("a.design:2: "), HasSubstr(cause))))
        << line;
  }
  EXPECT_THROW(design_of("# Nothing\n"), InputError);
}

TEST(DesignFile, EachExamplesProfileReadsBackAsItIsWritten) {
  const check::Profile base = check::Profile::of(Config{});
  int files = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_dir() / "tb/examples/designs")) {
    if (entry.path().extension() != ".design") continue;
    const check::Profile profile = check::read_design_file(entry.path()).profile();
    const check::Profile again = design_of(to_text(profile, base)).profile();
    EXPECT_EQ(to_text(again, base), to_text(profile, base));
    EXPECT_EQ(again.tolerances.fade, profile.tolerances.fade);
    ++files;
  }
  EXPECT_GE(files, 5);
}

using CheckWithADesign = CommandLine;

TEST_F(CheckWithADesign, OptionsGoOverTheFile) {
  dir_.write("a.scene", "glEnable GL_POINT_SPRITE\nglPointSize 3\npoint 4.5 4.5\n");
  dir_.write("a.csv", "point,x,y\n0,4,4\n");
  dir_.write("a.design", "source = absent.sv\nsquare_sizes = 1,1\n");
  EXPECT_EQ(pru({"check", "a.scene", "a.csv"}).status, 1);
  EXPECT_EQ(pru({"check", "a.scene", "a.csv", "--design", "a.design"}).status, 0);
  EXPECT_EQ(pru({"check", "a.scene", "a.csv", "--square-sizes=1,8", "--design=a.design"}).status,
            1);
  expect_refusal(pru({"check", "a.scene", "a.csv", "--design=a.design", "--picture=a.design"}),
                 "a.design");
}

TEST_F(CheckWithADesign, RefusesAnEmptyConfiguration) {
  dir_.write("a.cfg", "");
  dir_.write("a.design", "config = a.cfg\n");
  expect_refusal(pru({"check", "a.scene", "a.csv", "--design", "a.design"}),
                 "a.design:1: a.cfg: the configuration sets no key");
}

TEST_F(CheckWithADesign, JudgesAVulkanDesignOnAnOpenGlScene) {
  dir_.write("a.scene", "glEnable GL_POINT_SPRITE\nglPointSize 2\npoint 4 4\n");
  dir_.write("a.design", "api = vulkan\nhas = square vertex-size\n");
  const auto check = [&](const std::string& last_row) {
    dir_.write("a.csv", "point,x,y\n0,3,3\n0,3,4\n0,4,3\n" + last_row);
    return pru({"check", "a.scene", "a.csv", "--design", "a.design"});
  };
  EXPECT_EQ(check("0,4,4\n").status, 0);
  EXPECT_THAT(check("").out, HasSubstr("(4, 4): missing"));
}

}  // namespace
}  // namespace pru::test
