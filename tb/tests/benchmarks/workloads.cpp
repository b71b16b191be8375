#include "tb/tests/benchmarks/workloads.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pru/core/random.hpp"
#include "pru/io/input.hpp"

namespace pru::bench {
namespace {

constexpr std::array kShapes{Shape::kAliased, Shape::kSmooth, Shape::kSampledDisc, Shape::kSquare};

State state_for(Shape shape) {
  State state;
  state.set(Reg::kFramebuffer, pack_xy(kScreenSize, kScreenSize));
  state.enable(control::kSmooth, shape == Shape::kSmooth);
  state.enable(control::kSquare, shape == Shape::kSquare);
  state.set(Reg::kSamplesLog2, shape == Shape::kSampledDisc ? 2 : 0);
  return state;
}

// Adds points to a workload until they are worth its cycles.
class Builder {
 public:
  Builder(std::string name, int cycles) : workload(std::move(name)), cycles_left_(cycles) {}

  [[nodiscard]] bool wants_more() const { return cycles_left_ > 0; }
  void use(const State& state) { write_changes(state_, state, workload); }
  float mixed_size() { return static_cast<float>(std::exp2(6 * std::pow(random.uniform(), 3))); }

  // At a place within `margin` of the screen.
  void add(float size, double margin = 0) {
    const auto place = [&] {
      return static_cast<float>(random.uniform(-margin, kScreenSize + margin));
    };
    const auto across = [&] { return static_cast<float>(random.uniform(-30, 30)); };
    const Vertex vertex{.x = place(),
                        .y = place(),
                        .eye = {across(), across(), static_cast<float>(random.uniform(-115, -80))},
                        .size = size,
                        .color = static_cast<Color>(random.bits()) | rgba(0, 0, 0),
                        .tag = static_cast<std::uint32_t>(workload.vertices.size()),
                        .flags = Vertex::kSizeWritten};
    workload.draw({&vertex, 1});
    const bool on_screen =
        std::min(vertex.x, vertex.y) >= 0 && std::max(vertex.x, vertex.y) < kScreenSize;
    cycles_left_ -= on_screen ? (size + 1) * (size + 1) / 4 : 1;
  }

  Workload workload;
  Random random{1};

 private:
  State state_;
  double cycles_left_;
};

// Sizes from 1 to 64, most of them small, from the vertices.
Workload make_mixed(std::string name, Shape shape, int samples_log2, int cycles, double margin) {
  Builder builder(std::move(name), cycles);
  builder.workload.shape = shape;
  State state = state_for(shape);
  state.enable(control::kVertexSize);
  state.set(Reg::kSamplesLog2, samples_log2);
  builder.use(state);
  while (builder.wants_more()) builder.add(builder.mixed_size(), margin);
  return std::move(builder.workload);
}

// Smooth discs of one size, with their centres anywhere in `centres`, under a scissor box.
Workload make_clipped(std::string name, float size, const Box& centres, const Box& scissor,
                      int points) {
  Builder builder(std::move(name), 0);
  State state = state_for(Shape::kSmooth);
  state.enable(control::kScissor);
  state.set(Reg::kScissorMin, pack_xy(scissor.x0, scissor.y0));
  state.set(Reg::kScissorMax, pack_xy(scissor.x1, scissor.y1));
  state.set_float(Reg::kPointSize, size);
  builder.use(state);
  for (int n = 0; n < points; ++n) {
    builder.add(size);
    Vertex& vertex = builder.workload.vertices.back();
    vertex.x = static_cast<float>(builder.random.uniform(centres.x0, centres.x1));
    vertex.y = static_cast<float>(builder.random.uniform(centres.y0, centres.y1));
  }
  return std::move(builder.workload);
}

Workload make_state_changes(int cycles) {
  Builder builder("state change each point", cycles);
  builder.workload.changes_state = true;
  while (builder.wants_more()) {
    State state = state_for(builder.random.pick(kShapes));
    const auto size = static_cast<float>(builder.random.uniform(1, 6));
    state.set_float(Reg::kPointSize, size);
    builder.use(state);
    builder.add(size);
  }
  return std::move(builder.workload);
}

}  // namespace

std::string Uniform::name() const {
  return fmt::format("{} {}{}", shape_name(shape), size, attenuated ? " attenuated" : "");
}

std::vector<Uniform> shapes_and_sizes() {
  std::vector<Uniform> all;
  for (const Shape shape : kShapes) {
    for (const float size : {1.F, 3.3F, 16.F, 64.F}) all.push_back({shape, size});
  }
  return all;
}

void Workload::write(Reg reg, std::uint32_t value) {
  writes_.emplace_back(vertices.size(), Write{reg, value});
}

void Workload::draw(std::span<const Vertex> more) {
  vertices.insert(vertices.end(), more.begin(), more.end());
}

void Workload::replay(CommandSink& sink) const {
  std::size_t drawn = 0;
  for (const auto& [before, write] : writes_) {
    if (before > drawn) sink.draw(std::span(vertices).subspan(drawn, before - drawn));
    drawn = before;
    sink.write(write.reg, write.value);
  }
  sink.draw(std::span(vertices).subspan(drawn));
}

Workload make_uniform(const Uniform& uniform, int cycles) {
  Builder builder(uniform.name(), cycles);
  builder.workload.uniform = uniform;
  builder.workload.shape = uniform.shape;
  State state = state_for(uniform.shape);
  state.set_float(Reg::kPointSize, uniform.size * (uniform.attenuated ? 2.F : 1.F));
  if (uniform.attenuated) {  // A denominator of 4 at d = 100.
    state.set_float(Reg::kAttenuationB, 0.02F);
    state.set_float(Reg::kAttenuationC, 0.0001F);
  }
  builder.use(state);
  while (builder.wants_more()) builder.add(uniform.size);
  return std::move(builder.workload);
}

std::vector<Workload> make_workloads(int cycles, const std::filesystem::path& cloud,
                                     const Config& config) {
  std::vector<Workload> all;
  for (Uniform uniform : shapes_and_sizes()) {
    all.push_back(make_uniform(uniform, cycles));
    uniform.attenuated = true;
    all.push_back(make_uniform(uniform, cycles));
  }
  all.push_back(make_mixed("mixed sizes, aliased", Shape::kAliased, 0, cycles, 0));
  all.push_back(make_mixed("mixed sizes, smooth", Shape::kSmooth, 0, cycles, 0));
  all.push_back(make_mixed("mixed sizes, sampled x16", Shape::kSampledDisc, 4, cycles, 0));
  all.push_back(make_mixed("mixed sizes, square x4", Shape::kSquare, 2, cycles, 0));
  all.push_back(make_mixed("96% off screen, smooth", Shape::kSmooth, 0, cycles, 2 * kScreenSize));
  constexpr Box kScreen{0, 0, kScreenSize, kScreenSize};
  all.push_back(make_clipped("clipped: a sliver at the side", 256, {-127, 200, -127, 800}, kScreen,
                             cycles / 16));
  all.push_back(make_clipped("clipped: a strip 2 wide", 64, {490, 100, 510, 900},
                             {500, 0, 502, kScreenSize}, cycles / 32));
  all.push_back(
      make_clipped("clipped: only the box in view", 256, {-93, -93, -92, -92}, kScreen, cycles));
  all.push_back(make_state_changes(cycles));
  if (!cloud.empty()) {
    io::InputOptions options;
    options.config = config;
    io::read_input(cloud, options, all.emplace_back(cloud.filename().string()));
  }
  return all;
}

}  // namespace pru::bench
