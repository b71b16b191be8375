#include <bit>
#include <limits>

#include "tb/verify/stimulus/scene_list.hpp"
#include "tb/verify/stimulus/size_scenes.hpp"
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

void rounding_ties(Sketch& s) {
  for (const double base : {0., 7.}) {
    for (const double tie : {0., 0.5, s.position_step() / 2, -s.position_step() / 2}) {
      for (const float at : s.positions().around(base + tie)) {
        s.point(at, 9.3, 3);
        s.point(9.3, at, 2);
      }
    }
  }
  for (const double tie : {2., 2.5, 3.5, 2 + s.size_step() / 2, 2.5 - s.size_step() / 2}) {
    for (const float size : s.sizes().around(tie)) s.point(20.5, 20.5, size);
  }
}

// 3, 4, 5: the circle goes exactly through a sample or a corner; and just inside and outside.
void tangents(Sketch& s) {
  const auto samples = s.samples();
  for (const double nudge : {-s.position_step(), 0., s.position_step()}) {
    for (const exact::SamplePosition& sample : samples) {
      const double x = 20 + sample.x + nudge;
      const double y = 20 + sample.y + nudge;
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
    const double size = s.largest_size() * (1 - step * 0.0043);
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
  s.framebuffer(33, 30);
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
  const int end = s.scope.largest_framebuffer().x1;
  for (const int side : {kMaxFramebufferSize, 32767}) {
    s.framebuffer(side, side);
    for (const double at : {end / 2. - 0.3, end - 3.3, end - 0.5, end + 0., end + 1.7, end + 9.}) {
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
  s.framebuffer(end, end);
  if (size <= 256) s.point(size / 2 + 3.3, size / 2 + 2.9, size);
  const bool is_cheap = size <= 256 || s.scope.has(check::Feature::kScissor);
  for (const Box& box : {Box{0, end / 7, end, end / 7 + 2}, {end / 3, 0, end / 3 + 2, end}}) {
    if (!is_cheap) break;
    s.cut(kScissor, box);
    s.point(size / 2 + 3.3, size / 2 + 2.9, size);
    s.point(size / 2 + 4, size / 2 + 4.5, size - 1.3);
  }
  s.cut(kScissor, {0, 0, 6, 6});
  for (const double reach : {-1., 0., 3.}) {
    s.point(reach - size / 2, 3, size);
    s.point(3, reach - size / 2, size);
  }
  const Box all = s.scope.largest_framebuffer();
  s.framebuffer(all.x1, all.y1);
  s.cut(kScissor, {std::max(all.x1 - 6, 0), std::max(all.y1 - 6, 0), all.x1, all.y1});
  for (const double reach : {-1., 0., 3.}) s.point(all.x1 + size / 2 - reach, all.y1 - 3, size);
}

void extreme_floats(Sketch& s) {
  s.framebuffer(4, 4);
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
  // At the second place the box has a pixel, but no part of the disc, or no sample of the square.
  const bool smooth = s.scope.config().with_smooth != 0;
  s.mode(smooth ? kModes[1] : kModes[7]);
  const std::array<double, 4> places{5, smooth ? -3.5 : -3.875, -50, Floats::quiet_NaN()};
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

std::vector<Scene> directed_scenes(const Scope& scope) {
  using check::Feature;
  SceneList list(scope);
  const Interfaces& has = scope.interfaces();
  list.add("reset_state", reset_state);
  list.add_each("sizes", size_sweep, kModes);
  list.add_each("size_sources", size_sources, kShapeModes);
  list.add_each("ties", rounding_ties, kShapeModes);
  list.add_each("clamps", clamps, kShapeModes);
  list.needing(Feature::kFade).add_each("fade", fade, std::array{kModes[1], kModes[3], kModes[8]});
  list.needing(Feature::kAttenuation).add_each("attenuation", attenuation, kShapeModes);
  list.needing(Feature::kAttenuation).add("small_denominators", small_denominators);
  list.add_each("tangents", tangents, kModes);
  list.needing(Feature::kSmooth).add("centres_on_grid_lines", centres_on_grid_lines);
  list.add_each("edges", edges, kShapeModes);
  list.add_each("far_corner", far_corner, kShapeModes);
  list.add_each("extreme_floats", extreme_floats, kShapeModes);
  list.add_each("state_changes", state_changes, kShapeModes);
  list.add("shape_changes", shape_changes);
  list.add("outcome_changes", outcome_changes);
  list.needing(has.tags, "tags").add("wide_tags", wide_tags);
  list.add("no_points", [](Sketch& /*sketch*/) {});
  list.add("full_rate", crowd);
  list.needing(has.back_pressure, "back-pressure").add("back_pressure", crowd, {.stall = 0.8});
  list.add("idle_input", crowd, {.idle = 0.8});
  list.needing(has.back_pressure, "back-pressure")
      .add("stall_and_idle", crowd, {.stall = 0.5, .idle = 0.5});
  list.needing(has.back_pressure, "back-pressure")
      .add("long_stall", crowd, {}, {.long_stall = 3000});
  list.add("reset_in_mid_point", crowd, {}, {.reset_after = 60});
  list.add("reset_when_full", crowd, {.stall = 0.9}, {.apb = 0.5, .reset_after = 100});
  list.add("reset_of_registers", state_changes, {}, {.apb = 0.2, .reset_after = 400});
  list.needing(has.registers, "our register map")
      .add("apb_in_traffic", crowd, {.stall = 0.5, .idle = 0.2}, {.apb = 0.7});
  list.needing(has.registers, "our register map")
      .add("clear_in_traffic", crowd, {.stall = 0.3}, {.apb = 0.3, .clear = true});
  list.needing(has.registers, "our register map")
      .add("address_map", state_changes, {.stall = 0.5}, {.sweep_map = true});
  list.add_each("largest", largest,
                std::array{kModes[0], kModes[1], kModes[5], kModes[6], kModes[10]});
  list.needing(scope.has_small_sprites(), "sprites smaller than its squares")
      .add_each("small_sprites", small_sprites,
                std::array{kModes[0], kModes[1], kModes[6], kModes[8], kModes[10]});
  if (scope.declared()) add_design_scenes(list);
  if (has.flush) {
    list.add("flush_in_mid_point", crowd, {}, {.reset_after = 60, .flush = true});
    list.add("flush_when_full", crowd, {.stall = 0.9},
             {.apb = 0.5, .reset_after = 100, .flush = true});
    list.add("flush_among_writes", state_changes, {},
             {.apb = 0.2, .reset_after = 400, .flush = true});
  }
  return std::move(list.scenes);
}

}  // namespace pru::stimulus
