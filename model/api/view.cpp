#include "pru/api/view.hpp"

#include <algorithm>
#include <cmath>

namespace pru::api {
namespace {

float window_coordinate(double normalised, double origin, double extent) {
  const double value = origin + (normalised + 1) * extent / 2;
  // Rounding to float32 hides the matrices' own rounding everywhere but at 0, where a residue of
  // -1e-15 would move an aliased point to pixel -1.
  return std::abs(value) < std::abs(extent) * 0x1p-46 ? 0 : static_cast<float>(value);
}

}  // namespace

bool View::contains(const Vec4& clip, Clipping clipping) const {
  const auto w = static_cast<float>(clip[3]);
  const auto between = [w](float low, double value) {
    return low <= static_cast<float>(value) && static_cast<float>(value) <= w;
  };
  if (!(w > 0)) return false;
  if (clipping == Clipping::kUserPlanesOnly) return true;
  if (!depth_clamp && !between(depth_from_zero ? 0 : -w, clip[2])) return false;
  return clipping == Clipping::kNearAndFar || (between(-w, clip[0]) && between(-w, clip[1]));
}

std::array<float, 3> View::to_window(const Vec4& clip) const {
  const double z = clip[2] / clip[3];
  const double depth = depth_from_zero ? z : (z + 1) / 2;
  // A depth that is not finite stays so, for the unit to discard the point.
  const double held = std::isfinite(depth) ? std::clamp(depth, 0.0, 1.0) : depth;
  return {window_coordinate(clip[0] / clip[3], viewport.x, viewport.width),
          window_coordinate(clip[1] / clip[3], viewport.y, viewport.height),
          static_cast<float>(depth_near + (depth_far - depth_near) * held)};
}

}  // namespace pru::api
