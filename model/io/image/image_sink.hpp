#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "pru/core/commands.hpp"
#include "pru/core/sink.hpp"
#include "pru/io/image/blend.hpp"
#include "pru/io/image/image.hpp"

namespace pru::io {

/// Blends fragments, in order, into a framebuffer with 8 bits a channel for each sample:
/// alpha × colour + (1 − alpha) × what was there, rounded to nearest.
///
///     ImageSink sink;
///     sink.set_canvas({.width = 64, .height = 64, .samples = 4});
///     ...  // Run an engine into `sink`.
///     const Image image = sink.take_image();
class ImageSink : public Sink {
 public:
  /// Applies from the point `first_tag` on, since an engine may still hold earlier ones. A canvas
  /// that differs from the one before starts a new picture. Throws InputError if it has more than
  /// kMaxImageSamples samples.
  void set_canvas(const Canvas& canvas, std::uint32_t first_tag = 0);

  void point(const Point& point) override { advance_to(point.tag); }
  void fragments(std::span<const Fragment> fragments) override;
  void burst(const Burst& burst) override;

  /// The mean of each pixel's samples: opaque, and the right way up. Leaves this sink empty.
  Image take_image();

 private:
  struct Change {
    Canvas canvas;
    std::uint32_t first_tag;
  };

  void advance_to(std::uint32_t tag);
  QuadBuffer buffer();

  std::deque<Change> changes_;
  Canvas canvas_;
  std::vector<Color> samples_;  // As QuadBuffer says.
};

}  // namespace pru::io
