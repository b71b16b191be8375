#include "pru/io/cloud/records.hpp"

#include <fmt/core.h>

#include <cmath>

#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {

std::vector<std::string_view> next_header_words(TextReader& text, std::string_view last_keyword) {
  const auto line = next_record_line(text);
  if (!line) text.fail(fmt::format("the file ends before the header's {} line", last_keyword));
  if (text.line_number() > kMaxHeaderLines) {
    text.fail(fmt::format("no {} line within the limit of {} header lines", last_keyword,
                          kMaxHeaderLines));
  }
  return split_words(*line);
}

std::uint64_t header_count(const TextReader& text, std::string_view word, std::uint64_t most) {
  const auto count = parse_integer(word);
  if (!count || *count < 0 || static_cast<std::uint64_t>(*count) > most) {
    text.fail(fmt::format("{} is not a count from 0 to the limit of {}", quote(word), most));
  }
  return static_cast<std::uint64_t>(*count);
}

std::optional<std::string_view> next_record_line(TextReader& text) {
  auto line = text.next_line();
  while (line && trim(*line).empty()) line = text.next_line();
  return line;
}

std::string_view take_value(const TextReader& text, std::string_view& line, std::string_view name) {
  const std::string_view word = take_word(line);
  if (word.empty()) text.fail("the line ends without a value for " + quote(name));
  return word;
}

double value_as_number(const TextReader& text, std::string_view word, std::string_view name) {
  if (const auto value = parse_double(word)) return *value;
  // A program that prints in its user's locale writes decimal commas, and never groups digits.
  if (const auto value = parse_marked(word, ','); value && word.find('.') == std::string::npos) {
    return *value;
  }
  text.fail(fmt::format("{} is not a number, as {} must be", quote(word), quote(name)));
}

std::size_t take_numbers(const TextReader& text, std::string_view line,
                         std::span<const std::string_view> names, std::span<double> values) {
  std::size_t count = 0;
  for (auto word = take_word(line); !word.empty(); word = take_word(line), ++count) {
    if (count < values.size()) values[count] = value_as_number(text, word, names[count]);
  }
  return count;
}

void expect_color_in_type(const TextReader& text, std::string_view word, double value,
                          CloudField field, ScalarType type) {
  if (type != kByteType || field < CloudField::kRed || field > CloudField::kBlue) return;
  if (value >= 0 && value <= 255 && value == std::floor(value)) return;
  text.fail(quote(word) + " is not a colour from 0 to 255, as the header declares");
}

void expect_record_end(const TextReader& text, std::string_view line) {
  if (!trim(line).empty()) text.fail("more values than the header declares: " + quote(trim(line)));
}

void expect_bytes(const TextReader& text, double least) {
  const auto left = text.bytes_left();
  if (left && static_cast<double>(*left) < least) {
    text.fail(
        fmt::format("the header promises at least {:.0f} bytes of data, but only {} follow; "
                    "is the file cut short?",
                    least, *left));
  }
}

std::string surplus_warning(std::uint64_t points, std::uint64_t line) {
  return fmt::format("warning: ignored the data after the {} points that line {} declares", points,
                     line);
}

}  // namespace pru::io
