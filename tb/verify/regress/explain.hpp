#pragma once

#include <map>
#include <string>

#include "tb/verify/regress/campaign.hpp"

namespace pru::regress {

/// Shrinks a failing scene, and writes it with its picture and its waves under `failures/`.
///
///     Explainer explainer(target, campaign);
///     explainer.explain(scene, *result.failure);
class Explainer {
 public:
  Explainer(const ModelTarget& target, const Campaign& campaign);

  /// Adds to `failure`. What cannot be made becomes a note there. False if it shrinks to the same
  /// scene as an earlier one, whose picture and waves then serve.
  bool explain(const Scene& scene, Failure& failure);
  /// The same for a scene that contradicts others: it is shrunk from the points that conflict.
  bool explain_conflict(const CaseResult& result, Failure& failure);

 private:
  std::optional<Failure> try_scene(std::unique_ptr<dut::Dut>& dut, const Scene& scene,
                                   TrialOptions options = {});
  [[nodiscard]] Scene through_text(const Scene& scene) const;
  Scene shrink_to_file(const Scene& scene, Failure& failure);
  void try_calm_bench(const Scene& scene, Failure& failure);
  void try_other_noise(const Scene& scene, Failure& failure);
  void add_waves(const Scene& scene, const Failure& replayed, Failure& failure);
  void record_waves(const Scene& scene, std::uint64_t noise, std::optional<Cycle> wrong,
                    Failure& failure);
  [[nodiscard]] std::filesystem::path path_for(const Scene& scene, const char* extension) const;

  const ModelTarget& target_;
  const stimulus::Scope& scope_;
  const Campaign& campaign_;
  std::unique_ptr<dut::Dut> dut_;
  std::unique_ptr<dut::Dut> dut_with_waves_;
  std::map<std::string, std::string> first_with_scene_;
};

/// Removes what an earlier run wrote under `failures/` for a scene of this name, but no input.
void remove_explanation(const Campaign& campaign, const std::string& name);

/// The command that runs what `options` select, and leaves the campaign's own reports alone.
std::string replay_command(const Campaign& campaign, std::vector<std::string> options);

}  // namespace pru::regress
