#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pru/core/beats.hpp"

namespace pru::io {

/// The most samples in a picture being drawn, and the most pixels in a zoomed one: 1 GiB of them.
inline constexpr std::int64_t kMaxImageSamples = std::int64_t{1} << 28;

/// An RGBA picture. Row 0 is the top one.
///
///     Image image(64, 64, rgba(0, 0, 0));
///     image.at(3, 4) = rgba(255, 0, 0);
///     write_file("dot.png", encode_png(image, 8));
struct Image {
  Image() = default;
  Image(int columns, int rows, Color fill)
      : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, fill) {}

  Color& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * width + x]; }
  [[nodiscard]] Color at(int x, int y) const {
    return pixels[static_cast<std::size_t>(y) * width + x];
  }

  bool operator==(const Image&) const = default;

  int width = 0;
  int height = 0;
  std::vector<Color> pixels;
};

/// The bytes of a PNG file, in which each pixel is `zoom` × `zoom`.
std::string encode_png(const Image& image, int zoom = 1);

}  // namespace pru::io
