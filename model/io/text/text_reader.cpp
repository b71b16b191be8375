#include "pru/io/text/text_reader.hpp"

#include <array>

#include "pru/core/error.hpp"

namespace pru::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

void append_code_point(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLead[tail] | code >> (6 * tail));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

bool is_well_formed_utf8(std::string_view text) {
  constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    if (lead < 0x80) continue;
    const unsigned tail = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    if (lead < 0xC0 || lead > 0xF4 || text.size() - i < tail) return false;
    char32_t code = lead & (0x3FU >> tail);
    for (unsigned k = 0; k < tail; ++k) {
      const auto next = static_cast<unsigned char>(text[i++]);
      if ((next & 0xC0) != 0x80) return false;
      code = code << 6 | (next & 0x3FU);
    }
    if (code < kLeast[tail] || code > 0x10FFFF || (code & ~0x7FFU) == 0xD800) return false;
  }
  return true;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view kFrom0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom0x80.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80U] : byte;
}

}  // namespace

std::string at_line(const std::string& name, std::uint64_t line, std::string_view what) {
  return name + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + std::string(what);
}

TextReader::TextReader(const Source& source) : bytes_(source) {
  const std::string_view start = bytes_.peek(4);
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
    throw InputError(name() + ": the file is in UTF-32; save it as UTF-8");
  }
  // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII here.
  const bool half_zero = start.size() >= 2 && (start[0] == 0) != (start[1] == 0);
  if (start.starts_with("\xFF\xFE") || (half_zero && start[1] == 0)) {
    encoding_ = Encoding::kUtf16Little;
  } else if (start.starts_with("\xFE\xFF") || half_zero) {
    encoding_ = Encoding::kUtf16Big;
  }
}

std::optional<std::string_view> TextReader::next_line() {
  skip_line_feed();
  if (bytes_.peek(1).empty()) return std::nullopt;
  ++line_number_;
  return encoding_ == Encoding::kBytes ? read_byte_line() : read_utf16_line();
}

std::optional<char32_t> TextReader::peek_unit() {
  const std::string_view next = bytes_.peek(2);
  if (next.empty()) return std::nullopt;
  const char32_t first = static_cast<unsigned char>(next[0]);
  if (encoding_ == Encoding::kBytes) return first;
  if (next.size() < 2) bytes_.fail("the file ends inside a UTF-16 character");
  const char32_t second = static_cast<unsigned char>(next[1]);
  return encoding_ == Encoding::kUtf16Little ? first | second << 8 : first << 8 | second;
}

void TextReader::skip_line_feed() {
  if (!after_return_) return;
  after_return_ = false;
  if (peek_unit() == U'\n') {
    bytes_.consume(encoding_ == Encoding::kBytes ? 1 : 2);
  } else {
    saw_lone_return_ = true;
  }
}

std::string_view TextReader::read_byte_line() {
  std::size_t length = 0;
  bool ascii = true;
  std::string_view window = bytes_.peek(1);
  while (true) {
    // One signed compare passes all ASCII above the line ends.
    while (length < window.size() && static_cast<signed char>(window[length]) > '\r') ++length;
    if (length == window.size()) {
      check_line(length, false);
      window = bytes_.peek(length + 1);
      if (length == window.size()) break;
      continue;
    }
    const char c = window[length];
    if (c == '\n' || c == '\r') break;
    if (c == 0) check_line(length, true);
    ascii = ascii && static_cast<signed char>(c) > 0;
    ++length;
  }
  check_line(length, false);
  const bool ended = length < window.size();
  after_return_ = ended && window[length] == '\r';
  bytes_.consume(length + (ended ? 1 : 0));
  return ascii ? window.substr(0, length) : to_utf8(window.substr(0, length));
}

std::string_view TextReader::read_utf16_line() {
  const auto is_half = [](char32_t unit, char32_t base) { return (unit & ~0x3FFU) == base; };
  decoded_.clear();
  while (const auto unit = peek_unit()) {
    bytes_.consume(2);
    char32_t code = *unit;
    after_return_ = code == '\r';
    if (code == '\n' || code == '\r') break;
    if (const char32_t low = peek_unit().value_or(0);
        is_half(code, 0xD800) && is_half(low, 0xDC00)) {
      bytes_.consume(2);
      code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
    } else if (is_half(code, 0xD800) || is_half(code, 0xDC00)) {
      code = 0xFFFD;
    }
    if (code != 0xFEFF) append_code_point(decoded_, code);
    check_line(decoded_.size(), code == 0);
  }
  return decoded_;
}

// A mark may start any line, since people join files with `cat`.
std::string_view TextReader::to_utf8(std::string_view line) {
  while (line.starts_with(kUtf8Mark)) line.remove_prefix(kUtf8Mark.size());
  if (is_well_formed_utf8(line)) return line;
  decoded_.clear();
  for (const char c : line) {
    append_code_point(decoded_, from_windows_1252(static_cast<unsigned char>(c)));
  }
  return decoded_;
}

void TextReader::check_line(std::size_t length, bool has_nul) const {
  if (has_nul) fail("a NUL byte: this is not a text file, or it is damaged");
  if (length > kMaxLineLength) {
    fail("the line is longer than the limit of " + std::to_string(kMaxLineLength) + " bytes");
  }
}

std::string TextReader::located(std::string_view what) const {
  return at_line(name(), line_number_, what);
}

void TextReader::fail(std::string_view what) const { throw InputError(located(what)); }

ByteReader& TextReader::binary_rest() {
  if (encoding_ != Encoding::kBytes) fail("binary data cannot follow a header in UTF-16");
  // Where lines end in CR alone, a line feed is the first byte of the data.
  if (!saw_lone_return_) skip_line_feed();
  return bytes_;
}

}  // namespace pru::io
