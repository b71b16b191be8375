#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/io/text/text_reader.hpp"

namespace pru::io {

/// What settles a table that cannot speak for itself. Messages name `--separator` and `--decimal`.
struct TableOptions {
  char separator = 0;  ///< ',', ';', '\t', '|', or ' ' for runs of blanks; 0 finds it out.
  char decimal = 0;    ///< '.' or ','; 0 finds it out.
};

/// Streams the rows of a table of numbers, with a header or none. It finds the separator and the
/// decimal mark, and passes over titles, a row of units, comments and empty rows.
///
///     constexpr std::array<std::string_view, 3> kNames{"point", "x", "y"};
///     TableReader table(path, kNames);
///     const std::size_t x = table.column("x");
///     while (table.next_row()) use(table.integer(x));
class TableReader {
 public:
  /// The header is the line above the data that has most of `known_names` (as column_key() spells
  /// them), at least two; or else a line of words just above the data, and as wide.
  TableReader(const Source& source, std::span<const std::string_view> known_names,
              const TableOptions& options = {});

  /// The columns' names, as column_key() spells them; empty if the file has no header.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Throws InputError if two columns have the name.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  /// Throws InputError unless just one column has the name.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  /// The first rows of full width, with NaN for what is not a number.
  [[nodiscard]] std::vector<std::vector<double>> preview() const;

  /// A line of the file, with its number.
  struct Line {
    std::uint64_t number;
    std::string text;
  };
  /// The lines above the first row, for a caller that knows more names than it could list. Ask
  /// before reading a row.
  [[nodiscard]] std::span<const Line> preamble() const {
    return std::span(ahead_).first(next_ahead_);
  }
  /// Makes one of those the header, with its names parted by `separator`.
  void take_header(const Line& line, char separator);
  /// Goes on as if there were no header, with rows as wide as the first.
  void drop_header();
  [[nodiscard]] std::size_t first_row_width() const { return first_row_width_; }
  /// The column's cell in the header, as it is written, and its cell in a row of units.
  [[nodiscard]] std::string caption(std::size_t column) const;

  /// Lets a row of one cell pass, such as the count above a block of rows.
  void allow_lone_cells() { allow_lone_cells_ = true; }

  /// False after the last row. Throws InputError for a row that is not width() cells wide.
  bool next_row();
  /// The same for rows that may be anything, so that they can be passed over.
  bool next_row_of_any_width();
  [[nodiscard]] bool is_lone_cell() const { return cells_.size() == 1; }
  [[nodiscard]] std::string_view cell(std::size_t column) const { return cells_.at(column); }
  /// These throw InputError for any other cell, an empty one too. `12.0` is an integer.
  [[nodiscard]] double number(std::size_t column) const;
  [[nodiscard]] std::int64_t integer(std::size_t column) const;

  [[nodiscard]] const std::string& name() const { return text_.name(); }
  /// Of the current row; before the first, of the header or else the first row.
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  [[nodiscard]] double progress() const { return text_.progress(); }
  /// "name:line: what", for a warning.
  [[nodiscard]] std::string located(std::string_view what) const;
  [[noreturn]] void fail(std::string_view what) const;

 private:
  void look_ahead();
  [[nodiscard]] bool is_known(std::string_view cell) const;
  [[nodiscard]] std::size_t count_known(const std::vector<std::string_view>& cells) const;
  void find_named_header();
  void choose_separator();
  void find_first_row();
  void choose_decimal();
  std::optional<std::string_view> next_line();
  std::optional<std::string_view> next_row_line();
  [[nodiscard]] bool is_comment(std::string_view line) const;
  void refuse_other_header(std::string_view comment) const;
  void check_width() const;
  [[noreturn]] void refuse_cell(std::size_t column, std::string_view why) const;

  TextReader text_;
  std::vector<std::string> known_names_;
  TableOptions given_;
  char separator_ = 0;
  char decimal_ = 0;         ///< 0 while the file gives no sign of either.
  std::vector<Line> ahead_;  ///< The first lines, read to find the layout.
  std::size_t next_ahead_ = 0;
  std::vector<std::string> header_;
  std::string header_text_;
  std::size_t width_ = 0;
  bool allow_lone_cells_ = false;
  bool has_rows_ = false;
  std::vector<std::string_view> cells_;
  std::uint64_t line_number_ = 0;
  std::vector<std::string> captions_;
  std::size_t first_row_width_ = 0;
};

}  // namespace pru::io
