#pragma once

#include <string>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/core/traffic.hpp"
#include "tb/explore/figures.hpp"
#include "tb/explore/reference.hpp"

namespace pru::explore {

/// A scene that shows one metric's figure.
struct WorstCase {
  std::string metric;
  std::string scene;
};

struct Measurement {
  Figures figures;
  std::vector<WorstCase> worst;
};

/// Runs `fixed` on the reference's workload, and compares every point and pixel. Gives the metrics
/// of Basis::kWorkload that the workload has points for. Any number of threads may call it.
Measurement measure_errors(const Config& resolved, const Reference& reference);

/// What `fixed` draws. The reference must have a picture.
io::Image draw_picture(const Config& resolved, const Workload& workload);

/// The throughput and the counters of the SystemC model. Threads that call it take turns.
Figures measure_timing(const Config& resolved, const Workload& workload, const Traffic& traffic,
                       double clock_mhz);

/// Points with one state, as a scene that starts with `comment`.
std::string scene_of(const std::string& comment, const State& state, const Canvas& canvas,
                     std::vector<Vertex> vertices);

}  // namespace pru::explore
