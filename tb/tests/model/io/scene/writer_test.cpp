#include <bit>

#include "pru/io/scene/writer.hpp"
#include "tb/tests/support/played_scene.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

using VertexWords = std::array<std::uint32_t, sizeof(Vertex) / 4>;

void expect_same_drawing(const VertexLog& read, const VertexLog& given) {
  ASSERT_EQ(read.drawn.size(), given.drawn.size());
  for (std::size_t i = 0; i < given.drawn.size(); ++i) {
    const VertexLog::Entry& a = read.drawn[i];
    const VertexLog::Entry& b = given.drawn[i];
    ASSERT_EQ(std::bit_cast<VertexWords>(Vertex(a)), std::bit_cast<VertexWords>(Vertex(b))) << i;
    ASSERT_EQ(a.state, b.state) << describe(a.state) << "\n" << describe(b.state);
    if (b.canvas.width != 0) {
      ASSERT_EQ(a.canvas, b.canvas) << i;
    }
  }
}

std::uint32_t awkward_word(Random& random) {
  constexpr std::array<std::uint32_t, 10> kEdges{0,          0x80000000, 1,          0x7f800000,
                                                 0xff800000, 0x7fc00000, 0xffc00000, 0x7f800001,
                                                 0x3f800000, 0x00200010};
  return random.chance(0.5) ? random.pick(kEdges) : static_cast<std::uint32_t>(random.bits());
}

void send_arbitrary_commands(Random& random, CommandSink& sink) {
  std::uint32_t tag = 0;
  for (int i = 0; i < 60; ++i) {
    if (random.chance(i == 0 ? 0.8 : 0.05)) {
      sink.canvas({static_cast<int>(random.integer(1, kMaxFramebufferSize)),
                   static_cast<int>(random.integer(1, 300)), 1 << random.integer(0, 4),
                   random.chance(0.3), awkward_word(random)});
    }
    while (random.chance(0.7)) {
      sink.write(static_cast<Reg>(random.integer(0, kRegisters.size() - 1)), awkward_word(random));
    }
    VertexWords words{};
    for (std::uint32_t& word : words) word = awkward_word(random);
    auto vertex = std::bit_cast<Vertex>(words);
    if (random.chance(0.9)) vertex.flags &= Vertex::kSizeWritten;
    vertex.tag = tag += static_cast<std::uint32_t>(random.integer(1, 3));
    sink.draw({&vertex, 1});
  }
}

TEST(SceneWriter, ArbitraryCommandsReadBackBitForBit) {
  Random random = seeded_random();
  for (int scene = 0; scene < 300 && !HasFailure(); ++scene) {
    const Config config{.max_samples = 1 << random.integer(0, 4)};
    std::string text;
    io::SceneWriter writer([&](std::string_view part) { text += part; }, config);
    VertexLog given;
    CommandTee both({&writer, &given});
    send_arbitrary_commands(random, both);
    writer.finish(1000);
    const Played read(text, {.config = config, .strict = true});
    expect_same_drawing(read, given);
    EXPECT_THAT(read.warnings, IsEmpty());
    EXPECT_EQ(read.submitted, 1000);
  }
}

TEST(SceneWriter, ALongRecordingReadsBack) {
  Random random = seeded_random();
  const Recording recording = stimulus::random_commands(random, 5000, {.extreme = true});
  VertexLog given;
  recording.replay(given);
  expect_same_drawing(Played(io::to_scene(recording)), given);
}

std::string rewritten(std::string_view scene) {
  std::string text;
  io::SceneWriter writer([&](std::string_view part) { text += part; });
  writer.finish(io::read_scene(io::Source::memory(scene, "t"), {}, writer));
  return text;
}

TEST(SceneWriter, OrdinaryStateIsWrittenAsOrdinaryCalls) {
  for (const std::string_view scene :
       {"api gl\nglClearColor 0.2 0 1 1\nframebuffer 64 32 4\nglEnable GL_POINT_SMOOTH\n"
        "glEnable GL_SCISSOR_TEST\nswitch eye_z_only on\nglPointSize 4.5\n"
        "glPointParameterf GL_POINT_SIZE_MAX 32\n"
        "glPointParameterfv GL_POINT_DISTANCE_ATTENUATION 1 0 0.01\nglScissor 1 2 3 4\n"
        "glColor4ub 255 128 0 255\neye 3 0 -4\npoint 10.25 20.5\nskip 2\npoint 1 2 0.5\nskip 1\n",
        "api glcore\nglPointSize 2\npoint 1 1\n", "api gles2\ngl_PointSize 2\npoint 1 1\n",
        "api vulkan\nframebuffer 8 8 1\nswitch default_size on\npoint 1 1\n"}) {
    const std::string stored = "format 1\n" + std::string(scene);
    EXPECT_EQ(rewritten(scene), stored);
    EXPECT_EQ(rewritten(stored), stored);
  }
}

TEST(SceneWriter, ATargetThatNoVertexReachesIsKept) {
  for (const std::string scene : {"framebuffer 20 10 4\n", "framebuffer 20 10 1\nskip 3\n",
                                  "point 1 1\nframebuffer 20 10 4\n"}) {
    EXPECT_EQ(rewritten(scene), "format 1\napi gl\n" + scene);
  }
}

TEST(SceneWriter, EveryBackgroundReadsBack) {
  for (std::uint32_t level = 0; level < 256; ++level) {
    Recording recording;
    recording.canvas({8, 8, 1, false, rgba(level, 0, 0, 255 - level)});
    EXPECT_EQ(Played(io::to_scene(recording)).last_canvas, recording.last_canvas);
  }
}

TEST(SceneWriter, ACommentStaysOne) {
  std::string text;
  io::SceneWriter writer([&](std::string_view part) { text += part; });
  writer.comment("from a\npoint 1 1\rpoint 2 2" + std::string(1, '\0') + std::string(2 << 20, 'x'));
  writer.finish();
  EXPECT_EQ(Played(text).submitted, 0);
}

TEST(SceneWriter, RefusesTagsThatDoNotGrow) {
  Recording recording;
  recording.draw(std::array{Vertex{.tag = 3}, Vertex{.tag = 3}});
  EXPECT_THROW(io::to_scene(recording), InputError);
}

}  // namespace
}  // namespace pru::test
