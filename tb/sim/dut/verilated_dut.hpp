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
#include <vector>

#include "tb/sim/dut/pins.hpp"

namespace pru::dut {

/// One copy of a model, with its time, its noise and its waves.
template <typename Model>
class Instance {
 public:
  Instance() {
    context_.traceEverOn(VM_TRACE != 0);
    context_.threads(1);
  }

  ~Instance() {
    if (!model_) return;
    run_final_blocks();
    write_coverage();
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  Model& top() {
    if (!model_) power_up();
    return *model_;
  }
  VerilatedContext& context() { return context_; }
  void seed_noise(std::uint64_t seed) { seed_ = seed; }

  /// Ends half a cycle.
  void advance() {
#if VM_TRACE
    constexpr std::uint64_t kHalfPeriod = 5;
    if (waves_) waves_->dump(context_.time());
    context_.timeInc(kHalfPeriod);
#endif
  }

  bool trace([[maybe_unused]] const char* path) {
#if VM_TRACE
    constexpr int kAllLevels = 99;
    waves_ = std::make_unique<VerilatedFstC>();
    top().trace(waves_.get(), kAllLevels);
    waves_->open(path);
    // The writer holds this scratch file open, and an interrupted run would leave it behind.
    std::remove((std::string(path) + ".hier").c_str());
    return waves_->isOpen();
#else
    return false;
#endif
  }

  void run_final_blocks() {
    Verilated::threadContextp(&context_);
    if (model_ && !std::exchange(finished_, true)) model_->final();
  }
  void forgo_final_blocks() { finished_ = true; }

 private:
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

  VerilatedContext context_;
  std::uint64_t seed_ = 1;
  bool finished_ = false;
  std::unique_ptr<Model> model_;  // Made on first use, when the seed is known.
#if VM_TRACE
  std::unique_ptr<VerilatedFstC> waves_;
#endif
};

template <typename Model>
class VerilatedDut : public Dut {
 public:
  VerilatedDut() { traits.setup = kHasSetup; }

  void cycle(const Inputs& inputs, Outputs& outputs) override {
    Model& top = instance_.top();
    top.clk_i = 0;
    top.rst_ni = inputs.rst_n;
    top.psel_i = inputs.psel;
    top.penable_i = inputs.penable;
    top.pwrite_i = inputs.pwrite;
    top.paddr_i = inputs.paddr;
    top.pwdata_i = inputs.pwdata;
    top.vertex_tvalid_i = inputs.vertex_tvalid;
    top.quad_tready_i = inputs.quad_tready && !inputs.ready_after_valid;
    copy_bits(top.vertex_tdata_i, inputs.vertex);
    top.eval();
    if (inputs.ready_after_valid && inputs.quad_tready && top.quad_tvalid_o) {
      top.quad_tready_i = 1;
      top.eval();
    }
    instance_.advance();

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
    top.clk_i = 1;
    top.eval();
    instance_.advance();
  }

  void seed_noise(std::uint64_t seed) override { instance_.seed_noise(seed); }
  bool trace(const char* path) override { return instance_.trace(path); }

 protected:
  VerilatedContext& context() { return instance_.context(); }
  void run_final_blocks() { instance_.run_final_blocks(); }

 private:
  static constexpr bool kHasSetup = requires(Model & top) { top.setup_valid_o; };

  template <typename To, typename From>
  static void copy_bits(To& to, const From& from) {
    static_assert(sizeof(To) == sizeof(From));
    std::memcpy(static_cast<void*>(&to), &from, sizeof(To));
  }

  Instance<Model> instance_;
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

/// Lets a design's checks of itself count only outside reset, and after the first one: until then
/// its registers hold noise.
class CheckGuard {
 public:
  explicit CheckGuard(VerilatedContext& context) : context_(context) { context.assertOn(false); }

  void begin_cycle(bool out_of_reset) {
    Verilated::threadContextp(&context_);
    was_reset_ |= !out_of_reset;
    const bool checks = was_reset_ && out_of_reset;
    if (checks != std::exchange(checks_, checks)) context_.assertOn(checks);
    halt_reason.clear();
  }

  void end_cycle() const {
    if (checks_) throw_if_halted();
  }

 private:
  VerilatedContext& context_;
  bool was_reset_ = false;
  bool checks_ = false;
};

/// A design that may check itself.
template <typename Model>
class GuardedDut final : public VerilatedDut<Model> {
 public:
  void cycle(const Inputs& inputs, Outputs& outputs) override {
    guard_.begin_cycle(inputs.rst_n);
    VerilatedDut<Model>::cycle(inputs, outputs);
    guard_.end_cycle();
  }

  void finish() override {
    halt_reason.clear();
    this->run_final_blocks();
    throw_if_halted();
  }

 private:
  CheckGuard guard_{this->context()};
};

/// `kPlaces` gives the address of each port of a model.
template <typename Model, std::vector<void*> (*kPlaces)(Model&)>
class VerilatedPins final : public Pins {
 public:
  std::vector<std::uint8_t*> memory() override {
    std::vector<std::uint8_t*> bytes;
    for (void* place : kPlaces(instance_.top())) bytes.push_back(static_cast<std::uint8_t*>(place));
    return bytes;
  }

  void begin_cycle(bool out_of_reset) override { guard_.begin_cycle(out_of_reset); }
  void eval() override { instance_.top().eval(); }
  void end_half() override { instance_.advance(); }
  void end_cycle() override { guard_.end_cycle(); }

  void finish() override {
    halt_reason.clear();
    instance_.run_final_blocks();
    throw_if_halted();
  }
  void seed_noise(std::uint64_t seed) override { instance_.seed_noise(seed); }
  bool trace(const char* path) override { return instance_.trace(path); }

  [[nodiscard]] std::unique_ptr<Pins> another() const override {
    auto other = std::make_unique<VerilatedPins>();
    other->instance_.forgo_final_blocks();
    return other;
  }

 private:
  Instance<Model> instance_;
  CheckGuard guard_{instance_.context()};
};

}  // namespace pru::dut
