// Directed scenes for a design that declares its limits. They assume no size or position: each
// comes from its profile and its ports.
#include <algorithm>
#include <cmath>
#include <functional>

#include "tb/verify/stimulus/scene_list.hpp"
#include "tb/verify/stimulus/size_scenes.hpp"

namespace pru::stimulus {
namespace {

constexpr std::array kSpecialValues{0.F, std::numeric_limits<float>::denorm_min(), 0x1p31F,
                                    kInfinity, std::numeric_limits<float>::quiet_NaN()};

// A pixel corner with even coordinates, as far inside a small framebuffer as the design allows.
double middle(const Sketch& s) {
  const Box all = s.scope.largest_framebuffer();
  const int quads = std::min({Sketch::kSide, all.x1, all.y1}) / 4;
  return 2 * quads;
}

void point_on_axis(Sketch& s, bool along_x, double along, double across, double size) {
  s.point(along_x ? along : across, along_x ? across : along, size);
}

// With sizes from the vertex and from the state, where the design tells the two apart.
void for_each_source(Sketch& s, const std::function<void()>& draw) {
  for (const bool from_vertex : {false, true}) {
    s.state.enable(control::kVertexSize, from_vertex);
    if (s.held().has(control::kVertexSize) == from_vertex) draw();
  }
}

// A design breaks a tie in one way, in every column and row, and anywhere in the framebuffer.
void grid_ties(Sketch& s) {
  const Box all = s.scope.largest_framebuffer();
  const double m = middle(s);
  s.set(Reg::kFadeThreshold, 0);
  s.framebuffer(all.x1, all.y1);
  for (const double size : {s.least_size(), 1., 1.5, 2., 3., 4.}) {
    for (int i = 0; i < 16; ++i) s.point(m + (i & 3) / 2., m + (i >> 2) / 2., size);
  }
  const double least = s.least_size();
  for (const exact::SamplePosition& sample : s.samples()) {
    for (const double size : {least, least + s.size_step(), std::ceil(least) + 1}) {
      for (const double side : {-size / 2, size / 2}) {
        for (const double pixel : {m, m + 1}) {
          s.point(pixel + sample.x + side, pixel + sample.y, size);
          s.point(pixel + sample.x, pixel + sample.y + side, size);
        }
      }
    }
  }
  for (int bit = 0; 1 << bit <= std::max(all.x1, all.y1); ++bit) {
    for (const double size : {1., 2.}) {
      const double at = (1 << bit) + (size - 1) / 2;
      s.point(at, 3 + (size - 1) / 2, size);
      s.point(3 + (size - 1) / 2, at, size);
    }
  }
  for (const double tie : {0., 0.5, s.position_step() / 2}) {
    for (const double pixel : {0., 1., m}) {
      for (const float x : s.scope.grid(Input::kX).around(pixel + tie)) s.point(x, m, 3);
      for (const float y : s.scope.grid(Input::kY).around(pixel + tie)) s.point(m, y, 3);
    }
  }
}

// Points off the design's grid, which a tolerance lets it draw in several ways. Each comes again
// whole pixels away, where it must look the same.
void shifts(Sketch& s) {
  const Box all = s.scope.largest_framebuffer();
  const double m = middle(s);
  const double off = std::max({s.position_step() / 4, s.positions().step(), 0x1p-9});
  s.set(Reg::kFadeThreshold, 0);
  s.framebuffer(all.x1, all.y1);
  for (const double size : {1., 2.}) {
    for (const double steps : {-2., -1., 1., 2., 3.}) {
      const double fraction = (size - 1) / 2 + steps * off;
      for (const double at : {m, m + 1, m + 2, m + 3, std::floor(all.x1 / 2.) + 1, all.x1 - 4.}) {
        s.point(at + fraction, m + fraction, size);
        s.point(m + fraction, at + fraction, size);
      }
    }
  }
}

// Small points all over one quad.
void subpixels(Sketch& s) {
  const double m = middle(s);
  const double least = s.least_size();
  const std::array sizes{least, 1., least + s.size_step(), 1.25, 1.5, 2., 2.75, 3., 0.75, 4.5, 1.};
  s.set(Reg::kFadeThreshold, 0);
  for (int i = 0; i < 512; ++i) {
    s.state.enable(control::kFlipT, i < 256);
    s.point(m + (i * 5 % 32) / 16., m + ((i / 16 + i * 3) % 32) / 16., sizes.at(i % sizes.size()));
  }
}

// Both ends of a point that may be wide, in a framebuffer of one row and in one of one column.
void measure(Sketch& s, double size, std::initializer_list<double> offsets) {
  const double width = std::clamp(size, s.least_size(), s.largest_size());
  const int length = static_cast<int>(width) + 8;
  const State before = s.state;
  for (const bool along_x : {true, false}) {
    s.framebuffer(along_x ? length : 1, along_x ? 1 : length);
    const Box clip = s.held().clip_box();
    for (const double offset : offsets) {
      point_on_axis(s, along_x, 2 + offset + width / 2, 0.5, size);
      if ((along_x ? clip.x1 : clip.y1) >= length) continue;
      point_on_axis(s, along_x, 2 + offset - width / 2, 0.5, size);
    }
  }
  s.state = before;
}

void size_steps(Sketch& s) {
  const double m = middle(s);
  const double least = s.least_size();
  const double largest = s.largest_size();
  const double step = s.size_step();
  s.set(Reg::kFadeThreshold, 0);
  for_each_source(s, [&] {
    const Grid sizes = s.sizes();
    for (const double bound : {least, largest}) {
      for (const float size : sizes.around(bound)) measure(s, size, {0.5});
    }
    const double whole = std::ceil(least);
    for (const double tie : {least + step / 2, least + 1.5 * step, whole + 0.5, whole + 1.5}) {
      for (const float size : sizes.around(tie)) s.point(m + 0.5, m + 0.5, size);
    }
    for (const double size : {1., 1.5, 2., 8., 16.}) s.point(m, m, size);
    for (const float size : {sizes.low(), sizes.high()}) measure(s, size, {0.5});
  });
  for (int n = 0; n < 40; ++n) s.point(m + n % 5 * 0.25, m + n % 3 * 0.25, least + n * step);
  // An edge on a pixel's centre and a step to each side shows a width that is wrong by one step.
  const double nudge = std::max(s.position_step(), s.positions().step());
  for (const double size : {least / 2, largest - step, largest, largest + step, 2 * largest}) {
    measure(s, size, {0.5 - nudge, 0.5, 0.5 + nudge});
  }
  // Each bit of the size on its own, also above the largest size.
  for (int bit = 1; bit < 16 && (1 << bit) < s.sizes().high(); ++bit) {
    measure(s, (1 << bit) + 1, {0.25});
  }
  for (const auto& [reg, bound] :
       {std::pair{Reg::kSizeMin, std::ceil(least) + 1}, {Reg::kSizeMax, std::ceil(least) + 1}}) {
    const State before = s.state;
    s.set(reg, bound);
    for (const float size : s.sizes().around(bound)) s.point(m + 0.25, m + 0.5, size);
    s.state = before;
  }
  s.set(Reg::kSizeMin, std::ceil(least) + 1);
  s.set(Reg::kSizeMax, std::ceil(least));
  s.point(m, m, 2);
}

void across_edges(Sketch& s) {
  const Box clip = s.held().clip_box();
  const double inner_x = std::floor((clip.x0 + clip.x1) / 2.) + 0.5;
  const double inner_y = std::floor((clip.y0 + clip.y1) / 2.) + 0.5;
  for (const double wanted : {0., 2., 5.}) {
    const double size = std::clamp(wanted, s.least_size(), s.largest_size());
    const double half = size / 2;
    for (const double out : {-half, 0., s.positions().step() + s.position_step(), half - 0.25, half,
                             half + 1, half + 3}) {
      for (const double x : {clip.x0 - out, clip.x1 + out}) s.point(x, inner_y, size);
      for (const double y : {clip.y0 - out, clip.y1 + out}) s.point(inner_x, y, size);
    }
    s.point(clip.x0, clip.y0, size);
    s.point(clip.x1 - 0.5, clip.y1 - 0.5, size);
  }
}

void boxes(Sketch& s) {
  const Box all = s.scope.largest_framebuffer();
  s.set(Reg::kFadeThreshold, 0);
  for (const auto& [width, height] :
       {std::pair{all.x1, all.y1}, {all.x1 - 1, all.y1 - 2}, {9, 6}, {1, 1}, {0, 0}}) {
    s.framebuffer(std::max(width, 0), std::max(height, 0));
    across_edges(s);
  }
  s.framebuffer(32767, 32767);
  s.point(1.5, 1.5, 2);
  for (const std::uint32_t which : {control::kScissor, control::kViewportCut}) {
    for (const Box& box : {Box{5, 4, 11, 9}, {3, 3, 4, 4}, {3, 3, 3, 6}}) {
      s.cut(which, box);
      if (s.held().has(which)) across_edges(s);
    }
    s.state.enable(which, false);
  }
}

// The ends of each port, and each of its bits: a sum that wraps brings a far point into view.
void port_ends(Sketch& s) {
  const double m = middle(s);
  for (const bool along_x : {true, false}) {
    const Grid& grid = s.scope.grid(along_x ? Input::kX : Input::kY);
    for (const int side : {2 * static_cast<int>(m), kMaxFramebufferSize}) {
      s.framebuffer(along_x ? side : 2, along_x ? 2 : side);
      for (const float end : {grid.low(), grid.above(grid.low()), grid.high()}) {
        for (const double size : {1., 4., s.largest_size()})
          point_on_axis(s, along_x, end, 1, size);
      }
    }
    s.framebuffer(Sketch::kSide, Sketch::kSide);
    for (int bit = 5; bit < 24; ++bit) {
      for (const double at : {m + (1 << bit), m - (1 << bit)}) {
        if (grid.holds(at)) point_on_axis(s, along_x, at, m, 3);
      }
    }
  }
  for (int bit = 0; bit < 32; ++bit) {
    for (const Color color : {1U << bit, ~(1U << bit)}) s.point(m + 0.5, m + 0.5, 1).color = color;
  }
  for (const float z : {0.F, 0.5F, 1.F}) s.point(m + 0.5, m + 0.5, 1).z = z;
  for (const float magnitude : kSpecialValues) {
    for (const float value : {magnitude, -magnitude}) {
      s.framebuffer(4, 4);
      for_each_source(s, [&] { s.point(1.5, 1.5, value); });
      s.point(1.5, 1.5, 2).z = value;
      s.point(value, 1.5, 2);
      s.point(1.5, value, 2);
    }
  }
}

// Fade and alpha, at the design's own sizes.
void weights(Sketch& s) {
  const double m = middle(s);
  const Grid& thresholds = s.scope.grid(Input::kThreshold);
  const double least = s.least_size();
  s.framebuffer(static_cast<int>(m) + 4, 4);
  for (const double wanted :
       {0., std::ceil(least) + 1, static_cast<double>(thresholds.above(s.largest_size()))}) {
    s.set(Reg::kFadeThreshold, wanted);
    const double threshold = s.held().get_float(Reg::kFadeThreshold);
    for (const double size : {least, threshold, threshold + 1, 4.}) {
      for (const Color alpha : {0, 128, 255})
        s.point(m + 0.5, 1.5, size).color = rgba(9, 8, 7, alpha);
    }
  }
  for (const float magnitude : kSpecialValues) {
    for (const float value : {magnitude, -magnitude}) {
      s.set(Reg::kFadeThreshold, value);
      s.point(m, 2, 2);
    }
  }
}

// Distances and coefficients at the ends of their ports.
void attenuation_ends(Sketch& s) {
  const Grid& eye = s.scope.grid(Input::kEyeZ);
  s.framebuffer(6, 6);
  for (const bool z_only : {false, true}) {
    s.state.enable(control::kEyeZOnly, z_only);
    for (const float z : {0.F, eye.above(0x1p-12), 1.F, -1.F, 0x1p16F, eye.low(), eye.high()}) {
      s.eye = {0, 0, z};
      for (int terms = 0; terms < 8; ++terms) {
        s.attenuation(2 * (terms & 1), terms >> 1 & 1, terms >> 2);
        s.point(3.25, 2.5, 4);
      }
    }
  }
  s.state.enable(control::kEyeZOnly, false);
  s.eye = {0, 0, 1};
  for (const Reg reg : {Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC}) {
    for (const double value : {0.25, 0.5, -1.}) {
      s.attenuation(0, 0, 0);
      s.set(reg, value);
      s.point(3.25, 2.5, 2);
    }
  }
}

// Each way in which one point's state can differ from the next one's.
void state_steps(Sketch& s) {
  const double m = middle(s);
  const auto step = [&](const std::function<void(State&)>& change) {
    const State before = s.state;
    s.point(m + 0.25, m + 0.5, 3);
    change(s.state);
    s.point(m + 0.25, m + 0.5,
            s.state.has(control::kVertexSize) ? 3 : s.state.get_float(Reg::kPointSize));
    s.state = before;
  };
  for_each_source(s, [&] {
    s.state = s.held();
    for (std::uint32_t bit = 1; bit < control::kSmallSprites; bit <<= 1) {
      step([&](State& state) { state.enable(bit, !state.has(bit)); });
    }
    for (const Mode& mode : s.scope.modes()) {
      step([&](State& state) { state.set(Reg::kSamplesLog2, mode.samples_log2); });
    }
    step([](State& state) {
      state.enable(control::kSmooth);
      state.enable(control::kMultisample, false);
    });
    for (std::size_t i = 0; i < kRegisters.size(); ++i) {
      const auto reg = static_cast<Reg>(i);
      if (!s.scope.varies(reg)) continue;
      for (const std::uint32_t value : trial_values(reg)) {
        step([&](State& state) { state.set(reg, value); });
      }
    }
    for (const std::size_t which : {0, 1}) {
      step([&](State& state) {
        for (std::size_t i = 0; i < kRegisters.size(); ++i) {
          state.set(static_cast<Reg>(i), trial_values(static_cast<Reg>(i)).at(which));
        }
      });
    }
    s.state.enable(control::kAttenuate);
  });
  for (const bool attenuate : {false, true}) {
    for (const double a : {1., 2.}) {
      s.state.enable(control::kAttenuate, attenuate);
      s.attenuation(a, 0, 0);
      for_each_source(s, [&] {
        for (const std::uint32_t flags : {0U, Vertex::kSizeWritten}) s.point(m, m, 3).flags = flags;
      });
    }
  }
}

// Every pair of: drawn, just off the screen, far off, and not a number. Then every pair of shapes.
void sequences(Sketch& s) {
  s.framebuffer(6, 6);
  const Box clip = s.held().clip_box();
  for (const bool high_side : {false, true}) {
    const auto beyond = [&](double out) {
      out += s.least_size() / 2;
      return high_side ? clip.x1 + out : clip.x0 - out;
    };
    const std::array<double, 4> places{2.5, beyond(0.5), beyond(3), kSpecialValues.back()};
    for (const double first : places) {
      for (const double second : places) {
        for (const double x : {first, second}) {
          const bool not_finite = std::isnan(x) && !s.positions().holds(x);
          s.point(not_finite ? 2.5 : x, 2.5, x == 2.5 ? 2 : s.least_size()).z =
              not_finite ? kInfinity : 0.5F;
        }
      }
    }
  }
  for (const Mode& first : s.scope.modes()) {
    for (const Mode& second : s.scope.modes()) {
      for (const Mode& mode : {first, second}) {
        s.mode(mode);
        s.point(2.5, 3.25, 2);
      }
    }
  }
}

}  // namespace

void add_design_scenes(SceneList& list) {
  const std::vector<Mode>& modes = list.scope().modes();
  std::vector<Mode> shapes;  // Each at the least sample count that the design has.
  for (const Mode& mode : modes) {
    if (shapes.empty() || shapes.back().shape() != mode.shape()) shapes.push_back(mode);
  }
  list.add_each("grid_ties", grid_ties, modes);
  list.add_each("shifts", shifts, shapes);
  list.add_each("subpixels", subpixels, modes);
  list.add_each("size_steps", size_steps, shapes);
  list.add_each("boxes", boxes, shapes);
  list.add_each("port_ends", port_ends, shapes);
  list.add_each("weights", weights, modes);
  list.needing(check::Feature::kAttenuation).add_each("attenuation_ends", attenuation_ends, shapes);
  list.needing(check::Feature::kAttenuation).add_each("attenuation_bits", attenuation_bits, shapes);
  list.add_each("state_steps", state_steps, modes);
  list.add("sequences", sequences);
}

}  // namespace pru::stimulus
