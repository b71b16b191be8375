#include "pru/exact/footprint.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "pru/core/samples.hpp"

namespace pru::exact {
namespace {

constexpr auto kStandardPositions = [] {
  std::array<SamplePosition, kSampleOffsets.size()> positions;
  std::ranges::transform(kSampleOffsets, positions.begin(), [](const SampleOffset& offset) {
    return SamplePosition{offset.x / 16.0, offset.y / 16.0};
  });
  return positions;
}();

/// The pixels [first, beyond) of one axis. They can be too far away for an int.
struct Stretch {
  double first;
  double beyond;
};

Stretch aliased_stretch(double centre, double width, bool halves_up) {
  const double n = std::max(1.0, halves_up ? std::round(width) : std::ceil(width - 0.5));
  const bool odd = static_cast<int>(n) % 2 == 1;
  const double middle = odd ? std::floor(centre) + 0.5 : floor_of_sum(centre, 0.5);
  return {middle - n / 2, middle + n / 2};
}

Stretch outline_stretch(double centre, double width, const Ends& ends) {
  const double r = width / 2;
  return {floor_of_sum(centre, -r),
          ends.high ? floor_of_sum(centre, r) + 1 : -floor_of_sum(-centre, -r)};
}

int held_to(double pixel, int low, int high) {
  return static_cast<int>(std::clamp<double>(pixel, low, high));
}

/// Whether `sample` is within `r` of `centre`.
bool within(double sample, double centre, double r, const Ends& ends) {
  const int above_low = sign_of_sum(sample, r, -centre);
  const int below_high = sign_of_sum(centre, r, -sample);
  return (above_low > 0 || (above_low == 0 && ends.low)) &&
         (below_high > 0 || (below_high == 0 && ends.high));
}

bool between(double sample, const Interval& edges, const Ends& ends) {
  return (sample > edges.low || (sample == edges.low && ends.low)) &&
         (sample < edges.high || (sample == edges.high && ends.high));
}

bool owns_sample_on_circle(const Circle& circle, const Outline& outline, double x, double y) {
  if (x != circle.x) return x < circle.x ? outline.x.low : outline.x.high;
  return y < circle.y ? outline.y.low : outline.y.high;
}

}  // namespace

std::span<const SamplePosition> samples_to_test(const State& state, int max_samples,
                                                const Conventions& conventions) {
  if (!state.multisampling(max_samples)) return std::span(kStandardPositions).first(1);
  if (!conventions.samples.empty()) return conventions.samples;
  const auto count = static_cast<std::size_t>(state.samples(max_samples));
  return std::span(kStandardPositions).subspan(count - 1, count);
}

Box bounding_pixels(const Point& point, const Box& clip, const Conventions& conventions) {
  if (clip.empty()) return {};
  Outline outline;
  if (point.shape == Shape::kSquare) outline = conventions.square;
  if (point.shape == Shape::kSampledDisc) outline = conventions.sampled_disc;
  const auto stretch = [&](double centre, const Ends& ends, Interval Edges::*axis) {
    if (point.shape == Shape::kSquare && conventions.edges) {
      const Interval& edges = (*conventions.edges).*axis;
      return Stretch{std::floor(edges.low), std::floor(edges.high) + 1};
    }
    return point.shape == Shape::kAliased
               ? aliased_stretch(centre, point.width, conventions.halves_up)
               : outline_stretch(centre, point.width, ends);
  };
  const Stretch x = stretch(point.x, outline.x, &Edges::x);
  const Stretch y = stretch(point.y, outline.y, &Edges::y);
  const Box box{held_to(x.first, clip.x0, clip.x1), held_to(y.first, clip.y0, clip.y1),
                held_to(x.beyond, clip.x0, clip.x1), held_to(y.beyond, clip.y0, clip.y1)};
  return box.empty() ? Box{} : box;
}

Footprint::Footprint(const Point& point, const Vertex& vertex, const State& state, int max_samples,
                     const Conventions& conventions)
    : point_(point),
      color_(vertex.color),
      z_(vertex.z),
      flip_t_(state.has(control::kFlipT)),
      bounds_(bounding_pixels(point, state.clip_box(), conventions)),
      circle_{point.x, point.y, point.width / 2},
      disc_outline_(conventions.sampled_disc),
      coord_place_(conventions.coord_place),
      coord_sample_(conventions.coord_sample),
      full_mask_((1U << state.samples(max_samples)) - 1),
      samples_(samples_to_test(state, max_samples, conventions)) {
  if (point.shape == Shape::kSmooth) area_ = DiscArea(circle_, bounds_);
  if (point.shape == Shape::kSquare) find_square_masks(conventions);
}

// A sample is in a square if its x is and its y is, so a pixel's mask is column's AND row's.
void Footprint::find_square_masks(const Conventions& conventions) {
  const Outline& outline = conventions.square;
  const std::optional<Edges>& edges = conventions.edges;
  const auto line_mask = [&](int pixel, double SamplePosition::*axis, double centre, Ends ends,
                             Interval Edges::*pair) {
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const double sample = pixel + samples_[k].*axis;
      if (edges ? between(sample, (*edges).*pair, ends)
                : within(sample, centre, point_.width / 2, ends)) {
        bits |= 1U << k;
      }
    }
    // Without multisampling, the centre speaks for every sample.
    return samples_.size() == 1 ? bits * full_mask_ : bits;
  };
  line_masks_.reserve(bounds_.x1 - bounds_.x0 + bounds_.y1 - bounds_.y0);
  for (int i = bounds_.x0; i < bounds_.x1; ++i) {
    line_masks_.push_back(line_mask(i, &SamplePosition::x, point_.x, outline.x, &Edges::x));
  }
  for (int j = bounds_.y0; j < bounds_.y1; ++j) {
    line_masks_.push_back(line_mask(j, &SamplePosition::y, point_.y, outline.y, &Edges::y));
  }
}

bool Footprint::disc_meets(int i, int j) const {
  const double nearest_x = std::clamp<double>(circle_.x, i, i + 1);
  const double nearest_y = std::clamp<double>(circle_.y, j, j + 1);
  return circle_.side(nearest_x, nearest_y) < 0;
}

std::uint32_t Footprint::sampled_disc_mask(int i, int j) const {
  const int far_x = circle_.x < i + 0.5 ? i + 1 : i;
  const int far_y = circle_.y < j + 0.5 ? j + 1 : j;
  if (circle_.side(far_x, far_y) < 0) return full_mask_;

  std::uint32_t bits = 0;
  for (std::size_t k = 0; k < samples_.size(); ++k) {
    const double x = i + samples_[k].x;
    const double y = j + samples_[k].y;
    const int side = circle_.side(x, y);
    if (side < 0 || (side == 0 && owns_sample_on_circle(circle_, disc_outline_, x, y))) {
      bits |= 1U << k;
    }
  }
  return bits;
}

std::uint32_t Footprint::mask(int i, int j) const {
  if (i < bounds_.x0 || i >= bounds_.x1 || j < bounds_.y0 || j >= bounds_.y1) return 0;
  switch (point_.shape) {
    case Shape::kAliased:
      return full_mask_;
    case Shape::kSmooth:
      return disc_meets(i, j) ? full_mask_ : 0;
    case Shape::kSampledDisc:
      return sampled_disc_mask(i, j);
    case Shape::kSquare:
      return line_masks_[i - bounds_.x0] & line_masks_[bounds_.x1 - bounds_.x0 + j - bounds_.y0];
  }
  return 0;
}

SamplePosition Footprint::coord_position(std::uint32_t mask) const {
  if (coord_place_ == CoordPlace::kCentre || samples_.size() == 1 ||
      (coord_place_ == CoordPlace::kCentroid && mask == full_mask_)) {
    return {0.5, 0.5};
  }
  const int sample = coord_place_ == CoordPlace::kSample ? coord_sample_ : std::countr_zero(mask);
  return samples_[sample % samples_.size()];
}

Fragment Footprint::fragment(int i, int j) const {
  Fragment result{
      .x = i, .y = j, .mask = mask(i, j), .color = color_, .z = z_, .fade = point_.fade};
  if (result.mask == 0) return result;
  if (point_.shape == Shape::kSmooth) result.coverage = area_.in_pixel(i, j);
  if (point_.shape == Shape::kSquare) {
    const SamplePosition at = coord_position(result.mask);
    const double along_y = (j + at.y - point_.y) / point_.width;
    result.s = 0.5 + (i + at.x - point_.x) / point_.width;
    result.t = flip_t_ ? 0.5 - along_y : 0.5 + along_y;
  }
  result.alpha = (color_ >> 24) / 255.0 * result.coverage * result.fade;
  return result;
}

void Footprint::append_row(int j, std::vector<Fragment>& fragments) const {
  for (int i = bounds_.x0; i < bounds_.x1; ++i) {
    const Fragment candidate = fragment(i, j);
    if (candidate.mask != 0) fragments.push_back(candidate);
  }
}

std::vector<Fragment> Footprint::fragments() const {
  std::vector<Fragment> all;
  for (int j = bounds_.y0; j < bounds_.y1; ++j) append_row(j, all);
  return all;
}

bool Footprint::empty() const {
  for (int j = bounds_.y0; j < bounds_.y1; ++j) {
    for (int i = bounds_.x0; i < bounds_.x1; ++i) {
      if (mask(i, j) != 0) return false;
    }
  }
  return true;
}

}  // namespace pru::exact
