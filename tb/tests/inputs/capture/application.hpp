#pragma once

#include <algorithm>
#include <cstring>
#include <string>
#include <vector>

#include "pru/fixed/engine.hpp"
#include "pru/io/image/image_sink.hpp"
#include "tb/inputs/capture/capture.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::test {

/// Has apitrace capture a drawing of application/.
class Application : public CommandLine {
 protected:
  void SetUp() override {
    if (std::string_view(PRU_APPLICATION).empty()) GTEST_SKIP() << "EGL or apitrace is missing";
  }

  /// Makes a.trace, and returns Mesa's picture. With a DISPLAY in `environment`, it uses GLX.
  io::Image capture(const std::string& drawing, std::vector<std::string> environment = {}) {
    const bool glx = !environment.empty() && environment[0].starts_with("DISPLAY=");
    environment.insert(environment.end(),
                       {"EGL_PLATFORM=surfaceless", "LIBGL_ALWAYS_SOFTWARE=1",
                        "GALLIUM_DRIVER=llvmpipe", "MESA_SHADER_CACHE_DISABLE=true"});
    const auto run =
        util::run_process({"apitrace", "trace", "--api", glx ? "gl" : "egl", "--output", "a.trace",
                           PRU_APPLICATION, glx ? "glx" : "egl", drawing},
                          {.directory = dir_.path(), .environment = environment});
    EXPECT_EQ(run.status, 0) << run.err;
    io::Image image(64, 48, 0);
    for (std::size_t i = 0; i < std::min(image.pixels.size(), run.out.size() / 4); ++i) {
      Color& pixel = image.at(static_cast<int>(i % 64), static_cast<int>(47 - i / 64));
      std::memcpy(&pixel, &run.out[4 * i], 4);
      pixel |= rgba(0, 0, 0);
    }
    return image;
  }

  Recording replay(const io::InputOptions& input = {}) {
    Recording recording;
    capture::read_capture(dir_.path() / "a.trace", input, {}, recording);
    return recording;
  }

  io::Image our_picture(bool eye_z_only) {
    io::InputOptions input;
    input.eye_z_only = eye_z_only;
    input.strict = true;
    const Recording recording = replay(input);
    io::ImageSink sink;
    sink.set_canvas(recording.last_canvas);
    const auto engine = fixed::make_engine(Config{}.resolved(), sink);
    recording.replay(*engine);
    engine->finish();
    return sink.take_image();
  }

  void expect_picture(const io::Image& mesa) {
    const io::Image ours = our_picture(true);
    ASSERT_EQ(ours.pixels.size(), mesa.pixels.size());
    EXPECT_GT(std::ssize(mesa.pixels) - std::ranges::count(mesa.pixels, mesa.pixels[0]), 20);
    for (int y = 0; y < mesa.height; ++y) {
      for (int x = 0; x < mesa.width; ++x) {
        ASSERT_EQ(ours.at(x, y), mesa.at(x, y)) << "at " << x << ", " << mesa.height - 1 - y;
      }
    }
  }
};

}  // namespace pru::test
