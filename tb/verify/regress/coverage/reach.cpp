#include "tb/verify/regress/coverage/reach.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <string>

#include "tb/verify/regress/coverage/abilities.hpp"

namespace pru::regress {
namespace {

using stimulus::Grid;
using stimulus::Input;
using stimulus::kInfinity;

// Each rule takes a bin's values, one for each axis of its group.
class Reach : private Abilities {
 public:
  explicit Reach(const Abilities& abilities) : Abilities(abilities) {}

  [[nodiscard]] Reason of(std::string_view group, const Words& values) const {
    using Rule = Reason (Reach::*)(const Words&) const;
    static const std::map<std::string_view, Rule> kRules{
        {"position_tie", &Reach::position_tie},
        {"outline", &Reach::outline},
        {"clip_edge", &Reach::clip_edge},
        {"clip_box", &Reach::clip_box},
        {"quad_pattern", &Reach::quad_pattern},
        {"sample_mask", &Reach::sample_mask},
        {"smooth_coverage", &Reach::smooth_coverage},
        {"sprite", &Reach::sprite},
        {"special_float", &Reach::special_float},
        {"state_change", &Reach::state_change},
        {"control_change", &Reach::control_change},
        {"outcome_change", &Reach::outcome_change},
        {"handshake", &Reach::handshake},
        {"stall", &Reach::stall},
        {"apb_access", &Reach::apb_access},
        {"state_write", &Reach::state_write},
        {"reset", &Reach::reset},
        {"small_sprite", &Reach::small_sprite},
        {"grid_tie", &Reach::grid_tie},
        {"centre_outside", &Reach::centre_outside},
        {"port_end", &Reach::port_end}};
    if (group == "shape_change") return {};
    const auto rule = kRules.find(group);
    return rule == kRules.end() ? size_reason(*this, group, values) : (this->*rule->second)(values);
  }

 private:
  // Shapes.

  [[nodiscard]] Reason position_tie(const Words& v) const {
    const double tie = v[2] == "pixel_edge"     ? 1
                       : v[2] == "pixel_centre" ? 0.5
                                                : std::ldexp(0.5, -profile_.subpixel_bits);
    return unless(axis(v[1]).holds(tie), kNoValue);
  }

  [[nodiscard]] Reason outline(const Words& v) const {
    const std::string_view shape =
        v[0].starts_with("disc") ? "sampled" : v[0].substr(0, v[0].find('_'));
    if (!by_shape_.contains(shape)) return kNoShape;
    const bool meets = draws(shape, [&](const State& state) {
      const auto targets =
          shape == "smooth" ? std::vector<exact::SamplePosition>(1) : scope_.samples(state);
      return std::ranges::any_of(targets, [&](const exact::SamplePosition& at) {
        return std::ranges::any_of(std::array{0., 2.}, [&](double size) {
          return has_fraction(at.x + width_for(state, size) / 2) &&
                 (shape == "square" || has_fraction(at.y));
        });
      });
    });
    return unless(meets, kUpToDesign);
  }

  [[nodiscard]] Reason clip_edge(const Words& v) const {
    const bool is_cut = v[1] != "framebuffer";
    if (is_cut && !any_with(v[1] == "scissor" ? control::kScissor : control::kViewportCut, true)) {
      return kNoState;
    }
    if (v[3] == "touches") {
      const auto held = [&](double w) { return axis(v[2]).holds(1 + w / 2); };
      return unless(any_width(0, held) || any_width(2, held), kNoValue);
    }
    return unless(v[3] == "crosses" || is_cut || has_room_beyond(v[2], 0), kNoValue);
  }

  [[nodiscard]] Reason clip_box(const Words& v) const {
    if (v[1] == "empty") return unless(has_box() || clip_for(0).empty(), kNoValue);
    if (v[1] == "one_pixel") return unless(has_box() || clip_for(1) == Box{0, 0, 1, 1}, kNoValue);
    if (v[1] == "last_pixel_drawn") {
      const Box all = scope_.largest_framebuffer();
      return unless(axis("x").high() >= static_cast<float>(all.x1 - 1) &&
                        axis("y").high() >= static_cast<float>(all.y1 - 1),
                    kNoValue);
    }
    State state = states_.front();
    state.set(Reg::kFramebuffer, pack_xy(32767, 1));
    return unless((scope_.nearest(state).get(Reg::kFramebuffer) & 0xffff) > kMaxFramebufferSize,
                  kNoValue);
  }

  [[nodiscard]] Reason quad_pattern(const Words& v) const {
    const bool by_samples = any([&](const State& state) { return multisampling(state); });
    if (v[1] == "diagonal") return by_samples ? kUpToDesign : kNoState;
    if (v[1] == "three" && v[0] == "square") return by_samples ? kUpToDesign : kNoState;
    if (reaches(3) && has_fraction(0.25)) return {};
    return unless(!is_disc_word(v[0]) && (v[1] == "one" || reaches(2)), kUpToDesign);
  }
  static bool is_disc_word(std::string_view shape) {
    return shape == "smooth" || shape == "sampled";
  }

  [[nodiscard]] Reason sample_mask(const Words& v) const {
    const bool has_count = any([&](const State& state) {
      return multisampling(state) && std::to_string(samples(state)) == v[1];
    });
    return unless({{has_count, kNoState},
                   {profile_.fields.mask, kNoOutput},
                   {v[2] == "all" ? reaches(3) : has_fraction(1. / 16), kUpToDesign}});
  }

  [[nodiscard]] Reason smooth_coverage(const Words& v) const {
    return unless({{by_shape_.contains("smooth"), kNoShape},
                   {profile_.fields.coverage, kNoOutput},
                   {v[0] != "full" || fills_a_pixel(), kUpToDesign},
                   {v[0] != "zero" || has_fraction(1. / 16), kUpToDesign}});
  }

  [[nodiscard]] Reason sprite(const Words& v) const {
    const bool has_it = draws("square", [&](const State& state) {
      return state.has(control::kFlipT) == (v[0] == "upper_left") &&
             (v[1] == "inside" || multisampling(state));
    });
    return unless({{by_shape_.contains("square"), kNoShape},
                   {profile_.fields.t, kNoOutput},
                   {has_it, kNoState}});
  }

  [[nodiscard]] Reason small_sprite(const Words& v) const {
    const bool has_it = draws("square", [&](const State& state) {
      return width_for(state, 0) < 1 && (v[0] != "multisampled" || multisampling(state)) &&
             (v[0] != "least" || width_for(state, 0) == profile_.sizes(state).low);
    });
    return unless({{has_it, kNoState}, {has_fraction(0.5), kUpToDesign}});
  }

  [[nodiscard]] Reason grid_tie(const Words& v) const {
    const double size = std::stod(std::string(v[1]));
    return unless(any_width(size, [&](double w) { return w == size; }) &&
                      (v[2] == "corner" || (axis("x").holds(0.5) && axis("y").holds(0.5))),
                  kNoValue);
  }

  [[nodiscard]] Reason centre_outside(const Words& v) const {
    return unless({{room_beyond(v[1]) > 0, kNoValue}, {reaches(5), kUpToDesign}});
  }

  [[nodiscard]] Reason port_end(const Words& v) const {
    if (v[0] != "size") return unless(axis(v[0]).step() > 0, kNoValue);
    return unless(any([&](const State& state) {
                    const Grid sizes = scope_.size_grid(state);
                    return sizes.step() > 0 && sizes.varies();
                  }),
                  kNoValue);
  }

  // Sequences.

  [[nodiscard]] Reason special_float(const Words& v) const {
    static const std::map<std::string_view, float> kValues{
        {"zero", 0.F},
        {"denormal", std::numeric_limits<float>::denorm_min()},
        {"huge", 0x1p31F},
        {"infinite", kInfinity},
        {"nan", std::numeric_limits<float>::quiet_NaN()}};
    const float value = v[1] == "minus" ? -kValues.at(v[2]) : kValues.at(v[2]);
    bool used = false;
    const bool held = any([&](const State& state) {
      const std::optional<Grid> values = grid_in_use(scope_, state, v[0]);
      used = used || values.has_value();
      return values && values->holds(value);
    });
    return unless({{used, kNoState}, {held, kNoValue}});
  }

  [[nodiscard]] Reason state_change(const Words& v) const {
    bool varies = false;
    bool others = false;
    for (std::size_t i = 0; i < kRegisters.size(); ++i) {
      if (scope_.varies(static_cast<Reg>(i))) (kRegisters[i].name == v[0] ? varies : others) = true;
    }
    return unless(varies && (v[1] == "alone" || others), kNoState);
  }

  [[nodiscard]] Reason control_change(const Words& v) const {
    const std::uint32_t bit =
        1U << (std::ranges::find(control::kNames, v[0]) - control::kNames.begin());
    return unless(any_with(bit, true) && any_with(bit, false), kNoState);
  }

  [[nodiscard]] Reason outcome_change(const Words& v) const {
    const auto happens = [&](std::string_view outcome) {
      if (outcome == "not_finite")
        return axis("x").holds(kInfinity) || grid(Input::kZ).holds(kInfinity);
      return outcome == "drawn" || has_room_beyond("low_x", 3) || has_room_beyond("high_x", 3);
    };
    const bool is_finite = v[0] != "not_finite" && v[1] != "not_finite";
    return unless(happens(v[0]) && happens(v[1]), is_finite ? kUpToDesign : kNoValue);
  }

  // Ports. When a design takes a vertex is its own affair, and so is what it offers meanwhile.

  [[nodiscard]] const stimulus::Interfaces& has() const { return scope_.interfaces(); }

  [[nodiscard]] Reason handshake(const Words& v) const {
    return unless({{v[1] != "waits" || has().back_pressure, kNoSignal},
                   {v[0] != "waits" && v[1] == "idle", kUpToDesign}});
  }

  [[nodiscard]] Reason stall(const Words& v) const {
    const bool is_patient = has().patience == 0 || has().patience >= 1024;
    return unless({{v[0] == "quad", kUpToDesign},
                   {has().back_pressure, kNoSignal},
                   {is_patient || v[1] != "more", kUpToDesign}});
  }

  [[nodiscard]] Reason apb_access(const Words& /*v*/) const {
    return unless(has().registers, kNoSignal);
  }

  [[nodiscard]] Reason state_write(const Words& v) const {
    return unless({{has().registers, kNoSignal}, {v[0] == "ends" && v[1] == "none", kUpToDesign}});
  }

  [[nodiscard]] Reason reset(const Words& v) const {
    if (v[0] == "vertex_waiting") return kUpToDesign;
    if (v[0] == "changed_state") return {};
    return unless(v[0] == "mid_point" ? has().back_pressure : has().registers, kNoSignal);
  }
};

// Whether the bin needs a feature that our own unit lacks in this configuration.
bool is_left_out(const Config& config, const CoverGroup& group, const Words& values) {
  const auto names = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::find_first_of(values, words) != values.end();
  };
  const auto is = [&](std::initializer_list<std::string_view> groups) {
    return std::ranges::count(groups, group.name) > 0;
  };
  const bool smooth =
      names({"smooth", "smooth_grid_line", "smooth_corner", "coverage"}) || is({"smooth_coverage"});
  const bool sampled = names({"sampled", "disc_sample"}) ||
                       (is({"quad_pattern"}) && values[1] == "diagonal" && values[0] != "square");
  const bool attenuation =
      is({"attenuation_terms", "eye_distance", "denominator", "crossed_clamp"}) ||
      (is({"size_source"}) && values[2] != "off") ||
      (is({"size_clamp"}) && names({"min", "max"})) ||
      (is({"special_float"}) && (values[0] == "eye" || values[0].starts_with("SIZE_") ||
                                 values[0].starts_with("ATTENUATION_")));
  const bool fade = (is({"fade"}) && values[1] != "disabled") ||
                    (is({"alpha"}) && names({"fade"})) ||
                    (is({"special_float"}) && names({"FADE_THRESHOLD"}));
  const bool small = is({"small_sprite"}) || names({"under_1"});
  return (smooth && config.with_smooth == 0) || (sampled && config.with_sampled == 0) ||
         (attenuation && config.with_attenuation == 0) || (fade && config.with_fade == 0) ||
         (is({"sprite"}) && config.with_coords == 0) || (small && config.min_disc_size == 1);
}

}  // namespace

std::optional<Grid> grid_in_use(const stimulus::Scope& scope, const State& state,
                                std::string_view field) {
  const auto when = [](bool used, const Grid& grid) {
    return used && grid.varies() ? std::optional(grid) : std::nullopt;
  };
  for (const Input input : {Input::kX, Input::kY, Input::kZ}) {
    if (field == ports::name_of(input)) return when(true, scope.grid(input));
  }
  if (field == "eye") return when(state.has(control::kAttenuate), scope.grid(Input::kEyeZ));
  if (field == "size" || field == info(Reg::kPointSize).name) {
    return when(state.has(control::kVertexSize) == (field == "size"), scope.size_grid(state));
  }
  for (const auto& [reg, input] : stimulus::kFloatInputs) {
    if (field != info(reg).name) continue;
    if (reg != Reg::kFadeThreshold) {
      return when(state.has(control::kAttenuate), scope.state_grid(input, state));
    }
    const int most = scope.profile().limits.max_samples;
    return when(state.has(control::kFade) && state.multisampling(most), scope.grid(input));
  }
  return std::nullopt;
}

Exclusions find_exclusions(const stimulus::Scope& scope) {
  Abilities abilities(scope);
  std::map<Reason, Coverage> by_reason;
  for (const CoverGroup& group : test_plan()) {
    for (std::size_t bin = 0; bin < group.size(); ++bin) {
      Reason reason =
          group.exclusion(bin, scope.declared() ? kMaxSamples : scope.config().max_samples);
      const Words values = group.values_of(bin);
      if (group.name == "bus_safety") {
        if (!scope.interfaces().flush) reason = kNotInPlan;
      } else if (scope.declared()) {
        if (reason.empty()) {
          reason = abilities.choose_shape(group, values) ? Reach(abilities).of(group.name, values)
                                                         : kNoShape;
        }
      } else if (group.for_designs ||
                 (group.name == "small_sprite" && !scope.has_small_sprites())) {
        reason = kNotInPlan;
      } else if (reason.empty() && is_left_out(scope.config(), group, values)) {
        reason = "The configuration leaves this feature out";
      }
      if (!reason.empty()) by_reason[reason].hit(group.first + bin);
    }
  }
  Exclusions exclusions;
  for (const auto& [reason, bins] : by_reason) exclusions.emplace(reason, bins.text());
  return exclusions;
}

}  // namespace pru::regress
