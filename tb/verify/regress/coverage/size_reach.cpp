#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>

#include "tb/verify/regress/coverage/abilities.hpp"

namespace pru::regress {
namespace {

using stimulus::Grid;
using stimulus::Input;
using stimulus::kInfinity;

// Whether the grid has a value, other than `tie` itself, on that side of it; or for "at", `tie`.
bool has_side(const Grid& grid, double tie, std::string_view side) {
  const auto held = static_cast<float>(tie);
  if (side == "at") return grid.holds(tie);
  return side == "below" ? grid.below(held) < held : grid.above(held) > held;
}

// Each rule takes a bin's values, one for each axis of its group.
class SizeReach : private Abilities {
 public:
  explicit SizeReach(const Abilities& abilities) : Abilities(abilities) {}

  [[nodiscard]] Reason of(std::string_view group, const Words& values) const {
    using Rule = Reason (SizeReach::*)(const Words&) const;
    static const std::map<std::string_view, Rule> kRules{
        {"mode", &SizeReach::mode},
        {"size_source", &SizeReach::size_source},
        {"attenuation_terms", &SizeReach::attenuation_terms},
        {"eye_distance", &SizeReach::eye_distance},
        {"denominator", &SizeReach::denominator},
        {"size_clamp", &SizeReach::size_clamp},
        {"crossed_clamp", &SizeReach::crossed_clamp},
        {"size_tie", &SizeReach::size_tie},
        {"width", &SizeReach::width},
        {"fade", &SizeReach::fade},
        {"alpha", &SizeReach::alpha}};
    return (this->*kRules.at(group))(values);
  }

 private:
  [[nodiscard]] Reason mode(const Words& v) const {
    return unless(any([&](const State& state) {
                    return std::to_string(samples(state)) == v[1] &&
                           state.has(control::kMultisample) == (v[2] == "on");
                  }),
                  kNoState);
  }

  [[nodiscard]] Reason size_source(const Words& v) const {
    const bool has_it = any([&](const State& state) {
      const bool written = (scope_.nearest({{}, state}).vertex.flags & Vertex::kSizeWritten) != 0;
      return state.has(control::kVertexSize) == (v[1] != "state") &&
             state.has(control::kAttenuate) == (v[2] != "off") && (v[1] != "unwritten" || !written);
    });
    return unless(has_it && (v[2] != "on" || can_attenuate()), kNoState);
  }

  [[nodiscard]] Reason attenuation_terms(const Words& v) const {
    bool held = true;
    for (const auto& [letter, input] :
         {std::pair{'a', Input::kA}, {'b', Input::kB}, {'c', Input::kC}}) {
      const bool wanted = v[0].find(letter) != std::string_view::npos;
      held = held && (wanted ? grid(input).high() > 0 : grid(input).holds(0));
    }
    return unless({{attenuates_by(v[1]), kNoState},
                   {held && (v[0] != "a" || grid(Input::kA).varies()), kNoValue}});
  }

  [[nodiscard]] Reason eye_distance(const Words& v) const {
    const Grid& eye = grid(Input::kEyeZ);
    const bool held = v[0] == "below_range"   ? eye.varies() && eye.above(0) < 0x1p-4
                      : v[0] == "above_range" ? eye.below(kInfinity) > 0x1p15
                      : v[0] == "infinite"    ? eye.holds(kInfinity)
                                              : v[0] == "zero" || eye.varies();
    return unless({{attenuates_by(v[1]), kNoState}, {held, kNoValue}});
  }

  [[nodiscard]] Reason denominator(const Words& v) const {
    const auto some = [&](const std::function<bool(const Grid&)>& test) {
      return test(grid(Input::kA)) || test(grid(Input::kB)) || test(grid(Input::kC));
    };
    const bool held =
        v[1] == "nan"        ? some([](const Grid& g) { return g.holds(std::nan("")); })
        : v[1] == "negative" ? some([](const Grid& g) { return g.low() < 0; })
        : v[1] == "infinite" ? some([](const Grid& g) { return g.holds(kInfinity); }) ||
                                   grid(Input::kEyeZ).holds(kInfinity)
        : v[1] == "enlarges"
            ? grid(Input::kA).holds(0) && some([](const Grid& g) { return g.holds(0.5); })
            : v[1] == "shrinks" || grid(Input::kA).holds(0);
    return unless(
        {{can_attenuate() && any_with(control::kAttenuate, true), kNoState}, {held, kNoValue}});
  }

  [[nodiscard]] Reason size_clamp(const Words& v) const {
    const bool of_user = v[1] == "min" || v[1] == "max";
    const Grid& limit = grid(v[1] == "min" ? Input::kSizeMin : Input::kSizeMax);
    if (of_user && !(limit.varies() && any_with(control::kAttenuate, true))) return kNoState;
    return unless(any([&](const State& state) {
                    const exact::Range range = profile_.sizes(state);
                    const Grid sizes = scope_.size_grid(state);
                    const double bound = of_user           ? std::ceil(range.low) + 1
                                         : v[1] == "least" ? range.low
                                                           : range.high;
                    return (!of_user || state.has(control::kAttenuate)) &&
                           has_side(sizes, bound, v[2]) &&
                           std::abs(sizes.nearest(static_cast<float>(bound)) - bound) <=
                               std::max(sizes.step(), profile_.size_granularity);
                  }),
                  kNoValue);
  }

  [[nodiscard]] Reason crossed_clamp(const Words& /*v*/) const {
    return unless(grid(Input::kSizeMin).varies() && grid(Input::kSizeMax).varies() &&
                      any_with(control::kAttenuate, true),
                  kNoState);
  }

  [[nodiscard]] Reason size_tie(const Words& v) const {
    return unless(any([&](const State& state) {
                    const exact::Range range = profile_.sizes(state);
                    const Grid sizes = scope_.size_grid(state);
                    const double tie = v[1] == "half_pixel"
                                           ? std::ceil(range.low) + 0.5
                                           : range.low + profile_.size_granularity / 2;
                    return tie < range.high && sizes.holds(tie) && has_side(sizes, tie, v[2]);
                  }),
                  kNoValue);
  }

  [[nodiscard]] Reason width(const Words& v) const {
    const auto between = [&](double size, double low, double high) {
      return any_width(size, [&](double w) { return w >= low && w < high; });
    };
    const bool is_largest = any([&](const State& state) {
      return width_for(state, kInfinity) == profile_.sizes(state).high;
    });
    return unless(v[1] == "under_1"    ? between(0, 0, 1)
                  : v[1] == "under_2"  ? between(1, 1, 2) || between(1.5, 1, 2)
                  : v[1] == "under_16" ? between(2, 2, 16) || between(8, 2, 16)
                  : v[1] == "more"     ? reaches(16)
                                       : is_largest,
                  kNoValue);
  }

  [[nodiscard]] Reason fade(const Words& v) const {
    const Grid& thresholds = grid(Input::kThreshold);
    if (v[1] == "disabled") {
      return unless(thresholds.holds(0) || any([&](const State& s) { return !fades(s); }),
                    kNoState);
    }
    const bool held = any([&](const State& state) {
      const exact::Range range = profile_.sizes(state);
      const double threshold = thresholds.nearest(static_cast<float>(std::ceil(range.low) + 1));
      if (!fades(state) || threshold == 0) return false;
      if (v[1] == "threshold_past_largest") return thresholds.high() > range.high;
      return range.contains(threshold) &&
             (v[1] == "below"   ? width_for(state, 0) < threshold
              : v[1] == "above" ? width_for(state, kInfinity) > threshold
                                : width_for(state, threshold) == threshold);
    });
    return unless(
        {{any([&](const State& s) { return fades(s); }) && thresholds.high() > 0, kNoState},
         {held, kNoValue}});
  }

  [[nodiscard]] Reason alpha(const Words& v) const {
    const Color wanted = v[0] == "zero" ? 0 : v[0] == "one" ? 255 : 128;
    const Color held =
        scope_.nearest({{.color = wanted << 24}, states_.front()}).vertex.color >> 24;
    const bool weighs = v[1] == "coverage" ? by_shape_.contains("smooth")
                        : v[1] == "fade"
                            ? fade({"", "below"}).empty()
                            : by_shape_.size() > by_shape_.count("smooth") || fills_a_pixel();
    return unless(
        {{weighs, kNoState}, {wanted == 128 ? held % 255 != 0 : held == wanted, kNoValue}});
  }
};

}  // namespace

Reason size_reason(const Abilities& abilities, std::string_view group, const Words& values) {
  return SizeReach(abilities).of(group, values);
}

}  // namespace pru::regress
