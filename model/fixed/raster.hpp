#pragma once

#include <cstdint>
#include <span>

#include "pru/fixed/raster_context.hpp"

namespace pru::fixed {

/// What a point costs the hardware.
struct PointWork {
  std::span<const RowWork> rows;
  /// Which walked quads, counted through the point, had no fragment and so were not sent.
  std::span<const std::uint32_t> empty_quads;
};

/// The stages rows, walk and cover: rows from low y to high, quads from low x to high.
/// Twin of pru_raster.
class RasterUnit {
 public:
  RasterUnit(const Config& resolved, Output& output) : context_(resolved, output) {}

  /// The result is valid until the next call.
  PointWork draw(const PointJob& job) {
    context_.output.add(job.setup);
    context_.empty_quads.clear();
    if (!job.has_rows()) return {};
    if (job.setup.shape == Shape::kAliased) {
      draw_aliased(job, context_);
    } else if (job.setup.shape == Shape::kSquare) {
      draw_square(job, context_);
    } else {
      draw_disc(job, context_);
    }
    const std::size_t rows = job.probes + ((job.box.y1 - job.skipped_above + 1) >> 1) -
                             ((job.box.y0 + job.skipped_below) >> 1);
    return {{context_.rows.data(), rows}, context_.empty_quads};
  }

 private:
  RasterContext context_;
};

}  // namespace pru::fixed
