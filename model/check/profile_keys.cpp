#include "pru/check/profile_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::check {
namespace {

using Words = std::vector<std::string>;

/// Such as "0.0625" or "1/16".
double parse_fraction(std::string_view text) {
  const auto number = [](std::string_view word, double least) {
    constexpr double kLargest = 1e9;
    const std::optional<double> value = io::parse_double(io::trim(word));
    if (value && *value >= least && *value <= kLargest) return *value;
    throw InputError(
        fmt::format("{} is not a number from {} to {}", io::quote(word), least, kLargest));
  };
  const std::size_t bar = text.find('/');
  const double numerator = number(text.substr(0, bar), 0);
  return bar == std::string_view::npos ? numerator : numerator / number(text.substr(bar + 1), 1);
}

/// The place of `word` among `names`, in any letter case.
std::size_t index_among(std::span<const std::string_view> names, std::string_view word) {
  for (std::size_t n = 0; n < names.size(); ++n) {
    if (same_word(names[n], word)) return n;
  }
  throw InputError(fmt::format("{} is not one of {}{}", io::quote(word), fmt::join(names, ", "),
                               spelling_hint(word, names)));
}

/// One line that lists the words, or no line if there are none.
Words as_list(const Words& words, std::string_view separator = " ") {
  return words.empty() ? Words{} : Words{fmt::format("{}", fmt::join(words, separator))};
}

// In the functions that make a key, `field` gives the member of a Profile, be that const or not.
#define PRU_FIELD(member) ([](auto& profile) -> auto& { return profile.member; })

ProfileKey flag_key(std::string name, auto field, std::string help) {
  return {std::move(name), "", std::move(help),
          [=](Profile& p, std::string_view text) { field(p) = parse_yes_or_no(text); },
          [=](const Profile& p) { return Words{field(p) ? "yes" : "no"}; }};
}

ProfileKey whole_key(std::string name, auto field, int min, int max, std::string help) {
  return {std::move(name), "N", std::move(help),
          [=](Profile& p, std::string_view text) {
            field(p) = static_cast<int>(parse_whole(text, min, max));
          },
          [=](const Profile& p) { return Words{std::to_string(field(p))}; }};
}

ProfileKey fraction_key(std::string name, std::string meta, auto field, std::string help) {
  return {std::move(name), std::move(meta), std::move(help),
          [=](Profile& p, std::string_view text) { field(p) = parse_fraction(text); },
          [=](const Profile& p) { return Words{fraction_text(field(p))}; }};
}

ProfileKey sizes_key(std::string name, auto field, std::string help) {
  return {std::move(name), "MIN,MAX", std::move(help),
          [=](Profile& p, std::string_view text) {
            const Words ends = list_items(text);
            if (ends.size() != 2) throw InputError("it must be two sizes, such as 1,64");
            field(p) = {parse_fraction(ends[0]), parse_fraction(ends[1])};
          },
          [=](const Profile& p) {
            return Words{fraction_text(field(p).low) + "," + fraction_text(field(p).high)};
          }};
}

/// For an optional enumeration, whose values are in the order of `names`.
ProfileKey choice_key(std::string name, std::string meta, auto field,
                      std::span<const std::string_view> names, const std::string& help) {
  return {std::move(name),
          std::move(meta),
          fmt::format("{}: {}", help, fmt::join(names, ", ")),
          [=](Profile& p, std::string_view text) {
            using Choice = std::remove_cvref_t<decltype(*field(p))>;
            field(p) = static_cast<Choice>(index_among(names, text));
          },
          [=](const Profile& p) {
            if (!field(p)) return Words{};
            return Words{std::string(names[static_cast<std::size_t>(*field(p))])};
          },
          Words(names.begin(), names.end())};
}

ProfileKey about_features(ProfileKey key) {
  key.is_about_features = true;
  return key;
}

void parse_has(Profile& profile, std::string_view list) {
  // Nearly every design has the last four, or has them with another feature. `lacks` denies them.
  std::vector<Feature> had{Feature::kSpriteOrigin, Feature::kStateSize, Feature::kMultisampleOff};
  for (const std::string& word : list_items(list)) had.push_back(feature_named(word));
  if (std::ranges::count(had, Feature::kAttenuation) > 0) had.push_back(Feature::kMinMax);
  profile.lacks.clear();
  for (std::size_t n = 0; n < kFeatureNames.size(); ++n) {
    const auto feature = static_cast<Feature>(n);
    if (std::ranges::count(had, feature) == 0) profile.lacks.push_back(feature);
  }
}

void parse_lacks(Profile& profile, std::string_view list) {
  for (const std::string& word : list_items(list)) {
    const Feature feature = feature_named(word);
    if (std::ranges::count(profile.lacks, feature) == 0) profile.lacks.push_back(feature);
  }
}

Words print_lacks(const Profile& profile) {
  Words words;
  for (const Feature feature : profile.lacks) {
    words.emplace_back(kFeatureNames.at(static_cast<std::size_t>(feature)));
  }
  return as_list(words);
}

void parse_sample_counts(Profile& profile, std::string_view list) {
  unsigned counts = 0;
  for (const std::string& word : list_items(list)) {
    const auto count = static_cast<unsigned>(parse_whole(word, 1, kMaxSamples));
    if (!std::has_single_bit(count)) throw InputError("a sample count is 1, 2, 4, 8 or 16");
    counts |= count;
  }
  if (counts == 0) throw InputError("it must be a list of sample counts, such as 1,4");
  profile.sample_counts = counts;
}

Words print_sample_counts(const Profile& profile) {
  Words words;
  for (unsigned count = 1; count <= kMaxSamples; count *= 2) {
    if ((profile.sample_counts & count) != 0) words.push_back(std::to_string(count));
  }
  return as_list(words, ",");
}

void parse_sample_pattern(Profile& profile, std::string_view list) {
  const Words numbers = list_items(list);
  if (numbers.size() % 2 != 0) throw InputError("it must be an x and a y for each sample");
  std::vector<exact::SamplePosition> pattern;
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    pattern.push_back({parse_fraction(numbers[i]) / 16, parse_fraction(numbers[i + 1]) / 16});
  }
  profile.sample_patterns.push_back(std::move(pattern));
}

Words print_sample_patterns(const Profile& profile) {
  Words lines;
  for (const auto& pattern : profile.sample_patterns) {
    Words pairs;
    for (const auto& [x, y] : pattern) pairs.push_back(fmt::format("{},{}", x * 16, y * 16));
    lines.push_back(fmt::format("{}", fmt::join(pairs, " ")));
  }
  return lines;
}

ProfileKey ignore_key() {
  std::vector<std::string_view> names;
  for (const auto& [name, field] : kFieldNames) names.push_back(name);
  return {.name = "ignore",
          .meta = "FIELDS",
          .help = fmt::format("Values that are not judged, of: {}", fmt::join(names, ", ")),
          .parse =
              [names](Profile& profile, std::string_view list) {
                for (const std::string& word : list_items(list)) {
                  profile.fields.*kFieldNames.at(index_among(names, word)).second = false;
                }
              },
          .print =
              [](const Profile& profile) {
                Words words;
                for (const auto& [name, field] : kFieldNames) {
                  if (!(profile.fields.*field)) words.emplace_back(name);
                }
                return as_list(words);
              },
          .choices = Words(names.begin(), names.end()),
          .is_repeatable = true};
}

ProfileKey open_choice_key(const ChoiceInfo& about) {
  std::string name(about.name);
  std::ranges::replace(name, '-', '_');
  const Choice choice = about.choice;
  // The sixteen samples would drown the other words.
  const std::size_t shown =
      std::min<std::size_t>(about.words.size(), choice == Choice::kCoordsAt ? 6 : 8);
  return {std::move(name),
          "RULE",
          fmt::format("{}: {}{}. It is inferred unless given", about.help,
                      fmt::join(about.words.first(shown), ", "),
                      shown < about.words.size() ? "..." : ""),
          [choice](Profile& p, std::string_view text) {
            p.declared[choice] = parse_ways(choice, text);
          },
          [choice](const Profile& p) {
            return p.declared[choice] == 0 ? Words{} : Words{ways_text(choice, p.declared[choice])};
          },
          Words(about.words.begin(), about.words.end())};
}

std::vector<ProfileKey> make_profile_keys() {
  const Words features(kFeatureNames.begin(), kFeatureNames.end());
  std::vector<ProfileKey> keys{
      about_features(choice_key("api", "API", PRU_FIELD(api), api::kApiNames,
                                "Whose rules apply, and so which state exists")),
      about_features({"has", "FEATURES", "What the design has; it lacks the others", parse_has,
                      [](const Profile&) { return Words{}; }, features}),
      about_features(
          {"lacks", "FEATURES",
           fmt::format("What the design does not have, of: {}", fmt::join(features, ", ")),
           parse_lacks, print_lacks, features, true}),
      about_features(whole_key("max_framebuffer", PRU_FIELD(max_framebuffer), 1,
                               kMaxFramebufferSize, "The largest width and height")),
      about_features({"sample_counts", "N,...", "The sample counts that it has, such as 1,4",
                      parse_sample_counts, print_sample_counts}),
      about_features(flag_key("driver_clamps", PRU_FIELD(driver_clamps),
                              "Its driver clamps sizes, so it is sent only supported ones")),
      whole_key("subpixel_bits", PRU_FIELD(subpixel_bits), 0, 24, "Fraction bits of a position"),
      fraction_key("size_granularity", "PIXELS", PRU_FIELD(size_granularity),
                   "The step between supported sizes, such as 0.0625 or 1/16"),
      sizes_key("square_sizes", PRU_FIELD(limits.square_sizes),
                "The supported sizes of aliased points and squares"),
      sizes_key("disc_sizes", PRU_FIELD(limits.disc_sizes),
                "The supported sizes of smooth and multisampled discs"),
      flag_key("any_rounding", PRU_FIELD(any_rounding),
               "Positions and sizes may be truncated or rounded up, not only to nearest"),
      {"sample_positions",
       "X,Y,...",
       "In sixteenths of a pixel, in the order of the mask's bits; once for each sample count",
       parse_sample_pattern,
       print_sample_patterns,
       {},
       true},
      fraction_key("attenuation_tolerance", "ERROR", PRU_FIELD(attenuation_tolerance),
                   "The largest error of an attenuated size, as a part of it"),
      fraction_key("coverage_tolerance", "ERROR", PRU_FIELD(tolerances.coverage),
                   "Of coverage, such as 1/15"),
      fraction_key("fade_tolerance", "ERROR", PRU_FIELD(tolerances.fade), "Of the fade factor"),
      fraction_key("coord_tolerance", "ERROR", PRU_FIELD(tolerances.coord), "Of s and t"),
      fraction_key("alpha_tolerance", "ERROR", PRU_FIELD(tolerances.alpha), "Of the final alpha"),
      fraction_key("z_tolerance", "ERROR", PRU_FIELD(tolerances.z), "Of window z"),
      flag_key("omits_faint", PRU_FIELD(omits_faint),
               "A fragment whose coverage is within the tolerance of 0 may be left out"),
      flag_key("default_size", PRU_FIELD(default_size),
               "An unwritten size must be 1, as with Vulkan's maintenance5"),
      ignore_key(),
      fraction_key("edge_tolerance", "PIXELS", PRU_FIELD(edge_tolerance),
                   "How far each edge of a square may lie from its true place, unless its centre "
                   "and edges are on the subpixel grid"),
  };
  for (const ChoiceInfo& about : open_choices()) keys.push_back(open_choice_key(about));
  return keys;
}

#undef PRU_FIELD

}  // namespace

std::string ProfileKey::option_name() const {
  std::string option = name;
  std::ranges::replace(option, '_', '-');
  return option;
}

std::span<const ProfileKey> profile_keys() {
  static const std::vector<ProfileKey> keys = make_profile_keys();
  return keys;
}

const ProfileKey* find_profile_key(std::string_view name) {
  std::string usual = io::lower_case(name);
  std::ranges::replace(usual, '-', '_');
  const auto found = std::ranges::find(profile_keys(), usual, &ProfileKey::name);
  return found == profile_keys().end() ? nullptr : &*found;
}

const ProfileKey& profile_key(std::string_view name) {
  if (const ProfileKey* key = find_profile_key(name)) return *key;
  std::vector<std::string_view> names;
  for (const ProfileKey& key : profile_keys()) names.push_back(key.name);
  throw InputError(fmt::format("unknown key {}{}", io::quote(name), spelling_hint(name, names)));
}

void apply_settings(std::span<const io::Setting> settings, Profile& profile) {
  std::vector<io::Setting> ordered(settings.begin(), settings.end());
  std::ranges::stable_sort(ordered, {}, [](const io::Setting& s) { return &profile_key(s.key); });
  // Patterns add up, but those of one source of settings replace those of an earlier one.
  const ProfileKey* patterns = &profile_key("sample_positions");
  for (const io::Setting& setting : ordered) {
    if (&profile_key(setting.key) == patterns) profile.sample_patterns.clear();
  }
  for (const io::Setting& setting : ordered) {
    const auto apply = [&] {
      profile_key(setting.key).parse(profile, setting.value);
      profile.validate();
    };
    setting.file.empty() ? apply() : setting.locate_errors(apply);
  }
}

std::string to_text(const Profile& profile, const Profile& base) {
  std::string text;
  for (const ProfileKey& key : profile_keys()) {
    const Words values = key.print(profile);
    if (values == key.print(base)) continue;
    for (const std::string& value : values) text += fmt::format("{} = {}\n", key.name, value);
  }
  return text;
}

std::string fraction_text(double value) {
  std::string decimal = fmt::format("{}", value);
  const double steps = std::round(1 / value);
  if (steps > 1 && steps <= 1e9 && 1 / steps == value) return fmt::format("1/{:.0f}", steps);
  constexpr std::size_t kLongestPlain = 6;
  for (int bits = 1; bits < 30 && value < 1 && decimal.size() > kLongestPlain; ++bits) {
    const double count = std::ldexp(value, bits);
    if (count == std::floor(count)) return fmt::format("{:.0f}/{}", count, 1 << bits);
  }
  return decimal;
}

Fields common_fields(Fields a, const Fields& b) {
  for (const auto& [name, field] : kFieldNames) a.*field = a.*field && b.*field;
  return a;
}

std::vector<std::string> list_items(std::string_view list) {
  std::string spaced(list);
  std::ranges::replace(spaced, ',', ' ');
  const std::vector<std::string_view> words = io::split_words(spaced);
  return {words.begin(), words.end()};
}

bool parse_yes_or_no(std::string_view word) {
  constexpr std::array<std::string_view, 8> kWords{"yes", "no",  "true", "false",
                                                   "on",  "off", "1",    "0"};
  return index_among(kWords, word) % 2 == 0;
}

std::int64_t parse_whole(std::string_view text, std::int64_t min, std::int64_t max) {
  const std::optional<std::int64_t> value = io::parse_integer(text);
  if (value && *value >= min && *value <= max) return *value;
  throw InputError(
      fmt::format("{} is not a whole number from {} to {}", io::quote(text), min, max));
}

}  // namespace pru::check
