#include "pru/check/design_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "pru/core/presets.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::check {
namespace {

constexpr std::array<std::string_view, 5> kListKeys{"source", "include", "define", "parameter",
                                                    "verilator"};
constexpr std::array<std::string_view, 6> kSingleKeys{"top",     "counters", "patience",
                                                      "verdict", "config",   "format"};
constexpr std::array<std::string_view, 7> kUndottedPortKeys{
    "clock", "reset_low", "reset_high", "reset_cycles", "idle", "latency", "apb"};

std::string usual_key_spelling(std::string_view key) {
  const std::size_t dot = std::min(key.find('.'), key.size());
  std::string usual = io::lower_case(key.substr(0, dot));
  std::ranges::replace(usual, '-', '_');
  return usual.append(key.substr(dot));
}

bool key_may_repeat(std::string_view key) {
  const ProfileKey* of_profile = find_profile_key(key);
  return of_profile != nullptr ? of_profile->is_repeatable : std::ranges::count(kListKeys, key) > 0;
}

[[noreturn]] void refuse_key(std::string_view name) {
  std::vector<std::string_view> known(kListKeys.begin(), kListKeys.end());
  known.insert(known.end(), kSingleKeys.begin(), kSingleKeys.end());
  known.insert(known.end(), kUndottedPortKeys.begin(), kUndottedPortKeys.end());
  for (const ProfileKey& key : profile_keys()) known.push_back(key.name);
  for (const ConfigKey& key : config_keys()) known.push_back(key.name);
  throw InputError(fmt::format("unknown key {}{}", io::quote(name), spelling_hint(name, known)));
}

/// Adds a macro or a parameter. Each may be given once.
void add_named(const std::string& text, bool needs_value, std::vector<std::string>& list) {
  const std::size_t equals = text.find('=');
  const bool has_equals = equals != std::string::npos;
  const std::string name(io::trim(std::string_view(text).substr(0, equals)));
  const std::string value(has_equals ? io::trim(std::string_view(text).substr(equals + 1)) : "");
  if (io::split_words(name).size() != 1 || (needs_value && value.empty())) {
    throw InputError(io::quote(text) + " is not " + (needs_value ? "" : "NAME or ") + "NAME=VALUE");
  }
  for (const std::string& other : list) {
    if (other.substr(0, other.find('=')) != name) continue;
    throw InputError(io::quote(name) + " has a value already");
  }
  list.push_back(has_equals ? name + "=" + value : name);
}

class DesignReader {
 public:
  explicit DesignReader(const io::Source& source) {
    design_.path = source.name();
    if (!source.is_stream()) folder_ = design_.path.parent_path();
    if (!io::read_settings(
            source, [this](const io::Setting& setting) { take(setting); }, usual_key_spelling,
            key_may_repeat)) {
      throw InputError(source.name() + ": the design file sets no key");
    }
  }

  DesignFile finish() && {
    // They go over `config`, wherever that stands.
    for (const io::Setting& setting : config_settings_) {
      setting.locate_errors([&] { io::apply_setting(setting, design_.config); });
    }
    const io::Setting whole_file{"", "", design_.path.string(), 0};
    (config_settings_.empty() ? whole_file : config_settings_.back()).locate_errors([&] {
      static_cast<void>(design_.config.resolved());
    });
    const Profile profile = design_.profile();
    for (const io::Setting& setting : design_.profile_settings) {
      if (setting.key == "has") setting.locate_errors([&] { check_has(setting.value, profile); });
      if (setting.key == "has" || setting.key == "lacks") {
        setting.locate_errors([&] { require_a_shape(profile); });
      }
    }
    return std::move(design_);
  }

 private:
  static void check_has(std::string_view list, const Profile& profile) {
    for (const std::string& word : list_items(list)) {
      const Feature feature = feature_named(word);
      if (profile.has(feature)) continue;
      throw InputError(
          profile.api && !api_has(*profile.api, feature)
              ? fmt::format("{} does not have {}", api::api_name(*profile.api), describe(feature))
              : fmt::format("{} is in 'lacks' too", describe(feature)));
    }
  }

  [[nodiscard]] io::Setting with_path(io::Setting setting) const {
    setting.value = (folder_ / setting.value).string();
    return setting;
  }

  void take(const io::Setting& setting) {
    const std::string& key = setting.key;
    if (find_profile_key(key) != nullptr) {
      design_.profile_settings.push_back(setting);
    } else if (key.find('.') != std::string::npos ||
               std::ranges::count(kUndottedPortKeys, key) > 0) {
      design_.ports.push_back(setting);
    } else if (std::ranges::count(config_keys(), key, &ConfigKey::name) > 0) {
      config_settings_.push_back(setting);
    } else if (key == "config") {
      const bool is_preset = std::ranges::count(kPresets, setting.value, &Preset::name) > 0;
      if (!is_preset) design_.config_file = with_path(setting).value;
      const std::string name = is_preset ? setting.value : design_.config_file.string();
      design_.config = io::preset_or_file(name, {}, [&](const std::string& /*warning*/) {
        throw InputError(name + ": the configuration sets no key");
      });
    } else if (key == "verdict") {
      design_.verdict = io::lower_case(setting.value);
      if (design_.verdict != "conformant" && design_.verdict != "bit-exact") {
        throw InputError(io::quote(setting.value) + " is not one of conformant, bit-exact");
      }
    } else {
      take_rtl_key(setting);
    }
  }

  void take_rtl_key(const io::Setting& setting) {
    const std::string& key = setting.key;
    if (key == "source") return design_.sources.push_back(with_path(setting));
    if (key == "include") return design_.includes.push_back(with_path(setting));
    if (key == "define") return add_named(setting.value, false, design_.defines);
    if (key == "parameter") return add_named(setting.value, true, design_.parameters);
    if (key == "verilator") return design_.verilator_arguments.push_back(setting.value);
    if (key == "top") {
      design_.top = setting.value;
    } else if (key == "counters") {
      design_.counters = parse_yes_or_no(setting.value);
    } else if (key == "patience") {
      design_.patience = parse_whole(setting.value, 1, 1'000'000'000'000);
    } else {
      refuse_key(key);
    }
  }

  DesignFile design_;
  std::filesystem::path folder_;
  std::vector<io::Setting> config_settings_;
};

/// All of them, if no output is mapped: the design then has the ports of pru_top.
Fields mapped_fields(const std::vector<io::Setting>& ports) {
  std::vector<std::string> outputs;
  for (const io::Setting& setting : ports) {
    if (!setting.key.starts_with("out.")) continue;
    for (const std::string& name : list_items(io::lower_case(setting.key.substr(4)))) {
      outputs.push_back(name == "red" || name == "green" || name == "blue" ? "color" : name);
    }
  }
  Fields fields;
  for (const auto& [name, field] : kFieldNames) {
    fields.*field = outputs.empty() || std::ranges::count(outputs, name) > 0;
  }
  return fields;
}

}  // namespace

Profile DesignFile::profile(const Config& promising) const {
  Profile result = Profile::of(promising.resolved());
  result.fields = mapped_fields(ports);
  if (promising.with_coords == 0) result.fields.s = result.fields.t = false;
  apply_settings(profile_settings, result);
  return result;
}

DesignFile read_design_file(const io::Source& source) { return DesignReader(source).finish(); }

void require_a_shape(const Profile& profile) {
  using enum Feature;
  if (profile.has(kAliased) || profile.has(kSmooth) || profile.has(kSquare)) return;
  if (profile.has(kMultisample) && (!profile.api || api_has(*profile.api, kAliased))) return;
  throw InputError("what the design lacks leaves no shape to draw");
}

}  // namespace pru::check
