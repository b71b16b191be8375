#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tb/sim/cosim/report.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/verify/regress/harness.hpp"

namespace pru::regress {

using cosim::Failure;
using stimulus::Scene;

/// The design with the assertions of pru_assertions.sv bound to it.
dut::Design with_assertions(dut::Design design);

/// A design, and the verdict that it is held to. Unless a subclass says otherwise, that is bit for
/// bit and cycle for cycle against `tlm`, and within the promised accuracy against `exact`.
class ModelTarget {
 public:
  explicit ModelTarget(dut::Design design = {}, MessageHandler notify = {});
  virtual ~ModelTarget() = default;

  /// Resolved. Scenes are aimed at its limits.
  [[nodiscard]] const Config& config() const { return config_; }
  /// Throws InputError if the design does not build.
  [[nodiscard]] virtual std::unique_ptr<dut::Dut> load(bool waves) const;
  /// Takes out of a scene what the design does not claim to do.
  virtual void adapt(Scene& /*scene*/) const {}
  /// Runs the scene through the harness, prelude and epilogue too. May throw cosim::PortFailure.
  [[nodiscard]] virtual std::optional<Failure> check(const Scene& scene, Harness& harness) const;
  /// Signals for a viewer of the waves to start with.
  [[nodiscard]] virtual std::vector<std::string> signals() const;

  /// If not set, a design may take other cycles than the model.
  bool same_cycles = true;

 private:
  dut::Design design_;
  Config config_;
  MessageHandler notify_;
};

/// A verdict's failure as the bench records it, with its cycle and its picture.
Failure record_of(const char* kind, const check::Failure& failure, const Scene& scene,
                  const Harness& harness);

/// ModelTarget::check, with a broken rule of the ports as a failure too.
std::optional<Failure> check_scene(const ModelTarget& target, const Scene& scene, Harness& harness);

struct FailedScene {
  std::size_t index;
  Failure failure;
};

/// Runs the scenes in this process, one after the other, up to the first that fails.
///
///     const auto scenes = stimulus::directed_scenes(config);
///     const bool caught = first_failure(ModelTarget({config}), scenes, *mutant).has_value();
std::optional<FailedScene> first_failure(const ModelTarget& target, std::span<const Scene> scenes,
                                         dut::Dut& dut);

}  // namespace pru::regress
