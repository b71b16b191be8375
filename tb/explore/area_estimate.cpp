#include "tb/explore/area_estimate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "pru/core/latencies.hpp"

namespace pru::explore {
namespace {

struct AreaTerm {
  std::string_view part;
  double price;  // In µm².
  std::array<std::string_view, 6> factors;
};

constexpr auto kAreaTerms = std::to_array<AreaTerm>({
#include "tb/explore/area/terms.def"
});

int bits_for(int count) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1)));
}

void add_switches(const Config& c, Figures& inputs) {
  const auto set = [&](const std::string& name, bool on) { inputs.set("is_" + name, on ? 1 : 0); };
  const bool smooth = c.with_smooth != 0;
  const bool coords = c.with_coords != 0;
  set("smooth", smooth);
  set("sampled", c.has_sampled());
  set("disc", smooth || c.has_sampled());
  set("attenuated", c.with_attenuation != 0);
  set("faded", c.has_fade());
  set("counted", c.with_counters != 0);
  set("observed", c.with_setup_port != 0);
  set("multisampled", c.max_samples > 1);
  set("spanned", c.span_fraction_bits() > 0);
  set("in_flight", c.writes_in_flight != 0);
  set("cap_cordic", smooth && c.coverage_method == Config::kCordic);
  set("cap_table", smooth && c.coverage_method == Config::kTable);
  set("coords_divide", coords && c.coord_method == Config::kDivide);
  set("coords_table", coords && c.coord_method == Config::kTable);
}

void add_widths(const Config& c, Figures& inputs) {
  const int radius = c.radius_log2() + 1;
  const int size = bits_for(c.max_size + 1) + c.size_frac_bits;
  const int position = 16 + c.subpixel_bits;
  const int disc_offset = bits_for((1 << c.radius_log2()) + 3) + 1 + c.subpixel_bits;
  const int offset = std::max(disc_offset, bits_for(c.max_size / 2 + 4) + 1 + c.subpixel_bits);
  const int coord = c.with_coords * (c.coord_bits + 3 + c.small_sprite_bits());
  const int mantissa =
      c.reciprocal_bits + (c.coord_method == Config::kTable ? 3 : 1 + c.small_sprite_bits());
  const int scale = c.with_coords * (mantissa + bits_for(size));
  const int fade = c.has_fade() ? c.fade_bits : 0;
  const int shared = 103 + fade;  // The payload and the style too.
  // A narrow width reaches only some entries, and synthesis drops the rest.
  const int reciprocal_index = std::min((c.reciprocal_bits - 1) / 2, size - 1);
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
           {"position", position},
           {"size", size},
           {"offset", offset},
           {"disc_offset", disc_offset},
           {"radius", radius + c.grid_bits()},
           {"span", radius + c.span_fraction_bits()},
           {"room", radius + 6 + std::max(c.subpixel_bits, 5)},
           {"corner", std::max(2 * c.subpixel_bits, c.area_bits) + 1},
           {"subpixel", c.subpixel_bits},
           {"cap", c.area_bits + 1},
           {"coverage", c.coverage_bits},
           {"samples", c.max_samples},
           {"sample_lanes", std::min(2 * c.max_samples - 2, 16)},
           {"distance", c.distance_bits},
           {"rsqrt", c.rsqrt_bits},
           {"fade_ratio", c.fade_ratio_bits},
           {"coord", coord},
           {"mantissa", mantissa},
           {"reciprocal_entries", 1 << reciprocal_index},
           {"reciprocal_offset", std::min(size - 1, c.reciprocal_bits + 2) - reciprocal_index},
           {"quarter", c.area_bits + 2 * radius},
           {"point", shared + scale + 2 * position + size + 60},
           {"row", shared + scale + position + offset + size + 48},
           {"place", shared + 30},
           {"geometry", 2 * offset + size + scale + 6},
           {"quad",
            122 + fade + 4 * (c.max_samples + c.with_smooth * (8 + c.coverage_bits) + coord)}}) {
    inputs.set(name, value);
  }
}

void add_depths(const Config& c, Figures& inputs) {
  const Latencies stages(c);
  const auto add_pipeline = [&](const std::string& name, double rate,
                                std::initializer_list<std::pair<const char*, int>> delays) {
    const int interval = Latencies::interval(rate);
    inputs.set("is_" + name + "_unrolled", interval < 4 ? 1 : 0);
    inputs.set("is_" + name + "_looping", interval < 4 ? 0 : 1);
    // The part of an unrolled multiplier, and of an unrolled divider, that a loop keeps.
    inputs.set(name + "_products", interval < 4 ? 1 : 1. / std::min(interval - 1, 4));
    inputs.set(name + "_steps", interval < 4 ? 1 : 1. / (interval - 1));
    for (const auto& [delay, length] : delays) {
      inputs.set(std::string(delay) + "_words", std::ceil(std::max(length, 0) * 1. / interval));
    }
  };
  add_pipeline("setup", c.setup_rate,
               {{"setup", stages.setup()},
                {"before_bounds", stages.setup() - stages.bounds},
                {"before_size", stages.distance + stages.attenuation},
                {"distance", stages.distance},
                {"after_size", stages.setup() - stages.distance - stages.attenuation - stages.size},
                {"bounds", stages.bounds - 2},
                {"reciprocal", stages.reciprocal}});
  add_pipeline("rows", c.row_rate, {{"rows", stages.rows - 2}});
  add_pipeline("walk", c.quad_rate, {{"cover", stages.cover}, {"discs", stages.discs - 2}});
  inputs.set("setup_stages", stages.setup());
  inputs.set("line_stages", stages.line);
  inputs.set("line_units", std::ceil(3 * std::min(c.quad_rate, 1.)));
  inputs.set("point_slots", c.point_fifo_depth);
  inputs.set("row_slots", c.row_fifo_depth);
  inputs.set("quad_slots", c.quad_fifo_depth);
  inputs.set("more_point_slots", std::max(c.point_fifo_depth - 1, 0));
  inputs.set("more_row_slots", std::max(c.row_fifo_depth - 1, 0));
  inputs.set("more_quad_slots", c.quad_fifo_depth - 1);
}

/// The cells of a multiplier of which only the low `kept` bits are used.
int product_cells(int a, int b, int kept = 128) {
  int cells = 0;
  for (int row = 0; row < b; ++row) cells += std::clamp(kept - row, 0, a);
  return cells;
}

// The largest operators depend on more widths than a few dozen samples could tell apart, so their
// multiplier cells, adder bits, flip-flops and table bits are counted.
void add_operators(const Config& c, Figures& inputs) {
  const int whole = c.radius_log2() + 1;
  const int radius = whole + c.grid_bits();
  const int line = Latencies(c).line;
  const int root = whole + c.chord_bits;
  const int vector = whole + c.cordic_bits;
  const int triangle = c.grid_bits() + c.chord_bits + 2;
  const double rotations = c.cordic_steps * (3 * vector - c.cordic_steps / 2.);
  inputs.set("cordic_cells", product_cells(radius, radius) + product_cells(vector, radius) +
                                 product_cells(vector, radius, c.grid_bits() + c.cordic_bits + 2) +
                                 product_cells(root, radius, triangle) +
                                 std::pow(std::max(vector + 3 - c.cordic_steps, 7), 2) / 3);
  inputs.set("cordic_adders", rotations + root * (root - 4));
  inputs.set("cordic_flops",
             rotations / 2 + root * root + 1.5 * radius * line + triangle * c.cordic_steps / 2.);

  const CapFormat cap(c);
  const int area = c.area_bits + 1;
  const int entry = cap.constant_bits + cap.linear_bits + cap.quadratic_bits;
  inputs.set("cap_cells", std::min(2 * radius, area + 3) * cap.constant_bits +
                              std::min(radius, area) * (entry - cap.constant_bits) + radius * area);
  inputs.set("cap_adders", radius * (cap.index_bits + 3));
  inputs.set("cap_flops", entry + 2 * area + radius * (2 * line + 3));
  inputs.set("cap_table", entry << cap.index_bits);

  // The tag, the switches, the given size and the width, on their way through setup.
  const double widths = c.has_fade() ? (1 + c.with_setup_port) * inputs["after_size_words"] : 0;
  inputs.set("setup_flops", (33 + 17 * c.writes_in_flight) * inputs["before_bounds_words"] +
                                32 * inputs["before_size_words"] + inputs["size"] * widths);

  const int index = (c.rsqrt_bits - 4) / 2;
  inputs.set("term_cells", (c.distance_bits + 2) * c.coefficient_bits * inputs["setup_products"]);
  inputs.set("rsqrt_cells", (c.rsqrt_bits - index) * (c.rsqrt_bits - index));
  inputs.set("rsqrt_table", (2 * c.rsqrt_bits - index) << index);
}

}  // namespace

Figures area_inputs(const Config& resolved) {
  Figures inputs;
  add_switches(resolved, inputs);
  add_widths(resolved, inputs);
  add_depths(resolved, inputs);
  add_operators(resolved, inputs);
  return inputs;
}

Figures estimate_area(const Config& resolved) {
  const Figures inputs = area_inputs(resolved);
  std::map<std::string_view, double> parts;
  for (const AreaTerm& term : kAreaTerms) {
    double area = term.price;
    for (const std::string_view factor : term.factors) area *= factor.empty() ? 1 : inputs[factor];
    parts[term.part] += area;
  }
  Figures figures;
  double total = 0;
  for (const auto& [part, area] : parts) {
    if (area == 0) continue;
    figures.set("area_estimate." + std::string(part), std::round(area));
    total += std::round(area);
  }
  figures.set("area_estimate", total);
  return figures;
}

}  // namespace pru::explore
