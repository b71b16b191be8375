#include "pru/io/text/table_lines.hpp"

#include <algorithm>
#include <span>

#include "pru/core/spelling.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view one) { return same_word(word, one); });
}

/// Such as #DIV/0!.
bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') &&
         (cell.ends_with('!') || cell.ends_with('?') || cell == "#N/A" || cell == "#NV");
}

bool stands_for_number(std::string_view cell) {
  return with_either_mark(cell) || is_spreadsheet_error(cell) ||
         is_one_of(cell, {"n/a", "na", "null", "none"});
}

/// Whether both lines have three numbers in a row, as x, y and z, after at most two labels.
bool share_three_numbers(const Cells& a, const Cells& b) {
  std::size_t run = 0;
  for (std::size_t i = 0; i < std::min({a.size(), b.size(), std::size_t{5}}) && run < 3; ++i) {
    run = stands_for_number(a[i]) && stands_for_number(b[i]) ? run + 1 : 0;
  }
  return run == 3;
}

/// The length of the mark of a comment other than `#` and `//`, or 0. These marks may also start a
/// row's label, so a line with a number has none.
std::size_t other_comment_mark(std::string_view line) {
  if (line.empty() || (line[0] >= '0' && line[0] <= '9')) return 0;  // Most rows, quickly.
  std::size_t length = std::min(line.find_first_not_of("%!*'/@-;"), line.size());
  if (same_word(line.substr(0, 4), "rem ")) length = 4;
  // A table of semicolons may start with an empty cell, and names may be in single quotes.
  const bool is_cell = (line.starts_with(';') || line.starts_with('\'')) &&
                       line.find(line[0], length) != std::string_view::npos;
  if (length == 0 || is_cell || (line.starts_with('-') && length == 1)) return 0;
  std::string words(line.substr(length));
  std::ranges::replace_if(
      words, [](char c) { return c == ',' || c == ';' || c == '|' || c == '"'; }, ' ');
  const bool has_letter =
      std::ranges::any_of(lower_case(words), [](char c) { return c >= 'a' && c <= 'z'; });
  return has_letter && std::ranges::none_of(split_words(words), stands_for_number) ? length : 0;
}

}  // namespace

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  if (!split_cells(line, separator, cells)) cells.clear();
  return cells;
}

Cells header_cells(std::string_view line, char separator) {
  Cells all = cells_of(line, separator);
  if (separator != ' ') return all;
  Cells names;
  for (const std::string_view cell : all) {
    const bool is_unit = cell.size() > 2 && (cell[0] == '[' || cell[0] == '(') &&
                         (cell.back() == ']' || cell.back() == ')');
    if (is_unit && !names.empty() && !names.back().ends_with(cell.back())) {
      names.back() = {names.back().data(), cell.data() + cell.size()};
    } else {
      names.push_back(cell);
    }
  }
  return names;
}

std::size_t width_of(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

std::optional<double> with_either_mark(std::string_view cell) {
  if (const auto plain = parse_double(cell)) return plain;
  const auto with_comma = parse_marked(cell, ',');
  return with_comma ? with_comma : parse_marked(cell, '.');
}

std::size_t count_numbers(const Cells& cells) {
  return static_cast<std::size_t>(
      std::ranges::count_if(cells, [](auto cell) { return with_either_mark(cell).has_value(); }));
}

bool looks_like_data(const Cells& cells, const Cells& next) {
  const std::size_t numbers = count_numbers(cells);
  const std::span filled(cells.data(), width_of(cells));
  return 2 * numbers > filled.size() || (numbers >= 2 && with_either_mark(cells[0])) ||
         (filled.size() >= 3 && std::ranges::all_of(filled, stands_for_number)) ||
         share_three_numbers(cells, next);
}

bool is_labelled_row(const Cells& cells) {
  if (cells.empty() || !cells[0].starts_with('#') || trim(cells[0].substr(1, 1)).empty()) {
    return false;
  }
  const std::size_t numbers = count_numbers(cells);
  return numbers >= 2 && 2 * numbers >= width_of(cells) - 1;
}

bool is_table_comment(std::string_view line) {
  line = trim(line);
  if (!line.starts_with('#')) return line.starts_with("//") || other_comment_mark(line) > 0;
  const auto makes_row = [&](char separator) { return is_labelled_row(cells_of(line, separator)); };
  if (parse_integer(line.substr(1, 1)) && std::ranges::any_of(kTableSeparators, makes_row)) {
    return false;
  }
  // A spreadsheet's error, or ### for a narrow column, is a damaged cell.
  const std::size_t end = line.find_first_of(",;|\t ");
  const std::string_view cell = line.substr(0, end);
  const bool hashes = cell.size() > 2 && cell.find_first_not_of('#') == std::string_view::npos &&
                      end != std::string_view::npos && line[end] != ' ';
  return !hashes && !is_spreadsheet_error(cell);
}

std::string_view header_part(std::string_view line) {
  if (!is_table_comment(line)) return line;
  line = trim(line);
  line.remove_prefix(other_comment_mark(line));
  line.remove_prefix(std::min(line.find_first_not_of("#/ \t"), line.size()));
  for (const std::string_view word : split_words(line)) {
    if (is_one_of(word, {"and", "are", "in", "is", "of", "the"})) return {};
  }
  const std::size_t end = line.find_first_of(":,;|\t ");
  if (end == std::string_view::npos || line[end] != ':') return line;
  const bool names =
      is_one_of(line.substr(0, end), {"columns", "cols", "fields", "format", "header"});
  return names ? trim(line.substr(end + 1)) : std::string_view();
}

bool is_empty_row(std::string_view line) {
  return trim(line).find_first_not_of(",;|\t \"") == std::string_view::npos;
}

}  // namespace pru::io
