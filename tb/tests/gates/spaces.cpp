// Lengths are on the grid, but for the RTL's offsets, which have a position's fraction bits.
#include "tb/tests/gates/spaces.hpp"

#include <fmt/format.h>

#include <map>
#include <numbers>
#include <utility>

#include "pru/core/bounds.hpp"
#include "pru/core/error.hpp"
#include "pru/fixed/cover.hpp"
#include "pru/fixed/setup.hpp"
#include "pru/fixed/span.hpp"

namespace pru::test {
namespace {

using fixed::low_ones;

constexpr int kSecondWord = 48;
// An exact unit's error is 0 if its definition holds, and else 1.
constexpr double kExact = 1;

std::int64_t largest_radius(const Config& config) {
  return std::int64_t{config.max_disc_size} << (config.grid_bits() - 1);
}

std::int64_t least_width(const Config& config) {
  return std::llround(std::ldexp(config.min_sprite_size(), config.size_frac_bits));
}

// From a cap to a true area, modulo 2, in its last bits.
double cap_error(std::int32_t cap, double area, const Config& config) {
  const double turn = 2 << config.area_bits;
  const double beyond = area * (1 << config.area_bits) - cap + 1.5 * turn;
  return beyond - turn * static_cast<double>(static_cast<std::int64_t>(beyond / turn)) - turn / 2;
}

// A quad of the disc's box has no line more than two pixels outside the disc. This goes to three.
Space caps(const Config& config) {
  const auto row = [config, twin = fixed::LineUnit(config)](std::int64_t n, Check& check) {
    const std::int64_t radius = n + 1;
    const double pixel = 1 << config.grid_bits();
    const int to_grid = config.grid_bits() - config.subpixel_bits;
    const std::int64_t reach = (radius >> to_grid) + (3 << config.subpixel_bits);
    const double r = static_cast<double>(radius) / pixel;
    const double bound =
        std::ldexp(cap_bound(config, std::max(r, std::numbers::sqrt2)), config.area_bits) + 0.5;
    std::vector<double> areas;
    for (std::int64_t offset = 0; offset <= reach; ++offset) {
      const double t = std::min(static_cast<double>(offset << to_grid) / pixel, r);
      const double h = std::sqrt((r - t) * (r + t));
      areas.push_back((r * r * std::atan2(h, t) - t * h) / 2);
    }
    check({-reach, radius, radius * radius}, 2 * reach + 1, bound, [&](std::int64_t offset) {
      const std::int32_t cap = twin(radius, offset << to_grid).cap;
      return Twin{static_cast<std::uint64_t>(cap), cap_error(cap, areas[std::abs(offset)], config)};
    });
  };
  return {largest_radius(config), row};
}

Space quarters(const Config& config) {
  const auto row = [config, twin = fixed::LineUnit(config)](std::int64_t, Check& check) {
    // Half a last bit for rounding, and an eighth for pi's.
    check({0}, largest_radius(config) + 1, 0.625, [&](std::int64_t radius) {
      const double r = std::ldexp(radius, -config.grid_bits());
      const std::int32_t quarter = twin.quarter(radius);
      return Twin{static_cast<std::uint64_t>(quarter),
                  cap_error(quarter, std::numbers::pi * r * r / 4, config)};
    });
  };
  return {1, row};
}

// Of the room.
Space pairs_of_squares(const Config& /*config*/) {
  const auto row = [](std::int64_t y, Check& check) {
    check({0, y}, 1 << 16, kExact, [&](std::uint64_t x) { return Twin{x * x + y * y}; });
  };
  return {1 << 16, row};
}

// One of the distance's three.
Space squares(const Config& /*config*/) {
  const auto row = [](std::int64_t, Check& check) {
    check({0}, 1 << 16, kExact, [](std::uint64_t value) { return Twin{value * value}; });
  };
  return {1, row};
}

Space chords(const Config& config) {
  const auto row = [](std::int64_t radius, Check& check) {
    check({0, radius}, radius + 1, kExact, [&](std::int64_t distance) {
      const std::int64_t chord = fixed::SpanUnit::chord(radius, distance);
      const std::int64_t rest = radius * radius - distance * distance - chord * chord;
      return Twin{static_cast<std::uint64_t>(chord), rest < 0 || rest > 2 * chord ? 1. : 0.};
    });
  };
  return {(std::int64_t{1} << (config.radius_log2() + config.span_fraction_bits())) + 2, row};
}

Space reciprocal_roots(const Config& config) {
  const int bits = config.rsqrt_bits;
  const auto row = [bits, twin = fixed::Rsqrt(bits)](std::int64_t odd, Check& check) {
    check({0, odd}, 2 << bits, 6, [&](std::int64_t fraction) {
      const double m = std::ldexp(1 + std::ldexp(fraction, -bits - 1), static_cast<int>(odd));
      const std::int64_t root = twin(fraction, odd != 0);
      return Twin{static_cast<std::uint64_t>(root),
                  static_cast<double>(root) * std::sqrt(m) - (1 << bits)};
    });
  };
  return {2, row};
}

Space alphas(const Config& config) {
  const auto row = [config](std::int64_t n, Check& check) {
    const std::int64_t coverage = n & low_ones(config.coverage_bits);
    const std::int64_t fade = n >> config.coverage_bits;
    check({0, coverage, fade}, 512, 0.57, [&](std::int64_t smooth_and_alpha) {
      const bool smooth = smooth_and_alpha >= 256;
      const std::int64_t alpha = smooth_and_alpha & 255;
      const std::int64_t factor = smooth ? coverage : fade;
      const int bits = smooth ? config.coverage_bits : config.fade_bits;
      const std::uint32_t scaled = fixed::AlphaScale(bits)(alpha, factor);
      return Twin{scaled, scaled - static_cast<double>(alpha * factor) /
                                       static_cast<double>(low_ones(bits))};
    });
  };
  return {1 << (config.coverage_bits + config.fade_bits), row};
}

// Every dividend and divisor, with a threshold for which the size is the dividend. The error is the
// worst of all sizes and thresholds that are cut to those two.
Space fades(const Config& config) {
  const int bits = config.fade_ratio_bits + 3;
  const auto row = [config, bits](std::int64_t n, Check& check) {
    const std::int64_t divisor = (1 << (bits - 1)) + n;
    const fixed::Float threshold(std::ldexp(static_cast<float>(divisor), -config.size_frac_bits));
    const auto full = static_cast<double>(low_ones(config.fade_bits));
    check({0, threshold.bits}, 1 << bits, fade_bound(config), [&](std::int64_t derived) {
      const std::uint16_t fade = fixed::fade_factor(derived, threshold, config);
      const auto error = [&](std::int64_t size, std::int64_t over) {
        const double ratio = std::min(static_cast<double>(size) / static_cast<double>(over), 1.);
        return std::abs(fade - full * ratio * ratio);
      };
      return Twin{std::max(derived, divisor) | std::uint64_t{fade} << kSecondWord,
                  std::max(error(derived, divisor + 1), error(derived + 1, divisor))};
    });
  };
  return {1 << (bits - 1), row};
}

// The twins keep their mantissas to themselves, but give them back for an offset of the right power
// of two. The error is in 2^-reciprocal_bits, and for the table relative.
Space reciprocals(const Config& config) {
  const auto row = [config](std::int64_t, Check& check) {
    const bool by_table = config.coord_method == Config::kTable;
    const int bits = config.reciprocal_bits + (by_table ? 2 : 0);
    const int size_bits =
        std::bit_width(static_cast<unsigned>(config.max_size)) + config.size_frac_bits;
    const std::int64_t count =
        (std::int64_t{config.max_size} << config.size_frac_bits) + 1 - least_width(config);
    check({least_width(config)}, count, by_table ? 1.375 : 1, [&](std::uint32_t width) {
      const int top =
          std::max<int>(std::bit_width(width) - 1, by_table ? 0 : config.size_frac_bits);
      const std::int64_t offset = std::int64_t{1} << (config.grid_bits() + bits + top -
                                                      config.size_frac_bits - config.coord_bits);
      const std::uint64_t mantissa =
          by_table ? fixed::TableScale(width, config.grid_bits(), config)(offset)
                   : fixed::SpriteScale(width, config.grid_bits(), config)(offset);
      const int shift = by_table ? size_bits - 1 - top : top - config.size_frac_bits;
      const double real = std::ldexp(1. / width, top + bits);
      const double error = static_cast<double>(mantissa) - real;
      return Twin{mantissa << std::bit_width(size_bits - 1U) | shift,
                  by_table ? std::ldexp(error / real, config.reciprocal_bits) : error};
    });
  };
  return {1, row};
}

// A quad's two coordinates, from the offset of the first pixel's centre.
std::array<std::int64_t, 2> from_half(const fixed::SpriteScale& twin, std::int64_t offset, int sign,
                                      int pixel) {
  return {std::int64_t{sign} * twin(offset), std::int64_t{sign} * twin(offset + pixel)};
}

std::array<std::int64_t, 2> from_half(const fixed::TableScale& twin, std::int64_t offset, int sign,
                                      int /*pixel*/) {
  const std::int64_t first = twin(sign * offset);
  return {first, first + std::int64_t{sign} * twin.step()};
}

// Up to a width of 128 pixels, every quad. Above it, those in the first and the last four pixels.
template <typename Scale>
void check_coords(const Config& config, std::int64_t width, int sign, Check& check) {
  const Scale twin(width, config.grid_bits(), config);
  const int pixel = 1 << config.grid_bits();
  const int to_grid = config.grid_bits() - config.subpixel_bits;
  const std::int64_t radius = width << (config.grid_bits() - 1 - config.size_frac_bits);
  const int field = config.coord_bits + 3 + config.small_sprite_bits();
  const std::int64_t half = 1 << (config.coord_bits - 1);
  const double slope = static_cast<double>(sign * half) / static_cast<double>(radius);
  const auto of_quad = [&](std::int64_t to_centre) {
    std::int64_t offset = (to_centre << to_grid) - pixel / 2;
    Twin both{0};
    int place = 0;
    for (const std::int64_t coord : from_half(twin, offset, sign, pixel)) {
      both.result |= ((half + coord) & low_ones(field)) << std::exchange(place, field);
      // A pixel more than half a pixel outside the square has no fragment.
      const double error =
          std::abs(static_cast<double>(coord) - slope * static_cast<double>(offset));
      if (std::abs(offset) <= radius + pixel / 2) both.error = std::max(both.error, error);
      offset += pixel;
    }
    return both;
  };
  const double bound = std::ldexp(coord_bound(config), config.coord_bits);
  const std::int64_t reach = (radius + pixel) >> to_grid;
  const std::int64_t count =
      radius <= std::int64_t{64} * pixel ? reach + 1 : 4 << config.subpixel_bits;
  for (const std::int64_t first : {-reach, reach + 1 - count}) {
    check({first, width, sign < 0 ? 1 : 0}, count, bound, of_quad);
  }
}

Space coords(const Config& config) {
  const std::int64_t least = least_width(config);
  const auto row = [config, least](std::int64_t n, Check& check) {
    const auto both = config.coord_method == Config::kTable ? check_coords<fixed::TableScale>
                                                            : check_coords<fixed::SpriteScale>;
    for (const int sign : {1, -1}) both(config, least + n, sign, check);
  };
  return {(std::int64_t{config.max_size} << config.size_frac_bits) + 1 - least, row};
}

}  // namespace

void Check::fail(const Operands& operands, std::uint64_t result, const Twin& twin, double bound) {
  throw CheckFailure(fmt::format(
      "for {}, the RTL gives {:#x} and the twin {:#x}, which is off by {:.4f} of {:.4f}",
      fmt::join(operands, " "), result, twin.result, twin.error, bound));
}

Space space_of(const std::string& unit, const Config& resolved) {
  const std::map<std::string, Space (*)(const Config&)> spaces{{"cap", caps},
                                                               {"pairs", pairs_of_squares},
                                                               {"reciprocal", reciprocals},
                                                               {"square", squares},
                                                               {"quarter", quarters},
                                                               {"chord", chords},
                                                               {"rsqrt", reciprocal_roots},
                                                               {"alpha", alphas},
                                                               {"ratio", fades},
                                                               {"coords", coords}};
  if (!spaces.contains(unit)) throw InputError("no unit is called " + unit);
  return spaces.at(unit)(resolved);
}

}  // namespace pru::test
