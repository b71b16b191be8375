#include "pru/io/cloud/text_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "pru/io/cloud/column_names.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/table_lines.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

using ColumnNames = std::vector<std::string>;

/// What a line above the rows is. The later tells more.
enum class LineRole : std::uint8_t {
  kTitle,
  kDoubtful,
  kMisfit,  ///< Names a position, among more or fewer names than there are columns.
  kHeader,
  kHeaderWithPosition,
};

/// Any byte beyond ASCII may be part of one.
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
}

/// Unlike `u`, `c1` and `pos_x`.
bool is_plain_word(std::string_view name) {
  return name.size() > 2 && name.find_first_of("0123456789_") == std::string_view::npos;
}

bool is_prose(const ColumnNames& names) {
  constexpr auto kSmallWords = std::to_array<std::string_view>(
      {"and", "are", "at", "by", "for", "from", "in", "is", "of", "on", "the", "to", "with"});
  return names[0].ends_with(':') || std::ranges::find_first_of(names, kSmallWords) != names.end();
}

/// Empty if the cells cannot be names, as numbers, dates and rules cannot.
ColumnNames column_names_in(std::string_view line, char separator) {
  Cells cells = header_cells(header_part(line), separator);
  cells.resize(width_of(cells));
  ColumnNames names;
  for (const std::string_view cell : cells) {
    if (!cell.empty() && (with_either_mark(cell) || std::ranges::none_of(cell, is_letter))) {
      return {};
    }
    names.push_back(column_key(cell));
  }
  return names;
}

// Where the position comes first, or does so after a label, the usual guess is right.
LineRole role_of_misfit(const ColumnNames& names, const PositionColumns& position,
                        std::size_t width) {
  const auto starts_at = [&](std::size_t first) {
    return position.at == std::array{first, first + 1, first + 2};
  };
  if (starts_at(0) || width == 3) return LineRole::kTitle;
  const auto before =
      std::span(names).first(std::max<std::size_t>(std::ranges::min(position.at), 1));
  if (std::ranges::any_of(before, is_column_word)) return LineRole::kMisfit;
  const bool after_label = names.size() > width && starts_at(names.size() - width);
  return after_label ? LineRole::kTitle : LineRole::kDoubtful;
}

/// Words that say nothing count only in the `nearest` line, and only if the columns leave a choice.
LineRole role_of_line(const ColumnNames& names, std::size_t width, bool nearest) {
  if (names.size() < 3 || is_prose(names)) return LineRole::kTitle;
  const auto position = find_position(names);
  if (names.size() != width) {
    return position ? role_of_misfit(names, *position, width) : LineRole::kTitle;
  }
  if (position) return LineRole::kHeaderWithPosition;
  const auto count = [&](auto holds) {
    return static_cast<std::size_t>(std::ranges::count_if(names, holds));
  };
  if (count(is_column_word) >= 2) return LineRole::kHeader;
  if (!nearest || width == 3) return LineRole::kTitle;
  return 2 * count(is_plain_word) < width ? LineRole::kHeader : LineRole::kDoubtful;
}

std::string misfit_message(std::size_t names, std::size_t values) {
  return fmt::format(
      "the header has {} names, but the rows have {} values; name the columns, as in --columns "
      "_,x,y,z",
      names, values);
}

}  // namespace

void find_cloud_header(TableReader& table, bool columns_given, const MessageHandler& warn) {
  if (!table.header().empty()) {
    // Between blanks, a name such as "Point ID" counts twice.
    if (table.first_row_width() < 3 || !table.preview().empty()) return;
    if (!columns_given) table.fail(misfit_message(table.width(), table.first_row_width()));
    return table.drop_header();
  }
  const auto lines = table.preamble();
  const TableReader::Line* best = nullptr;
  LineRole role = LineRole::kTitle;
  char separator = 0;
  bool nearest = true;
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    for (const char trial : kTableSeparators) {
      const LineRole found =
          role_of_line(column_names_in(line->text, trial), table.width(), nearest);
      if (found <= role) continue;
      best = &*line;
      role = found;
      separator = trial;
    }
    nearest = nearest && std::ranges::none_of(line->text, is_letter);
  }
  if (role >= LineRole::kHeader) return table.take_header(*best, separator);
  if (role == LineRole::kTitle || columns_given) return;
  const auto located = [&](const std::string& what) {
    return at_line(table.name(), best->number, what);
  };
  if (role == LineRole::kMisfit) {
    throw InputError(
        located(misfit_message(column_names_in(best->text, separator).size(), table.width())));
  }
  warn(
      located("warning: this line may be a header, but the first three numbers of each row are "
              "taken as x, y and z; if they are not, give --columns"));
}

bool is_in_degrees(const TableReader& table, std::size_t column) {
  const std::string caption = lower_case(table.caption(column));
  return std::ranges::any_of(std::array{"deg", "°", "lon", "lng", "lat"}, [&](const char* word) {
    const std::size_t at = caption.find(word);
    return at != std::string::npos && (at == 0 || !is_letter(caption[at - 1]));
  });
}

}  // namespace pru::io
