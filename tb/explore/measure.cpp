#include "tb/explore/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <mutex>

#include "pru/fixed/engine.hpp"
#include "pru/io/image/image_sink.hpp"
#include "pru/io/scene/writer.hpp"
#include "pru/tlm/engine.hpp"

namespace pru::explore {
namespace {

/// The magnitudes of one quantity's errors, and where the largest was.
struct Spread {
  void add(double error, std::uint32_t tag, int x = -1, int y = -1) {
    error = std::abs(error);
    sum += error;
    squares += error * error;
    ++count;
    if (error <= largest) return;
    largest = error;
    where = {tag, x, y};
  }

  /// The magnitudes for a quad's pixels, of which so many count; those of the others are 0.
  [[gnu::always_inline]] void add(const std::array<double, 4>& errors, unsigned counted,
                                  const Quad& quad) {
    const auto [a, b, c, d] = errors;
    sum += (a + b) + (c + d);
    squares += (a * a + b * b) + (c * c + d * d);
    count += counted;
    const double most = std::max(std::max(a, b), std::max(c, d));
    if (most <= largest) [[likely]]
      return;
    largest = most;
    const auto p = static_cast<int>(std::ranges::find(errors, most) - errors.begin());
    where = {quad.tag, quad.x + p % 2, quad.y + p / 2};
  }

  double largest = 0;
  double sum = 0;
  double squares = 0;
  std::uint64_t count = 0;
  struct {
    std::uint32_t tag;
    int x;
    int y;
  } where{};
};

/// Compares the output of `fixed` with one stretch of the reference after another.
class Meter : public Sink {
 public:
  Meter(const Config& config, const Workload& workload)
      : config_(config),
        limits_(exact::Limits::of(config)),
        workload_(workload),
        coverage_step_(1.0 / ((1 << config.coverage_bits) - 1)),
        coord_step_(std::ldexp(1, -config.coord_bits)) {}

  void begin(const Stretch& stretch) {
    stretch_ = &stretch;
    seen_.assign(stretch.pixels.size(), 0);
    matched_.assign(stretch.points.size(), 0);
    set_up_.assign(stretch.points.size(), 0);
  }

  void burst(const Burst& burst) override {
    for (const Setup& setup : burst.setups) {
      const Stretch::Entry& right = entry(setup.tag);
      const Point actual = decode(setup, config_);
      compare_setup(actual, right, setup.tag);
    }
    for (const Quad& quad : burst.quads) {
      const Stretch::Entry& right = entry(quad.tag);
      if (right.shape == Shape::kSmooth && right.fragments > 0) {
        take_smooth_quad(quad, right);
        continue;
      }
      for (int p = 0; p < 4; ++p) {
        if (quad.mask[p] != 0) take_pixel(quad, p, right);
      }
    }
  }

  /// Counts the fragments that never came.
  void end() {
    for (std::size_t n = 0; n < matched_.size(); ++n) {
      const Stretch::Entry& right = stretch_->points[n];
      if (matched_[n] == right.fragments) continue;
      const auto tag = static_cast<std::uint32_t>(stretch_->first + n);
      // A point that the unit's limits shrink out of sight has that error, though no setup shows
      // it.
      if (set_up_[n] == 0) {
        const auto lost = exact::set_up(workload_.vertex(tag), workload_.state_of(tag), limits_);
        if (lost && lost->width != right.width) compare_setup(*lost, right, tag);
      }
      std::size_t at = right.first_pixel;
      for (int y = right.bounds.y0; y < right.bounds.y1; ++y) {
        for (int x = right.bounds.x0; x < right.bounds.x1; ++x, ++at) {
          const Stretch::Pixel pixel = stretch_->pixels[at];
          if (pixel.mask != 0 && seen_[at] == 0) compare({tag, x, y}, right, pixel);
        }
      }
    }
  }

  Spread size, fade, coverage, alpha, coord;
  std::uint64_t wrong_pixels = 0;
  std::uint64_t wrong_samples = 0;

 private:
  struct Drawn {
    std::uint32_t tag;
    int x;
    int y;
    unsigned mask = 0;
    double coverage = 0;
    double alpha = 0;
  };

  // burst() sees everything.
  void point(const Point& /*point*/) override {}
  void fragments(std::span<const Fragment> /*fragments*/) override {}

  [[nodiscard]] const Stretch::Entry& entry(std::uint32_t tag) const {
    return stretch_->points[tag - stretch_->first];
  }

  void compare_setup(const Point& actual, const Stretch::Entry& right, std::uint32_t tag) {
    size.add(actual.width - right.width, tag);
    fade.add(actual.fade - right.fade, tag);
    set_up_[tag - stretch_->first] = 1;
  }

  // take_pixel() for all four. Which of them are fragments cannot be predicted, so it does not ask.
  void take_smooth_quad(const Quad& quad, const Stretch::Entry& right) {
    const Box& box = right.bounds;
    const unsigned columns = box.x1 - box.x0;
    const unsigned rows = box.y1 - box.y0;
    const Stretch::Pixel* const pixels = &stretch_->pixels[right.first_pixel];
    std::uint8_t* const seen = &seen_[right.first_pixel];
    const double full_alpha = right.alpha;
    const double step = coverage_step_;
    std::array<double, 4> coverages;
    std::array<double, 4> alphas;
    unsigned drawn = 0;
    unsigned matched = 0;
#pragma GCC unroll 4
    for (int p = 0; p < 4; ++p) {
      const unsigned i = quad.x + p % 2 - box.x0;
      const unsigned j = quad.y + p / 2 - box.y0;
      const unsigned is_drawn = quad.mask[p] != 0 ? 1 : 0;
      const unsigned inside = is_drawn & (i < columns ? 1 : 0) & (j < rows ? 1 : 0);
      const unsigned at = (j * columns + i) & -inside;
      const unsigned both = inside & (pixels[at].mask != 0 ? 1 : 0);
      const auto exact =
          std::bit_cast<float>(std::bit_cast<unsigned>(pixels[at].coverage) & -inside);
      coverages[p] = std::abs(quad.coverage[p] * step - exact);
      alphas[p] = std::abs(quad.alpha[p] * (1 / 255.0) - full_alpha * exact);
      seen[at] |= both;
      drawn += is_drawn;
      matched += both;
    }
    coverage.add(coverages, drawn, quad);
    alpha.add(alphas, drawn, quad);
    matched_[quad.tag - stretch_->first] += matched;
    wrong_pixels += drawn - matched;
  }

  void take_pixel(const Quad& quad, int p, const Stretch::Entry& right) {
    const Drawn drawn{quad.tag,
                      quad.x + p % 2,
                      quad.y + p / 2,
                      quad.mask[p],
                      quad.coverage[p] * coverage_step_,
                      quad.alpha[p] * (1 / 255.0)};
    const Box& box = right.bounds;
    if (drawn.x < box.x0 || drawn.x >= box.x1 || drawn.y < box.y0 || drawn.y >= box.y1) {
      return compare(drawn, right, {});
    }
    const std::size_t columns = box.x1 - box.x0;
    const std::size_t i = drawn.x - box.x0;
    const std::size_t j = drawn.y - box.y0;
    const std::size_t at = right.first_pixel + j * columns + i;
    const Stretch::Pixel pixel = stretch_->pixels[at];
    compare(drawn, right, pixel);
    if (pixel.mask == 0) return;
    seen_[at] = 1;
    ++matched_[quad.tag - stretch_->first];
    if (right.shape != Shape::kSquare) return;
    const double* coords = &stretch_->coords[right.first_coord];
    coord.add(quad.s[p % 2] * coord_step_ - coords[i], drawn.tag, drawn.x, drawn.y);
    coord.add(quad.t[p / 2] * coord_step_ - coords[columns + j], drawn.tag, drawn.x, drawn.y);
  }

  // One of the two may be no fragment.
  void compare(const Drawn& drawn, const Stretch::Entry& right, Stretch::Pixel pixel) {
    const bool both = drawn.mask != 0 && pixel.mask != 0;
    if (!both) ++wrong_pixels;
    const bool smooth = right.shape == Shape::kSmooth;
    if (smooth || both) {
      alpha.add(drawn.alpha - right.alpha * pixel.coverage, drawn.tag, drawn.x, drawn.y);
    }
    if (smooth) {
      coverage.add(drawn.coverage - pixel.coverage, drawn.tag, drawn.x, drawn.y);
    } else if (right.samples > config_.max_samples) {
      // Another pattern of samples, so only their share of the pixel can be compared.
      const int share = std::popcount(drawn.mask) * (right.samples / config_.max_samples);
      wrong_samples += std::abs(share - std::popcount(pixel.mask));
    } else if (drawn.mask != pixel.mask) {
      wrong_samples += std::popcount(drawn.mask ^ pixel.mask);
    }
  }

  const Config& config_;
  exact::Limits limits_;
  const Workload& workload_;
  double coverage_step_;
  double coord_step_;
  const Stretch* stretch_ = nullptr;
  std::vector<std::uint8_t> seen_;      // By pixel of the stretch.
  std::vector<std::uint32_t> matched_;  // By point.
  std::vector<std::uint8_t> set_up_;    // Likewise.
};

double peak_signal_to_noise(const io::Image& right, const io::Image& actual) {
  std::uint64_t squares = 0;
  for (std::size_t i = 0; i < right.pixels.size(); ++i) {
    if (right.pixels[i] == actual.pixels[i]) continue;
    for (const int shift : {0, 8, 16}) {
      const int error = static_cast<int>(right.pixels[i] >> shift & 255) -
                        static_cast<int>(actual.pixels[i] >> shift & 255);
      squares += error * error;
    }
  }
  if (squares == 0) return HUGE_VAL;
  return 10 * std::log10(255.0 * 255 * 3 * static_cast<double>(right.pixels.size()) /
                         static_cast<double>(squares));
}

void note_spread(const std::string& quantity, const Spread& spread, bool with_means,
                 const Workload& workload, Measurement& result) {
  if (spread.count == 0) return;
  const std::string metric = quantity + "_max_error";
  const auto count = static_cast<double>(spread.count);
  result.figures.set(metric, spread.largest);
  if (with_means) {
    result.figures.set(quantity + "_mean_error", spread.sum / count);
    result.figures.set(quantity + "_rms_error", std::sqrt(spread.squares / count));
  }
  if (spread.largest == 0) return;
  const auto [tag, x, y] = spread.where;
  const std::string pixel = x < 0 ? "" : fmt::format(", at pixel ({}, {})", x, y);
  result.worst.push_back(
      {metric, scene_of(fmt::format("{} = {}{}", metric, spread.largest, pixel),
                        workload.state_of(tag), workload.last_canvas(), {workload.vertex(tag)})});
}

}  // namespace

Measurement measure_errors(const Config& resolved, const Reference& reference) {
  const Workload& workload = reference.workload();
  Meter meter(resolved, workload);
  io::ImageSink image;
  std::vector<Sink*> sinks{&meter};
  if (reference.picture()) {
    image.set_canvas(canvas_for(workload, resolved.max_samples));
    sinks.push_back(&image);
  }
  SinkTee tee(sinks);
  const auto engine = fixed::make_engine(resolved, tee);
  State state;
  for (std::size_t i = 0; i < reference.stretches(); ++i) {
    const auto stretch = reference.stretch(i);
    meter.begin(*stretch);
    workload.replay(stretch->first, stretch->first + stretch->points.size(), state, *engine);
    meter.end();
  }

  Measurement result;
  note_spread("size", meter.size, true, workload, result);
  note_spread("coverage", meter.coverage, true, workload, result);
  note_spread("alpha", meter.alpha, true, workload, result);
  // Else nothing can fade, and an error of 0 would meet any limit.
  if (reference.needs().samples > 1) note_spread("fade", meter.fade, false, workload, result);
  note_spread("coord", meter.coord, false, workload, result);
  const auto note_wrong = [&](const std::string& unit, std::uint64_t wrong, std::uint64_t right) {
    if (right == 0) return;
    result.figures.set("wrong_" + unit + "s", static_cast<double>(wrong));
    result.figures.set("wrong_" + unit + "_rate",
                       static_cast<double>(wrong) / static_cast<double>(right));
  };
  note_wrong("pixel", meter.wrong_pixels, reference.fragments());
  note_wrong("sample", meter.wrong_samples, reference.samples());
  if (const auto& right = reference.picture()) {
    result.figures.set("psnr", peak_signal_to_noise(*right, image.take_image()));
  }
  return result;
}

io::Image draw_picture(const Config& resolved, const Workload& workload) {
  io::ImageSink image;
  image.set_canvas(canvas_for(workload, resolved.max_samples));
  workload.replay(*fixed::make_engine(resolved, image));
  return image.take_image();
}

Figures measure_timing(const Config& resolved, const Workload& workload, const Traffic& traffic,
                       double clock_mhz) {
  static std::mutex one_kernel;  // SystemC keeps the current simulation in a global.
  const std::scoped_lock lock(one_kernel);
  SinkTee nobody;
  const auto engine = tlm::make_engine(resolved, nobody, {.traffic = traffic});
  workload.replay(*engine);
  const Counters counters = engine->finish();
  const auto cycles = static_cast<double>(counters.cycles);
  Figures figures;
  figures.set("points_per_clock", static_cast<double>(counters.points) / cycles);
  figures.set("quads_per_clock", static_cast<double>(counters.quads) / cycles);
  figures.set("frames_per_second", 1e6 * clock_mhz / cycles);
  for (std::size_t n = 0; n < Counters::kCount; ++n) {
    figures.set("counter." + Counters::name(n), static_cast<double>(counters[n]));
  }
  return figures;
}

std::string scene_of(const std::string& comment, const State& state, const Canvas& canvas,
                     std::vector<Vertex> vertices) {
  Recording recording;
  recording.canvas(canvas);
  State reset;
  write_changes(reset, state, recording);
  for (std::uint32_t i = 0; i < vertices.size(); ++i) vertices[i].tag = i;
  recording.draw(vertices);
  return "# " + comment + '\n' + io::to_scene(recording);
}

}  // namespace pru::explore
