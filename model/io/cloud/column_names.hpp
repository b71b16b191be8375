// What the names of columns say, beyond those that cloud_field() knows.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pru::io {

struct PositionColumns {
  std::array<std::size_t, 3> at;  ///< Of x, y and z.
  bool in_degrees;
};

/// Finds a position under names such as `pos_x`, `XCoord`, `x_m`, `lon` and `height`. Nothing if
/// an axis has no column, or two that are equally likely.
std::optional<PositionColumns> find_position(const std::vector<std::string>& names);

/// Whether columns are commonly called this, so that a line which holds it may be a header.
bool is_column_word(std::string_view name);

}  // namespace pru::io
