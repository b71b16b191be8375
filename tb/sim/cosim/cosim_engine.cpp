#include "pru/tlm/kernel.hpp"
#include "pru/tlm/model.hpp"
#include "pru/tlm/queued_engine.hpp"
#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/cosim/scoreboard.hpp"

namespace pru::cosim {
namespace {

// The model and the RTL side by side, each reading the same queue at its own pace. The RTL is
// stepped from one process, a slice of cycles at a time: a clock signal would be four times slower.
// The two keep in step by time and, for a design of another speed, by what waits to be compared.
class Testbench : public sc_core::sc_module, private SinkTee, private tlm::TimingObserver {
 public:
  Testbench(const sc_core::sc_module_name& name, const Config& resolved,
            const tlm::Options& options, const tlm::CommandQueue& queue, Sink& sink, dut::Dut& dut,
            Report& report)
      : sc_module(name),
        SinkTee({&sink}),
        queue_(queue),
        report_(report),
        observer_(options.observer),
        has_counters_(dut.traits.counters && resolved.with_counters != 0),
        scoreboard_(report, dut.traits.setup && resolved.with_setup_port != 0),
        bench_(dut, resolved, options.traffic, queue, scoreboard_),
        model_("model", resolved, {options.traffic, this}, queue, *this) {
    using SC_CURRENT_USER_MODULE [[maybe_unused]] = Testbench;
    SC_METHOD(step_rtl);
  }

  void wake() {
    if (!stopped_) scoreboard_.remember(queue_.from(remembered_));
    remembered_ = queue_.end();
    model_.wake();
    more_.notify(sc_core::SC_ZERO_TIME);
  }

  /// Returns the position before which neither side needs a command.
  std::uint64_t tidy() {
    model_.flush();
    scoreboard_.tidy(next_tag_of_model(), bench_.now());
    return stopped_ ? model_.position() : std::min(model_.position(), bench_.position());
  }

  void conclude() {
    report_.model = model_.counters();
    // The bench has run one cycle more, in which it saw the design idle.
    report_.rtl.cycles = bench_.now() - (has_counters_ || bench_.now() == 0 ? 0 : 1);
    if (!stopped_) scoreboard_.close(bench_.now());
    watch_ports([this] {
      bench_.expect_no_more();
      if (has_counters_) report_.rtl = bench_.read_counters();
      report_.rtl_finished = true;
      report_.rtl_counted = has_counters_;
      if (has_counters_ && report_.mismatch_count == 0) scoreboard_.compare_counters(bench_.now());
    });
    drained();
  }

 private:
  static constexpr Cycle kSlice = tlm::SetupModule::kQuantum / 4;
  static constexpr std::size_t kMostApart = 4 * tlm::SetupModule::kQuantum;

  void step_rtl() {
    tlm::Kernel::guard([this] {
      auto status = Bench::Status::kDrained;
      watch_ports([&] { status = catch_up(); });
      rtl_drained_ = status == Bench::Status::kDrained;
      if (rtl_drained_) return;
      if (status == Bench::Status::kRunning) {
        next_trigger(tlm::to_time(kSlice));
        return;
      }
      // The model must not run on through points that the RTL has yet to be given time for.
      next_trigger(more_);
      sc_core::sc_pause();
    });
  }

  Bench::Status catch_up() {
    model_.flush();
    auto status = Bench::Status::kRunning;
    while (status == Bench::Status::kRunning && !stopped_ && rtl_is_due()) {
      status = bench_.run(kSlice);
      if (bench_.position() > model_.position() + Scoreboard::kMostInFlight &&
          bench_.fallen_silent()) {
        scoreboard_.give_up_backlog(bench_.now(), "took many more vertices");
      }
      if (model_waits() && scoreboard_.lead() > kMostApart) scoreboard_.give_up_lead();
      stop_if_hopeless();
    }
    return stopped_ ? Bench::Status::kDrained : status;
  }

  [[nodiscard]] bool model_waits() const { return model_.position() == queue_.end(); }

  [[nodiscard]] bool rtl_is_due() const {
    if (model_waits() || scoreboard_.backlog() > kMostApart) return true;
    return tlm::to_time(bench_.now()) <= sc_core::sc_time_stamp() &&
           scoreboard_.lead() < kMostApart && bench_.position() < model_.position() + kMostApart;
  }

  void stop_if_hopeless() {
    constexpr std::uint64_t kTooManyMismatches = 1000;
    stopped_ |= report_.mismatch_count >= kTooManyMismatches;
  }

  template <typename Work>
  void watch_ports(Work work) {
    if (stopped_) return;
    try {
      work();
    } catch (const PortFailure& failure) {
      scoreboard_.port_failed(failure);
      stopped_ = true;
    }
  }

  [[nodiscard]] std::uint32_t next_tag_of_model() const {
    for (const Command& command : queue_.from(model_.position())) {
      if (const auto* vertex = std::get_if<Vertex>(&command)) return vertex->tag;
    }
    return ~0U;
  }

  void burst(const Burst& burst) override {
    if (!stopped_) scoreboard_.expect(burst);
    if (rtl_drained_ && !stopped_ && scoreboard_.backlog() > kMostApart) {
      scoreboard_.give_up_backlog(bench_.now(), "became idle");
      stop_if_hopeless();
    }
    SinkTee::burst(burst);
  }

  void timed(const tlm::PointTiming& timing) override {
    if (!stopped_) scoreboard_.timed(timing);
    if (observer_ != nullptr) observer_->timed(timing);
  }

  const tlm::CommandQueue& queue_;
  Report& report_;
  tlm::TimingObserver* observer_;
  bool has_counters_;
  Scoreboard scoreboard_;
  Bench bench_;
  tlm::Model model_;
  sc_core::sc_event more_;
  std::uint64_t remembered_ = 0;
  bool rtl_drained_ = false;
  bool stopped_ = false;  // The RTL is; the model runs to the end, so that the outputs are whole.
};

class CosimEngine : public tlm::QueuedEngine {
 public:
  CosimEngine(const Config& resolved, Sink& sink, dut::Dut& dut, Report& report,
              const tlm::Options& options)
      : report_(report),
        testbench_(
            kernel_.make<Testbench>("testbench", resolved, options, queue(), sink, dut, report)) {}

  Counters finish() override {
    simulate_to_end();
    testbench_->conclude();
    return report_.model;
  }

 private:
  std::uint64_t simulate() override {
    kernel_.run([this] { testbench_->wake(); });
    return testbench_->tidy();
  }

  Report& report_;
  tlm::Kernel kernel_;
  tlm::Kernel::Owned<Testbench> testbench_;
};

}  // namespace

std::unique_ptr<Engine> make_cosim_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                          Report& report, const tlm::Options& options) {
  report = {};
  return std::make_unique<CosimEngine>(config.resolved(), sink, dut, report, options);
}

}  // namespace pru::cosim
