#include "pru/io/config_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "pru/core/presets.hpp"
#include "pru/io/text/table_cells.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

constexpr int kConfigFormat = 1;

/// A semicolon starts a comment in INI files, and ends a statement in C.
std::size_t comment_start(std::string_view text, std::size_t from = 0) {
  return std::min(text.find_first_of("#;", from), text.find("//", from));
}

/// What follows the `=`, without its comment and its quotes.
std::string_view bare_value(std::string_view text) {
  text = trim(text);
  const bool quoted = text.starts_with('"') || text.starts_with('\'');
  const std::size_t closing = quoted ? text.find(text[0], 1) : std::string_view::npos;
  const bool closed = closing != std::string_view::npos;
  text = trim(text.substr(0, comment_start(text, closed ? closing : 0)));
  return closed && closing + 1 == text.size() ? trim(text.substr(1, closing - 1)) : text;
}

/// A number in the form that Config::set reads.
std::string plain_config_value(std::string_view value) {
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

void require_format(std::string_view text) {
  const std::string value = plain_config_value(text);
  if (parse_integer(value) == kConfigFormat) return;
  throw InputError(fmt::format("the file is in format {}, and this version reads format {}",
                               quote(value), kConfigFormat));
}

}  // namespace

std::string to_config_file(const Config& config) {
  return fmt::format("format = {}\n{}", kConfigFormat, to_text(config));
}

void Setting::fail(std::string_view what) const { throw InputError(at_line(file, line, what)); }

void Setting::locate_errors(const std::function<void()>& action) const {
  try {
    action();
  } catch (const InputError& error) {
    fail(error.what());
  }
}

bool read_settings(const Source& source, const std::function<void(const Setting&)>& take,
                   const std::function<std::string(std::string_view)>& usual_spelling,
                   const std::function<bool(std::string_view)>& may_repeat) {
  TextReader text(source);
  std::map<std::string, std::uint64_t> line_of_key;
  while (const auto whole_line = text.next_line()) {
    const std::string_view line = whole_line->substr(0, comment_start(*whole_line));
    if (trim(line).empty()) continue;
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) text.fail(quote(trim(line)) + " is not 'key = value'");
    const Setting setting{usual_spelling(trim(line.substr(0, equals))),
                          std::string(bare_value(whole_line->substr(equals + 1))), text.name(),
                          text.line_number()};
    const auto [first, is_new] = line_of_key.emplace(setting.key, setting.line);
    if (!is_new && !(may_repeat && may_repeat(setting.key))) {
      text.fail(fmt::format("{} is set on line {} already", quote(setting.key), first->second));
    }
    if (setting.value.empty()) text.fail("the value is missing");
    setting.locate_errors(
        [&] { setting.key == "format" ? require_format(setting.value) : take(setting); });
  }
  return !line_of_key.empty();
}

void apply_setting(const Setting& setting, Config& config) {
  config.set(setting.key, plain_config_value(setting.value));
}

bool read_config_file(const Source& source, Config& config) {
  return apply_config_file(source, config, {});
}

bool apply_config_file(const Source& source, Config& config, const MessageHandler& warn) {
  Config result = config;
  bool sets_key = false;
  const auto take = [&](const Setting& setting) {
    apply_setting(setting, result);
    sets_key = true;
  };
  const bool any = read_settings(source, take, lower_case);
  config = result;
  if (!sets_key && warn) warn(source.name() + ": warning: the configuration sets no key");
  return any;
}

Config preset_or_file(const std::filesystem::path& name, Config base, const MessageHandler& warn) {
  const auto* preset = std::ranges::find(kPresets, name.string(), &Preset::name);
  if (preset != kPresets.end()) return preset->config;
  if (!name.empty()) apply_config_file(name, base, warn);
  return base;
}

}  // namespace pru::io
