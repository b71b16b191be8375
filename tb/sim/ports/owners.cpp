#include "tb/sim/ports/owners.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/exact/size.hpp"

namespace pru::ports {
namespace {

// How well a fragment fits a point is a sum of these. A right one has all three.
constexpr int kPlaceFits = 1;
constexpr int kColorFits = 2;
constexpr int kTagFits = 4;

}  // namespace

Owners::Owners(const PortMap& map, Count count_alone)
    : map_(map),
      count_alone_(std::move(count_alone)),
      tag_mask_(static_cast<std::uint32_t>((std::uint64_t{1} << map.capacity.tag_bits) - 1)),
      has_last_(map.wire(Signal::kLast)) {
  for (int n = 0; n < 4; ++n) {
    if (map.has(Output(static_cast<int>(Output::kRed) + n))) color_mask_ |= 255U << 8 * n;
  }
}

Box Owners::reach_of(const check::Submission& point) const {
  const auto& [vertex, state] = point;
  const check::Profile& profile = map_.capacity.profile;
  // The verdict may allow any size for these.
  const bool any_size =
      exact::attenuates(state) ||
      (state.has(control::kVertexSize) && (vertex.flags & Vertex::kSizeWritten) == 0) ||
      !(exact::requested_size(vertex, state) > 0);
  return map_.capacity.reach(point, any_size ? kMaxFramebufferSize : 2 + profile.size_granularity);
}

bool Owners::could_confuse(const check::Submission& point) const {
  const Inside next{point, reach_of(point)};
  return std::ranges::any_of(inside_, [&](const Inside& other) { return are_rivals(other, next); });
}

void Owners::add(const check::Submission& point) {
  constexpr std::size_t kMostUnseen = 64;
  constexpr std::size_t kMostInside = std::size_t{1} << 16;
  const auto shape = exact::set_up(point.vertex, point.state, map_.capacity.profile.limits);
  const double side = shape ? shape->width + 2 : 0;
  const Box reach = reach_of(point);
  latest_tag_ = point.vertex.tag;
  if (reach.empty() && inside_.size() >= kMostUnseen) {
    // It stands in for the one before, if that can draw nothing either.
    Inside& last = inside_.back();
    if (last.reach.empty()) {
      last = {point, reach, last.pixels + side * side, last.points + 1};
      return;
    }
  }
  if (inside_.size() == kMostInside) drop(1);
  inside_.push_back({point, reach, side * side});
}

void Owners::withdraw() {
  if (inside_.empty() || inside_.back().point.vertex.tag != latest_tag_) return;
  inside_.pop_back();
  compared_ = 1;
}

int Owners::fit(const Inside& inside, const Fragment& fragment, std::uint32_t tag) const {
  const Box& box = inside.reach;
  const Vertex& vertex = inside.point.vertex;
  const bool within =
      fragment.x >= box.x0 && fragment.x < box.x1 && fragment.y >= box.y0 && fragment.y < box.y1;
  return (within ? kPlaceFits : 0) +
         (((fragment.color ^ vertex.color) & color_mask_) == 0 ? kColorFits : 0) +
         (((tag ^ vertex.tag) & tag_mask_) == 0 ? kTagFits : 0);
}

bool Owners::are_rivals(const Inside& first, const Inside& other) const {
  // If the two boxes meet, this corner is in both.
  const Fragment corner{.x = std::max(first.reach.x0, other.reach.x0),
                        .y = std::max(first.reach.y0, other.reach.y0),
                        .color = first.point.vertex.color};
  const std::uint32_t tag = first.point.vertex.tag;
  return (fit(first, corner, tag) & fit(other, corner, tag)) == kPlaceFits + kColorFits + kTagFits;
}

bool Owners::first_has_rival() {
  for (; compared_ < inside_.size(); ++compared_) {
    if (are_rivals(inside_.front(), inside_[compared_])) return true;
  }
  return false;
}

bool Owners::has_more(Inside& inside) {
  if (!inside.count) inside.count = count_alone_(inside.point);
  return inside.taken < *inside.count;
}

std::optional<std::size_t> Owners::choose(const Fragment& fragment, std::uint32_t tag_code) {
  if (inside_.empty()) return std::nullopt;
  Inside& first = inside_.front();
  int best = fit(first, fragment, tag_code);
  if (has_last_ && first.taken > 0 && best >= kTagFits) return 0;
  if (best == kPlaceFits + kColorFits + kTagFits && (!first_has_rival() || has_more(first)))
    return 0;

  for (const Inside& inside : inside_) best = std::max(best, fit(inside, fragment, tag_code));
  if (best < kTagFits) return std::nullopt;
  std::optional<std::size_t> chosen;
  for (std::size_t n = 0; n < inside_.size(); ++n) {
    if (fit(inside_[n], fragment, tag_code) != best) continue;
    if (chosen && has_more(inside_[*chosen])) break;
    chosen = n;
  }
  return chosen;
}

std::uint32_t Owners::assign(Fragment& fragment, std::uint32_t tag_code) {
  const std::optional<std::size_t> chosen = choose(fragment, tag_code);
  if (!chosen) {
    // The latest point with this tag, which the verdict will find unknown or out of order.
    const std::uint32_t tag = latest_tag_ - ((latest_tag_ - tag_code) & tag_mask_);
    if (ended_ && (tag_mask_ == 0 || tag == ended_)) {
      throw dut::Halt(fmt::format("the pixel ({}, {}) came after out.last had ended point {}",
                                  fragment.x, fragment.y, *ended_));
    }
    return tag;
  }
  if (has_last_ && *chosen > 0 && inside_.front().taken > 0) {
    throw dut::Halt(fmt::format("point {} began, and out.last had not ended point {}",
                                inside_[*chosen].point.vertex.tag,
                                inside_.front().point.vertex.tag));
  }
  drop(*chosen);
  Inside& owner = inside_.front();
  ++owner.taken;
  fragment.color |= owner.point.vertex.color & ~color_mask_;
  return owner.point.vertex.tag;
}

void Owners::drop(std::size_t count) {
  if (count == 0) return;
  inside_.erase(inside_.begin(), inside_.begin() + static_cast<std::ptrdiff_t>(count));
  compared_ = 1;
}

void Owners::end_point() {
  if (inside_.empty() || inside_.front().taken == 0) return;
  ended_ = inside_.front().point.vertex.tag;
  drop(1);
}

void Owners::end_all() {
  if (has_last_ && !inside_.empty() && inside_.front().taken > 0) {
    throw dut::Halt(fmt::format("the design is empty, and out.last has not ended point {}",
                                inside_.front().point.vertex.tag));
  }
  drop(inside_.size());
}

void Owners::reset() {
  drop(inside_.size());
  ended_.reset();
}

std::pair<double, double> Owners::work_left() const {
  double points = 0;
  double pixels = 0;
  for (const Inside& inside : inside_) {
    points += inside.points;
    pixels += std::max(inside.pixels - static_cast<double>(inside.taken), 0.);
  }
  return {points, pixels};
}

}  // namespace pru::ports
