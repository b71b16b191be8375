#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tb/sim/dut/load.hpp"
#include "tb/verify/regress/harness.hpp"

namespace pru::regress {

using stimulus::Scene;

/// The first thing that went wrong in a scene.
struct Finding {
  /// One word: mismatch, port, accuracy, timing, assertion, crash or timeout. Shrinking keeps it.
  std::string kind;
  std::string message;  ///< The first line stands alone.
  /// Since the latest reset, as Harness::now() counts.
  std::optional<Cycle> cycle{};
  /// Makes a PNG file of expected, actual and difference, while the harness lives. May be empty.
  std::function<std::string()> picture{};
};

/// A design, and the verdict that it is held to.
class Target {
 public:
  virtual ~Target() = default;

  /// Resolved. Scenes are aimed at its limits.
  [[nodiscard]] virtual const Config& config() const = 0;
  /// Throws InputError if the design does not build.
  [[nodiscard]] virtual std::unique_ptr<dut::Dut> load(bool waves) const = 0;
  /// Takes out of a scene what the design does not claim to do.
  virtual void adapt(Scene& /*scene*/) const {}
  /// Runs the scene through the harness, prelude and epilogue too. May throw cosim::PortFailure.
  [[nodiscard]] virtual std::optional<Finding> check(const Scene& scene,
                                                     Harness& harness) const = 0;
  /// Signals for a viewer of the waves to start with.
  [[nodiscard]] virtual std::vector<std::string> signals() const { return {}; }
};

/// The design with the assertions of pru_assertions.sv bound to it.
dut::Design with_assertions(dut::Design design);

/// Our RTL or a changed copy: bit for bit and cycle for cycle against `tlm`, and within the
/// promised accuracy against `exact`.
class ModelTarget : public Target {
 public:
  explicit ModelTarget(dut::Design design = {}, MessageHandler notify = {});

  [[nodiscard]] const Config& config() const override { return config_; }
  [[nodiscard]] std::unique_ptr<dut::Dut> load(bool waves) const override;
  [[nodiscard]] std::optional<Finding> check(const Scene& scene, Harness& harness) const override;
  [[nodiscard]] std::vector<std::string> signals() const override;

  /// If not set, a design may take other cycles than the model.
  bool same_cycles = true;

 private:
  dut::Design design_;
  Config config_;
  MessageHandler notify_;
};

/// Target::check, with a broken rule of the ports as a finding too.
std::optional<Finding> check_scene(const Target& target, const Scene& scene, Harness& harness);

struct FailedScene {
  std::size_t index;
  Finding finding;
};

/// Runs the scenes in this process, one after the other, up to the first that fails.
///
///     const auto scenes = stimulus::directed_scenes(config);
///     const bool caught = first_failure(ModelTarget({config}), scenes, *mutant).has_value();
std::optional<FailedScene> first_failure(const Target& target, std::span<const Scene> scenes,
                                         dut::Dut& dut);

}  // namespace pru::regress
