#include "tb/sim/platform/rtl_unit.hpp"

#include "tb/sim/dut/driver.hpp"

namespace pru::platform {
namespace {

class RtlUnit final : public tlm::Unit, private dut::Monitor {
 public:
  explicit RtlUnit(std::unique_ptr<dut::Dut> design) : design_(std::move(design)) {
    if (design_->traits.flush) {
      reset();
      features_ = read(address::kFeatures);
    }
    reset();
  }

  void reset() override {
    driver_.emplace(*design_, static_cast<dut::Monitor&>(*this)).reset();
    output.clear();
  }

  [[nodiscard]] Cycle now() const override { return driver_->now(); }
  [[nodiscard]] bool idle() const override { return driver_->idle(); }

  void run_until(Cycle cycle) override {
    while (now() < cycle && !idle()) driver_->step();
  }

  void draw(const Vertex& vertex) override { driver_->send(vertex); }
  void write(std::uint32_t at, std::uint32_t value) override {
    driver_->send(dut::Access{at, true, value});
  }
  std::uint32_t read(std::uint32_t at) override { return driver_->send(dut::Access{at}); }

  [[nodiscard]] std::uint32_t features() const override { return features_; }

  // APB is the only way to them, and that takes cycles.
  [[nodiscard]] std::optional<std::uint32_t> peek_counter(std::uint32_t /*at*/) const override {
    return std::nullopt;
  }

 private:
  using Monitor::saw;
  void saw(const Quad& quad, Cycle cycle) override { output.push_back({quad, cycle}); }

  std::unique_ptr<dut::Dut> design_;
  std::optional<dut::Driver> driver_;
  std::uint32_t features_ = features_word({});
};

}  // namespace

std::unique_ptr<tlm::Unit> make_rtl_unit(std::unique_ptr<dut::Dut> design) {
  return std::make_unique<RtlUnit>(std::move(design));
}

}  // namespace pru::platform
