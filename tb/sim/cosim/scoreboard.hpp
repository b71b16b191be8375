#pragma once

#include <deque>
#include <vector>

#include "pru/core/sink.hpp"
#include "pru/tlm/options.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/history.hpp"
#include "tb/sim/cosim/report.hpp"

namespace pru::cosim {

/// Compares the model's output with the RTL's, bit for bit, as soon as it has both.
///
/// Both streams are in order of point, row and column, which tells a missing or an extra item from
/// a wrong one, and lets the comparison go on after either.
class Scoreboard : public Monitor, public tlm::TimingObserver {
 public:
  explicit Scoreboard(Report& report, bool with_setups = true)
      : report_(report), with_setups_(with_setups) {}

  /// No design holds more points than this. It may take more while one of them draws.
  static constexpr std::size_t kMostInFlight = 65536;

  /// The input, for its reports.
  void remember(std::span<const Command> commands) { history_.add(commands); }

  void expect(const Burst& burst);
  void timed(const tlm::PointTiming& timing) override;
  void saw(const Setup& setup, Cycle cycle) override;
  void saw(const Quad& quad, Cycle cycle) override;

  /// How many quads the model is ahead of the RTL.
  [[nodiscard]] std::size_t backlog() const { return quads_.waiting(); }
  /// How many items the RTL is ahead of the model.
  [[nodiscard]] std::size_t lead() const { return quads_.early.size() + setups_.early.size(); }
  /// The RTL will not send the quads of the backlog, since it did what `instead` says.
  void give_up_backlog(Cycle cycle, const std::string& instead);
  /// The model has drawn all that the RTL was given, so the lead is extra.
  void give_up_lead();
  /// Both sides have drained: what has no partner is missing, or extra.
  void close(Cycle cycle);
  void port_failed(const PortFailure& failure);
  void compare_counters(Cycle cycle);
  /// Drops what it no longer needs of the history. The model has seen all points before `tag`.
  void tidy(std::uint32_t tag, Cycle cycle);

 private:
  template <typename Item>
  struct Stream {
    std::vector<Item> expected;  // From `next` on.
    std::size_t next = 0;
    std::deque<std::pair<Item, Cycle>> early;  // From the RTL, before the model.

    [[nodiscard]] std::size_t waiting() const { return expected.size() - next; }
  };
  struct Completion {
    std::uint32_t tag;
    Cycle cycle;
  };

  template <typename Item>
  void expect(Stream<Item>& stream, std::span<const Item> items);
  template <typename Item>
  void observe(Stream<Item>& stream, const Item& item, Cycle cycle);
  template <typename Item>
  void match(Stream<Item>& stream, bool model_has_no_more);
  template <typename Item>
  void miss(Stream<Item>& stream, std::size_t count, Cycle cycle, const std::string& instead);
  void match_completions();
  [[nodiscard]] std::optional<std::uint32_t> oldest_unmatched() const;
  void add(Cycle cycle, std::optional<std::uint32_t> tag, std::string what,
           const char* kind = "mismatch");

  Report& report_;
  bool with_setups_;
  History history_;
  Stream<Setup> setups_;
  Stream<Quad> quads_;
  std::deque<Completion> model_completions_;
  std::deque<Completion> rtl_completions_;
  std::optional<Completion> latest_quad_;
};

}  // namespace pru::cosim
