#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <map>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "tb/verify/regress/coverage/plan.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// Why a design need not reach a bin; empty if it must.
using Reason = std::string_view;

inline constexpr Reason kNoShape = "The design does not draw this shape";
inline constexpr Reason kNoState = "The design does not have this feature or state";
inline constexpr Reason kNoValue = "Its ports and limits admit no such value";
inline constexpr Reason kNoOutput = "This output is not judged";
inline constexpr Reason kNoSignal = "Its interfaces do not have this";

/// The reason that goes with the first condition that fails.
inline Reason unless(std::initializer_list<std::pair<bool, Reason>> conditions) {
  const auto* failed = std::ranges::find(conditions, false, &std::pair<bool, Reason>::first);
  return failed == conditions.end() ? Reason() : failed->second;
}

inline Reason unless(bool condition, Reason reason) { return unless({{condition, reason}}); }

/// What a design can be given, among the states of one bin's shape. The rules about which bins it
/// can reach are written in these terms.
class Abilities {
 public:
  explicit Abilities(const stimulus::Scope& scope) : scope_(scope), profile_(scope.profile()) {
    for (const State& state : scope.states()) {
      by_shape_[shape_name(state.shape(profile_.limits.max_samples))].push_back(state);
    }
  }

  /// Turns to the shape that a bin names, or else to all. False if the design lacks that shape.
  bool choose_shape(const CoverGroup& group, const Words& values) {
    states_.assign(scope_.states().begin(), scope_.states().end());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (group.axes[i].name != "shape" && group.name != "shape_change") continue;
      if (!by_shape_.contains(values[i])) return false;
      states_ = by_shape_[values[i]];
    }
    return true;
  }

 protected:
  using Test = std::function<bool(const State&)>;

  [[nodiscard]] bool any(const Test& test) const { return std::ranges::any_of(states_, test); }
  [[nodiscard]] bool any_with(std::uint32_t bit, bool on) const {
    return any([&](const State& state) { return state.has(bit) == on; });
  }
  [[nodiscard]] bool draws(std::string_view shape, const Test& test) const {
    const auto found = by_shape_.find(shape);
    return found != by_shape_.end() && std::ranges::any_of(found->second, test);
  }
  [[nodiscard]] const stimulus::Grid& grid(stimulus::Input input) const {
    return scope_.grid(input);
  }
  [[nodiscard]] const stimulus::Grid& axis(std::string_view name) const {
    return grid(name.ends_with('x') ? stimulus::Input::kX : stimulus::Input::kY);
  }
  [[nodiscard]] int samples(const State& state) const {
    return state.samples(profile_.limits.max_samples);
  }
  [[nodiscard]] bool multisampling(const State& state) const {
    return state.multisampling(profile_.limits.max_samples);
  }
  [[nodiscard]] bool fades(const State& state) const {
    return state.has(control::kFade) && multisampling(state);
  }
  [[nodiscard]] bool can_attenuate() const {
    return grid(stimulus::Input::kA).varies() || grid(stimulus::Input::kB).varies() ||
           grid(stimulus::Input::kC).varies();
  }
  [[nodiscard]] bool attenuates_by(std::string_view distance) const {
    return can_attenuate() && any([&](const State& state) {
             return state.has(control::kAttenuate) &&
                    state.has(control::kEyeZOnly) == (distance == "z_only");
           });
  }
  /// The width that a point gets if this size is asked for, and nothing else changes it.
  [[nodiscard]] double width_for(State state, double size) const {
    state.enable(control::kFade, false);
    const float held = scope_.size_grid(state).nearest(static_cast<float>(size));
    state.set_float(Reg::kPointSize, held);
    return scope_.set_up({{.size = held, .flags = Vertex::kSizeWritten}, state}).value().width;
  }
  [[nodiscard]] bool any_width(double size, const std::function<bool(double)>& test) const {
    return any([&](const State& state) { return test(width_for(state, size)); });
  }
  [[nodiscard]] bool reaches(double least) const {
    return any_width(stimulus::kInfinity, [&](double width) { return width >= least; });
  }
  /// Whether both coordinates can lie on this fraction of a pixel, and are not rounded away from
  /// it.
  [[nodiscard]] bool has_fraction(double fraction) const {
    return grid(stimulus::Input::kX).holds(1 + fraction) &&
           grid(stimulus::Input::kY).holds(1 + fraction) &&
           std::fmod(fraction, std::ldexp(1, -profile_.subpixel_bits)) == 0;
  }
  [[nodiscard]] Box clip_for(int side) const {
    State state = states_.front();
    state.enable(control::kScissor | control::kViewportCut, false);
    state.set(Reg::kFramebuffer, pack_xy(side, side));
    return scope_.nearest(state).clip_box();
  }
  /// How far a centre can lie beyond this side of the smallest framebuffer.
  [[nodiscard]] double room_beyond(std::string_view edge) const {
    if (edge.starts_with("low")) return -axis(edge).low();
    const Box least = clip_for(6);
    return static_cast<double>(axis(edge).high()) - (edge.ends_with('x') ? least.x1 : least.y1);
  }
  [[nodiscard]] bool has_room_beyond(std::string_view edge, double margin) const {
    return any_width(0, [&](double width) { return room_beyond(edge) > width / 2 + margin; });
  }
  [[nodiscard]] bool has_box() const {
    return any_with(control::kScissor, true) || any_with(control::kViewportCut, true);
  }

  [[nodiscard]] bool fills_a_pixel() const {
    return draws("smooth",
                 [&](const State& state) { return width_for(state, stimulus::kInfinity) >= 3; });
  }

  const stimulus::Scope& scope_;
  const check::Profile& profile_;
  std::map<std::string_view, std::vector<State>> by_shape_;
  std::vector<State> states_;
};

/// For a bin of a group about sizes, or about the fade and alpha that follow from them.
Reason size_reason(const Abilities& abilities, std::string_view group, const Words& values);

}  // namespace pru::regress
