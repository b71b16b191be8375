#include "tb/sim/cosim/engines.hpp"

#include <functional>

#include "pru/fixed/engine.hpp"
#include "pru/tlm/engine.hpp"
#include "tb/cli/console.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/tests/benchmarks/ideal_cycles.hpp"
#include "tb/tests/benchmarks/parts.hpp"

namespace pru::bench {
namespace {

// Reads every word of every quad, so that no engine can skip one.
class Checksum : public SinkTee {
 public:
  void burst(const Burst& burst) override {
    std::uint64_t total = sum;
    for (const Quad& quad : burst.quads) {
      const auto words = std::bit_cast<std::array<std::uint64_t, 7>>(quad);
      total = std::rotl(total, 1) +
              (words[0] + words[1] + words[2] + words[3] + words[4] + words[5] + words[6]);
    }
    sum = total;
  }

  std::uint64_t sum = 0;
};

struct Measurement {
  double seconds = HUGE_VAL;
  std::uint64_t checksum = 0;
};

struct Comparison {
  Measurement fixed;
  Measurement tlm;
  Measurement rtl;
  Measurement cosim;
  cosim::Report report;
};

void measure(const Workload& workload, const std::function<std::unique_ptr<Engine>(Sink&)>& make,
             Measurement& best) {
  Checksum sink;
  const std::unique_ptr<Engine> engine = make(sink);
  const double seconds = cpu_seconds([&] {
    workload.replay(*engine);
    engine->finish();
  });
  best = {std::min(best.seconds, seconds), sink.sum};
}

// The engines take turns, so that a slow spell of the machine does not fall on one alone.
Comparison compare(const Workload& workload, const Traffic& traffic, const Settings& settings,
                   dut::Dut& rtl) {
  const Config& config = settings.config;
  Comparison c;
  for (int i = 0; i < settings.repeats; ++i) {
    measure(
        workload, [&](Sink& sink) { return fixed::make_engine(config, sink); }, c.fixed);
    measure(
        workload, [&](Sink& sink) { return tlm::make_engine(config, sink, {traffic}); }, c.tlm);
    measure(
        workload, [&](Sink& sink) { return cosim::make_rtl_engine(config, sink, rtl, traffic); },
        c.rtl);
    measure(
        workload,
        [&](Sink& sink) {
          return cosim::make_cosim_engine(config, sink, rtl, c.report, {traffic});
        },
        c.cosim);
  }
  if (c.report.mismatch_count > 0)
    throw CheckFailure(workload.name + ": " + c.report.mismatches.front().message);
  for (const Measurement& other : {c.fixed, c.tlm, c.cosim}) {
    if (other.checksum != c.rtl.checksum)
      throw CheckFailure(workload.name + ": the checksums differ");
  }
  return c;
}

struct Summary {
  double box_throughput = HUGE_VAL;
  double disc_throughput = HUGE_VAL;
  double cycle_error = 0;
  double log_speed_ups = 0;
  int speed_ups = 0;
  double cosim_speed = HUGE_VAL;
};

}  // namespace

Table compare_engines(const Settings& settings) {
  Table table{"engines",
              {{"workload"},
               {"stall", 1},
               {"idle", 1},
               {"points"},
               {"rtl_cycles"},
               {"throughput_%", 1},
               {"cycle_error_%", 2},
               {"completion_error"},
               {"rtl_ns/cycle"},
               {"fixed_ns/cycle", 1},
               {"tlm_ns/cycle", 1},
               {"tlm/rtl", 1},
               {"cosim/rtl_%"}}};
  const auto rtl = dut::load({settings.config}, cli::report);
  const std::vector<Workload> workloads =
      make_workloads(settings.cycles, settings.cloud, settings.config);
  cli::Progress progress("workloads");
  Summary summary;
  for (const Workload& workload : workloads) {
    const auto done = &workload - workloads.data();
    progress.update(done, static_cast<double>(done) / static_cast<double>(workloads.size()));
    if (workload.name.find(settings.filter) == std::string::npos) continue;
    for (const Traffic traffic : {Traffic{0, 0}, {0.3, 0}, {0, 0.3}, {0.3, 0.3}}) {
      const Comparison c = compare(workload, traffic, settings, *rtl);
      const auto cycles = static_cast<double>(c.report.rtl.cycles);
      const double speed_up = c.rtl.seconds / c.tlm.seconds;
      const double cosim_speed = 100 * c.rtl.seconds / c.cosim.seconds;
      summary.cycle_error = std::max(summary.cycle_error, 100 * std::abs(c.report.cycle_error()));
      summary.cosim_speed = std::min(summary.cosim_speed, cosim_speed);

      Table::Cell throughput;
      if (traffic.stall == 0 && traffic.idle == 0 && !workload.changes_state) {
        const double share =
            100 * static_cast<double>(ideal_cycles(workload, settings.config)) / cycles;
        throughput = share;
        double& least = is_disc(workload.shape) ? summary.disc_throughput : summary.box_throughput;
        least = std::min(least, share);
        if (workload.uniform && !workload.uniform->attenuated) {
          summary.log_speed_ups += std::log(speed_up);
          ++summary.speed_ups;
        }
      }
      table.rows.push_back({workload.name, traffic.stall, traffic.idle,
                            static_cast<double>(workload.vertices.size()), cycles, throughput,
                            100 * c.report.cycle_error(),
                            static_cast<double>(c.report.completion.largest),
                            1e9 * c.rtl.seconds / cycles, 1e9 * c.fixed.seconds / cycles,
                            1e9 * c.tlm.seconds / cycles, speed_up, cosim_speed});
    }
  }
  if (table.rows.empty()) throw InputError("no workload's name contains '" + settings.filter + "'");
  if (!settings.filter.empty()) return table;
  // Short FIFOs cost throughput; that is what a run with them is to find out.
  const bool as_shipped = settings.config == Config().resolved();
  table.headlines = {
      {"least throughput of aliased points and squares, %", summary.box_throughput, 95, true,
       as_shipped},
      {"least throughput of discs, %", summary.disc_throughput, 90, true, as_shipped},
      {"largest cycle error, %", summary.cycle_error, 1, false, true}};
  if (!as_shipped) return table;  // RTL that is Verilated on demand is not built for speed.
  table.headlines.push_back({"tlm against rtl, geometric mean",
                             std::exp(summary.log_speed_ups / summary.speed_ups), 20, true, false});
  table.headlines.push_back(
      {"least speed of cosim against rtl, %", summary.cosim_speed, 70, true, false});
  return table;
}

}  // namespace pru::bench
