#include "pru/check/explanation.hpp"

#include <cmath>
#include <limits>

#include "pru/check/allowance.hpp"

namespace pru::check {
namespace {

constexpr exact::Ends kLowEnd{.low = true};
constexpr exact::Ends kHighEnd{.high = true};
constexpr exact::Ends kBothEnds{.low = true, .high = true};

// Half open toward any corner, open or closed. A column dropped on one axis alone is none of them.
constexpr std::array<exact::Outline, 6> kOutlines{{{kLowEnd, kLowEnd},
                                                   {},
                                                   {kLowEnd, kHighEnd},
                                                   {kHighEnd, kLowEnd},
                                                   {kHighEnd, kHighEnd},
                                                   {kBothEnds, kBothEnds}}};

std::size_t ways_to_break_ties(Shape shape) {
  if (shape == Shape::kSmooth) return 1;
  return shape == Shape::kAliased ? 2 : kOutlines.size();
}

/// Way 0 is ours.
void break_ties(std::size_t way, exact::Conventions& conventions) {
  conventions.halves_up = way == 0;
  conventions.square = kOutlines[way];
  conventions.sampled_disc = kOutlines[way < 2 ? 1 - way : way];
}

/// Whether only a larger point could mend the fault. If not, only a smaller one could, or none.
bool wants_larger(const Fault& fault) {
  switch (fault.rule) {
    case Rule::kMask:
      return (static_cast<unsigned>(fault.actual) & ~static_cast<unsigned>(fault.allowed.low)) != 0;
    case Rule::kS:
    case Rule::kT:
      return (fault.actual > fault.allowed.high) == (fault.allowed.low + fault.allowed.high < 1);
    default:
      return fault.actual > fault.allowed.high;
  }
}

template <typename T>
void add_if_new(std::vector<T>& values, const T& value) {
  if (std::ranges::find(values, value) == values.end()) values.push_back(value);
}

bool size_is_undefined(const Submission& input, const Profile& profile) {
  const auto& [vertex, state] = input;
  const bool unwritten =
      state.has(control::kVertexSize) && (vertex.flags & Vertex::kSizeWritten) == 0;
  if (unwritten && !profile.default_size) return true;
  const double size = exact::requested_size(vertex, state);
  const exact::Range user = exact::user_clamp(state);
  if (size == 0 || std::isinf(size) || user.low > user.high) return true;
  // An API refuses a negative bound, and leaves open what NaN does.
  if (state.has(control::kAttenuate) &&
      !(state.get_float(Reg::kSizeMin) >= 0 && state.get_float(Reg::kSizeMax) >= 0)) {
    return true;
  }
  if (!exact::attenuates(state)) return false;
  const auto [constant, linear, quadratic] = exact::attenuation_terms(vertex, state);
  return !(constant + linear + quadratic > 0);
}

}  // namespace

SizeAllowance allowed_sizes(const Submission& input, const Profile& profile) {
  const exact::Range supported = profile.sizes(input.state);
  if (size_is_undefined(input, profile)) return {supported, true, true};

  // Going to the nearest supported size adds the other half of a granularity.
  const std::optional<exact::Range> attenuated =
      attenuated_sizes(input, {profile.size_granularity / 2, profile.attenuation_tolerance});
  const exact::Range size =
      attenuated.value_or(exact::Range{0, std::numeric_limits<double>::infinity()});
  const exact::Range user = exact::user_clamp(input.state);
  return {.sizes = {supported.clamp(user.clamp(size.low)), supported.clamp(user.clamp(size.high))},
          .loose = !attenuated};
}

std::optional<Feature> lacking_for(const Submission& input, const Profile& profile) {
  if (profile.supports(input.state)) return std::nullopt;
  const double smallest = profile.sizes(input.state).low;
  const double steps =
      (allowed_sizes(input, profile).sizes.low - smallest) / profile.size_granularity;
  return profile.lacking_for(input.state, smallest + std::floor(steps) * profile.size_granularity);
}

Explanation::Explanation(const Submission& input, std::span<const Fragment> fragments,
                         const Profile& profile, const exact::Range& sizes)
    : input_(input),
      fragments_(fragments),
      profile_(profile),
      sizes_(sizes),
      shape_(input.state.shape(profile.limits.max_samples)),
      supported_(profile.sizes(input.state)),
      threshold_(exact::fade_threshold(input.state, profile.limits)),
      likeliest_(sizes.clamp(exact::derived_size(input.vertex, input.state, profile.limits))) {}

double Explanation::supported_size(double step) const {
  return supported_.clamp(supported_.low + step * profile_.size_granularity);
}

double Explanation::steps_to(double size) const {
  return (size - supported_.low) / profile_.size_granularity;
}

exact::Range Explanation::roundings(double steps) const {
  if (profile_.any_rounding) return {std::floor(steps), std::ceil(steps)};
  return {std::ceil(steps - 0.5), std::floor(steps + 0.5)};
}

// The likeliest comes first: the nearest step, or for an aliased point the position as given.
std::vector<Explanation::Position> Explanation::positions() const {
  const double scale = 1 << profile_.subpixel_bits;
  const double x = input_.vertex.x * scale;
  const double y = input_.vertex.y * scale;
  std::vector<Position> all;
  const auto add = [&](double at_x, double at_y) { add_if_new(all, {at_x / scale, at_y / scale}); };
  if (shape_ != Shape::kAliased) add(std::floor(x + 0.5), std::floor(y + 0.5));
  add(x, y);
  for (const double at_y : {roundings(y).low, roundings(y).high}) {
    for (const double at_x : {roundings(x).low, roundings(x).high}) add(at_x, at_y);
  }
  return all;
}

// What the fade threshold may have become.
std::vector<double> Explanation::least_widths() const {
  if (threshold_ <= supported_.low) return {supported_.low};
  const double held = supported_.clamp(threshold_);
  std::vector<double> all{supported_size(std::floor(steps_to(held) + 0.5))};
  add_if_new(all, held);
  add_if_new(all, supported_size(roundings(steps_to(held)).low));
  add_if_new(all, supported_size(roundings(steps_to(held)).high));
  return all;
}

std::optional<Explanation::Guess> Explanation::find() {
  Guess guess;
  guess.point = {.tag = input_.vertex.tag, .shape = shape_};
  for (const auto& pattern : profile_.sample_patterns) {
    if (std::ssize(pattern) == input_.state.samples(profile_.limits.max_samples)) {
      guess.conventions.samples = pattern;
    }
  }
  const std::vector<Position> centres = positions();
  const std::vector<double> widths = least_widths();
  for (std::size_t way = 0; way < ways_to_break_ties(shape_); ++way) {
    break_ties(way, guess.conventions);
    for (const double least_width : widths) {
      for (const Position& centre : centres) {
        guess.point.x = centre.x;
        guess.point.y = centre.y;
        if (find_size(guess, least_width)) return guess;
      }
    }
  }
  return std::nullopt;
}

bool Explanation::find_size(Guess& guess, double least_width) {
  double low = roundings(steps_to(sizes_.low)).low;
  double high = roundings(steps_to(sizes_.high)).high;
  for (double step = std::floor(steps_to(likeliest_) + 0.5); low <= high;
       step = std::floor((low + high) / 2)) {
    const std::optional<Fault> fault = try_size(guess, supported_size(step), least_width);
    if (!fault) return true;
    if (wants_larger(*fault)) {
      low = step + 1;
    } else {
      high = step - 1;
    }
  }
  // A design need not snap its sizes at all.
  if (!try_size(guess, likeliest_, least_width)) return true;
  return sizes_.low != sizes_.high &&
         (!try_size(guess, sizes_.low, least_width) || !try_size(guess, sizes_.high, least_width));
}

std::optional<Fault> Explanation::try_size(Guess& guess, double derived, double least_width) {
  guess.point.derived = derived;
  guess.point.width = std::max(derived, least_width);
  guess.point.fade = exact::fade_factor(derived, threshold_);
  // Fade may come from the size and the threshold before or after they are snapped.
  const double unsnapped = sizes_.clamp(derived);
  const double threshold = supported_.contains(threshold_) ? least_width : threshold_;
  guess.fades = {exact::fade_factor(std::min(derived, unsnapped), std::max(threshold_, threshold)),
                 exact::fade_factor(std::max(derived, unsnapped), std::min(threshold_, threshold))};

  std::size_t most_faults = 1;
  if (ranking_)
    most_faults = nearest_ ? nearest_->faulty.size() : std::numeric_limits<std::size_t>::max();
  const std::optional<Miss> miss = compare(guess, most_faults);
  if (!miss) return std::nullopt;
  if (miss->faulty.size() < most_faults) nearest_ = miss;
  return miss->first;
}

std::optional<Explanation::Miss> Explanation::compare(const Guess& guess, std::size_t most_faults) {
  Fields fields = profile_.fields;
  if (shape_ != Shape::kSquare) fields.s = fields.t = false;
  FragmentCheck check(exact::Footprint(guess.point, input_.vertex, input_.state,
                                       profile_.limits.max_samples, guess.conventions),
                      input_.state.clip_box(), profile_.tolerances, fields, guess.fades);
  std::optional<Miss> miss;
  const auto enough_with = [&](const Fault& fault) {
    if (!miss) miss = Miss{guess, fault, {}};
    miss->faulty.push_back(fault.pixel.value_or(Pixel{}));
    return miss->faulty.size() >= most_faults;
  };
  const auto is_due = [&](const Fault& missing) {
    const Pixel pixel = missing.pixel.value_or(Pixel{});
    const Fragment due = check.footprint().fragment(pixel.x, pixel.y);
    return due.mask != 0 && !(profile_.omits_faint && due.coverage < profile_.tolerances.coverage);
  };
  const bool any_fault = most_faults == 1;
  if (any_fault && absent_ && is_due(*absent_) && enough_with(*absent_)) return miss;

  std::size_t index = any_fault ? suspect_ : 0;
  for (std::size_t left = fragments_.size(); left > 0; --left, ++index) {
    if (index == fragments_.size()) index = 0;
    const std::optional<Fault> fault = check.take(fragments_[index]);
    if (!fault || !enough_with(*fault)) continue;
    suspect_ = index;
    return miss;
  }
  while (const std::optional<Fault> fault = check.next_missing()) {
    if (!is_due(*fault)) continue;
    absent_ = fault;
    if (enough_with(*fault)) break;
  }
  return miss;
}

Explanation::Miss Explanation::nearest() {
  ranking_ = true;
  find();
  return nearest_.value();
}

}  // namespace pru::check
