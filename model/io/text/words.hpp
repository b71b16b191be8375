// Words and numbers in a line of text. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pru::io {

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim(std::string_view text);

/// Takes the first word off `text`, where trim()'s blanks part words. Empty if none is left.
std::string_view take_word(std::string_view& text);
std::vector<std::string_view> split_words(std::string_view text);

/// With its ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// Users' text for a message: in single quotes, cut short, with control characters escaped.
std::string quote(std::string_view text);

/// The whole of `word` as a correctly rounded decimal number, `inf` or `nan`. The sign may be `+`,
/// `-` or U+2212. Overflow gives infinity and underflow 0, as in C.
std::optional<double> parse_double(std::string_view word);
std::optional<float> parse_float(std::string_view word);

/// The whole of `word` as a decimal integer, or a hexadecimal one after `0x`.
std::optional<std::int64_t> parse_integer(std::string_view word);

}  // namespace pru::io
