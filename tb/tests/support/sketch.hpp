// Short ways to state a point, draw it, and show the result to a verdict.
#pragma once

#include <algorithm>
#include <bit>
#include <initializer_list>
#include <limits>
#include <vector>

#include "pru/check/verdict.hpp"
#include "pru/exact/engine.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {

using Drawn = Collector::Drawn;
using MakeEngine = std::unique_ptr<Engine> (*)(const Config&, Sink&);

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();
inline constexpr float kNan = std::numeric_limits<float>::quiet_NaN();
inline constexpr float kTiny = std::numeric_limits<float>::denorm_min();

/// One point on a 128 × 128 target.
struct Sketch {
  Sketch(Shape shape, float size, float x, float y) {
    state.set(Reg::kFramebuffer, pack_xy(128, 128));
    state.enable(control::kSmooth, shape == Shape::kSmooth);
    state.enable(control::kSquare, shape == Shape::kSquare);
    if (shape == Shape::kSampledDisc) samples(4);
    state.set_float(Reg::kPointSize, size);
    vertex.x = x;
    vertex.y = y;
  }

  Sketch& set(Reg reg, float value) {
    state.set_float(reg, value);
    return *this;
  }
  Sketch& enable(std::uint32_t bits, bool on = true) {
    state.enable(bits, on);
    return *this;
  }
  Sketch& samples(unsigned count) {
    state.set(Reg::kSamplesLog2, std::countr_zero(count));
    return *this;
  }
  Sketch& attenuation(float a, float b, float c, std::array<float, 3> eye = {}) {
    vertex.eye = eye;
    return set(Reg::kAttenuationA, a).set(Reg::kAttenuationB, b).set(Reg::kAttenuationC, c);
  }

  void send(CommandSink& sink) const {
    State reset;
    write_changes(reset, state, sink);
    sink.draw({&vertex, 1});
  }

  /// The width is 0 if the point was not announced.
  [[nodiscard]] Drawn draw(MakeEngine make = exact::make_engine) const {
    Collector collector;
    const auto engine = make(Config{}, collector);
    send(*engine);
    engine->finish();
    return collector.drawn.empty() ? Drawn{} : collector.drawn.front();
  }

  /// The verdict's failures, if a design gave `drawn` for this point.
  std::vector<check::Failure> judge(check::Verdict&& verdict, const Drawn& drawn) const {
    send(verdict);
    if (drawn.point.width != 0) verdict.point(drawn.point);
    if (!drawn.fragments.empty()) verdict.fragments(drawn.fragments);
    verdict.drained();
    return verdict.failures();
  }

  State state;
  Vertex vertex;
};

inline Box extent(const Drawn& drawn) {
  if (drawn.fragments.empty()) return {};
  const auto [left, right] = std::ranges::minmax(drawn.fragments, {}, &Fragment::x);
  const auto [low, high] = std::ranges::minmax(drawn.fragments, {}, &Fragment::y);
  return {left.x, low.y, right.x + 1, high.y + 1};
}

/// The rules' names, with spaces between them; empty for a pass.
inline std::string rules_broken(const std::vector<check::Failure>& failures) {
  std::string names;
  for (const check::Failure& failure : failures) {
    if (!names.empty()) names += ' ';
    names += check::rule_name(failure.fault.rule);
  }
  return names;
}

inline void run_past(check::Verdict& verdict, MakeEngine make, const Config& config,
                     const Recording& recording) {
  const auto engine = make(config, verdict);
  CommandTee both({&verdict, engine.get()});
  recording.replay(both);
  engine->finish();
}

}  // namespace pru::test
