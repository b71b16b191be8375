// rtl/pru_config.svh: the one thing that the RTL takes from the model, and only numbers.
#include <fmt/core.h>

#include <algorithm>

#include "pru/core/error.hpp"
#include "pru/core/latencies.hpp"
#include "pru/core/state.hpp"
#include "pru/fixed/cap_table.hpp"
#include "tb/sim/dut/parameters.hpp"
#include "tb/sim/dut/rtl_headers.hpp"

namespace pru::dut {
namespace {

using Named = std::initializer_list<std::pair<std::string_view, double>>;

std::string int_parameters(Named values) {
  std::string text;
  for (const auto& [name, value] : values) text += int_parameter(name, value);
  return text;
}

std::string widths(const Config& c) {
  std::string text;
  for (const ConfigKey& key : config_keys()) {
    // The RTL takes attenuation_bits as the inner widths that it sets, and min_disc_size in steps.
    if (key.kind > ConfigKey::Kind::kFifo || key.name == "attenuation_bits" ||
        key.name == "min_disc_size") {
      continue;
    }
    text += int_parameter(key.name, key.name == "span_bits" ? c.span_fraction_bits() : key.get(c));
  }
  return text + "\n" +
         int_parameters({{"min_disc_steps", std::ldexp(c.min_disc_size, c.size_frac_bits)},
                         {"min_sprite_steps", std::ldexp(c.min_sprite_size(), c.size_frac_bits)},
                         {"small_sprite_bits", c.small_sprite_bits()},
                         {"grid_bits", c.grid_bits()},
                         {"radius_log2", c.radius_log2()}});
}

std::string features(const Config& c) {
  std::string text;
  for (const auto& [name, has] : {std::pair{"HasSmooth", c.with_smooth != 0},
                                  {"HasSampled", c.has_sampled()},
                                  {"HasAttenuation", c.with_attenuation != 0},
                                  {"HasFade", c.has_fade()},
                                  {"HasCoords", c.with_coords != 0},
                                  {"HasCounters", c.with_counters != 0},
                                  {"HasSetupPort", c.with_setup_port != 0},
                                  {"HasSpans", c.span_fraction_bits() > 0},
                                  {"CapsByTable", c.coverage_method == Config::kTable},
                                  {"CoordsByTable", c.coord_method == Config::kTable}}) {
    text += fmt::format("localparam bit {} = 1'b{:d};\n", name, has);
  }
  std::uint32_t present = 0;
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    if (has_register(static_cast<Reg>(n), features_word(c))) present |= 1U << n;
  }
  return text + vector_parameter("features_value", 32, features_word(c)) +
         vector_parameter("present_registers", 32, present);
}

std::string stages(const Config& c) {
  const Latencies l(c);
  return int_parameters({{"setup_interval", Latencies::interval(c.setup_rate)},
                         {"row_interval", Latencies::interval(c.row_rate)},
                         {"quad_interval", Latencies::interval(c.quad_rate)},
                         {"setup_stages", l.setup()},
                         {"rows_stages", l.rows},
                         {"cover_stages", l.walk + l.cover}});
}

std::string cap_table(const Config& c) {
  const CapFormat format(c);
  std::string text =
      "// The entries of pru_cap_table, as {c0, c1, c2}.\n" +
      int_parameters({{"cap_index_bits", format.index_bits},
                      {"cap_constant_bits", format.constant_bits},
                      {"cap_linear_bits", format.linear_bits},
                      {"cap_quadratic_bits", format.quadratic_bits}}) +
      "function automatic logic [CapConstantBits+CapLinearBits+CapQuadraticBits-1:0] cap_entry(\n"
      "    input logic [CapIndexBits:0] address);\n  case (address)\n";
  if (c.coverage_method == Config::kTable && c.with_smooth != 0) {
    const fixed::CapTable table(c);
    int address = 0;
    for (const auto& [c0, c1, c2] : table.entries()) {
      text += fmt::format("    {}'d{}: cap_entry = {{{}'h{:x}, {}'h{:x}, {}'h{:x}}};\n",
                          format.index_bits + 1, address++, format.constant_bits, c0,
                          format.linear_bits, c1, format.quadratic_bits, c2);
    }
  }
  return text + "    default: cap_entry = '0;\n  endcase\nendfunction\n";
}

// A user's copy of the RTL of version 0.1 takes this header too, and has these stages.
std::string first_version_stages(const Config& c) {
  const auto pairs = [](int steps) { return (steps + 1) / 2; };
  const int line = 10 + pairs(c.radius_log2() + 1 + c.chord_bits) + pairs(c.cordic_steps);
  const int reciprocal = 1 + pairs(c.reciprocal_bits + 1);
  const int with_small_sprites = 1 + pairs(c.reciprocal_bits + 1 + c.small_sprite_bits());
  return "// Only a copy of the RTL of version 0.1 reads these.\n" +
         int_parameters({{"root_steps_per_stage", 2},
                         {"divide_steps_per_stage", 2},
                         {"cordic_steps_per_stage", 2},
                         {"unpack_latency", 2},
                         {"distance_latency", 5 + pairs(c.distance_bits + 1)},
                         {"attenuation_latency", 8},
                         {"size_latency", 5},
                         {"fade_latency", 4 + pairs(c.fade_ratio_bits)},
                         {"bounds_latency", 3},
                         {"line_latency", line},
                         {"reciprocal_latency", reciprocal},
                         {"small_sprite_latency", with_small_sprites - reciprocal},
                         {"rows_latency", 5 + line},
                         {"walk_latency", 3},
                         {"cover_latency", 6 + std::max(line - 2, with_small_sprites + 3)}});
}

}  // namespace

std::string config_header(const Config& config) {
  const Config c = config.resolved();
  for (const ConfigKey& key : config_keys()) {
    if (key.kind != ConfigKey::Kind::kRate || is_rtl_rate(key.get(c))) continue;
    throw InputError(fmt::format("{} = {}: the RTL has {}; the tlm engine predicts other rates",
                                 key.name, key.get(c), kRtlRates));
  }
  return "// Widths, features and stages. Written by `pru config --print rtl`.\n\n"
         "// A configuration leaves some of these unread.\n"
         "/* verilator lint_off UNUSEDPARAM */\n" +
         widths(c) + "\n" + features(c) + "\n" + stages(c) + "\n" + cap_table(c) + "\n" +
         first_version_stages(c) + "/* verilator lint_on UNUSEDPARAM */\n";
}

}  // namespace pru::dut
