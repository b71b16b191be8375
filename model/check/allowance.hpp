#pragma once

#include <optional>

#include "pru/check/failure.hpp"
#include "pru/exact/size.hpp"

namespace pru::check {

/// An attenuated size may be wrong by the larger of the two.
struct AttenuationError {
  double pixels = 0;
  double fraction = 0;
};

/// The sizes that attenuation may give, before the clamps; for a point that is not attenuated, just
/// its size. Gives nothing outside the domain in which accuracy is promised.
std::optional<exact::Range> attenuated_sizes(const Submission& input,
                                             const AttenuationError& error);

/// Whether the point comes within two pixels of the clip box at this width.
bool near_clip_box(const Submission& input, double width);

}  // namespace pru::check
