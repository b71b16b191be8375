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

}  // namespace

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  if (!split_cells(line, separator, cells)) cells.clear();
  return cells;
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
  if (!line.starts_with('#')) return line.starts_with("//");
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
