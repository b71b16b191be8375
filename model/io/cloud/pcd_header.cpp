#include "pru/io/cloud/pcd_header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

class PcdHeaderParser {
 public:
  PcdHeaderParser(TextReader& text, const MessageHandler& warn) : text_(text), warn_(warn) {}

  PcdHeader parse() {
    while (true) {
      const std::vector<std::string_view> words = next_header_words(text_, "DATA");
      keyword_ = words[0];
      values_ = std::span(words).subspan(1);
      if (is("DATA")) {
        read_data_kind();
        break;
      }
      if (!keyword_.starts_with('#')) read_line();
    }
    check_fields();
    count_points();
    return header_;
  }

 private:
  [[nodiscard]] bool is(std::string_view keyword) const { return same_word(keyword_, keyword); }

  void read_line() {
    constexpr std::array<std::string_view, 10> kKeywords{"VERSION", "FIELDS", "SIZE",   "TYPE",
                                                         "COUNT",   "WIDTH",  "HEIGHT", "VIEWPOINT",
                                                         "POINTS",  "DATA"};
    if (is("FIELDS") || is("COLUMNS")) {
      header_.fields.clear();
      for (const std::string_view name : values_) header_.fields.push_back({lower_case(name), {}});
    } else if (is("SIZE") || is("TYPE") || is("COUNT")) {
      read_field_values();
    } else if (is("WIDTH") || is("HEIGHT") || is("POINTS")) {
      (is("WIDTH")    ? width_
       : is("HEIGHT") ? height_
                      : points_) = header_count(text_, only_value(), kMaxCloudPoints);
    } else if (parse_double(keyword_)) {
      text_.fail("data before the header's DATA line");
    } else if (!is("VERSION") && !is("VIEWPOINT")) {
      warn_(text_.located("warning: skipped the unknown header line " + quote(keyword_) +
                          spelling_hint(keyword_, kKeywords)));
    }
  }

  [[nodiscard]] std::string_view only_value() const {
    if (values_.size() != 1) text_.fail(quote(keyword_) + " takes one value");
    return values_[0];
  }

  void read_field_values() {
    if (values_.size() != header_.fields.size()) {
      text_.fail(fmt::format("{} has {} values for the {} FIELDS above it", quote(keyword_),
                             values_.size(), header_.fields.size()));
    }
    for (std::size_t i = 0; i < values_.size(); ++i) {
      PcdField& field = header_.fields[i];
      if (is("COUNT")) {
        field.count = header_count(text_, values_[i], kMaxRecordBytes);
      } else if (is("SIZE")) {
        field.type.bytes = static_cast<std::uint8_t>(header_count(text_, values_[i], 8));
        if (!std::has_single_bit(field.type.bytes)) text_.fail("a SIZE must be 1, 2, 4 or 8");
      } else {
        field.type.kind = kind_of(values_[i]);
      }
    }
  }

  [[nodiscard]] ScalarType::Kind kind_of(std::string_view letter) const {
    if (same_word(letter, "I")) return ScalarType::Kind::kSigned;
    if (same_word(letter, "U")) return ScalarType::Kind::kUnsigned;
    if (!same_word(letter, "F")) text_.fail("a TYPE must be I, U or F, not " + quote(letter));
    return ScalarType::Kind::kFloat;
  }

  void read_data_kind() {
    constexpr std::array<std::string_view, 3> kKinds{"ascii", "binary", "binary_compressed"};
    const std::string kind = lower_case(only_value());
    const auto* found = std::ranges::find(kKinds, kind);
    if (found == kKinds.end())
      text_.fail("unknown DATA " + quote(kind) + spelling_hint(kind, kKinds));
    header_.data = static_cast<PcdHeader::Data>(found - kKinds.begin());
  }

  void check_fields() {
    for (const PcdField& field : header_.fields) {
      if (field.type.kind == ScalarType::Kind::kFloat && field.type.bytes < 4) {
        text_.fail("the field " + quote(field.name) + " has TYPE F, so its SIZE must be 4 or 8");
      }
      header_.record_bytes += field.bytes();
    }
    if (header_.record_bytes > kMaxRecordBytes) {
      text_.fail(fmt::format("a point takes {} bytes, and the limit is {}", header_.record_bytes,
                             kMaxRecordBytes));
    }
  }

  // Old versions have only POINTS.
  void count_points() {
    if (!points_ && !width_) text_.fail("the header has neither POINTS nor WIDTH");
    header_.rows = height_.value_or(1);
    header_.points = width_ ? *width_ * header_.rows : *points_;
    if (points_ && *points_ != header_.points) {
      text_.fail(
          fmt::format("POINTS is {}, but WIDTH times HEIGHT is {}", *points_, header_.points));
    }
    header_count(text_, std::to_string(header_.points), kMaxCloudPoints);
  }

  TextReader& text_;
  const MessageHandler& warn_;
  std::string_view keyword_;
  std::span<const std::string_view> values_;
  PcdHeader header_;
  std::optional<std::uint64_t> width_;
  std::optional<std::uint64_t> height_;
  std::optional<std::uint64_t> points_;
};

}  // namespace

PcdHeader read_pcd_header(TextReader& text, const MessageHandler& warn) {
  return PcdHeaderParser(text, warn).parse();
}

}  // namespace pru::io
