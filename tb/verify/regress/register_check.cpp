#include "tb/verify/regress/register_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tb/sim/cosim/bench.hpp"

namespace pru::regress {
namespace {

Reg register_at(std::uint32_t at) { return static_cast<Reg>((at - address::kState) / 4); }

std::string address_name(std::uint32_t at) {
  const Region region = region_of(at);
  std::string name(kRegionNames.at(static_cast<std::size_t>(region)));
  if (region == Region::kState) name = info(register_at(at)).name;
  if (region == Region::kCounterLow || region == Region::kCounterHigh) {
    name += " of " + Counters::name((at - address::kCounters) / 8);
  }
  return fmt::format("address 0x{:03x} ({})", at, name);
}

}  // namespace

Region region_of(std::uint32_t at) {
  if (at % 4 != 0) return Region::kUnaligned;
  if (at == address::kId) return Region::kId;
  if (at == address::kStatus) return Region::kStatus;
  if (at == address::kClear) return Region::kClear;
  if (at >= address::kState && at < address::kState + 4 * kRegisters.size()) return Region::kState;
  if (at < address::kCounters || at >= address::kCounters + 8 * Counters::kCount) {
    return Region::kUnmapped;
  }
  return at % 8 == 0 ? Region::kCounterLow : Region::kCounterHigh;
}

void RegisterCheck::watch(const dut::Inputs& in, const dut::Outputs& out, Cycle now) {
  // A read gives the value of its setup phase.
  if (in.psel && !in.penable) expected_ = readable(in.paddr, out.idle);
  count(in, out);
  if (in.psel && in.penable && out.pready) end_access(in, out, now);
}

RegisterCheck::Bounds RegisterCheck::counter(std::size_t n) const {
  Counters known{.points = 1, .quads = 1, .fragments = 1};
  known.of(Stage::kOutput) = {.busy = 1, .blocked = 1};
  return known[n] != 0 ? Bounds{seen_[n], seen_[n]} : Bounds{0, seen_.cycles};
}

RegisterCheck::Bounds RegisterCheck::readable(std::uint32_t at, bool idle) const {
  const auto exactly = [](std::uint64_t value) { return Bounds{value, value}; };
  switch (region_of(at)) {
    case Region::kId:
      return exactly(kIdValue);
    case Region::kStatus:
      return exactly(idle ? 1 : 0);
    case Region::kState:
      return exactly(state_.get(register_at(at)));
    case Region::kCounterLow:  // No scene lasts 2^32 cycles, so the high words are 0.
      return counter((at - address::kCounters) / 8);
    default:
      return exactly(0);
  }
}

void RegisterCheck::count(const dut::Inputs& in, const dut::Outputs& out) {
  ++seen_.cycles;
  if (in.vertex_tvalid && out.vertex_tready) ++seen_.points;
  if (!out.quad_tvalid) return;
  if (!in.quad_tready) {
    ++seen_.of(Stage::kOutput).blocked;
    return;
  }
  seen_.of(Stage::kOutput).busy = ++seen_.quads;
  seen_.fragments += 4 - std::ranges::count(out.quad.mask, 0);
}

void RegisterCheck::end_access(const dut::Inputs& in, const dut::Outputs& out, Cycle now) {
  const Region region = region_of(in.paddr);
  const bool writable = region == Region::kState || region == Region::kClear;
  const bool refused = in.pwrite ? !writable : region >= Region::kUnmapped;
  if (out.pslverr != refused) {
    throw cosim::PortFailure(now,
                             fmt::format("{}PSLVERR for a {} of {}", refused ? "no " : "",
                                         in.pwrite ? "write" : "read", address_name(in.paddr)));
  }
  if (refused) return;
  if (in.pwrite && region == Region::kClear) seen_ = {};
  if (in.pwrite && region == Region::kState) state_.set(register_at(in.paddr), in.pwdata);
  if (in.pwrite || (out.prdata >= expected_.low && out.prdata <= expected_.high)) return;
  throw cosim::PortFailure(
      now,
      fmt::format("a read of {} gives 0x{:08x}; expected {}0x{:08x}", address_name(in.paddr),
                  out.prdata, expected_.low == expected_.high ? "" : "at most ", expected_.high));
}

}  // namespace pru::regress
