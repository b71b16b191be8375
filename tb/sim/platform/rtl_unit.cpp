#include "tb/sim/platform/rtl_unit.hpp"

#include <fmt/core.h>

#include "pru/core/error.hpp"

namespace pru::platform {
namespace {

// cosim::Bench plays a queue at times of its own choosing; here the platform chooses them.
class RtlUnit final : public tlm::Unit {
 public:
  explicit RtlUnit(std::unique_ptr<dut::Dut> design) : design_(std::move(design)) {
    // A high cycle first, since an asynchronous reset acts on an edge.
    for (const bool rst_n : {true, false, false}) {
      in_.rst_n = rst_n;
      design_->cycle(in_, out_);
    }
    in_.rst_n = true;
    in_.quad_tready = true;
  }

  [[nodiscard]] Cycle now() const override { return now_; }
  [[nodiscard]] bool idle() const override { return idle_; }

  void run_until(Cycle cycle) override {
    while (now_ < cycle && !idle_) step();
  }

  void draw(const Vertex& vertex) override {
    in_.vertex = vertex;
    in_.vertex_tvalid = true;
    step_until(out_.vertex_tready);
    in_.vertex_tvalid = false;
  }

  void write(std::uint32_t at, std::uint32_t value) override {
    in_.pwdata = value;
    access(at, true);
  }

  std::uint32_t read(std::uint32_t at) override {
    access(at, false);
    return out_.prdata;
  }

  // APB is the only way to them, and that takes cycles.
  [[nodiscard]] std::optional<std::uint32_t> peek_counter(std::uint32_t /*at*/) const override {
    return std::nullopt;
  }

 private:
  // More than any configuration of ours can work without a transfer.
  static constexpr Cycle kPatience = 2'000'000;

  void access(std::uint32_t at, bool is_write) {
    in_.psel = true;
    in_.pwrite = is_write;
    in_.paddr = at;
    step();
    in_.penable = true;
    step_until(out_.pready);
    in_.psel = in_.penable = false;
    if (out_.pslverr) throw CheckFailure(fmt::format("PSLVERR at address 0x{:03x}", at));
  }

  void step_until(const bool& pin) {
    do {
      step();
    } while (!pin);
  }

  void step() {
    design_->cycle(in_, out_);
    if (out_.quad_tvalid) output.push_back({out_.quad, now_});
    ++now_;
    // The pins were sampled before the edge, at which a command may have gone in.
    const bool took =
        (in_.vertex_tvalid && out_.vertex_tready) || (in_.penable && in_.pwrite && out_.pready);
    idle_ = out_.idle && !took;
    const bool waits = !idle_ || in_.vertex_tvalid || (in_.penable && !out_.pready);
    silence_ = waits && !took && !out_.quad_tvalid ? silence_ + 1 : 0;
    if (silence_ > kPatience) {
      throw CheckFailure(fmt::format("hang: the RTL has moved nothing for {} cycles", kPatience));
    }
  }

  std::unique_ptr<dut::Dut> design_;
  dut::Inputs in_;
  dut::Outputs out_;
  Cycle now_ = 0;
  Cycle silence_ = 0;
  bool idle_ = true;
};

}  // namespace

std::unique_ptr<tlm::Unit> make_rtl_unit(std::unique_ptr<dut::Dut> design) {
  return std::make_unique<RtlUnit>(std::move(design));
}

}  // namespace pru::platform
