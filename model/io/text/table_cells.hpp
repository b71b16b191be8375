// One line of a table: its cells, and the numbers in them as people and spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pru::io {

/// Parts a line into trimmed, unquoted cells; a `separator` of ' ' means any run of blanks.
/// False if a quote is left open.
bool split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// A column's name for comparison: "Point Size (px)" gives "point_size".
std::string column_key(std::string_view name);

/// A number whose decimal mark is `decimal`. The other mark, or a no-break space, may group its
/// thousands.
std::optional<double> parse_marked(std::string_view cell, char decimal);

}  // namespace pru::io
