#include "pru/io/text/table_cells.hpp"

#include <algorithm>

#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";

/// Takes a cell that starts with a quote off `line`. A doubled quote stays doubled.
std::optional<std::string_view> take_quoted_cell(std::string_view& line) {
  std::size_t end = line.find('"', 1);
  while (end != std::string_view::npos && line.substr(end).starts_with("\"\"")) {
    end = line.find('"', end + 2);
  }
  if (end == std::string_view::npos) return std::nullopt;
  const std::string_view cell = trim(line.substr(1, end - 1));
  line.remove_prefix(end + 1);
  return cell;
}

bool split_at_blanks(std::string_view line, std::vector<std::string_view>& cells) {
  for (line = trim(line); !line.empty(); line = trim(line)) {
    const auto cell = line[0] == '"' ? take_quoted_cell(line) : take_word(line);
    if (!cell) return false;
    cells.push_back(*cell);
  }
  return true;
}

/// Removes `mark` from the digits before the decimal mark, if it groups them in threes.
bool ungroup(std::string& whole, std::string_view mark) {
  const std::size_t first = whole.find(mark);
  if (first == std::string::npos) return true;
  const std::size_t start = whole.find_first_of(kDecimalDigits);
  if (start >= first || first - start > 3 || whole[start] == '0') return false;
  std::string plain = whole.substr(0, first);
  for (std::size_t at = first; at < whole.size(); at += mark.size() + 3) {
    const std::string_view group = std::string_view(whole).substr(at, mark.size() + 3);
    if (group.size() != mark.size() + 3 || !group.starts_with(mark) ||
        group.find_first_not_of(kDecimalDigits, mark.size()) != std::string_view::npos) {
      return false;
    }
    plain += group.substr(mark.size());
  }
  whole = plain;
  return true;
}

}  // namespace

bool split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  if (separator == ' ') return split_at_blanks(line, cells);
  while (true) {
    std::size_t end = line.find(separator);
    std::string_view cell = trim(line.substr(0, end));
    if (cell.starts_with('"')) {
      line.remove_prefix(line.find('"'));
      const auto quoted = take_quoted_cell(line);
      end = line.find(separator);
      if (!quoted || !trim(line.substr(0, end)).empty()) return false;
      cell = *quoted;
    }
    cells.push_back(cell);
    if (end == std::string_view::npos) return true;
    line.remove_prefix(end + 1);
  }
}

std::string column_key(std::string_view name) {
  std::string key = lower_case(trim(name.substr(0, name.find_first_of("(["))));
  std::ranges::replace_if(
      key, [](char c) { return c == ' ' || c == '-'; }, '_');
  return key;
}

std::optional<double> parse_marked(std::string_view cell, char decimal) {
  const std::size_t mark = std::min(cell.find(decimal), cell.size());
  std::string plain(cell.substr(0, mark));
  for (const std::string_view group : {decimal == '.' ? "," : ".", "\u00A0", "\u202F"}) {
    if (!ungroup(plain, group)) return std::nullopt;
  }
  if (mark < cell.size()) {
    if (decimal == ',' && mark + 1 == cell.size()) return std::nullopt;  // "1," is part of a list.
    plain.append(".").append(cell.substr(mark + 1));
  }
  return parse_double(plain);
}

}  // namespace pru::io
