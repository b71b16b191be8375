// What a design's ports can hold.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "pru/check/failure.hpp"
#include "pru/check/profile.hpp"
#include "pru/core/commands.hpp"

namespace pru::ports {

/// A number that goes into a design. Those from kWidth on are state.
enum class Input : std::uint8_t {
  // clang-format off
  kX, kY, kZ, kEyeX, kEyeY, kEyeZ, kSize, kSizeWritten, kRed, kGreen, kBlue, kAlpha, kTag,
  kWidth, kHeight, kPointSize, kSizeMin, kSizeMax, kThreshold, kA, kB, kC,
  kSamples, kSamplesLog2, kShape,
  kScissorX0, kScissorY0, kScissorX1, kScissorY1, kScissorWidth, kScissorHeight,
  kViewportX0, kViewportY0, kViewportX1, kViewportY1, kViewportWidth, kViewportHeight,
  kClipX0, kClipY0, kClipX1, kClipY1, kClipWidth, kClipHeight,
  // In the order of the control bits.
  kSmooth, kSquare, kMultisample, kAttenuate, kFade, kVertexSize, kEyeZOnly, kFlipT,
  kScissorTest, kViewportCut,
  // clang-format on
};
inline constexpr std::size_t kInputCount = static_cast<std::size_t>(Input::kViewportCut) + 1;

/// As a design file spells them.
inline constexpr std::array<std::string_view, kInputCount> kInputNames{
    // clang-format off
    "x", "y", "z", "eye_x", "eye_y", "eye_z", "size", "size_written",
    "red", "green", "blue", "alpha", "tag",
    "width", "height", "point_size", "size_min", "size_max", "threshold", "a", "b", "c",
    "samples", "samples_log2", "shape",
    "scissor_x0", "scissor_y0", "scissor_x1", "scissor_y1", "scissor_width", "scissor_height",
    "viewport_x0", "viewport_y0", "viewport_x1", "viewport_y1", "viewport_width", "viewport_height",
    "clip_x0", "clip_y0", "clip_x1", "clip_y1", "clip_width", "clip_height",
    "smooth", "square", "multisample", "attenuate", "fade", "vertex_size", "eye_z_only", "flip_t",
    "scissor_test", "viewport_cut",
    // clang-format on
};

inline constexpr std::array<std::pair<Input, Reg>, 7> kFloatRegisters{
    {{Input::kPointSize, Reg::kPointSize},
     {Input::kSizeMin, Reg::kSizeMin},
     {Input::kSizeMax, Reg::kSizeMax},
     {Input::kThreshold, Reg::kFadeThreshold},
     {Input::kA, Reg::kAttenuationA},
     {Input::kB, Reg::kAttenuationB},
     {Input::kC, Reg::kAttenuationC}}};

constexpr Input operator+(Input input, int steps) {
  return static_cast<Input>(static_cast<int>(input) + steps);
}
constexpr std::string_view name_of(Input input) {
  return kInputNames.at(static_cast<std::size_t>(input));
}
/// Such as "in.x" or "state.width".
inline std::string key_of(Input input) {
  return std::string(input < Input::kWidth ? "in." : "state.").append(name_of(input));
}

/// How a field's bits stand for a number. The bits hold the number plus `offset`.
struct Format {
  enum class Kind : std::uint8_t { kUnsigned, kSigned, kUnorm, kFloat, kBuiltIn };

  Kind kind = Kind::kUnsigned;
  int bits = 0;      ///< 0 for kBuiltIn, whose only value is `-offset`.
  int fraction = 0;  ///< Of kUnsigned and kSigned.
  double offset = 0;

  [[nodiscard]] double low() const;
  [[nodiscard]] double high() const;
  /// Between two neighbouring values; 0 for floating point.
  [[nodiscard]] double step() const;

  /// Rounds to the nearest value, and saturates. Only floating point holds a NaN.
  [[nodiscard]] std::uint64_t encode(double value) const;
  [[nodiscard]] double decode(std::uint64_t code) const;
  [[nodiscard]] double nearest(double value) const { return decode(encode(value)); }
};

/// The values that a design can be given, and the kinds of traffic that it can take.
///
///     if (const Capacity* capacity = capacity_of(design)) commands = capacity->nearest(commands);
struct Capacity {
  check::Profile profile;
  /// By Input; none where the design has no port. Our own register map gives all state a format.
  std::array<std::optional<Format>, kInputCount> formats{};
  int max_framebuffer = kMaxFramebufferSize;
  /// The bits of red, green, blue and alpha that pass both into the design and out of it.
  std::array<int, 4> channel_bits{8, 8, 8, 8};

  bool back_pressure = false;  ///< It has `out.ready`.
  bool input_stalls = false;   ///< It has `in.ready`.
  bool idle = false;           ///< It has `idle`.
  bool apb = false;            ///< It has an APB port.
  bool our_registers = false;  ///< That port has our map, and is written while points are inside.
  int tag_bits = 0;            ///< 0: no tag comes out. Any tags may be sent all the same.

  [[nodiscard]] const std::optional<Format>& format(Input input) const {
    return formats.at(static_cast<std::size_t>(input));
  }
  [[nodiscard]] bool has(Input input) const { return format(input).has_value(); }
  /// Whether it has any part of the box that starts with kScissorX0, kViewportX0 or kClipX0.
  [[nodiscard]] bool has_box(Input first) const;

  /// The nearest state that the design can be given: values are rounded and saturated, and what
  /// has no port gets its default. Features that the profile lacks are left as they are.
  [[nodiscard]] State nearest(const State& state) const;
  /// Likewise for a vertex. Its tag stays.
  [[nodiscard]] Vertex nearest(const Vertex& vertex) const;
  /// The same, after the clamps of a driver that has them. The state must be its own nearest.
  [[nodiscard]] Vertex nearest(Vertex vertex, const State& state) const;
  /// Likewise for each point and its state. A design must be given nothing else.
  [[nodiscard]] Recording nearest(const Recording& commands) const;

  /// Why `nearest` would do more to this point than round it, if it would.
  [[nodiscard]] std::optional<std::string> obstacle(const check::Submission& point) const;

  /// The pixels of the clip box that a point can cover, if it grows by `margin` on each side.
  [[nodiscard]] Box reach(const check::Submission& point, double margin = 0) const;

  /// What the port for `input` is given, for a point and a state that are their own nearest.
  [[nodiscard]] double value(Input input, const Vertex& vertex, const State& state) const;
};

}  // namespace pru::ports
