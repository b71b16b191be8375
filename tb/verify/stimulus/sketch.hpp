#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include "pru/core/commands.hpp"
#include "pru/core/config.hpp"
#include "pru/core/random.hpp"

namespace pru::stimulus {

/// A shape at one sample count.
struct Mode {
  std::string_view name;
  std::uint32_t control;
  std::uint32_t samples_log2;
};

inline constexpr std::array<Mode, 11> kModes{{{"aliased", 0, 0},
                                              {"smooth", control::kSmooth, 0},
                                              {"sampled2", 0, 1},
                                              {"sampled4", 0, 2},
                                              {"sampled8", 0, 3},
                                              {"sampled16", 0, 4},
                                              {"square1", control::kSquare, 0},
                                              {"square2", control::kSquare, 1},
                                              {"square4", control::kSquare, 2},
                                              {"square8", control::kSquare, 3},
                                              {"square16", control::kSquare, 4}}};

/// One mode for each Shape, in its order.
inline constexpr std::array kShapeModes{kModes[0], kModes[1], kModes[3], kModes[6]};

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

inline float just_below(double value) {
  return std::nextafter(static_cast<float>(value), -kInfinity);
}
inline float just_above(double value) {
  return std::nextafter(static_cast<float>(value), kInfinity);
}
/// A value and the floats on each side of it.
inline std::array<float, 3> around(double value) {
  return {just_below(value), static_cast<float>(value), just_above(value)};
}

/// Builds a scene's commands. It writes a register when a point needs it changed, and gives each
/// point a colour and a depth of its own.
///
///     Sketch sketch(config, commands);
///     sketch.mode(kModes[1]);
///     sketch.point(4.5, 4.5, 1);
class Sketch {
 public:
  static constexpr int kSide = 64;

  /// Starts with a framebuffer of kSide pixels a side, and sizes from the vertex.
  Sketch(const Config& resolved, Recording& commands) : config(resolved), commands_(commands) {
    state.set(Reg::kFramebuffer, pack_xy(kSide, kSide));
    state.enable(control::kVertexSize);
  }

  void mode(const Mode& mode) {
    state.enable(control::kSmooth | control::kSquare, false);
    state.enable(mode.control);
    state.set(Reg::kSamplesLog2, mode.samples_log2);
  }
  void set(Reg reg, double value) { state.set_float(reg, static_cast<float>(value)); }
  void attenuation(double a, double b, double c) {
    set(Reg::kAttenuationA, a);
    set(Reg::kAttenuationB, b);
    set(Reg::kAttenuationC, c);
  }
  /// `which` is control::kScissor or control::kViewportCut.
  void cut(std::uint32_t which, const Box& box) {
    const bool scissor = which == control::kScissor;
    state.enable(which);
    state.set(scissor ? Reg::kScissorMin : Reg::kViewportMin, pack_xy(box.x0, box.y0));
    state.set(scissor ? Reg::kScissorMax : Reg::kViewportMax, pack_xy(box.x1, box.y1));
  }

  /// The size goes where the state takes it from. The result is valid until the next point.
  Vertex& point(double x, double y, double size) {
    if (!state.has(control::kVertexSize)) set(Reg::kPointSize, size);
    write_changes(written_, state, commands_);
    const std::uint64_t noise = mix_bits(next_tag + 1ULL);
    return std::get<Vertex>(commands_.commands.emplace_back(
        Vertex{.x = static_cast<float>(x),
               .y = static_cast<float>(y),
               .z = static_cast<float>(noise >> 40) * 0x1p-24F,
               .eye = eye,
               .size = state.has(control::kVertexSize) ? static_cast<float>(size) : 3,
               .color = static_cast<Color>(noise) | (next_tag % 2 == 0 ? rgba(0, 0, 0, 255) : 0),
               .tag = next_tag++,
               .flags = Vertex::kSizeWritten}));
  }

  [[nodiscard]] double position_step() const { return std::ldexp(1, -config.subpixel_bits); }
  [[nodiscard]] double size_step() const { return std::ldexp(1, -config.size_frac_bits); }
  [[nodiscard]] bool draws_discs() const { return is_disc(state.shape(config.max_samples)); }
  [[nodiscard]] double least_size() const {
    if (draws_discs()) return config.min_disc_size;
    return state.has(control::kSquare) && state.has(control::kSmallSprites)
               ? config.min_sprite_size()
               : 1;
  }
  [[nodiscard]] double largest_size() const {
    return draws_discs() ? config.max_disc_size : config.max_size;
  }

  const Config& config;
  State state;
  std::array<float, 3> eye{};
  std::uint32_t next_tag = 0;

 private:
  Recording& commands_;
  State written_;
};

}  // namespace pru::stimulus
