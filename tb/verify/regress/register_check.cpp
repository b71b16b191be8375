#include "tb/verify/regress/register_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tb/sim/cosim/bench.hpp"

namespace pru::regress {
namespace {

std::string address_name(std::uint32_t at) {
  std::string name(kRegionNames.at(static_cast<std::size_t>(region_of(at))));
  if (const auto reg = address::state_register(at)) name = info(*reg).name;
  if (address::is_counter(at)) name += " of " + Counters::name(address::counter_number(at));
  return fmt::format("address 0x{:03x} ({})", at, name);
}

}  // namespace

void RegisterCheck::watch(const dut::Inputs& in, const dut::Outputs& out, Cycle now) {
  // A read gives the value of its setup phase.
  if (in.psel && !in.penable) expected_ = readable(in.paddr, out.idle);
  count(in, out);
  if (in.psel && in.penable && !out.pready && write_is_promised_) {
    throw cosim::PortFailure(
        now, "an access waits, though WRITE_READY has read 1 since the last state write");
  }
  if (in.psel && in.penable && out.pready) end_access(in, out, now);
}

RegisterCheck::Bounds RegisterCheck::counter(std::size_t n) const {
  if (!counts_) return {};
  Counters known{.points = 1, .quads = 1, .fragments = 1};
  known.of(Stage::kOutput) = {.busy = 1, .blocked = 1};
  return known[n] != 0 ? Bounds{seen_[n], seen_[n]} : Bounds{0, seen_.cycles};
}

RegisterCheck::Bounds RegisterCheck::readable(std::uint32_t at, bool idle) const {
  // No scene lasts 2^32 cycles, so the counters' high words are 0.
  if (region_of(at) == Region::kCounterLow) return counter(address::counter_number(at));
  if (at == address::kWriteReady) return {idle ? 1U : 0U, 1};
  const std::uint32_t word = address::plain_word(at, state_, idle, features_);
  return {word, word};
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
  const bool refused = refuses(in.paddr, in.pwrite);
  if (out.pslverr != refused) {
    throw cosim::PortFailure(now,
                             fmt::format("{}PSLVERR for a {} of {}", refused ? "no " : "",
                                         in.pwrite ? "write" : "read", address_name(in.paddr)));
  }
  if (refused) return;
  if (in.pwrite && in.paddr == address::kClear) seen_ = {};
  const auto reg = address::state_register(in.paddr);
  if (in.pwrite && reg) state_.set(*reg, in.pwdata);
  if (in.pwrite && reg) write_is_promised_ = false;
  if (!in.pwrite && in.paddr == address::kWriteReady && out.prdata == 1) write_is_promised_ = true;
  if (in.pwrite || (out.prdata >= expected_.low && out.prdata <= expected_.high)) return;
  throw cosim::PortFailure(
      now,
      fmt::format("a read of {} gives 0x{:08x}; expected {}0x{:08x}", address_name(in.paddr),
                  out.prdata, expected_.low == expected_.high ? "" : "at most ", expected_.high));
}

}  // namespace pru::regress
