#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "pru/core/beats.hpp"

namespace pru::io {

/// A framebuffer in which a quad's samples lie together: by row of quads, quad, sample and pixel.
struct QuadBuffer {
  Color* samples;
  int columns;  ///< Of quads.
  int rows;
  int samples_per_pixel;

  /// The four pixels of sample 0 of the quad that holds (x, y).
  [[nodiscard]] Color* quad_at(int x, int y) const {
    return samples + (static_cast<std::size_t>(y / 2) * columns + x / 2) * samples_per_pixel * 4;
  }
  [[nodiscard]] bool holds(int x, int y) const {
    return x >= 0 && y >= 0 && x / 2 < columns && y / 2 < rows;
  }
};

/// Each sample in `mask` becomes alpha × colour + (1 − alpha) × what it was, to the nearest value.
/// A pixel outside the buffer is ignored, since a design under test may draw anywhere.
void blend_pixel(const QuadBuffer& buffer, int x, int y, std::uint32_t mask, Color color,
                 std::uint32_t alpha);

/// The same for each pixel of each quad, with the processor's vector instructions.
void blend_quads(const QuadBuffer& buffer, std::span<const Quad> quads);

/// The mean of a pixel's samples, made opaque.
Color resolve_pixel(const QuadBuffer& buffer, int x, int y);
/// The same for the first pixels of row y.
void resolve_row(const QuadBuffer& buffer, int y, std::span<Color> pixels);

}  // namespace pru::io
