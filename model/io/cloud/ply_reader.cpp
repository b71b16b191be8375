#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/records.hpp"
#include "pru/io/cloud/splat.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

struct PlyProperty {
  std::string name;
  ScalarType type;
  std::optional<ScalarType> length_type;  ///< Makes it a list.
  CloudField field = CloudField::kUnused;
  std::optional<std::size_t> splat_slot{};
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;
  std::string fault{};  ///< The first error in its lines of the header.
  bool has_count = false;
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
    refuse_packed_splats();
    find_vertices();
    if (binary_) bytes_ = &text_.binary_rest();
    expect_bytes(text_, least_body_bytes());
    for (std::size_t i = 0; i < vertices_; ++i) skip_leading(elements_[i]);
  }

  bool next(CloudPoint& point) override {
    if (done_ == elements_[vertices_].count) {
      finish();
      return false;
    }
    read_record(elements_[vertices_], done_++, point);
    if (splat_.found()) splat_.apply(point);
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
      } else if (keyword == "element" || keyword == "property") {
        read_declaration(words, keyword == "element");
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

  // An error in an element that is not used waits until its records are in the way.
  void read_declaration(const Words& words, bool is_element) {
    if (is_element) {
      if (words.size() < 2) text_.fail("expected 'element NAME COUNT'");
      elements_.push_back({lower_case(words[1]), 0, {}});
    }
    if (elements_.empty()) text_.fail("a property comes before any element");
    PlyElement& element = elements_.back();
    try {
      is_element ? read_count(words, element) : read_property(words);
    } catch (const InputError& error) {
      if (element.name == "vertex") throw;
      if (element.fault.empty()) element.fault = error.what();
    }
  }

  void read_count(const Words& words, PlyElement& element) const {
    if (words.size() != 3) text_.fail("expected 'element NAME COUNT'");
    const std::uint64_t most =
        element.name == "vertex" ? kMaxCloudPoints : std::numeric_limits<std::int64_t>::max();
    element.count = header_count(text_, words[2], most);
    element.has_count = true;
  }

  void read_property(const Words& words) {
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
    find_splats(found->properties);
    traits_.has_faces = std::ranges::any_of(
        elements_, [](const PlyElement& other) { return other.name == "face" && other.count > 0; });
  }

  void refuse_packed_splats() const {
    for (const PlyElement& element : elements_) {
      const auto is_packed = [](const PlyProperty& one) {
        return one.name == "packed_position" ||
               (one.name == "f_dc_0" && one.type.kind != ScalarType::Kind::kFloat);
      };
      if (element.name == "codebook_centers" ||
          std::ranges::any_of(element.properties, is_packed)) {
        text_.fail(
            "this is a compressed Gaussian-splat PLY file, which is not read; export the splats "
            "as an uncompressed PLY file");
      }
    }
  }

  void find_splats(std::vector<PlyProperty>& properties) {
    for (PlyProperty& one : properties) {
      if (!one.length_type) one.splat_slot = splat_.declare(one.name);
    }
    if (splat_.found()) return splat_.claim(traits_);
    for (PlyProperty& one : properties) one.splat_slot.reset();
  }

  /// Up to the last vertex, as if every list were empty, and every number in a text one digit.
  [[nodiscard]] double least_body_bytes() const {
    double total = binary_ ? 0 : -1;
    for (const PlyElement& element : std::span(elements_).first(vertices_ + 1)) {
      for (const PlyProperty& property : element.properties) {
        const int bytes = binary_ ? property.length_type.value_or(property.type).bytes : 2;
        total += bytes * static_cast<double>(element.count);
      }
    }
    return total;
  }

  void skip_element(const PlyElement& element) {
    if (!element.fault.empty()) throw InputError(element.fault);
    CloudPoint unused;
    for (std::uint64_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      read_record(element, i, unused);
    }
  }

  /// An element before the vertices. In a text, they can be found whatever its lines hold.
  void skip_leading(const PlyElement& element) {
    const bool has_lines = !element.properties.empty() || !element.fault.empty();
    if (binary_ || !element.has_count || !has_lines) return skip_element(element);
    std::string fault = element.fault;
    CloudPoint unused;
    for (std::uint64_t i = 0; i < element.count; ++i) {
      const auto line = next_record_line(text_);
      if (!line) fail_at_end(element, i);
      try {
        if (fault.empty()) parse_record(*line, element, unused);
      } catch (const InputError& error) {
        fault = error.what();
      }
    }
    if (!fault.empty()) warn_of_unused(element, fault);
  }

  /// `error` is "name:line: what" or "name: byte N: what".
  void warn_of_unused(const PlyElement& element, std::string error) const {
    error.insert(error.find(": ", text_.name().size() + 1) + 2, "warning: ");
    warn_(
        fmt::format("{}; the element {} is not used, so this does no harm unless a count in the "
                    "header is wrong",
                    error, quote(element.name)));
  }

  // Reading to the end shows a file that is cut short, or whose header has a wrong count.
  void finish() {
    for (const PlyElement& element : std::span(elements_).subspan(vertices_ + 1)) {
      try {
        skip_element(element);
      } catch (const InputError& error) {
        return warn_of_unused(element, error.what());
      }
    }
    const bool more = binary_ ? bytes_->peek(3).size() > 2 : next_record_line(text_).has_value();
    if (more)
      warn_(text_.name() + ": warning: ignored the data after all that the header declares");
  }

  void read_record(const PlyElement& element, std::uint64_t index, CloudPoint& point) {
    if (!(binary_ ? read_binary(element, point) : read_ascii(element, point))) {
      fail_at_end(element, index);
    }
  }

  [[noreturn]] void fail_at_end(const PlyElement& element, std::uint64_t index) const {
    const std::string what = fmt::format("the file ends after {} of {} records of {}", index,
                                         element.count, quote(element.name));
    if (binary_) bytes_->fail(what);
    text_.fail(what);
  }

  double& place_of(const PlyProperty& property, CloudPoint& point) {
    return property.splat_slot ? splat_.values[*property.splat_slot] : point[property.field];
  }

  static bool is_list_length(double length) {
    return length >= 0 && length < 0x1p32 && length == std::floor(length);
  }

  bool read_binary(const PlyElement& element, CloudPoint& point) {
    for (const PlyProperty& property : element.properties) {
      const ScalarType first = property.length_type.value_or(property.type);
      const std::string_view data = bytes_->peek(first.bytes);
      if (data.size() < first.bytes) return false;
      const double value = place_of(property, point) = load_scalar(data.data(), first, big_endian_);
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
    const auto line = next_record_line(text_);
    if (line) parse_record(*line, element, point);
    return line.has_value();
  }

  void parse_record(std::string_view line, const PlyElement& element, CloudPoint& point) {
    for (const PlyProperty& property : element.properties) {
      const std::string_view word = take_value(text_, line, property.name);
      if (property.field == CloudField::kUnused && !property.length_type && !property.splat_slot) {
        continue;
      }
      const double value = place_of(property, point) = value_as_number(text_, word, property.name);
      expect_color_in_type(text_, word, value, property.field, property.type);
      if (!property.length_type) continue;
      if (!is_list_length(value)) text_.fail(quote(word) + " is not the length of a list");
      for (auto i = static_cast<std::uint64_t>(value); i > 0; --i) {
        take_value(text_, line, property.name);
      }
    }
    expect_record_end(text_, line);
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
  Splat splat_;
};

}  // namespace

std::unique_ptr<CloudReader> open_ply(const Source& source, const MessageHandler& warn) {
  return std::make_unique<PlyReader>(source, warn);
}

}  // namespace pru::io
