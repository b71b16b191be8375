#include "pru/io/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace pru::io {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_ascii_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

std::size_t leading_blank(std::string_view text) {
  if (is_ascii_blank(text[0])) return 1;
  return text[0] == kNoBreakSpace[0] && text.starts_with(kNoBreakSpace) ? 2 : 0;
}

void trim_front(std::string_view& text) {
  while (!text.empty() && leading_blank(text) != 0) text.remove_prefix(leading_blank(text));
}

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& word) {
  constexpr std::string_view kMinusSign = "\xE2\x88\x92";
  if (word.empty()) return false;
  const char first = word[0];
  if (first == '-' || first == '+') {
    word.remove_prefix(1);
    return first == '-';
  }
  if (first != kMinusSign[0] || !word.starts_with(kMinusSign)) return false;
  word.remove_prefix(kMinusSign.size());
  return true;
}

/// Of an unsigned decimal that is out of range: whether it is too large, not too small.
bool overflows(std::string_view word) {
  const std::size_t e = std::min(word.find_first_of("eE"), word.size());
  const std::size_t point = std::min(word.find('.'), e);
  const std::size_t first_digit = std::min(word.find_first_not_of("0."), e);
  const double exponent = e == word.size() ? 0 : parse_double(word.substr(e + 1)).value_or(0);
  return exponent + static_cast<double>(point) - static_cast<double>(first_digit) > 0;
}

template <typename Real>
std::optional<Real> parse_real(std::string_view word) {
  const bool negative = take_sign(word);
  if (word.empty() || word[0] == '-') return std::nullopt;
  Real value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (stop != end) return std::nullopt;
  if (error != std::errc()) value = overflows(word) ? std::numeric_limits<Real>::infinity() : 0;
  return negative ? -value : value;
}

}  // namespace

std::string_view trim(std::string_view text) {
  trim_front(text);
  while (!text.empty()) {
    if (is_ascii_blank(text.back())) {
      text.remove_suffix(1);
    } else if (text.back() == kNoBreakSpace[1] && text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(2);
    } else {
      break;
    }
  }
  return text;
}

std::string_view take_word(std::string_view& text) {
  trim_front(text);
  const std::string_view all = text;
  while (!text.empty() && leading_blank(text) == 0) text.remove_prefix(1);
  return all.substr(0, all.size() - text.size());
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) words.push_back(word);
  return words;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string quoted = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (quoted.size() > kLongest + (starts_character ? 0 : 3)) return quoted + "...'";
    quoted += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return quoted + "'";
}

std::optional<double> parse_double(std::string_view word) { return parse_real<double>(word); }
std::optional<float> parse_float(std::string_view word) { return parse_real<float>(word); }

std::optional<std::int64_t> parse_integer(std::string_view word) {
  const bool negative = take_sign(word);
  const bool hexadecimal = word.starts_with("0x") || word.starts_with("0X");
  if (hexadecimal) word.remove_prefix(2);
  if (word.empty() || word[0] == '-') return std::nullopt;
  std::int64_t value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value, hexadecimal ? 16 : 10);
  if (error != std::errc() || stop != end) return std::nullopt;
  return negative ? -value : value;
}

}  // namespace pru::io
