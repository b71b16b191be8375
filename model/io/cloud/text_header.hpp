// Tells the header of a text cloud from a title, where its names are not the usual ones.
#pragma once

#include <string_view>

#include "pru/core/error.hpp"
#include "pru/io/text/table_reader.hpp"

namespace pru::io {

inline constexpr std::string_view kNoPositionInHeader =
    "the header does not show which columns are x, y and z; name them, as in --columns _,x,y,z";

/// If the table found no header by the usual names, gives it the nearest line above its rows that
/// names the columns. Unless `columns_given`, a line that may be a header and is not understood
/// gets a warning, and a header that does not fit the rows an InputError.
void find_cloud_header(TableReader& table, bool columns_given, const MessageHandler& warn);

/// Whether the header calls the column a longitude or a latitude, or gives its unit as degrees.
bool is_in_degrees(const TableReader& table, std::size_t column);

}  // namespace pru::io
