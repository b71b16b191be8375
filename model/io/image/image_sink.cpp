#include "pru/io/image/image_sink.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pru/core/error.hpp"

namespace pru::io {

void ImageSink::set_canvas(const Canvas& canvas, std::uint32_t first_tag) {
  const std::int64_t count = std::int64_t{canvas.width} * canvas.height * canvas.samples;
  if (count > kMaxImageSamples) {
    throw InputError(fmt::format(
        "a picture of {} x {} pixels with {} samples needs {} MiB, and the limit is {} MiB",
        canvas.width, canvas.height, canvas.samples, count >> 18, kMaxImageSamples >> 18));
  }
  changes_.push_back({canvas, first_tag});
}

void ImageSink::advance_to(std::uint32_t tag) {
  bool changed = false;
  for (; !changes_.empty() && changes_.front().first_tag <= tag; changes_.pop_front()) {
    changed |= canvas_ != changes_.front().canvas;
    canvas_ = changes_.front().canvas;
  }
  if (!changed) return;
  samples_ = std::vector<Color>();
  const QuadBuffer shape = buffer();
  samples_.assign(std::size_t{4} * shape.columns * shape.rows * canvas_.samples,
                  canvas_.background);
}

QuadBuffer ImageSink::buffer() {
  return {samples_.data(), (canvas_.width + 1) / 2, (canvas_.height + 1) / 2, canvas_.samples};
}

void ImageSink::fragments(std::span<const Fragment> fragments) {
  for (const Fragment& f : fragments) {
    blend_pixel(buffer(), f.x, f.y, f.mask, f.color,
                std::lround(255 * std::clamp(f.alpha, 0.0, 1.0)));
  }
}

void ImageSink::burst(const Burst& burst) {
  for (std::span<const Quad> rest = burst.quads; !rest.empty();) {
    advance_to(rest.front().tag);
    const auto on_next_canvas = [this](const Quad& quad) {
      return quad.tag >= changes_.front().first_tag;
    };
    const auto end = changes_.empty() ? rest.end() : std::ranges::find_if(rest, on_next_canvas);
    blend_quads(buffer(), {rest.begin(), end});
    rest = {end, rest.end()};
  }
}

Image ImageSink::take_image() {
  advance_to(std::numeric_limits<std::uint32_t>::max());
  Image image;
  image.width = canvas_.width;
  image.height = canvas_.height;
  // In place, a row of quads at a time, because a copy would double the memory.
  const QuadBuffer drawn = buffer();
  std::vector<Color> rows;
  auto resolved = samples_.begin();
  for (int y = 0; y < image.height; ++y) {
    rows.resize(rows.size() + image.width);
    resolve_row(drawn, y, std::span(rows).last(image.width));
    if (y % 2 == 0 && y + 1 < image.height) continue;
    resolved = std::ranges::copy(rows, resolved).out;
    rows.clear();
  }
  samples_.erase(resolved, samples_.end());
  image.pixels = std::move(samples_);
  for (int y = 0; !canvas_.y_down && image.width > 0 && y < image.height / 2; ++y) {
    Color* row = &image.at(0, y);
    std::swap_ranges(row, row + image.width, &image.at(0, image.height - 1 - y));
  }
  *this = ImageSink();
  return image;
}

}  // namespace pru::io
