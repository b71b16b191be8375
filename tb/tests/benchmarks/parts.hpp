#pragma once

#include <filesystem>
#include <string>

#include "pru/core/config.hpp"
#include "tb/tests/benchmarks/measure.hpp"

namespace pru::bench {

struct Settings {
  Config config;
  int cycles = 200'000;  ///< Of each made-up workload, roughly.
  int repeats = 3;
  std::filesystem::path cloud;
  std::filesystem::path against;  ///< Another build of `pru`.
  std::string filter;             ///< Only workloads whose names contain it.
};

/// The RTL's throughput, the model's cycle error, and the speeds of fixed, tlm, rtl and cosim.
/// Throws CheckFailure if the engines' outputs differ.
Table compare_engines(const Settings& settings);

/// `fixed` against llvmpipe, each drawing into a framebuffer.
Table compare_with_mesa(const Settings& settings);

/// Time and memory of `pru run` on files of 1 and 10 million points.
Table measure_scaling(const Settings& settings);

/// The speed of `pru check` on dumps of each shape, beside that of the other build.
Table measure_check(const Settings& settings);

/// Beside the other build: `tlm` and `cosim` on the cloud or, without one, a sweep of `pru
/// explore`.
Table compare_with_release(const Settings& settings);

/// The Python package against C++, each making the fragments of a million points from an array.
Table compare_with_python(const Settings& settings);

}  // namespace pru::bench
