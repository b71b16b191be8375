#include "pru/core/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <optional>
#include <vector>

#include "pru/core/bounds.hpp"
#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"

namespace pru {
namespace {

using Kind = ConfigKey::Kind;

constexpr std::array kConfigKeys{
#define PRU_KEY(type, name, initial, kind, least, most, meaning) \
  ConfigKey{#name, Kind::kind, &Config::name, least, most, meaning},
#include "pru/core/config_keys.def"
};

bool is_integer(const ConfigKey& key) { return std::holds_alternative<int Config::*>(key.field); }

bool in_range(const ConfigKey& key, double value) {
  return value >= key.min && value <= key.max && (!is_integer(key) || value == std::floor(value));
}

[[noreturn]] void refuse_value(const ConfigKey& key, std::string_view value) {
  if (key.kind == Kind::kMethod || key.kind == Kind::kFeature) {
    throw InputError(fmt::format("{} = {}: it must be {}", key.name, value, key.range()));
  }
  throw InputError(fmt::format("{} = {}: it must be {} from {} to {}{}", key.name, value,
                               is_integer(key) ? "a whole number" : "a number", key.min, key.max,
                               key.kind == Kind::kInner ? ", or auto" : ""));
}

// A number, or a fraction such as 1/16.
std::optional<double> number_in(std::string_view text) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto below = text.substr(slash + 1);
    const auto numerator = number_in(text.substr(0, slash));
    const auto denominator = below.find('/') == std::string_view::npos ? number_in(below) : 0;
    if (!numerator || denominator.value_or(0) == 0) return std::nullopt;
    return *numerator / *denominator;
  }
  double number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

// Starts lean, and adds the bit that helps most until coverage is bound to be within a step.
// A rotation costs most, so their number stays the least that can do.
Config with_coverage_widths(Config c) {
  const int radius = c.radius_log2();
  c.cordic_steps = (2 * radius + c.coverage_bits + 7) / 3;
  c.chord_bits = std::max(c.grid_bits(), radius + c.coverage_bits + 4 - c.cordic_steps);
  c.area_bits = c.coverage_bits + 4;
  c.cordic_bits = std::max({radius + c.coverage_bits + 7, c.chord_bits, c.area_bits});
  while (c.coverage_method == Config::kTable && coverage_bound(c) >= 1) ++c.area_bits;
  while (coverage_bound(c) >= 1) {
    std::array wider{c, c, c};
    ++wider[0].cordic_bits;
    ++wider[1].area_bits;
    ++wider[2].chord_bits;
    c = std::ranges::min(wider, {}, coverage_bound);
  }
  return c;
}

// Each follows from the outer widths alone, and keeps its bound in bounds.hpp within the promise.
void choose_inner_widths(Config& c) {
  const auto choose = [](int& width, int value) {
    if (width == Config::kAuto) width = value;
  };
  choose(c.coefficient_bits, c.attenuation_bits + 4);
  choose(c.distance_bits, c.attenuation_bits + 4);
  choose(c.rsqrt_bits, c.attenuation_bits + 4 + c.attenuation_bits % 2);
  const Config enough = with_coverage_widths(c);
  choose(c.area_bits, enough.area_bits);
  choose(c.cordic_steps, enough.cordic_steps);
  choose(c.chord_bits, enough.chord_bits);
  choose(c.cordic_bits, std::max({enough.cordic_bits, c.chord_bits, c.area_bits}));
  choose(c.fade_ratio_bits, c.fade_bits + 3);
  if (c.reciprocal_bits != Config::kAuto) return;
  c.reciprocal_bits = std::max(c.coord_bits - 3, 4);
  while (coord_bound(c) > std::ldexp(1, 4 - c.coord_bits)) ++c.reciprocal_bits;
}

// A table doubles with every two or three bits, so the widest operators have none.
void require_small_tables(const Config& c) {
  constexpr int kMostIndexBits = 9;
  constexpr int kMostReciprocalBits = 20;
  if (c.coverage_method == Config::kTable && CapFormat(c).index_bits > kMostIndexBits) {
    throw InputError(fmt::format(
        "coverage_method = table: area_bits = {} with max_disc_size = {} needs a table of more "
        "than {} entries; lower coverage_bits or max_disc_size, or use cordic",
        c.area_bits, c.max_disc_size, 2 << kMostIndexBits));
  }
  if (c.coord_method == Config::kTable && c.reciprocal_bits > kMostReciprocalBits) {
    throw InputError(fmt::format(
        "coord_method = table: it has at most {} reciprocal_bits, not {}; lower coord_bits, raise "
        "min_disc_size, or use divide",
        kMostReciprocalBits, c.reciprocal_bits));
  }
}

void require_at_least(std::string_view key, int value, int least, std::string_view why) {
  if (value >= least) return;
  throw InputError(fmt::format("{} = {}: it must be from {} to {} here, because {}", key, value,
                               least, config_key(key).max, why));
}

}  // namespace

double ConfigKey::get(const Config& config) const {
  return std::visit([&](auto member) { return static_cast<double>(config.*member); }, field);
}

std::span<const std::string_view> ConfigKey::words() const {
  static constexpr std::array<std::string_view, 2> kCoverageMethods{"cordic", "table"};
  static constexpr std::array<std::string_view, 2> kCoordMethods{"divide", "table"};
  if (kind != Kind::kMethod) return {};
  return name == "coverage_method" ? kCoverageMethods : kCoordMethods;
}

std::string ConfigKey::text(double value) const {
  if (kind == Kind::kInner && value == Config::kAuto) return "auto";
  if (kind != Kind::kMethod || !in_range(*this, value)) return fmt::format("{}", value);
  return std::string(words()[static_cast<std::size_t>(value)]);
}

std::string ConfigKey::range() const {
  const bool two_values = kind == Kind::kMethod || kind == Kind::kFeature;
  return fmt::format("{} {} {}", text(min), two_values ? "or" : "to", text(max));
}

bool is_rtl_rate(double rate) {
  return rate <= 1 && rate >= 0x1p-4 && rate == std::ldexp(1, std::ilogb(rate));
}

std::span<const ConfigKey> config_keys() { return kConfigKeys; }

const ConfigKey& config_key(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ConfigKey& key : kConfigKeys) {
    if (same_word(key.name, name)) return key;
    names.push_back(key.name);
  }
  throw InputError(
      fmt::format("unknown configuration key '{}'{}", name, spelling_hint(name, names)));
}

void Config::set(std::string_view key, std::string_view value) {
  const ConfigKey& found = config_key(key);
  double number = kAuto;
  if (found.kind == Kind::kMethod) {
    const auto words = found.words();
    const auto word = std::ranges::find_if(words, [&](auto w) { return same_word(w, value); });
    if (word == words.end()) refuse_value(found, value);
    number = static_cast<double>(word - words.begin());
  } else if (found.kind != Kind::kInner || !same_word(value, "auto")) {
    number = number_in(value).value_or(-1);
    if (!in_range(found, number)) refuse_value(found, value);
  }
  if (is_integer(found)) {
    this->*std::get<int Config::*>(found.field) = static_cast<int>(number);
  } else {
    this->*std::get<double Config::*>(found.field) = number;
  }
}

Config Config::resolved() const {
  for (const ConfigKey& key : kConfigKeys) {
    const double value = key.get(*this);
    if (key.kind == Kind::kInner && value == kAuto) continue;
    if (!in_range(key, value)) refuse_value(key, fmt::format("{}", value));
  }
  if (!std::has_single_bit(static_cast<unsigned>(max_samples))) {
    throw InputError(fmt::format("max_samples = {}: it must be 1, 2, 4, 8 or 16", max_samples));
  }
  require_at_least("max_size", max_size, max_disc_size,
                   "OpenGL wants the largest aliased size to reach max_disc_size");

  Config c = *this;
  c.min_disc_size =
      std::ldexp(std::ceil(std::ldexp(min_disc_size, size_frac_bits)), -size_frac_bits);
  choose_inner_widths(c);
  require_at_least("chord_bits", c.chord_bits, grid_bits(),
                   "a chord must hold a position and a radius without rounding");
  require_at_least("cordic_bits", c.cordic_bits, std::max(c.chord_bits, c.area_bits),
                   "the rotations take chord_bits and give area_bits");
  require_small_tables(c);
  return c;
}

int Config::grid_bits() const { return std::max({subpixel_bits, size_frac_bits + 1, 4}); }

int Config::radius_log2() const {
  return std::max(0,
                  static_cast<int>(std::bit_width(static_cast<unsigned>(max_disc_size - 1))) - 1);
}

double Config::min_sprite_size() const {
  // Besides small_sprite_bits(), a coordinate has a sign and two integer bits.
  return std::max(min_disc_size, std::ldexp(1, coord_bits + 3 - 32));
}

int Config::small_sprite_bits() const { return -std::ilogb(min_sprite_size()); }

int Config::span_fraction_bits() const {
  return with_smooth != 0 || has_sampled() ? std::min(span_bits, grid_bits()) : 0;
}

bool Config::has_rtl_rates() const {
  return is_rtl_rate(setup_rate) && is_rtl_rate(row_rate) && is_rtl_rate(quad_rate);
}

std::string to_text(const Config& config) {
  std::string text;
  for (const ConfigKey& key : kConfigKeys) {
    text += fmt::format("{} = {}\n", key.name, key.text(key.get(config)));
  }
  return text;
}

}  // namespace pru
