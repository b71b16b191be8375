#pragma once

#include <cstdint>
#include <vector>

#include "pru/core/counters.hpp"
#include "pru/core/sink.hpp"

namespace pru::fixed {

/// Gathers setups and quads into bursts that fit the first-level cache, and counts them.
///
///     Quad* next = output.row_start();
///     *next++ = quad;
///     output.row_end(next, fragments);
class Output {
 public:
  static constexpr int kLeastRoom = 9;

  Output(const Config& resolved, Sink& sink);

  void add(const Setup& setup) {
    if (setup_count_ == kBurst) flush();
    setups_[setup_count_++] = setup;
  }

  /// Room for the longest row of quads, and for at least kLeastRoom.
  Quad* row_start() {
    if (quad_count_ >= kBurst) flush();
    return quads_.data() + quad_count_;
  }
  void row_end(const Quad* end, std::uint64_t fragments) {
    quad_count_ = end - quads_.data();
    fragments_ += fragments;
  }

  void flush();
  /// Flushes, and gives the counters that need no clock, for a run of `points` vertices.
  Counters totals(std::uint64_t points);

 private:
  static constexpr std::size_t kBurst = 256;

  Config config_;
  Sink& sink_;
  std::vector<Setup> setups_;
  std::vector<Quad> quads_;
  std::size_t setup_count_ = 0;
  std::size_t quad_count_ = 0;
  std::uint64_t setups_sent_ = 0;
  std::uint64_t quads_sent_ = 0;
  std::uint64_t fragments_ = 0;
};

}  // namespace pru::fixed
