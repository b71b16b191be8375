#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "tb/tests/support/support.hpp"
#include "tb/verify/regress/campaign.hpp"

namespace pru::regress {

using testing::HasSubstr;
using testing::Not;

/// One cycle of a faulty design, made of the good one. Each Dut has a copy, with its own state.
using PinFault = std::function<void(dut::Dut& good, dut::Inputs in, dut::Outputs& out)>;

class FaultyDut final : public dut::Dut {
 public:
  FaultyDut(std::unique_ptr<dut::Dut> good, PinFault fault)
      : good_(std::move(good)), fault_(std::move(fault)) {}

  void cycle(const dut::Inputs& in, dut::Outputs& out) override { fault_(*good_, in, out); }
  void seed_noise(std::uint64_t seed) override { good_->seed_noise(seed); }
  bool trace(const char* path) override { return good_->trace(path); }

 private:
  std::unique_ptr<dut::Dut> good_;
  PinFault fault_;
};

class FaultyTarget : public ModelTarget {
 public:
  explicit FaultyTarget(PinFault fault, dut::Design design = {})
      : ModelTarget(std::move(design)), fault_(std::move(fault)) {}

  [[nodiscard]] std::unique_ptr<dut::Dut> load(bool waves) const override {
    return std::make_unique<FaultyDut>(ModelTarget::load(waves), fault_);
  }

 private:
  PinFault fault_;
};

/// Spoils a smooth point's edge, in one corner of a quad and at one range of coverage.
inline void wrong_coverage(dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
  good.cycle(in, out);
  if (out.quad_tvalid && out.quad.coverage[2] / 32 == 5) out.quad.coverage[2] -= 128;
}

/// As if a register had no reset: it has wrong_coverage for some noises, and waves only then.
class UnresetDut final : public dut::Dut {
 public:
  UnresetDut(std::unique_ptr<dut::Dut> good, std::function<bool(std::uint64_t)> is_bad)
      : good_(std::move(good)), is_bad_(std::move(is_bad)) {}

  void seed_noise(std::uint64_t seed) override { faulty_ = is_bad_(seed); }
  void cycle(const dut::Inputs& in, dut::Outputs& out) override {
    faulty_ ? wrong_coverage(*good_, in, out) : good_->cycle(in, out);
  }
  bool trace(const char* path) override { return faulty_ && good_->trace(path); }

 private:
  std::unique_ptr<dut::Dut> good_;
  std::function<bool(std::uint64_t)> is_bad_;
  bool faulty_ = false;
};

}  // namespace pru::regress
