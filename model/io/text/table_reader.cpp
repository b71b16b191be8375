#include "pru/io/text/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/table_lines.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {

TableReader::TableReader(const Source& source, std::span<const std::string_view> known_names,
                         const TableOptions& options)
    : text_(source),
      known_names_(known_names.begin(), known_names.end()),
      given_(options),
      decimal_(options.decimal) {
  look_ahead();
  find_named_header();
  choose_separator();
  find_first_row();
  if (decimal_ == 0) choose_decimal();
}

void TableReader::look_ahead() {
  constexpr std::size_t kRows = 200;
  std::size_t rows = 0;
  std::size_t bytes = 0;
  while (rows < kRows && bytes < kMaxLineLength) {
    const auto line = text_.next_line();
    if (!line) break;
    if (is_empty_row(*line)) continue;
    if (ahead_.empty() && line->size() == 5 && same_word(line->substr(0, 4), "sep=")) {  // Excel.
      if (given_.separator == 0) given_.separator = line->back();
      continue;
    }
    ahead_.push_back({text_.line_number(), std::string(*line)});
    bytes += line->size();
    if (!is_table_comment(*line)) ++rows;
  }
}

bool TableReader::is_known(std::string_view cell) const {
  return std::ranges::find(known_names_, column_key(cell)) != known_names_.end();
}

std::size_t TableReader::count_known(const std::vector<std::string_view>& cells) const {
  return std::ranges::count_if(cells, [this](std::string_view cell) { return is_known(cell); });
}

void TableReader::find_named_header() {
  std::size_t most = 1;
  for (std::size_t i = 0; i < ahead_.size(); ++i) {
    const bool comment = is_table_comment(ahead_[i].text);
    const std::string_view names = header_part(ahead_[i].text);
    for (const char separator : kTableSeparators) {
      const Cells cells = header_cells(names, separator);
      if (!comment && width_of(cells) >= 3 && count_numbers(cells) == width_of(cells)) return;
      const std::size_t known = count_known(cells);
      // A sentence may mention x and y, too.
      const bool prose = separator == ' ' && 2 * known < cells.size() && !is_known(cells[0]);
      // A comment gives way to a real header, and to a nearer comment that has only names.
      const bool displaces = is_table_comment(header_text_) && i >= next_ahead_ && known >= 2 &&
                             (!comment || (known == most && known == cells.size()));
      const bool yields = comment && !header_.empty() && !is_table_comment(header_text_);
      if ((known <= most && !displaces) || prose || yields) continue;
      most = known;
      take_header(ahead_[i], separator);
      separator_ = separator;
      next_ahead_ = i + 1;
    }
  }
}

void TableReader::take_header(const Line& line, char separator) {
  const Cells cells = header_cells(header_part(line.text), separator);
  width_ = width_of(cells);
  captions_.assign(cells.begin(), cells.end());
  header_.clear();
  for (std::size_t i = 0; i < width_; ++i) header_.push_back(column_key(cells[i]));
  header_text_ = line.text;
  line_number_ = line.number;
}

void TableReader::drop_header() {
  header_.clear();
  width_ = first_row_width_;
}

// The one that explains most of the text as numbers.
void TableReader::choose_separator() {
  const auto score = [&](char separator) {
    std::size_t bytes = 0;
    for (const Line& line : std::span(ahead_).subspan(next_ahead_)) {
      const Cells cells = cells_of(line.text, separator);
      for (const std::string_view cell : cells) {
        if (cells.size() > 1 && with_either_mark(cell)) bytes += cell.size();
      }
    }
    return bytes;
  };
  if (given_.separator != 0) {
    separator_ = given_.separator;
    return;
  }
  const bool header_decides = separator_ > ' ' && !is_table_comment(header_text_);
  if (header_decides && score(separator_) > 0) return;
  if (separator_ == 0) separator_ = kTableSeparators[0];
  std::size_t best = score(separator_);
  for (const char separator : kTableSeparators) {
    if (const std::size_t bytes = score(separator); bytes > best) {
      best = bytes;
      separator_ = separator;
    }
  }
}

void TableReader::find_first_row() {
  const auto cells_at = [&](std::size_t i) {
    return i < ahead_.size() && !is_table_comment(ahead_[i].text)
               ? cells_of(ahead_[i].text, separator_)
               : Cells{};
  };
  std::size_t first = next_ahead_;
  for (; first < ahead_.size(); ++first) {
    if (is_table_comment(ahead_[first].text)) continue;
    std::size_t next = first + 1;
    while (next < ahead_.size() && is_table_comment(ahead_[next].text)) ++next;
    if (looks_like_data(cells_at(first), cells_at(next))) break;
  }
  std::size_t full = first;
  while (full < ahead_.size() && cells_at(full).size() < 2) ++full;
  const std::size_t row_width = first_row_width_ = width_of(cells_at(full));

  if (is_table_comment(header_text_) && row_width != 0 && row_width != width_) header_.clear();
  if (!header_.empty()) {
    const Cells below = cells_at(next_ahead_);
    const bool units = first == next_ahead_ + 1 && first < ahead_.size() && !below.empty() &&
                       count_numbers(below) == 0 && count_known(below) < 3;
    if (!units) return;
    for (std::size_t i = 0; i < std::min(below.size(), captions_.size()); ++i) {
      captions_[i].append(" ").append(below[i]);
    }
    ++next_ahead_;
    return;
  }
  if (first == ahead_.size()) {
    if (std::ranges::all_of(ahead_, is_table_comment, &Line::text)) return;
    throw InputError(name() + ": found neither a header nor a row of numbers");
  }
  next_ahead_ = first;
  width_ = std::max<std::size_t>(row_width, 1);
  line_number_ = ahead_[first].number;
  if (first > 0 && separator_ != ' ' && ahead_[first - 1].number + 1 == line_number_ &&
      width_of(cells_at(first - 1)) == width_) {
    take_header(ahead_[first - 1], separator_);
  }
}

// The first number that only one mark can explain decides.
void TableReader::choose_decimal() {
  bool saw_point = false;
  bool saw_comma = false;
  for (const Line& line : std::span(ahead_).subspan(next_ahead_)) {
    if (is_table_comment(line.text)) continue;
    for (const std::string_view cell : cells_of(line.text, separator_)) {
      const bool as_point = parse_marked(cell, '.').has_value();
      if (as_point != parse_marked(cell, ',').has_value()) {
        decimal_ = as_point ? '.' : ',';
        return;
      }
      saw_point = saw_point || (as_point && cell.find('.') != std::string_view::npos);
      saw_comma = saw_comma || (as_point && cell.find(',') != std::string_view::npos);
    }
  }
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  if (separator_ == ';' && saw_comma && !saw_point) decimal_ = ',';
}

std::string TableReader::caption(std::size_t column) const {
  return column < header_.size() ? captions_[column] : std::string();
}

std::optional<std::size_t> TableReader::find_column(std::string_view name) const {
  const auto found = std::ranges::find(header_, name);
  if (found == header_.end()) return std::nullopt;
  if (std::ranges::count(header_, name) > 1) fail("two columns are named " + quote(name));
  return static_cast<std::size_t>(found - header_.begin());
}

std::size_t TableReader::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  if (header_.empty()) fail("there is no header, so no column " + quote(name));
  fail(fmt::format("the header {} has no column {}", quote(header_text_), quote(name)));
}

std::vector<std::vector<double>> TableReader::preview() const {
  std::vector<std::vector<double>> rows;
  for (const Line& line : std::span(ahead_).subspan(next_ahead_)) {
    const Cells cells = cells_of(line.text, separator_);
    if (cells.size() < width_ || is_table_comment(line.text)) continue;
    auto& row = rows.emplace_back();
    for (std::size_t i = 0; i < width_; ++i)
      row.push_back(with_either_mark(cells[i]).value_or(NAN));
  }
  return rows;
}

std::optional<std::string_view> TableReader::next_line() {
  if (next_ahead_ < ahead_.size()) {
    line_number_ = ahead_[next_ahead_].number;
    return ahead_[next_ahead_++].text;
  }
  const auto line = text_.next_line();
  line_number_ = text_.line_number();
  return line;
}

bool TableReader::is_comment(std::string_view line) const {
  if (!is_table_comment(line)) return false;
  const Cells cells = cells_of(line, separator_);
  return width_of(cells) != width_ || !is_labelled_row(cells);
}

void TableReader::refuse_other_header(std::string_view comment) const {
  if (header_.empty() || !has_rows_) return;
  const std::string_view names = header_part(comment);
  for (const char separator : kTableSeparators) {
    Cells cells = header_cells(names, separator);
    cells.resize(width_of(cells));
    if (cells.size() != width_) continue;
    std::vector<std::string> sorted = header_;
    std::ranges::sort(sorted);
    const auto is_name = [&](std::string_view cell) {
      return is_known(cell) || std::ranges::binary_search(sorted, column_key(cell));
    };
    if (std::ranges::count_if(cells, is_name) < 3) continue;
    if (std::ranges::equal(cells, header_, {}, column_key)) return;
    fail(fmt::format("a second header, which differs from {}", quote(header_text_)));
  }
}

std::optional<std::string_view> TableReader::next_row_line() {
  while (const auto line = next_line()) {
    // Files that were joined repeat their header.
    if (is_empty_row(*line) || *line == header_text_) continue;
    if (!is_comment(*line)) return line;
    refuse_other_header(*line);
  }
  return std::nullopt;
}

bool TableReader::next_row() {
  const auto line = next_row_line();
  if (!line) return false;
  if (!split_cells(*line, separator_, cells_)) fail("a quote is not closed where its cell ends");
  if (same_word(cells_[0], "total")) fail("a row of totals is not data; remove it");
  const bool lone = width_of(cells_) == 1;
  if (lone && allow_lone_cells_) {
    cells_.resize(1);
  } else {
    check_width();
  }
  has_rows_ = true;
  return true;
}

bool TableReader::next_row_of_any_width() {
  const auto line = next_row_line();
  if (!line) return false;
  cells_ = cells_of(*line, separator_);
  cells_.resize(width_of(cells_));
  return true;
}

void TableReader::check_width() const {
  const std::size_t filled = width_of(cells_);
  if (cells_.size() >= width_ && filled <= width_) return;
  const bool commas = separator_ == ',' && filled > width_;
  fail(fmt::format("{} values, but the {} has {}{}", filled,
                   header_.empty() ? "first row" : "header", width_,
                   commas ? "; decimal commas need quotes, or semicolons between the values" : ""));
}

double TableReader::number(std::size_t column) const {
  const std::string_view text = cell(column);
  if (decimal_ != ',') {
    if (const auto plain = parse_double(text)) return *plain;
  }
  if (given_.decimal != 0) {
    if (const auto value = parse_marked(text, given_.decimal)) return *value;
    refuse_cell(column, "is not a number with the mark that --decimal gives");
  }
  const auto as_point = parse_marked(text, '.');
  const auto as_comma = parse_marked(text, ',');
  if (!as_point && !as_comma) refuse_cell(column, "is not a number");
  if (!as_point || !as_comma) return as_point ? *as_point : *as_comma;
  const bool has_comma = text.find(',') != std::string_view::npos;
  const bool has_mark = has_comma || text.find('.') != std::string_view::npos;
  if (!has_mark || (has_comma && decimal_ == ',')) return *as_comma;
  refuse_cell(column,
              fmt::format("may be {} or {}; say which with --decimal point or --decimal comma",
                          *as_point, *as_comma));
}

std::int64_t TableReader::integer(std::size_t column) const {
  if (const auto plain = parse_integer(cell(column))) return *plain;
  const double value = number(column);
  if (value != std::trunc(value)) refuse_cell(column, "is not a whole number");
  if (std::abs(value) > 0x1p53) refuse_cell(column, "is too large");
  return static_cast<std::int64_t>(value);
}

void TableReader::refuse_cell(std::size_t column, std::string_view why) const {
  const std::string label =
      column < header_.size() ? quote(header_[column]) : std::to_string(column + 1);
  if (cell(column).empty()) fail(fmt::format("column {} is empty", label));
  const bool hashed = column == 0 && cell(column).starts_with('#');
  fail(fmt::format("{} in column {} {}{}", quote(cell(column)), label, why,
                   hashed ? "; to make a row a comment, start it with '# '" : ""));
}

std::string TableReader::located(std::string_view what) const {
  return at_line(name(), line_number_, what);
}

void TableReader::fail(std::string_view what) const { throw InputError(located(what)); }

}  // namespace pru::io
