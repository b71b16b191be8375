// The table of docs/reference/limits.md, through the command line, with little memory and CPU time.
#include "tb/tests/support/cloud_support.hpp"
#include "tb/tests/support/command_line.hpp"
#include "tb/tests/support/sanitizers.hpp"

namespace pru::test {
namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

class Limits : public CommandLine {
 protected:
  /// With 400 MB of address space and 20 s of CPU.
  util::ProcessResult capped(const std::string& arguments) {
    return bash((kSanitized ? "" : "ulimit -v 400000 -t 20 -c 0; ") + ("\"$PRU\" " + arguments));
  }

  /// The message starts with the file's name. `command` comes before that name.
  void expect_refused(const std::string& file, const std::string& content, const std::string& words,
                      const std::string& command = "run") {
    dir_.write(file, content);
    const auto result = capped(command + " " + file);
    expect_refusal(result, words);
    EXPECT_THAT(result.err, testing::StartsWith(file + ":"));
  }
};

TEST_F(Limits, ALineThatIsTooLong) {
  const std::string line(std::size_t{1} << 20, '1');
  for (const char* file : {"b.scene", "b.xyz", "b.ply", "b.pcd", "b.obj", "b.ptx"}) {
    expect_refused(file, line + "1\n", ":1: the line is longer than");
  }
  expect_refused("b.cfg", line + "1\n", ":1: the line is longer than", "config --config");
  expect_refused("b.csv", line + "1\n", ":1: the line is longer than", "check a.scene");
  dir_.write("b.scene", "#" + line.substr(1) + "\npoint 1 1\n");
  EXPECT_EQ(capped("run b.scene").status, 0);
  expect_refusal(capped(R"(run - < <(tr '\0' 1 < /dev/zero))"), "/dev/stdin:1: the line is longer");
}

TEST_F(Limits, Scenes) {
  expect_refused("b.scene", "framebuffer 16385 1\n", "each side must be from 1 to 16384");
  expect_refused("b.scene", "skip 4294967296\npoint 1 1\n", ":2: more than 4294967296 vertices");
  expect_refused("b.scene", "shader geometry\n" + repeated("EmitVertex\n", 4097), "4096");
  expect_refused("b.scene",
                 "glPolygonMode GL_FRONT_AND_BACK GL_POINT\nglBegin GL_POLYGON\n" +
                     repeated("glVertex2f 0 0\n", (1 << 20) + 1),
                 "at most 1048576 vertices");
  expect_refused("b.scene", "glBegin GL_POINTS\nglVertex2f 0 0\n", ":1: this glBegin has no glEnd");
}

TEST_F(Limits, Clouds) {
  const auto ply = [](const std::string& format, const std::string& count) {
    return "ply\nformat " + format + " 1.0\nelement vertex " + count +
           "\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
  };
  expect_refused("b.ply", ply("ascii", "4294967296"), "4294967295");
  expect_refused("b.ply", ply("ascii", "3") + "1.000 2.000 3.000\n4 5 6\n", "ends after 2 of 3");
  expect_refused("b.ply", ply("binary_little_endian", "2") + std::string(23, '\0'), "promises");
  expect_refused("b.ply", "ply\n" + repeated("comment\n", 10001), "10000");
  expect_refused("b.pcd", "FIELDS x y z\nPOINTS 4000000000\nDATA binary\n", "promises");
  expect_refused("b.pcd", "FIELDS x y z _\nCOUNT 1 1 1 300000\nPOINTS 1\nDATA binary\n", "1048576");
  expect_refused("b.pcd",
                 "FIELDS x y z\nPOINTS 200000000\nDATA binary_compressed\n" + bytes_of(30000000) +
                     bytes_of(2400000000U),
                 "the limit is 2147483648");
  expect_refused("b.pts", "4000000000\n1 2 3\n", "4000000000");
  expect_refused("b.ptx", "65536\n65536\n", "the limit of 4294967295");
  expect_refused("b.obj", repeated("v 1 2 3 \\\n", 200000), "the limit of 1048576");
}

TEST_F(Limits, CapturesDumpsAndShaders) {
  expect_refused("b.trace", "at\xFF\xFF\xFF\xFF", "ends inside a block of 4294967299 bytes");
  expect_refused("b.trace", "", "the file is empty");
  expect_refused("b.csv", "point,x,y\n0,4", ":2: 2 values, but the header has 3", "check a.scene");
  expect_refused("b.spv", std::string((64 << 20) + 4, '\0'), "at most 64 MiB", "shader");
  expect_refused("b.spv", bytes_of(std::array{0x07230203U, 0x10000U, 0U, 0xFFFFFFFFU, 0U}),
                 "damaged", "shader");
}

TEST_F(Limits, TheLargestTargetTakesNoMemoryWithoutAPicture) {
  dir_.write("b.scene",
             "framebuffer 16384 16384 16\nglPointSize 9\npoint 0 0\npoint 16384 16384\n");
  dir_.write("b.xyz", "0 0 0\n1 2 3\n");
  for (const std::string command : {"cosim", "run --engine exact", "run", "run --engine rtl"}) {
    const auto scene = capped(command + " b.scene --fragments b.csv");
    EXPECT_EQ(scene.status, 0) << scene.err;
    EXPECT_THAT(content("b.csv"), HasSubstr("\n1,16383,16383,65535,"));
    EXPECT_EQ(capped(command + " b.xyz --framebuffer 16384x16384 --samples 16").status, 0);
  }
  EXPECT_EQ(capped("check b.scene b.csv").status, 0);
  expect_refusal(capped("cosim b.scene --image b.png"), "b.scene: --image: a picture of 16384");
}

TEST_F(Limits, APictureWithinTheLimitButNotTheMemory) {
  if (kSanitized) GTEST_SKIP() << "memory cannot be capped";
  expect_refused("b.scene", "framebuffer 16384 16384\npoint 1 1\n", "not enough memory",
                 "run --image b.png");
}

}  // namespace
}  // namespace pru::test
