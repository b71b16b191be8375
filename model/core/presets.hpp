#pragma once

#include <array>
#include <string_view>

#include "pru/core/config.hpp"

namespace pru {

/// A configuration that `--config` takes by name. Its inner widths follow from the outer ones.
struct Preset {
  std::string_view name;
  Config config;
};

inline constexpr std::array<Preset, 6> kPresets{{
    {"small",
     {.subpixel_bits = 4,
      .size_frac_bits = 3,
      .max_size = 64,
      .max_disc_size = 64,
      .attenuation_bits = 8,
      .coverage_bits = 5,
      .fade_bits = 5,
      .coord_bits = 12,
      .max_samples = 4,
      .point_fifo_depth = 2,
      .row_fifo_depth = 4}},
    {"default", {}},
    {"precise",
     {.subpixel_bits = 12,
      .size_frac_bits = 11,
      .attenuation_bits = 15,
      .coverage_bits = 12,
      .fade_bits = 12,
      .coord_bits = 20}},
    {"lean",
     {.point_fifo_depth = 2,
      .row_fifo_depth = 0,
      .span_bits = 5,
      .coverage_method = Config::kTable,
      .coord_method = Config::kTable}},
    {"compact",
     {.point_fifo_depth = 1,
      .row_fifo_depth = 0,
      .quad_fifo_depth = 1,
      .setup_rate = 1. / 16,
      .row_rate = 1. / 4,
      .quad_rate = 1. / 4,
      .span_bits = 0,
      .writes_in_flight = 0,
      .coverage_method = Config::kTable}},
    {"sprite",
     {.min_disc_size = 1,
      .point_fifo_depth = 0,
      .row_fifo_depth = 0,
      .writes_in_flight = 0,
      .with_smooth = 0,
      .with_sampled = 0,
      .with_attenuation = 0,
      .with_fade = 0,
      .with_counters = 0,
      .with_setup_port = 0,
      .coord_method = Config::kTable}},
}};

}  // namespace pru
