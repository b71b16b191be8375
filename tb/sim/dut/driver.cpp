#include "tb/sim/dut/driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/core/latencies.hpp"

namespace pru::dut {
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

Driver::Driver(Dut& dut, Monitor& monitor, const Config& resolved, Gate sink, Cycle now)
    : dut_(dut),
      monitor_(monitor),
      sink_(sink),
      now_(now),
      patience_(dut.traits.patience > 0 ? dut.traits.patience : default_patience(resolved)),
      most_quads_(std::int64_t{resolved.max_size + 4} * (resolved.max_size + 4)) {}

Config Driver::slowest() {
  constexpr int kDepth = kMaxFifoDepth;
  return Config{.max_size = 4096, .point_fifo_depth = kDepth, .row_fifo_depth = kDepth}.resolved();
}

void Driver::reset() {
  // A high cycle first, since an asynchronous reset acts on an edge.
  for (const bool rst_n : {true, false, false}) {
    try {
      dut_.cycle({.rst_n = rst_n, .vertex = {}}, out_);
    } catch (const Halt&) {  // NOLINT(bugprone-empty-catch): it is from before this reset.
    }
  }
}

void Driver::start(const Vertex& vertex) {
  in_.vertex_tvalid = true;
  in_.vertex = vertex;
}

void Driver::start(const Access& access) {
  in_.psel = true;
  in_.pwrite = access.write;
  in_.paddr = access.address;
  in_.pwdata = access.data;
  may_fail_ = access.may_fail;
}

void Driver::step(bool owed) {
  in_.quad_tready = sink_.open(now_);
  try {
    dut_.cycle(in_, out_);
  } catch (const Halt& halt) {
    throw PortFailure(now_, halt.what());
  }
  if (out_.setup_valid) monitor_.saw(out_.setup, now_);
  ++now_;
  const bool adds_work = in_.vertex_tvalid || in_.pwrite;
  const bool took_command = end_command();
  // The pins were sampled before the edge, at which a command may have gone in.
  idle_ = out_.idle && !(took_command && adds_work);
  if (watch_quads() || took_command) {
    silence_ = 0;
  } else if ((busy() || (owed && !idle_)) && !out_.quad_tvalid && ++silence_ > patience_) {
    const char* symptom = in_.vertex_tvalid ? "taken no vertex"
                          : in_.psel        ? "not ended an APB access"
                                            : "not become idle";
    throw PortFailure(
        now_ - silence_,
        fmt::format("hang: for {} cycles the RTL has sent no quad and {}", silence_, symptom));
  }
}

inline bool Driver::end_command() {
  if (in_.vertex_tvalid) {
    in_.vertex_tvalid = !out_.vertex_tready;
    if (out_.vertex_tready) quads_of_tag_ = 0;
    return out_.vertex_tready;
  }
  if (!in_.penable || !out_.pready) {
    in_.penable = in_.psel;
    return false;
  }
  if (out_.pslverr && !may_fail_) {
    throw PortFailure(now_ - 1, fmt::format("PSLVERR for a {} of address 0x{:03x}",
                                            in_.pwrite ? "write" : "read", in_.paddr));
  }
  in_.psel = in_.penable = false;
  return true;
}

inline bool Driver::watch_quads() {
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

bool Driver::fallen_silent() const {
  return !out_.quad_tvalid && (out_.idle || now_ - last_offer_ > patience_);
}

}  // namespace pru::dut
