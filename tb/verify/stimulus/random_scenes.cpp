#include <algorithm>

#include "tb/verify/stimulus/random_commands.hpp"
#include "tb/verify/stimulus/sketch.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::stimulus {
namespace {

constexpr double kMostRandomPixels = 1e5;

// Points on the boundaries of the rules, which random_commands() meets only by chance. Each random
// number is drawn in a statement of its own or in a braced list.
class BoundaryMaker {
 public:
  BoundaryMaker(Random& random, Sketch& sketch)
      : random_(random),
        s_(sketch),
        side_(std::min({Sketch::kSide, sketch.scope.largest_framebuffer().x1,
                        sketch.scope.largest_framebuffer().y1})) {}

  void add_point() {
    if (s_.next_tag == 0 || random_.chance(0.15)) change_state();
    constexpr std::array kKinds{&BoundaryMaker::rounding_tie, &BoundaryMaker::size_boundary,
                                &BoundaryMaker::tangent, &BoundaryMaker::clip_edge};
    (this->*random_.pick(kKinds))();
  }

 private:
  int whole(int low, int high) { return static_cast<int>(random_.integer(low, high)); }
  double sign() { return random_.chance(0.5) ? 1 : -1; }
  double inside() { return random_.uniform(12, 52) * side_ / Sketch::kSide; }
  double sixteenths(int low, int high) { return whole(16 * low, 16 * high) / 16.; }

  /// The value, its neighbour on the grid, or the value half a step or a step away.
  double near(double value, double step, const Grid& grid) {
    const double moved = value + step * random_.pick(std::array{0., 0., 0., -1., -0.5, 0.5, 1.});
    return random_.chance(0.6) ? moved : random_.pick(grid.around(moved));
  }
  double near_position(double value) { return near(value, s_.position_step(), s_.positions()); }
  double near_size(double value) { return near(value, s_.size_step(), s_.sizes()); }

  void change_state() {
    s_.mode(random_.chance(0.5) ? random_.pick(s_.scope.modes()) : random_.pick(kShapeModes));
    s_.state.enable(control::kVertexSize, random_.chance(0.7));
    s_.state.enable(control::kFlipT, random_.chance(0.5));
    s_.set(Reg::kSizeMin, random_.chance(0.3) ? sixteenths(0, 4) : 0);
    s_.set(Reg::kSizeMax, random_.chance(0.3) ? sixteenths(2, 12) : kInfinity);
    s_.set(Reg::kFadeThreshold, random_.chance(0.5) ? sixteenths(0, 6) : 0);
    for (const std::uint32_t cut : {control::kScissor, control::kViewportCut}) {
      s_.cut(cut, {whole(0, 12), whole(0, 12), whole(52, 70), whole(52, 70)});
      s_.state.enable(cut, random_.chance(0.4));
    }
  }

  void put(const std::array<double, 3>& point) { s_.point(point[0], point[1], point[2]); }

  void rounding_tie() {
    const auto half = [&](int low, int high) { return whole(2 * low, 2 * high) / 2.; };
    put({near_position(half(-1, 20)), near_position(half(-1, 20)), near_size(half(0, 6))});
  }

  void size_boundary() {
    double bound = random_.pick(std::array<double, 4>{
        s_.state.get_float(Reg::kSizeMin), std::min(s_.state.get_float(Reg::kSizeMax), 12.F),
        s_.state.get_float(Reg::kFadeThreshold), s_.least_size()});
    if (s_.scope.declared() && s_.largest_size() <= side_ && random_.chance(0.15)) {
      bound = s_.largest_size();
    }
    put({inside(), inside(), near_size(bound)});
  }

  // The outline goes through a sample or a pixel's corner, by the sides of a right triangle.
  void tangent() {
    using Triple = std::array<int, 3>;
    constexpr std::array<Triple, 6> kTriples{
        {{0, 5, 5}, {3, 4, 5}, {5, 12, 13}, {8, 15, 17}, {7, 24, 25}, {20, 21, 29}}};
    auto [dx, dy, radius] = random_.pick(kTriples);
    if (!is_disc(s_.shape())) dx = radius;
    if (random_.chance(0.5)) std::swap(dx, dy);
    const double unit = whole(1, 6) / 16.;
    const exact::SamplePosition target =
        s_.shape() == Shape::kSmooth ? exact::SamplePosition{} : random_.pick(s_.samples());
    const auto centre = [&](double offset, int side) {
      const int pixel = whole(20, 40) * side_ / Sketch::kSide;
      return near_position(pixel + offset + sign() * side * unit);
    };
    put({centre(target.x, dx), centre(target.y, dy), 2 * radius * unit});
  }

  void clip_edge() {
    const Box clip = s_.held().clip_box();
    const double size = sixteenths(1, 8);
    const auto across = [&](int low, int high) {
      if (random_.chance(0.3)) return inside();
      const int edge = random_.chance(0.5) ? low : high;
      const double offset = random_.pick(std::array{0., size / 2, size / 2 + 0.5, size / 2 - 0.5});
      return near_position(edge + sign() * offset);
    };
    put({across(clip.x0, clip.x1), across(clip.y0, clip.y1), size});
  }

  Random& random_;
  Sketch& s_;
  int side_;
};

// Leaves out the writes that change nothing, so that the values after a reset matter.
Recording without_idle_writes(const Recording& all) {
  Recording kept;
  State state;
  for (const Command& command : all.commands) {
    if (const auto* write = std::get_if<Write>(&command)) {
      if (state.get(write->reg) == write->value) continue;
      state.set(write->reg, write->value);
    }
    kept.commands.push_back(command);
  }
  return kept;
}

Recording random_points(Random& random, const Scope& scope) {
  const auto points = static_cast<int>(random.integer(40, 240));
  const auto largest = static_cast<float>(std::max(1.1 * scope.config().max_disc_size, 32.));
  const auto mixed = [&](int count, RandomOptions options) {
    options.scope = &scope;
    return random_commands(random, count, options);
  };
  switch (random.integer(0, 9)) {
    case 0:
    case 1:
      return mixed(points, {});
    case 2:
    case 3:
      return mixed(points, {.extreme = true, .state_change = 0.3, .window = 24});
    case 4:
      return mixed(points / 2, {.state_change = 1, .window = 32});
    case 5:
      return mixed(points / 10,
                   {.state_change = 0.5, .large = 0.4, .largest = largest, .window = 160});
    default:
      break;
  }
  Recording commands;
  Sketch sketch(scope, commands);
  BoundaryMaker maker(random, sketch);
  for (int i = 0; i < points; ++i) maker.add_point();
  return commands;
}

Disturbances random_disturbances(Random& random) {
  Disturbances chosen;
  if (random.chance(0.25)) chosen.apb = random.pick(std::array{0.02, 0.2, 0.9});
  if (chosen.apb > 0) chosen.clear = random.chance(0.3);
  if (random.chance(0.12)) chosen.long_stall = static_cast<int>(random.integer(300, 2000));
  if (random.chance(0.15)) chosen.reset_after = static_cast<int>(random.integer(1, 150));
  chosen.flush = chosen.reset_after % 3 == 1;
  return chosen;
}

}  // namespace

std::string random_scene_name(std::uint64_t number) { return "random." + std::to_string(number); }

Scene random_scene(const Scope& scope, std::uint64_t seed, std::uint64_t number) {
  constexpr std::array kChances{0., 0., 0., 0.1, 0.3, 0.5, 0.9};
  Random random(seed, number);
  Scene scene{random_scene_name(number), without_idle_writes(random_points(random, scope)),
              Traffic{random.pick(kChances), random.pick(kChances), random.bits() >> 32},
              random_disturbances(random)};
  scope.fit(scene, kMostRandomPixels);
  return scene;
}

Scene soak_scene(const Scope& scope, std::uint64_t seed, std::uint64_t number, int points) {
  constexpr std::array kChances{0., 0., 0.1, 0.3};
  Random random(~seed, number);
  const RandomOptions options{
      .extreme = random.chance(0.3), .state_change = 0.05, .window = 48, .scope = &scope};
  Scene scene{"soak." + std::to_string(number), random_commands(random, points, options),
              Traffic{random.pick(kChances), random.pick(kChances), random.bits() >> 32}};
  // One scene in four is cut short and started again, by a reset or by a flush.
  if (random.chance(0.25)) scene.disturbances.reset_after = random.integer(1, points);
  scene.disturbances.flush = scene.disturbances.reset_after > 0 && random.chance(0.5);
  scope.fit(scene, 10 * kMostRandomPixels);
  return scene;
}

}  // namespace pru::stimulus
