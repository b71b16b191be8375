#pragma once

#include <string_view>

#include "tb/verify/regress/coverage/coverage.hpp"

namespace pru::regress {

/// Samples the groups about how a point gets its size. `point` is what setup made of `input`.
void cover_size(const check::Submission& input, const Point& point, const stimulus::Scope& scope,
                Coverage& coverage);

/// "state", "vertex" or "unwritten".
std::string_view size_source(const check::Submission& input);

/// Whether `value` is on a tie, which is `offset` past a multiple of `period`, or beside one on its
/// grid. On a coarse grid it may be several of these.
Words sides_of_tie(float value, const stimulus::Grid& grid, double period, double offset);

}  // namespace pru::regress
