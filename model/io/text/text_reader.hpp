#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "pru/io/text/source.hpp"

namespace pru::io {

/// In bytes, without the line's end.
inline constexpr std::size_t kMaxLineLength = std::size_t{1} << 20;

/// "name:line: what", or "name: what" for line 0.
std::string at_line(const std::string& name, std::uint64_t line, std::string_view what);

/// Streams the lines of a text file as UTF-8, however it was saved: UTF-8, UTF-16 in either byte
/// order (each with a byte-order mark or none) or Windows-1252; with LF, CRLF or CR.
///
///     TextReader text(path);
///     while (const auto line = text.next_line()) {
///       if (!parse_double(trim(*line))) text.fail(quote(*line) + " is not a number");
///     }
class TextReader {
 public:
  explicit TextReader(const Source& source);

  /// The next line without its end, valid until the next call; nothing after the last.
  /// Throws InputError for a line that is too long or holds a NUL.
  std::optional<std::string_view> next_line();

  [[nodiscard]] const std::string& name() const { return bytes_.name(); }
  /// Of the line last returned, from 1.
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  /// The part that has been read, 0 to 1; always 0 for a pipe.
  [[nodiscard]] double progress() const { return bytes_.progress(); }
  /// Unknown for a pipe.
  [[nodiscard]] std::optional<std::uint64_t> bytes_left() const { return bytes_.left(); }

  /// "name:line: what", for a warning.
  [[nodiscard]] std::string located(std::string_view what) const;
  /// Throws InputError with located(what).
  [[noreturn]] void fail(std::string_view what) const;

  /// The bytes after the line last returned, for a binary body behind a text header.
  ByteReader& binary_rest();

 private:
  enum class Encoding : std::uint8_t { kBytes, kUtf16Little, kUtf16Big };

  std::optional<char32_t> peek_unit();
  void skip_line_feed();
  std::string_view read_byte_line();
  std::string_view read_utf16_line();
  std::string_view to_utf8(std::string_view line);
  void check_line(std::size_t length, bool has_nul) const;

  ByteReader bytes_;
  Encoding encoding_ = Encoding::kBytes;
  std::string decoded_;
  std::uint64_t line_number_ = 0;
  bool after_return_ = false;
  bool saw_lone_return_ = false;
};

}  // namespace pru::io
