#include "pru/core/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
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
  throw InputError(fmt::format("{} = {}: it must be {} from {} to {}{}", key.name, value,
                               is_integer(key) ? "a whole number" : "a number", key.min, key.max,
                               key.kind == Kind::kInner ? ", or auto" : ""));
}

// Starts lean, and adds the bit that helps most until coverage is bound to be within a step.
// A rotation costs most, so their number stays the least that can do.
Config with_coverage_widths(Config c) {
  const int radius = c.radius_log2();
  c.cordic_steps = (2 * radius + c.coverage_bits + 7) / 3;
  c.chord_bits = std::max(c.grid_bits(), radius + c.coverage_bits + 4 - c.cordic_steps);
  c.area_bits = c.coverage_bits + 4;
  c.cordic_bits = std::max({radius + c.coverage_bits + 7, c.chord_bits, c.area_bits});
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
  choose(c.reciprocal_bits, std::max(c.coord_bits - 3, 4));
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
  if (found.kind != Kind::kInner || !same_word(value, "auto")) {
    const char* end = value.data() + value.size();
    const auto [stop, error] = std::from_chars(value.data(), end, number);
    if (error != std::errc() || stop != end || !in_range(found, number)) refuse_value(found, value);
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

std::string to_text(const Config& config) {
  std::string text;
  for (const ConfigKey& key : kConfigKeys) {
    const double value = key.get(config);
    const bool automatic = key.kind == Kind::kInner && value == Config::kAuto;
    text += fmt::format("{} = {}\n", key.name, automatic ? "auto" : fmt::format("{}", value));
  }
  return text;
}

}  // namespace pru
