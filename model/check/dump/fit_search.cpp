// First, with every tolerance at its limit, it finds the grids and clamps that leave the fewest
// points failing. It sets those points aside, and then tightens all that the others allow.
#include "pru/check/dump/fit_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include "pru/check/explanation.hpp"

namespace pru::check {
namespace {

struct FittedTolerance {
  std::string_view key;
  double& (*field)(Profile&);
  double limit;       ///< A larger error is a fault, and no imprecision.
  bool follows_grid;  ///< The wrong grid makes it seem larger.
};

// Attenuation comes last, so that an error of coverage is not put down to the size.
const std::array<FittedTolerance, 6> kFittedTolerances{{
    {"coverage_tolerance", [](Profile& p) -> double& { return p.tolerances.coverage; }, 0.25, true},
    {"fade_tolerance", [](Profile& p) -> double& { return p.tolerances.fade; }, 0.13, true},
    {"coord_tolerance", [](Profile& p) -> double& { return p.tolerances.coord; }, 0.063, true},
    {"alpha_tolerance", [](Profile& p) -> double& { return p.tolerances.alpha; }, 0.13, false},
    {"z_tolerance", [](Profile& p) -> double& { return p.tolerances.z; }, 0.004, false},
    {"attenuation_tolerance", [](Profile& p) -> double& { return p.attenuation_tolerance; }, 0.063,
     false},
}};

/// Two truncations to kLeastUsualBits.
constexpr double kLargestEdgeError = 0.125;
constexpr double kCoarsestUsualStep = 0.25;

/// 0, and the numbers of two significant digits up to `limit`.
std::vector<double> decimal_steps(double limit) {
  std::vector<double> steps{0};
  for (std::int64_t divisor = 10'000'000'000; divisor >= 100; divisor /= 10) {
    for (int digits = 10; digits < 100; ++digits) {
      const double step = digits / static_cast<double>(divisor);
      if (step <= limit) steps.push_back(step);
    }
  }
  return steps;
}

/// 0, and the numbers of three significant bits up to `limit`.
std::vector<double> binary_steps(double limit) {
  std::vector<double> steps{0};
  for (int exponent = -kFinestFitBits - 2; std::ldexp(4, exponent) <= limit; ++exponent) {
    for (int bits = 4; bits < 8; ++bits)
      steps.push_back(std::min(std::ldexp(bits, exponent), limit));
  }
  return steps;
}

/// How far rounding may move an edge.
double edge_slack(const Profile& p) {
  return (std::ldexp(1, -p.subpixel_bits) + p.size_granularity / 2) * (p.any_rounding ? 1 : 0.5);
}

bool is_coarse(const Profile& p) {
  return p.subpixel_bits < kLeastUsualBits || p.size_granularity > kCoarsestUsualStep;
}

/// Such a profile has so much room that it explains some points by luck.
bool is_roomy(const Profile& p) { return p.any_rounding || is_coarse(p); }

/// Twice the distance of the farthest fragment: within two pixels of the width.
double drawn_width(const DrawnPoint& point) {
  double reach = 0;
  for (const Fragment& f : point.fragments) {
    reach = std::max({reach, std::abs(f.x + 0.5 - point.input.vertex.x),
                      std::abs(f.y + 0.5 - point.input.vertex.y)});
  }
  return 2 * reach;
}

/// The sixteenths in a range: first the whole numbers, then the halves, and so on.
std::vector<double> roundest_first(const exact::Range& range) {
  std::vector<double> sizes;
  for (int parts = 1; parts <= 16; parts *= 2) {
    const auto last = static_cast<int>(std::floor(range.high * parts));
    for (auto n = static_cast<int>(std::ceil(range.low * parts)); n <= last; ++n) {
      if (parts == 1 || n % 2 != 0) sizes.push_back(1.0 * n / parts);
    }
  }
  return sizes;
}

class ProfileSearch {
 public:
  ProfileSearch(const Profile& start, const HeldKeys& held, std::vector<DrawnPoint> points)
      : start_(start), held_(held), points_(std::move(points)), best_(start) {}

  SearchResult run() {
    loosen();
    const std::size_t unexplained = failing_.size();
    while (!failing_.empty()) {
      points_.erase(points_.begin() + static_cast<std::ptrdiff_t>(failing_.back()));
      failing_.pop_back();
    }
    tighten();
    return {best_, unexplained};
  }

 private:
  using Sizes = exact::Range exact::Limits::*;

  [[nodiscard]] bool is_free(std::string_view key) const { return !held_.contains(key); }

  [[nodiscard]] std::vector<Sizes> free_sizes() const {
    std::vector<Sizes> all;
    if (is_free("square_sizes")) all.push_back(&exact::Limits::square_sizes);
    if (is_free("disc_sizes")) all.push_back(&exact::Limits::disc_sizes);
    return all;
  }

  /// best_ on each grid, the tightest first.
  [[nodiscard]] std::vector<Profile> on_each_grid() const {
    std::vector<int> all_bits{kFinestFitBits};
    std::vector<double> steps{std::ldexp(1, -kFinestFitBits), 0.1};
    for (int bits = 12; bits >= 0; --bits) {
      if (bits > 0) all_bits.push_back(bits);  // With none, half a pixel's offset would pass.
      steps.push_back(std::ldexp(1, -bits));
    }
    if (!is_free("subpixel_bits")) all_bits = {start_.subpixel_bits};
    if (!is_free("size_granularity")) steps = {start_.size_granularity};
    std::vector<Profile> grids;
    for (const int bits : all_bits) {
      for (const double step : steps) {
        Profile p = best_;
        p.subpixel_bits = bits;
        p.size_granularity = step;
        for (const Sizes sizes : free_sizes()) {
          exact::Range& range = p.limits.*sizes;
          range.low = std::min(std::ceil(range.low / step) * step, range.high);
        }
        p.any_rounding = start_.any_rounding;
        Ways& size_rounding = p.declared[Choice::kSizeRounding];
        size_rounding = start_.declared[Choice::kSizeRounding];
        grids.push_back(p);
        if (p.any_rounding || !is_free("any_rounding") || bits < 2) continue;
        // Else an aliased width that is truncated would pass for a coarse size.
        if (step > kCoarsestUsualStep) size_rounding = p.allowed(Choice::kSizeRounding);
        p.any_rounding = true;
        grids.push_back(p);
      }
    }
    std::ranges::stable_sort(grids, {}, edge_slack);
    return grids;
  }

  /// best_ with each likely least size. Every API requires size 1.
  [[nodiscard]] std::vector<Profile> with_each_least_size(Sizes sizes) const {
    std::vector<double> lows = roundest_first({1.0 / 16, 1});
    lows.insert(lows.end(), {1.0 / 32, 1.0 / 64, 1.0 / 256});
    std::vector<Profile> all;
    for (const double low : lows) {
      if (low > (best_.limits.*sizes).high) continue;
      (all.emplace_back(best_).limits.*sizes).low = low;
    }
    return all;
  }

  /// best_ with each largest size that is near the widest failing point of that kind.
  [[nodiscard]] std::vector<Profile> with_each_largest_size(Sizes sizes) const {
    double widest = -1;
    for (const std::size_t n : failing_) {
      const bool is_a_disc = is_disc(points_[n].input.state.shape(best_.limits.max_samples));
      if (is_a_disc != (sizes == &exact::Limits::disc_sizes)) continue;
      widest = std::max(widest, drawn_width(points_[n]));
    }
    constexpr double kLargestSize = 4096;
    if (widest < 0 || widest > kLargestSize + 2) return {};
    std::vector<double> highs = roundest_first(
        {std::max(widest - 1.5, (best_.limits.*sizes).low), std::min(widest + 2, kLargestSize)});
    std::vector<Profile> all;
    for (const double high : highs) (all.emplace_back(best_).limits.*sizes).high = high;
    return all;
  }

  /// Takes the candidate if at most `most` points fail at it, and `is_shown` holds of those points
  /// that it newly explains.
  bool adopt(const Profile& candidate, std::size_t most,
             const std::function<bool(const std::vector<const DrawnPoint*>&)>& is_shown = {}) {
    std::vector<std::size_t> left = failing(candidate, points_, most + 1);
    if (left.size() > most) return false;
    std::vector<const DrawnPoint*> explained;
    for (const std::size_t n : failing_) {
      if (!std::ranges::binary_search(left, n)) explained.push_back(&points_[n]);
    }
    if (is_shown && !is_shown(explained)) return false;
    best_ = candidate;
    failing_ = std::move(left);
    return true;
  }

  void find_clamps() {
    // One point that is a pixel too small is a fault, and no sign of a clamp.
    const auto shows_a_clamp = [](const std::vector<const DrawnPoint*>& explained) {
      return std::ranges::any_of(explained, [&](const DrawnPoint* point) {
        const double size = asked_size(point->input);
        return size < 1 || size != asked_size(explained.front()->input) ||
               size > drawn_width(*point) + 3;
      });
    };
    for (const Sizes sizes : free_sizes()) {
      for (const Profile& candidate : with_each_largest_size(sizes)) {
        if (!failing_.empty()) adopt(candidate, failing_.size() - 1, shows_a_clamp);
      }
      for (const Profile& candidate : with_each_least_size(sizes)) {
        if (!failing_.empty()) adopt(candidate, failing_.size() - 1, shows_a_clamp);
      }
    }
  }

  void find_grid() {
    constexpr std::size_t kLeastSignsOfCoarseness = 3;
    const std::vector<Profile> grids = on_each_grid();
    for (const Profile& grid : grids) {
      if (!failing_.empty() && !is_roomy(grid)) adopt(grid, failing_.size() - 1);
    }
    // The others must do far better, or as well with less slack.
    const std::size_t usual_failures = failing_.size();
    for (const Profile& grid : grids) {
      if (!is_roomy(grid) || (is_coarse(grid) && usual_failures < kLeastSignsOfCoarseness))
        continue;
      if (edge_slack(grid) < edge_slack(best_)) {
        adopt(grid, failing_.size());
      } else if (!failing_.empty()) {
        adopt(grid, std::min(failing_.size() - 1, usual_failures / 2));
      }
    }
  }

  /// An empty dump fits open ties too, so a point that has fragments must show them.
  void find_open_ties() {
    if (failing_.empty() || !is_free("ties")) return;
    Profile open = best_;
    open.declared[Choice::kTies] = ways(Ties::kOpen);
    adopt(open, failing_.size() / 2, [](const std::vector<const DrawnPoint*>& explained) {
      return std::ranges::any_of(explained, [](const auto* p) { return !p->fragments.empty(); });
    });
  }

  /// For a design that rounds each edge by itself, and so fits no grid.
  void find_edge_tolerance() {
    if (!is_free("edge_tolerance") || (failing_.empty() && best_.subpixel_bits == kFinestFitBits)) {
      return;
    }
    const Profile rounding = best_;
    const std::vector<std::size_t> left_by_rounding = failing_;
    // The tolerance does not apply on the grid, so the grid must not be finer than the design's.
    for (int bits = 12; bits >= kLeastUsualBits; --bits) {
      Profile p = rounding;
      if (is_free("subpixel_bits")) p.subpixel_bits = bits;
      if (is_free("size_granularity")) p.size_granularity = std::ldexp(1, -kFinestFitBits);
      p.any_rounding = start_.any_rounding;
      p.declared[Choice::kSizeRounding] = start_.declared[Choice::kSizeRounding];
      // A tolerance stands in for a grid that does as well only if it is far smaller.
      const bool must_do_better = best_.edge_tolerance > 0 || !left_by_rounding.empty();
      if (must_do_better && failing_.empty()) break;
      const std::size_t most =
          must_do_better ? std::min(failing_.size() - 1, left_by_rounding.size() / 2) : 0;
      p.edge_tolerance = must_do_better ? kLargestEdgeError : edge_slack(rounding) / 4;
      adopt(p, most);
    }
  }

  void loosen() {
    for (const FittedTolerance& tolerance : kFittedTolerances) {
      if (is_free(tolerance.key)) tolerance.field(best_) = tolerance.limit;
    }
    best_.omits_faint = true;
    best_ = on_each_grid().front();
    failing_ = failing(best_, points_);
    find_clamps();
    find_open_ties();
    find_grid();
    const exact::Limits before = best_.limits;
    find_clamps();
    find_open_ties();
    if (before.square_sizes != best_.limits.square_sizes ||
        before.disc_sizes != best_.limits.disc_sizes) {
      find_grid();
    }
    find_edge_tolerance();
  }

  /// The point that sinks one candidate goes first for the next.
  bool all_pass(const Profile& candidate) {
    const std::vector<std::size_t> first = failing(candidate, points_, 1);
    if (first.empty()) return true;
    const auto culprit = points_.begin() + static_cast<std::ptrdiff_t>(first.front());
    std::rotate(points_.begin(), culprit, culprit + 1);
    return false;
  }

  /// Lowers a field of best_ to the least of `steps` at which all pass.
  void lower(double& field, const std::vector<double>& steps) {
    const double passing = field;
    const auto end = std::ranges::lower_bound(steps, passing);
    const auto fails_at = [&](double step) {
      field = step;
      return !all_pass(best_);
    };
    const auto least = end == steps.begin() || !fails_at(0)
                           ? steps.begin()
                           : std::partition_point(steps.begin(), end, fails_at);
    field = least == end ? passing : *least;
  }

  void lower_tolerances(bool only_following_grid) {
    for (const FittedTolerance& tolerance : kFittedTolerances) {
      if (!is_free(tolerance.key) || (only_following_grid && !tolerance.follows_grid)) continue;
      lower(tolerance.field(best_), decimal_steps(tolerance.limit));
    }
  }

  /// Values show a grid or a clamp that is too fine to move a pixel: their errors shrink with it.
  void take_if_errors_shrink(Profile candidate) {
    const double gain = is_roomy(candidate) && !is_roomy(best_) ? 0.6 : 0.9;
    Profile loose = candidate;
    for (const FittedTolerance& tolerance : kFittedTolerances) {
      if (tolerance.follows_grid && is_free(tolerance.key)) {
        tolerance.field(loose) = std::min(tolerance.field(best_) * 1.1, tolerance.limit);
      }
    }
    for (const FittedTolerance& tolerance : kFittedTolerances) {
      if (!tolerance.follows_grid || !is_free(tolerance.key) || tolerance.field(best_) == 0)
        continue;
      candidate = loose;
      tolerance.field(candidate) = tolerance.field(best_) * gain;
      if (!all_pass(candidate)) continue;
      best_ = loose;
      return lower_tolerances(true);
    }
  }

  /// The grid becomes the one whose half step is the tolerance, as in a design that rounds corners.
  void tighten_edges() {
    const std::vector<double> steps = binary_steps(kLargestEdgeError);
    lower(best_.edge_tolerance, steps);
    if (!is_free("subpixel_bits") || best_.edge_tolerance == 0) return;
    Profile natural = best_;
    natural.subpixel_bits =
        std::clamp(static_cast<int>(std::round(-std::log2(2 * best_.edge_tolerance))),
                   kLeastUsualBits, best_.subpixel_bits);
    if (all_pass(natural)) best_ = natural;
    lower(best_.edge_tolerance, steps);
  }

  void tighten() {
    Profile strict = best_;
    strict.omits_faint = start_.omits_faint;
    if (all_pass(strict)) best_ = strict;
    if (is_free("edge_tolerance") && best_.edge_tolerance > 0) tighten_edges();
    lower_tolerances(true);
    for (const Sizes sizes : free_sizes()) {
      for (const Profile& candidate : with_each_least_size(sizes)) take_if_errors_shrink(candidate);
    }
    if (best_.edge_tolerance == 0) {
      for (const Profile& grid : on_each_grid()) take_if_errors_shrink(grid);
    }
    lower_tolerances(false);
  }

  const Profile& start_;
  const HeldKeys& held_;
  std::vector<DrawnPoint> points_;
  Profile best_;
  std::vector<std::size_t> failing_;  // At best_, rising.
};

}  // namespace

double asked_size(const Submission& input) {
  const exact::Range any{0, std::numeric_limits<double>::infinity()};
  return exact::derived_size(input.vertex, input.state, {any, any});
}

SearchResult search_profile(const Profile& start, const HeldKeys& held,
                            std::vector<DrawnPoint> points) {
  return ProfileSearch(start, held, std::move(points)).run();
}

}  // namespace pru::check
