#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/records.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

struct PlyProperty {
  std::string name;
  ScalarType type;
  std::optional<ScalarType> length_type;  ///< Makes it a list.
  CloudField field = CloudField::kUnused;
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;
};

ScalarType ply_type(const TextReader& text, std::string_view word) {
  using Kind = ScalarType::Kind;
  constexpr std::array<std::string_view, 20> kNames{
      "char",   "int8",    "uchar", "uint8", "short",  "int16", "ushort",
      "uint16", "int",     "int32", "uint",  "uint32", "float", "float32",
      "double", "float64", "long",  "int64", "ulong",  "uint64"};
  constexpr std::array<ScalarType, kNames.size() / 2> kTypes{{{Kind::kSigned, 1},
                                                              {Kind::kUnsigned, 1},
                                                              {Kind::kSigned, 2},
                                                              {Kind::kUnsigned, 2},
                                                              {Kind::kSigned, 4},
                                                              {Kind::kUnsigned, 4},
                                                              {Kind::kFloat, 4},
                                                              {Kind::kFloat, 8},
                                                              {Kind::kSigned, 8},
                                                              {Kind::kUnsigned, 8}}};
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (same_word(word, kNames[i])) return kTypes[i / 2];
  }
  text.fail("unknown type " + quote(word) + spelling_hint(word, kNames));
}

class PlyReader final : public CloudReader {
 public:
  PlyReader(const Source& source, MessageHandler warn) : text_(source), warn_(std::move(warn)) {
    read_header();
    find_vertices();
    if (binary_) bytes_ = &text_.binary_rest();
    expect_bytes(text_, least_body_bytes());
    skip_elements(0, vertices_);
  }

  bool next(CloudPoint& point) override {
    if (done_ == elements_[vertices_].count) {
      finish();
      return false;
    }
    read_record(elements_[vertices_], done_++, point);
    return true;
  }

  [[nodiscard]] double progress() const override { return text_.progress(); }

 private:
  using Words = std::vector<std::string_view>;

  void read_header() {
    constexpr std::array<std::string_view, 6> kKeywords{"format",  "element",  "property",
                                                        "comment", "obj_info", "end_header"};
    if (!same_word(next_header_words(text_, "ply")[0], "ply")) {
      text_.fail("not a PLY file: it does not start with the line 'ply'");
    }
    while (true) {
      const Words words = next_header_words(text_, "end_header");
      const std::string keyword = lower_case(words[0]);
      if (keyword == "end_header") break;
      if (keyword == "format") {
        read_format(words);
      } else if (keyword == "element") {
        read_element(words);
      } else if (keyword == "property") {
        read_property(words);
      } else if (parse_double(keyword) && !elements_.empty()) {
        text_.fail("data before the header's end_header line");
      } else if (keyword != "comment" && keyword != "obj_info") {
        warn_(text_.located("warning: skipped the unknown header line " + quote(words[0]) +
                            spelling_hint(keyword, kKeywords)));
      }
    }
    if (!has_format_) text_.fail("the header has no format line");
  }

  void read_format(const Words& words) {
    constexpr std::array<std::string_view, 3> kFormats{"ascii", "binary_little_endian",
                                                       "binary_big_endian"};
    if (words.size() != 3) text_.fail("expected 'format NAME 1.0'");
    const std::string format = lower_case(words[1]);
    if (std::ranges::find(kFormats, format) == kFormats.end()) {
      text_.fail("unknown format " + quote(words[1]) + spelling_hint(format, kFormats));
    }
    if (parse_double(words[2]) != 1.0) text_.fail("unknown PLY version " + quote(words[2]));
    has_format_ = true;
    binary_ = format != kFormats[0];
    big_endian_ = format == kFormats[2];
  }

  void read_element(const Words& words) {
    if (words.size() != 3) text_.fail("expected 'element NAME COUNT'");
    const std::string name = lower_case(words[1]);
    const std::uint64_t most =
        name == "vertex" ? kMaxCloudPoints : std::numeric_limits<std::int64_t>::max();
    elements_.push_back({name, header_count(text_, words[2], most), {}});
  }

  void read_property(const Words& words) {
    if (elements_.empty()) text_.fail("a property comes before any element");
    const bool list = words.size() > 1 && same_word(words[1], "list");
    if (words.size() < (list ? 5U : 3U)) {
      text_.fail("expected 'property TYPE NAME' or 'property list TYPE TYPE NAME'");
    }
    // Some tools write names with spaces in them.
    const std::size_t first = list ? 4 : 2;
    std::string name(words[first]);
    for (std::size_t i = first + 1; i < words.size(); ++i) name.append("_").append(words[i]);
    PlyProperty property{name, ply_type(text_, words[first - 1]), std::nullopt};
    if (list) property.length_type = ply_type(text_, words[2]);
    elements_.back().properties.push_back(property);
  }

  void find_vertices() {
    const auto found = std::ranges::find(elements_, "vertex", &PlyElement::name);
    if (found == elements_.end()) text_.fail("the header has no element 'vertex'");
    vertices_ = static_cast<std::size_t>(found - elements_.begin());
    std::vector<std::string> names;
    for (const PlyProperty& one : found->properties)
      names.push_back(one.length_type ? "" : one.name);
    const std::vector<CloudField> fields = traits_.claim(names);
    for (std::size_t i = 0; PlyProperty & property : found->properties) {
      property.field = fields[i++];
      if (property.field == CloudField::kRed) traits_.byte_colors = property.type == kByteType;
    }
    if (!traits_.has_position()) text_.fail("the element 'vertex' needs properties x, y and z");
    traits_.has_faces = std::ranges::any_of(
        elements_, [](const PlyElement& other) { return other.name == "face" && other.count > 0; });
  }

  /// As if every list were empty, and every number in a text one digit.
  [[nodiscard]] double least_body_bytes() const {
    double total = binary_ ? 0 : -1;
    for (const PlyElement& element : elements_) {
      for (const PlyProperty& property : element.properties) {
        const int bytes = binary_ ? property.length_type.value_or(property.type).bytes : 2;
        total += bytes * static_cast<double>(element.count);
      }
    }
    return total;
  }

  void skip_elements(std::size_t first, std::size_t end) {
    CloudPoint unused;
    for (const PlyElement& element : std::span(elements_).subspan(first, end - first)) {
      if (element.properties.empty()) continue;
      for (std::uint64_t i = 0; i < element.count; ++i) read_record(element, i, unused);
    }
  }

  // Reading to the end shows a file that is cut short, or whose header has too low a count.
  void finish() {
    skip_elements(vertices_ + 1, elements_.size());
    const bool more = binary_ ? bytes_->peek(3).size() > 2 : next_record_line(text_).has_value();
    if (more)
      warn_(text_.name() + ": warning: ignored the data after all that the header declares");
  }

  void read_record(const PlyElement& element, std::uint64_t index, CloudPoint& point) {
    if (binary_ ? read_binary(element, point) : read_ascii(element, point)) return;
    const std::string what = fmt::format("the file ends after {} of {} records of {}", index,
                                         element.count, quote(element.name));
    if (binary_) bytes_->fail(what);
    text_.fail(what);
  }

  static bool is_list_length(double length) {
    return length >= 0 && length < 0x1p32 && length == std::floor(length);
  }

  bool read_binary(const PlyElement& element, CloudPoint& point) {
    for (const PlyProperty& property : element.properties) {
      const ScalarType first = property.length_type.value_or(property.type);
      const std::string_view data = bytes_->peek(first.bytes);
      if (data.size() < first.bytes) return false;
      const double value = point[property.field] = load_scalar(data.data(), first, big_endian_);
      if (property.length_type && !is_list_length(value)) {
        bytes_->fail(fmt::format("the list {} has a length of {}", quote(property.name), value));
      }
      bytes_->consume(first.bytes);
      if (property.length_type &&
          !bytes_->skip(static_cast<std::uint64_t>(value) * property.type.bytes)) {
        return false;
      }
    }
    return true;
  }

  bool read_ascii(const PlyElement& element, CloudPoint& point) {
    auto line = next_record_line(text_);
    if (!line) return false;
    for (const PlyProperty& property : element.properties) {
      const std::string_view word = take_value(text_, *line, property.name);
      if (property.field == CloudField::kUnused && !property.length_type) continue;
      const double value = point[property.field] = value_as_number(text_, word, property.name);
      expect_color_in_type(text_, word, value, property.field, property.type);
      if (!property.length_type) continue;
      if (!is_list_length(value)) text_.fail(quote(word) + " is not the length of a list");
      for (auto i = static_cast<std::uint64_t>(value); i > 0; --i) {
        take_value(text_, *line, property.name);
      }
    }
    expect_record_end(text_, *line);
    return true;
  }

  TextReader text_;
  MessageHandler warn_;
  ByteReader* bytes_ = nullptr;
  bool has_format_ = false;
  bool binary_ = false;
  bool big_endian_ = false;
  std::vector<PlyElement> elements_;
  std::size_t vertices_ = 0;  ///< Index into elements_.
  std::uint64_t done_ = 0;
};

}  // namespace

std::unique_ptr<CloudReader> open_ply(const Source& source, const MessageHandler& warn) {
  return std::make_unique<PlyReader>(source, warn);
}

}  // namespace pru::io
