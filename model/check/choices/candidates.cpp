#include "pru/check/choices/candidates.hpp"

#include <algorithm>
#include <bit>

#include "pru/check/profile.hpp"

namespace pru::check {
namespace {

constexpr int kPositionWays = 8;

std::uint64_t position_bits(Ways x, Ways y) {
  std::uint64_t bits = 0;
  for (; x != 0; x &= x - 1) bits |= std::uint64_t{y} << (kPositionWays * std::countr_zero(x));
  return bits;
}

template <typename WaysOf>
Candidates combinations_of(Shape shape, const WaysOf& ways_of) {
  const std::optional<Choice> ties = tie_choice(shape);
  Candidates result;
  result.add(WaySets{ties ? ways_of(*ties) : 1, ways_of(Choice::kXRounding),
                     ways_of(Choice::kYRounding), ways_of(Choice::kSizeRounding),
                     ways_of(Choice::kThresholdRounding), ways_of(Choice::kCoordsAt),
                     ways_of(Choice::kPointClipping)});
  return result;
}

}  // namespace

std::optional<Choice> tie_choice(Shape shape) {
  if (shape == Shape::kSmooth) return std::nullopt;
  if (shape == Shape::kAliased) return Choice::kAliasedHalves;
  return shape == Shape::kSquare ? Choice::kTies : Choice::kDiscTies;
}

Ways WaySets::of(Choice choice, Shape shape) const {
  switch (choice) {
    case Choice::kXRounding:
      return x;
    case Choice::kYRounding:
      return y;
    case Choice::kSizeRounding:
      return size;
    case Choice::kThresholdRounding:
      return threshold;
    case Choice::kCoordsAt:
      return coords;
    case Choice::kPointClipping:
      return clipping;
    default:
      return choice == tie_choice(shape) ? ties : 0;
  }
}

Candidates Candidates::all(Shape shape) {
  return combinations_of(shape, [](Choice choice) { return choice_info(choice).all(); });
}

Candidates Candidates::allowed(const Profile& profile, Shape shape) {
  return combinations_of(shape, [&](Choice choice) { return profile.allowed(choice); });
}

void Candidates::add(const Candidates& other) {
  for (std::size_t i = 0; i < outlines.size(); ++i) outlines[i] |= other.outlines[i];
  threshold |= other.threshold;
  coords |= other.coords;
  clipping |= other.clipping;
}

void Candidates::add(const WaySets& sets) {
  const std::uint64_t positions = position_bits(sets.x, sets.y);
  for (Ways ties = sets.ties; ties != 0; ties &= ties - 1) {
    for (Ways size = sets.size; size != 0; size &= size - 1) {
      outlines[std::countr_zero(ties) * kSizeWays + std::countr_zero(size)] |= positions;
    }
  }
  threshold |= sets.threshold;
  coords |= sets.coords;
  clipping |= sets.clipping;
}

void Candidates::keep(const Candidates& other) {
  for (std::size_t i = 0; i < outlines.size(); ++i) outlines[i] &= other.outlines[i];
  keep_shared(other);
}

void Candidates::keep_shared(const Candidates& other) {
  threshold &= other.threshold;
  coords &= other.coords;
  clipping &= other.clipping;
}

bool Candidates::empty() const {
  return threshold == 0 || coords == 0 || clipping == 0 ||
         std::ranges::all_of(outlines, [](std::uint64_t word) { return word == 0; });
}

bool Candidates::includes(const Candidates& other) const {
  std::uint64_t beyond =
      (other.threshold & ~threshold) | (other.coords & ~coords) | (other.clipping & ~clipping);
  for (std::size_t i = 0; i < outlines.size(); ++i) beyond |= other.outlines[i] & ~outlines[i];
  return beyond == 0;
}

Ways Candidates::ties_with(Ways x, Ways y, Ways size) const {
  const std::uint64_t positions = position_bits(x, y);
  Ways found = 0;
  for (; size != 0; size &= size - 1) {
    for (std::size_t ties = 0; ties < kTieWays; ++ties) {
      if ((outlines[ties * kSizeWays + std::countr_zero(size)] & positions) != 0) {
        found |= ways(ties);
      }
    }
  }
  return found;
}

WaySets Candidates::sets() const {
  WaySets result{.threshold = threshold, .coords = coords, .clipping = clipping};
  std::uint64_t positions = 0;
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    if (outlines[i] == 0) continue;
    result.ties |= ways(i / kSizeWays);
    result.size |= ways(i % kSizeWays);
    positions |= outlines[i];
  }
  for (int x = 0; x < kPositionWays; ++x) {
    const auto y = static_cast<std::uint8_t>(positions >> (kPositionWays * x));
    if (y != 0) result.x |= ways(x);
    result.y |= y;
  }
  return result;
}

}  // namespace pru::check
