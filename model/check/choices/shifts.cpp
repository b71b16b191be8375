#include "pru/check/choices/shifts.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace pru::check {
namespace {

/// A step of SplitMix64.
std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) + 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 30) * 0xbf58476d1ce4e5b9;
  hash = (hash ^ hash >> 27) * 0x94d049bb133111eb;
  return hash ^ hash >> 31;
}

std::uint64_t unshifted_hash(const Submission& input) {
  const auto& [vertex, state] = input;
  std::uint64_t hash = vertex.flags;
  for (const float value : {vertex.x - std::floor(vertex.x), vertex.y - std::floor(vertex.y),
                            vertex.size, vertex.eye[0], vertex.eye[1], vertex.eye[2]}) {
    hash = mixed(hash, std::bit_cast<std::uint32_t>(value));
  }
  for (std::size_t reg = 0; reg < kRegisters.size(); ++reg)
    hash = mixed(hash, state.get(static_cast<Reg>(reg)));
  return hash;
}

}  // namespace

std::optional<Failure> Shifts::take(const Evidence& evidence, double width, bool with_masks) {
  constexpr std::size_t kMostSeen = 4096;
  const auto& [vertex, state] = evidence.input;
  const Box clip = state.clip_box();
  const double reach = width / 2 + 1;
  if (!exact::Range{clip.x0 + reach, clip.x1 - reach}.contains(vertex.x) ||
      !exact::Range{clip.y0 + reach, clip.y1 - reach}.contains(vertex.y)) {
    return std::nullopt;
  }
  // A sum, since the fragments may come in any order.
  std::uint64_t pattern = 0;
  for (const Fragment& fragment : evidence.fragments) {
    const auto column = static_cast<std::uint16_t>(fragment.x - static_cast<int>(vertex.x));
    const auto row = static_cast<std::uint16_t>(fragment.y - static_cast<int>(vertex.y));
    pattern += mixed(with_masks ? fragment.mask : 0,
                     std::uint64_t{column} << 48 | std::uint64_t{row} << 32);
  }

  if (seen_.size() == kMostSeen) seen_.clear();
  const Extent drawn = Extent::of(evidence.fragments);
  const Seen& first =
      seen_.try_emplace(unshifted_hash(evidence.input), Seen{evidence.input, pattern, drawn})
          .first->second;
  if (first.pattern == pattern) return std::nullopt;
  return Failure{.tag = vertex.tag,
                 .fault = {Rule::kShift, std::nullopt, {}, 0},
                 .input = evidence.input,
                 .notes = {"this point has " + drawn.text(),
                           fmt::format("the earlier point {} has {}", first.input.vertex.tag,
                                       first.drawn.text())},
                 .earlier = {first.input}};
}

}  // namespace pru::check
