#include "pru/fixed/setup.hpp"

#include <cmath>

#include "pru/fixed/span.hpp"

namespace pru::fixed {
namespace {

// No point reaches the framebuffer from 2^15 pixels away. NaN and infinity fail here too.
bool within_reach(Float position) { return position.exponent() < Float::kBias + 15; }

std::array<Float, 3> coefficients_of(const State& state) {
  return {Float(state.get(Reg::kAttenuationA)), Float(state.get(Reg::kAttenuationB)),
          Float(state.get(Reg::kAttenuationC))};
}

}  // namespace

std::uint16_t fade_factor(std::uint32_t derived, Float threshold, const Config& config) {
  const int operand_bits = config.fade_ratio_bits + 3;
  const auto divisor = static_cast<std::uint64_t>(threshold.mantissa(operand_bits));
  const int shift =
      operand_bits - 1 - config.size_frac_bits - (threshold.exponent() - Float::kBias);
  const std::uint64_t dividend = scale(derived, shift, operand_bits);
  if (!threshold.positive() || dividend >= divisor) return low_ones(config.fade_bits);
  const std::uint64_t ratio = divide(dividend, divisor, config.fade_ratio_bits);
  return to_unorm(ratio * ratio, 2 * config.fade_ratio_bits, config.fade_bits);
}

SetupUnit::SetupUnit(const Config& resolved)
    : config_(resolved),
      grid_bits_(resolved.grid_bits()),
      fine_bits_(static_cast<int>(std::bit_width(static_cast<unsigned>(resolved.max_size))) +
                 resolved.size_frac_bits + 1),
      attenuation_(resolved) {}

void SetupUnit::write(Reg reg, std::uint32_t value) {
  written_.set(reg, value);
  stale_ = true;
}

std::uint32_t SetupUnit::fine_limit(Float limit) const {
  if (!limit.positive()) return 0;
  const int shift =
      limit.exponent() - Float::kBias - Float::kFractionBits + config_.size_frac_bits + 1;
  return scale(limit.mantissa(), shift, fine_bits_);
}

[[gnu::noinline]] void SetupUnit::decode_state() {
  stale_ = false;
  state_ = as_drawn(written_, config_);
  shape_ = state_.shape(config_.max_samples);
  samples_ = state_.samples(config_.max_samples);
  multisampling_ = state_.multisampling(config_.max_samples);
  clip_ = state_.clip_box();

  const int fine_one = 2 << config_.size_frac_bits;
  fine_smallest_ = is_disc(shape_) ? std::lround(config_.min_disc_size * fine_one) : fine_one;
  if (shape_ == Shape::kSquare && state_.has(control::kSmallSprites)) {
    fine_smallest_ = std::lround(config_.min_sprite_size() * fine_one);
  }
  fine_largest_ = (is_disc(shape_) ? config_.max_disc_size : config_.max_size) * fine_one;

  const bool attenuates = state_.has(control::kAttenuate);
  const Float size_max(state_.get(Reg::kSizeMax));
  fine_min_ = attenuates ? fine_limit(Float(state_.get(Reg::kSizeMin))) : 0;
  fine_max_ = attenuates && !size_max.nan() ? fine_limit(size_max) : fine_largest_;

  fades_ = multisampling_ && state_.has(control::kFade);
  const std::uint32_t threshold = fine_limit(Float(state_.get(Reg::kFadeThreshold)));
  threshold_width_ = fades_ ? (std::min(threshold, fine_largest_) + 1) / 2 : 0;

  const auto coefficients = coefficients_of(state_);
  uses_distance_ = attenuates && (coefficients[1].exponent() | coefficients[2].exponent()) != 0;
  size_varies_ = uses_distance_ || state_.has(control::kVertexSize);
  terms_ = attenuation_.terms(coefficients);
  if (uses_distance_) return;
  constant_factor_ = attenuates ? attenuation_.factor(coefficients, {}) : attenuation_.one();
  constant_size_ = sized(Float(state_.get(Reg::kPointSize)), constant_factor_);
}

inline Factor SetupUnit::factor_at(const Vertex& vertex) const {
  if (!uses_distance_) return constant_factor_;
  const auto eye =
      state_.has(control::kEyeZOnly) ? std::array{0.F, 0.F, vertex.eye[2]} : vertex.eye;
  return attenuation_.factor_at(terms_, eye);
}

inline std::uint32_t SetupUnit::derive(Float size, const Factor& factor) const {
  std::uint32_t fine = 0;
  if (factor.infinite || (size.positive() && !size.finite())) {
    fine = low_ones(fine_bits_);
  } else if (size.positive()) {
    const int shift = size.exponent() - Float::kBias - Float::kFractionBits - config_.rsqrt_bits -
                      factor.shift + config_.size_frac_bits + 1;
    fine = scale(size.mantissa() * factor.mantissa, shift, fine_bits_);
  }
  // An aliased point rounds what it was given down, so that its pixel count is exact. A size that
  // attenuation has changed is inexact anyway, and the nearest step keeps it within its allowance.
  const bool aliased = shape_ == Shape::kAliased;
  const bool changed = factor.shift != 0 || factor.mantissa != attenuation_.one().mantissa;
  if (aliased && changed) ++fine;
  fine = std::min(std::max(fine, fine_min_), fine_max_);
  return (std::clamp(fine, fine_smallest_, fine_largest_) + (aliased ? 0 : 1)) / 2;
}

inline SetupUnit::Sized SetupUnit::sized(Float size, const Factor& factor) const {
  const std::uint32_t derived = derive(size, factor);
  const std::uint32_t width = std::max(derived, threshold_width_);
  const std::uint16_t fade =
      fades_ ? fade_factor(derived, Float(state_.get(Reg::kFadeThreshold)), config_)
             : low_ones(config_.fade_bits);

  const int half = 1 << (grid_bits_ - 1);
  const auto radius = static_cast<int>(width << (grid_bits_ - 1 - config_.size_frac_bits));
  if (shape_ == Shape::kAliased) {
    const int pixels = (2 * radius + half) >> grid_bits_;
    return {derived, width, fade, (pixels - 1) * half, (pixels - 1) * half};
  }
  // The 1 is one grid step: it makes an interval half-open.
  if (shape_ == Shape::kSquare && !multisampling_) {
    return {derived, width, fade, radius - half + 1, radius - half - 1};
  }
  return {derived, width, fade, radius, radius - 1};
}

inline std::int32_t SetupUnit::snap(Float position) const {
  // A negative denormal must stay below 0, so its fraction is not flushed.
  const std::int64_t magnitude = position.mantissa() | (position.bits & 0x7fffff);
  const std::int64_t value = position.negative() ? -magnitude : magnitude;
  const int shift = std::min(Float::kBias + Float::kFractionBits - position.exponent(), 63);
  const std::int64_t fine = value << (config_.subpixel_bits + 1) >> shift;
  return static_cast<std::int32_t>((fine + (shape_ == Shape::kAliased ? 0 : 1)) >> 1);
}

[[gnu::noinline]] void SetupUnit::plan_clipped_disc(const Box& whole, PointJob& job) const {
  Extent rows{whole.y0, whole.y1 - 1};
  if (const int span_bits = config_.span_fraction_bits(); span_bits > 0) {
    const int to_grid = grid_bits_ - config_.subpixel_bits;
    const auto radius =
        static_cast<std::int32_t>(job.setup.width << (grid_bits_ - 1 - config_.size_frac_bits));
    const SpanUnit spans(span_bits, grid_bits_, job.setup.x << to_grid, job.setup.y << to_grid,
                         radius);
    rows = spans.rows(rows, clip_.x0, clip_.x1);
  }
  job.skipped_below = std::max(rows.first - job.box.y0, 0);
  job.skipped_above = std::max(job.box.y1 - 1 - rows.last, 0);
  if (shape_ != Shape::kSmooth) return;
  const bool cut_low = whole.x0 >> 1 < clip_.x0 >> 1 || rows.first >> 1 < clip_.y0 >> 1;
  const bool cut_right = (whole.x1 - 1) >> 1 > (clip_.x1 - 1) >> 1;
  job.probes = (cut_low ? 1 : 0) + (cut_right ? 1 : 0);
}

[[gnu::flatten]] bool SetupUnit::process(const Vertex& vertex, PointJob& job) {
  if (stale_) decode_state();
  const Float window_x(vertex.x);
  const Float window_y(vertex.y);
  const Float window_z(vertex.z);
  if (!within_reach(window_x) || !within_reach(window_y) || !window_z.finite()) return false;

  Sized size = constant_size_;
  if (size_varies_) {
    Float given(state_.get(Reg::kPointSize));
    if (state_.has(control::kVertexSize)) {
      given = Float((vertex.flags & Vertex::kSizeWritten) != 0 ? vertex.size : 1.F);
    }
    size = sized(given, factor_at(vertex));
  }

  const std::int32_t x = snap(window_x);
  const std::int32_t y = snap(window_y);
  const int to_grid = grid_bits_ - config_.subpixel_bits;
  const Box whole{((x << to_grid) - size.reach_down) >> grid_bits_,
                  ((y << to_grid) - size.reach_down) >> grid_bits_,
                  (((x << to_grid) + size.reach_up) >> grid_bits_) + 1,
                  (((y << to_grid) + size.reach_up) >> grid_bits_) + 1};
  const Box box{std::max(clip_.x0, whole.x0), std::max(clip_.y0, whole.y0),
                std::min(clip_.x1, whole.x1), std::min(clip_.y1, whole.y1)};
  if (box.empty()) return false;

  job = {.setup = {vertex.tag, x, y, size.width, size.derived, size.fade, shape_, 0},
         .z = window_z.bits,
         .color = vertex.color,
         .box = box,
         .samples = samples_,
         .multisampling = multisampling_,
         .flip_t = state_.has(control::kFlipT)};
  if (box == whole) [[likely]] {
    const int span = std::max(box.x1 - (box.x0 & ~1), box.y1 - (box.y0 & ~1));
    job.is_small_disc = shape_ == Shape::kSmooth && span <= 2 * PointJob::kSmallQuads;
  } else if (is_disc(shape_)) {
    plan_clipped_disc(whole, job);
  }
  return true;
}

}  // namespace pru::fixed
