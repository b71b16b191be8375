#include "tb/verify/regress/shrink.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "pru/check/failure.hpp"

namespace pru::regress {
namespace {

using check::Submission;
using PointEdit = std::function<void(Submission&)>;

// A scene as points that each carry their state, so that any of them can be left out.
struct Draft {
  stimulus::Scene bench;  // Without commands.
  std::vector<Submission> points;

  explicit Draft(const stimulus::Scene& scene)
      : bench{scene.name, {}, scene.traffic, scene.disturbances},
        points(stimulus::points_of(scene.commands)) {}

  [[nodiscard]] stimulus::Scene scene() const {
    stimulus::Scene whole = bench;
    whole.commands = stimulus::to_recording(points);
    return whole;
  }

  [[nodiscard]] bool same_as(const Draft& other) const {
    const auto fields = [](const stimulus::Scene& s) {
      return std::tie(s.traffic.stall, s.traffic.idle, s.traffic.seed, s.disturbances);
    };
    // Bit for bit, since a NaN is equal to nothing.
    using Bits = std::array<char, sizeof(Submission)>;
    const auto bits = [](const Submission& point) { return std::bit_cast<Bits>(point); };
    return fields(bench) == fields(other.bench) &&
           std::ranges::equal(points, other.points, {}, bits, bits);
  }
};

void add_state_edits(std::vector<PointEdit>& edits) {
  const auto restore = [](std::vector<Reg> registers) {
    return [registers](Submission& p) {
      for (const Reg reg : registers) p.state.set(reg, info(reg).reset);
    };
  };
  edits.emplace_back(restore({Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC}));
  for (std::uint32_t bit = 1; bit < 1U << control::kNames.size(); bit <<= 1) {
    edits.emplace_back([bit](Submission& p) { p.state.enable(bit, State().has(bit)); });
  }
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    const auto reg = static_cast<Reg>(i);
    if (reg == Reg::kFramebuffer || reg == Reg::kViewportMax) continue;
    edits.emplace_back(restore({reg}));
  }
  // These two are what a scene has when it says nothing else.
  edits.emplace_back([](Submission& p) { p.state.set(Reg::kFramebuffer, pack_xy(64, 64)); });
  edits.emplace_back(
      [](Submission& p) { p.state.set(Reg::kViewportMax, p.state.get(Reg::kFramebuffer)); });
}

void add_vertex_edits(std::vector<PointEdit>& edits) {
  edits.emplace_back([](Submission& p) { p.vertex.z = 0; });
  edits.emplace_back([](Submission& p) { p.vertex.eye = {}; });
  edits.emplace_back([](Submission& p) { p.vertex.color = Vertex().color; });
  edits.emplace_back([](Submission& p) {  // The size moves to the state.
    const bool written = (p.vertex.flags & Vertex::kSizeWritten) != 0;
    if (p.state.has(control::kVertexSize)) {
      p.state.set_float(Reg::kPointSize, written ? p.vertex.size : 1);
    }
    p.state.enable(control::kVertexSize, false);
    p.vertex.size = 0;
    p.vertex.flags = 0;
  });
  edits.emplace_back([](Submission& p) {
    const float size = p.state.get_float(Reg::kPointSize);
    if (size > 2) p.state.set_float(Reg::kPointSize, std::min(std::ceil(size / 2), 2048.F));
  });
  for (const float grid : {1.F, 4.F, 16.F, 256.F}) {
    const auto rounded = [grid](float value) {
      return std::abs(value) < 1e5F ? std::round(value * grid) / grid + 0.F : value;
    };
    for (float Vertex::*field : {&Vertex::x, &Vertex::y, &Vertex::size}) {
      edits.emplace_back([=](Submission& p) { p.vertex.*field = rounded(p.vertex.*field); });
    }
    for (const Reg reg : {Reg::kPointSize, Reg::kSizeMin, Reg::kSizeMax, Reg::kFadeThreshold}) {
      edits.emplace_back(
          [=](Submission& p) { p.state.set_float(reg, rounded(p.state.get_float(reg))); });
    }
  }
}

class Shrinker {
 public:
  Shrinker(const stimulus::Scene& scene, const stimulus::Scope& scope,
           const std::function<bool(const stimulus::Scene&)>& fails, int most_trials)
      : best_(scene), draft_(scene), scope_(scope), fails_(fails), trials_left_(most_trials) {}

  stimulus::Scene run() {
    do {
      improved_ = false;
      calm_the_bench();
      drop_points();
      simplify_points();
    } while (improved_);
    return best_;
  }

 private:
  bool attempt(const std::function<void(Draft&)>& edit) {
    if (trials_left_ == 0) return false;
    Draft draft = draft_;
    edit(draft);
    if (draft.same_as(draft_)) return false;
    --trials_left_;
    stimulus::Scene scene = draft.scene();
    if (!fails_(scene)) return false;
    best_ = std::move(scene);
    draft_ = std::move(draft);
    return improved_ = true;
  }

  void calm_the_bench() {
    attempt([](Draft& d) { d.bench.disturbances = {}; });
    attempt([](Draft& d) { d.bench.traffic = {}; });
    attempt([](Draft& d) { d.bench.traffic.idle = 0; });
    attempt([](Draft& d) { d.bench.traffic.stall = 0; });
    attempt([](Draft& d) { d.bench.disturbances.apb = 0; });
    attempt([](Draft& d) { d.bench.disturbances.clear = false; });
    attempt([](Draft& d) { d.bench.disturbances.long_stall = 0; });
    attempt([](Draft& d) { d.bench.disturbances.flush = false; });
    attempt([](Draft& d) { d.bench.disturbances.reset_after = 0; });
  }

  // Runs of points, halving their length. From the end, where what follows the fault is.
  void drop_points() {
    for (auto run = static_cast<std::ptrdiff_t>(std::bit_ceil(draft_.points.size())); run > 0;
         run /= 2) {
      for (std::ptrdiff_t end = std::ssize(draft_.points); end > 0; end -= run) {
        attempt([&](Draft& d) {
          d.points.erase(d.points.begin() + std::max<std::ptrdiff_t>(end - run, 0),
                         d.points.begin() + end);
        });
      }
    }
  }

  void simplify_points() {
    constexpr std::size_t kFew = 4;
    attempt([](Draft& d) {
      for (std::uint32_t tag = 0; Submission & point : d.points) point.vertex.tag = tag++;
    });
    std::vector<PointEdit> edits;
    add_state_edits(edits);
    add_vertex_edits(edits);
    for (const PointEdit& wanted : edits) {
      const auto edit = [&](Submission& point) {
        wanted(point);
        point = scope_.nearest(point);
      };
      if (attempt([&](Draft& d) { std::ranges::for_each(d.points, edit); })) continue;
      if (draft_.points.size() < 2 || draft_.points.size() > kFew) continue;
      for (std::size_t i = 0; i < draft_.points.size(); ++i) {
        attempt([&](Draft& d) { edit(d.points[i]); });
      }
    }
  }

  stimulus::Scene best_;
  Draft draft_;
  const stimulus::Scope& scope_;
  const std::function<bool(const stimulus::Scene&)>& fails_;
  int trials_left_;
  bool improved_ = false;
};

}  // namespace

stimulus::Scene shrink(const stimulus::Scene& scene, const stimulus::Scope& scope,
                       const std::function<bool(const stimulus::Scene&)>& fails, int most_trials) {
  return Shrinker(scene, scope, fails, most_trials).run();
}

}  // namespace pru::regress
