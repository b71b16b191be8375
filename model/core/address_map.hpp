// The address decoder: what an APB address leads to.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "pru/core/counters.hpp"
#include "pru/core/state.hpp"

namespace pru::address {

enum class Region : std::uint8_t {
  kIdWord,
  kStatusWord,
  kClearWord,
  kStateWord,
  kCounterLow,
  kCounterHigh,
  kUnmapped,
  kUnaligned,
  kFeaturesWord,
  kWriteReadyWord,
  kFlushWord,
};
inline constexpr std::array<std::string_view, 11> kRegionNames{
    "id",       "status",    "clear",    "state",       "counter_low", "counter_high",
    "unmapped", "unaligned", "features", "write_ready", "flush"};

constexpr Region region_of(std::uint64_t at) {
  if (at % 4 != 0) return Region::kUnaligned;
  if (at == kId) return Region::kIdWord;
  if (at == kStatus) return Region::kStatusWord;
  if (at == kClear) return Region::kClearWord;
  if (at == kFeatures) return Region::kFeaturesWord;
  if (at == kWriteReady) return Region::kWriteReadyWord;
  if (at == kFlush) return Region::kFlushWord;
  if (at >= kState && at < kState + 4 * kRegisters.size()) return Region::kStateWord;
  if (at < kCounters || at >= kCounters + 8 * Counters::kCount) return Region::kUnmapped;
  return at % 8 == 0 ? Region::kCounterLow : Region::kCounterHigh;
}

/// Whether the access gets PSLVERR.
constexpr bool refuses(std::uint64_t at, bool write) {
  const Region region = region_of(at);
  if (!write) return region == Region::kUnmapped || region == Region::kUnaligned;
  return region != Region::kStateWord && region != Region::kClearWord &&
         region != Region::kFlushWord;
}

constexpr std::optional<Reg> state_register(std::uint64_t at) {
  if (region_of(at) != Region::kStateWord) return std::nullopt;
  return static_cast<Reg>((at - kState) / 4);
}

/// Whether it is the low or the high word of a counter.
constexpr bool is_counter(std::uint64_t at) {
  return region_of(at) == Region::kCounterLow || region_of(at) == Region::kCounterHigh;
}

/// These two take an address for which is_counter() holds.
constexpr std::size_t counter_number(std::uint32_t at) { return (at - kCounters) / 8; }
inline std::uint32_t counter_word(const Counters& counters, std::uint32_t at) {
  return static_cast<std::uint32_t>(counters[counter_number(at)] >> (at % 8 * 8));
}

/// What a read gives, at any address but a counter's. `state` is what has been written.
inline std::uint32_t plain_word(std::uint32_t at, const State& state, bool idle,
                                std::uint32_t features = features_word({}),
                                bool write_ready = true) {
  if (const auto reg = state_register(at)) {
    return has_register(*reg, features) ? state.get(*reg) : info(*reg).reset;
  }
  if (at == kFeatures) return features;
  if (at == kWriteReady) return write_ready ? 1 : 0;
  return at == kId ? kIdValue : at == kStatus && idle ? 1 : 0;
}

}  // namespace pru::address
