// Streams of calls that no driver here would give: OpenGL ES 1, faults and limits.
#include <gmock/gmock.h>

#include "tb/inputs/capture/capture.hpp"
#include "tb/tests/support/cloud_support.hpp"

namespace pru::test {
namespace {

/// A value, as `apitrace pickle` prints it.
struct Pickled {
  // NOLINTBEGIN(google-explicit-constructor)
  Pickled(int value) : bytes("J" + bytes_of(value)) {}
  Pickled(api::Enum value) : bytes("\x8a\x08" + bytes_of(std::uint64_t{value})) {}
  Pickled(double value) : bytes("G" + bytes_of(value, true)) {}
  Pickled(const std::string& blob)
      : bytes("B" + bytes_of(static_cast<std::uint32_t>(blob.size())) + blob) {}
  // NOLINTEND(google-explicit-constructor)

  std::string bytes;
};

class Calls : public testing::Test {
 protected:
  Calls() { call("glViewport", {0, 0, 16, 16}); }

  void call(const std::string& name, const std::vector<Pickled>& arguments = {}, int result = 0) {
    stream_ += "\x80\x03(" + Pickled(count_++).bytes + "U" + static_cast<char>(name.size()) + name;
    stream_ += "](";
    for (const Pickled& argument : arguments) stream_ += "N" + argument.bytes + "\x86";
    stream_ += "e" + Pickled(result).bytes + Pickled(0).bytes + "t.";
  }
  void dot() {
    call("glBegin", {GL_POINTS});
    call("glVertex2f", {0.0, 0.0});
    call("glEnd");
  }

  /// In parts of one byte, to cross every boundary.
  std::vector<Vertex> replay(const capture::ReplayOptions& options = {}) {
    io::InputOptions input;
    input.warn = [&](const std::string& line) { warnings_ += line + "\n"; };
    std::size_t next = 0;
    recording_ = {};
    capture::replay_calls([&] { return next < stream_.size() ? stream_.substr(next++, 1) : ""; },
                          "t", input, options, recording_);
    std::vector<Vertex> vertices;
    for (const Command& command : recording_.commands) {
      if (const auto* vertex = std::get_if<Vertex>(&command)) vertices.push_back(*vertex);
    }
    return vertices;
  }
  [[nodiscard]] State last_state() const {
    State state;
    for (const Command& command : recording_.commands) {
      if (const auto* write = std::get_if<Write>(&command)) state.set(write->reg, write->value);
    }
    return state;
  }
  std::string fault() {
    return refusal([&] { replay({.most_list_steps = 1000}); });
  }

  std::string stream_;
  int count_ = 0;
  std::string warnings_;
  Recording recording_;
};

TEST_F(Calls, OpenGlEs1HasFixedPointAndASizeArray) {
  call("eglCreateContext", {1, 2, 0, 0}, 7);
  call("eglMakeCurrent", {1, 3, 3, 7}, 1);
  call("glViewport", {0, 0, 32, 16});
  call("glTranslatex", {-0x8000, 0, 0});
  call("glColor4x", {0x10000, 0, 0, 0x10000});
  for (const api::Enum array : {api::Enum{GL_VERTEX_ARRAY}, api::gl::kPointSizeArrayOes}) {
    call("glEnableClientState", {array});
  }
  call("glVertexPointer", {2, GL_FIXED, 0, bytes_of(std::array{0, 0x4000, 0x10000, 0})});
  call("glPointSizePointerOES", {GL_FLOAT, 0, bytes_of(std::array{3.0F, 5.0F})});
  call("glDrawArrays", {GL_POINTS, 0, 2});
  call("glDisableClientState", {api::gl::kPointSizeArrayOes});
  call("glDrawArrays", {GL_POINTS, 0, 1});
  const std::vector<Vertex> v = replay();
  ASSERT_EQ(v.size(), 3);
  EXPECT_THAT((std::array{v[0].x, v[0].y, v[0].size, v[1].x, v[1].y, v[1].size}),
              ElementsAre(8, 10, 3, 24, 8, 5));
  EXPECT_EQ(v[0].color, rgba(255, 0, 0));
  EXPECT_EQ(v[2].flags, 0);
  EXPECT_THAT(warnings_, testing::StartsWith("t: draws"));
}

TEST_F(Calls, StateThatIsNotFollowedStopsLaterDraws) {
  dot();
  call("glEnable", {GL_DEPTH_CLAMP});
  dot();
  call("glDisable", {GL_DEPTH_CLAMP});
  call("glMatrixLoadIdentityEXT", {GL_MODELVIEW});
  dot();
  EXPECT_EQ(replay().size(), 1);
  EXPECT_THAT(warnings_, HasSubstr("t: call 5 (glBegin): not replayed: GL_DEPTH_CLAMP is on"));
  EXPECT_THAT(warnings_,
              HasSubstr("call 10 (glBegin): not replayed: call 9 (glMatrixLoadIdentityEXT)"));
}

TEST_F(Calls, RarerCallsThatChangeADrawAreNotPassedOver) {
  dot();
  call("glBindBuffer", {GL_ARRAY_BUFFER, 1});
  call("glBufferData", {GL_ARRAY_BUFFER, 8, std::string(8, '\0'), 0});
  call("glInterleavedArrays", {GL_V2F, 0, 0});
  const std::string start = stream_;
  const auto replays_after = [&](const std::string& name, const std::vector<Pickled>& arguments) {
    stream_ = start;
    call("glTexBuffer", {0, 0, 1});
    call(name, arguments);
    call("glDrawArrays", {GL_POINTS, 0, 1});
    return replay().size() == 2;
  };
  EXPECT_TRUE(replays_after("glVertexAttribDivisor", {0, 0}));
  EXPECT_TRUE(replays_after("glVertexAttribFormat", {1, 2, GL_FLOAT, 0, 4}));
  EXPECT_FALSE(replays_after("glVertexAttribDivisor", {0, 1}));
  EXPECT_FALSE(replays_after("glVertexAttribFormat", {0, 2, GL_FLOAT, 0, 4}));
  EXPECT_FALSE(replays_after("glDisableVertexArrayAttrib", {1, 0}));
  EXPECT_FALSE(replays_after("glColorP4ui", {0, 0}));
  EXPECT_FALSE(replays_after("glNamedCopyBufferSubDataEXT", {2, 1, 0, 0, 8}));
  EXPECT_FALSE(replays_after("glBindImageTexture", {0, 1}));
  EXPECT_TRUE(replays_after("glMultiModeDrawArraysIBM", {}));
  EXPECT_THAT(warnings_, HasSubstr("(glMultiModeDrawArraysIBM): not replayed"));
}

TEST_F(Calls, AVendorsNameForACallDoesTheSame) {
  call("glPointParameteriNV", {GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT});
  dot();
  call("glScissorExclusiveNV", {0, 0, 1, 1});
  dot();
  EXPECT_EQ(replay().size(), 1);
  EXPECT_FALSE(last_state().has(control::kFlipT));
  EXPECT_THAT(warnings_, HasSubstr("(glScissorExclusiveNV) is not supported"));
}

TEST_F(Calls, FlatShadingIsAWarningForPolygonsOnly) {
  call("glShadeModel", {GL_FLAT});
  dot();
  replay();
  EXPECT_THAT(warnings_, testing::Not(HasSubstr("GL_FLAT")));
  call("glPolygonMode", {GL_FRONT_AND_BACK, GL_POINT});
  for (const api::Enum mode : {GL_TRIANGLES, GL_TRIANGLES_ADJACENCY})
    call("glDrawArrays", {mode, 0, 0});
  replay();
  EXPECT_THAT(warnings_, AllOf(HasSubstr("GL_FLAT has no effect"), HasSubstr("with adjacency")));
}

TEST_F(Calls, ABufferThatTheGpuWritesIsNotTrusted) {
  call("glBindBuffer", {GL_ARRAY_BUFFER, 1});
  call("glBufferData", {GL_ARRAY_BUFFER, 8, std::string(8, '\0'), 0});
  call("glInterleavedArrays", {GL_V2F, 0, 0});
  call("glBindBufferBase", {GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1});
  call("glDrawArrays", {GL_POINTS, 0, 1});
  EXPECT_EQ(fault(), "t: none of its draws of points can be replayed");
  EXPECT_THAT(warnings_, HasSubstr("call 5 (glDrawArrays): not replayed: it reads a buffer that"));
}

TEST_F(Calls, ADrawPastTheLimitIsRefusedBeforeItsVerticesAreRead) {
  call("glInterleavedArrays", {GL_V2F, 0, std::string(8, '\0')});
  const std::string start = stream_;
  call("glDrawArrays", {GL_POINTS, 0, (1 << 26) + 1});
  EXPECT_EQ(fault(),
            "t: call 2 (glDrawArrays): a draw has more vertices than the limit of 67108864");
  stream_ = start;
  call("glDrawElements", {GL_POINTS, (1 << 26) + 1, GL_UNSIGNED_BYTE, std::string(1, '\0')});
  EXPECT_THAT(fault(), HasSubstr("than the limit of 67108864"));
  stream_ = start;
  call("glDrawArrays", {GL_POINTS, 0, 1 << 26});
  EXPECT_EQ(fault(), "t: none of its draws of points can be replayed");
}

TEST_F(Calls, AGlErrorWarnsAndLeavesTheState) {
  call("glPointSize", {4.0});
  call("glPointSize", {-1.0});
  call("glPushAttrib", {GL_POINT_BIT});
  call("glPointSize", {9.0});
  call("glPopAttrib");
  dot();
  replay();
  EXPECT_THAT(warnings_, HasSubstr("t: call 2 (glPointSize): GL_INVALID_VALUE"));
  EXPECT_EQ(last_state().get_float(Reg::kPointSize), 4);
}

TEST_F(Calls, AListThatCallsItselfStopsAtGlsDepthOrAtTheLimit) {
  call("glNewList", {1, 0x1300});
  dot();
  call("glCallList", {1});
  call("glEndList");
  call("glCallList", {1});
  EXPECT_EQ(replay().size(), 64);
  call("glNewList", {1, 0x1300});
  call("glCallLists", {2, GL_UNSIGNED_BYTE, std::string("\1\1")});
  call("glEndList");
  call("glCallList", {1});
  EXPECT_THAT(fault(), HasSubstr("t: call 11 (glCallList): its display lists run more"));
}

TEST_F(Calls, AStreamThatIsCutOrWrongIsRefused) {
  const std::string start = stream_;
  for (const auto& [rest, message] : std::vector<std::pair<std::string, std::string>>{
           {"\x80\x03(K\1", "t: after call 0 (glViewport): apitrace's output is not understood"},
           {"B\xFF\xFF\xFF\xFF", "more data than the limit of 1024 MiB"},
           {"N" + std::string(40, '\x85'), "nested too deeply"},
           {"b", "opcode 0x62"}}) {
    stream_ = start + rest;
    EXPECT_THAT(fault(), HasSubstr(message));
  }
  stream_ = start;
  call("glBegin", {GL_POINTS});
  EXPECT_THAT(fault(), HasSubstr("call 1 (glBegin) has no glEnd"));
  call("glVertex3f", {1.0});
  EXPECT_EQ(fault(), "t: call 2 (glVertex3f): 1 numbers, not 3");
  stream_.clear();
  EXPECT_EQ(fault(), "t: not a capture, or one with no calls");
}

}  // namespace
}  // namespace pru::test
