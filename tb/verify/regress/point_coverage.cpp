#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>

#include "pru/core/samples.hpp"
#include "pru/exact/size.hpp"
#include "pru/fixed/engine.hpp"
#include "tb/verify/regress/coverage.hpp"
#include "tb/verify/stimulus/sketch.hpp"

namespace pru::regress {
namespace {

// Whether `value` is on a tie, which is `offset` past a multiple of `period`, or a float from one.
std::optional<std::string_view> side_of_tie(float value, double period, double offset) {
  if (!(std::abs(value) < 4096)) return std::nullopt;  // Farther out, most floats are near a tie.
  const double tie = std::round((value - offset) / period) * period + offset;
  if (value == tie) return "at";
  if (stimulus::just_above(value) == tie) return "below";
  if (stimulus::just_below(value) == tie) return "above";
  return std::nullopt;
}

std::string_view side_of(double value, double bound) {
  return value < bound ? "below" : value == bound ? "at" : "above";
}

std::optional<std::string_view> special_value(float value) {
  switch (std::fpclassify(value)) {
    case FP_ZERO:
      return "zero";
    case FP_SUBNORMAL:
      return "denormal";
    case FP_INFINITE:
      return "infinite";
    case FP_NAN:
      return "nan";
    default:
      return std::abs(value) >= 0x1p31F ? std::optional("huge") : std::nullopt;
  }
}

std::string_view quad_pattern(const Quad& quad) {
  unsigned pixels = 0;
  for (std::size_t p = 0; p < 4; ++p) pixels |= quad.mask[p] != 0 ? 1U << p : 0;
  constexpr std::array kByCount{"one", "one", "diagonal", "three", "four"};
  if (pixels == 0b0011 || pixels == 0b1100) return "row";
  if (pixels == 0b0101 || pixels == 0b1010) return "column";
  return kByCount.at(std::popcount(pixels));
}

// Gives the model one vertex at a time, so that each is sampled with its state and its output.
class PointSampler : public CommandSink, private SinkTee {
 public:
  PointSampler(const Config& config, Coverage& coverage)
      : config_(config),
        limits_(exact::Limits::of(config)),
        coverage_(coverage),
        engine_(fixed::make_engine(config, *this)) {}

  void write(Reg reg, std::uint32_t value) override {
    state_.set(reg, value);
    engine_->write(reg, value);
  }

  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) {
      vertex_ = vertex;
      shape_ = state_.shape(config_.max_samples);
      point_.reset();
      drawn_ = false;
      engine_->draw({&vertex, 1});
      sample_sequence();
      sample_floats();
      if (exact::has_position(vertex)) sample_clipping();
      if (point_) sample_size();
      if (drawn_) sample_drawn();
    }
  }

 private:
  struct Earlier {
    State state;
    std::string_view shape;
    std::string_view outcome;
  };

  [[nodiscard]] std::string_view shape() const { return shape_name(shape_); }
  [[nodiscard]] int samples() const { return state_.samples(config_.max_samples); }
  [[nodiscard]] bool multisampling() const { return state_.multisampling(config_.max_samples); }

  void burst(const Burst& burst) override {
    if (!burst.setups.empty()) point_ = decode(burst.setups.front(), config_);
    for (const Quad& quad : burst.quads) {
      drawn_ = true;
      coverage_.hit("quad_pattern", {shape(), quad_pattern(quad)});
      fragments_.clear();
      decode(quad, config_, fragments_);
      for (const Fragment& fragment : fragments_) sample_fragment(fragment);
    }
  }

  void sample_fragment(const Fragment& f) {
    if (multisampling()) {
      const int covered = std::popcount(f.mask);
      coverage_.hit("sample_mask", {shape(), std::to_string(samples()),
                                    covered == samples() ? "all"
                                    : covered == 1       ? "one"
                                                         : "some"});
    }
    const auto level = [](double value, std::string_view whole) {
      return value == 0 ? "zero" : value < 1 ? "partial" : whole;
    };
    if (shape_ == Shape::kSmooth) coverage_.hit("smooth_coverage", {level(f.coverage, "full")});
    const std::string_view weight = f.coverage < 1 ? "coverage" : f.fade < 1 ? "fade" : "none";
    coverage_.hit("alpha", {level((f.color >> 24) / 255., "one"), weight});
    if (shape_ == Shape::kSquare) {
      coverage_.hit("sprite", {state_.has(control::kFlipT) ? "upper_left" : "lower_left",
                               f.t < 0   ? "below_0"
                               : f.t > 1 ? "above_1"
                                         : "inside"});
    }
    if (f.x == kMaxFramebufferSize - 1 && f.y == f.x) {
      coverage_.hit("clip_box", {shape(), "last_pixel_drawn"});
    }
  }

  void sample_sequence() {
    const std::string_view outcome = drawn_                         ? "drawn"
                                     : point_                       ? "no_fragment"
                                     : exact::has_position(vertex_) ? "outside"
                                                                    : "not_finite";
    if (earlier_) {
      coverage_.hit("outcome_change", {earlier_->outcome, outcome});
      if (drawn_ && earlier_->outcome == outcome) {
        coverage_.hit("shape_change", {earlier_->shape, shape()});
      }
      sample_changes(earlier_->state);
    }
    earlier_ = {state_, shape(), outcome};
  }

  void sample_changes(const State& before) {
    std::vector<std::string_view> changed;
    for (std::size_t i = 0; i < kRegisters.size(); ++i) {
      const auto reg = static_cast<Reg>(i);
      if (before.get(reg) != state_.get(reg)) changed.push_back(info(reg).name);
    }
    for (const std::string_view name : changed) {
      coverage_.hit("state_change", {name, changed.size() == 1 ? "alone" : "with_others"});
    }
    for (std::size_t bit = 0; 1U << bit < control::kSmallSprites; ++bit) {
      if (before.has(1U << bit) == state_.has(1U << bit)) continue;
      coverage_.hit("control_change", {control::kNames[bit], state_.has(1U << bit) ? "on" : "off"});
    }
  }

  void sample_floats() {
    const auto sample = [&](std::string_view field, float value) {
      if (const auto special = special_value(value)) {
        coverage_.hit("special_float", {field, std::signbit(value) ? "minus" : "plus", *special});
      }
    };
    const auto sample_register = [&](Reg reg) { sample(info(reg).name, state_.get_float(reg)); };
    sample("x", vertex_.x);
    sample("y", vertex_.y);
    sample("z", vertex_.z);
    if (!point_) return;
    if (size_source() == "vertex") sample("size", vertex_.size);
    if (size_source() == "state") sample_register(Reg::kPointSize);
    if (state_.has(control::kFade) && multisampling()) sample_register(Reg::kFadeThreshold);
    if (exact::attenuates(state_)) sample("eye", vertex_.eye[2]);
    if (!state_.has(control::kAttenuate)) return;
    for (const Reg reg : {Reg::kSizeMin, Reg::kSizeMax, Reg::kAttenuationA, Reg::kAttenuationB,
                          Reg::kAttenuationC}) {
      sample_register(reg);
    }
  }

  void sample_clipping() {
    const Box clip = state_.clip_box();
    const std::uint32_t framebuffer = state_.get(Reg::kFramebuffer);
    if (clip.empty()) return coverage_.hit("clip_box", {shape(), "empty"});
    if (clip.x1 - clip.x0 == 1 && clip.y1 - clip.y0 == 1) {
      coverage_.hit("clip_box", {shape(), "one_pixel"});
    }
    if (std::max(framebuffer & 0xffff, framebuffer >> 16) > kMaxFramebufferSize) {
      coverage_.hit("clip_box", {shape(), "oversize_framebuffer"});
    }
    const double half = exact::set_up(vertex_, state_, limits_).value().width / 2;
    sample_box("framebuffer", 0, framebuffer, half);
    if (state_.has(control::kScissor)) {
      sample_box("scissor", state_.get(Reg::kScissorMin), state_.get(Reg::kScissorMax), half);
    }
    if (state_.has(control::kViewportCut)) {
      sample_box("viewport", state_.get(Reg::kViewportMin), state_.get(Reg::kViewportMax), half);
    }
  }

  // A side counts only where it is the clip box's, and so decides what is drawn.
  void sample_box(std::string_view box, std::uint32_t min, std::uint32_t max, double half) {
    const Box clip = state_.clip_box();
    const auto sample = [&](std::string_view edge, std::uint32_t at, int clip_at, double outward) {
      if (static_cast<int>(at) != clip_at || outward < -half) return;
      coverage_.hit("clip_edge", {shape(), box, edge,
                                  std::abs(outward) == half ? "touches"
                                  : outward < half          ? "crosses"
                                                            : "beyond"});
    };
    const double x = vertex_.x;
    const double y = vertex_.y;
    sample("low_x", min & 0xffff, clip.x0, clip.x0 - x);
    sample("high_x", max & 0xffff, clip.x1, x - clip.x1);
    sample("low_y", min >> 16, clip.y0, clip.y0 - y);
    sample("high_y", max >> 16, clip.y1, y - clip.y1);
  }

  [[nodiscard]] std::string_view size_source() const {
    if (!state_.has(control::kVertexSize)) return "state";
    return (vertex_.flags & Vertex::kSizeWritten) != 0 ? "vertex" : "unwritten";
  }

  void sample_size() {
    const bool clamps = state_.has(control::kAttenuate);
    const bool attenuates = exact::attenuates(state_);
    coverage_.hit("size_source",
                  {shape(), size_source(), attenuates ? "on" : (clamps ? "identity" : "off")});
    const exact::Range user = exact::user_clamp(state_);
    if (user.low > user.high) coverage_.hit("crossed_clamp", {shape()});
    sample_fade();
    if (attenuates) return sample_attenuation();

    const double size = exact::requested_size(vertex_, state_);
    const double step = std::ldexp(1, -config_.size_frac_bits);
    const exact::Range sizes = limits_.sizes(state_);
    for (const auto& [name, bound] : {std::pair{"min", user.low},
                                      {"max", user.high},
                                      {"least", sizes.low},
                                      {"largest", sizes.high}}) {
      if (bound > 0 && std::abs(size - bound) <= 2 * step) {
        coverage_.hit("size_clamp", {shape(), name, side_of(size, bound)});
      }
    }
    if (!user.contains(size) || !sizes.contains(size)) return;
    for (const auto& [name, period] : {std::pair{"half_pixel", 1.}, {"half_step", step}}) {
      if (const auto side = side_of_tie(static_cast<float>(size), period, period / 2)) {
        coverage_.hit("size_tie", {shape(), name, *side});
      }
    }
  }

  void sample_fade() {
    const double threshold = exact::fade_threshold(state_, limits_);
    coverage_.hit("fade", {shape(), threshold == 0 ? "disabled"
                                    : threshold > limits_.sizes(shape_).high
                                        ? "threshold_past_largest"
                                        : side_of(point_->derived, threshold)});
  }

  void sample_attenuation() {
    const std::string_view distance = state_.has(control::kEyeZOnly) ? "z_only" : "euclidean";
    std::string terms;
    for (const auto& [letter, reg] : {std::pair{'a', Reg::kAttenuationA},
                                      {'b', Reg::kAttenuationB},
                                      {'c', Reg::kAttenuationC}}) {
      if (state_.get_float(reg) != 0) terms += letter;
    }
    coverage_.hit("attenuation_terms", {terms.empty() ? "none" : terms, distance});
    const double d = std::sqrt(exact::squared_eye_distance(vertex_, state_));
    coverage_.hit("eye_distance", {d == 0          ? "zero"
                                   : d < 0x1p-4    ? "below_range"
                                   : d <= 0x1p15   ? "in_range"
                                   : std::isinf(d) ? "infinite"
                                                   : "above_range",
                                   distance});
    const auto parts = exact::attenuation_terms(vertex_, state_);
    const double sum = std::accumulate(parts.begin(), parts.end(), 0.);
    coverage_.hit("denominator", {shape(), std::isnan(sum)   ? "nan"
                                           : sum < 0         ? "negative"
                                           : sum == 0        ? "zero"
                                           : sum < 1         ? "enlarges"
                                           : std::isinf(sum) ? "infinite"
                                                             : "shrinks"});
  }

  void sample_drawn() {
    coverage_.hit("mode", {shape(), std::to_string(samples()),
                           state_.has(control::kMultisample) ? "on" : "off"});
    const double width = point_->width;
    if (shape_ == Shape::kSquare && width < 1) return;  // A small sprite has none of these bins.
    if (width == limits_.sizes(shape_).high) coverage_.hit("width", {shape(), "largest"});
    coverage_.hit("width", {shape(), width < 1    ? "under_1"
                                     : width < 2  ? "under_2"
                                     : width < 16 ? "under_16"
                                                  : "more"});
    const double step = std::ldexp(1, -config_.subpixel_bits);
    for (const auto& [axis, value] : {std::pair{"x", vertex_.x}, {"y", vertex_.y}}) {
      for (const auto& [tie, period, offset] : {std::tuple{"pixel_edge", 1., 0.},
                                                {"pixel_centre", 1., 0.5},
                                                {"half_step", step, step / 2}}) {
        if (const auto side = side_of_tie(value, period, offset)) {
          coverage_.hit("position_tie", {shape(), axis, tie, *side});
        }
      }
    }
    if (shape_ != Shape::kAliased && width <= 16) sample_outline(*point_);
  }

  // Snapped values have few bits, so these sums and products are exact.
  void sample_outline(const Point& p) {
    const double radius = p.width / 2;
    const auto whole = [](double value) { return value == std::floor(value); };
    const auto circle_meets = [&](double dx, double dy) {
      for (int i = static_cast<int>(p.x - radius) - 1; i <= p.x + radius; ++i) {
        const double rest = radius * radius - (i + dx - p.x) * (i + dx - p.x);
        const double h = std::sqrt(std::max(rest, 0.));
        if (h * h == rest && (whole(p.y + h - dy) || whole(p.y - h - dy))) return true;
      }
      return false;
    };
    if (shape_ == Shape::kSmooth) {
      if (whole(p.x + radius) || whole(p.y + radius))
        coverage_.hit("outline", {"smooth_grid_line"});
      if (circle_meets(0, 0)) coverage_.hit("outline", {"smooth_corner"});
      return;
    }
    for (const SampleOffset& offset : sample_offsets(multisampling() ? samples() : 1)) {
      const double dx = offset.x / 16.;
      if (shape_ == Shape::kSquare) {
        if (whole(p.x - radius - dx)) coverage_.hit("outline", {"square_low_edge"});
        if (whole(p.x + radius - dx)) coverage_.hit("outline", {"square_high_edge"});
      } else if (circle_meets(dx, offset.y / 16.)) {
        coverage_.hit("outline", {"disc_sample"});
      }
    }
  }

  Config config_;
  exact::Limits limits_;
  Coverage& coverage_;
  std::unique_ptr<Engine> engine_;
  State state_;
  std::optional<Earlier> earlier_;
  std::vector<Fragment> fragments_;

  // Of the current point.
  Vertex vertex_;
  Shape shape_{};
  std::optional<Point> point_;
  bool drawn_ = false;
};

}  // namespace

void cover_points(const Recording& commands, const Config& config, Coverage& coverage) {
  PointSampler sampler(config, coverage);
  commands.replay(sampler);
}

}  // namespace pru::regress
