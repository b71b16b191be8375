#include <fmt/core.h>

#include "pru/io/text/words.hpp"
#include "tb/tests/support/cloud_support.hpp"
#include "tb/tests/support/program.hpp"
#include "tb/tests/support/sanitizers.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

class CloudCommand : public ::testing::Test {
 protected:
  /// `pru run`, with 200 MB of address space and 20 s of CPU.
  util::ProcessResult run(std::string_view arguments) {
    std::vector<std::string> argv{pru_program(), "run", "--engine", "fixed"};
    if (!kSanitized) argv.insert(argv.begin(), {"prlimit", "--as=200000000", "--cpu=20"});
    for (const std::string_view word : io::split_words(arguments)) argv.emplace_back(word);
    return util::run_process(argv, {.directory = dir_.path()});
  }

  void expect_refusal(std::string_view arguments, const std::string& message) {
    const auto result = run(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(message));
  }

  TempDir dir_;
};

TEST_F(CloudCommand, OptionsSetTheCameraAndTheSize) {
  dir_.write("a.dat", "7|-10|4,0|-2\n");
  // From 10 in front, with 50 pixels a unit at distance 1, the point is at (0.4, -0.2, -2).
  const std::string camera =
      "a.dat --format csv --separator bar --decimal comma --columns _,z,x,y --setup - "
      "--framebuffer 200x100 --up y --eye 0,0,10 --target 0,0,0 --fov 90 --point-size 8 ";
  EXPECT_THAT(run(camera + "--attenuation 4,0,0").out, HasSubstr("\n0,110,45,4,1,"));
  EXPECT_THAT(run(camera + "--size-range 1,2 --camera-zoom 2").out, HasSubstr("\n0,120,40,2,1,"));
  EXPECT_THAT(run(camera + "--attenuation 1,0,0 --samples 4 --fade-threshold 9 --mode square").out,
              AllOf(HasSubstr("\n0,110,45,9,0.7"), HasSubstr("square")));
}

TEST_F(CloudCommand, ABadOptionIsNamed) {
  dir_.write("a.xyz", "1 2 3\n");
  expect_refusal("a.xyz --mode smoth", "'smooth'?");
  expect_refusal("a.xyz --framebuffer 640", "--framebuffer: it must be 2 numbers");
  expect_refusal("a.xyz --view 0,91", "--view: the elevation");
  expect_refusal("a.xyz --eye 1,2,3", "--eye is at the target");
  EXPECT_EQ(run("a.xyz --up -y --view -30,-10").status, 0);
}

TEST_F(CloudCommand, HugePromisesAreRefusedInLittleMemory) {
  dir_.write("a.ply",
             "ply\nformat binary_big_endian 1.0\nelement vertex 4000000000\nproperty float x\n"
             "property float y\nproperty float z\nend_header\n");
  expect_refusal("a.ply", "a.ply:7: the header promises at least 48000000000 bytes");
  dir_.write("a.pcd", "FIELDS x y z\nPOINTS 25000000\nDATA binary_compressed\n" +
                          bytes_of(4000000) + bytes_of(300000000) + std::string(4000000, '\xE0'));
  if (!kSanitized) {
    expect_refusal("a.pcd", "a.pcd: byte 60: not enough memory to unpack 300000000 bytes");
  }
  resize_file(dir_.write("a.xyz", "1 2 3\n4"), std::uint64_t{1} << 30);
  expect_refusal("a.xyz", "a.xyz:2: a NUL byte");
}

TEST_F(CloudCommand, AFileLargerThanTheMemoryStreams) {
  constexpr std::uint64_t kPoints = 4000;
  constexpr std::uint64_t kRecord = 100000;
  const std::string header = fmt::format(
      "FIELDS x y z _\nSIZE 4 4 4 1\nTYPE F F F U\nCOUNT 1 1 1 {}\nPOINTS {}\nDATA binary\n",
      kRecord - 12, kPoints);
  resize_file(dir_.write("a.pcd", header), header.size() + kPoints * kRecord);
  EXPECT_THAT(run("a.pcd").out, HasSubstr("4,000 points"));
}

TEST_F(CloudCommand, ColumnsTellLabelledRowsFromAScene) {
  dir_.write("survey.txt", "P1 0 0 0 5\nP2 1 2 3 6\n");
  EXPECT_THAT(run("survey.txt --columns _,x,y,z,intensity").out, HasSubstr("fixed: 2 points"));
  dir_.write("a.scene", "point 1 1\n");
  expect_refusal("a.scene --columns x,y,z", "the input is a scene");
}

}  // namespace
}  // namespace pru::test
