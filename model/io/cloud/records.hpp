// What the readers have in common: a header, then records of typed numbers.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/io/cloud/reader.hpp"
#include "pru/io/text/text_reader.hpp"

namespace pru::io {

struct ScalarType {
  enum class Kind : std::uint8_t { kSigned, kUnsigned, kFloat };

  Kind kind = Kind::kFloat;
  std::uint8_t bytes = 4;  ///< 1, 2, 4 or 8; a float has 4 or 8.

  bool operator==(const ScalarType&) const = default;
};
inline constexpr ScalarType kByteType{ScalarType::Kind::kUnsigned, 1};

template <typename T>
T load_bytes(const char* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

inline double load_scalar(const char* at, ScalarType type, bool big_endian) {
  const unsigned spare = 64 - 8U * type.bytes;
  std::uint64_t bits = type.bytes == 4   ? load_bytes<std::uint32_t>(at)
                       : type.bytes == 1 ? load_bytes<std::uint8_t>(at)
                       : type.bytes == 2 ? load_bytes<std::uint16_t>(at)
                                         : load_bytes<std::uint64_t>(at);
  if (big_endian) bits = __builtin_bswap64(bits) >> spare;
  if (type.kind == ScalarType::Kind::kUnsigned) return static_cast<double>(bits);
  if (type.kind == ScalarType::Kind::kSigned) {
    return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
  }
  return type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                         : std::bit_cast<double>(bits);
}

/// The words of the next header line that has any. Fails if the file ends before `last_keyword`.
std::vector<std::string_view> next_header_words(TextReader& text, std::string_view last_keyword);

/// Fails unless `word` is a whole number from 0 to `most`.
std::uint64_t header_count(const TextReader& text, std::string_view word, std::uint64_t most);

/// The next line that is not blank.
std::optional<std::string_view> next_record_line(TextReader& text);
/// Takes the value of the property or field `name` off a record's line.
std::string_view take_value(const TextReader& text, std::string_view& line, std::string_view name);
double value_as_number(const TextReader& text, std::string_view word, std::string_view name);
/// Reads the first words of `line` into `values`, which `names` name. Returns the count of all
/// words.
std::size_t take_numbers(const TextReader& text, std::string_view line,
                         std::span<const std::string_view> names, std::span<double> values);
/// Fails for a colour that is declared a byte and is not one: its scale would be misread.
void expect_color_in_type(const TextReader& text, std::string_view word, double value,
                          CloudField field, ScalarType type);
void expect_record_end(const TextReader& text, std::string_view line);

/// Fails if the rest of the file is shorter than `least` bytes.
void expect_bytes(const TextReader& text, double least);

/// For the lines after a scan whose count of `points` stands on `line`.
std::string surplus_warning(std::uint64_t points, std::uint64_t line);

/// A reader's progress, by its points.
inline double part_of(std::uint64_t done, std::uint64_t all) {
  return all == 0 ? 1 : static_cast<double>(done) / static_cast<double>(all);
}

}  // namespace pru::io
