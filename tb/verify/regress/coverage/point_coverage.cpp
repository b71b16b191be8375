#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "pru/check/allowance.hpp"
#include "pru/exact/footprint.hpp"
#include "pru/exact/size.hpp"
#include "pru/fixed/engine.hpp"
#include "tb/verify/regress/coverage/coverage.hpp"
#include "tb/verify/regress/coverage/reach.hpp"
#include "tb/verify/regress/coverage/size_coverage.hpp"

namespace pru::regress {
namespace {

using stimulus::Grid;
using stimulus::Input;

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

// Bit n stands for pixel n of a quad.
std::string_view quad_pattern(unsigned pixels) {
  constexpr std::array kByCount{"one", "one", "diagonal", "three", "four"};
  if (pixels == 0b0011 || pixels == 0b1100) return "row";
  if (pixels == 0b0101 || pixels == 0b1010) return "column";
  return kByCount.at(std::popcount(pixels));
}

// Gives the model one vertex at a time, so that each is sampled with its state and its output.
class PointSampler : public CommandSink, private SinkTee {
 public:
  PointSampler(const stimulus::Scope& scope, Coverage& coverage)
      : scope_(scope),
        profile_(scope.profile()),
        limits_(profile_.limits),
        whole_(scope.largest_framebuffer()),
        coverage_(coverage),
        engine_(scope.declared() ? nullptr : fixed::make_engine(scope.config(), *this)) {}

  void write(Reg reg, std::uint32_t value) override {
    written_.set(reg, value);
    state_ = as_drawn(written_, scope_.config());
    if (engine_) engine_->write(reg, value);
  }

  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) {
      vertex_ = vertex;
      shape_ = state_.shape(limits_.max_samples);
      point_.reset();
      drawn_ = false;
      engine_ ? engine_->draw({&vertex, 1}) : draw_by_the_rules();
      sample_sequence();
      sample_floats();
      if (exact::has_position(vertex)) sample_clipping();
      if (point_) cover_size({vertex_, state_}, *point_, scope_, coverage_);
      if (drawn_) sample_drawn();
      if (scope_.declared()) sample_design();
    }
  }

 private:
  struct Earlier {
    State state;
    std::string_view shape;
    std::string_view outcome;
  };

  [[nodiscard]] std::string_view shape() const { return shape_name(shape_); }
  [[nodiscard]] int samples() const { return state_.samples(limits_.max_samples); }
  [[nodiscard]] bool multisampling() const { return state_.multisampling(limits_.max_samples); }

  void burst(const Burst& burst) override {
    if (!burst.setups.empty()) point_ = decode(burst.setups.front(), scope_.config());
    for (const Quad& quad : burst.quads) {
      drawn_ = true;
      fragments_.clear();
      decode(quad, scope_.config(), fragments_);
      sample_quad();
    }
  }

  void draw_by_the_rules() {
    constexpr int kMostPixelsASide = 16;
    point_ = scope_.set_up({vertex_, state_});
    if (point_ && !check::near_clip_box({vertex_, state_}, point_->width)) point_.reset();
    if (!point_) return;
    const std::vector<exact::SamplePosition> positions = scope_.samples(state_);
    const exact::Footprint footprint(*point_, vertex_, state_, limits_.max_samples,
                                     {.samples = positions});
    drawn_ = !footprint.empty();
    // The last rows and columns of a large point show all that the rest would.
    const Box& box = footprint.bounds();
    for (int y = std::max(box.y0, box.y1 - kMostPixelsASide) & ~1; drawn_ && y < box.y1; y += 2) {
      for (int x = std::max(box.x0, box.x1 - kMostPixelsASide) & ~1; x < box.x1; x += 2) {
        fragments_.clear();
        for (int p = 0; p < 4; ++p) {
          if (footprint.mask(x + p % 2, y + p / 2) != 0)
            fragments_.push_back(footprint.fragment(x + p % 2, y + p / 2));
        }
        if (!fragments_.empty()) sample_quad();
      }
    }
  }

  void sample_quad() {
    unsigned pixels = 0;
    for (const Fragment& fragment : fragments_) {
      pixels |= 1U << (fragment.y % 2 * 2 + fragment.x % 2);
      sample_fragment(fragment);
    }
    coverage_.hit("quad_pattern", {shape(), quad_pattern(pixels)});
  }

  void sample_fragment(const Fragment& f) {
    if (multisampling() && profile_.fields.mask) {
      const int covered = std::popcount(f.mask);
      coverage_.hit("sample_mask", {shape(), std::to_string(samples()),
                                    covered == samples() ? "all"
                                    : covered == 1       ? "one"
                                                         : "some"});
    }
    const auto level = [](double value, std::string_view whole) {
      return value == 0 ? "zero" : value < 1 ? "partial" : whole;
    };
    if (shape_ == Shape::kSmooth && profile_.fields.coverage) {
      // By the rules it is never quite 0, but any design rounds so little to that.
      const bool faint = scope_.declared() && f.coverage < 1. / 512;
      coverage_.hit("smooth_coverage", {level(faint ? 0 : f.coverage, "full")});
    }
    const std::string_view weight = f.coverage < 1 ? "coverage" : f.fade < 1 ? "fade" : "none";
    coverage_.hit("alpha", {level((f.color >> 24) / 255., "one"), weight});
    if (shape_ == Shape::kSquare && profile_.fields.t) {
      coverage_.hit("sprite", {state_.has(control::kFlipT) ? "upper_left" : "lower_left",
                               f.t < 0   ? "below_0"
                               : f.t > 1 ? "above_1"
                                         : "inside"});
    }
    if (f.x == whole_.x1 - 1 && f.y == whole_.y1 - 1) {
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
    earlier_ = {written_, shape(), outcome};
  }

  void sample_changes(const State& before) {
    std::vector<std::string_view> changed;
    for (std::size_t i = 0; i < kRegisters.size(); ++i) {
      const auto reg = static_cast<Reg>(i);
      if (before.get(reg) != written_.get(reg)) changed.push_back(info(reg).name);
    }
    for (const std::string_view name : changed) {
      coverage_.hit("state_change", {name, changed.size() == 1 ? "alone" : "with_others"});
    }
    for (std::size_t bit = 0; 1U << bit < control::kSmallSprites; ++bit) {
      if (before.has(1U << bit) == written_.has(1U << bit)) continue;
      coverage_.hit("control_change",
                    {control::kNames[bit], written_.has(1U << bit) ? "on" : "off"});
    }
  }

  void sample_floats() {
    const auto sample = [&](std::string_view field, float value) {
      const auto special = special_value(value);
      if (special && (!scope_.declared() || grid_in_use(scope_, state_, field))) {
        coverage_.hit("special_float", {field, std::signbit(value) ? "minus" : "plus", *special});
      }
    };
    const auto sample_register = [&](Reg reg) { sample(info(reg).name, state_.get_float(reg)); };
    sample("x", vertex_.x);
    sample("y", vertex_.y);
    sample("z", vertex_.z);
    if (!point_) return;
    if (size_source({vertex_, state_}) == "vertex") sample("size", vertex_.size);
    if (size_source({vertex_, state_}) == "state") sample_register(Reg::kPointSize);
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
    const double half = (scope_.declared() ? scope_.set_up({vertex_, state_})
                                           : exact::set_up(vertex_, state_, limits_))
                            .value()
                            .width /
                        2;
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

  void sample_drawn() {
    coverage_.hit("mode", {shape(), std::to_string(samples()),
                           state_.has(control::kMultisample) ? "on" : "off"});
    const double width = point_->width;
    const exact::Range sizes = profile_.sizes(state_);
    if (width == sizes.high) coverage_.hit("width", {shape(), "largest"});
    if (shape_ == Shape::kSquare && width < 1) {
      coverage_.hit("small_sprite", {"any"});
      if (width == sizes.low) coverage_.hit("small_sprite", {"least"});
      if (multisampling()) coverage_.hit("small_sprite", {"multisampled"});
    } else {
      coverage_.hit("width", {shape(), width < 1 && is_disc(shape_) ? "under_1"
                                       : width < 2                  ? "under_2"
                                       : width < 16                 ? "under_16"
                                                                    : "more"});
    }
    const double step = std::ldexp(1, -profile_.subpixel_bits);
    for (const auto& [input, value] : {std::pair{Input::kX, vertex_.x}, {Input::kY, vertex_.y}}) {
      for (const auto& [tie, period, offset] : {std::tuple{"pixel_edge", 1., 0.},
                                                {"pixel_centre", 1., 0.5},
                                                {"half_step", step, step / 2}}) {
        for (const std::string_view side :
             sides_of_tie(value, scope_.grid(input), period, offset)) {
          coverage_.hit("position_tie", {shape(), ports::name_of(input), tie, side});
        }
      }
    }
    if (shape_ != Shape::kAliased && width <= 16) sample_outline(*point_);
  }

  void sample_design() {
    const auto sample_ends = [&](std::string_view port, const Grid& grid, float value) {
      if (grid.step() == 0 || !grid.varies()) return;
      if (value == grid.low()) coverage_.hit("port_end", {port, "low"});
      if (value == grid.high()) coverage_.hit("port_end", {port, "high"});
    };
    const float x = vertex_.x;
    const float y = vertex_.y;
    sample_ends("x", scope_.grid(Input::kX), x);
    sample_ends("y", scope_.grid(Input::kY), y);
    if (!point_) return;
    sample_ends(
        "size", scope_.size_grid(state_),
        state_.has(control::kVertexSize) ? vertex_.size : state_.get_float(Reg::kPointSize));

    const std::uint32_t framebuffer = state_.get(Reg::kFramebuffer);
    for (const auto& [edge, outside] : {std::pair{"low_x", x < 0},
                                        {"high_x", x > static_cast<float>(framebuffer & 0xffff)},
                                        {"low_y", y < 0},
                                        {"high_y", y > static_cast<float>(framebuffer >> 16)}}) {
      if (outside && drawn_) coverage_.hit("centre_outside", {shape(), edge});
    }

    const Box clip = state_.clip_box();
    const float fraction = x - std::floor(x);
    const bool is_whole =
        x >= clip.x0 + 1. && x <= clip.x1 - 1. && y >= clip.y0 + 1. && y <= clip.y1 - 1.;
    if (!is_whole || y - std::floor(y) != fraction || (fraction != 0 && fraction != 0.5F)) return;
    if (point_->width != 1 && point_->width != 2) return;
    const auto parity = [](float at) { return static_cast<int>(at) % 2 == 0 ? "even" : "odd"; };
    coverage_.hit("grid_tie", {shape(), point_->width == 1 ? "1" : "2",
                               fraction == 0 ? "corner" : "centre", parity(x), parity(y)});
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
    for (const auto& [dx, dy] : scope_.samples(state_)) {
      if (shape_ == Shape::kSquare) {
        if (whole(p.x - radius - dx)) coverage_.hit("outline", {"square_low_edge"});
        if (whole(p.x + radius - dx)) coverage_.hit("outline", {"square_high_edge"});
      } else if (circle_meets(dx, dy)) {
        coverage_.hit("outline", {"disc_sample"});
      }
    }
  }

  const stimulus::Scope& scope_;
  const check::Profile& profile_;
  const exact::Limits& limits_;
  Box whole_;  // The largest framebuffer.
  Coverage& coverage_;
  std::unique_ptr<Engine> engine_;  // Null for a declared design.
  State written_;
  State state_ = as_drawn(written_, scope_.config());
  std::optional<Earlier> earlier_;
  std::vector<Fragment> fragments_;

  // Of the current point.
  Vertex vertex_;
  Shape shape_{};
  std::optional<Point> point_;
  bool drawn_ = false;
};

}  // namespace

void cover_points(const Recording& commands, const stimulus::Scope& scope, Coverage& coverage) {
  PointSampler sampler(scope, coverage);
  commands.replay(sampler);
}

}  // namespace pru::regress
