// Captures with shaders, against what Mesa drew in that very run.
#include <csignal>

#include "tb/tests/inputs/capture/application.hpp"

namespace pru::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

/// An X server of the test's own, on a free display.
class VirtualScreen {
 public:
  VirtualScreen() {
    while (!number_.ends_with('\n')) {
      const std::string more = server_.read_some();
      if (more.empty()) throw std::runtime_error("Xvfb did not start");
      number_ += more;
    }
    number_.pop_back();
  }
  ~VirtualScreen() {
    server_.signal(SIGTERM);
    server_.wait();
  }

  [[nodiscard]] std::string variable() const { return "DISPLAY=:" + number_; }

 private:
  util::Subprocess server_{
      {"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "64x48x24"}};
  std::string number_;
};

class Shaded : public Application {};
class ShadedDrawing : public Shaded, public testing::WithParamInterface<std::string> {};

TEST_P(ShadedDrawing, IsMesasPicture) { expect_picture(capture(GetParam())); }

INSTANTIATE_TEST_SUITE_P(Each, ShadedDrawing,
                         testing::Values("es2_uniforms", "es2_texture", "es3_blocks", "core_blocks",
                                         "es3_feedback", "core_feedback", "es3_indirect",
                                         "core_indirect", "core_storage", "core_modern",
                                         "built_ins", "core_geometry", "es3_geometry",
                                         "core_tessellation", "es3_tessellation", "core_pipeline",
                                         "core_state", "core_corners", "core_many",
                                         "core_conditional", "core_threads"),
                         [](const auto& test) { return test.param; });

TEST_F(Shaded, AWindowUnderGlxIsMesasPicture) {
  if (bash("command -v Xvfb").status != 0) GTEST_SKIP() << "Xvfb is missing";
  const VirtualScreen screen;
  for (const char* drawing :
       {"lists", "built_ins", "es2_texture", "es3_blocks", "core_geometry", "core_state"}) {
    SCOPED_TRACE(drawing);
    expect_picture(capture(drawing, {screen.variable()}));
  }
}

TEST_F(Shaded, ItCosimulatesAndConvertsToAScene) {
  capture("core_geometry");
  const auto converted = pru({"convert", "a.trace", "b.scene"});
  EXPECT_THAT(converted.err, HasSubstr("1 replayed, 0 not replayed, 1 of other primitives"));
  ASSERT_EQ(pru({"cosim", "a.trace", "--fragments", "a.csv"}).status, 0);
  // Each of two invocations gives sizes 2; 2 and 3; and 2, 3 and 4.
  EXPECT_THAT(draw({"b.scene", "--fragments", "b.csv"}).out, HasSubstr("12 points, 92 fragments"));
  EXPECT_EQ(content("a.csv"), content("b.csv"));
}

TEST_F(Shaded, FramesThatAreNotChosenStillSetUniforms) {
  capture("core_frames");
  const auto result = pru({"convert", "a.trace", "--frames", "1,3", "--strict"});
  EXPECT_THAT(result.out, ContainsRegex("# frame 1, [^#]*point 24.375 12.375 [^#]*"
                                        "# frame 3, [^#]*point 56.375 12.375 [^#]*$"));
  EXPECT_THAT(result.err, HasSubstr("2 replayed, 0 not replayed"));
}

TEST_F(Shaded, WhatCannotBeReplayedIsReported) {
  capture("core_obstacles");
  const std::string messages = draw({"a.trace"}).err;
  for (const char* words :
       {"Mesa refuses it with GL_INVALID_VALUE", "its viewport is not in whole pixels",
        "write to images", "Mesa cannot build its program: 0:3", "1 replayed, 4 not replayed"}) {
    EXPECT_THAT(messages, HasSubstr(words));
  }
  EXPECT_EQ(draw({"a.trace", "--strict"}).status, 1);
}

TEST_F(Shaded, ASizeThatIsNotWrittenIsUndefined) {
  capture("core_sizeless");
  const auto result = draw({"a.trace"});
  EXPECT_THAT(result.err, HasSubstr("(glDrawArrays): the point size is undefined"));
  EXPECT_THAT(result.out, HasSubstr("1 point, 1 fragment"));
  EXPECT_EQ(draw({"a.trace", "--strict"}).status, 1);
}

TEST_F(Shaded, WithoutMesaTheMessageNamesThePackages) {
  capture("core_frames");
  const std::string hint = "shaders need the packages apitrace, libegl1, libegl-mesa0";
  expect_refusal(bash(R"(__EGL_VENDOR_LIBRARY_FILENAMES=none.json "$PRU" run a.trace)"), hint);
  expect_refusal(bash(R"(LIBGL_DRIVERS_PATH=. "$PRU" run a.trace)"), hint);
  const std::string no_replayer =
      R"sh(ln -sf "$(command -v apitrace)"; PATH=. "$PRU" run a.trace)sh";
  expect_refusal(bash(no_replayer), hint);
  capture("lists");
  EXPECT_EQ(bash(no_replayer).status, 0) << "the fixed function needs no Mesa";
}

TEST_F(Shaded, AReplayThatHangsOrCrashesIsAnError) {
  capture("core_endless", {"GALLIUM_NOOP=1"});
  expect_refusal(draw({"a.trace", "--replay-timeout", "1", "--fragments", "a.csv"}),
                 "Mesa's replay of the shaders made no progress in 1 s");
  // The kernel ends this one in the middle of the draw.
  const auto crash = bash(R"sh(
      printf '#!/bin/sh\nulimit -t 2\nexec %s "$@"\n' "$(command -v eglretrace)" >eglretrace
      chmod +x eglretrace
      PATH=.:$PATH "$PRU" run a.trace --fragments a.csv)sh");
  expect_refusal(crash, "(glDrawArraysInstanced): Mesa's replay of the shaders crashed: signal 9");
  EXPECT_THAT(files(), testing::Not(testing::Contains("a.csv")));
}

TEST_F(Shaded, TheProgramNeedsNoFileBesideIt) {
  capture("core_frames");
  EXPECT_THAT(bash(R"(cp "$PRU" 'moved: pru' && './moved: pru' run --engine fixed a.trace)").out,
              HasSubstr("4 points, 36 fragments"));
}

}  // namespace
}  // namespace pru::test
