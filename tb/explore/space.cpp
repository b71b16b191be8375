#include "tb/explore/space.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "pru/core/error.hpp"
#include "pru/io/text/words.hpp"
#include "tb/sim/dut/cache.hpp"

namespace pru::explore {
namespace {

constexpr double kMostConfigurations = 100000;

Config with_value(Config config, const ConfigKey& key, double value) {
  config.set(key.name, key.text(value));
  return config;
}

Config placed(const Space& space, const Space::Place& place) {
  Config config = space.base;
  for (std::size_t a = 0; a < place.size(); ++a) {
    config = with_value(config, *space.axes[a].key, space.axes[a].values[place[a]]);
  }
  if (space.squares_follow_discs) config.max_size = std::max(config.max_size, config.max_disc_size);
  return config;
}

// From places that rise toward the better unit to those in the axes' own order.
Space::Place by_value(const Space& space, Space::Place place) {
  for (std::size_t a = 0; a < place.size(); ++a) {
    const Axis& axis = space.axes[a];
    if (axis.key->name == "min_disc_size") place[a] = axis.values.size() - 1 - place[a];
  }
  return place;
}

std::optional<Config> resolved_if_valid(const Config& config) {
  try {
    return config.resolved();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

double axis_value(const ConfigKey& key, std::string_view text) {
  const bool has_its_own_syntax = !key.words().empty() || key.kind == ConfigKey::Kind::kRate;
  if (!has_its_own_syntax && !io::parse_double(io::trim(text))) {
    throw InputError(fmt::format("{}: {} is not a number", key.name, io::quote(text)));
  }
  Config config;
  config.set(key.name, io::trim(text));
  return key.get(config);
}

void add_axis_item(Axis& axis, std::string_view item) {
  const ConfigKey& key = *axis.key;
  const std::size_t dots = item.find("..");
  if (dots == std::string_view::npos) return axis.values.push_back(axis_value(key, item));

  const std::size_t stride = item.find_first_of("+*", dots);
  const double low = axis_value(key, item.substr(0, dots));
  const double high = axis_value(key, item.substr(dots + 2, stride - dots - 2));
  if (low > high) throw InputError(fmt::format("{}: {} runs downward", key.name, io::quote(item)));

  // These have no use for steps of 1.
  bool multiplies = key.name == "max_samples" || key.name == "min_disc_size" ||
                    key.kind == ConfigKey::Kind::kRate;
  double step = multiplies ? 2 : 1;
  if (stride != std::string_view::npos) {
    multiplies = item[stride] == '*';
    step = io::parse_double(io::trim(item.substr(stride + 1))).value_or(0);
  }
  const double steps = multiplies ? std::log(high / low) / std::log(step) : (high - low) / step;
  if (!std::isfinite(step) || step <= (multiplies ? 1 : 0) || steps > kMostConfigurations) {
    throw InputError(fmt::format("{}: the step in {} must be a number that gets there", key.name,
                                 io::quote(item)));
  }
  for (int i = 0; i <= steps + 1e-9; ++i) {
    const double value = std::min(high, multiplies ? low * std::pow(step, i) : low + step * i);
    axis.values.push_back(key.get(with_value({}, key, value)));
  }
}

}  // namespace

Axis Axis::parse(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(io::quote(text) + " is not KEY=LO..HI or KEY=A,B,C");
  }
  Axis axis{&config_key(io::trim(text.substr(0, equals))), {}};
  for (std::size_t start = equals + 1; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    add_axis_item(axis, text.substr(start, end - start));
    start = end + 1;
  }
  if (axis.key->kind == ConfigKey::Kind::kRate && !std::ranges::all_of(axis.values, is_rtl_rate)) {
    throw InputError(
        fmt::format("{} has a cost only at the RTL's rates: {}", axis.key->name, kRtlRates));
  }
  std::ranges::sort(axis.values);
  axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
  return axis;
}

Axis Axis::whole(std::string_view key) {
  const ConfigKey& known = config_key(key);
  if (known.kind == ConfigKey::Kind::kRate) return parse(fmt::format("{}=1/16..1", key));
  return parse(fmt::format("{}={}..{}", key, known.text(known.min), known.text(known.max)));
}

double Space::size() const {
  double count = 1;
  for (const Axis& axis : axes) {
    const auto values = static_cast<double>(axis.values.size());
    count = one_at_a_time ? count + values : count * values;
  }
  return count;
}

Space::Listing Space::all() const {
  if (size() > kMostConfigurations) {
    throw InputError(fmt::format(
        "the sweep has {:.0f} configurations, and the limit is {}; --each or --require need fewer",
        size(), kMostConfigurations));
  }
  Listing listing;
  std::set<std::string> listed;
  const auto add = [&](const Config& given) {
    try {
      const Config config = given.resolved();
      if (listed.insert(to_text(config)).second) listing.configs.push_back(config);
    } catch (const InputError& error) {
      if (listing.refused++ == 0) listing.first_refusal = error.what();
    }
  };
  if (one_at_a_time) {
    add(base);
    for (const Axis& axis : axes) {
      for (const double value : axis.values) add(with_value(base, *axis.key, value));
    }
  } else {
    for (std::size_t n = 0; n < static_cast<std::size_t>(size()); ++n) {
      Place place(axes.size());
      for (std::size_t a = axes.size(), rest = n; a-- > 0; rest /= axes[a].values.size()) {
        place[a] = rest % axes[a].values.size();
      }
      add(placed(*this, place));
    }
  }
  if (listing.configs.empty()) throw InputError(listing.first_refusal);
  return listing;
}

Space::Place Space::top() const {
  Place place;
  for (const Axis& axis : axes) place.push_back(axis.values.size() - 1);
  return place;
}

std::optional<Config> Space::at(const Place& place) const {
  return resolved_if_valid(placed(*this, by_value(*this, place)));
}

Space::Place Space::place_of(const Config& resolved) const {
  Place place;
  for (const Axis& axis : axes) {
    const auto above = std::ranges::upper_bound(axis.values, axis.key->get(resolved));
    place.push_back(std::max<std::ptrdiff_t>(above - axis.values.begin(), 1) - 1);
  }
  return by_value(*this, place);
}

Config Space::at_top() const { return placed(*this, by_value(*this, top())); }

std::optional<Config> Space::along(const Axis& axis, double value) const {
  return resolved_if_valid(with_value(one_at_a_time ? base : at_top(), *axis.key, value));
}

exact::Limits Space::limits() const {
  const auto extreme = [&](std::string_view name, bool highest) {
    const double fixed = config_key(name).get(base);
    const auto axis = std::ranges::find(axes, &config_key(name), &Axis::key);
    if (axis == axes.end()) return fixed;
    return highest ? std::max(fixed, axis->values.back()) : std::min(fixed, axis->values.front());
  };
  return {.square_sizes = {1, extreme("max_size", true)},
          .disc_sizes = {extreme("min_disc_size", false), extreme("max_disc_size", true)},
          .max_samples = static_cast<int>(
              std::bit_floor(static_cast<unsigned>(extreme("max_samples", true))))};
}

std::string config_id(const Config& resolved) {
  dut::Fingerprint fingerprint;
  fingerprint.add_text(to_text(resolved));
  return fingerprint.hex().substr(0, 12);
}

}  // namespace pru::explore
