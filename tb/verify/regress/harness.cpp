#include "tb/verify/regress/harness.hpp"

#include <fmt/core.h>

#include <span>
#include <utility>

#include "tb/sim/cosim/engines.hpp"

namespace pru::regress {
namespace {

struct TimeForReset {};

constexpr int kMostWaits = 256;

}  // namespace

Harness::Harness(dut::Dut& dut, const stimulus::Scene& scene)
    : dut_(dut),
      scene_(scene),
      random_(scene.traffic.seed, 2),
      flushes_(scene.disturbances.flush && dut.traits.flush) {
  traits = dut.traits;
  traits.shared_bus = scene.disturbances.apb > 0 || flushes_;
}

void Harness::prelude(const Config& config) {
  config_ = config;
  if (scene_.disturbances.reset_after == 0) return;
  // The quads go unjudged here, and are judged when the scene runs again.
  struct Deaf : SinkTee {
    void burst(const Burst& /*burst*/) override {}
  } deaf;
  in_prelude_ = true;
  try {
    const auto engine = cosim::make_rtl_engine(config, deaf, *this, scene_.traffic);
    scene_.commands.replay(*engine);
    engine->finish();
  } catch (const TimeForReset&) {
    // The reset follows, whether the scene got this far or ended first.
  }
  in_prelude_ = false;
  if (flushes_) return flush_and_restore();
  dut::Outputs ignored;
  step({.rst_n = false, .vertex = {}}, ignored);
  was_reset_ = false;
}

// What a processor does that also drains the quads, and so cannot take one while it is on the bus.
void Harness::flush_and_restore() {
  dut::Inputs in{.vertex_tvalid = offered_.has_value(), .vertex = offered_.value_or(Vertex{})};
  access_unaided({address::kWriteReady}, in);
  access_unaided({address::kFlush, true}, in);
  // A vertex that was still on offer goes in after the flush, and so needs another.
  if (in.vertex_tvalid) {
    for (int n = 0; in.vertex_tvalid && n < kMostWaits; ++n)
      access_unaided({address::kWriteReady}, in);
    access_unaided({address::kFlush, true}, in);
  }
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    access_unaided({address::of(static_cast<Reg>(n)), true, kRegisters[n].reset}, in);
  }

  const std::size_t before = quads_.size();
  dut::Monitor deaf;
  dut::Driver driver(*this, deaf, config_, {}, now_);
  driver.expect_earlier_quads(config_.quad_fifo_depth);
  is_draining_ = true;
  for (driver.step(); !driver.idle();) driver.step();
  driver.send(dut::Access{address::kClear, true});
  is_draining_ = false;
  if (quads_.size() > before + config_.quad_fifo_depth) {
    throw dut::PortFailure(now_,
                           fmt::format("{} quads came after a flush; the output FIFO holds {}",
                                       quads_.size() - before, config_.quad_fifo_depth));
  }
  was_flushed_ = true;
}

// While the sink takes nothing. After a flush, only a slow setup stage may make an access wait.
void Harness::access_unaided(const dut::Access& access, dut::Inputs& in) {
  in.psel = true;
  in.paddr = access.address;
  in.pwrite = access.write;
  dut::Outputs out;
  in.pwdata = access.data;
  for (int n = 0; !(in.penable && out.pready); ++n) {
    if (n == kMostWaits)
      throw dut::PortFailure(now_, "after a flush, an access still waits for the sink");
    in.penable = n > 0;
    step(in, out);
    in.vertex_tvalid = in.vertex_tvalid && !out.vertex_tready;
  }
  in.penable = false;
}

void Harness::epilogue() {
  if (!scene_.disturbances.sweep_map) return;
  dut::Monitor deaf;
  dut::Driver driver(*this, deaf, Config{}.resolved(), {}, now_);
  const auto access = [&](dut::Access any) {
    any.may_fail = true;
    driver.send(any);
  };
  const auto read_all = [&] {
    for (std::uint32_t at = 0; at < address::kEnd; ++at) access({at});
  };
  const auto read_mapped = [&] {
    for (std::uint32_t at = 0; at < address::kEnd; at += 4) {
      if (region_of(at) != Region::kUnmapped) access({at});
    }
  };
  read_all();
  for (std::uint32_t at = 0; at < address::kEnd; ++at) {
    if (region_of(at) == Region::kStateWord || region_of(at) == Region::kClearWord) continue;
    access({at, true, static_cast<std::uint32_t>(random_.bits())});
  }
  read_mapped();
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    for (const std::uint32_t value : {~0U, 0U, static_cast<std::uint32_t>(random_.bits())}) {
      const auto reg = static_cast<Reg>(i);
      access({address::of(reg), true, reg == Reg::kControl ? value & ~open_control_bits : value});
      read_mapped();
    }
  }
  access({address::kClear, true, 0});
  read_mapped();
}

void Harness::cycle(const dut::Inputs& inputs, dut::Outputs& outputs) {
  if (was_flushed_) {
    // The cycles of the bench's reset pass idly. Its counts start again with the last of them.
    step({.vertex = {}}, outputs);
    was_flushed_ = ++resets_skipped_ <= traits.reset_cycles;
    const RegisterCheck kept = registers_;
    restart();
    registers_ = kept;
    return;
  }
  if (!was_reset_ || !inputs.rst_n || is_draining_) return step(inputs, outputs);
  if (in_prelude_) approach_reset();
  if (!in_prelude_ && scene_.disturbances.keep_timing()) return step(inputs, outputs);

  dut::Inputs in = inputs;
  const bool stalled = stall_left_ > 0 && traits.back_pressure;
  if (stall_left_ > 0) --stall_left_;
  if (stalled) in.quad_tready = false;
  drive_bus(in);
  step(in, outputs);

  const bool ours = bus_ == Bus::kOurs;
  if (in.penable && outputs.pready) bus_ = Bus::kFree;
  if (ours || !in.penable) outputs.pready = false;
  if (stalled) {
    outputs.idle = outputs.idle && !outputs.quad_tvalid;
    outputs.quad_tvalid = false;
  } else if (outputs.quad_tvalid && in.quad_tready) {
    consider_long_stall();
  }
}

void Harness::step(const dut::Inputs& in, dut::Outputs& out) {
  dut_.cycle(in, out);
  const Cycle cycle = now_++;
  if (observer && (was_reset_ || !in.rst_n)) observer(in, out);
  if (!in.rst_n) return restart();
  if (!was_reset_) return;
  offered_ = in.vertex_tvalid && !out.vertex_tready ? std::optional(in.vertex) : std::nullopt;
  if (out.setup_valid) setups_.push_back(out.setup);
  if (in.vertex_tvalid && out.vertex_tready) vertex_cycles_.emplace_back(in.vertex.tag, cycle);
  if (out.quad_tvalid && in.quad_tready) {
    using Quads = std::span<const Quad>;
    for (const Quad& quad : out.beat != nullptr ? Quads(out.beat->quads) : Quads(&out.quad, 1)) {
      quads_.push_back(quad);
      quad_cycles_.push_back(cycle);
    }
  }
  if (check_registers) registers_.watch(in, out, cycle);
}

std::optional<Cycle> Harness::cycle_of(const check::Failure& failure) const {
  std::optional<Cycle> first;
  for (std::size_t i = 0; i < quads_.size(); ++i) {
    const Quad& quad = quads_[i];
    if (quad.tag != failure.tag) continue;
    if (!first) first = quad_cycles_[i];
    for (int p = 0; p < 4; ++p) {
      const check::Pixel pixel{quad.x + p % 2, quad.y + p / 2};
      if (quad.mask[p] != 0 && failure.fault.pixel == pixel) return quad_cycles_[i];
    }
  }
  if (first) return first;
  for (const auto& [tag, cycle] : vertex_cycles_) {
    if (tag == failure.tag) return cycle;
  }
  return std::nullopt;
}

void Harness::restart() {
  origin_ += now_;
  now_ = 0;
  was_reset_ = true;
  registers_ = RegisterCheck(config_, traits.flush);
  setups_.clear();
  quads_.clear();
  quad_cycles_.clear();
  vertex_cycles_.clear();
  bus_ = Bus::kFree;
  stall_left_ = stalls_ = 0;
}

// The sink stops first, for a while that may or may not let the pipeline fill.
void Harness::approach_reset() {
  if (std::ssize(quads_) < scene_.disturbances.reset_after) return;
  if (!std::exchange(reset_is_near_, true)) stall_left_ = static_cast<int>(random_.integer(1, 150));
  // An access may be cut short by a reset, but must end before a flush can start.
  if (stall_left_ == 0 && (!flushes_ || bus_ == Bus::kFree)) throw TimeForReset();
}

// A bridge with two requesters: the bench's access waits for ours, and then gets its setup phase.
void Harness::drive_bus(dut::Inputs& in) {
  in.penable = bus_ != Bus::kFree;
  if (bus_ == Bus::kFree && in.psel) {
    bus_ = Bus::kBench;
  } else if (bus_ == Bus::kFree && random_.chance(scene_.disturbances.apb)) {
    bus_ = Bus::kOurs;
    ours_ = random_access();
  }
  if (bus_ != Bus::kOurs) return;
  in.psel = true;
  in.paddr = ours_.address;
  in.pwrite = ours_.write;
  in.pwdata = ours_.data;
}

// Only just after a transfer, when the bench has seen no quad that would seem to be withdrawn.
void Harness::consider_long_stall() {
  constexpr int kMostStalls = 3;
  if (stalls_ == kMostStalls || (stalls_ > 0 && !random_.chance(0.005))) return;
  ++stalls_;
  stall_left_ = scene_.disturbances.long_stall;
}

dut::Access Harness::random_access() {
  const auto below = [&](std::size_t end) {
    return static_cast<std::uint32_t>(random_.bits() % end);
  };
  const std::array places{4 * below(6), address::of(static_cast<Reg>(below(kRegisters.size()))),
                          address::kCounters + 4 * below(2 * Counters::kCount),
                          4 * below(address::kEnd / 4), below(0x200)};
  dut::Access access{random_.pick(places), random_.chance(0.4),
                     static_cast<std::uint32_t>(random_.bits())};
  if (region_of(access.address) == Region::kClearWord && !scene_.disturbances.clear) {
    access.write = false;
  }
  if (access.address == address::kFlush && traits.flush) access.write = false;
  if (region_of(access.address) == Region::kStateWord) {
    // The value that it has, with noise in the bits that do not exist.
    const auto reg = static_cast<Reg>((access.address - address::kState) / 4);
    access.data = registers_.state().get(reg) | (access.data & ~info(reg).mask);
    access.write = access.write && check_registers;
  }
  return access;
}

}  // namespace pru::regress
