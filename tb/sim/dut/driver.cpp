#include "tb/sim/dut/driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/core/commands.hpp"
#include "pru/core/latencies.hpp"
#include "pru/core/random.hpp"

namespace pru::dut {
namespace {

// Our RTL is silent longest when each point inside is a sliver with no fragment: a disc whose rows
// miss the clip box, or a square's row of quads that holds no sample.
Cycle default_patience(const Config& resolved) {
  const Latencies stages(resolved);
  const Cycle points =
      resolved.point_fifo_depth + resolved.row_fifo_depth + stages.setup() + stages.rows;
  return 100'000 + points * longest_empty_point(resolved);
}

}  // namespace

Driver::Driver(Dut& dut, Monitor& monitor, const Config& resolved, Gate sink, Cycle now)
    : dut_(dut),
      monitor_(monitor),
      sink_(dut.traits.back_pressure ? sink : Gate()),
      now_(now),
      patience_(dut.traits.patience > 0 ? dut.traits.patience : default_patience(resolved)),
      most_quads_(std::max(resolved.max_size, dut.traits.largest_size) + 4) {
  most_quads_ *= most_quads_;
}

Config Driver::slowest() {
  constexpr int kDepth = kMaxFifoDepth;
  return Config{.max_size = 4096, .point_fifo_depth = kDepth, .row_fifo_depth = kDepth}.resolved();
}

void Driver::reset() {
  // A high cycle first, since an asynchronous reset acts on an edge.
  for (int n = 0; n <= dut_.traits.reset_cycles; ++n) {
    try {
      dut_.cycle({.rst_n = n == 0, .vertex = {}}, out_);
    } catch (const Halt&) {  // NOLINT(bugprone-empty-catch): it is from before this reset.
    }
  }
  in_.ready_after_valid = true;
}

void Driver::start(const Vertex& vertex) {
  if (now_ == 0) step(false);
  if (vertex.tag < taken_tags_) taken_tags_ = finished_tags_ = 0;
  in_.vertex_tvalid = true;
  in_.vertex = vertex;
}

void Driver::start(const Access& access) {
  in_.psel = true;
  in_.penable = false;
  in_.pwrite = access.write;
  in_.paddr = access.address;
  in_.pwdata = access.data;
  may_fail_ = access.may_fail;
}

void Driver::set_state(State current, const State& wanted) {
  Recording changes;
  write_changes(current, wanted, changes);
  for (const Command& command : changes.commands) {
    send(Access{address::of(std::get<Write>(command).reg), true, std::get<Write>(command).value});
  }
}

// A setup phase, an access phase and two cycles of rest, for each state register in turn.
inline void Driver::drive_decoy() {
  const bool was_set_up = in_.pwrite && !in_.penable && now_ % 4 == 1;
  in_.penable = was_set_up;
  in_.pwrite = decoys && (now_ % 4 == 0 || was_set_up);
  if (!in_.pwrite || was_set_up) return;
  if (dut_.traits.ignores_psel) {
    throw PortFailure(now_,
                      "the design ignores PSEL: APB writes for another completer, with PSEL low "
                      "and PENABLE high, change what it draws");
  }
  in_.paddr = address::of(static_cast<Reg>(now_ / 4 % std::ssize(kRegisters)));
  in_.pwdata = static_cast<std::uint32_t>(mix_bits(now_ + 1));
}

inline void Driver::clock() {
  if (!in_.psel) drive_decoy();
  try {
    dut_.cycle(in_, out_);
  } catch (const Halt& halt) {
    throw PortFailure(now_, halt.what());
  }
  ++now_;
}

void Driver::step(bool owed) {
  in_.quad_tready = sink_.open(now_);
  clock();
  if (out_.setup_valid) monitor_.saw(out_.setup, now_ - 1);
  const bool adds_work = in_.vertex_tvalid || in_.pwrite;
  const bool took_quad = watch_quads();
  if (out_.idle) finished_tags_ = taken_tags_;
  const bool took_command = end_command();
  // The pins were sampled before the edge, at which a command may have gone in.
  idle_ = out_.idle && !(took_command && adds_work);
  if (took_quad || took_command) {
    silence_ = 0;
  } else if ((busy() || (owed && !idle_)) && !out_.quad_tvalid && !out_.excused &&
             ++silence_ > patience_) {
    hang();
  }
}

void Driver::hang() {
  const char* symptom = in_.vertex_tvalid ? "taken no vertex"
                        : in_.psel        ? "not ended an APB access"
                                          : "not become idle";
  const Cycle start = now_ - silence_;
  // A design that is only slow is as likely to answer in the first trial as in the second.
  const auto answers = [&](bool ready) {
    in_.quad_tready = ready;
    in_.ready_after_valid = false;
    for (Cycle n = 0; n < std::min<Cycle>(patience_, 4096); ++n) {
      clock();
      if (out_.quad_tvalid || (busy() ? end_command() : out_.idle)) return true;
    }
    return false;
  };
  if (in_.ready_after_valid && dut_.traits.back_pressure && !answers(false) && answers(true)) {
    throw PortFailure(start, out_.quad_tvalid
                                 ? kValidWaitsForReady
                                 : "the design waits for the output's ready with nothing to send, "
                                   "and a sink may wait for valid");
  }
  throw PortFailure(
      start, fmt::format("hang: for {} cycles the RTL has sent no quad and {}", silence_, symptom));
}

inline bool Driver::end_command() {
  if (in_.vertex_tvalid) {
    in_.vertex_tvalid = !out_.vertex_tready;
    if (!out_.vertex_tready) return false;
    quads_of_tag_ = 0;
    taken_tags_ = std::uint64_t{in_.vertex.tag} + 1;
    return true;
  }
  if (!in_.psel) return false;
  if (!in_.penable || !out_.pready) {
    in_.penable = true;
    return false;
  }
  if (out_.pslverr && !may_fail_) {
    throw PortFailure(now_ - 1, fmt::format("PSLVERR for a {} of address 0x{:03x}",
                                            in_.pwrite ? "write" : "read", in_.paddr));
  }
  in_.psel = in_.penable = in_.pwrite = false;
  return true;
}

inline bool Driver::watch_quads() {
  if (quad_waits_ && (!out_.quad_tvalid || out_.quad != waiting_quad_)) {
    throw PortFailure(now_ - 1,
                      fmt::format("{} of point {} was {} before the sink took it",
                                  out_.beat != nullptr ? "a transfer" : "a quad", waiting_quad_.tag,
                                  out_.quad_tvalid ? "changed" : "withdrawn"));
  }
  if (out_.quad_tvalid && !quad_waits_ && out_.beat == nullptr && out_.quad.tag < finished_tags_ &&
      out_.quad.tag >= latest_tag_) {
    throw PortFailure(now_ - 1,
                      fmt::format("a quad of point {} came after the RTL was idle", out_.quad.tag));
  }
  if (out_.quad_tvalid) last_offer_ = now_;
  quad_waits_ = out_.quad_tvalid && !in_.quad_tready;
  if (quad_waits_) waiting_quad_ = out_.quad;
  if (!out_.quad_tvalid || !in_.quad_tready) return false;

  if (out_.beat != nullptr) {
    monitor_.saw_beat(*out_.beat, now_ - 1);
  } else {
    monitor_.saw(out_.quad, now_ - 1);
  }
  in_.ready_after_valid = mix_bits(now_) % 16 == 0;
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
