#pragma once

#include <string>

#include "pru/check/failure.hpp"

namespace pru::check {

/// Whether the failure comes with the fragments of its point.
inline bool has_picture(const Failure& failure) {
  return !failure.expected.empty() || !failure.actual.empty();
}

/// The bytes of a PNG file: expected, actual and difference, with the reported pixel framed.
std::string failure_png(const Failure& failure, bool y_down = false);

}  // namespace pru::check
