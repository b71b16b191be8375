// What a design's ports can hold.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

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

  bool back_pressure = false;  ///< It has `out.ready`.
  bool input_stalls = false;   ///< It has `in.ready`.
  bool apb = false;            ///< It has an APB port.
  bool our_registers = false;  ///< That port has our map, and is written while points are inside.
  int tag_bits = 0;            ///< 0: no tag comes out. Any tags may be sent all the same.

  [[nodiscard]] const std::optional<Format>& format(Input input) const {
    return formats.at(static_cast<std::size_t>(input));
  }
  [[nodiscard]] bool has(Input input) const { return format(input).has_value(); }

  /// The nearest state that the design can be given: values are rounded and saturated, and what
  /// has no port gets its default. Features that the profile lacks are left as they are.
  [[nodiscard]] State nearest(const State& state) const;
  /// Likewise for a vertex. Its tag stays.
  [[nodiscard]] Vertex nearest(const Vertex& vertex) const;
  /// Likewise for each point and its state. A design must be given nothing else.
  [[nodiscard]] Recording nearest(const Recording& commands) const;

  /// Why `nearest` would do more to this point than round it, if it would.
  [[nodiscard]] std::optional<std::string> obstacle(const check::Submission& point) const;

  /// What the port for `input` is given, for a point and a state that are their own nearest.
  [[nodiscard]] double value(Input input, const Vertex& vertex, const State& state) const;
};

}  // namespace pru::ports
