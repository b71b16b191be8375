#include "tb/cli/profile_options.hpp"

#include <algorithm>

namespace pru::cli {

void ProfileOptions::declare(Options& options) {
  options.section("Verdict");
  options.choice(
      "verdict", verdict_, {"conformant", "bit-exact"},
      std::string("Against the specifications, or against our own bits") +
          (rtl_ != nullptr ? "; conformant is the default with --source, and bit-exact without"
                           : ""));
  options.section("The design's profile (conformant; the defaults follow the configuration)");
  for (const check::ProfileKey& key : check::profile_keys()) {
    const auto store = [this, &key](const std::string& value) {
      const io::Setting setting{key.name, key.meta.empty() ? "yes" : value};
      check::Profile trial = check::Profile::of(Config{});
      check::apply_settings({&setting, 1}, trial);
      settings_.push_back(setting);
    };
    Option& option = options.custom(key.option_name(), key.meta, store, key.help);
    option.choices = key.choices;
    option.is_repeatable = key.is_repeatable;
  }
}

void ProfileOptions::take(const check::DesignFile& design, const Options& options) {
  design_ = design;
  if (!design.verdict.empty() && !options.given("verdict")) verdict_ = design.verdict;
}

check::Profile ProfileOptions::load(const Config& config) const {
  const auto serves_bit_exact = [this](const io::Setting& setting) {
    return rtl_ != nullptr && check::profile_key(setting.key).is_about_features;
  };
  if (!conformant() && !std::ranges::all_of(settings_, serves_bit_exact)) {
    throw UsageError(
        "a profile describes a design of your own, so it needs --design FILE or --verdict "
        "conformant. To change our own RTL and model, use --set");
  }
  check::Profile profile = design_.profile(config);
  check::apply_settings(settings_, profile);
  check::require_a_shape(profile);
  return profile;
}

std::set<std::string, std::less<>> ProfileOptions::keys_given() const {
  std::set<std::string, std::less<>> keys;
  for (const io::Setting& setting : settings_) keys.insert(setting.key);
  return keys;
}

}  // namespace pru::cli
