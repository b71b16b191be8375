#include "pru/tlm/raster_timing.hpp"

#include "pru/core/latencies.hpp"

namespace pru::tlm {

RasterTiming::RasterTiming(const Config& resolved, Gate sink)
    : rows_(Latencies(resolved).rows, resolved.row_rate),
      row_fifo_(resolved.row_fifo_depth),
      walk_(Latencies(resolved).walk + Latencies(resolved).cover, resolved.quad_rate),
      quad_fifo_(resolved.quad_fifo_depth),
      sink_(sink),
      output_(std::max(resolved.quad_rate, 1.)),
      walk_never_stops_(sink.always_open() && resolved.quad_rate == 1 &&
                        resolved.quad_fifo_depth > 1) {}

// Takes the walk's newest quad through the quad FIFO. Returns the cycle in which the sink has it.
inline Cycle RasterTiming::send_quad() {
  const Cycle offered = std::max(walk_.leave(quad_fifo_.room()) + 1, output_.earliest());
  const Cycle sent = output_.take(sink_.next_open(offered));
  output_blocked_ += sent - offered;
  output_end_ = sent + 1;
  quad_fifo_.taken(sent);
  return sent;
}

// A row's quads are those from `first` of its point's; `empty` lists the ones that are dropped.
template <typename Note>
inline Cycle RasterTiming::walk_by_quad(Cycle offered, std::uint32_t first, std::uint32_t quads,
                                        Numbers empty, Note note) {
  Cycle taken = 0;
  for (std::uint32_t quad = first; quad < first + quads; ++quad) {
    taken = walk_.enter(offered);
    note(Stage::kWalk, taken);
    if (!empty.empty() && empty.front() == quad) {
      empty = empty.subspan(1);
      walk_.leave(
          quad_fifo_.room());  // Whether it has a fragment is known too late to save it this.
    } else {
      note(Stage::kOutput, send_quad());
    }
  }
  return taken;
}

// The same while nothing can stop the walk: the row moves as one, a quad a cycle all the way.
template <typename Note>
inline Cycle RasterTiming::walk_at_once(Cycle offered, std::uint32_t first, std::uint32_t quads,
                                        Numbers empty, Note note) {
  const Cycle taken = walk_.enter_freely(offered, quads);
  note(Stage::kWalk, taken + 1 - quads);
  note(Stage::kWalk, taken);
  if (empty.size() == quads) return taken;

  std::uint32_t leading = 0;
  std::uint32_t trailing = 0;
  while (leading < empty.size() && empty[leading] == first + leading) ++leading;
  while (trailing < empty.size() && empty.rbegin()[trailing] == first + quads - 1 - trailing)
    ++trailing;
  const Cycle first_sent = walk_.arrival() + 2 - quads + leading;
  output_.take(first_sent, quads - std::ssize(empty));
  output_end_ = walk_.arrival() + 2 - trailing;
  note(Stage::kOutput, first_sent);
  note(Stage::kOutput, output_end_ - 1);
  return taken;
}

// note(stage, cycle) hears of at least the first and the last item that each stage takes.
template <typename Note>
Cycle RasterTiming::pass_rows(const fixed::PointWork& work, Cycle offered, Note note) {
  Cycle taken = 0;
  std::uint32_t walked = 0;
  auto next_empty = work.empty_quads.begin();
  for (const fixed::RowWork& row : work.rows) {
    for (std::uint32_t step = 0; step < row.steps; ++step) {
      taken = rows_.enter(offered);
      note(Stage::kRows, taken);
    }
    if (row.quads == 0) continue;
    const auto first_empty = next_empty;
    while (next_empty != work.empty_quads.end() && *next_empty < walked + row.quads) ++next_empty;
    const Numbers empty(first_empty, next_empty);
    const Cycle row_offered = row_fifo_.put(rows_);
    row_fifo_.taken(walk_never_stops_ ? walk_at_once(row_offered, walked, row.quads, empty, note)
                                      : walk_by_quad(row_offered, walked, row.quads, empty, note),
                    rows_);
    walked += row.quads;
  }
  return taken;
}

// The common case of pass_rows: nothing can stop the walk, and each quad that it takes is sent.
[[gnu::flatten]] Cycle RasterTiming::pass_full_rows(const fixed::PointWork& work, Cycle offered) {
  Cycle taken = 0;
  std::int64_t sent = 0;
  for (const fixed::RowWork& row : work.rows) {
    taken = rows_.enter(offered);
    if (row.quads == 0) continue;
    row_fifo_.taken(walk_.enter_freely(row_fifo_.put(rows_), row.quads), rows_);
    sent += row.quads;
  }
  if (sent > 0) {
    output_end_ = walk_.arrival() + 2;
    output_.take(output_end_ - sent, sent);
  }
  return taken;
}

Cycle RasterTiming::pass(const fixed::PointWork& work, Cycle offered) {
  if (walk_never_stops_ && work.empty_quads.empty()) return pass_full_rows(work, offered);
  return pass_rows(work, offered, [](Stage, Cycle) {});
}

Cycle RasterTiming::pass(const fixed::PointWork& work, Cycle offered, PointTiming& timing) {
  return pass_rows(work, offered, [&](Stage stage, Cycle cycle) {
    PointTiming::Span& span = timing.of(stage);
    if (span.first < 0) span.first = cycle;
    span.last = cycle;
  });
}

void RasterTiming::account(Counters& counters) const {
  const auto cycles = static_cast<Cycle>(counters.cycles);
  counters.of(Stage::kRows) = rows_.account(cycles);
  counters.of(Stage::kWalk) = walk_.account(cycles);
  counters.of(Stage::kOutput) = output_.account(output_blocked_, cycles);
}

}  // namespace pru::tlm
