#include "tb/verify/stimulus/random_commands.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "tb/verify/stimulus/scope.hpp"

namespace pru::stimulus {
namespace {

// Each random number is drawn in a statement of its own or in a braced list, so that a seed means
// the same to every compiler.
class CommandMaker {
 public:
  CommandMaker(Random& random, const RandomOptions& options) : random_(random), options_(options) {
    if (options.scope == nullptr || !options.scope->declared()) return;
    design_ = options.scope;
    const check::Profile& profile = design_->profile();
    end_ = design_->largest_framebuffer();
    const double steps = 1 << profile.subpixel_bits;
    grids_ = {1, 2, 2, 2, 1 / profile.size_granularity, steps, 2 * steps};
    // The distances at which its ports can still hold c = 1 / d².
    const double finest = design_->grid(Input::kC).step();
    const double far = std::min<double>(design_->grid(Input::kEyeZ).high(), 1 / std::sqrt(finest));
    farthest_octave_ = std::ilogb(std::clamp(far / 4, 0.25, 0x1p14));
  }

  State state() {
    State state;
    state.set(Reg::kControl, control_bits());
    state.set(Reg::kSamplesLog2, random_.chance(0.45) ? 0 : whole(1, options_.extreme ? 7 : 4));
    choose_boxes(state);
    state.set_float(Reg::kPointSize, size());
    if (random_.chance(0.25)) state.set_float(Reg::kSizeMin, spoil(tied(random_.uniform(0, 4))));
    if (random_.chance(0.4)) state.set_float(Reg::kSizeMax, size());
    if (random_.chance(0.6)) state.set_float(Reg::kFadeThreshold, size());
    if (random_.chance(0.5)) choose_attenuation(state);
    if (design_ == nullptr) return state;
    if (random_.chance(0.8)) random_.pick(design_->modes()).apply(state);
    state = design_->nearest(state);
    largest_ = std::min<double>(design_->profile().sizes(state).high, options_.largest);
    return state;
  }

  Vertex vertex(const State& state, std::uint32_t tag) {
    const Box clip = state.clip_box().empty() ? window_ : state.clip_box();
    const double distance = distance_ * power_of_two(-1, 1);
    const auto eye = [&] { return spoil(static_cast<float>(distance * random_.uniform(-1, 1))); };
    return {.x = coordinate(clip.x0, clip.x1),
            .y = coordinate(clip.y0, clip.y1),
            .z = spoil(static_cast<float>(random_.uniform())),
            .eye = {eye(), eye(), eye()},
            .size = size(),
            .color = color(),
            .tag = tag,
            .flags = random_.chance(0.95) ? Vertex::kSizeWritten : 0};
  }

 private:
  int whole(int low, int high) { return static_cast<int>(random_.integer(low, high)); }

  /// Spread over the octaves from 2^low to 2^high, without the maths library's rounding.
  double power_of_two(int low, int high) {
    const double mantissa = random_.uniform(1, 2);
    return std::ldexp(mantissa, whole(low, high - 1));
  }

  Color color() {
    const auto bits = static_cast<Color>(random_.bits());
    return random_.chance(0.5) ? bits | rgba(0, 0, 0, 255) : bits;
  }

  std::uint32_t control_bits() {
    // In the order of control::kNames. Directed scenes have SMALL_SPRITES, which is left out
    // here so that a seed keeps its scene.
    constexpr std::array kChances{0.55, 0.3, 0.75, 0.75, 0.75, 0.5, 0.2, 0.5, 0.3, 0.15};
    static_assert(1U << kChances.size() == control::kSmallSprites);
    std::uint32_t bits = 0;
    for (std::size_t bit = 0; bit < kChances.size(); ++bit) {
      if (random_.chance(kChances[bit])) bits |= 1U << bit;
    }
    return bits;
  }

  void choose_boxes(State& state) {
    window_ = {0, 0, whole(1, options_.window), whole(1, options_.window)};
    const bool far = random_.chance(0.1);
    if (far) {
      window_ = {std::max(end_.x1 - window_.x1, 0), std::max(end_.y1 - window_.y1, 0), end_.x1,
                 end_.y1};
      state.enable(control::kScissor);
    }
    state.set(Reg::kFramebuffer, pack_xy(window_.x1, window_.y1));
    choose_box(state, Reg::kScissorMin, Reg::kScissorMax);
    choose_box(state, Reg::kViewportMin, Reg::kViewportMax);
  }

  /// Mostly the middle of the window; at times empty, or beyond the framebuffer.
  void choose_box(State& state, Reg min, Reg max) {
    const auto ends = [&](int low, int high) {
      const int third = (high - low) / 3;
      if (random_.chance(0.03)) return std::array{whole(low, high), whole(low, high)};
      return std::array{whole(low, low + third), whole(high - third, high + 4)};
    };
    const auto x = ends(window_.x0, window_.x1);
    const auto y = ends(window_.y0, window_.y1);
    state.set(min, pack_xy(x[0], y[0]));
    state.set(max, pack_xy(x[1], y[1]));
  }

  /// Each term is near 1 at the state's typical distance, so that sizes stay small.
  void choose_attenuation(State& state) {
    distance_ = power_of_two(-3, farthest_octave_);
    const std::array scales{1.0, distance_, distance_ * distance_};
    const std::array regs{Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC};
    const int terms = random_.chance(0.01) ? 0 : whole(1, 7);
    for (std::size_t k = 0; k < regs.size(); ++k) {
      double value = (terms >> k & 1) != 0 ? power_of_two(-2, 3) / scales[k] : 0;
      if (random_.chance(0.02)) value = -value / 4;
      state.set_float(regs[k], spoil(static_cast<float>(value)));
    }
  }

  /// Often on a grid where the rules or the rounding have ties, or one float beside it.
  float tied(double value) {
    if (random_.chance(0.4)) return static_cast<float>(value);
    const double grid = random_.pick(grids_);
    const auto on_grid = static_cast<float>(std::round(value * grid) / grid);
    if (random_.chance(0.8)) return on_grid;
    const Grid& held = design_ != nullptr ? design_->grid(Input::kX) : floats_;
    const float beside = random_.chance(0.5) ? held.below(on_grid) : held.above(on_grid);
    // Sizes come here too, and may lie beyond the range of x.
    return std::abs(beside - on_grid) <= 1 || design_ == nullptr ? beside : on_grid;
  }

  float size() {
    if (design_ != nullptr && random_.chance(std::max(options_.large, 0.04))) {
      return tied(largest_ * random_.uniform(0.1, 1.2));
    }
    if (random_.chance(options_.large)) return tied(random_.uniform(16, options_.largest));
    return spoil(tied(random_.chance(0.2) ? power_of_two(-4, 4) : random_.uniform(0.5, 7)));
  }

  float coordinate(int low, int high) {
    if (random_.chance(0.01)) return tied(random_.uniform(low - 200, high + 200));
    if (random_.chance(0.75)) return spoil(tied(random_.uniform(low, high)));
    const int edge = random_.chance(0.5) ? low : high;
    return tied(edge + random_.uniform(-4, 4));
  }

  float spoil(float value) {
    if (!options_.extreme || !random_.chance(0.04)) return value;
    if (random_.chance(0.3))
      return std::bit_cast<float>(static_cast<std::uint32_t>(random_.bits()));
    using Float = std::numeric_limits<float>;
    const float magnitude =
        random_.pick(std::array{0.0F, Float::denorm_min(), Float::min(), 1e-20F, 1.0F, 32768.0F,
                                65536.0F, 65540.0F, 0x1p23F, 0x1p24F, 0x1p31F, 0x1p32F, 1e20F,
                                Float::max(), Float::infinity(), Float::quiet_NaN()});
    return random_.chance(0.35) ? -magnitude : magnitude;
  }

  Random& random_;
  RandomOptions options_;
  const Scope* design_ = nullptr;
  Grid floats_;
  Box end_{0, 0, kMaxFramebufferSize, kMaxFramebufferSize};
  std::array<double, 7> grids_{1, 2, 2, 4, 16, 256, 512};  // Steps in a pixel.
  int farthest_octave_ = 14;
  double largest_ = 16;
  Box window_;
  double distance_ = 1;
};

}  // namespace

Recording random_commands(Random& random, int points, const RandomOptions& options) {
  CommandMaker maker(random, options);
  Recording recording;
  State state = maker.state();
  // Writing every register at first lets one recording follow another on the same engine.
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    recording.write(static_cast<Reg>(i), state.get(static_cast<Reg>(i)));
  }
  for (int tag = 0; tag < points; ++tag) {
    if (random.chance(options.state_change)) write_changes(state, maker.state(), recording);
    recording.commands.emplace_back(maker.vertex(state, static_cast<std::uint32_t>(tag)));
  }
  return recording;
}

}  // namespace pru::stimulus
