#include "tb/sim/cosim/bench.hpp"

#include <fmt/core.h>

#include "pru/core/latencies.hpp"

namespace pru::cosim {
namespace {

// Our RTL is silent longest when each point inside is a sliver with no fragment: a disc whose rows
// miss the clip box, or a square's row of quads that holds no sample.
Cycle default_patience(const Config& resolved) {
  const Latencies stages(resolved);
  const Cycle points =
      resolved.point_fifo_depth + resolved.row_fifo_depth + stages.setup() + stages.rows;
  return 100'000 + points * std::max(resolved.max_size / 2 + 2, resolved.max_disc_size + 4);
}

}  // namespace

Bench::Bench(dut::Dut& dut, const Config& resolved, const Traffic& traffic,
             const tlm::CommandQueue& queue, Monitor& monitor)
    : dut_(dut),
      queue_(queue),
      monitor_(monitor),
      source_(traffic.source()),
      sink_(traffic.sink()),
      patience_(dut.traits.patience > 0 ? dut.traits.patience : default_patience(resolved)),
      most_quads_(std::int64_t{resolved.max_size + 4} * (resolved.max_size + 4)) {
  // A high cycle first, since an asynchronous reset acts on an edge.
  for (const bool rst_n : {true, false, false}) {
    in_.rst_n = rst_n;
    try {
      dut_.cycle(in_, out_);
    } catch (const dut::Halt&) {  // NOLINT(bugprone-empty-catch): it is from before this reset.
    }
  }
  in_.rst_n = true;
}

Bench::Status Bench::run(Cycle cycles) {
  for (const Cycle end = now_ + cycles; now_ < end;) {
    const bool exhausted = !in_.vertex_tvalid && !in_.psel && !start_command();
    if (exhausted && !queue_.closed()) return Status::kNeedsCommands;
    const bool source_waits = exhausted || in_.vertex_tvalid || in_.psel;
    step();
    const bool took_command = end_command();
    const bool sent_quad = watch_quads();
    if (exhausted && out_.idle && !out_.quad_tvalid) return Status::kDrained;
    if (took_command || sent_quad) {
      silence_ = 0;
    } else if (source_waits && !out_.quad_tvalid && ++silence_ > patience_) {
      hang();
    }
  }
  return Status::kRunning;
}

// False if there is no command; an idle cycle leaves it for later.
inline bool Bench::start_command() {
  if (position_ == queue_.end()) return false;
  if (!source_.open(now_)) return true;
  const Command& command = queue_.from(position_++).front();
  if (const auto* vertex = std::get_if<Vertex>(&command)) {
    in_.vertex_tvalid = true;
    in_.vertex = *vertex;
  } else {
    in_.psel = true;
    in_.pwrite = true;
    in_.paddr = address::of(std::get<Write>(command).reg);
    in_.pwdata = std::get<Write>(command).value;
  }
  return true;
}

inline void Bench::step() {
  in_.quad_tready = sink_.open(now_);
  try {
    dut_.cycle(in_, out_);
  } catch (const dut::Halt& halt) {
    throw PortFailure(now_, halt.what());
  }
  if (out_.setup_valid) monitor_.saw(out_.setup, now_);
  ++now_;
}

inline bool Bench::end_command() {
  if (in_.vertex_tvalid) {
    in_.vertex_tvalid = !out_.vertex_tready;
    return out_.vertex_tready;
  }
  if (!in_.penable || !out_.pready) {
    in_.penable = in_.psel;
    return false;
  }
  if (out_.pslverr) {
    throw PortFailure(now_ - 1, fmt::format("PSLVERR for a {} of address 0x{:03x}",
                                            in_.pwrite ? "write" : "read", in_.paddr));
  }
  in_.psel = in_.penable = false;
  return true;
}

inline bool Bench::watch_quads() {
  if (quad_waits_ && (!out_.quad_tvalid || out_.quad != waiting_quad_)) {
    throw PortFailure(now_ - 1,
                      fmt::format("a quad of point {} was {} before the sink took it",
                                  waiting_quad_.tag, out_.quad_tvalid ? "changed" : "withdrawn"));
  }
  if (out_.quad_tvalid) last_offer_ = now_;
  quad_waits_ = out_.quad_tvalid && !in_.quad_tready;
  if (quad_waits_) waiting_quad_ = out_.quad;
  if (!out_.quad_tvalid || !in_.quad_tready) return false;

  monitor_.saw(out_.quad, now_ - 1);
  // A tag that no vertex has had yet is no progress.
  const std::uint32_t tag = std::min(out_.quad.tag, in_.vertex.tag);
  quads_of_tag_ = tag <= latest_tag_ ? quads_of_tag_ + 1 : 1;
  latest_tag_ = std::max(latest_tag_, tag);
  if (quads_of_tag_ > most_quads_) {
    throw PortFailure(now_ - 1, fmt::format("hang: point {} does not end", latest_tag_));
  }
  return true;
}

void Bench::hang() const {
  const char* symptom = in_.vertex_tvalid ? "taken no vertex"
                        : in_.psel        ? "not ended an APB access"
                                          : "not become idle";
  throw PortFailure(
      now_ - silence_,
      fmt::format("hang: for {} cycles the RTL has sent no quad and {}", silence_, symptom));
}

bool Bench::fallen_silent() const {
  return !out_.quad_tvalid && (out_.idle || now_ - last_offer_ > patience_);
}

void Bench::expect_no_more() {
  constexpr int kCycles = 128;  // Longer than the default pipeline.
  for (int i = 0; i < kCycles; ++i) {
    step();
    if (!out_.quad_tvalid && !out_.setup_valid) continue;
    throw PortFailure(now_ - 1, fmt::format("an extra {} of point {} came after the RTL was idle",
                                            out_.quad_tvalid ? "quad" : "setup result",
                                            out_.quad_tvalid ? out_.quad.tag : out_.setup.tag));
  }
}

std::uint32_t Bench::read(std::uint32_t address) {
  in_.psel = true;
  in_.pwrite = false;
  in_.paddr = address;
  for (silence_ = 0; in_.psel; ++silence_) {
    if (silence_ > patience_) hang();
    step();
    end_command();
    watch_quads();
  }
  return out_.prdata;
}

Counters Bench::read_counters() {
  Counters counters;
  for (std::uint32_t n = 0; n < Counters::kCount; ++n) {
    counters[n] = read(address::kCounters + 8 * n);
    counters[n] |= std::uint64_t{read(address::kCounters + 8 * n + 4)} << 32;
  }
  return counters;
}

}  // namespace pru::cosim
