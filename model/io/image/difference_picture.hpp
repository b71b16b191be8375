#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "pru/core/sink.hpp"
#include "pru/io/image/image.hpp"

namespace pru::io {

struct DifferenceOptions {
  /// A pixel to frame in all three panels. A large point is cut to the part around it.
  std::optional<std::pair<int, int>> focus{};
  bool y_down = false;  ///< Row 0 is the top one, as in Vulkan.
  /// Whether an expected and an actual fragment of one pixel agree. If not set: when equal.
  std::function<bool(const Fragment&, const Fragment&)> agree{};
};

/// Three magnified panels, with titles and coordinates: expected, actual and difference. In the
/// last, a missing fragment is blue, an extra one red, a repeated one purple and a wrong value
/// yellow.
///
///     write_file("failure.png", encode_png(difference_picture(expected, actual)));
Image difference_picture(std::span<const Fragment> expected, std::span<const Fragment> actual,
                         const DifferenceOptions& options = {});

}  // namespace pru::io
