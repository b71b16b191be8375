#include "tb/explore/workload.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "pru/core/random.hpp"
#include "tb/sim/dut/cache.hpp"

namespace pru::explore {
namespace {

constexpr int kStressSide = 768;
constexpr double kSmallPoint = 6;

double log_uniform(Random& random, double low, double high) {
  return low * std::pow(high / low, random.uniform());
}

/// Gives the point an eye position and coefficients, and returns what they divide its size by.
double attenuate_randomly(Random& random, State& state, Vertex& vertex) {
  const double scale = log_uniform(random, 0.25, 1000);
  for (float& part : vertex.eye) part = static_cast<float>(scale * random.uniform(0.2, 1));
  state.set_float(Reg::kAttenuationA,
                  random.chance(0.5) ? 0 : static_cast<float>(random.uniform()));
  state.set_float(Reg::kAttenuationB,
                  random.chance(0.5) ? 0 : static_cast<float>(random.uniform() / scale));
  state.set_float(Reg::kAttenuationC, static_cast<float>(random.uniform(0.5, 4) / scale / scale));
  const auto [constant, linear, quadratic] = exact::attenuation_terms(vertex, state);
  return std::sqrt(constant + linear + quadratic);
}

/// Moves the point until its outline passes through where it was, and cuts it to that place.
void keep_only_outline(Random& random, Shape shape, double size, State& state, Vertex& vertex) {
  const int x = static_cast<int>(vertex.x);
  const int y = static_cast<int>(vertex.y);
  state.enable(control::kScissor);
  state.set(Reg::kScissorMin, pack_xy(x - 2, y - 2));
  state.set(Reg::kScissorMax, pack_xy(x + 2, y + 2));
  const double angle = random.uniform(0, 2 * std::numbers::pi);
  const double dx = std::cos(angle);
  const double dy = std::sin(angle);
  const double reach = size / 2 / (is_disc(shape) ? 1 : std::max(std::abs(dx), std::abs(dy)));
  vertex.x += static_cast<float>(reach * dx);
  vertex.y += static_cast<float>(reach * dy);
}

/// Smooth points have the left half of the picture, and each other shape a third of the right.
Shape stress_shape(const Vertex& vertex, int samples) {
  constexpr std::array kShapes{Shape::kAliased, Shape::kSquare, Shape::kSampledDisc};
  const Shape shape = kShapes.at(static_cast<std::size_t>(3 * vertex.y / kStressSide));
  const bool smooth = 2 * vertex.x < kStressSide || (shape == Shape::kSampledDisc && samples == 1);
  return smooth ? Shape::kSmooth : shape;
}

void make_stress_point(Random& random, const exact::Limits& limits, State& state, Vertex& vertex) {
  vertex.x = static_cast<float>(random.uniform(4, kStressSide - 4));
  vertex.y = static_cast<float>(random.uniform(4, kStressSide - 4));
  vertex.color = rgba(random.integer(128, 255), random.integer(128, 255), random.integer(128, 255),
                      random.chance(0.5) ? 255 : random.integer(64, 255));
  const Shape shape = stress_shape(vertex, state.samples(kMaxSamples));
  state.enable(control::kSmooth, shape == Shape::kSmooth);
  state.enable(control::kSquare, shape == Shape::kSquare);
  state.enable(control::kMultisample,
               shape == Shape::kSampledDisc || (shape == Shape::kSquare && random.chance(0.5)));
  state.set_float(Reg::kFadeThreshold, static_cast<float>(random.uniform(1, 3)));

  const exact::Range& sizes = limits.sizes(shape);
  const bool large = random.chance(0.25);
  const double size = log_uniform(random, large ? 1 : sizes.low,
                                  large ? sizes.high : std::min(kSmallPoint, sizes.high));
  // A large disc's size error would hide every other error of its coverage.
  const bool attenuated = random.chance(0.5) && (shape != Shape::kSmooth || size < 16);
  const double divisor = attenuated ? attenuate_randomly(random, state, vertex) : 1;
  state.set_float(Reg::kPointSize, static_cast<float>(size * divisor));
  if (size > kSmallPoint) keep_only_outline(random, shape, size, state, vertex);
}

}  // namespace

void Workload::draw(std::span<const Vertex> vertices) {
  if (vertices.empty()) return;
  if (runs_.empty() || runs_.back().state != state_) runs_.push_back({state_, 0});
  for (const Vertex& vertex : vertices) {
    const auto tag = static_cast<std::uint32_t>(vertices_.size());
    vertices_.emplace_back(vertex).tag = tag;
  }
  runs_.back().end = vertices_.size();
}

std::vector<Workload::Run>::const_iterator Workload::run_of(std::size_t index) const {
  return std::ranges::upper_bound(runs_, index, {}, &Run::end);
}

const State& Workload::state_of(std::size_t index) const { return run_of(index)->state; }

void Workload::replay(std::size_t first, std::size_t end, State& current, CommandSink& sink) const {
  constexpr std::size_t kBatch = 1024;
  for (auto run = run_of(first); first < end;) {
    const std::size_t stop = std::min({end, run->end, first + kBatch});
    write_changes(current, run->state, sink);
    sink.draw(std::span(vertices_).subspan(first, stop - first));
    first = stop;
    if (first == run->end) ++run;
  }
}

void Workload::replay(CommandSink& sink) const {
  State current;
  replay(0, size(), current, sink);
}

std::string Workload::fingerprint() const {
  dut::Fingerprint print;
  const auto add = [&](const auto& items) {
    print.add_text({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
  };
  static_assert(std::has_unique_object_representations_v<State>);
  add(vertices_);
  for (const Run& run : runs_) {
    add(std::span(&run.state, 1));
    add(std::span(&run.end, 1));
  }
  add(std::array<std::int64_t, 5>{canvas_.width, canvas_.height, canvas_.samples, canvas_.y_down,
                                  canvas_.background});
  return print.hex();
}

Workload stress_set(const exact::Limits& limits, std::size_t points, std::uint64_t seed) {
  const int samples = std::min(limits.max_samples, 4);
  Workload workload;
  workload.canvas({.width = kStressSide, .height = kStressSide, .samples = samples});
  State target;
  target.set(Reg::kFramebuffer, pack_xy(kStressSide, kStressSide));
  target.set(Reg::kSamplesLog2, std::countr_zero(static_cast<unsigned>(samples)));
  State current;
  Random random(seed);
  for (std::size_t i = 0; i < points; ++i) {
    State state = target;
    Vertex vertex;
    make_stress_point(random, limits, state, vertex);
    write_changes(current, state, workload);
    workload.draw({&vertex, 1});
  }
  return workload;
}

}  // namespace pru::explore
