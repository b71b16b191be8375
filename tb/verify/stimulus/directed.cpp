#include <bit>
#include <functional>

#include "pru/core/samples.hpp"
#include "tb/verify/stimulus/sketch.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::stimulus {
namespace {

using Floats = std::numeric_limits<float>;
using control::kScissor;
using control::kViewportCut;

constexpr std::array kSpecialFloats{0.0F,          Floats::denorm_min(),
                                    Floats::min(), 1e-20F,
                                    1.5F,          32768.0F,
                                    65540.0F,      0x1p23F,
                                    0x1p31F,       0x1p32F,
                                    1e20F,         Floats::max(),
                                    kInfinity,     Floats::quiet_NaN()};

void size_sweep(Sketch& s) {
  s.set(Reg::kFadeThreshold, 0);
  for (const double size :
       {0.01, 0.125, 0.3, 0.75, 1., 1.5, 2., 2.25, 2.5, 3., 4.7, 8., 13., 40.}) {
    for (const double offset : {0., 0.5, 0.83, 1., 1.25}) s.point(30 + offset, 31 - offset, size);
  }
  s.point(31, 31, 1);  // With two samples, the two diagonal pixels of a quad.
  s.state.enable(control::kFlipT, false);
  for (const double y : {21.2, 21.6}) s.point(20.3, y, 5);
  s.state.enable(control::kMultisample, false);
  s.point(20.3, 21.6, 5);
  s.state.enable(control::kSmooth);
  s.point(20.3, 21.6, 5);
}

void rounding_ties(Sketch& s) {
  for (const double base : {0., 7.}) {
    for (const double tie : {0., 0.5, s.position_step() / 2, -s.position_step() / 2}) {
      for (const float at : around(base + tie)) {
        s.point(at, 9.3, 3);
        s.point(9.3, at, 2);
      }
    }
  }
  for (const double tie : {2., 2.5, 3.5, 2 + s.size_step() / 2, 2.5 - s.size_step() / 2}) {
    for (const float size : around(tie)) s.point(20.5, 20.5, size);
  }
}

void size_sources(Sketch& s) {
  for (const auto& [attenuate, a] : {std::pair{true, 4}, {true, 1}, {false, 4}}) {
    s.state.enable(control::kAttenuate, attenuate);
    s.attenuation(a, 0, 0);
    for (const bool from_vertex : {true, false}) {
      s.state.enable(control::kVertexSize, from_vertex);
      s.point(10.2, 10.7, 7);
      s.point(10.2, 10.7, 7).flags = 0;
      s.point(10.2, 10.7, 7).flags = ~Vertex::kSizeWritten;
      s.point(10.2, 10.7, 7).flags = ~0U;
    }
  }
}

void clamps(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  for (const auto& [min, max] : {std::pair{2.5, 6.25}, {6.25, 2.5}, {3., 3.}, {0., 0.}}) {
    s.set(Reg::kSizeMin, min);
    s.set(Reg::kSizeMax, max);
    for (const double size : {1., min, 4., max, 9.}) {
      for (const float near : around(size)) s.point(30.4, 30.1, near);
    }
  }
  s.set(Reg::kSizeMax, kInfinity);
  for (const double limit : {s.least_size(), s.largest_size()}) {
    for (const double step : {-s.size_step(), 0., s.size_step()}) {
      s.point(30.5, 30.5, limit + step);
      s.point(31 + limit / 2, 30.5, limit + step);
    }
  }
}

void fade(Sketch& s) {
  s.cut(kScissor, {26, 26, 36, 36});
  for (const double threshold : {0., 0.05, 1., 3.3, 4., 2 * s.largest_size()}) {
    s.set(Reg::kFadeThreshold, threshold);
    for (const double part : {0.001, 0.25, 0.5, 0.9, 1.1}) s.point(30.2, 30.9, threshold * part);
    for (const double step : {-s.size_step(), 0., s.size_step()}) {
      s.point(30.2, 30.9, threshold + step);
    }
  }
  s.set(Reg::kFadeThreshold, 4);
  for (const Color alpha : {0, 1, 128, 254, 255}) {
    for (const double size : {2., 5.}) s.point(30, 30, size).color = rgba(1, 2, 3, alpha);
  }
  s.state.enable(control::kFade, false);
  s.point(30, 30, 2);
}

// Each octave below 1, on and between the samples and pixel centres, and at the screen's edge.
void small_sprites(Sketch& s) {
  s.state.enable(control::kSmallSprites);
  s.set(Reg::kFadeThreshold, 0);
  const auto samples = sample_offsets(s.state.samples(s.config.max_samples));
  for (int octave = 0; octave <= s.config.small_sprite_bits() + 1; ++octave) {
    for (const double mantissa : {1., 1.37, 1.99}) {
      const double size = std::ldexp(mantissa, -octave);
      s.state.enable(control::kFlipT, mantissa > 1);
      for (const double side : {-0.5, 0., 0.5, 0.7}) {
        for (const SampleOffset& sample : {samples.front(), samples.back()}) {
          const double x = sample.x / 16.;
          const double y = sample.y / 16.;
          s.point(20 + x + side * size, 21 + y, size);
          s.point(21 + x, y + side * size, size);
        }
      }
    }
  }
  for (const double threshold : {0.01, 0.6, 1., 3.}) {
    s.set(Reg::kFadeThreshold, threshold);
    for (const double size : {0., 0.3, 0.5, 0.9}) s.point(30.45, 31.55, size);
  }
  s.attenuation(16, 0, 0);
  for (const double size : {0.1, 1.1, 3.}) s.point(30.45, 31.55, size);
  s.attenuation(1, 0, 0);
  s.set(Reg::kFadeThreshold, 0);
  clamps(s);
}

void attenuation(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  for (const bool z_only : {false, true}) {
    s.state.enable(control::kEyeZOnly, z_only);
    for (const float d : {0.F, 0.01F, 0.0625F, 0.7F, 5.F, 900.F, 32767.F, 1e6F}) {
      s.eye = {0.48F * d, -0.36F * d, -0.8F * d};
      const double unit = d == 0 ? 1 : d;
      for (int terms = 0; terms < 8; ++terms) {
        s.attenuation((terms & 1) * 0.7, (terms >> 1 & 1) * 1.3 / unit,
                      (terms >> 2) * 0.9 / (unit * unit));
        s.point(30.3, 30.6, 5.3);
      }
    }
    s.point(30.3, 30.6, 5.3).eye[2] = -kInfinity;
  }
  s.eye = {3, 0, -4};
  for (const double a : {-1., 3., 4., 5., 0x1p15}) {
    s.attenuation(a, -1, 0);
    s.point(30.3, 30.6, 2);
    s.attenuation(a, 0, 0x1p-30);
    s.point(30.3, 30.6, 65536);
  }
}

// Denominators far below their terms, or below any normal float, with sizes to match.
void small_denominators(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  s.eye = {0, 0, -1};
  for (int bits = 1; bits < 16; ++bits) {
    s.attenuation(1, std::ldexp(1, -bits) - 1, 0);
    s.point(30.3, 30.6, std::ldexp(3, -bits / 2));
  }
  s.eye = {0, 0, -0x1p-65F};
  s.attenuation(0, 0, Floats::min());
  for (const float size : around(Floats::min())) s.point(30.3, 30.6, size);
}

// 3, 4, 5: the circle goes exactly through a sample or a corner; and just inside and outside.
void tangents(Sketch& s) {
  const auto samples = sample_offsets(s.state.samples(s.config.max_samples));
  for (const double nudge : {-s.position_step(), 0., s.position_step()}) {
    for (const SampleOffset& sample : samples) {
      const double x = 20 + sample.x / 16. + nudge;
      const double y = 20 + sample.y / 16. + nudge;
      s.point(x + 0.75, y + 1, 2.5);
      for (const double side : {-1., 1.}) s.point(x + side, y + side, 2);
    }
    s.point(20.75 + nudge, 21, 2.5);
    for (const double size : {1., 2., 10.}) s.point(20 + nudge, 20.5 + nudge, size);
    s.point(20 + nudge, 20, 10);
  }
}

// A corner on an axis of the disc takes no caps, whose error would show at the poles of large
// discs.
void centres_on_grid_lines(Sketch& s) {
  s.mode(kModes[1]);
  s.cut(kScissor, {18, 18, 22, 22});
  for (int step = 0; step < 100; ++step) {
    const double size = s.config.max_disc_size * (1 - step * 0.0043);
    const double beyond_pole = 20.1 + step * 0.008 + size / 2;
    s.point(20, beyond_pole, size);
    s.point(beyond_pole, 20, size);
  }
}

void edges_of(Sketch& s, const Box& box) {
  const double middle_x = (box.x0 + box.x1) / 2.;
  const double middle_y = (box.y0 + box.y1) / 2.;
  for (const double out : {-2., -1.5, 0., 1., 1.5, 2., 2.5, 9.}) {
    for (const double x : {box.x0 - out, middle_x, box.x1 + out}) {
      for (const double y : {box.y0 - out, middle_y, box.y1 + out}) s.point(x, y, 4);
    }
  }
}

void edges(Sketch& s) {
  s.state.set(Reg::kFramebuffer, pack_xy(33, 30));
  edges_of(s, {0, 0, 33, 30});
  s.cut(kViewportCut, {4, 3, 24, 27});
  edges_of(s, {4, 3, 24, 27});
  s.cut(kScissor, {7, 6, 21, 20});
  edges_of(s, {7, 6, 21, 20});
  for (const Box& box : {Box{9, 9, 10, 10}, {9, 9, 9, 12}, {12, 12, 8, 8}, {8, 8, 32767, 32767}}) {
    s.cut(kScissor, box);
    s.point(9.5, 9.5, 6);
  }
}

void far_corner(Sketch& s) {
  constexpr int kEnd = kMaxFramebufferSize;
  for (const int side : {kEnd, 32767}) {
    s.state.set(Reg::kFramebuffer, pack_xy(side, side));
    for (const double at : {8191.7, kEnd - 3.3, kEnd - 0.5, kEnd + 0., kEnd + 1.7, kEnd + 9.}) {
      s.point(at, at, 4.5);
      s.point(5.2, at, 3);
      s.point(at, 5.2, 3);
    }
  }
  s.state.set(Reg::kFramebuffer, 0);
  s.point(0, 0, 4);
}

// Strips across the largest point keep this cheap, and still reach its every row and column.
void largest(Sketch& s) {
  const double size = s.largest_size();
  const int end = static_cast<int>(size) + 8;
  s.state.set(Reg::kFramebuffer, pack_xy(end, end));
  if (size <= 256) s.point(size / 2 + 3.3, size / 2 + 2.9, size);
  for (const Box& box : {Box{0, end / 7, end, end / 7 + 2}, {end / 3, 0, end / 3 + 2, end}}) {
    s.cut(kScissor, box);
    s.point(size / 2 + 3.3, size / 2 + 2.9, size);
    s.point(size / 2 + 4, size / 2 + 4.5, size - 1.3);
  }
  s.cut(kScissor, {0, 0, 6, 6});
  for (const double reach : {-1., 0., 3.}) {
    s.point(reach - size / 2, 3, size);
    s.point(3, reach - size / 2, size);
  }
  constexpr int kEnd = kMaxFramebufferSize;
  s.state.set(Reg::kFramebuffer, pack_xy(kEnd, kEnd));
  s.cut(kScissor, {kEnd - 6, kEnd - 6, kEnd, kEnd});
  for (const double reach : {-1., 0., 3.}) s.point(kEnd + size / 2 - reach, kEnd - 3, size);
}

void extreme_floats(Sketch& s) {
  s.state.set(Reg::kFramebuffer, pack_xy(4, 4));
  s.attenuation(0.5, 0.125, 0.01);
  s.eye = {1, 2, -2};
  const State plain = s.state;
  for (const float magnitude : kSpecialFloats) {
    for (const float value : {magnitude, -magnitude}) {
      for (float Vertex::*field : {&Vertex::x, &Vertex::y, &Vertex::z, &Vertex::size}) {
        s.point(1.2, 1.7, 3).*field = value;
      }
      for (std::size_t axis = 0; axis < 3; ++axis) s.point(1.2, 1.7, 3).eye.at(axis) = value;
      for (std::size_t i = 0; i < kRegisters.size(); ++i) {
        if (kRegisters[i].format != RegFormat::kFloat) continue;
        const auto reg = static_cast<Reg>(i);
        s.state.set_float(reg, value);
        s.state.enable(control::kVertexSize, reg != Reg::kPointSize);
        s.point(1.2, 1.7, reg == Reg::kPointSize ? value : 3);
        s.state = plain;
      }
    }
  }
}

// Each write must reach the point after it, and not the point before.
void state_changes(Sketch& s) {
  s.state.enable(control::kVertexSize, false);
  s.attenuation(0.5, 0.1, 0.02);
  s.eye = {1, 2, -2};
  s.cut(kScissor, {8, 8, 14, 14});
  s.cut(kViewportCut, {8, 8, 14, 14});
  s.set(Reg::kFadeThreshold, 2);
  const State plain = s.state;
  const auto between_points = [&](Reg reg, std::uint32_t value) {
    s.point(11.2, 10.7, 5);
    s.state.set(reg, value);
    s.point(11.2, 10.7, reg == Reg::kPointSize ? std::bit_cast<float>(value) : 5);
    s.state = plain;
  };
  for (std::size_t bit = 0; bit < control::kNames.size(); ++bit) {
    between_points(Reg::kControl, plain.get(Reg::kControl) ^ 1U << bit);
  }
  for (std::uint32_t log2 = 0; log2 < 8; ++log2) between_points(Reg::kSamplesLog2, log2);
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    const auto reg = static_cast<Reg>(i);
    if (info(reg).format == RegFormat::kPair) between_points(reg, pack_xy(11, 10));
    if (info(reg).format != RegFormat::kFloat) continue;
    for (const float value : {3.F, 7.F}) between_points(reg, float_bits(value));
  }
}

void shape_changes(Sketch& s) {
  for (const Mode& first : kModes) {
    for (const Mode& second : kModes) {
      s.mode(first);
      s.point(10.4, 10.8, 3.3);
      s.mode(second);
      s.point(12.1, 11.5, 1.2);
    }
  }
}

// Drawn; a disc whose box meets the screen while it does not; off screen; and not a number.
void outcome_changes(Sketch& s) {
  s.mode(kModes[1]);
  const std::array<double, 4> places{5, -3.5, -50, Floats::quiet_NaN()};
  for (const double first : places) {
    for (const double second : places) {
      s.point(first, first, 8);
      s.point(second, second, 8);
    }
  }
}

void wide_tags(Sketch& s) {
  for (int bit = 0; bit < 32; ++bit) {
    s.next_tag = 1U << bit;
    s.point(5.5, 5.5, 1);
  }
  s.next_tag = ~0U - 1;
  s.point(5.5, 5.5, 1);
}

// Enough to fill every FIFO and stage: runs of one-quad points, of discarded ones and of large
// ones.
void crowd(Sketch& s) {
  for (const Mode& mode : kShapeModes) {
    s.mode(mode);
    s.point(30, 30, 24);
    for (int i = 0; i < 150; ++i) s.point(2.5 + 2 * (i % 29), 4.5, 1);
    for (int i = 0; i < 40; ++i) s.point(i % 8 < 5 ? -20 : 9.7, i, 2.6);
  }
}

void reset_state(Sketch& s) {
  s.state = State();
  s.point(4, 4, 1);
  s.point(16383.5, 16383.5, 1);
  s.state.enable(kScissor | kViewportCut);
  s.state.set(Reg::kSamplesLog2, 2);
  for (const double at : {0., 16384.}) s.point(at, at, 1);
  for (const double size : {0.5, 9.}) s.point(8.3, 8.3, size);
}

}  // namespace

std::vector<Scene> directed_scenes(const Config& config) {
  const Config resolved = config.resolved();
  std::vector<Scene> scenes;
  const auto add = [&](const std::string& name, const std::function<void(Sketch&)>& draw,
                       const Traffic& traffic = {}, const Disturbances& disturbances = {}) {
    scenes.push_back({"directed." + name, {}, traffic, disturbances});
    Sketch sketch(resolved, scenes.back().commands);
    draw(sketch);
  };
  const auto add_each = [&](const std::string& name, void (*draw)(Sketch&),
                            std::span<const Mode> modes) {
    for (const Mode& mode : modes) {
      add(name + "." + std::string(mode.name), [&](Sketch& sketch) {
        sketch.mode(mode);
        draw(sketch);
      });
    }
  };
  add("reset_state", reset_state);
  add_each("sizes", size_sweep, kModes);
  add_each("size_sources", size_sources, kShapeModes);
  add_each("ties", rounding_ties, kShapeModes);
  add_each("clamps", clamps, kShapeModes);
  add_each("fade", fade, std::array{kModes[1], kModes[3], kModes[8]});
  add_each("attenuation", attenuation, kShapeModes);
  add("small_denominators", small_denominators);
  add_each("tangents", tangents, kModes);
  add("centres_on_grid_lines", centres_on_grid_lines);
  add_each("edges", edges, kShapeModes);
  add_each("far_corner", far_corner, kShapeModes);
  add_each("extreme_floats", extreme_floats, kShapeModes);
  add_each("state_changes", state_changes, kShapeModes);
  add("shape_changes", shape_changes);
  add("outcome_changes", outcome_changes);
  add("wide_tags", wide_tags);
  add("no_points", [](Sketch& /*sketch*/) {});
  add("full_rate", crowd);
  add("back_pressure", crowd, {.stall = 0.8});
  add("idle_input", crowd, {.idle = 0.8});
  add("stall_and_idle", crowd, {.stall = 0.5, .idle = 0.5});
  add("long_stall", crowd, {}, {.long_stall = 3000});
  add("reset_in_mid_point", crowd, {}, {.reset_after = 60});
  add("reset_when_full", crowd, {.stall = 0.9}, {.apb = 0.5, .reset_after = 100});
  add("reset_of_registers", state_changes, {}, {.apb = 0.2, .reset_after = 400});
  add("apb_in_traffic", crowd, {.stall = 0.5, .idle = 0.2}, {.apb = 0.7});
  add("clear_in_traffic", crowd, {.stall = 0.3}, {.apb = 0.3, .clear = true});
  add("address_map", state_changes, {.stall = 0.5}, {.sweep_map = true});
  add_each("largest", largest, std::array{kModes[0], kModes[1], kModes[5], kModes[6], kModes[10]});
  add_each("small_sprites", small_sprites,
           std::array{kModes[0], kModes[1], kModes[6], kModes[8], kModes[10]});
  return scenes;
}

}  // namespace pru::stimulus
