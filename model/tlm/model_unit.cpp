#include <algorithm>
#include <utility>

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
      : config_(resolved),
        setup_(resolved),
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
      setup_timing_.take_write(now_);
      now_ = setup_timing_.source_free;
      setup_.write(*reg, value);
      state_.set(*reg, value);
    } else if (at == address::kFlush) {
      now_ += kApbCycles;
      flush();
    } else {
      now_ += kApbCycles;
      cleared_ = since_reset();
      cleared_.cycles = now_;
    }
  }

  std::uint32_t read(std::uint32_t at) override {
    const bool was_idle = idle();
    const bool was_ready = setup_timing_.write_entered < std::max<Cycle>(now_, 1);
    now_ += kApbCycles;
    return address::is_counter(at)
               ? address::counter_word(counters(), at)
               : address::plain_word(at, state_, was_idle, features(), was_ready);
  }

  [[nodiscard]] std::uint32_t features() const override { return features_word(config_); }

  [[nodiscard]] std::optional<std::uint32_t> peek_counter(std::uint32_t at) const override {
    return address::counter_word(counters(), at);
  }

 private:
  static constexpr Cycle kApbCycles = 2;

  [[nodiscard]] Cycle end() const {
    return std::max({setup_timing_.end(), raster_timing_.end(), flushed_end_});
  }

  void rasterize(const fixed::PointJob& job) {
    const fixed::PointWork work = raster_.draw(job);
    PointTiming timing;
    if (job.has_rows()) {
      const Cycle offered = setup_timing_.fifo.put(setup_timing_.pipeline);
      setup_timing_.fifo.taken(raster_timing_.pass(work, offered, timing), setup_timing_.pipeline);
    }
    while (!unsent_.empty() && unsent_.front().cycle <= now_) unsent_.pop_front();
    gathered_.flush();
    // The first and the last quad have their own cycles; the rest are spread between them.
    const auto [first, last] = timing.of(Stage::kOutput);
    const Cycle gaps = std::max<Cycle>(std::ssize(drawn_.quads) - 1, 1);
    Cycle index = 0;
    for (const Quad& quad : drawn_.quads) {
      output.push_back({quad, first + (last - first) * index++ / gaps});
      unsent_.push_back({output.back().cycle, 4 - std::ranges::count(quad.mask, 0)});
    }
    drawn_.clear();
  }

  // The pipelines start afresh. The quads that they held are no longer counted; the stages' cycles
  // are an estimate, as the model had already counted those of the work that is dropped.
  void flush() {
    const Cycle last = std::min(end(), now_);
    const Counters before = since_reset();
    for (std::size_t n = 0; n < kStageNames.size(); ++n) {
      const StageCycles& stage = before.stages[n];
      flushed_.stages[n].busy = std::min<std::uint64_t>(stage.busy, last);
      flushed_.stages[n].blocked = std::min(stage.blocked, last - flushed_.stages[n].busy);
    }
    for (const Unsent& quad : std::exchange(unsent_, {})) {
      if (quad.cycle <= now_) continue;
      ++flushed_.quads;
      flushed_.fragments += quad.fragments;
    }
    while (!output.empty() && output.back().cycle > now_) output.pop_back();
    flushed_end_ = last;
    setup_timing_ = SetupTiming(config_);
    raster_timing_ = RasterTiming(config_, Gate());
  }

  [[nodiscard]] Counters since_reset() const {
    Counters counters = totals_;
    counters.quads -= flushed_.quads;
    counters.fragments -= flushed_.fragments;
    counters.cycles = end();
    counters.of(Stage::kSetup) = setup_timing_.account(end());
    raster_timing_.account(counters);
    for (std::size_t n = 0; n < kStageNames.size(); ++n) {
      counters.stages[n].busy += flushed_.stages[n].busy;
      counters.stages[n].blocked += flushed_.stages[n].blocked;
    }
    counters.of(Stage::kOutput).busy = counters.quads;
    return counters;
  }

  // As they will be once the unit is idle.
  [[nodiscard]] Counters counters() const {
    if (config_.with_counters == 0) return {};
    Counters counters = since_reset();
    for (std::size_t n = 0; n < Counters::kCount; ++n) {
      counters[n] -= std::min(counters[n], cleared_[n]);
    }
    for (StageCycles& stage : counters.stages) {
      stage.starved = counters.cycles - std::min(counters.cycles, stage.busy + stage.blocked);
    }
    return counters;
  }

  struct Unsent {
    Cycle cycle;
    std::int64_t fragments;
  };

  Config config_;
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
  std::deque<Unsent> unsent_;  // The quads that may still be inside.
  Counters flushed_;  // The quads that flushes dropped, and the stages' cycles before them.
  Cycle flushed_end_ = 0;
};

}  // namespace

std::unique_ptr<Unit> make_model_unit(const Config& config) {
  return std::make_unique<ModelUnit>(config.resolved());
}

}  // namespace pru::tlm
