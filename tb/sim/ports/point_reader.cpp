#include "tb/sim/ports/point_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "pru/core/error.hpp"

namespace pru::ports {
namespace {

// The numbers on the ports, and those that are built in.
class InputValues {
 public:
  InputValues(const PortMap& map, Memory memory) {
    for (std::size_t n = 0; n < kInputCount; ++n) {
      const std::optional<Format>& format = map.capacity.formats.at(n);
      if (format && format->kind == Format::Kind::kBuiltIn) values_.at(n) = format->low();
    }
    for (const auto* drives : {&map.of_point, &map.of_state}) {
      for (const auto& [input, wire] : *drives) {
        const Format format = map.capacity.format(input).value_or(Format{});
        values_.at(static_cast<std::size_t>(input)) = format.decode(wire.read(memory));
      }
    }
  }

  [[nodiscard]] bool has(Input input) const { return at(input).has_value(); }
  [[nodiscard]] double number(Input input, double otherwise = 0) const {
    return at(input).value_or(otherwise);
  }
  [[nodiscard]] float real(Input input) const { return static_cast<float>(number(input)); }
  [[nodiscard]] int whole(Input input, int otherwise = 0) const {
    constexpr double kLargest = 0x7fff;
    return static_cast<int>(std::fmin(std::fmax(number(input, otherwise), 0), kLargest));
  }
  [[nodiscard]] bool has_box(Input first) const {
    return std::any_of(&at(first), &at(first) + 6, [](const auto& v) { return v.has_value(); });
  }
  /// The box's two corners, as a register holds each.
  [[nodiscard]] std::array<std::uint32_t, 2> corners(Input first) const {
    const auto end = [&](int axis) {
      const double extent = number(first + 4 + axis, kMaxFramebufferSize);
      const double far = number(first + 2 + axis, number(first + axis) + extent);
      return static_cast<int>(std::fmin(std::fmax(far, 0), kMaxFramebufferSize));
    };
    return {pack_xy(whole(first), whole(first + 1)), pack_xy(end(0), end(1))};
  }

 private:
  [[nodiscard]] const std::optional<double>& at(Input input) const {
    return values_.at(static_cast<std::size_t>(input));
  }

  std::array<std::optional<double>, kInputCount> values_{};
};

// What a design with no port for a control bit does all the time.
State implied_state(const Capacity& capacity) {
  using check::Feature;
  const check::Profile& profile = capacity.profile;
  State state;
  state.set(Reg::kFramebuffer, pack_xy(capacity.max_framebuffer, capacity.max_framebuffer));
  state.enable(control::kSmooth, profile.has(Feature::kSmooth) && !profile.has(Feature::kAliased));
  state.enable(control::kSquare, profile.has(Feature::kSquare));
  state.enable(control::kFade, capacity.has(Input::kThreshold));
  state.enable(control::kFlipT, profile.flips_t());
  state.enable(control::kScissor, capacity.has_box(Input::kScissorX0));
  state.enable(control::kViewportCut, capacity.has_box(Input::kViewportX0));
  return state;
}

void read_shape(const InputValues& values, State& state) {
  using enum Input;
  for (Input bit = kSmooth; bit <= kViewportCut; bit = bit + 1) {
    const std::uint32_t mask = 1U << (static_cast<int>(bit) - static_cast<int>(kSmooth));
    if (values.has(bit)) state.enable(mask, values.number(bit) != 0);
  }
  if (values.has(kSamplesLog2)) state.set(Reg::kSamplesLog2, values.whole(kSamplesLog2));
  if (values.has(kSamples)) {
    state.set(Reg::kSamplesLog2, std::bit_width(static_cast<unsigned>(values.whole(kSamples)) / 2));
  }
  if (!values.has(kShape)) return;
  const auto shape = static_cast<Shape>(values.whole(kShape));
  state.enable(control::kSmooth, shape == Shape::kSmooth);
  state.enable(control::kSquare, shape == Shape::kSquare);
  if (shape != Shape::kSquare) state.enable(control::kMultisample, shape == Shape::kSampledDisc);
}

void read_boxes(const InputValues& values, State& state) {
  using enum Input;
  const auto size = static_cast<int>(state.get(Reg::kFramebuffer));
  state.set(Reg::kFramebuffer,
            pack_xy(values.whole(kWidth, size & 0xffff), values.whole(kHeight, size >> 16)));
  const auto read = [&](Input first, Reg min, Reg max) {
    if (!values.has_box(first)) return;
    state.set(min, values.corners(first)[0]);
    state.set(max, values.corners(first)[1]);
  };
  read(kScissorX0, Reg::kScissorMin, Reg::kScissorMax);
  read(kViewportX0, Reg::kViewportMin, Reg::kViewportMax);
  if (!values.has_box(kClipX0)) return;
  read(kClipX0, Reg::kScissorMin, Reg::kFramebuffer);
  state.enable(control::kScissor, state.get(Reg::kScissorMin) != 0);
}

void read_size(const Capacity& capacity, const InputValues& values, check::Submission& point) {
  using enum Input;
  auto& [vertex, state] = point;
  for (const auto& [input, reg] : kFloatRegisters) {
    if (values.has(input)) state.set_float(reg, values.real(input));
  }
  const bool written = values.has(kSize) && values.number(kSizeWritten, 1) != 0;
  vertex.size = values.real(kSize);
  vertex.flags = written ? Vertex::kSizeWritten : 0;
  if (capacity.has(kVertexSize) || !values.has(kSize)) return;
  // With no bit to choose, `in.size` carries the size whatever its source.
  if (!written && values.has(kPointSize)) return;
  if (capacity.profile.has(check::Feature::kVertexSize)) return state.enable(control::kVertexSize);
  state.set_float(Reg::kPointSize, vertex.size);
}

}  // namespace

check::Submission read_point(const PortMap& map, Memory memory, const State& written) {
  using enum Input;
  const Capacity& capacity = map.capacity;
  const InputValues values(map, memory);
  check::Submission point{{.x = values.real(kX),
                           .y = values.real(kY),
                           .z = values.real(kZ),
                           .eye = {values.real(kEyeX), values.real(kEyeY), values.real(kEyeZ)},
                           .color = 0,
                           .tag = static_cast<std::uint32_t>(values.number(kTag))},
                          capacity.our_registers ? written : implied_state(capacity)};
  for (int n = 0; n < 4; ++n) {
    const Format level{Format::Kind::kUnorm, 8};
    point.vertex.color |= static_cast<Color>(level.encode(values.number(kRed + n, 1))) << 8 * n;
  }
  read_shape(values, point.state);
  if (!capacity.our_registers && point.state.has(control::kSquare)) {
    point.state.enable(control::kSmallSprites, capacity.profile.has_small_sprites());
  }
  read_boxes(values, point.state);
  read_size(capacity, values, point);

  // A verdict on another number than the design was given would be no verdict on the design.
  for (const auto& [input, wire] : map.of_point) {
    if (input > kAlpha || input == kSizeWritten) continue;
    const Format format = capacity.format(input).value_or(Format{});
    const double given = values.number(input);
    const double held =
        input == kSize ? point.vertex.size : capacity.value(input, point.vertex, State());
    if (format.encode(held) == wire.read(memory) || std::isnan(given)) continue;
    throw InputError(fmt::format("{} is {}, and the model holds only {}", key_of(input), given,
                                 input >= kRed ? "colours of 8 bits" : "32-bit floats"));
  }
  return point;
}

}  // namespace pru::ports
