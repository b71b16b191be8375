#pragma once

#include <cstdint>

#include "pru/core/beats.hpp"
#include "pru/core/config.hpp"
#include "pru/core/state.hpp"
#include "pru/fixed/attenuation.hpp"

namespace pru::fixed {

/// A point that may draw, with all the state that the raster stages need.
struct PointJob {
  static constexpr int kSmallQuads = 3;

  Setup setup;
  std::uint32_t z;
  Color color;
  Box box;  ///< Its bounding box, cut to the clip box; never empty.
  std::uint8_t samples;
  bool multisampling;
  bool flip_t;
  /// The rows of the box that a disc cannot reach within the clip box, and the hardware skips.
  std::uint16_t skipped_below = 0;
  std::uint16_t skipped_above = 0;
  /// Steps that draw nothing, to evaluate the lines along which the clip box cuts a smooth disc.
  std::uint8_t probes = 0;
  /// A smooth disc that the clip box leaves whole, and that is at most kSmallQuads wide and high.
  bool is_small_disc = false;

  /// If not, it ends in setup, though it has a result there.
  [[nodiscard]] bool has_rows() const { return box.y0 + skipped_below < box.y1 - skipped_above; }
};

/// The fade factor, min(1, derived / threshold)², in steps of 1 / (2^fade_bits - 1).
/// `derived` has size_frac_bits fraction bits. Twin of the arithmetic in pru_fade.
std::uint16_t fade_factor(std::uint32_t derived, Float threshold, const Config& config);

/// The stages unpack, distance, attenuation, size, fade and bounds. Twin of pru_setup.
///
///     SetupUnit unit(config.resolved());
///     unit.write(Reg::kPointSize, float_bits(3));
///     if (PointJob job; unit.process(vertex, job)) raster.draw(job, output);
class SetupUnit {
 public:
  explicit SetupUnit(const Config& resolved);

  void write(Reg reg, std::uint32_t value);
  [[nodiscard]] const State& state() const { return written_; }

  /// False if the point is discarded.
  bool process(const Vertex& vertex, PointJob& job);

 private:
  /// What the size stages and the shape make of one size.
  struct Sized {
    std::uint32_t derived;
    std::uint32_t width;
    std::uint16_t fade;
    std::int32_t reach_down;  // From the centre into the first pixel; grid_bits fraction bits.
    std::int32_t reach_up;    // Into the last.
  };

  void decode_state();
  [[nodiscard]] std::uint32_t fine_limit(Float limit) const;
  [[nodiscard]] Factor factor_at(const Vertex& vertex) const;
  [[nodiscard]] std::uint32_t derive(Float size, const Factor& factor) const;
  [[nodiscard]] Sized sized(Float size, const Factor& factor) const;
  [[nodiscard]] std::int32_t snap(Float position) const;
  void plan_clipped_disc(const Box& whole, PointJob& job) const;

  Config config_;
  int grid_bits_;
  int fine_bits_;  // Of a "fine" size, which has one fraction bit more than a size, to round with.
  Attenuation attenuation_;
  State written_;

  // These follow from written_, and are out of date while stale_ is set.
  bool stale_ = true;
  State state_;  // As the unit draws it.
  Shape shape_{};
  std::uint8_t samples_ = 1;
  bool multisampling_ = false;
  bool fades_ = false;
  bool uses_distance_ = false;
  bool size_varies_ = false;
  Box clip_;
  std::uint32_t fine_min_ = 0;
  std::uint32_t fine_max_ = 0;
  std::uint32_t fine_smallest_ = 0;
  std::uint32_t fine_largest_ = 0;
  std::uint32_t threshold_width_ = 0;
  Attenuation::Terms terms_{};
  Factor constant_factor_{};
  Sized constant_size_{};
};

}  // namespace pru::fixed
