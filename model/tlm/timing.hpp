// The pieces from which a stage works out when an item can start and end. Items go through them
// one by one, in order; nothing here runs once a clock.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "pru/core/counters.hpp"
#include "pru/core/traffic.hpp"

namespace pru::tlm {

/// Hands out cycles to items, at so many items a cycle.
class Pacer {
 public:
  explicit Pacer(double rate) : interval_(std::llround(std::ceil((1 << kFractionBits) / rate))) {}

  [[nodiscard]] Cycle earliest() const { return next_ >> kFractionBits; }

  /// Takes `count` items back to back from `cycle`, which is not before earliest(). Returns the
  /// cycle of the last.
  Cycle take(Cycle cycle, std::int64_t count = 1) {
    next_ = std::max(next_, cycle << kFractionBits) + count * interval_;
    items_ += count;
    return (next_ - interval_) >> kFractionBits;
  }

  /// A stage's counters, for a run of `cycles`.
  [[nodiscard]] StageCycles account(Cycle blocked, Cycle cycles) const {
    const Cycle busy = std::min(items_ * interval_ >> kFractionBits, cycles - blocked);
    return {static_cast<std::uint64_t>(busy), static_cast<std::uint64_t>(cycles - blocked - busy),
            static_cast<std::uint64_t>(blocked)};
  }

 private:
  static constexpr int kFractionBits = 16;

  std::int64_t interval_;
  std::int64_t next_ = 0;
  std::int64_t items_ = 0;
};

/// A pipeline whose stages all advance together, and all stop while its oldest item cannot leave.
///
/// A tick is a cycle in which it advances: an item leaves `latency` ticks after it entered.
///
///     const Cycle taken = pipeline.enter(offered);
///     const Cycle left = pipeline.leave(room);  // Not called for an item that is dropped.
class Pipeline {
 public:
  Pipeline(int latency, double rate)
      : latency_(latency),
        pacer_(rate),
        stops_(std::bit_ceil(static_cast<std::size_t>((latency + 2) * std::ceil(rate)))),
        mask_(stops_.size() - 1) {}

  /// The cycle in which an item enters, if it is offered from `offered` on.
  Cycle enter(Cycle offered) {
    Cycle tick = std::max(pacer_.earliest(), offered - stopped_at_entry_);
    while (oldest_ != newest_ && stops_[oldest_ & mask_].tick <= tick) {
      const Stop& stop = stops_[oldest_++ & mask_];
      stopped_at_entry_ += stop.cycles;
      tick = std::max({pacer_.earliest(), stop.tick, offered - stopped_at_entry_});
    }
    last_tick_ = pacer_.take(tick);
    return last_tick_ + stopped_at_entry_;
  }

  /// The same for `count` items, in a pipeline that never stops. Returns the cycle of the last.
  Cycle enter_freely(Cycle offered, std::int64_t count) {
    return last_tick_ = pacer_.take(std::max(pacer_.earliest(), offered), count);
  }

  /// The cycle in which the newest item reaches the end.
  [[nodiscard]] Cycle arrival() const { return last_tick_ + latency_ + stopped_; }

  /// The cycle in which the newest item leaves, if there is room for it from `room` on.
  Cycle leave(Cycle room) {
    const Cycle wait = room - arrival();
    if (wait <= 0) return arrival();
    stops_[newest_++ & mask_] = {last_tick_ + latency_, wait};
    stopped_ += wait;
    return room;
  }

  /// The first cycle in which it is empty for good, and could take another item.
  [[nodiscard]] Cycle end() const {
    return last_tick_ < 0 ? 0 : std::max(arrival() + 1, pacer_.earliest() + stopped_);
  }
  [[nodiscard]] StageCycles account(Cycle cycles) const { return pacer_.account(stopped_, cycles); }

 private:
  struct Stop {
    Cycle tick;  // The one that it delays.
    Cycle cycles;
  };

  Cycle latency_;
  Pacer pacer_;
  Cycle last_tick_ = -1;
  Cycle stopped_ = 0;           // Cycles of all stops so far.
  Cycle stopped_at_entry_ = 0;  // Of those before the newest item entered.
  std::vector<Stop> stops_;     // A ring of the rest.
  std::size_t mask_;
  std::size_t oldest_ = 0;
  std::size_t newest_ = 0;
};

/// When a FIFO has room. An item can be taken the cycle after it was put, and its slot filled the
/// cycle after that. With a depth of 0 it is only wires: an item waits in the pipeline before it.
///
///     const Cycle offered = fifo.put(pipeline);
///     fifo.taken(next_stage.take(offered), pipeline);
class FifoSlots {
 public:
  explicit FifoSlots(int depth) : free_from_(std::max(depth, 1)), only_wires_(depth == 0) {}

  /// Takes the pipeline's newest item, and returns the cycle from which it is offered on.
  Cycle put(Pipeline& from, std::size_t ahead = 0) const {
    return only_wires_ ? from.arrival() : from.leave(room(ahead)) + 1;
  }
  void taken(Cycle cycle, Pipeline& from) {
    if (only_wires_) from.leave(cycle);
    taken(cycle);
  }

  /// For the item that comes `ahead` after the oldest whose taking is not yet known.
  [[nodiscard]] Cycle room(std::size_t ahead = 0) const {
    const std::size_t slot = oldest_ + ahead;
    return free_from_[slot < depth() ? slot : slot - depth()];
  }

  void taken(Cycle cycle) {
    free_from_[oldest_] = cycle + 1;
    if (++oldest_ == depth()) oldest_ = 0;
  }

  /// How many items may have been put whose taking is not yet known.
  [[nodiscard]] std::size_t depth() const { return free_from_.size(); }

 private:
  std::vector<Cycle> free_from_;
  bool only_wires_;
  std::size_t oldest_ = 0;
};

}  // namespace pru::tlm
