#include "tb/explore/search.hpp"

#include <algorithm>
#include <cmath>

#include "tb/explore/area_estimate.hpp"

namespace pru::explore {
namespace {

using Place = Space::Place;

double estimated_area(const Result* result) { return result->figures["area_estimate"]; }

Results by_rising_area(const Lab& lab) {
  Results sorted;
  for (const Result& result : lab.results()) sorted.push_back(&result);
  std::ranges::stable_sort(sorted, {}, estimated_area);
  return sorted;
}

class Descent {
 public:
  Descent(const Space& space, std::span<const Requirement> requirements, Lab& lab)
      : space_(space), requirements_(requirements), lab_(lab), top_(space.top()) {}

  void run() {
    measure({top_});
    if (shortfall(top_) > 0) return;
    Place place = least_of_each_axis();
    measure({place});
    while (shortfall(place) > 0) place = best_raise(place);
    while (const std::optional<Place> cheaper = cheaper_neighbour(place)) place = *cheaper;
  }

 private:
  static constexpr std::size_t kMostAtOnce = 32;

  void measure(const std::vector<Place>& places) {
    std::vector<Config> configs;
    for (const Place& place : places) {
      if (const auto config = space_.at(place)) configs.push_back(*config);
    }
    lab_.measure(configs);
  }

  [[nodiscard]] double shortfall(const Place& place) const {
    const auto config = space_.at(place);
    if (!config) return HUGE_VAL;
    double sum = 0;
    for (const Requirement& requirement : requirements_) {
      if (!requirement.metric->is_cost()) sum += requirement.shortfall(lab_.find(*config)->figures);
    }
    return sum;
  }

  [[nodiscard]] double area(const Place& place) const {
    const auto config = space_.at(place);
    return config ? estimate_area(*config)["area_estimate"] : HUGE_VAL;
  }

  static Place with(Place place, std::size_t axis, std::size_t value) {
    place[axis] = value;
    return place;
  }

  // What each key needs while all the others are at the top. A long axis is bisected.
  Place least_of_each_axis() {
    Place least(top_.size());
    for (std::size_t a = 0; a < top_.size(); ++a) {
      std::size_t low = 0;
      std::size_t high = top_[a];
      while (high - low > kMostAtOnce) {
        const Place middle = with(top_, a, (low + high) / 2);
        measure({middle});
        (shortfall(middle) > 0 ? low : high) = middle[a];
      }
      std::vector<Place> line;
      for (std::size_t value = low; value <= high; ++value) line.push_back(with(top_, a, value));
      measure(line);
      least[a] = (*std::ranges::find(line, 0, [&](const Place& p) { return shortfall(p); }))[a];
    }
    return least;
  }

  // The step up that gains most for its area. If none gains, every key goes up.
  Place best_raise(const Place& place) {
    std::vector<Place> raised;
    Place best = place;
    for (std::size_t a = 0; a < place.size(); ++a) {
      if (place[a] == top_[a]) continue;
      raised.push_back(with(place, a, place[a] + 1));
      ++best[a];
    }
    measure(raised);
    double best_gain = 0;
    for (const Place& next : raised) {
      const double gain =
          (shortfall(place) - shortfall(next)) / std::max(area(next) - area(place), 1.0);
      if (!(gain > best_gain)) continue;
      best_gain = gain;
      best = next;
    }
    measure({best});
    return best;
  }

  // Any lower value of one key, since a FIFO of no slots may pass more than one of a single slot.
  [[nodiscard]] std::vector<Place> lowered(const Place& place) const {
    std::vector<Place> near;
    for (std::size_t a = 0; a < place.size(); ++a) {
      const std::size_t reach = space_.axes[a].is_timing() ? kMostAtOnce : 1;
      for (std::size_t down = 1; down <= std::min(place[a], reach); ++down) {
        near.push_back(with(place, a, place[a] - down));
      }
    }
    return near;
  }

  // A key goes down, and `raises` steps up make good for it. Timing keys change no value, and
  // the others hardly change the timing, so the two kinds are not traded for each other.
  [[nodiscard]] std::vector<Place> traded(const Place& place, int raises) const {
    std::vector<Place> near;
    for (const Place& lower : lowered(place)) {
      const std::size_t a = std::ranges::mismatch(lower, place).in1 - lower.begin();
      add_raised(lower, a, 0, raises, area(place), near);
    }
    return near;
  }

  void add_raised(const Place& place, std::size_t lowered_axis, std::size_t first, int raises,
                  double most_area, std::vector<Place>& near) const {
    if (raises == 0) return near.push_back(place);
    const bool timing = space_.axes[lowered_axis].is_timing();
    for (std::size_t b = first; b < place.size(); ++b) {
      if (b == lowered_axis || place[b] == top_[b] || space_.axes[b].is_timing() != timing)
        continue;
      const Place raised = with(place, b, place[b] + 1);
      if (area(raised) < most_area)
        add_raised(raised, lowered_axis, b, raises - 1, most_area, near);
    }
  }

  // The nearer neighbours are tried first, since they are fewer.
  std::optional<Place> cheaper_neighbour(const Place& place) {
    for (int raises = 0; raises <= 2; ++raises) {
      std::vector<Place> near = traded(place, raises);
      // The last round is the largest, so it is only for a gain that matters.
      const double most_area = area(place) * (raises == 2 ? 0.995 : 1);
      std::erase_if(near, [&](const Place& next) { return area(next) >= most_area; });
      measure(near);
      std::erase_if(near, [&](const Place& next) { return shortfall(next) > 0; });
      if (!near.empty()) return std::ranges::min(near, {}, [&](const Place& p) { return area(p); });
    }
    return std::nullopt;
  }

  const Space& space_;
  std::span<const Requirement> requirements_;
  Lab& lab_;
  Place top_;
};

/// The widest operators have no table, so with one the search starts from fewer bits.
void trim_for_table(Space& space, std::string_view method, std::string_view width) {
  const auto axis = std::ranges::find(space.axes, &config_key(width), &Axis::key);
  if (axis == space.axes.end() || config_key(method).get(space.base) != Config::kTable) return;
  Space alone = space;
  alone.base.coverage_method = Config::kCordic;
  alone.base.coord_method = Config::kDivide;
  alone.base.set(method, "table");
  Place top = alone.top();
  std::size_t& highest = top[axis - space.axes.begin()];
  while (highest > 0 && !alone.at(top)) --highest;
  axis->values.resize(highest + 1);
}

}  // namespace

void descend(const Space& space, std::span<const Requirement> requirements, Lab& lab) {
  Space fixed = space;
  const auto method = std::ranges::find_if(fixed.axes, &Axis::is_method);
  if (method == fixed.axes.end()) {
    trim_for_table(fixed, "coverage_method", "coverage_bits");
    trim_for_table(fixed, "coord_method", "coord_bits");
    return Descent(fixed, requirements, lab).run();
  }
  const Axis choices = *method;
  fixed.axes.erase(method);
  for (const double value : choices.values) {
    fixed.base.set(choices.key->name, choices.key->text(value));
    descend(fixed, requirements, lab);
  }
}

void measure_around(const Space& space, const Config& centre, Lab& lab) {
  const Place middle = space.place_of(centre);
  const Place top = space.top();
  std::vector<Config> configs;
  const auto add = [&](const Place& place) {
    if (const auto config = space.at(place)) configs.push_back(*config);
  };
  for (std::size_t a = 0; a < middle.size(); ++a) {
    Place place = middle;
    for (place[a] = 0; place[a] <= std::min<std::size_t>(top[a], 32); ++place[a]) add(place);
  }
  // All the widths together, and all the rates with and without FIFOs and spans.
  for (int shift = -6; shift <= 6; ++shift) {
    Place widths = middle;
    Place rates = middle;
    Place bare = middle;
    for (std::size_t a = 0; a < middle.size(); ++a) {
      const ConfigKey& key = *space.axes[a].key;
      const auto shifted = std::clamp<std::int64_t>(middle[a] + shift, 0, top[a]);
      if (key.kind == ConfigKey::Kind::kOuter && key.name.ends_with("_bits")) widths[a] = shifted;
      if (key.kind == ConfigKey::Kind::kRate) rates[a] = bare[a] = shifted;
      if (key.kind == ConfigKey::Kind::kFifo) bare[a] = 0;
    }
    for (const Place& place : {widths, rates, bare}) add(place);
  }
  lab.measure(configs);
}

Results meeting(const Lab& lab, std::span<const Requirement> requirements) {
  Results found = by_rising_area(lab);
  std::erase_if(found, [&](const Result* result) {
    return std::ranges::any_of(requirements, [&](const Requirement& requirement) {
      return requirement.metric->basis != Metric::Basis::kSynthesis &&
             !requirement.met(result->figures);
    });
  });
  return found;
}

std::vector<Requirement> limits_beside(const Metric& metric,
                                       std::span<const Requirement> requirements) {
  std::vector<Requirement> others;
  std::ranges::copy_if(requirements, std::back_inserter(others), [&](const Requirement& one) {
    return !one.metric->is_cost() && one.metric->is_throughput() != metric.is_throughput();
  });
  return others;
}

Results pareto_front(const Lab& lab, const Metric& metric,
                     std::span<const Requirement> requirements) {
  const auto badness = [&](const Result* result) {
    return result->figures[metric.name] * (metric.higher_is_better ? -1 : 1);
  };
  Results front;
  for (const Result* result : meeting(lab, limits_beside(metric, requirements))) {
    if (!(badness(result) < (front.empty() ? HUGE_VAL : badness(front.back())))) continue;
    if (!front.empty() && estimated_area(front.back()) == estimated_area(result)) front.pop_back();
    front.push_back(result);
  }
  return front;
}

Results spread_over(const Results& results, std::size_t count) {
  if (results.size() <= count) return results;
  if (count == 1) return {results.back()};
  Results picked;
  for (std::size_t i = 0; i < count; ++i) {
    picked.push_back(results[i * (results.size() - 1) / (count - 1)]);
  }
  return picked;
}

const Metric& telling_metric(const Lab& lab) {
  for (const char* name :
       {"coverage_max_error", "size_max_error", "coverage_snapped_error", "fade_max_error",
        "coord_max_error", "wrong_sample_rate", "points_per_clock"}) {
    double least = HUGE_VAL;
    double most = 0;
    for (const Result& result : lab.results()) {
      least = std::fmin(least, result.figures[name]);
      most = std::fmax(most, result.figures[name]);
    }
    const Metric& metric = metric_named(name);
    if (most > least * (metric.higher_is_better ? 1 : 1.25)) return metric;
  }
  return metric_named("alpha_rms_error");
}

}  // namespace pru::explore
