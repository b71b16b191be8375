#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tb/verify/stimulus/sketch.hpp"

namespace pru::stimulus {

/// Collects directed scenes for a design, and marks those that it cannot be given as skipped.
///
///     list.needing(check::Feature::kFade).add_each("fade", fade, kShapeModes);
class SceneList {
 public:
  using Drawing = void (*)(Sketch&);

  explicit SceneList(const Scope& scope) : scope_(scope) {}

  /// These hold for the next add() or add_each().
  SceneList& needing(bool design_has_it, std::string_view what);
  SceneList& needing(check::Feature feature);

  void add(const std::string& name, Drawing draw, const Traffic& traffic = {},
           const Disturbances& disturbances = {});
  /// A mode that the design lacks gives way to the same shape at a sample count that it has.
  void add_each(const std::string& name, Drawing draw, std::span<const Mode> modes);

  [[nodiscard]] const Scope& scope() const { return scope_; }

  std::vector<Scene> scenes;

 private:
  void make(Scene scene, const Mode& mode, Drawing draw);

  const Scope& scope_;
  std::string lacking_;
};

/// Adds the scenes that aim at what a design declares: its grid, its sizes, its boxes and its
/// ports.
void add_design_scenes(SceneList& list);

}  // namespace pru::stimulus
