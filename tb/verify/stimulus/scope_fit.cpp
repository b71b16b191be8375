// Whole scenes, brought within a scope.
#include <fmt/core.h>

#include <algorithm>

#include "pru/check/explanation.hpp"
#include "pru/exact/footprint.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::stimulus {

using check::Submission;

void Scope::calm(Scene& scene) const {
  Disturbances& disturbances = scene.disturbances;
  // To the bench, a long stall looks like silence.
  if (interfaces_.patience > 0 && disturbances.long_stall > interfaces_.patience / 2) {
    disturbances.long_stall = static_cast<int>(interfaces_.patience / 2);
  }
  if (!interfaces_.back_pressure) scene.traffic.stall = disturbances.long_stall = 0;
  if (!interfaces_.registers) {
    disturbances.apb = 0;
    disturbances.clear = disturbances.sweep_map = false;
  }
  if (!interfaces_.registers) disturbances.flush = false;
  if (interfaces_.small_sprites) return;
  for (Command& command : scene.commands.commands) {
    auto* write = std::get_if<Write>(&command);
    if (write != nullptr && write->reg == Reg::kControl) write->value &= ~control::kSmallSprites;
  }
}

void Scope::fit(Scene& scene, double most_pixels) const {
  constexpr double kSmall = 1024;
  calm(scene);
  if (!declared_) return;
  std::vector<Submission> kept;
  for (const Submission& wanted : points_of(scene.commands)) {
    const Submission point = nearest(wanted);
    if (!profile_.supports(point.state)) continue;
    const auto shape = set_up(point);
    const Box box = shape ? exact::bounding_pixels(*shape, point.state.clip_box()) : Box{};
    const double pixels = box.empty() ? 0 : 1. * (box.x1 - box.x0) * (box.y1 - box.y0);
    if (pixels > std::max(kSmall, most_pixels)) continue;
    most_pixels -= pixels;
    kept.push_back(point);
  }
  scene.commands.commands = to_recording(kept).commands;
}

void Scope::admit(Scene& scene) const {
  calm(scene);
  if (!declared_) return;
  std::vector<Submission> points = points_of(scene.commands);
  bool changed = false;
  for (Submission& point : points) {
    const auto lacking = check::lacking_for(point, profile_);
    const auto obstacle = capacity_ && !lacking ? capacity_->obstacle(point) : std::nullopt;
    if (lacking || obstacle) {
      scene.skipped = lacking ? fmt::format("point {} needs {}, which the design does not have",
                                            point.vertex.tag, check::describe(*lacking))
                              : fmt::format("point {}: {}", point.vertex.tag, *obstacle);
      return;
    }
    if (!profile_.driver_clamps || exact::attenuates(point.state)) continue;
    changed = true;
    const auto size = static_cast<float>(
        profile_.sizes(point.state).clamp(exact::requested_size(point.vertex, point.state)));
    if (point.state.has(control::kVertexSize)) {
      point.vertex.size = size;
    } else {
      point.state.set_float(Reg::kPointSize, size);
    }
  }
  if (changed) scene.commands.commands = to_recording(points).commands;
  if (capacity_) scene.commands = capacity_->nearest(scene.commands);
}

std::vector<Submission> points_of(const Recording& commands) {
  std::vector<Submission> points;
  State state;
  for (const Command& command : commands.commands) {
    if (const auto* write = std::get_if<Write>(&command)) {
      state.set(write->reg, write->value);
    } else {
      points.push_back({std::get<Vertex>(command), state});
    }
  }
  return points;
}

Recording to_recording(std::span<const Submission> points) {
  Recording commands;
  State written;
  for (const Submission& point : points) {
    write_changes(written, point.state, commands);
    commands.draw({&point.vertex, 1});
  }
  return commands;
}

}  // namespace pru::stimulus
