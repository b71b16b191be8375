#pragma once

#include "pru/fixed/raster.hpp"
#include "pru/tlm/options.hpp"
#include "pru/tlm/timing.hpp"

namespace pru::tlm {

/// When a point's steps, rows and quads pass through rows, the row FIFO, walk and cover, the quad
/// FIFO and the output. Timing twin of pru_raster.
class RasterTiming {
 public:
  RasterTiming(const Config& resolved, Gate sink);

  /// For a point at the head of the point FIFO from `offered` on: the cycle in which it is taken.
  Cycle pass(const fixed::PointWork& work, Cycle offered);
  /// The same, and fills in the spans of rows, walk and output.
  Cycle pass(const fixed::PointWork& work, Cycle offered, PointTiming& timing);

  /// The first cycle in which all that was passed has left.
  [[nodiscard]] Cycle end() const { return std::max({rows_.end(), walk_.end(), output_end_}); }
  /// Fills in the stages rows, walk and output, for a run of counters.cycles.
  void account(Counters& counters) const;

 private:
  using Numbers = std::span<const std::uint32_t>;

  template <typename Note>
  Cycle pass_rows(const fixed::PointWork& work, Cycle offered, Note note);
  template <typename Note>
  Cycle walk_by_quad(Cycle offered, std::uint32_t first, std::uint32_t quads, Numbers empty,
                     Note note);
  template <typename Note>
  Cycle walk_at_once(Cycle offered, std::uint32_t first, std::uint32_t quads, Numbers empty,
                     Note note);
  Cycle pass_full_rows(const fixed::PointWork& work, Cycle offered);
  Cycle send_quad();

  Pipeline rows_;
  FifoSlots row_fifo_;
  Pipeline walk_;
  FifoSlots quad_fifo_;
  Gate sink_;
  Pacer output_;
  Cycle output_end_ = 0;
  Cycle output_blocked_ = 0;
  bool walk_never_stops_;  // The sink is always ready, and the quad FIFO keeps up with the walk.
};

}  // namespace pru::tlm
