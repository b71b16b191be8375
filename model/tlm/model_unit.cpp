#include "pru/core/address_map.hpp"
#include "pru/core/beat_buffer.hpp"
#include "pru/tlm/raster_timing.hpp"
#include "pru/tlm/setup_timing.hpp"
#include "pru/tlm/unit.hpp"

namespace pru::tlm {
namespace {

// Made of the same stages as Model, which cannot be used as it is: that runs ahead through a queue,
// while here each command has its own time, and its initiator waits to hear when it was taken.
class ModelUnit final : public Unit {
 public:
  explicit ModelUnit(const Config& resolved)
      : setup_(resolved),
        gathered_(resolved, drawn_),
        raster_(resolved, gathered_),
        setup_timing_(resolved),
        raster_timing_(resolved, Gate()) {}

  [[nodiscard]] Cycle now() const override { return now_; }
  [[nodiscard]] bool idle() const override { return now_ >= end(); }
  void run_until(Cycle cycle) override { now_ = std::max(now_, std::min(cycle, end())); }

  void draw(const Vertex& vertex) override {
    setup_timing_.take_vertex(now_);
    now_ = setup_timing_.source_free;
    fixed::PointJob job{};
    if (setup_.process(vertex, job)) rasterize(job);
    totals_ = gathered_.totals(totals_.points + 1);
  }

  void write(std::uint32_t at, std::uint32_t value) override {
    if (const auto reg = address::state_register(at)) {
      now_ = setup_timing_.take_write(now_) + 1;
      setup_.write(*reg, value);
      state_.set(*reg, value);
    } else {
      now_ += kApbCycles;
      cleared_ = since_reset();
      cleared_.cycles = now_;
    }
  }

  std::uint32_t read(std::uint32_t at) override {
    const bool was_idle = idle();
    now_ += kApbCycles;
    return address::is_counter(at) ? address::counter_word(counters(), at)
                                   : address::plain_word(at, state_, was_idle);
  }

  [[nodiscard]] std::optional<std::uint32_t> peek_counter(std::uint32_t at) const override {
    return address::counter_word(counters(), at);
  }

 private:
  static constexpr Cycle kApbCycles = 2;

  [[nodiscard]] Cycle end() const {
    return std::max(setup_timing_.pipeline.end(), raster_timing_.end());
  }

  void rasterize(const fixed::PointJob& job) {
    const Cycle queued = setup_timing_.pipeline.leave(setup_timing_.fifo.room());
    PointTiming timing;
    setup_timing_.fifo.taken(raster_timing_.pass(raster_.draw(job), queued + 1, timing));
    gathered_.flush();
    // The first and the last quad have their own cycles; the rest are spread between them.
    const auto [first, last] = timing.of(Stage::kOutput);
    const Cycle gaps = std::max<Cycle>(std::ssize(drawn_.quads) - 1, 1);
    Cycle index = 0;
    for (const Quad& quad : drawn_.quads) {
      output.push_back({quad, first + (last - first) * index++ / gaps});
    }
    drawn_.clear();
  }

  [[nodiscard]] Counters since_reset() const {
    Counters counters = totals_;
    counters.cycles = end();
    counters.of(Stage::kSetup) = setup_timing_.pipeline.account(end());
    raster_timing_.account(counters);
    return counters;
  }

  // As they will be once the unit is idle.
  [[nodiscard]] Counters counters() const {
    Counters counters = since_reset();
    for (std::size_t n = 0; n < Counters::kCount; ++n) {
      counters[n] -= std::min(counters[n], cleared_[n]);
    }
    for (StageCycles& stage : counters.stages) {
      stage.starved = counters.cycles - std::min(counters.cycles, stage.busy + stage.blocked);
    }
    return counters;
  }

  Cycle now_ = 0;
  State state_;
  fixed::SetupUnit setup_;
  BeatBuffer drawn_;
  fixed::Output gathered_;
  fixed::RasterUnit raster_;
  SetupTiming setup_timing_;
  RasterTiming raster_timing_;
  Counters totals_;
  Counters cleared_;
};

}  // namespace

std::unique_ptr<Unit> make_model_unit(const Config& config) {
  return std::make_unique<ModelUnit>(config.resolved());
}

}  // namespace pru::tlm
