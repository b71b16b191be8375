#pragma once

#include <memory>
#include <vector>

#include "pru/check/fragment_check.hpp"
#include "pru/check/verdict.hpp"
#include "pru/core/engine.hpp"

namespace pru::check {

/// The bit-exact verdict on fragments alone: each point has those of `fixed`, in any order. A value
/// may be a third of a step off, which is no more than the rounding of its decimal digits.
/// It is used as Conformance is.
class BitExact final : public FragmentVerdict {
 public:
  explicit BitExact(const Config& config, const Fields& fields = {});

  [[nodiscard]] Summary summary() const override { return {"bit-exact", tally_, fields_}; }

 private:
  struct Reference : Sink {
    void point(const Point& /*point*/) override {}
    void fragments(std::span<const Fragment> more) override {
      drawn.insert(drawn.end(), more.begin(), more.end());
    }
    std::vector<Fragment> drawn;
  };

  [[nodiscard]] bool may_draw(const Submission& input) const override;
  void judge(const Submission& input, std::span<const Fragment> fragments) override;

  exact::Limits limits_;
  Tolerances tolerances_;
  Fields fields_;
  Reference reference_;
  std::unique_ptr<Engine> engine_;
  State engine_state_;
};

}  // namespace pru::check
