// The glue around a model that Verilator made. It is compiled with that model, in our build and in
// those on demand, so it needs no library of ours.
#pragma once

#include <verilated.h>
#if VM_TRACE
#include <verilated_fst_c.h>
#endif
#if VM_COVERAGE
#include <verilated_cov.h>
#endif

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string>
#include <utility>

#include "tb/sim/dut/dut.hpp"

namespace pru::dut {

template <typename Model>
class VerilatedDut : public Dut {
 public:
  VerilatedDut() {
    context_.traceEverOn(VM_TRACE != 0);
    context_.threads(1);
    traits.setup = kHasSetup;
  }

  ~VerilatedDut() override {
    if (!model_) return;
    run_final_blocks();
    write_coverage();
  }
  VerilatedDut(const VerilatedDut&) = delete;
  VerilatedDut& operator=(const VerilatedDut&) = delete;

  void cycle(const Inputs& inputs, Outputs& outputs) override {
    if (!model_) power_up();
    Model& top = *model_;
    top.rst_ni = inputs.rst_n;
    top.psel_i = inputs.psel;
    top.penable_i = inputs.penable;
    top.pwrite_i = inputs.pwrite;
    top.paddr_i = inputs.paddr;
    top.pwdata_i = inputs.pwdata;
    top.vertex_tvalid_i = inputs.vertex_tvalid;
    top.quad_tready_i = inputs.quad_tready;
    copy_bits(top.vertex_tdata_i, inputs.vertex);
    settle(false);

    outputs.prdata = top.prdata_o;
    outputs.pready = top.pready_o;
    outputs.pslverr = top.pslverr_o;
    outputs.vertex_tready = top.vertex_tready_o;
    outputs.quad_tvalid = top.quad_tvalid_o;
    outputs.idle = top.idle_o;
    if (outputs.quad_tvalid) copy_bits(outputs.quad, top.quad_tdata_o);
    if constexpr (kHasSetup) {
      outputs.setup_valid = top.setup_valid_o;
      if (outputs.setup_valid) copy_bits(outputs.setup, top.setup_data_o);
    }
    settle(true);
  }

  void seed_noise(std::uint64_t seed) override { seed_ = seed; }

  bool trace([[maybe_unused]] const char* path) override {
#if VM_TRACE
    constexpr int kAllLevels = 99;
    if (!model_) power_up();
    waves_ = std::make_unique<VerilatedFstC>();
    model_->trace(waves_.get(), kAllLevels);
    waves_->open(path);
    // The writer holds this scratch file open, and an interrupted run would leave it behind.
    std::remove((std::string(path) + ".hier").c_str());
    return waves_->isOpen();
#else
    return false;
#endif
  }

 protected:
  VerilatedContext& context() { return context_; }

  void run_final_blocks() {
    Verilated::threadContextp(&context_);
    if (model_ && !std::exchange(finished_, true)) model_->final();
  }

 private:
  static constexpr bool kHasSetup = requires(Model & top) { top.setup_valid_o; };

  template <typename To, typename From>
  static void copy_bits(To& to, const From& from) {
    static_assert(sizeof(To) == sizeof(From));
    std::memcpy(static_cast<void*>(&to), &from, sizeof(To));
  }

  // A register without a reset starts with noise, so that nothing can rely on its being 0.
  void power_up() {
    Verilated::threadContextp(&context_);
    context_.randReset(2);
    // Verilator gives like noise for like seeds, and takes 0 as no seed.
    context_.randSeed(static_cast<int>((seed_ - 1) * 0x9e3779b97f4a7c15 >> 33) | 1);
    model_ = std::make_unique<Model>(&context_);
  }

  // A design built with --coverage leaves its counts in the file $PRU_RTL_COVERAGE.
  void write_coverage() {
#if VM_COVERAGE
    if (const char* path = std::getenv("PRU_RTL_COVERAGE")) context_.coveragep()->write(path);
#endif
  }

  void settle(bool clock) {
    model_->clk_i = clock;
    model_->eval();
#if VM_TRACE
    constexpr std::uint64_t kHalfPeriod = 5;
    if (waves_) waves_->dump(context_.time());
    context_.timeInc(kHalfPeriod);
#endif
  }

  VerilatedContext context_;
  std::uint64_t seed_ = 1;
  bool finished_ = false;
  std::unique_ptr<Model> model_;  // Made on first use, when the seed is known.
#if VM_TRACE
  std::unique_ptr<VerilatedFstC> waves_;
#endif
};

/// Why the design wants to stop, if it does.
inline thread_local std::string halt_reason;

inline void note_halt(const char* file, int line, const char* what) {
  if (!halt_reason.empty()) return;
  halt_reason = std::string("the RTL stopped: ") + what;
  if (file != nullptr && *file != '\0')
    halt_reason += ", at " + (file + (':' + std::to_string(line)));
}

inline void throw_if_halted() {
  if (!halt_reason.empty()) throw Halt(std::exchange(halt_reason, {}));
}

/// A design that may check itself. Its checks count only outside reset, and after the first one:
/// until then its registers hold noise.
template <typename Model>
class GuardedDut final : public VerilatedDut<Model> {
 public:
  GuardedDut() { this->context().assertOn(false); }

  void cycle(const Inputs& inputs, Outputs& outputs) override {
    Verilated::threadContextp(&this->context());
    was_reset_ |= !inputs.rst_n;
    const bool checks = was_reset_ && inputs.rst_n;
    if (checks != std::exchange(checked_, checks)) this->context().assertOn(checks);
    halt_reason.clear();
    VerilatedDut<Model>::cycle(inputs, outputs);
    if (checks) throw_if_halted();
  }

  void finish() override {
    halt_reason.clear();
    this->run_final_blocks();
    throw_if_halted();
  }

 private:
  bool was_reset_ = false;
  bool checked_ = false;
};

}  // namespace pru::dut
