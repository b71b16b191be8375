#pragma once

#include <optional>
#include <string>

#include "pru/core/beats.hpp"

namespace pru {

/// What is wrong with a quad's form, which its fragments do not show.
inline std::optional<std::string> malformation(const Quad& quad) {
  if (((quad.x | quad.y) & 1) == 0 && quad.reserved == 0) return std::nullopt;
  return "the quad at (" + std::to_string(quad.x) + ", " + std::to_string(quad.y) + ") of point " +
         std::to_string(quad.tag) +
         (quad.reserved != 0 ? " has reserved bits set; bits 127:112 must be 0"
                             : " has an odd coordinate; a quad's x and y must be even");
}

}  // namespace pru
