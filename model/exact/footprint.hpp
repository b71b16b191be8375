#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pru/core/sink.hpp"
#include "pru/core/state.hpp"
#include "pru/exact/disc_area.hpp"

namespace pru::exact {

/// From the pixel's corner (i, j), in pixels; each in [0, 1).
struct SamplePosition {
  double x = 0;
  double y = 0;
};

/// Whether a sample exactly on the outline is covered, at the low and the high end of one axis.
struct Ends {
  bool low = false;
  bool high = false;
};

struct Outline {
  Ends x;
  Ends y;
};

/// The two edges of a square on one axis, in window coordinates.
struct Interval {
  double low = 0;
  double high = 0;
};

struct Edges {
  Interval x;
  Interval y;
};

/// Where in its pixel a multisampled square takes s and t. The centroid is the centre of a pixel
/// that is fully covered, and the first covered sample of any other.
enum class CoordPlace : std::uint8_t { kCentre, kFirstCovered, kCentroid, kSample };

/// What the specifications leave open about the shapes. The defaults are our choices.
struct Conventions {
  Outline square{{.low = true}, {.low = true}};
  Outline sampled_disc{};
  bool halves_up = true;                      ///< In an aliased point's width.
  std::span<const SamplePosition> samples{};  ///< Empty: the standard ones.
  CoordPlace coord_place = CoordPlace::kCentre;
  int coord_sample = 0;  ///< For CoordPlace::kSample.
  /// Of a square whose edges were rounded one by one. Its s and t still follow centre and width.
  std::optional<Edges> edges{};
};

/// The places that decide a pixel's mask: only its centre, without multisampling.
std::span<const SamplePosition> samples_to_test(const State& state, int max_samples,
                                                const Conventions& conventions);

/// The pixels that a shape's bounding box meets, within the clip box.
Box bounding_pixels(const Point& point, const Box& clip, const Conventions& conventions = {});

/// The shape rules of docs/reference/rules.md: what a point of a given position and width does to
/// each pixel.
///
///     const Footprint footprint(point, vertex, state, limits.max_samples);
///     for (const Fragment& fragment : footprint.fragments()) ...
class Footprint {
 public:
  /// The vertex gives only colour and z. The point's position and width must be finite.
  Footprint(const Point& point, const Vertex& vertex, const State& state, int max_samples,
            const Conventions& conventions = {});

  [[nodiscard]] const Point& point() const { return point_; }
  /// No fragment lies outside.
  [[nodiscard]] const Box& bounds() const { return bounds_; }

  /// The covered samples of any pixel; 0 where there is no fragment.
  [[nodiscard]] std::uint32_t mask(int i, int j) const;
  /// Its mask is 0, and its other values mean nothing, where there is no fragment.
  [[nodiscard]] Fragment fragment(int i, int j) const;

  void append_row(int j, std::vector<Fragment>& fragments) const;
  /// All of them, row by row.
  [[nodiscard]] std::vector<Fragment> fragments() const;
  [[nodiscard]] bool empty() const;

 private:
  void find_square_masks(const Conventions& conventions);
  [[nodiscard]] SamplePosition coord_position(std::uint32_t mask) const;
  [[nodiscard]] bool disc_meets(int i, int j) const;
  [[nodiscard]] std::uint32_t sampled_disc_mask(int i, int j) const;

  Point point_;
  Color color_;
  float z_;
  bool flip_t_;
  Box bounds_;
  Circle circle_;
  Outline disc_outline_;
  CoordPlace coord_place_;
  int coord_sample_;
  std::uint32_t full_mask_;
  std::span<const SamplePosition> samples_;  // Only the centre, without multisampling.
  DiscArea area_;                            // Of a smooth point.
  std::vector<std::uint32_t> line_masks_;    // Of a square: by column, then by row.
};

}  // namespace pru::exact
