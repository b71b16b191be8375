#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "pru/check/quad_rules.hpp"
#include "pru/tlm/queued_engine.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/engines.hpp"

namespace pru::cosim {
namespace {

class RtlEngine : public tlm::QueuedEngine, private Monitor {
 public:
  RtlEngine(const Config& resolved, Sink& sink, dut::Dut& dut, const Traffic& traffic,
            SilenceHandler on_batch)
      : config_(resolved),
        sink_(sink),
        on_batch_(std::move(on_batch)),
        traits_(dut.traits),
        bench_(dut, resolved, traffic, queue(), *this) {
    traits_.counters = traits_.counters && resolved.with_counters != 0;
    traits_.setup = traits_.setup && resolved.with_setup_port != 0;
  }

  Counters finish() override {
    simulate_to_end();
    sink_.drained();
    seen_.cycles = bench_.now();
    bench_.expect_no_more();
    if (!traits_.counters) return seen_;
    const Counters read = bench_.read_counters();
    if (!traits_.shared_bus) hold_to_ports(read);
    return read;
  }

 private:
  void hold_to_ports(const Counters& read) const {
    const auto hold = [&](const char* name, std::uint64_t value, std::uint64_t low,
                          std::uint64_t high) {
      if (value >= low && value <= high) return;
      throw PortFailure(bench_.now(),
                        fmt::format("the counter of {} reads {}; the ports show {}{}", name, value,
                                    low, low == high ? "" : fmt::format(" to {}", high)));
    };
    hold("points", read.points, seen_.points, seen_.points);
    hold("quads", read.quads, seen_.quads, seen_.quads);
    hold("fragments", read.fragments, seen_.fragments, seen_.fragments);
    hold("cycles", read.cycles, std::max(seen_.points, seen_.quads), seen_.cycles);
  }

  std::uint64_t simulate() override {
    constexpr Cycle kBurstCycles = 256;
    for (const Command& command : queue().from(bench_.position())) {
      seen_.points += std::holds_alternative<Vertex>(command) ? 1 : 0;
    }
    for (auto status = Bench::Status::kRunning; status == Bench::Status::kRunning;) {
      status = bench_.run(kBurstCycles);
      pass_on_fragments();
      count_quads();
      if (!traits_.setup) announce_points();
      sink_.burst({config_, setups_, quads_});
      setups_.clear();
      quads_.clear();
    }
    if (on_batch_) on_batch_(bench_.fallen_silent());
    return bench_.position();
  }

  void count_quads() {
    seen_.quads += quads_.size();
    for (const Quad& quad : quads_) seen_.fragments += 4 - std::ranges::count(quad.mask, 0);
  }

  // Sinks learn from a Setup whose fragments follow. These have only their tags.
  void announce_points() {
    for (const Quad& quad : quads_) {
      if (std::exchange(announced_, quad.tag) != quad.tag) setups_.emplace_back().tag = quad.tag;
    }
  }

  void saw(const Setup& setup, Cycle /*cycle*/) override { setups_.push_back(setup); }
  void saw(const Quad& quad, Cycle cycle) override {
    if (const auto fault = malformation(quad)) throw PortFailure(cycle, *fault);
    quads_.push_back(quad);
  }

  void saw_beat(const dut::Beat& beat, Cycle /*cycle*/) override {
    ++seen_.quads;
    seen_.fragments += beat.fragments.size();
    for (std::size_t n = 0; n < beat.tags.size(); ++n) {
      if (std::exchange(announced_, beat.tags[n]) != beat.tags[n]) {
        pass_on_fragments();
        sink_.point({.tag = beat.tags[n]});
      }
      fragments_.push_back(beat.fragments[n]);
    }
  }

  void pass_on_fragments() {
    if (!fragments_.empty()) sink_.fragments(fragments_);
    fragments_.clear();
  }

  Config config_;
  Sink& sink_;
  SilenceHandler on_batch_;
  dut::Traits traits_;
  Counters seen_;  // At the ports.
  std::optional<std::uint32_t> announced_;
  std::vector<Setup> setups_;
  std::vector<Quad> quads_;
  std::vector<Fragment> fragments_;  // Of the point announced, from a design with its own ports.
  Bench bench_;
};

}  // namespace

std::unique_ptr<Engine> make_rtl_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                        const Traffic& traffic, SilenceHandler on_batch) {
  return std::make_unique<RtlEngine>(config.resolved(), sink, dut, traffic, std::move(on_batch));
}

}  // namespace pru::cosim
