#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/core/config.hpp"
#include "pru/core/random.hpp"
#include "tb/sim/dut/driver.hpp"
#include "tb/verify/regress/register_check.hpp"
#include "tb/verify/stimulus/scene.hpp"

namespace pru::regress {

/// Stands between a bench and a design for one scene. It adds the scene's disturbances where the
/// bench cannot see them, checks every APB access and keeps the design's output. With no
/// disturbance, each cycle passes through unchanged.
///
///     Harness harness(dut, scene);
///     harness.prelude(config);
///     auto engine = cosim::make_rtl_engine(config, sink, harness, scene.traffic);
///     scene.commands.replay(*engine);
///     engine->finish();
///     harness.epilogue();
class Harness final : public dut::Dut {
 public:
  /// Both must outlive it.
  Harness(dut::Dut& dut, const stimulus::Scene& scene);

  /// Runs the scene as far as its reset or flush in mid-point, if it has one. Throws
  /// cosim::PortFailure.
  void prelude(const Config& config);
  /// Sweeps the address map, if the scene asks for that. Throws cosim::PortFailure or Halt.
  void epilogue();

  void cycle(const dut::Inputs& inputs, dut::Outputs& outputs) override;
  bool trace(const char* path) override { return dut_.trace(path); }

  /// Since the latest reset.
  [[nodiscard]] const std::vector<Setup>& setups() const { return setups_; }
  [[nodiscard]] const std::vector<Quad>& quads() const { return quads_; }
  [[nodiscard]] Cycle now() const { return now_; }
  /// When the quad with the faulty pixel was taken; or else the point's first quad, or its vertex.
  [[nodiscard]] std::optional<Cycle> cycle_of(const check::Failure& failure) const;
  /// How many cycles the design had run when now() was 0.
  [[nodiscard]] Cycle origin() const { return origin_; }

  /// Turn it off for a design with another register map for reading.
  bool check_registers = true;
  /// Bits of CONTROL that the design may have or lack, and that the bench therefore never sets.
  std::uint32_t open_control_bits = 0;
  /// If set, it is shown each cycle at the design's pins, from the first reset on.
  std::function<void(const dut::Inputs&, const dut::Outputs&)> observer;

 private:
  enum class Bus : std::uint8_t { kFree, kBench, kOurs };

  void step(const dut::Inputs& in, dut::Outputs& out);
  void restart();
  void approach_reset();
  void flush_and_restore();
  void access_unaided(const dut::Access& access, dut::Inputs& in);
  void drive_bus(dut::Inputs& in);
  void consider_long_stall();
  dut::Access random_access();

  dut::Dut& dut_;
  const stimulus::Scene& scene_;
  Random random_;
  Config config_;
  RegisterCheck registers_;
  std::optional<Vertex> offered_;  // It was not taken in the latest cycle.
  std::vector<Setup> setups_;
  std::vector<Quad> quads_;
  std::vector<Cycle> quad_cycles_;
  std::vector<std::pair<std::uint32_t, Cycle>> vertex_cycles_;  // With their tags.
  Cycle now_ = 0;
  Cycle origin_ = 0;
  bool was_reset_ = false;  // Until then the outputs mean nothing.
  bool in_prelude_ = false;
  bool reset_is_near_ = false;
  bool flushes_;
  bool is_draining_ = false;
  bool was_flushed_ = false;  // So the bench's next reset must not reach the design.
  Bus bus_ = Bus::kFree;
  dut::Access ours_;
  int stall_left_ = 0;
  int stalls_ = 0;
  int resets_skipped_ = 0;
};

}  // namespace pru::regress
