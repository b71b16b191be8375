#include "tb/explore/report/data_sheet.hpp"

#include <fmt/format.h>

#include <cmath>

#include "pru/core/latencies.hpp"
#include "pru/core/state.hpp"
#include "pru/core/version.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/explore/charts.hpp"
#include "tb/explore/probes.hpp"
#include "tb/explore/space.hpp"
#include "tb/explore/summary.hpp"
#include "tb/util/html.hpp"

namespace pru::explore {
namespace {

using util::Html;
using Facts = std::vector<std::vector<Html>>;

constexpr std::string_view kSheetStyle = R"(
body { font-size: 12px; line-height: 1.35; max-width: 56rem; margin: 1rem auto; }
h2 { font-size: 1rem; margin: .7rem 0 0; }
code { font-size: 11px; }
table { margin: 0; }
td { padding: .1rem .5rem; }
.columns { columns: 2; }
.columns div { break-inside: avoid; padding-top: .1px; }
@page { margin: 10mm; }
)";

Html block(const char* title, const Facts& facts) {
  return util::element("div", util::element("h2", title) + util::table({}, facts));
}

Html code(std::string_view text) { return util::element("code", text); }

std::string every(double rate, std::string_view item) {
  return rate == 1 ? fmt::format("A {} every clock", item)
                   : fmt::format("A {} every {} clocks", item, 1 / rate);
}

Facts features_of(const Config& c) {
  const auto either = [](bool has, const std::string& yes) { return has ? yes : "No"; };
  const std::string discs = fmt::format("{} to {} pixels", c.min_disc_size, c.max_disc_size);
  return {{"Aliased points, squares", fmt::format("1 to {} pixels", c.max_size)},
          {"Smooth points", either(c.with_smooth != 0, discs)},
          {"Multisampled discs", either(c.has_sampled(), discs)},
          {"Samples", c.max_samples == 1 ? "1" : fmt::format("1 to {}", c.max_samples)},
          {"Attenuation, MIN and MAX", either(c.with_attenuation != 0, "Yes")},
          {"Fade", either(c.has_fade(), "Yes")},
          {"Sprite coordinates", either(c.with_coords != 0, "Yes")},
          {"Counters", either(c.with_counters != 0, "Yes")},
          {"Setup port", either(c.with_setup_port != 0, "Yes")}};
}

Facts precision_of(const Config& c) {
  const Figures bounds = derived_bounds(c);
  const auto within = [&](std::string_view bound) {
    // Rounded up, so that it stays a bound.
    return ", error at most " + figure_text(bounds[bound] * 1.005);
  };
  Facts facts{{"Position", fmt::format("{} fraction bits", c.subpixel_bits)},
              {"Size", fmt::format("{} fraction bits", c.size_frac_bits)}};
  if (c.with_attenuation != 0)
    facts.push_back({"Attenuation", "Relative" + within("attenuation_bound").substr(1)});
  if (c.with_smooth != 0) {
    facts.push_back(
        {"Coverage", fmt::format("{} bits", c.coverage_bits) + within("coverage_bound")});
  }
  if (c.has_fade())
    facts.push_back({"Fade", fmt::format("{} bits", c.fade_bits) + within("fade_bound")});
  if (c.with_coords != 0) {
    facts.push_back(
        {"s and t", fmt::format("{} fraction bits", c.coord_bits) + within("coord_bound")});
  }
  return facts;
}

Facts speed_of(const Config& c) {
  const Latencies stages(c);
  return {{"Setup", fmt::format("{}; {} stages", every(c.setup_rate, "point"), stages.setup())},
          {"Rows", fmt::format("{}; {}", every(c.row_rate, "row of quads"),
                               count_text(stages.rows, "stage"))},
          {"Walk", fmt::format("{}; {}", every(c.quad_rate, "2 × 2 quad"),
                               count_text(stages.walk + stages.cover, "stage"))},
          {"FIFO slots", fmt::format("Points {}, rows {}, quads {}", c.point_fifo_depth,
                                     c.row_fifo_depth, c.quad_fifo_depth)},
          {"A state write", c.writes_in_flight != 0 ? "Goes through setup among the points"
                                                    : "Waits until setup is empty"}};
}

Facts cost_of(const Config& c, const Figures& synthesis) {
  if (!synthesis.has("area")) {
    return {{"Cell area", area_text(estimate_area(c)["area_estimate"]) + ", estimated"},
            {"Clock", "Not measured; " + code("pru export --synth") + " does that"}};
  }
  return {{"Cell area", area_text(synthesis["area"]) + ", from Yosys"},
          {"Flip-flops", figure_text(synthesis["flip_flops"])},
          {"Clock", figure_text(synthesis["clock_mhz"]) + " MHz, from OpenSTA, before layout"}};
}

Facts ports_of(const Config& c) {
  return {
      {code("clk_i, rst_ni"), "The one clock; an asynchronous reset, active low"},
      {code("p*"), "APB, with 12 address bits and 32 data bits"},
      {code("vertex_t*"), "AXI4-Stream in, 320 bits: one vertex"},
      {code("quad_t*"), "AXI4-Stream out, 448 bits: one quad"},
      {code("setup_*"), c.with_setup_port != 0 ? "Each point's size, for a testbench" : "Always 0"},
      {code("idle_o"), "No point, quad or write is inside"}};
}

Facts registers_of(const Config& c) {
  const auto row = [](std::uint32_t at, std::string_view name, const std::string& note) {
    return std::vector<Html>{code(fmt::format("{:#05x}", at)), code(name), note};
  };
  Facts facts{row(address::kId, "ID", fmt::format("Reads {:#x}", kIdValue)),
              row(address::kStatus, "STATUS", "Bit 0: idle"),
              row(address::kFeatures, "FEATURES", fmt::format("Reads {:#x}", features_word(c))),
              row(address::kWriteReady, "WRITE_READY", "Bit 0: a write will not wait"),
              row(address::kFlush, "FLUSH", "A write drops the points")};
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    const auto reg = static_cast<Reg>(n);
    if (!has_register(reg, features_word(c))) continue;
    facts.push_back(
        row(address::of(reg), info(reg).name, fmt::format("Reset {:#x}", info(reg).reset)));
  }
  if (c.with_counters != 0) {
    facts.push_back(row(address::kClear, "CLEAR", "A write zeroes the counters"));
    facts.push_back(row(address::kCounters, "counters", "48 bits each, 8 bytes apart"));
  }
  return facts;
}

Facts files_of() {
  return {
      {code("rtl/pru.f"),
       "The sources in order, from " + code("rtl/") + "; the top is " + code("pru_top")},
      {code("pru_registers.h"), "The register map, for a driver"},
      {code("pru_config.h"), "This unit's widths and limits, in C"},
      {code("pru.rdl"), "The register map in SystemRDL"},
      {code("pru.cfg"), "For " + code("pru --config") + ", whose model then has this unit's bits"}};
}

}  // namespace

std::string data_sheet(const Config& resolved, const Figures& synthesis) {
  const Html blocks = block("What it draws", features_of(resolved)) +
                      block("Precision, at the snapped position and size", precision_of(resolved)) +
                      block("Peak rates", speed_of(resolved)) +
                      block("Cost, on the OSU 0.18 µm library", cost_of(resolved, synthesis)) +
                      block("Ports", ports_of(resolved)) +
                      block("Registers", registers_of(resolved)) + block("Files", files_of());
  const std::string about = fmt::format(
      "Takes points as OpenGL and Vulkan define them, and gives their fragments in 2 × 2 quads. "
      "Configuration {} of pru {}, under the Apache License 2.0.",
      config_id(resolved), version());
  return util::html_page("Point rasterization unit",
                         util::element("p", about) + util::element("div", blocks, "columns"),
                         kSheetStyle);
}

}  // namespace pru::explore
