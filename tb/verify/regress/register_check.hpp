#pragma once

#include <cstdint>

#include "pru/core/address_map.hpp"
#include "pru/core/traffic.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::regress {

using address::kRegionNames;
using address::Region;
using address::region_of;

/// Watches a design's pins from a reset on, and holds each APB access to the register map: PSLVERR,
/// the read-only words, the state registers with their masks, and the counters that the pins imply.
class RegisterCheck {
 public:
  /// `flush` is as in dut::Traits.
  explicit RegisterCheck(const Config& config = {}, bool flush = true)
      : features_(features_word(config)), counts_(config.with_counters != 0), flush_(flush) {}

  /// Whether the access gets PSLVERR.
  [[nodiscard]] bool refuses(std::uint32_t at, bool write) const {
    return address::refuses(at, write) || (!flush_ && region_of(at) >= Region::kFeaturesWord);
  }

  /// One cycle. Throws cosim::PortFailure.
  void watch(const dut::Inputs& in, const dut::Outputs& out, Cycle now);

  /// What the writes so far have made of the registers.
  [[nodiscard]] const State& state() const { return state_; }

 private:
  struct Bounds {
    std::uint64_t low = 0;
    std::uint64_t high = 0;
  };

  [[nodiscard]] Bounds counter(std::size_t n) const;
  [[nodiscard]] Bounds readable(std::uint32_t address, bool idle) const;
  void count(const dut::Inputs& in, const dut::Outputs& out);
  void end_access(const dut::Inputs& in, const dut::Outputs& out, Cycle now);

  std::uint32_t features_;
  bool counts_;
  bool flush_;
  bool write_is_promised_ = false;  // WRITE_READY has read 1 since the last state write.
  State state_;
  Counters seen_;  // `cycles` is all since the reset or CLEAR, which no counter can pass.
  Bounds expected_;
};

}  // namespace pru::regress
