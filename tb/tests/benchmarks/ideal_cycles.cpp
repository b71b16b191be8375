#include "tb/tests/benchmarks/ideal_cycles.hpp"

#include <algorithm>
#include <cmath>

#include "pru/fixed/engine.hpp"

namespace pru::bench {
namespace {

// From a centre to the nearest place in [low, high].
double gap(double centre, int low, int high) { return std::max({0., low - centre, centre - high}); }

std::uint64_t quads_met(const Point& point, const Box& clip) {
  const double radius = point.width / 2;
  const auto first = [&](double centre, int limit) {
    return std::max(limit, static_cast<int>(std::floor(centre - radius))) & ~1;
  };
  std::uint64_t count = 0;
  for (int y = first(point.y, clip.y0); y < clip.y1 && y < point.y + radius; y += 2) {
    for (int x = first(point.x, clip.x0); x < clip.x1 && x < point.x + radius; x += 2) {
      const double dx = gap(point.x, std::max(x, clip.x0), std::min(x + 2, clip.x1));
      const double dy = gap(point.y, std::max(y, clip.y0), std::min(y + 2, clip.y1));
      if (!is_disc(point.shape) || dx * dx + dy * dy < radius * radius) ++count;
    }
  }
  return count;
}

// Draws one point at a time, so that it knows the state of what it is shown.
class IdealCounter : public CommandSink, private SinkTee {
 public:
  explicit IdealCounter(const Config& resolved)
      : max_samples_(resolved.max_samples), engine_(fixed::make_engine(resolved, *this)) {}

  void write(Reg reg, std::uint32_t value) override {
    state_.set(reg, value);
    engine_->write(reg, value);
  }

  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) {
      quads_ = 0;
      engine_->draw({&vertex, 1});
      cycles += std::max<std::uint64_t>(quads_, 1);
    }
  }

  std::uint64_t cycles = 0;

 private:
  void burst(const Burst& burst) override {
    if (!state_.multisampling(max_samples_)) {
      quads_ += burst.quads.size();
    } else if (!burst.setups.empty()) {
      quads_ = quads_met(decode(burst.setups.front(), burst.config), state_.clip_box());
    }
  }

  int max_samples_;
  State state_;
  std::uint64_t quads_ = 0;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::uint64_t ideal_cycles(const Workload& workload, const Config& resolved) {
  IdealCounter counter(resolved);
  workload.replay(counter);
  return counter.cycles;
}

}  // namespace pru::bench
