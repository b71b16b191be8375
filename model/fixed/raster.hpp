#pragma once

#include <cstdint>
#include <functional>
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
    return work_of(job);
  }

  /// The same for the job_of() each of some items, but sooner, since small discs share vectors.
  /// drawn(item, work) hears of each in turn.
  template <typename Item, typename JobOf, typename Drawn>
  void draw_each(std::span<Item> items, JobOf job_of, Drawn drawn) {
    while (!items.empty()) {
      const std::span<Item> some =
          items.first(std::min<std::size_t>(items.size(), SmallDiscs::kMost));
      items = items.subspan(some.size());
      std::array<const PointJob*, SmallDiscs::kMost> small;
      std::size_t count = 0;
      for (Item& item : some) {
        small[count] = &std::invoke(job_of, item);
        count += small[count]->is_small_disc ? 1 : 0;
      }
      const bool prepared = count > 0 && prepare_small_discs({small.data(), count}, context_);
      int place = 0;
      for (Item& item : some) {
        const PointJob& job = std::invoke(job_of, item);
        drawn(item, prepared && job.is_small_disc ? draw_small(job, place++) : draw(job));
      }
    }
  }

  /// For a caller that reads no PointWork.
  void skip_counting_work() { context_.counts_work = false; }

 private:
  PointWork draw_small(const PointJob& job, int place) {
    context_.output.add(job.setup);
    context_.empty_quads.clear();
    draw_small_disc(job, place, context_);
    return work_of(job);
  }

  [[nodiscard]] PointWork work_of(const PointJob& job) const {
    const std::size_t rows = job.probes + ((job.box.y1 - job.skipped_above + 1) >> 1) -
                             ((job.box.y0 + job.skipped_below) >> 1);
    return {{context_.rows.data(), rows}, context_.empty_quads};
  }

  RasterContext context_;
};

}  // namespace pru::fixed
