#include "tb/sim/ports/capacity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "pru/exact/size.hpp"

namespace pru::ports {
namespace {

using enum Input;

constexpr int kLargestCoordinate = 0x7fff;

int distance(Input from, Input to) { return static_cast<int>(to) - static_cast<int>(from); }
std::uint32_t control_bit(Input input) { return 1U << distance(kSmooth, input); }

struct BoxRegisters {
  Input first;
  Input test;
  Reg min;
  Reg max;

  [[nodiscard]] Box get(const State& state) const {
    const auto low = static_cast<int>(state.get(min));
    const auto high = static_cast<int>(state.get(max));
    return {low & 0xffff, low >> 16, high & 0xffff, high >> 16};
  }
  void set(State& state, const Box& box) const {
    state.set(min, pack_xy(box.x0, box.y0));
    state.set(max, pack_xy(box.x1, box.y1));
  }
};
constexpr BoxRegisters kScissorBox{kScissorX0, kScissorTest, Reg::kScissorMin, Reg::kScissorMax};
constexpr BoxRegisters kViewportBox{kViewportX0, kViewportCut, Reg::kViewportMin,
                                    Reg::kViewportMax};

int part_of(const Box& box, int index) {
  return std::array{
      box.x0, box.y0, box.x1, box.y1, std::max(box.x1 - box.x0, 0), std::max(box.y1 - box.y0, 0)}
      .at(index);
}

// A float that the format holds too, unless it is `unorm`, where the nearest float stands for it.
float nearest_float(const Format& format, float value) {
  const auto near = static_cast<float>(format.nearest(value));
  return std::isfinite(near) && near > format.high() ? std::nextafter(near, 0.F) : near;
}

int nearest_whole(const std::optional<Format>& format, int value, int otherwise) {
  const double near = format ? format->nearest(value) : otherwise;
  return static_cast<int>(std::clamp<double>(near, 0, kLargestCoordinate));
}

Box nearest_box(const Capacity& ports, Input first, const Box& box) {
  const auto part = [&](int n, int otherwise) {
    return nearest_whole(ports.format(first + n), part_of(box, n), otherwise);
  };
  const int x0 = part(0, 0);
  const int y0 = part(1, 0);
  return {x0, y0, part(2, x0 + part(4, kMaxFramebufferSize)),
          part(3, y0 + part(5, kMaxFramebufferSize))};
}

void fit_control(const Capacity& ports, State& state) {
  using check::Feature;
  const check::Profile& profile = ports.profile;
  for (Input bit = kSmooth; bit <= kViewportCut; bit = bit + 1) {
    if (!ports.has(bit)) continue;
    state.enable(control_bit(bit), ports.format(bit)->nearest(state.has(control_bit(bit))) != 0);
  }
  if (!ports.has(kFlipT) && profile.fields.t) state.enable(control::kFlipT, profile.flips_t());
  if (!ports.has(kSquare) && !ports.has(kShape) && profile.has(Feature::kSquare)) {
    state.enable(control::kSquare);
  }
  const auto log2 = static_cast<int>(state.get(Reg::kSamplesLog2));
  const auto count = static_cast<unsigned>(nearest_whole(ports.format(kSamples), 1 << log2, 1));
  state.set(Reg::kSamplesLog2,
            nearest_whole(ports.format(kSamplesLog2), log2, std::bit_width(count / 2)));
}

// The format that a register's value travels in, if it does.
const std::optional<Format>& carrier(const Capacity& ports, Input input) {
  const bool with_vertex = input == kPointSize && !ports.has(input) && !ports.has(kVertexSize);
  return ports.format(with_vertex ? kSize : input);
}

void fit_sizes(const Capacity& ports, State& state) {
  const bool neutral = !ports.has(kAttenuate) && !state.has(control::kAttenuate);
  if (ports.has(kThreshold) && !ports.has(kFade) && !state.has(control::kFade)) {
    state.set_float(Reg::kFadeThreshold, 0);
  }
  for (const auto& [input, reg] : kFloatRegisters) {
    const std::optional<Format>& format = carrier(ports, input);
    // A design with no threshold does not fade, which its profile says.
    if (input == kThreshold && !format) continue;
    if (!format || (neutral && input != kPointSize && input != kThreshold)) {
      state.set(reg, info(reg).reset);
    }
    if (format) state.set_float(reg, nearest_float(*format, state.get_float(reg)));
  }
  if (!neutral) return;
  // The ports may be too narrow for the values that change nothing.
  state.enable(control::kAttenuate);
  const exact::Range sizes = ports.profile.sizes(state);
  const exact::Range limits = exact::user_clamp(state);
  state.enable(control::kAttenuate,
               exact::attenuates(state) || limits.low > sizes.low || limits.high < sizes.high);
}

void fit_boxes(const Capacity& ports, State& state) {
  const auto size = static_cast<int>(state.get(Reg::kFramebuffer));
  const auto side = [&](Input input, int value) {
    return nearest_whole(ports.format(input), value,
                         ports.has_box(kClipX0) ? value : ports.max_framebuffer);
  };
  const Box whole{0, 0, side(kWidth, size & 0xffff), side(kHeight, size >> 16)};
  state.set(Reg::kFramebuffer, pack_xy(whole.x1, whole.y1));

  for (const BoxRegisters& box : {kScissorBox, kViewportBox}) {
    if (!ports.has_box(box.first)) continue;
    const bool neutral = !ports.has(box.test) && !state.has(control_bit(box.test));
    const Box held = nearest_box(ports, box.first, neutral ? whole : box.get(state));
    box.set(state, held);
    if (neutral && (held.x0 > 0 || held.y0 > 0 || held.x1 < whole.x1 || held.y1 < whole.y1)) {
      state.enable(control_bit(box.test));
    }
  }
  if (!ports.has_box(kClipX0)) return;
  const Box held = nearest_box(ports, kClipX0, state.clip_box());
  if (held == state.clip_box() || (held.empty() && state.clip_box().empty())) return;
  state.set(Reg::kFramebuffer, pack_xy(held.x1, held.y1));
  state.enable(control::kViewportCut, false);
  state.enable(control::kScissor, held.x0 > 0 || held.y0 > 0);
  kScissorBox.set(state, held);
}

bool holds(const std::optional<Format>& format, double value) {
  if (!format) return false;
  if (!std::isfinite(value)) return format->kind == Format::Kind::kFloat;
  const double slack = format->kind == Format::Kind::kBuiltIn ? 0 : format->step() / 2;
  return value >= format->low() - slack && value <= format->high() + slack;
}

std::string beyond(const std::optional<Format>& format, Input input, double value) {
  const std::string start = fmt::format("its {} is {}", name_of(input), static_cast<float>(value));
  if (!format) return start + ", and the design has no port for that";
  if (format->kind == Format::Kind::kBuiltIn) {
    return fmt::format("{}, and the design has {} built in", start, format->low());
  }
  return fmt::format("{}, and the port holds {} to {}", start, format->low(), format->high());
}

// Why the size that is carried is more than a rounding away from the one that was asked for.
std::optional<std::string> size_obstacle(const Capacity& ports, const check::Submission& asked,
                                         const check::Submission& carried) {
  const auto draws_otherwise = [&](const check::Submission& other) {
    const auto a = exact::set_up(carried.vertex, carried.state, ports.profile.limits);
    const auto b = exact::set_up(other.vertex, other.state, ports.profile.limits);
    return a && b && (a->width != b->width || a->fade != b->fade || a->shape != b->shape);
  };
  if (!holds(ports.format(kSize), asked.vertex.size)) {
    check::Submission other = carried;
    other.vertex.size = asked.vertex.size;
    other.vertex.flags = asked.vertex.flags;
    if (draws_otherwise(other)) return beyond(ports.format(kSize), kSize, asked.vertex.size);
  }
  for (const auto& [input, reg] : kFloatRegisters) {
    const float value = asked.state.get_float(reg);
    if (asked.state.get(reg) == carried.state.get(reg) || holds(carrier(ports, input), value)) {
      continue;
    }
    check::Submission other = carried;
    other.state.set_float(reg, value);
    other.state.set(Reg::kControl, asked.state.get(Reg::kControl));
    if (draws_otherwise(other)) return beyond(carrier(ports, input), input, value);
  }
  for (Input bit = kSmooth; bit <= kFlipT; bit = bit + 1) {
    const bool on = asked.state.has(control_bit(bit));
    if (on == carried.state.has(control_bit(bit))) continue;
    check::Submission other = carried;
    other.state.enable(control_bit(bit), on);
    const bool flips = bit == kFlipT && asked.state.has(control::kSquare);
    if (flips || draws_otherwise(other)) return beyond(ports.format(bit), bit, on ? 1 : 0);
  }
  return std::nullopt;
}

}  // namespace

bool Capacity::has_box(Input first) const {
  return std::any_of(&format(first), &format(first) + 6, [](const auto& f) { return bool{f}; });
}

State Capacity::nearest(const State& state) const {
  State near = state;
  fit_control(*this, near);
  if (profile.driver_clamps && !exact::attenuates(near)) {
    const exact::Range sizes = profile.sizes(near);
    near.set_float(
        Reg::kPointSize,
        static_cast<float>(sizes.clamp(std::fmax(near.get_float(Reg::kPointSize), 0.F))));
  }
  fit_sizes(*this, near);
  fit_boxes(*this, near);
  return near;
}

Vertex Capacity::nearest(const Vertex& vertex) const {
  Vertex near = vertex;
  if (!has(kSizeWritten) && (near.flags & Vertex::kSizeWritten) == 0 && has(kSize)) {
    near.size = 1;
    near.flags |= Vertex::kSizeWritten;
  }
  const auto fit = [&](Input input, float& number, float otherwise) {
    number = has(input) ? nearest_float(*format(input), number) : otherwise;
  };
  fit(kX, near.x, 0);
  fit(kY, near.y, 0);
  fit(kZ, near.z, std::isfinite(near.z) ? near.z : 0);
  fit(kSize, near.size, near.size);
  near.color = 0;
  for (int n = 0; n < 3; ++n) fit(kEyeX + n, near.eye.at(n), 0);
  for (int n = 0; n < 4; ++n) {
    const Format channel{Format::Kind::kUnorm, channel_bits.at(n)};
    const double level = has(kRed + n) ? channel.nearest((vertex.color >> 8 * n & 255) / 255.) : 1;
    near.color |= static_cast<Color>(std::lround(level * 255)) << 8 * n;
  }
  return near;
}

Vertex Capacity::nearest(Vertex vertex, const State& state) const {
  if (profile.driver_clamps && !exact::attenuates(state)) {
    const exact::Range sizes = profile.sizes(state);
    vertex.size = static_cast<float>(sizes.clamp(std::fmax(vertex.size, 0.F)));
  }
  return nearest(vertex);
}

Recording Capacity::nearest(const Recording& commands) const {
  Recording near;
  near.last_canvas = commands.last_canvas;
  State wanted;
  State written;
  bool changed = true;
  for (const Command& command : commands.commands) {
    if (const auto* write = std::get_if<Write>(&command)) {
      wanted.set(write->reg, write->value);
      changed = true;
      continue;
    }
    if (std::exchange(changed, false)) write_changes(written, nearest(wanted), near);
    near.commands.emplace_back(nearest(std::get<Vertex>(command), written));
  }
  return near;
}

std::optional<std::string> Capacity::obstacle(const check::Submission& point) const {
  const auto& [vertex, state] = point;
  for (Input input = kX; input <= (exact::attenuates(state) ? kEyeZ : kZ); input = input + 1) {
    const double number = value(input, vertex, state);
    const bool unused = input == kZ ? !has(input) && std::isfinite(number)
                                    : input > kZ && input < kEyeZ && state.has(control::kEyeZOnly);
    if (unused || holds(format(input), number) || (!has(input) && number == 0)) continue;
    return beyond(format(input), input, number);
  }
  const State held = nearest(state);
  const check::Submission carried{nearest(vertex, held), held};
  if (held.samples(kMaxSamples) != state.samples(kMaxSamples)) {
    return fmt::format("it has {} samples, and the ports can ask for {}",
                       state.samples(kMaxSamples), held.samples(kMaxSamples));
  }
  if (auto why = size_obstacle(*this, point, carried)) return why;
  if (held.clip_box() == state.clip_box()) return std::nullopt;
  const Box asked = reach({carried.vertex, state});
  const Box given = reach(carried);
  if (asked == given || (asked.empty() && given.empty())) return std::nullopt;
  const auto text = [](const Box& box) {
    return fmt::format("[{}, {}) x [{}, {})", box.x0, box.x1, box.y0, box.y1);
  };
  return fmt::format("it is cut to the pixels {}, and the nearest that the ports hold is {}",
                     text(state.clip_box()), text(held.clip_box()));
}

Box Capacity::reach(const check::Submission& point, double margin) const {
  const auto shape = exact::set_up(point.vertex, point.state, profile.limits);
  if (!shape) return {};
  const Box clip = point.state.clip_box();
  const double half = shape->width / 2 + 0.5 + margin;
  const auto cut = [](double edge, int low, int high) {
    return static_cast<int>(std::max<double>(low, std::min<double>(edge, high)));
  };
  return {cut(std::floor(shape->x - half), clip.x0, clip.x1),
          cut(std::floor(shape->y - half), clip.y0, clip.y1),
          cut(std::ceil(shape->x + half), clip.x0, clip.x1),
          cut(std::ceil(shape->y + half), clip.y0, clip.y1)};
}

double Capacity::value(Input input, const Vertex& vertex, const State& state) const {
  const bool own_size = state.has(control::kVertexSize);
  const bool written = (vertex.flags & Vertex::kSizeWritten) != 0;
  if (input <= kZ) return std::array{vertex.x, vertex.y, vertex.z}.at(distance(kX, input));
  if (input <= kEyeZ) {
    const bool dropped = input != kEyeZ && !has(kEyeZOnly) && state.has(control::kEyeZOnly);
    return dropped ? 0 : vertex.eye.at(distance(kEyeX, input));
  }
  if (input == kSize) {
    return own_size || has(kVertexSize) ? vertex.size : state.get_float(Reg::kPointSize);
  }
  if (input == kSizeWritten) return (own_size || has(kVertexSize) ? written : !has(kPointSize));
  if (input <= kAlpha) return (vertex.color >> 8 * distance(kRed, input) & 255) / 255.;
  if (input == kTag) return vertex.tag & (has(kTag) ? ~0U >> (32 - format(kTag)->bits) : ~0U);
  if (input <= kHeight) return state.get(Reg::kFramebuffer) >> (input == kWidth ? 0 : 16) & 0xffff;
  if (input <= kC) return state.get_float(kFloatRegisters.at(distance(kPointSize, input)).second);
  if (input == kSamples) return 1 << state.get(Reg::kSamplesLog2);
  if (input == kSamplesLog2) return state.get(Reg::kSamplesLog2);
  if (input == kShape) return static_cast<int>(state.shape(profile.limits.max_samples));
  if (input < kViewportX0) return part_of(kScissorBox.get(state), distance(kScissorX0, input));
  if (input < kClipX0) return part_of(kViewportBox.get(state), distance(kViewportX0, input));
  if (input < kSmooth) return part_of(state.clip_box(), distance(kClipX0, input));
  return state.has(control_bit(input)) ? 1 : 0;
}

}  // namespace pru::ports
