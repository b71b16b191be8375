#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/records.hpp"
#include "pru/io/cloud/text_header.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/table_lines.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

using PreviewRows = std::vector<std::vector<double>>;

bool is_unit_vector_at(const PreviewRows& rows, std::size_t first) {
  const auto length = [&](const auto& row) {
    return std::hypot(row[first], row[first + 1], row[first + 2]);
  };
  const auto is_unit = [&](const auto& row) { return std::abs(length(row) - 1) < 0.01; };
  return std::ranges::any_of(rows, is_unit) && std::ranges::all_of(rows, [&](const auto& row) {
           return is_unit(row) || length(row) == 0;
         });
}

/// Whether three columns hold only whole numbers to 65535, or only fractions to 1.
bool is_color_at(const PreviewRows& rows, std::size_t first) {
  bool whole = true;
  bool fractions = true;
  for (const auto& row : rows) {
    for (const double value : std::span(row).subspan(first, 3)) {
      whole = whole && value >= 0 && value <= 65535 && value == std::floor(value);
      fractions = fractions && value >= 0 && value <= 1;
    }
  }
  return (whole || fractions) && !is_unit_vector_at(rows, first);
}

bool is_opaque_at(const PreviewRows& rows, std::size_t column) {
  return std::ranges::all_of(rows, [&](const auto& row) {
    return row[column] == rows[0][column] && (row[column] == 255 || row[column] == 1);
  });
}

/// Whether the first column rises by 1, or by whole numbers before three columns with fractions.
bool counts_rows(const PreviewRows& rows) {
  constexpr std::size_t kRowsForAnyStep = 8;
  const auto has_fraction = [&](std::size_t column) {
    return std::ranges::any_of(rows,
                               [&](const auto& row) { return std::fmod(row[column], 1) != 0; });
  };
  const bool any_step = rows.size() >= kRowsForAnyStep && !has_fraction(0) && has_fraction(1) &&
                        has_fraction(2) && has_fraction(3);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (any_step ? !(rows[i][0] > rows[i - 1][0]) : rows[i][0] != rows[i - 1][0] + 1) return false;
  }
  return rows.size() >= 3;
}

/// The columns of words before the position, if only three columns hold numbers; else 0.
std::size_t count_labels(const PreviewRows& rows) {
  std::vector<std::size_t> numeric;
  for (std::size_t i = 0; !rows.empty() && i < rows[0].size(); ++i) {
    const auto has_number = [&](const auto& row) { return !std::isnan(row[i]); };
    if (std::ranges::any_of(rows, has_number)) numeric.push_back(i);
  }
  // Three columns of NaN are a position that is not known.
  const bool labelled = numeric.size() == 3 && numeric[0] < 3 && numeric[2] == numeric[0] + 2;
  return labelled ? numeric[0] : 0;
}

class TextCloudReader final : public CloudReader {
 public:
  TextCloudReader(const Source& source, const TextCloudOptions& options, const MessageHandler& warn)
      : table_(source, cloud_field_names(), options.table), warn_(warn) {
    table_.allow_lone_cells();
    if (table_.width() == 0) table_.fail("the file is empty");
    if (table_.width() == 1) {  // No points, though there may be a count.
      traits_.fields = 0b111;
      return;
    }
    const bool given = !options.columns.empty();
    find_cloud_header(table_, given, warn);
    if (given) {
      take_given(options.columns);
    } else if (!table_.header().empty()) {
      take_header();
    } else {
      guess(table_.preview(), options.intensity_first, warn);
    }
    for (const auto& [column, field] : columns_) {
      if (field <= CloudField::kY && is_in_degrees(table_, column)) traits_.in_degrees = true;
    }
  }

  bool next(CloudPoint& point) override {
    while (block_ && block_->done == block_->count ? find_next_block() : table_.next_row()) {
      if (table_.is_lone_cell()) {
        start_block();
        continue;
      }
      if (block_) ++block_->done;
      for (const auto& [column, field] : columns_) {
        const bool absent = field > CloudField::kZ && table_.cell(column).empty();
        point[field] = absent ? NAN : number(column);
      }
      has_points_ = true;
      return true;
    }
    end_block();
    return false;
  }

  [[nodiscard]] double progress() const override { return table_.progress(); }

 private:
  /// PTS has a count above the points of each scan.
  struct Block {
    std::uint64_t line;
    std::int64_t count;
    std::int64_t done;
  };

  /// Passes over the rows that a full block has no room for.
  bool find_next_block() {
    while (table_.next_row_of_any_width()) {
      if (table_.is_lone_cell() && parse_integer(table_.cell(0))) return true;
      if (!warned_ && block_) warn_(table_.located(surplus_warning(block_->count, block_->line)));
      warned_ = true;
    }
    return false;
  }

  [[nodiscard]] double number(std::size_t column) const {
    try {
      return table_.number(column);
    } catch (const InputError& error) {
      if (!guessed_ || column > 2 || is_number(column)) throw;
      std::string skipped;
      for (std::size_t i = 1; i + 2 < table_.width(); ++i) {
        skipped += "_,";
        if (i <= column || !is_number(i) || !is_number(i + 1) || !is_number(i + 2)) continue;
        throw InputError(fmt::format("{}; if the column holds labels, give --columns {}x,y,z",
                                     error.what(), skipped));
      }
      throw;
    }
  }

  [[nodiscard]] bool is_number(std::size_t column) const {
    return with_either_mark(table_.cell(column)).has_value();
  }

  void start_block() {
    const auto count = parse_integer(table_.cell(0));
    if (!count || *count < 0 || (has_points_ && !block_)) {
      table_.fail(quote(table_.cell(0)) + " stands alone, where a point needs x, y and z");
    }
    end_block();
    block_ = {table_.line_number(), *count, 0};
  }

  void end_block() const {
    if (!block_ || block_->done == block_->count) return;
    table_.fail(fmt::format("line {} promises {} points, but only {} follow", block_->line,
                            block_->count, block_->done));
  }

  void use(std::size_t column, CloudField field) {
    if (traits_.claim(field) != CloudField::kUnused) columns_.emplace_back(column, field);
  }

  void take_given(const std::vector<CloudField>& fields) {
    if (fields.size() > table_.width()) {
      table_.fail(fmt::format("--columns names {} columns, but the file has {}", fields.size(),
                              table_.width()));
    }
    for (std::size_t i = 0; i < fields.size(); ++i) use(i, fields[i]);
  }

  void take_header() {
    const std::vector<CloudField> fields = traits_.claim(table_.header());
    // Beside pos_x, pos_y and pos_z, an `elevation` is something else.
    const auto has_usual_name = [&](CloudField axis) {
      const auto column = std::ranges::find(fields, axis) - fields.begin();
      return cloud_field(table_.header().at(column)) == axis;
    };
    for (std::size_t i = 0; i < table_.width(); ++i) {
      const std::string& name = table_.header()[i];
      if (fields[i] != CloudField::kUnused) {
        columns_.emplace_back(i, fields[i]);
      } else if (cloud_field(name) <= CloudField::kZ && has_usual_name(cloud_field(name))) {
        table_.fail(quote(name) + " repeats a coordinate; choose the columns with --columns");
      }
    }
    if (!traits_.has_position()) table_.fail(kNoPositionInHeader);
  }

  void guess(const PreviewRows& rows, bool pts, const MessageHandler& warn) {
    const std::size_t width = table_.width();
    if (width < 3) table_.fail("two values, where a point needs x, y and z");
    const std::size_t labels = count_labels(rows);
    for (std::size_t i = 0; i < 3; ++i) use(labels + i, nth_field(CloudField::kX, i));
    if (labels > 0) return;
    guessed_ = true;
    if (width > 3 && counts_rows(rows)) {
      warn(
          table_.located("warning: the first column is taken as x; if it numbers the points, "
                         "give --columns _,x,y,z"));
    }
    const auto fits = [&](std::size_t first) {
      return first + 3 <= width && is_color_at(rows, first);
    };
    const bool normals_first = width >= 6 && is_unit_vector_at(rows, 3);
    std::size_t red = normals_first ? 6 : 3;
    if (!normals_first && fits(4) && (pts || !fits(3) || !is_opaque_at(rows, 6))) {
      red = 4;
      if (!pts && fits(3)) {
        warn(
            table_.located("warning: the columns are taken as x,y,z,intensity,r,g,b; if the "
                           "colour comes first, give --columns x,y,z,r,g,b"));
      }
    }
    if (fits(red)) {
      use(red, CloudField::kRed);
      use(red + 1, CloudField::kGreen);
      use(red + 2, CloudField::kBlue);
    }
    const bool fourth_is_free = width > 3 && !normals_first && !(red == 3 && fits(3));
    if (fourth_is_free && !rows.empty() && !std::isnan(rows[0][3])) use(3, CloudField::kIntensity);
  }

  TableReader table_;
  MessageHandler warn_;
  std::vector<std::pair<std::size_t, CloudField>> columns_;
  std::optional<Block> block_;
  bool has_points_ = false;
  bool guessed_ = false;  ///< Nothing says that the first three columns are the position.
  bool warned_ = false;
};

}  // namespace

void TextCloudOptions::set_columns(std::string_view list) {
  std::vector<std::string_view> names;
  if (!split_cells(list, ',', names)) throw InputError("a quote is not closed");
  CloudTraits named;
  columns.clear();
  for (const std::string_view name : names) {
    const CloudField field = columns.emplace_back(cloud_field(name));
    if (field == CloudField::kUnused && name != "_") {
      throw InputError("unknown column " + quote(name) + " (write _ for one to pass over)" +
                       spelling_hint(name, cloud_field_names()));
    }
    if (named.claim(field) != field) throw InputError(quote(name) + " is named twice");
  }
  if (!named.has_position()) throw InputError("the list must name x, y and z");
}

std::unique_ptr<CloudReader> open_text_cloud(const Source& source, const TextCloudOptions& options,
                                             const MessageHandler& warn) {
  return std::make_unique<TextCloudReader>(source, options, warn);
}

}  // namespace pru::io
