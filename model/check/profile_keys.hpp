// The one table of a profile's keys. Options, design files, the C API and --fit all go through it.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pru/check/profile.hpp"
#include "pru/io/config_file.hpp"

namespace pru::check {

/// One thing that a design's owner may state.
///
///     profile_key("size_granularity").parse(profile, "1/16");
struct ProfileKey {
  std::string name;  ///< As in a file. The option has `-` for `_`.
  std::string meta;  ///< Stands for the value in help; empty for a flag, whose value is yes or no.
  std::string help;
  /// Throws InputError. Whether the whole profile makes sense is for Profile::validate.
  std::function<void(Profile&, std::string_view)> parse;
  /// A value for each line that it takes to state the key, which `parse` reads back.
  std::function<std::vector<std::string>(const Profile&)> print;
  std::vector<std::string> choices{};  ///< The words that a value is made of, if they are few.
  bool is_repeatable = false;
  /// It says which points the design can draw, and so serves the bit-exact verdict too.
  bool is_about_features = false;

  [[nodiscard]] std::string option_name() const;
};

std::span<const ProfileKey> profile_keys();

/// In any letter case, with `-` or `_`. Null if there is none of that name.
const ProfileKey* find_profile_key(std::string_view name);
/// The same, but throws InputError, with a hint.
const ProfileKey& profile_key(std::string_view name);

/// Sets the keys, in the order of profile_keys(). Throws InputError, with the setting's file and
/// line if it has them.
void apply_settings(std::span<const io::Setting> settings, Profile& profile);

/// A `key = value` line for each key in which `profile` differs from `base`.
std::string to_text(const Profile& profile, const Profile& base);

/// Such as "1/16", "3" or "0.3", which reads back as the same number.
std::string fraction_text(double value);

/// The names of a fragment's values, as in a dump's header.
inline constexpr std::array<std::pair<std::string_view, bool Fields::*>, 8> kFieldNames{{
    {"mask", &Fields::mask},
    {"coverage", &Fields::coverage},
    {"fade", &Fields::fade},
    {"s", &Fields::s},
    {"t", &Fields::t},
    {"alpha", &Fields::alpha},
    {"color", &Fields::color},
    {"z", &Fields::z},
}};

/// Those that both have.
Fields common_fields(Fields a, const Fields& b);

/// The words of a list that is parted by commas or blanks.
std::vector<std::string> list_items(std::string_view list);
/// Of yes, no, true, false, on, off, 1 or 0. Throws InputError.
bool parse_yes_or_no(std::string_view word);
/// Throws InputError unless `text` is a whole number in [min, max].
std::int64_t parse_whole(std::string_view text, std::int64_t min, std::int64_t max);

}  // namespace pru::check
