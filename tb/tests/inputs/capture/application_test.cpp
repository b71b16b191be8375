// Captures that apitrace makes of application/, against what Mesa drew in that very run.
#include "tb/tests/inputs/capture/application.hpp"

namespace pru::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class ApplicationDrawing : public Application, public testing::WithParamInterface<std::string> {};

TEST_P(ApplicationDrawing, IsMesasPictureAndConvertsToAScene) {
  expect_picture(capture(GetParam()));
  ASSERT_EQ(pru({"convert", "a.trace", "b.scene"}).status, 0);
  ASSERT_EQ(pru({"cosim", "a.trace", "--fragments", "a.csv", "--image", "a.png"}).status, 0);
  EXPECT_EQ(draw({"b.scene", "--fragments", "b.csv", "--image", "b.png"}).err, "");
  EXPECT_EQ(content("a.csv"), content("b.csv"));
  EXPECT_EQ(content("a.png"), content("b.png"));
}

INSTANTIATE_TEST_SUITE_P(Each, ApplicationDrawing,
                         testing::Values("immediate", "attenuated", "client_arrays", "buffers",
                                         "lists", "attributes", "polygons", "contexts", "frames",
                                         "errors", "corners", "resized"),
                         [](const auto& test) { return test.param; });

TEST_F(Application, TheTrueDistanceGivesAnotherPictureThanMesas) {
  const io::Image mesa = capture("attenuated");
  EXPECT_FALSE(our_picture(false) == mesa);
}

TEST_F(Application, TheTargetComesFromTheCapture) {
  capture("framebuffer_object");
  EXPECT_EQ(replay().last_canvas, (Canvas{20, 10, 4}));
  capture("multisampled_anew");
  EXPECT_EQ(replay().last_canvas, (Canvas{64, 48, 4}));
  capture("multisampled");
  EXPECT_EQ(replay().last_canvas, (Canvas{64, 48, 4}));
  EXPECT_THAT(pru({"convert", "a.trace", "--framebuffer", "30x20", "--samples", "8"}).out,
              HasSubstr("\nframebuffer 30 20 8\n"));
}

TEST_F(Application, FramesThatAreNotChosenStillSetState) {
  capture("frames");
  const std::string scene = pru({"convert", "a.trace", "--frames", "1,3-"}).out;
  EXPECT_THAT(scene, ContainsRegex("# frame 1, call [0-9]+ .glBegin.\n[^#]*point 20.375 5.375 0.5\n"
                                   "# frame 3, call [0-9]+ .glBegin.\npoint 40.375 5.375 0.5\n$"));
  EXPECT_THAT(draw({"a.trace", "--frames", "0"}).out, HasSubstr("1 point, 9 fragments"));
  expect_refusal(draw({"a.trace", "--frames", "9"}), "a.trace: --frames: the capture has frames 0");
  expect_refusal(draw({"a.trace", "--frames", "3-1"}), "--frames: '3-1' runs backward");
  expect_refusal(draw({"a.trace", "--frames", "1,"}), "is not a frame number");
  expect_refusal(draw({"a.trace", "--view", "0,0"}), "--view is for point clouds");
}

TEST_F(Application, WhatCannotBeReplayedIsReportedByItsCallNumber) {
  capture("obstacles");
  const auto number_of = [&](const std::string& pattern, int which) {
    return bash("apitrace dump a.trace | grep -F '" + pattern + "' | sed -n '" +
                std::to_string(which) + "s/ .*//p' | tr -d '\\n'")
        .out;
  };
  const auto result = draw({"a.trace"});
  EXPECT_THAT(result.out, HasSubstr("2 points, 18 fragments"));
  const std::string shaded =
      "a.trace: call " + number_of("glBegin(mode = GL_POINTS", 2) +
      " (glBegin): not replayed: its last stage does not write gl_Position\n";
  EXPECT_THAT(result.err, HasSubstr(shaded));
  EXPECT_THAT(result.err, HasSubstr("call " + number_of("glDrawArrays(", 1) +
                                    " (glDrawArrays): not replayed: it reads array data that"));
  EXPECT_THAT(result.err, HasSubstr("(glDrawArraysInstanced): not replayed"));
  EXPECT_THAT(result.err, HasSubstr("2 replayed, 3 not replayed, 1 of other primitives skipped"));
  const auto strict = draw({"a.trace", "--strict"});
  EXPECT_EQ(strict.status, 1);
  EXPECT_EQ(strict.err, shaded);
}

TEST_F(Application, NoDrawIsMadeOfDataThatMayHaveChangedUnseen) {
  capture("unseen_changes");
  const std::string messages = draw({"a.trace"}).err;
  for (const char* words :
       {"may be in client memory", "a buffer that the GPU writes", "the capture does not hold",
        "a query decides", "(glVertexAttrib4Nub) is not supported", "1 replayed, 5 not replayed"}) {
    EXPECT_THAT(messages, HasSubstr(words));
  }
}

TEST_F(Application, ACaptureServesUnderAnyNameAndInPruCheck) {
  capture("lists");
  const std::string name = "-é $(x) 'a'";
  dir_.write(name, content("a.trace"));
  ASSERT_EQ(draw({"--fragments", "a.csv", "--", name}).status, 0);
  EXPECT_THAT(pru({"check", "a.trace", "a.csv"}).out, HasSubstr("PASS"));
}

TEST_F(Application, ADamagedCaptureIsRefused) {
  capture("lists");
  const std::string whole = content("a.trace");
  dir_.write("b.trace", whole.substr(0, whole.size() / 2));
  expect_refusal(draw({"b.trace"}), "b.trace: byte 2: the capture ends inside a block");
  ASSERT_EQ(bash("apitrace trim --calls=0-99999999 -o c.trace b.trace").status, 0);
  EXPECT_EQ(draw({"c.trace"}).status, 0);
  for (const std::string packing : {"--zlib", "--brotli"}) {
    ASSERT_EQ(bash("apitrace repack " + packing + " a.trace b.trace").status, 0);
    EXPECT_THAT(draw({"b.trace"}).out, HasSubstr("15 points"));
    const std::string packed = content("b.trace");
    dir_.write("b.trace", packed.substr(0, packed.size() - 9));
    expect_refusal(draw({"b.trace"}), "b.trace: not a capture, or one that is cut short");
  }
  dir_.write("b.trace", std::string(2000, 'x'));
  expect_refusal(draw({"b.trace"}), "b.trace: not a capture");
  expect_refusal(bash(R"(PATH=/nowhere "$PRU" run a.trace)"), "need the package apitrace");
}

}  // namespace
}  // namespace pru::test
