#include "pru/exact/engine.hpp"

#include <vector>

#include "pru/exact/footprint.hpp"
#include "pru/exact/size.hpp"

namespace pru::exact {
namespace {

class ExactEngine final : public Engine {
 public:
  ExactEngine(const Config& config, Sink& sink)
      : config_(config), limits_(Limits::of(config)), sink_(sink) {}

  void write(Reg reg, std::uint32_t value) override {
    written_.set(reg, value);
    state_ = as_drawn(written_, config_);
  }

  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) {
      ++counters_.points;
      if (!draw_point(vertex)) ++counters_.discarded;
    }
  }

  Counters finish() override {
    sink_.drained();
    return counters_;
  }

 private:
  bool draw_point(const Vertex& vertex) {
    const std::optional<Point> point = set_up(vertex, state_, limits_);
    if (!point) return false;
    const Footprint footprint(*point, vertex, state_, limits_.max_samples);
    const Box& bounds = footprint.bounds();
    if (bounds.empty()) return false;

    sink_.point(*point);
    for (int j = bounds.y0 - bounds.y0 % 2; j < bounds.y1; j += 2) {
      rows_.clear();
      footprint.append_row(j, rows_);
      footprint.append_row(j + 1, rows_);
      count_rows(bounds);
      if (config_.with_coords == 0) {
        for (Fragment& fragment : rows_) fragment.s = fragment.t = 0;
      }
      if (!rows_.empty()) sink_.fragments(rows_);
    }
    return true;
  }

  /// Counts the fragments of a pair of rows, and the quads that hardware would put them in.
  void count_rows(const Box& bounds) {
    counters_.fragments += rows_.size();
    quad_used_.assign(bounds.x1 / 2 - bounds.x0 / 2 + 1, 0);
    for (const Fragment& fragment : rows_) quad_used_[fragment.x / 2 - bounds.x0 / 2] = 1;
    counters_.quads += std::ranges::count(quad_used_, 1);
  }

  Config config_;
  Limits limits_;
  Sink& sink_;
  State written_;
  State state_ = as_drawn(written_, config_);
  Counters counters_;
  std::vector<Fragment> rows_;
  std::vector<std::uint8_t> quad_used_;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Config& config, Sink& sink) {
  return std::make_unique<ExactEngine>(config, sink);
}

}  // namespace pru::exact
