#include "pru/tlm/setup_module.hpp"

#include <utility>

#include "pru/tlm/kernel.hpp"

namespace pru::tlm {

SetupModule::SetupModule(const sc_core::sc_module_name& name, const Config& resolved,
                         const CommandQueue& queue, Gate source)
    : sc_module(name),
      queue_(queue),
      source_(source),
      unit_(resolved),
      timing_(resolved),
      burst_(timing_.fifo.depth()) {
  using SC_CURRENT_USER_MODULE [[maybe_unused]] = SetupModule;
  SC_METHOD(process);
}

void SetupModule::process() {
  Kernel::guard([this] { run_ahead(); });
}

[[gnu::flatten]] void SetupModule::run_ahead() {
  const sc_core::sc_time quantum = to_time(kQuantum);
  ahead_ = sc_core::SC_ZERO_TIME;
  for (const Command& command : queue_.from(position_)) {
    if (ahead_ >= quantum) break;
    std::visit([this](const auto& item) { take(item); }, command);
    ++position_;
  }
  send_burst();
  if (position_ == queue_.end()) {
    next_trigger(more_);
  } else {
    next_trigger(ahead_ - quantum / 2);
  }
}

inline void SetupModule::take(const Vertex& vertex) {
  ++vertices_;
  const Cycle entered = timing_.take_vertex(source_.next_open(timing_.source_free));

  TimedPoint& point = burst_[burst_size_];
  if (!unit_.process(vertex, point.job)) return;
  point.entered = entered;
  // A point with no rows takes no slot. It goes on only for its setup result.
  if (!point.job.has_rows()) {
    ++burst_size_;
    return send_burst();
  }
  point.queued = timing_.fifo.put(timing_.pipeline, burst_size_) - 1;

  // The next point needs to know when the first of these is taken; and large points go at once,
  // so that the model is never far ahead of whoever must keep its quads.
  const Box& box = point.job.box;
  burst_pixels_ += std::int64_t{box.x1 - box.x0} * (box.y1 - box.y0);
  if (++burst_size_ == timing_.fifo.depth() || burst_pixels_ > 4 * kQuantum) send_burst();
}

void SetupModule::take(const Write& write) {
  timing_.take_write(source_.next_open(timing_.source_free));
  unit_.write(write.reg, write.value);
}

[[gnu::noinline]] void SetupModule::send_burst() {
  if (burst_size_ == 0) return;
  const std::span burst(burst_.data(), std::exchange(burst_size_, 0));
  burst_pixels_ = 0;
  sender_.send(points, Port::kPoints, burst, ahead_);
  for (const TimedPoint& point : burst) {
    if (point.job.has_rows()) timing_.fifo.taken(point.taken, timing_.pipeline);
  }
}

}  // namespace pru::tlm
