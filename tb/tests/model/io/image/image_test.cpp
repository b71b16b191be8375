#include <gmock/gmock.h>
#include <png.h>

#include <cmath>

#include "pru/core/error.hpp"
#include "pru/io/image/image_sink.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::io {
namespace {

Image decode_png(const std::string& bytes) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  EXPECT_TRUE(png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()));
  png.format = PNG_FORMAT_RGBA;
  Image image(static_cast<int>(png.width), static_cast<int>(png.height), 0);
  EXPECT_TRUE(png_image_finish_read(&png, nullptr, image.pixels.data(), 0, nullptr));
  return image;
}

void draw_pixel(ImageSink& sink, std::uint32_t tag, const Fragment& fragment) {
  sink.point({.tag = tag});
  sink.fragments({&fragment, 1});
}

TEST(ImageSink, BlendsToTheNearestValue) {
  for (const std::uint32_t below : {0, 1, 77, 254, 255}) {
    ImageSink sink;
    sink.set_canvas({256, 256, 1, true, rgba(below, 255 - below, below)});
    Image expected(256, 256, 0);
    for (int value = 0; value < 256; ++value) {
      for (int alpha = 0; alpha < 256; ++alpha) {
        const double a = alpha / 255.0;
        const auto mix = [a](double over, double under) {
          return std::lround(a * over + (1 - a) * under);
        };
        draw_pixel(sink, 0,
                   {.x = value,
                    .y = alpha,
                    .mask = 1,
                    .color = rgba(value, value, 255 - value, 9),
                    .alpha = a});
        expected.at(value, alpha) =
            rgba(mix(value, below), mix(value, 255 - below), mix(255 - value, below));
      }
    }
    EXPECT_TRUE(sink.take_image() == expected) << below;
  }
}

TEST(ImageSink, BlendsEachSampleAndThenResolves) {
  ImageSink sink;
  sink.set_canvas({1, 1, 4});
  draw_pixel(sink, 0, {.mask = 0b0111, .color = rgba(200, 0, 0)});
  draw_pixel(sink, 1, {.mask = 0b0011, .color = rgba(0, 0, 255)});
  EXPECT_EQ(sink.take_image().at(0, 0), rgba(50, 0, 128));
}

TEST(ImageSink, IsTheRightWayUp) {
  for (const bool y_down : {false, true}) {
    ImageSink sink;
    sink.set_canvas({2, 3, 1, y_down});
    draw_pixel(sink, 0, {.x = 1, .y = 0, .mask = 1, .color = rgba(1, 2, 3)});
    EXPECT_EQ(sink.take_image().at(1, y_down ? 0 : 2), rgba(1, 2, 3));
  }
}

TEST(ImageSink, ANewCanvasWaitsForItsFirstPoint) {
  ImageSink sink;
  sink.set_canvas({4, 4});
  sink.set_canvas({2, 1}, 1);
  draw_pixel(sink, 0, {.x = 0, .mask = 1, .color = rgba(9, 9, 9)});
  draw_pixel(sink, 1, {.x = 1, .mask = 1, .color = rgba(1, 2, 3)});
  EXPECT_THAT(sink.take_image().pixels, testing::ElementsAre(rgba(0, 0, 0), rgba(1, 2, 3)));
}

TEST(ImageSink, QuadsDrawAsTheirFragmentsDoEvenOutsideTheCanvas) {
  Random random = test::seeded_random();
  const Config config;
  for (const int samples : {1, 2, 16}) {
    ImageSink fast;
    ImageSink plain;
    for (ImageSink* sink : {&fast, &plain}) sink->set_canvas({31, 17, samples});
    for (std::uint32_t tag = 0; tag < 500; ++tag) {
      pru::Setup setup{};
      Quad quad{};
      setup.tag = quad.tag = tag;
      quad.color = random.bits();
      quad.x = 2 * random.integer(0, 17);
      quad.y = 2 * random.integer(0, 10);
      for (auto& mask : quad.mask) mask = random.bits();
      for (auto& alpha : quad.alpha) alpha = random.chance(0.3) ? 255 : random.bits();
      fast.burst({config, {&setup, 1}, {&quad, 1}});
      plain.Sink::burst({config, {&setup, 1}, {&quad, 1}});
    }
    EXPECT_TRUE(fast.take_image() == plain.take_image()) << samples;
  }
}

TEST(ImageSink, RefusesMoreThanItsLimit) {
  ImageSink sink;
  EXPECT_NO_THROW(sink.set_canvas({16384, 16384, 1}));
  EXPECT_THROW(sink.set_canvas({16384, 8193, 2}), InputError);
}

TEST(Png, ReadsBackWithZoomAndAlpha) {
  for (const Color color : {rgba(1, 2, 3), rgba(1, 2, 3, 4)}) {
    Image image(3, 2, rgba(9, 8, 7));
    image.at(2, 0) = color;
    EXPECT_TRUE(decode_png(encode_png(image)) == image);
    Image zoomed(6, 4, rgba(9, 8, 7));
    zoomed.at(4, 0) = zoomed.at(5, 0) = zoomed.at(4, 1) = zoomed.at(5, 1) = color;
    EXPECT_TRUE(decode_png(encode_png(image, 2)) == zoomed);
  }
}

TEST(Png, RefusesAnEmptyPicture) { EXPECT_THROW(encode_png(Image()), InputError); }

}  // namespace
}  // namespace pru::io
