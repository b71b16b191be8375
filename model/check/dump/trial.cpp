#include "pru/check/dump/trial.hpp"

#include <utility>

namespace pru::check {

bool Trial::passes(const DrawnPoint& point) {
  const std::uint64_t failed_before = verdict_.tally().failed;
  if (std::exchange(y_down_, point.y_down) != point.y_down) verdict_.canvas({.y_down = y_down_});
  Vertex vertex = point.input.vertex;
  vertex.tag = next_tag_++;
  if (point.is_clipped) {
    verdict_.clipped(vertex, point.input.state);
  } else {
    write_changes(state_, point.input.state, verdict_);
    verdict_.draw({&vertex, 1});
  }
  if (!point.fragments.empty()) verdict_.fragments_of(vertex.tag, point.fragments);
  verdict_.settle(vertex.tag);
  return verdict_.tally().failed == failed_before;
}

std::vector<std::size_t> failing(const Profile& profile, std::span<const DrawnPoint> points,
                                 std::size_t enough) {
  Trial trial(profile);
  std::vector<std::size_t> places;
  for (std::size_t n = 0; n < points.size() && places.size() < enough; ++n) {
    if (!trial.passes(points[n])) places.push_back(n);
  }
  return places;
}

}  // namespace pru::check
