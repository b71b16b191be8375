#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "pru/core/commands.hpp"
#include "pru/core/random.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::stimulus {

/// Builds a scene's commands. It writes a register when a point needs it changed, and gives each
/// point a colour and a depth of its own. Its queries tell where the design's edges and ties are;
/// Scope::fit then rounds the values to its ports.
///
///     Sketch sketch(scope, commands);
///     sketch.mode(kModes[1]);
///     sketch.point(4.5, 4.5, 1);
class Sketch {
 public:
  static constexpr int kSide = 64;

  /// Starts with a framebuffer of kSide pixels a side, and sizes from the vertex.
  Sketch(const Scope& aim, Recording& commands) : scope(aim), commands_(commands) {
    state.set(Reg::kFramebuffer, pack_xy(kSide, kSide));
    state.enable(control::kVertexSize);
  }

  void mode(const Mode& mode) { mode.apply(state); }
  void framebuffer(int width, int height) { state.set(Reg::kFramebuffer, pack_xy(width, height)); }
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

  /// The state that the design will be given for `state`.
  [[nodiscard]] State held() const { return scope.nearest(state); }
  [[nodiscard]] Shape shape() const { return held().shape(scope.profile().limits.max_samples); }
  [[nodiscard]] std::vector<exact::SamplePosition> samples() const { return scope.samples(held()); }
  [[nodiscard]] const Grid& positions() const { return scope.grid(Input::kX); }
  [[nodiscard]] Grid sizes() const { return scope.size_grid(held()); }
  [[nodiscard]] double position_step() const {
    return std::ldexp(1, -scope.profile().subpixel_bits);
  }
  [[nodiscard]] double size_step() const { return scope.profile().size_granularity; }
  [[nodiscard]] double least_size() const { return scope.profile().sizes(held()).low; }
  [[nodiscard]] double largest_size() const { return scope.profile().sizes(held()).high; }

  const Scope& scope;
  State state;
  std::array<float, 3> eye{};
  std::uint32_t next_tag = 0;

 private:
  Recording& commands_;
  State written_;
};

}  // namespace pru::stimulus
