#include "pru/io/config_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "pru/core/error.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

constexpr int kConfigFormat = 1;

std::string_view without_config_comment(std::string_view line) {
  // A semicolon starts a comment in INI files, and ends a statement in C.
  return trim(line.substr(0, std::min(line.find_first_of("#;"), line.find("//"))));
}

/// Without quotes, and a number in the form that Config::set reads.
std::string plain_config_value(std::string_view value) {
  if (value.size() >= 2 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0]) {
    value = trim(value.substr(1, value.size() - 2));
  }
  if (value.empty()) throw InputError("the value is missing");
  if (const auto number = parse_double(value)) return fmt::format("{}", *number);
  const auto as_point = parse_marked(value, '.');
  const auto as_comma = parse_marked(value, ',');
  if (as_point && as_comma && *as_point != *as_comma) {
    throw InputError(fmt::format("{} may be {} or {}; write it as one of those", quote(value),
                                 *as_point, *as_comma));
  }
  if (!as_point && !as_comma) return std::string(value);
  return fmt::format("{}", as_point ? *as_point : *as_comma);
}

void apply_config_line(const std::string& key, std::string_view text, Config& config) {
  const std::string value = plain_config_value(text);
  if (key != "format") {
    config.set(key, value);
  } else if (parse_integer(value) != kConfigFormat) {
    throw InputError(fmt::format("the file is in format {}, and this version reads format {}",
                                 quote(value), kConfigFormat));
  }
}

}  // namespace

std::string to_config_file(const Config& config) {
  return fmt::format("format = {}\n{}", kConfigFormat, to_text(config));
}

bool read_config_file(const Source& source, Config& config) {
  TextReader text(source);
  Config result = config;
  std::map<std::string, std::uint64_t> line_of_key;
  while (const auto whole_line = text.next_line()) {
    const std::string_view line = without_config_comment(*whole_line);
    if (line.empty()) continue;
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) text.fail(quote(line) + " is not 'key = value'");
    const std::string key = lower_case(trim(line.substr(0, equals)));
    const auto [first, is_new] = line_of_key.emplace(key, text.line_number());
    if (!is_new) text.fail(fmt::format("{} is set on line {} already", quote(key), first->second));
    try {
      apply_config_line(key, trim(line.substr(equals + 1)), result);
    } catch (const InputError& error) {
      text.fail(error.what());
    }
  }
  config = result;
  return !line_of_key.empty();
}

}  // namespace pru::io
