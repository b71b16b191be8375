#include "tb/verify/stimulus/scope.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <set>
#include <tuple>

#include "pru/core/error.hpp"
#include "pru/core/samples.hpp"
#include "pru/exact/footprint.hpp"

namespace pru::stimulus {
namespace {

using check::Feature;
using check::Submission;

constexpr std::array kEyeInputs{Input::kEyeX, Input::kEyeY, Input::kEyeZ};

std::uint32_t each_half(std::uint32_t a, std::uint32_t b, bool larger) {
  const auto pick = [&](std::uint32_t half) {
    return larger ? std::max(a & half, b & half) : std::min(a & half, b & half);
  };
  return pick(0xffff) | pick(0xffff0000);
}
std::uint32_t least_of(std::uint32_t a, std::uint32_t b) { return each_half(a, b, false); }
std::uint32_t most_of(std::uint32_t a, std::uint32_t b) { return each_half(a, b, true); }

}  // namespace

void Mode::apply(State& state) const {
  state.enable(control::kSmooth | control::kSquare, false);
  state.enable(control);
  state.set(Reg::kSamplesLog2, samples_log2);
}

Shape Mode::shape() const {
  State state;
  apply(state);
  return state.shape(kMaxSamples);
}

Scope::Scope(const Config& config, const Interfaces& interfaces)
    : config_(config.resolved()), profile_(check::Profile::of(config_)), interfaces_(interfaces) {}

Scope::Scope(const Config& config, check::Profile profile, const ports::Capacity* capacity,
             const Interfaces& interfaces)
    : config_(config.resolved()),
      profile_(std::move(profile)),
      interfaces_(interfaces),
      declared_(true) {
  if (capacity != nullptr) {
    capacity_ = *capacity;
    interfaces_.back_pressure = capacity->back_pressure;
    interfaces_.tags = capacity->tag_bits > 0;
  }
  if (profile_.api) interfaces_.small_sprites = contains(api::in::kFixedFunction, *profile_.api);
  make_grids();
  find_states();
}

void Scope::make_grids() {
  // An API refuses a negative bound or threshold, and a point size that is not above 0.
  const auto from = [&](double least) {
    return profile_.api ? exact::Range{least, kInfinity} : Grid::kUnbounded;
  };
  const auto make = [&](Input input, bool used, double absent, const exact::Range& allowed) {
    // One port may carry the sizes of both sources.
    Input port = input;
    if (capacity_ && !capacity_->has(input) && input == Input::kPointSize) port = Input::kSize;
    if (capacity_ && !capacity_->has(input) && input == Input::kSize) port = Input::kPointSize;
    const auto format = capacity_ ? capacity_->format(port) : std::nullopt;
    grids_.at(static_cast<std::size_t>(input)) =
        used && (format || !capacity_) ? Grid(format, allowed) : Grid::only(absent);
  };
  const bool attenuates = has(Feature::kAttenuation);
  for (const Input input : {Input::kX, Input::kY, Input::kZ})
    make(input, true, 0, Grid::kUnbounded);
  for (const Input input : kEyeInputs) make(input, attenuates, 0, Grid::kUnbounded);
  make(Input::kSize, has(Feature::kVertexSize), 1, Grid::kUnbounded);
  make(Input::kPointSize, has(Feature::kStateSize), 1,
       from(std::numeric_limits<float>::denorm_min()));
  make(Input::kSizeMin, has(Feature::kMinMax), 0, from(0));
  make(Input::kSizeMax, has(Feature::kMinMax), kInfinity, from(0));
  const bool must_not_fade = has(Feature::kMultisample) && !has(Feature::kFade) && profile_.api &&
                             check::api_has(*profile_.api, Feature::kFade);
  make(Input::kThreshold, has(Feature::kFade) && has(Feature::kMultisample), must_not_fade ? 0 : 1,
       from(0));
  make(Input::kA, attenuates, 1, Grid::kUnbounded);
  for (const Input input : {Input::kB, Input::kC}) make(input, attenuates, 0, Grid::kUnbounded);
}

void Scope::find_states() {
  const int most = profile_.limits.max_samples;
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  for (std::uint32_t log2 = 0; 1 << log2 <= most; ++log2) {
    for (std::uint32_t bits = 0; bits < control::kSmallSprites; ++bits) {
      State state;
      state.set(Reg::kControl, bits);
      state.set(Reg::kSamplesLog2, log2);
      state = nearest(state);
      if (!profile_.supports(state)) continue;
      if (seen.emplace(state.get(Reg::kControl), state.get(Reg::kSamplesLog2)).second) {
        states_.push_back(state);
      }
    }
  }
  std::erase_if(modes_, [&](const Mode& mode) {
    return std::ranges::none_of(states_, [&](const State& state) {
      return state.shape(most) == mode.shape() && state.samples(most) == 1 << mode.samples_log2;
    });
  });
  if (modes_.empty()) throw InputError("what the design declares leaves no shape to draw");
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    const auto reg = static_cast<Reg>(i);
    varies_[i] = std::ranges::any_of(states_, [&](State state) {
      if (state.get(reg) != states_[0].get(reg)) return true;
      return std::ranges::any_of(trial_values(reg), [&](std::uint32_t value) {
        state.set(reg, value);
        return nearest(state).get(reg) != states_[0].get(reg);
      });
    });
  }
}

Grid Scope::state_grid(Input input, const State& state) const {
  // This is how a driver clamps a size that the design attenuates.
  const bool clamped = profile_.driver_clamps && has(Feature::kMinMax) &&
                       (input == Input::kSizeMin || input == Input::kSizeMax);
  return clamped ? grid(input).within(profile_.sizes(state)) : grid(input);
}

Grid Scope::size_grid(const State& state) const {
  const Grid& port = grid(state.has(control::kVertexSize) ? Input::kSize : Input::kPointSize);
  return profile_.driver_clamps ? port.within(profile_.sizes(state)) : port;
}

std::vector<exact::SamplePosition> Scope::samples(const State& state) const {
  const int most = profile_.limits.max_samples;
  const int count = state.multisampling(most) ? state.samples(most) : 1;
  for (const auto& pattern : profile_.sample_patterns) {
    if (std::ssize(pattern) == count) return pattern;
  }
  std::vector<exact::SamplePosition> standard;
  for (const auto& [x, y] : sample_offsets(count)) standard.push_back({x / 16., y / 16.});
  return standard;
}

Box Scope::largest_framebuffer() const { return nearest(State()).clip_box(); }

bool Scope::has_small_sprites() const {
  if (!declared_) return interfaces_.small_sprites;
  return std::ranges::any_of(states_, [&](const State& state) {
    return state.has(control::kSquare) &&
           profile_.sizes(state).low < profile_.limits.square_sizes.low;
  });
}

void Scope::choose_shape(State& state) const {
  using namespace control;
  const int most = profile_.limits.max_samples;
  const unsigned counts =
      has(Feature::kMultisample) ? profile_.sample_counts & static_cast<unsigned>(2 * most - 1) : 1;
  const auto set_samples = [&](unsigned count) {
    state.set(Reg::kSamplesLog2, static_cast<std::uint32_t>(std::countr_zero(count)));
  };
  const auto wanted = static_cast<unsigned>(state.samples(most));
  if ((counts & wanted) == 0 || counts == 1) {
    set_samples(std::bit_floor(counts));
  } else if (profile_.api) {
    set_samples(wanted);
  }
  if (counts == 1 || !has(Feature::kMultisampleOff)) state.enable(kMultisample);

  const bool only_squares = profile_.api && !contains(api::in::kFixedFunction, *profile_.api);
  if (only_squares || !has(Feature::kSquare)) state.enable(kSquare, only_squares);
  if (!has(Feature::kSmooth)) state.enable(kSmooth, false);
  if (state.shape(most) == Shape::kAliased && !has(Feature::kAliased)) {
    if (has(Feature::kSquare) || has(Feature::kSmooth)) {
      state.enable(has(Feature::kSquare) ? kSquare : kSmooth);
    } else {
      state.enable(kMultisample);
      set_samples(std::bit_floor(counts));
    }
  }
  // Our own RTL takes the bit as it comes; an API sets it with its sprites.
  if (profile_.api || !interfaces_.small_sprites) {
    state.enable(kSmallSprites, interfaces_.small_sprites && state.has(kSquare));
  }
  if (!has(Feature::kSpriteOrigin) || !has(Feature::kSquare) || !profile_.fields.t) {
    state.enable(kFlipT, profile_.flips_t());
  }
  if (profile_.api) {
    state.enable(kFade, check::api_has(*profile_.api, Feature::kFade));
  } else if (!has(Feature::kFade) || counts == 1) {
    state.enable(kFade, counts == 1);
  }
}

void Scope::choose_size_source(State& state) const {
  using namespace control;
  if (!has(Feature::kVertexSize) || !has(Feature::kStateSize)) {
    state.enable(kVertexSize, has(Feature::kVertexSize));
  }
  if (!has(Feature::kEyeZ) || !has(Feature::kAttenuation)) state.enable(kEyeZOnly, false);
  if (profile_.api == api::Api::kGl && has(Feature::kStateSize)) {
    // Attenuation, MIN and MAX belong to the state's size alone.
    const exact::Range user = exact::user_clamp(state);
    const bool narrows = user.low > 0 || user.high < grid(Input::kSizeMax).high();
    if (exact::attenuates(state) || narrows) state.enable(kVertexSize, false);
    state.enable(kAttenuate, !state.has(kVertexSize));
  } else if (profile_.api) {
    state.enable(kAttenuate, check::api_has(*profile_.api, Feature::kAttenuation));
  } else if (!has(Feature::kAttenuation) && !has(Feature::kMinMax)) {
    state.enable(kAttenuate);
  }
}

void Scope::choose_boxes(State& state) const {
  const std::uint32_t most = pack_xy(profile_.max_framebuffer, profile_.max_framebuffer);
  std::uint32_t framebuffer = state.get(Reg::kFramebuffer);
  for (const auto& [feature, bit, min, max] :
       {std::tuple{Feature::kScissor, control::kScissor, Reg::kScissorMin, Reg::kScissorMax},
        {Feature::kViewportCut, control::kViewportCut, Reg::kViewportMin, Reg::kViewportMax}}) {
    if (!has(feature)) {
      // Scenes cut large points to keep them cheap. The framebuffer can do a part of that.
      if (state.has(bit)) framebuffer = least_of(framebuffer, state.get(max));
      state.enable(bit, false);
      for (const Reg reg : {min, max}) state.set(reg, info(reg).reset);
    } else if (profile_.api) {
      state.set(min, least_of(state.get(min), info(max).reset));
      state.set(max, most_of(least_of(state.get(max), info(max).reset), state.get(min)));
    }
  }
  if (profile_.api) framebuffer = most_of(framebuffer, pack_xy(1, 1));
  if (profile_.api || profile_.max_framebuffer < kMaxFramebufferSize) {
    framebuffer = least_of(framebuffer, most);
  }
  state.set(Reg::kFramebuffer, framebuffer);
}

State Scope::nearest(State state) const {
  if (!declared_) return state;
  for (const auto& [reg, input] : kFloatInputs) {
    state.set_float(reg, grid(input).nearest(state.get_float(reg)));
  }
  choose_shape(state);
  choose_size_source(state);
  choose_boxes(state);
  const Grid sizes = state.has(control::kVertexSize) ? grid(Input::kPointSize) : size_grid(state);
  state.set_float(Reg::kPointSize, sizes.nearest(state.get_float(Reg::kPointSize)));
  for (const auto& [reg, input] : kFloatInputs) {
    state.set_float(reg, state_grid(input, state).nearest(state.get_float(reg)));
  }
  if (capacity_) state = capacity_->nearest(state);
  // With no port for the threshold, that has its default again.
  if (profile_.lacking_for(state) == Feature::kFade) state.enable(control::kFade, false);
  return as_drawn(state, config_);
}

Submission Scope::nearest(const Submission& point) const {
  if (!declared_) return point;
  auto [vertex, state] = point;
  const bool was_from_vertex = state.has(control::kVertexSize);
  const bool from_vertex = nearest(state).has(control::kVertexSize);
  // The size goes along to the other source.
  if (from_vertex && !was_from_vertex) {
    vertex.size = state.get_float(Reg::kPointSize);
    vertex.flags |= Vertex::kSizeWritten;
  } else if (was_from_vertex && !from_vertex) {
    state.set_float(Reg::kPointSize, vertex.size);
  }
  state = nearest(state);

  vertex.x = grid(Input::kX).nearest(vertex.x);
  vertex.y = grid(Input::kY).nearest(vertex.y);
  vertex.z = grid(Input::kZ).nearest(vertex.z);
  for (std::size_t i = 0; i < kEyeInputs.size(); ++i) {
    vertex.eye.at(i) = grid(kEyeInputs.at(i)).nearest(vertex.eye.at(i));
  }
  if (from_vertex) vertex.size = size_grid(state).nearest(vertex.size);
  if (profile_.api) {
    // An application must write the size, unless the design gives it a default.
    const bool written =
        from_vertex && ((vertex.flags & Vertex::kSizeWritten) != 0 || !profile_.default_size);
    vertex.flags = written ? Vertex::kSizeWritten : 0;
    if (!written) vertex.size = 0;
  }
  return {capacity_ ? capacity_->nearest(vertex) : vertex, state};
}

std::optional<Point> Scope::set_up(const Submission& point) const {
  exact::Limits limits = profile_.limits;
  const exact::Range sizes = profile_.sizes(point.state);
  limits.square_sizes = limits.disc_sizes = sizes;
  std::optional<Point> result = exact::set_up(point.vertex, point.state, limits);
  if (!result) return result;
  const auto rounded = [](double value, double origin, double step) {
    return origin + std::floor((value - origin) / step + 0.5) * step;
  };
  if (result->width < sizes.high) {
    result->width = sizes.clamp(rounded(result->width, sizes.low, profile_.size_granularity));
  }
  if (result->shape == Shape::kAliased) return result;
  for (double* at : {&result->x, &result->y}) {
    *at = rounded(*at, 0, std::ldexp(1, -profile_.subpixel_bits));
  }
  return result;
}

std::array<std::uint32_t, 2> trial_values(Reg reg) {
  if (info(reg).format == RegFormat::kPair) return {pack_xy(6, 5), pack_xy(11, 10)};
  if (info(reg).format == RegFormat::kFloat) return {float_bits(0.5F), float_bits(3)};
  return {0, info(reg).mask};
}

}  // namespace pru::stimulus
