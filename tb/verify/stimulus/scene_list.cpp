#include "tb/verify/stimulus/scene_list.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pru::stimulus {
namespace {

std::string describe_mode(const Mode& mode) {
  constexpr std::array kShapes{"aliased points", "smooth points", "sampled discs", "squares"};
  const std::string shape = kShapes.at(static_cast<std::size_t>(mode.shape()));
  if (mode.samples_log2 > 0)
    return fmt::format("{} with {} samples", shape, 1 << mode.samples_log2);
  return mode.shape() == Shape::kSquare ? shape + " with one sample" : shape;
}

std::string lack_of(std::string_view what) {
  return fmt::format("the design does not have {}", what);
}

}  // namespace

SceneList& SceneList::needing(bool design_has_it, std::string_view what) {
  if (!design_has_it) lacking_ = lack_of(what);
  return *this;
}

SceneList& SceneList::needing(check::Feature feature) {
  return needing(scope_.has(feature), check::describe(feature));
}

void SceneList::add(const std::string& name, Drawing draw, const Traffic& traffic,
                    const Disturbances& disturbances) {
  make({"directed." + name, {}, traffic, disturbances, lacking_}, kModes[0], draw);
  lacking_.clear();
}

void SceneList::add_each(const std::string& name, Drawing draw, std::span<const Mode> modes) {
  std::vector<Mode> chosen(modes.begin(), modes.end());
  for (Mode& mode : chosen) {
    for (const Mode& other : scope_.modes()) {
      const bool serves =
          other.shape() == mode.shape() && (other.samples_log2 > 0 || mode.samples_log2 == 0);
      if (!scope_.has(mode) && serves && std::ranges::count(chosen, other) == 0) mode = other;
    }
    Scene scene{.name = fmt::format("directed.{}.{}", name, mode.name), .skipped = lacking_};
    if (lacking_.empty() && !scope_.has(mode)) scene.skipped = lack_of(describe_mode(mode));
    make(std::move(scene), mode, draw);
  }
  lacking_.clear();
}

void SceneList::make(Scene scene, const Mode& mode, Drawing draw) {
  constexpr double kMostPixels = 2e6;
  if (scene.skipped.empty()) {
    Sketch sketch(scope_, scene.commands);
    sketch.mode(mode);
    draw(sketch);
    scope_.fit(scene, kMostPixels);
  }
  scenes.push_back(std::move(scene));
}

}  // namespace pru::stimulus
