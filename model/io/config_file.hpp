#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/io/text/source.hpp"

namespace pru::io {

/// One `key = value` line of a file.
struct Setting {
  std::string key;
  std::string value;  ///< Without quotes; never empty.
  std::string file{};
  std::uint64_t line = 0;

  /// Throws InputError "file:line: what".
  [[noreturn]] void fail(std::string_view what) const;
  /// Calls `action`, and puts the file and line in front of an InputError's message.
  void locate_errors(const std::function<void()>& action) const;

  bool operator==(const Setting&) const = default;
};

/// Gives `take` each `key = value` line but `format = 1`. A comment starts at `#`, `;` or `//`,
/// unless that is inside a value in quotes. `usual_spelling` says which keys are the same: a key
/// may come once, unless `may_repeat` allows more. Throws InputError with file and line, which it
/// also adds to one from `take`. False if the file has no such line.
bool read_settings(const Source& source, const std::function<void(const Setting&)>& take,
                   const std::function<std::string(std::string_view)>& usual_spelling,
                   const std::function<bool(std::string_view)>& may_repeat = {});

/// Config::set, for a number in any of the forms that a file may have it in.
void apply_setting(const Setting& setting, Config& config);

/// Sets the keys that a file of `key = value` lines names, and leaves the others alone. `#` and
/// `//` start comments, and a line `format = 1` may state the version of this syntax.
/// Throws InputError with file and line, and then leaves `config` as it was.
/// False if the file has no such line.
bool read_config_file(const Source& source, Config& config);
/// The same. `warn`, if given, hears of a file that sets no key, as a failed export leaves.
bool apply_config_file(const Source& source, Config& config, const MessageHandler& warn);

/// The preset called `name`, or else `base` changed by the file of that name, if there is a name.
/// `warn`, if given, hears of a file that sets no key.
Config preset_or_file(const std::filesystem::path& name, Config base, const MessageHandler& warn);

/// The text of such a file, with its format and every key.
std::string to_config_file(const Config& config);

}  // namespace pru::io
