#include "pru/fixed/output.hpp"

#include <algorithm>
#include <utility>

namespace pru::fixed {

Output::Output(const Config& resolved, Sink& sink)
    : config_(resolved),
      sink_(sink),
      setups_(kBurst),
      quads_(kBurst + std::max(resolved.max_size / 2 + 2, kLeastRoom)) {}

void Output::flush() {
  if (setup_count_ == 0 && quad_count_ == 0) return;
  setups_sent_ += setup_count_;
  quads_sent_ += quad_count_;
  sink_.burst({config_,
               {setups_.data(), std::exchange(setup_count_, 0)},
               {quads_.data(), std::exchange(quad_count_, 0)}});
}

Counters Output::totals(std::uint64_t points) {
  flush();
  return {.points = points,
          .discarded = points - setups_sent_,
          .quads = quads_sent_,
          .fragments = fragments_};
}

}  // namespace pru::fixed
