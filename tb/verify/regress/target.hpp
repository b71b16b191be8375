#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tb/sim/dut/load.hpp"
#include "tb/verify/regress/harness.hpp"
#include "tb/verify/regress/results.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

using stimulus::Scene;

/// The design with the assertions of pru_assertions.sv bound to it.
dut::Design with_assertions(dut::Design design);

/// A design, and the verdict that it is held to. Unless a subclass says otherwise, that is bit for
/// bit and cycle for cycle against `tlm`, and within the promised accuracy against `exact`.
class ModelTarget {
 public:
  explicit ModelTarget(dut::Design design = {}, MessageHandler notify = {});
  virtual ~ModelTarget() = default;

  [[nodiscard]] const Config& config() const { return config_; }  ///< Resolved.
  /// All that the design may be sent.
  [[nodiscard]] virtual const stimulus::Scope& scope() const { return whole_unit_; }
  /// Its verdict, and what that leaves unjudged.
  [[nodiscard]] virtual DesignFacts facts() const { return {.verdict = "bit-exact"}; }
  /// Throws InputError if the design does not build.
  [[nodiscard]] virtual std::unique_ptr<dut::Dut> load(bool waves) const;
  /// Runs the scene through the harness, prelude and epilogue too, and fills in `judged` and
  /// `choices` of `result`. May throw cosim::PortFailure.
  [[nodiscard]] virtual std::optional<Failure> check(const Scene& scene, Harness& harness,
                                                     CaseResult& result) const;
  /// Signals for a viewer of the waves to start with.
  [[nodiscard]] virtual std::vector<std::string> signals() const;

  /// If not set, a design may take other cycles than the model.
  bool same_cycles = true;

 private:
  dut::Design design_;
  Config config_;
  stimulus::Scope whole_unit_{config_};
  MessageHandler notify_;
};

/// A verdict's failure as the bench records it, with its cycle and its picture.
Failure record_of(const char* kind, const check::Failure& failure, const Scene& scene,
                  const Harness& harness);

/// ModelTarget::check, with a broken rule of the ports as a failure too.
std::optional<Failure> check_scene(const ModelTarget& target, const Scene& scene, Harness& harness,
                                   CaseResult* result = nullptr);

struct FailedScene {
  std::size_t index;
  Failure failure;
};

/// Runs the scenes in this process, one after the other, up to the first that fails or that
/// contradicts the choices of those before it.
///
///     const auto scenes = stimulus::directed_scenes(stimulus::Scope(config));
///     const bool caught = first_failure(ModelTarget({config}), scenes, *mutant).has_value();
std::optional<FailedScene> first_failure(const ModelTarget& target, std::span<const Scene> scenes,
                                         dut::Dut& dut);

}  // namespace pru::regress
