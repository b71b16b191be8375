#include "pru/check/explanation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "pru/check/choices/outline.hpp"

namespace pru::check {
namespace {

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

/// Some ways of rounding, sorted into those that give the same value.
template <typename Value>
class Outcomes {
 public:
  struct Outcome {
    Value value;
    Ways ways;
  };

  template <typename ValueOf>
  Outcomes(Ways some, const ValueOf& value_of, bool all_alike = false) {
    if (all_alike && some != 0) {
      all_[count_++] = {value_of(static_cast<Rounding>(std::countr_zero(some))), some};
      return;
    }
    for (; some != 0; some &= some - 1) {
      const int way = std::countr_zero(some);
      const Value value = value_of(static_cast<Rounding>(way));
      std::size_t place = 0;
      while (place < count_ && !(all_[place].value == value)) ++place;
      if (place == count_) all_[count_++] = {value, 0};
      all_[place].ways |= ways(way);
    }
  }

  [[nodiscard]] auto begin() const { return all_.begin(); }
  [[nodiscard]] auto end() const { return all_.begin() + static_cast<std::ptrdiff_t>(count_); }

 private:
  std::array<Outcome, 8> all_{};
  std::size_t count_ = 0;
};

bool is_on_grid(const Vertex& vertex, const exact::Range& widths, int subpixel_bits) {
  return widths.low == widths.high &&
         std::ranges::all_of(std::array<double, 3>{vertex.x, vertex.y, widths.low / 2},
                             [&](double value) {
                               const double steps = std::ldexp(value, subpixel_bits);
                               return steps == std::floor(steps);
                             });
}

}  // namespace

Explanation::Explanation(const Submission& input, std::span<const Fragment> fragments,
                         const Profile& profile, const exact::Range& sizes)
    : input_(input),
      fragments_(fragments),
      profile_(profile),
      sizes_(sizes),
      shape_(input.state.shape(profile.limits.max_samples)),
      supported_(profile.sizes(input.state)),
      threshold_(exact::fade_threshold(input.state, profile.limits)),
      likeliest_(sizes.clamp(exact::derived_size(input.vertex, input.state, profile.limits))) {
  const double least = supported_.clamp(threshold_);
  edges_may_stray_ =
      shape_ == Shape::kSquare && profile.edge_tolerance > 0 &&
      !is_on_grid(input.vertex, {std::max(sizes.low, least), std::max(sizes.high, least)},
                  profile.subpixel_bits);
  for (const auto& pattern : profile.sample_patterns) {
    if (std::ssize(pattern) == input.state.samples(profile.limits.max_samples)) {
      conventions_.samples = pattern;
    }
  }
}

bool Explanation::has_latitude() const {
  return edges_may_stray_ || exact::attenuates(input_.state) ||
         (shape_ == Shape::kSmooth && profile_.omits_faint);
}

double Explanation::supported_size(double step) const {
  return supported_.clamp(supported_.low + step * profile_.size_granularity);
}

double Explanation::steps_to(double size) const {
  return (size - supported_.low) / profile_.size_granularity;
}

// A design's even steps are counted from 0, and not from its least size.
double Explanation::rounded_steps(double size, Rounding rounding) const {
  const double below_least = rounding == Rounding::kNearestEven
                                 ? std::floor(supported_.low / profile_.size_granularity)
                                 : 0;
  return rounded(steps_to(size) + below_least, rounding) - below_least;
}

Explanation::Sizes Explanation::sizes_by(Rounding rounding) const {
  const bool unsnapped = rounding == Rounding::kUnsnapped;
  const bool directed = (ways(rounding) & kDirectedRoundings) != 0;
  const bool inexact = sizes_.low != sizes_.high;
  if (unsnapped && !inexact && !exact::attenuates(input_.state)) {
    const double steps = steps_to(sizes_.low);
    return steps == std::floor(steps) ? Sizes{{steps, steps}} : Sizes{{1, 0}, true};
  }
  // A size with a tolerance shows nothing of its ties, and its last step is part of the tolerance.
  const bool any_tie = !directed && (inexact || unsnapped);
  exact::Range steps{rounded_steps(sizes_.low, any_tie ? Rounding::kNearestDown : rounding),
                     rounded_steps(sizes_.high, any_tie ? Rounding::kNearestUp : rounding)};
  // The largest size is supported, even if it lies between two steps.
  if (sizes_.high == supported_.high) steps.high = std::ceil(steps_to(sizes_.high));
  return {steps, unsnapped};
}

double Explanation::least_width_by(Rounding rounding) const {
  const double held = supported_.clamp(threshold_);
  if (held == supported_.low || held == supported_.high || rounding == Rounding::kUnsnapped)
    return held;
  return supported_size(rounded_steps(held, rounding));
}

// Edges stray from their true place, unless the design is declared to snap the centre first.
Ways Explanation::loose_roundings(Choice axis) const {
  const Ways allowed = profile_.allowed(axis);
  return (allowed & ways(Rounding::kUnsnapped)) != 0 ? ways(Rounding::kUnsnapped) : allowed;
}

Candidates Explanation::explaining(const Candidates& among) {
  Candidates found;
  search(among, found);
  found.keep(among);
  return found;
}

std::optional<Explanation::Guess> Explanation::find() {
  any_will_do_ = true;
  found_.reset();
  explaining(Candidates::allowed(profile_, shape_));
  any_will_do_ = false;
  return found_;
}

Explanation::Miss Explanation::nearest() { return nearest(Candidates::allowed(profile_, shape_)); }

Explanation::Miss Explanation::nearest(const Candidates& among) {
  ranking_ = true;
  nearest_.reset();
  attempts_.clear();
  explaining(among);
  ranking_ = false;
  return nearest_.value();
}

void Explanation::search(const Candidates& among, Candidates& found) {
  const WaySets sets = among.sets();
  const double scale = 1 << profile_.subpixel_bits;
  // An aliased point changes only at halves of a pixel. Away from them, one rounding stands for
  // all.
  const auto is_moot = [&](exact::Range range, double step) {
    return shape_ == Shape::kAliased &&
           std::ceil(2 * (range.low - step)) > std::floor(2 * (range.high + step));
  };
  const auto places = [&](Ways some, double value, Choice axis) {
    const Ways loose = edges_may_stray_ ? loose_roundings(axis) : 0;
    const auto place = [&](Rounding way) {
      return std::pair{rounded(value * scale, way) / scale, (loose & ways(way)) != 0};
    };
    return Outcomes<std::pair<double, bool>>(some, place, is_moot({value, value}, 1 / scale));
  };
  const auto xs = places(sets.x, input_.vertex.x, Choice::kXRounding);
  const auto ys = places(sets.y, input_.vertex.y, Choice::kYRounding);
  const Outcomes<Sizes> all_sizes(
      sets.size, [&](Rounding way) { return sizes_by(way); },
      is_moot(sizes_, profile_.size_granularity));

  Guess guess{{.tag = input_.vertex.tag, .shape = shape_}, {}, conventions_};
  for (const auto& [x, x_ways] : xs) {
    for (const auto& [y, y_ways] : ys) {
      guess.point.x = x.first;
      guess.point.y = y.first;
      loose_edges_ = x.second && y.second;
      for (const auto& [sizes, size_ways] : all_sizes) {
        const WaySets wanted{among.ties_with(x_ways, y_ways, size_ways),
                             x_ways,
                             y_ways,
                             size_ways,
                             sets.threshold,
                             sets.coords,
                             sets.clipping};
        if (wanted.ties != 0) search_values(guess, sizes, wanted, found);
        if (any_will_do_ && found_) return;
      }
    }
  }
}

void Explanation::search_values(Guess& guess, const Sizes& sizes, const WaySets& wanted,
                                Candidates& found) {
  const int samples =
      std::ssize(exact::samples_to_test(input_.state, profile_.limits.max_samples, conventions_));
  const bool coords_matter =
      shape_ == Shape::kSquare && samples > 1 && (profile_.fields.s || profile_.fields.t);
  const bool clamped_to_least = threshold_ <= supported_.low;  // So it is never rounded.
  const Outcomes<double> widths(
      wanted.threshold, [&](Rounding way) { return least_width_by(way); }, clamped_to_least);
  for (const auto& [least_width, threshold_ways] : widths) {
    least_width_ = least_width;
    WaySets fitting = wanted;
    fitting.threshold = threshold_ways;
    for (Ways rest = wanted.coords; rest != 0; rest &= rest - 1) {
      if (coords_matter) {
        coords_ = std::countr_zero(rest);
        fitting.coords = ways(coords_);
        if (!take_coords_at(static_cast<CoordsAt>(coords_), samples, guess.conventions)) continue;
      }
      met_coords_ = false;
      fitting.ties = ties_that_fit(guess, sizes, wanted.ties);
      if (fitting.ties != 0) found.add(fitting);
      if (!coords_matter || (fitting.ties == 0 && !met_coords_)) break;
    }
  }
}

Ways Explanation::ties_that_fit(Guess& guess, const Sizes& sizes, Ways wanted) {
  watch_ties_ = !std::has_single_bit(wanted) && !loose_edges_;
  Ways fitting = 0;
  for (Ways rest = wanted; rest != 0; rest &= rest - 1) {
    ties_ = std::countr_zero(rest);
    met_tie_ = false;
    if (find_size(guess, sizes)) {
      if (any_will_do_ && !found_) found_ = guess;
      fitting |= met_tie_ ? ways(ties_) : rest;
    }
    if (!met_tie_) break;
  }
  return fitting;
}

bool Explanation::find_size(Guess& guess, const Sizes& sizes) {
  auto [low, high] = sizes.steps;
  for (double step = sizes.steps.clamp(std::floor(steps_to(likeliest_) + 0.5)); low <= high;
       step = std::floor((low + high) / 2)) {
    const std::optional<Fault> fault = try_size(guess, supported_size(step));
    if (!fault) return true;
    if (wants_larger(*fault)) {
      low = step + 1;
    } else {
      high = step - 1;
    }
  }
  if (!sizes.unsnapped) return false;
  if (!try_size(guess, likeliest_)) return true;
  return sizes_.low != sizes_.high &&
         find_unsnapped_size(
             guess, {sizes_.clamp(supported_size(high)), sizes_.clamp(supported_size(low))});
}

// Between two steps, of which one is too small and the other too large.
bool Explanation::find_unsnapped_size(Guess& guess, exact::Range range) {
  constexpr int kHalvings = 12;
  if (!try_size(guess, range.low) || !try_size(guess, range.high)) return true;
  for (int n = 0; n < kHalvings && range.low < range.high; ++n) {
    const double middle = (range.low + range.high) / 2;
    const std::optional<Fault> fault = try_size(guess, middle);
    if (!fault) return true;
    (wants_larger(*fault) ? range.low : range.high) = middle;
  }
  return false;
}

std::optional<Fault> Explanation::try_size(Guess& guess, double derived) {
  Point& point = guess.point;
  point.derived = derived;
  point.width = std::max(derived, least_width_);
  point.fade = exact::fade_factor(derived, threshold_);
  // Fade may come from the size and the threshold before or after they are snapped.
  const double unsnapped = sizes_.clamp(derived);
  const double threshold = supported_.contains(threshold_) ? least_width_ : threshold_;
  guess.fades = {exact::fade_factor(std::min(derived, unsnapped), std::max(threshold_, threshold)),
                 exact::fade_factor(std::max(derived, unsnapped), std::min(threshold_, threshold))};
  guess.conventions.edges.reset();
  break_ties(ties_, point, guess.conventions);
  if (watch_ties_ && !met_tie_) {
    met_tie_ = may_have_tie(
        point, exact::samples_to_test(input_.state, profile_.limits.max_samples, conventions_));
  }

  Attempt attempt{
      {point.x, point.y, point.width, derived, threshold}, ties_, coords_, loose_edges_, {}};
  if (shape_ == Shape::kAliased) {
    const Box box = exact::bounding_pixels(point, input_.state.clip_box(), guess.conventions);
    attempt = {{1.0 * box.x0, 1.0 * box.y0, 1.0 * box.x1, 1.0 * box.y1, 0}, 0, 0, false, {}};
  }
  const auto earlier = std::ranges::find_if(attempts_, [&](const Attempt& other) {
    return other.place == attempt.place && other.ties == attempt.ties &&
           other.coords == attempt.coords && other.loose_edges == attempt.loose_edges;
  });
  if (earlier != attempts_.end()) {
    attempt.fault = earlier->fault;
  } else {
    std::size_t most_faults = 1;
    if (ranking_)
      most_faults = nearest_ ? nearest_->faulty.size() : std::numeric_limits<std::size_t>::max();
    if (std::optional<Miss> miss = compare(guess, most_faults)) {
      attempt.fault = miss->first;
      if (!first_fault_) first_fault_ = miss->first;
      if (ranking_ && miss->faulty.size() < most_faults) nearest_ = std::move(miss);
    }
    constexpr std::size_t kMostAttempts = 32;
    if (attempts_.size() == kMostAttempts) attempts_.clear();
    attempts_.push_back(attempt);
  }
  if (attempt.fault && (attempt.fault->rule == Rule::kS || attempt.fault->rule == Rule::kT))
    met_coords_ = true;
  return attempt.fault;
}

std::optional<Explanation::Miss> Explanation::compare(const Guess& guess, std::size_t most_faults) {
  const auto footprint = [&](const exact::Conventions& conventions) {
    return exact::Footprint(guess.point, input_.vertex, input_.state, profile_.limits.max_samples,
                            conventions);
  };
  // With edges that stray, the fragments must fill `least` and may fill `most`.
  exact::Conventions most = guess.conventions;
  exact::Conventions least = most;
  std::optional<exact::Footprint> needed;
  if (loose_edges_) {
    const auto samples =
        exact::samples_to_test(input_.state, profile_.limits.max_samples, conventions_);
    least = with_fitted_edges(least, guess.point, profile_.edge_tolerance, fragments_, samples,
                              profile_.fields.mask);
    const bool masks_known = profile_.fields.mask || samples.size() == 1;
    most = masks_known ? least : with_widest_edges(most, guess.point, profile_.edge_tolerance);
    if (!masks_known) needed = footprint(least);
  }
  Fields fields = profile_.fields;
  if (shape_ != Shape::kSquare) fields.s = fields.t = false;
  FragmentCheck check(footprint(most), input_.state.clip_box(), profile_.tolerances, fields,
                      guess.fades);

  std::optional<Miss> miss;
  const auto enough_with = [&](const Fault& fault) {
    if (!miss) miss = Miss{{guess.point, guess.fades, least}, fault, {}};
    if (ranking_) miss->faulty.push_back(fault.pixel.value_or(Pixel{}));
    return !ranking_ || miss->faulty.size() >= most_faults;
  };
  const auto is_due = [&](const Fault& missing) {
    const Pixel pixel = missing.pixel.value_or(Pixel{});
    const Fragment due = (needed ? *needed : check.footprint()).fragment(pixel.x, pixel.y);
    return due.mask != 0 && !(profile_.omits_faint && due.coverage < profile_.tolerances.coverage);
  };
  if (!ranking_ && absent_ && is_due(*absent_) && enough_with(*absent_)) return miss;

  std::size_t index = ranking_ ? 0 : suspect_;
  for (std::size_t left = fragments_.size(); left > 0; --left, ++index) {
    if (index == fragments_.size()) index = 0;
    const std::optional<Fault> fault = check.take(fragments_[index]);
    if (!fault || !enough_with(*fault)) continue;
    suspect_ = index;
    return miss;
  }
  while (const std::optional<Fault> fault = check.next_missing()) {
    if (!is_due(*fault)) continue;
    if (!ranking_) absent_ = fault;
    if (enough_with(*fault)) break;
  }
  return miss;
}

}  // namespace pru::check
