#include "pru/check/choices/open_choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::check {
namespace {

constexpr std::array<std::string_view, 6> kTieWords{"low",          "high",   "low-x-high-y",
                                                    "high-x-low-y", "closed", "open"};
constexpr std::array<std::string_view, 3> kHalfWords{"up", "down", "even"};
constexpr std::array<std::string_view, 8> kRoundingWords{
    "nearest-up", "unsnapped", "nearest-down", "nearest-even",
    "down",       "up",        "nearest-away", "toward-zero"};
constexpr auto kSizeRoundingWords = std::span(kRoundingWords).first<6>();
constexpr std::array<std::string_view, 20> kCoordWords{
    "centre",    "first-covered", "centroid",  "last-sample", "sample-0",  "sample-1", "sample-2",
    "sample-3",  "sample-4",      "sample-5",  "sample-6",    "sample-7",  "sample-8", "sample-9",
    "sample-10", "sample-11",     "sample-12", "sample-13",   "sample-14", "sample-15"};
constexpr std::array<std::string_view, 4> kClippingWords{"all-planes", "near-and-far",
                                                         "user-planes-only", "framebuffer"};

constexpr std::array<ChoiceInfo, kChoiceCount> kOpenChoices{{
    {Choice::kTies, "ties",
     "The edges of a square that own a sample on them ('open' passes only if given)", kTieWords},
    {Choice::kDiscTies, "disc-ties", "The sides of a multisampled disc that own a sample on them",
     kTieWords},
    {Choice::kAliasedHalves, "aliased-halves", "Which way an aliased width of n + 1/2 goes",
     kHalfWords},
    {Choice::kXRounding, "x-rounding", "How x goes to the subpixel grid", kRoundingWords},
    {Choice::kYRounding, "y-rounding", "How y goes to the subpixel grid", kRoundingWords},
    {Choice::kSizeRounding, "size-rounding", "How a size goes to a supported one",
     kSizeRoundingWords},
    {Choice::kThresholdRounding, "threshold-rounding",
     "How the fade threshold goes to a supported size", kSizeRoundingWords},
    {Choice::kCoordsAt, "coords-at", "Where in the pixel a multisampled square takes s and t",
     kCoordWords},
    {Choice::kPointClipping, "point-clipping",
     "The planes that discard a point by its centre, where the API leaves that open",
     kClippingWords},
}};

}  // namespace

double rounded(double steps, Rounding rounding) {
  const double below = std::floor(steps);
  const double part = steps - below;
  if (part == 0) return steps;
  const auto nearest = [&](bool tie_goes_up) {
    return part > 0.5 || (part == 0.5 && tie_goes_up) ? below + 1 : below;
  };
  switch (rounding) {
    case Rounding::kNearestUp:
      return nearest(true);
    case Rounding::kNearestDown:
      return nearest(false);
    case Rounding::kNearestEven:
      return nearest(part == 0.5 && std::fmod(below, 2) != 0);
    case Rounding::kNearestAway:
      return nearest(steps > 0);
    case Rounding::kDown:
      return below;
    case Rounding::kUp:
      return below + 1;
    case Rounding::kTowardZero:
      return std::trunc(steps);
    case Rounding::kUnsnapped:
      break;
  }
  return steps;
}

std::span<const ChoiceInfo> open_choices() { return kOpenChoices; }

const ChoiceInfo& choice_info(Choice choice) {
  return kOpenChoices.at(static_cast<std::size_t>(choice));
}

Ways parse_ways(Choice choice, std::string_view text) {
  const ChoiceInfo& about = choice_info(choice);
  std::string list(text);
  std::ranges::replace(list, ',', ' ');
  std::ranges::replace(list, '_', '-');
  std::vector<std::string_view> given = io::split_words(list);
  if (given.empty()) given.emplace_back();
  Ways found = 0;
  for (const std::string_view word : given) {
    const auto known = std::ranges::find_if(
        about.words, [&](std::string_view one) { return same_word(one, word); });
    if (known == about.words.end()) {
      throw InputError(fmt::format("{} is not one of {}{}", io::quote(word),
                                   fmt::join(about.words, ", "), spelling_hint(word, about.words)));
    }
    found |= ways(known - about.words.begin());
  }
  return found;
}

std::string ways_text(Choice choice, Ways some) {
  const auto words = choice_info(choice).words;
  std::vector<std::string_view> chosen;
  for (std::size_t n = 0; n < words.size(); ++n) {
    if ((some & ways(n)) != 0) chosen.push_back(words[n]);
  }
  return fmt::format("{}", fmt::join(chosen, ","));
}

}  // namespace pru::check
