#include "pru/io/scene/line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include "pru/core/registers.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

constexpr std::string_view kBitsPrefix = "bits:";

enum class SceneByte : std::uint8_t { kWord, kSeparator, kSpecial };

constexpr std::array<SceneByte, 256> kSceneBytes = [] {
  std::array<SceneByte, 256> kinds{};
  for (const char c : std::string_view(" \t\f\v(),={}")) {
    kinds[static_cast<unsigned char>(c)] = SceneByte::kSeparator;
  }
  for (const char c : std::string_view("#/;\xC2")) {
    kinds[static_cast<unsigned char>(c)] = SceneByte::kSpecial;
  }
  return kinds;
}();

bool starts_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with("//");
}

// The length of the separator, or of the comment, that starts `text`; 0 if there is none.
std::size_t gap_length(std::string_view text) {
  const SceneByte kind = kSceneBytes[static_cast<unsigned char>(text[0])];
  if (kind != SceneByte::kSpecial) return kind == SceneByte::kSeparator ? 1 : 0;
  if (starts_comment(text)) return text.size();
  if (text.starts_with("\xC2\xA0")) return 2;
  const std::size_t close = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
  if (close != std::string_view::npos) return close + 2;
  return text[0] == ';' ? 1 : 0;
}

// C's 0x1.8p3, or 0x10.
std::optional<float> parse_hexadecimal_float(std::string_view word) {
  const bool negative = word.starts_with('-');
  if (negative || word.starts_with('+')) word.remove_prefix(1);
  if (!same_word(word.substr(0, 2), "0x") || word.substr(2).starts_with('-')) return std::nullopt;
  float value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data() + 2, end, value, std::chars_format::hex);
  if (error != std::errc() || stop != end) return std::nullopt;
  return negative ? -value : value;
}

std::optional<float> parse_c_float(std::string_view word) {
  if (const auto value = parse_float(word)) return value;
  if (const auto value = parse_hexadecimal_float(word)) return value;
  if (!word.ends_with('f') && !word.ends_with('F')) return std::nullopt;
  word.remove_suffix(1);
  if (const auto value = parse_float(word)) return value;
  return parse_hexadecimal_float(word);
}

// The type in a compound literal of C, such as (GLfloat[]){1, 0, 0}.
bool is_array_type(std::string_view word) {
  if (!word.ends_with(']')) return false;
  const std::string_view type = word.substr(0, word.find('['));
  return std::ranges::any_of(
      std::array{"GLfloat", "GLdouble", "GLint", "GLfixed", "float", "double", "int"},
      [type](const char* known) { return same_word(type, known); });
}

bool has_comma_between_digits(std::string_view line) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  for (std::size_t i = 2; i < line.size(); ++i) {
    if (is_digit(line[i - 2]) && line[i - 1] == ',' && is_digit(line[i])) return true;
  }
  return false;
}

}  // namespace

bool SceneLine::next() {
  while (const auto line = text_.next_line()) {
    line_ = *line;
    split();
    if (!words_.empty()) return true;
  }
  return false;
}

void SceneLine::split() {
  words_.clear();
  bool closed = false;
  for (std::string_view rest = line_; !rest.empty();) {
    if (const std::size_t gap = gap_length(rest); gap != 0) {
      closed = closed || rest[0] == ';';
      rest.remove_prefix(gap);
      continue;
    }
    std::size_t length = 1;
    while (length < rest.size() && gap_length(rest.substr(length)) == 0) ++length;
    const std::string_view word = rest.substr(0, length);
    if (closed) fail(quote(word) + " follows a ';': a line holds one statement");
    if (words_.empty() || !is_array_type(word)) words_.push_back(word);
    rest.remove_prefix(length);
  }
}

void SceneLine::expect(std::size_t least, std::size_t most, std::string_view usage) const {
  if (size() >= least && size() <= most) return;
  const bool decimal_comma = size() > most && has_comma_between_digits(line_);
  fail(fmt::format("{} takes {}, but has {} argument{}{}", name(),
                   usage.empty() ? "no arguments" : usage, size(), size() == 1 ? "" : "s",
                   decimal_comma ? "; a comma always separates, so write 1.5 for 1,5" : ""));
}

float SceneLine::number(std::size_t i) const {
  const std::string_view text = word(i);
  if (const auto value = parse_c_float(text)) return *value;
  if (same_word(text.substr(0, kBitsPrefix.size()), kBitsPrefix)) {
    const std::int64_t bits = parse_integer(text.substr(kBitsPrefix.size())).value_or(-1);
    if (bits >> 32 == 0) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
  fail(quote(text) + " is not a number");
}

std::int64_t SceneLine::integer(std::size_t i, std::int64_t least, std::int64_t most) const {
  std::string_view text = word(i);
  std::optional<std::int64_t> value = parse_integer(text);
  if (!value) {
    // C takes 64.0f for an integer argument.
    if (text.ends_with('f') || text.ends_with('F')) text.remove_suffix(1);
    const double real = parse_double(text).value_or(0.5);
    if (real == std::floor(real) && std::abs(real) < 0x1p53) value = std::llround(real);
  }
  if (value && *value >= least && *value <= most) return *value;
  fail(fmt::format("{} is not a whole number from {} to {}", quote(word(i)), least, most));
}

std::int32_t SceneLine::int32(std::size_t i) const {
  using Limits = std::numeric_limits<std::int32_t>;
  return static_cast<std::int32_t>(integer(i, Limits::min(), Limits::max()));
}

api::Enum SceneLine::gl_enum(std::size_t i) const {
  if (const auto value = api::find_enum(word(i))) return *value;
  if (parse_integer(word(i))) {
    return static_cast<api::Enum>(integer(i, 0, std::numeric_limits<api::Enum>::max()));
  }
  std::vector<std::string_view> names;
  for (const api::NamedEnum& known : api::named_enums()) names.push_back(known.name);
  fail(fmt::format("unknown enum {}{}", quote(word(i)), spelling_hint(word(i), names)));
}

bool SceneLine::flag(std::size_t i) const {
  for (const std::string_view yes : {"1", "true", "GL_TRUE", "VK_TRUE"}) {
    if (same_word(word(i), yes)) return true;
  }
  for (const std::string_view no : {"0", "false", "GL_FALSE", "VK_FALSE"}) {
    if (same_word(word(i), no)) return false;
  }
  return choice(i, {"on", "off"}) == 0;
}

std::size_t SceneLine::choice(std::size_t i, std::span<const std::string_view> choices) const {
  for (std::size_t n = 0; n < choices.size(); ++n) {
    if (same_word(word(i), choices[n])) return n;
  }
  fail(fmt::format("{} is not one of {}{}", quote(word(i)), fmt::join(choices, ", "),
                   spelling_hint(word(i), choices)));
}

std::string scene_number(float value) {
  if (!std::isnan(value)) return fmt::format("{}", value);
  if (float_bits(value) == float_bits(std::numeric_limits<float>::quiet_NaN())) return "nan";
  return fmt::format("{}0x{:08x}", kBitsPrefix, float_bits(value));
}

}  // namespace pru::io
