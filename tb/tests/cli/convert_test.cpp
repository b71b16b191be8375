// What holds for every kind of input: it converts, it co-simulates, and no option is lost on it.
#include <sys/socket.h>
#include <unistd.h>

#include "tb/tests/support/command_line.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

class AnyInput : public CommandLine {
 protected:
  AnyInput() { dir_.write("a.csv", "x,y,z,size\n0,0,0,3\n1,2,nan,4\n3,1,2,5\n1,3,1,6\n"); }

  /// Co-simulates the input, and draws the scene that it converts to. `table` is the output
  /// compared.
  void expect_same_as_scene(const Words& input, const std::string& table = "--fragments") {
    const auto with_input = [&](Words words) {
      words.insert(words.begin() + 1, input.begin(), input.end());
      return pru(words);
    };
    const auto direct = with_input({"cosim", table, "1.csv", "--image", "1.png"});
    EXPECT_EQ(direct.status, 0) << direct.out << direct.err;
    EXPECT_EQ(with_input({"convert", "b.scene"}).status, 0);
    EXPECT_EQ(draw({"b.scene", table, "2.csv", "--image", "2.png"}).err, "");
    const std::string rows = content("1.csv");
    EXPECT_GT(std::ranges::count(rows, '\n'), 10);
    EXPECT_TRUE(rows == content("2.csv"));
    EXPECT_TRUE(content("1.png") == content("2.png"));
  }
};

TEST_F(AnyInput, ScenesAndCloudsConvert) {
  for (const char* name : {"attenuation", "fade", "square"}) {
    expect_same_as_scene({source_dir() / "tb/examples/scenes" / (std::string(name) + ".scene")});
  }
  expect_same_as_scene({"a.csv", "--samples", "4", "--eye-z-only", "--background", "white"});
  EXPECT_THAT(content("b.scene"), HasSubstr("\nswitch eye_z_only on\n"));
  expect_same_as_scene({"a.csv", "--attenuation", "1,0,0", "--viewport-cut"});
  EXPECT_THAT(content("b.scene"), testing::Not(HasSubstr("\neye ")));
}

TEST_F(AnyInput, CloudsOfOtherToolsCosimulateAndConvert) {
  if (data_dir().empty()) GTEST_SKIP() << "PRU_TEST_DATA is not set";
  int clouds = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data_dir())) {
    if (!entry.is_regular_file() || entry.path().extension() == ".md") continue;
    SCOPED_TRACE(entry.path());
    expect_same_as_scene({entry.path()}, "--setup");  // Their fragments would fill 200 MB.
    ++clouds;
  }
  EXPECT_GT(clouds, 0);
}

TEST_F(AnyInput, ConvertLosesNoFile) {
  dir_.write("b.scene", "earlier");
  dir_.write("bad.scene", "point 1 1\nnonsense\n");
  expect_refusal(pru({"convert", "bad.scene", "--out", "b.scene"}), "bad.scene:2: ");
  expect_refusal(pru({"convert", "b.scene", "./b.scene"}), "also the input");
  expect_refusal(pru({"convert", "a.scene", "a.csv"}), "a.csv: the output is a scene");
  EXPECT_EQ(content("b.scene"), "earlier");
}

TEST_F(AnyInput, AnOptionThatWouldDoNothingIsRefused) {
  expect_refusal(draw({"a.scene", "--point-size", "3"}), "--point-size is for point clouds, and");
  expect_refusal(draw({"a.scene", "--samples", "4"}), "and the input is a scene");
  expect_refusal(draw({"a.scene", "--decimal", "comma"}), "--decimal is for text clouds");
  expect_refusal(draw({"a.csv", "--clipping", "all_planes"}), "--clipping is for scenes and");
  expect_refusal(draw({"a.csv", "--frames", "1"}), "--frames is for captures");
  expect_refusal(draw({"a.ply", "--columns", "x,y,z"}), "--columns is for text clouds");
  expect_refusal(draw({"a.csv", "--eye", "9,9,9", "--view", "0,0"}), "--eye or --view, not both");
  expect_refusal(draw({"a.csv", "--fade-threshold", "2"}), "needs --samples above 1");
  expect_refusal(draw({"a.csv", "--samples", "8", "--config", "small"}), "has max_samples = 4");
  expect_refusal(draw({"a.csv", "--zoom", "2"}), "--zoom needs --image");
  expect_refusal(pru({"config", "--keys", "--print", "rtl"}), "--keys or --print, not both");
  dir_.write("dump.csv", "point;x;y\n0;4;4\n");
  EXPECT_EQ(pru({"check", "a.scene", "dump.csv", "--separator", "semicolon"}).status, 0);
}

TEST_F(AnyInput, InvalidPointsAreNotCalledClipped) {
  const auto result = draw({"a.csv", "--eye", "0,0,1.5", "--target", "0,0,0", "--stats", "-"});
  EXPECT_THAT(result.err, HasSubstr("4 points (1 invalid, 1 clipped), "));
  EXPECT_THAT(result.out, HasSubstr("\"invalid\": 1,\n  \"clipped\": 1,"));
}

TEST_F(AnyInput, DarkPointsGetAWhiteBackground) {
  dir_.write("dark.xyz", "0 0 0 90 60 40\n1 1 1 70 60 50\n");
  dir_.write("light.xyz", "0 0 0 200 160 40\n1 1 1 70 160 250\n");
  const auto is_white = HasSubstr("\nglClearColor 1 1 1 1\n");
  EXPECT_THAT(pru({"convert", "dark.xyz"}).out, is_white);
  EXPECT_THAT(pru({"convert", "light.xyz"}).out, testing::Not(is_white));
  EXPECT_THAT(pru({"convert", "dark.xyz", "--color", "white"}).out, testing::Not(is_white));
  EXPECT_THAT(pru({"convert", "dark.xyz", "--background", "black"}).out, testing::Not(is_white));
}

TEST_F(AnyInput, ConvertReplacesOnlyAScene) {
  dir_.write("second.txt", "1 2 3\n");
  expect_refusal(pru({"convert", "a.csv", "second.txt"}), "second.txt: cannot write: it exists");
  EXPECT_EQ(content("second.txt"), "1 2 3\n");
  for (const char* output : {"new.txt", "new.txt", "a.scene"}) {
    EXPECT_EQ(pru({"convert", "a.csv", output}).status, 0) << output;
  }
}

TEST_F(AnyInput, AConvertedSceneSaysThatItNeedsTheConfiguration) {
  EXPECT_THAT(pru({"convert", "a.csv", "--config", "small"}).out, HasSubstr("the same --config"));
  EXPECT_THAT(pru({"convert", "a.csv"}).out, testing::Not(HasSubstr("--config")));
}

TEST_F(AnyInput, StandardInputIsReadFromWhereItStandsAndMayBeASocket) {
  dir_.write("two.scene", "point 1 1\npoint 2 2\n");
  EXPECT_THAT(bash("(read -r _; $PRU run -) < two.scene").out, HasSubstr("1 point,"));

  std::array<int, 2> ends{};
  ASSERT_EQ(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
  ASSERT_EQ(write(ends[0], kScene.data(), kScene.size()), std::ssize(kScene));
  close(ends[0]);
  const auto result = bash("$PRU run - <&" + std::to_string(ends[1]));
  close(ends[1]);
  EXPECT_THAT(result.out, HasSubstr("1 point,")) << result.err;
}

}  // namespace
}  // namespace pru::test
