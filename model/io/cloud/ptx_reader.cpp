#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pru/io/cloud/records.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

/// A file is a series of scans. Each has ten lines of header, then a line for each cell of its
/// grid:
///
///     COLUMNS
///     ROWS
///     the scanner's position and its three axes, which the matrix repeats
///     a matrix of 4 × 4 whose last row is the translation
///     x y z intensity [r g b]
class PtxReader final : public CloudReader {
 public:
  PtxReader(const Source& source, MessageHandler warn) : text_(source), warn_(std::move(warn)) {
    const auto line = next_content();
    if (!line) text_.fail("the file is empty");
    traits_.claim_all({CloudField::kX, CloudField::kY, CloudField::kZ});
    traits_.optional_colors = true;
    read_scan_header(*line);
  }

  bool next(CloudPoint& point) override {
    while (done_ == count_) {
      if (!start_next_scan()) return false;
    }
    const auto line = next_content();
    if (!line || is_count(*line)) {
      text_.fail(fmt::format("line {} promises {} points, but only {} follow", header_line_, count_,
                             done_));
    }
    read_point(*line, point);
    ++done_;
    return true;
  }

  [[nodiscard]] double progress() const override { return text_.progress(); }

 private:
  using Row = std::array<double, 4>;

  std::optional<std::string_view> next_content() {
    auto line = next_record_line(text_);
    while (line && trim(*line).starts_with('#')) line = next_record_line(text_);
    return line;
  }

  static bool is_count(std::string_view line) { return parse_integer(trim(line)).has_value(); }

  bool start_next_scan() {
    auto line = next_content();
    if (line && !is_count(*line) && !warned_) {
      warn_(text_.located(surplus_warning(count_, header_line_)));
      warned_ = true;
    }
    while (line && !is_count(*line)) line = next_content();
    if (line) read_scan_header(*line);
    return line.has_value();
  }

  std::string_view header_line() {
    const auto line = next_content();
    if (!line) text_.fail("the file ends inside the ten lines of a scan's header");
    return *line;
  }

  Row header_row(std::size_t width, std::string_view name) {
    const std::array names{name, name, name, name};
    Row row{};
    const std::size_t count = take_numbers(text_, header_line(), names, row);
    if (count != width) text_.fail(fmt::format("{} values, where {} has {}", count, name, width));
    if (!std::ranges::all_of(row, [](double value) { return std::isfinite(value); })) {
      text_.fail(fmt::format("{} must be finite", name));
    }
    return row;
  }

  void read_scan_header(std::string_view first) {
    if (!is_count(first)) {
      text_.fail("not a PTX scan: it starts with " + quote(first) + ", not its number of columns");
    }
    header_line_ = text_.line_number();
    const std::uint64_t columns = header_count(text_, trim(first), kMaxCloudPoints);
    const std::uint64_t rows = header_count(text_, trim(header_line()), kMaxCloudPoints);
    count_ = columns * rows;
    if (count_ > kMaxCloudPoints) {
      text_.fail(fmt::format("{} points are more than the limit of {}", count_, kMaxCloudPoints));
    }
    header_row(3, "the scanner's position");
    for (int axis = 0; axis < 3; ++axis) header_row(3, "an axis of the scanner");
    for (std::size_t i = 0; i < 4; ++i) {
      matrix_[i] = header_row(4, "a row of the transform");
      if (std::abs(matrix_[i][3] - (i == 3 ? 1 : 0)) > 1e-6) {
        text_.fail("the last column of the transform must be 0, 0, 0, 1; is it transposed?");
      }
    }
    done_ = 0;
    width_ = 0;
  }

  void read_point(std::string_view line, CloudPoint& point) {
    using enum CloudField;
    constexpr std::array<std::string_view, 10> kNames{"x",     "y",    "z",  "intensity", "red",
                                                      "green", "blue", "nx", "ny",        "nz"};
    std::array<double, kNames.size()> values{};
    values.fill(NAN);
    const std::size_t count = take_numbers(text_, line, kNames, values);
    // A beam that met nothing keeps its cell of the grid, often with fewer values.
    const bool missed = values[0] == 0 && values[1] == 0 && values[2] == 0;
    if (!missed && count != width_) start_points(count);
    for (std::size_t i = 0; i < 3; ++i) {
      const double value = values[0] * matrix_[0][i] + values[1] * matrix_[1][i] +
                           values[2] * matrix_[2][i] + matrix_[3][i];
      point[nth_field(kX, i)] = missed ? NAN : value;
      point[nth_field(kRed, i)] = values[4 + i];
    }
    point[kIntensity] = values[3];
  }

  void start_points(std::size_t count) {
    using enum CloudField;
    if (width_ != 0) {
      text_.fail(fmt::format("{} values, but the scan's first point has {}", count, width_));
    }
    if (count != 3 && count != 4 && count != 7 && count != 10) {
      text_.fail(fmt::format(
          "{} values, where a point has x y z intensity, or x y z intensity r g b", count));
    }
    width_ = count;
    if (count >= 4) traits_.claim(kIntensity);
    if (count >= 7) traits_.claim_all({kRed, kGreen, kBlue});
  }

  TextReader text_;
  MessageHandler warn_;
  bool warned_ = false;
  // Of the current scan.
  std::uint64_t header_line_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t done_ = 0;
  std::size_t width_ = 0;
  std::array<Row, 4> matrix_{};
};

}  // namespace

std::unique_ptr<CloudReader> open_ptx(const Source& source, const MessageHandler& warn) {
  return std::make_unique<PtxReader>(source, warn);
}

}  // namespace pru::io
