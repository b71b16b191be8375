// What a line of a table is: data, a comment, a possible header, or nothing.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace pru::io {

/// The first wins a tie.
inline constexpr std::array<char, 5> kTableSeparators{';', '\t', '|', ',', ' '};

using Cells = std::vector<std::string_view>;

Cells cells_of(std::string_view line, char separator);
/// The same for names: between blanks, a unit in brackets stays with the name before it.
Cells header_cells(std::string_view line, char separator);
std::size_t width_of(const Cells& cells);
std::optional<double> with_either_mark(std::string_view cell);
std::size_t count_numbers(const Cells& cells);

/// Generous, so that a damaged first row is refused and not passed over as a title.
bool looks_like_data(const Cells& cells, const Cells& next);

/// Whether a `#` with no blank after it starts a first cell, which is followed mostly by numbers.
bool is_labelled_row(const Cells& cells);
/// It starts with `#` or `//`; or it has no number, and another language's mark, such as `%`.
bool is_table_comment(std::string_view line);

/// What of a line may be a header. CloudCompare starts its header with `//`, and NumPy with `#`.
/// People add a label, such as `columns:`; any other label, or a small word, shows a remark.
std::string_view header_part(std::string_view line);
bool is_empty_row(std::string_view line);

}  // namespace pru::io
