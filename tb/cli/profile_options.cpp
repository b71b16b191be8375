#include "tb/cli/profile_options.hpp"

#include <array>

#include "pru/io/text/words.hpp"

namespace pru::cli {
namespace {

using check::Profile;

/// The words of a list that is parted by commas or blanks.
std::vector<std::string> list_items(std::string list) {
  std::ranges::replace(list, ',', ' ');
  const std::vector<std::string_view> words = io::split_words(list);
  return {words.begin(), words.end()};
}

/// Such as "0.0625" or "1/16".
double parse_fraction(std::string_view text) {
  constexpr double kLargest = 1e9;
  const std::size_t bar = text.find('/');
  const double numerator = parse_number<double>(text.substr(0, bar), 0, kLargest);
  if (bar == std::string_view::npos) return numerator;
  return numerator / parse_number<double>(text.substr(bar + 1), 1, kLargest);
}

exact::Range parse_size_range(const std::string& text) {
  const std::vector<std::string> ends = list_items(text);
  if (ends.size() != 2) throw InputError("it must be two sizes, such as 1,64");
  return {parse_fraction(ends[0]), parse_fraction(ends[1])};
}

std::vector<exact::SamplePosition> parse_sample_pattern(const std::string& text) {
  const std::vector<std::string> numbers = list_items(text);
  if (numbers.size() % 2 != 0) throw InputError("it must be an x and a y for each sample");
  std::vector<exact::SamplePosition> pattern;
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    pattern.push_back({parse_fraction(numbers[i]) / 16, parse_fraction(numbers[i + 1]) / 16});
  }
  return pattern;
}

}  // namespace

Option& ProfileOptions::add(Options& options, const std::string& name, std::string meta,
                            const Change& change, std::string help) {
  const auto store = [this, change](const std::string& value) {
    Profile trial = Profile::of(Config{});
    change(trial, value);
    trial.validate();
    changes_.emplace_back(change, value);
  };
  return options.custom(name, std::move(meta), store, std::move(help));
}

void ProfileOptions::declare(Options& options) {
  options.section("Verdict");
  options.choice(
      "verdict", verdict_, {"conformant", "bit-exact"},
      std::string("Against the specifications, or against our own bits") +
          (rtl_ != nullptr ? "; conformant is the default with --source, and bit-exact without"
                           : ""));
  options.section("The design's profile (conformant; the defaults follow the configuration)");
  declare_geometry(options);
  declare_tolerances(options);
  options.flag("default-size", default_size_,
               "An unwritten size must be 1, as with Vulkan's maintenance5");
  const std::vector<std::string> features(check::kFeatureNames.begin(), check::kFeatureNames.end());
  const auto lack = [this](const std::string& list) {
    for (const std::string& name : list_items(list)) lacks_.push_back(check::feature_named(name));
  };
  options
      .custom("lacks", "FEATURES", lack,
              "What the design does not have, of: " + join(features, ", "))
      .repeatable()
      .choices = features;
}

void ProfileOptions::declare_geometry(Options& options) {
  add(
      options, "subpixel-bits", "N",
      [](Profile& p, const std::string& text) { p.subpixel_bits = parse_number(text, 0, 24); },
      "Fraction bits of a position");
  add(
      options, "size-granularity", "PIXELS",
      [](Profile& p, const std::string& text) { p.size_granularity = parse_fraction(text); },
      "The step between supported sizes, such as 0.0625 or 1/16");
  add(
      options, "square-sizes", "MIN,MAX",
      [](Profile& p, const std::string& text) { p.limits.square_sizes = parse_size_range(text); },
      "The supported sizes of aliased points and squares");
  add(
      options, "disc-sizes", "MIN,MAX",
      [](Profile& p, const std::string& text) { p.limits.disc_sizes = parse_size_range(text); },
      "The supported sizes of smooth and multisampled discs");
  options.flag("any-rounding", any_rounding_,
               "Positions and sizes may be truncated or rounded up, not only to nearest");
  add(
      options, "sample-positions", "X,Y,...",
      [](Profile& p, const std::string& text) {
        p.sample_patterns.push_back(parse_sample_pattern(text));
      },
      "In sixteenths of a pixel, in the order of the mask's bits; once for each sample count")
      .repeatable();
}

void ProfileOptions::declare_tolerances(Options& options) {
  struct Tolerance {
    const char* name;
    double check::Tolerances::*field;
    const char* help;
  };
  constexpr std::array<Tolerance, 5> kTolerances{{
      {"coverage-tolerance", &check::Tolerances::coverage, "Of coverage, such as 1/15"},
      {"fade-tolerance", &check::Tolerances::fade, "Of the fade factor"},
      {"coord-tolerance", &check::Tolerances::coord, "Of s and t"},
      {"alpha-tolerance", &check::Tolerances::alpha, "Of the final alpha"},
      {"z-tolerance", &check::Tolerances::z, "Of window z"},
  }};
  add(
      options, "attenuation-tolerance", "ERROR",
      [](Profile& p, const std::string& text) { p.attenuation_tolerance = parse_fraction(text); },
      "The largest error of an attenuated size, as a part of it");
  for (const Tolerance& tolerance : kTolerances) {
    const auto set = [field = tolerance.field](Profile& p, const std::string& text) {
      p.tolerances.*field = parse_fraction(text);
    };
    add(options, tolerance.name, "ERROR", set, tolerance.help);
  }
  options.flag("omits-faint", omits_faint_,
               "A fragment whose coverage is within the tolerance of 0 may be left out");
}

check::Profile ProfileOptions::load(const Config& config) const {
  if (!conformant() && (!changes_.empty() || any_rounding_ || omits_faint_ || default_size_ ||
                        (!lacks_.empty() && rtl_ == nullptr))) {
    throw UsageError(
        "a profile is for --verdict conformant; --set changes what bit-exact compares with");
  }
  Profile profile = Profile::of(config);
  for (const auto& [change, value] : changes_) change(profile, value);
  using enum check::Feature;
  const auto is_lacking = [this](check::Feature one) {
    return std::ranges::count(lacks_, one) > 0;
  };
  if (std::ranges::all_of(std::array{kAliased, kSmooth, kSquare, kMultisample}, is_lacking)) {
    throw UsageError("--lacks leaves no shape to draw");
  }
  profile.lacks = lacks_;
  profile.any_rounding = any_rounding_;
  profile.omits_faint = omits_faint_;
  profile.default_size = default_size_;
  profile.validate();
  return profile;
}

}  // namespace pru::cli
