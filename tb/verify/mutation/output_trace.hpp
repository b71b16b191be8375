#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/core/sink.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::mutation {

struct TaggedFragment {
  std::uint64_t tag = 0;
  Fragment fragment;
};

/// What a design put out in one scene. No verdict has a part in it, so it shows whether a fault
/// that passes has changed anything.
class OutputTrace {
 public:
  struct Digest {
    std::uint64_t cycles = 0;     ///< Of the handshakes and the transfers, cycle by cycle.
    std::uint64_t fragments = 0;  ///< Of those since the latest reset, in any order.
    bool operator==(const Digest&) const = default;
  };

  /// Only if it `keeps` them does it have fragments().
  OutputTrace(const Config& resolved, bool keeps) : config_(resolved), keeps_(keeps) {}

  void watch(const dut::Inputs& in, const dut::Outputs& out);

  [[nodiscard]] const Digest& digest() const { return digest_; }
  [[nodiscard]] std::span<const TaggedFragment> fragments() const { return kept_; }

 private:
  void add(std::uint32_t tag, const Fragment& fragment);

  Config config_;
  bool keeps_;
  Digest digest_;
  std::vector<TaggedFragment> kept_;
  std::vector<Fragment> decoded_;
};

/// Such as "3 fragments lost, s off by up to 0.25; first at pixel (4, 7) of point 2".
/// Empty if they are the same but for their order.
std::string describe_change(std::vector<TaggedFragment> sound, std::vector<TaggedFragment> mutant);

}  // namespace pru::mutation
