#include "tb/explore/area_estimate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "pru/core/latencies.hpp"

namespace pru::explore {
namespace {

// Rough areas of one bit of each. Only their ratios matter.
constexpr double kFlop = 150;    // With its enable.
constexpr double kStored = 180;  // In a ring or a FIFO, with its share of the read multiplexer.
constexpr double kAdd = 170;
constexpr double kProduct = 200;
constexpr double kMux = 45;

int bits_for(int count) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1)));
}

/// pru_mul, of which only the low `kept` bits are used.
double multiplier(int a, int b, int kept = 128) {
  kept = std::min(kept, a + b);
  int cells = 0;
  for (int row = 0; row < b; ++row) cells += std::clamp(kept - row, 0, a);
  const int registers = std::min(kept, a + b / 2) + 2 * kept - b / 2;
  return cells * kProduct + registers * kFlop;
}

double square_root(int bits) {
  const double stages = std::ceil(1.0 * bits / Latencies::kRootStepsPerStage);
  return bits * (bits / 2.0 + 2) * (kAdd + kMux) + stages * 2 * bits * kFlop;
}

double divider(int width, int bits) {
  const double stages = std::ceil(1.0 * bits / Latencies::kDivideStepsPerStage);
  return bits * width * (kAdd + kMux) + (stages - 1) * (2 * width + bits / 2.0) * kFlop;
}

/// The widths of rtl/pru_pkg.sv, and the area that each module would have at those prices.
class Bill {
 public:
  explicit Bill(const Config& resolved) : c_(resolved), stages_(resolved) {}

  [[nodiscard]] double distance() const {
    const int bits = c_.distance_bits;
    return 3 * (multiplier(bits, bits) * 0.8 + bits * (2 * kFlop + 5 * kMux) + 8 * kAdd) +
           2 * bits * (2 * kAdd + kFlop) + square_root(bits + 1) +
           ((bits + 3) * (stages_.distance - 5) + 8 * stages_.distance) * kFlop;
  }

  [[nodiscard]] double attenuation() const {
    const int bits = c_.rsqrt_bits;
    const int index = (bits - 4) / 2;
    const double table = (2 << index) * (2 * bits - index) * 5.0;
    return 2 * multiplier(c_.distance_bits + 2, c_.coefficient_bits) + 330 * kFlop + 90 * kAdd +
           (bits + 7) * (5 * (kFlop + kAdd) + 20 * kMux) + table +
           (bits - index) * (bits + 1 - index) * kProduct + (7 * bits - 4 * index) * kFlop;
  }

  [[nodiscard]] double size() const {
    return multiplier(c_.rsqrt_bits + 1, 24) + (c_.rsqrt_bits + 25) * 5 * kMux + 40 * kFlop +
           size_ * (5 * kFlop + 6 * kAdd + 16 * kMux);
  }

  [[nodiscard]] double fade() const {
    const int bits = c_.fade_ratio_bits;
    return (2 * size_ * stages_.fade + 50) * kFlop + size_ * (3 * kAdd + 12 * kMux) +
           divider(bits + 3, bits) + multiplier(bits, bits) * 0.8 + 3 * bits * kAdd;
  }

  [[nodiscard]] double bounds() const {
    return (3 * point_ + 250) * kFlop + (8 * position_ + 250) * kAdd;
  }

  [[nodiscard]] double delay() const {
    const int token = 96 + 16 + 2 * (position_ + 1);
    const int before_size = stages_.distance + stages_.attenuation;
    const int step = shared_ + 2 * position_ + size_ + 47;
    const int geometry = 2 * offset_ + size_ + 4 * cap_ + 10;
    return kStored * (token * (before_size + stages_.size - 2 + stages_.fade) + 32 * before_size +
                      step * (stages_.rows - 4) + place_ * (stages_.cover - 1) +
                      geometry * (stages_.cover - 6));
  }

  [[nodiscard]] double fifo() const {
    return kStored *
           (point_ * c_.point_fifo_depth + row_ * c_.row_fifo_depth + quad_ * c_.quad_fifo_depth);
  }

  [[nodiscard]] double line() const {
    const int steps = c_.cordic_steps;
    const int chord = c_.radius_log2() + 1 + c_.chord_bits;
    const int vector = c_.radius_log2() + 1 + c_.cordic_bits;
    const int rest = std::max(vector + 3 - steps, 7);
    const int root_stages = (chord + 1) / Latencies::kRootStepsPerStage;
    const int cordic_stages = stages_.line - 10 - root_stages;
    const double rotation = 3 * vector + 5 - steps / 2.0;
    const int triangle = c_.grid_bits() + c_.chord_bits + 2;
    const int twice = c_.grid_bits() + c_.cordic_bits + 2;
    return multiplier(radius_, radius_) + square_root(chord) +
           rotation * ((steps - 1.5) * (kAdd + kMux) + cordic_stages * kFlop) +
           multiplier(vector + 1, radius_) + multiplier(rest, rest) * 0.5 +
           multiplier(vector + 2, radius_, twice) + multiplier(chord, radius_, triangle) +
           (radius_ * 2 * stages_.line + triangle * (cordic_stages + 3) + vector) * kFlop +
           (4 * radius_ + vector + twice) * kAdd;
  }

  [[nodiscard]] double quarter() const {
    const int pi_bits = c_.area_bits + 2 * c_.radius_log2() + 2;
    return multiplier(radius_, radius_) * 0.8 + multiplier(2 * radius_ - 1, pi_bits) * 0.5;
  }

  [[nodiscard]] double span() const { return row_ * (3 * kFlop + kAdd); }
  [[nodiscard]] double walk() const { return 3 * row_ * kFlop + 15 * disc_offset_ * kAdd; }

  [[nodiscard]] double area() const {
    const int bits = std::max(2 * c_.grid_bits(), c_.area_bits) + 1;
    return multiplier(disc_offset_, disc_offset_, 2 * c_.grid_bits() + 1) +
           (4 * disc_offset_ + 9 * cap_ + 13 * bits + 4 * c_.coverage_bits) * kFlop +
           (18 * cap_ + 14 * c_.grid_bits() + 16 * bits + 8 * c_.coverage_bits) * kAdd;
  }

  [[nodiscard]] double disc_samples() const {
    if (c_.max_samples == 1) return 0;
    // Every pattern up to the largest has its own comparators, and lines as it needs them.
    const int lines = std::min(32, 4 * c_.max_samples - 4);
    const int comparators = 4 * (2 * c_.max_samples - 2);
    return 3 * multiplier(disc_offset_, disc_offset_) * 0.8 + 6 * disc_offset_ * (kFlop + kAdd) +
           (disc_offset_ + 9) * (2 * lines * (kFlop + 1.5 * kAdd) + comparators * 0.4 * kAdd);
  }

  [[nodiscard]] double square_samples() const {
    if (c_.max_samples == 1) return 0;
    return 6 * offset_ * kAdd + (84 + 8 * c_.max_samples) * kFlop + 8 * c_.max_samples * kMux;
  }

  [[nodiscard]] double reciprocal() const {
    return size_ * (kFlop + 6 * kMux) +
           divider(size_, c_.reciprocal_bits + 1 + c_.small_sprite_bits());
  }

  [[nodiscard]] double coords() const {
    const int bits = c_.reciprocal_bits + 1 + c_.small_sprite_bits();
    return multiplier(offset_, bits + 1) + 2 * bits * kFlop +
           2 * (offset_ + bits) * (kFlop + kAdd + 3 * kMux) + 2 * coord_ * (2 * kFlop + kAdd);
  }

  [[nodiscard]] double assemble() const { return quad_ * (kFlop + kMux) + 4 * 8 * 12 * kProduct; }

  /// The top level, the registers, the counters and the stages' glue, which vary little.
  [[nodiscard]] double others() const { return (1500 + 5 * point_) * kFlop + 900 * kAdd; }

 private:
  const Config& c_;
  Latencies stages_;
  int position_ = 16 + c_.subpixel_bits;
  int size_ = bits_for(c_.max_size + 1) + c_.size_frac_bits;
  int disc_offset_ = bits_for((1 << c_.radius_log2()) + 3) + 1 + c_.grid_bits();
  int offset_ = std::max(disc_offset_, bits_for(c_.max_size / 2 + 4) + 1 + c_.grid_bits());
  int radius_ = c_.radius_log2() + 1 + c_.grid_bits();
  int cap_ = c_.area_bits + 1;
  int coord_ = c_.coord_bits + 3;
  int shared_ = 96 + 7 + c_.fade_bits;
  int point_ = shared_ + 2 * position_ + size_ + 60;
  int row_ = shared_ + position_ + offset_ + size_ + 43 + 3 * radius_ + 4 * cap_;
  int place_ = shared_ + 30;
  int quad_ = 96 + c_.fade_bits + 58 + 4 * (c_.max_samples + c_.coverage_bits + coord_);
};

struct ModuleArea {
  const char* name;
  double (Bill::*price)() const;
  double synthesized;  ///< All its instances, at the default: `scripts/synthesize` prints them.
};

constexpr auto kModuleAreas = std::to_array<ModuleArea>({
    {"area", &Bill::area, 227477},
    {"assemble", &Bill::assemble, 125493},
    {"attenuation", &Bill::attenuation, 323276},
    {"bounds", &Bill::bounds, 238452},
    {"coords", &Bill::coords, 265978},
    {"delay", &Bill::delay, 3612746},
    {"disc_samples", &Bill::disc_samples, 1196505},
    {"distance", &Bill::distance, 337550},
    {"fade", &Bill::fade, 222826},
    {"fifo", &Bill::fifo, 1041049},
    {"line", &Bill::line, 2772846},
    {"quarter", &Bill::quarter, 158301},
    {"reciprocal", &Bill::reciprocal, 155030},
    {"size", &Bill::size, 172298},
    {"span", &Bill::span, 214094},
    {"square_samples", &Bill::square_samples, 73589},
    {"walk", &Bill::walk, 185281},
    {"others", &Bill::others, 689302},
});

}  // namespace

Figures estimate_area(const Config& resolved) {
  const Config calibrated = Config{}.resolved();
  const Bill at_default(calibrated);
  const Bill bill(resolved);
  Figures figures;
  double total = 0;
  for (const auto& [name, price, synthesized] : kModuleAreas) {
    const double area = std::round(synthesized * (bill.*price)() / (at_default.*price)());
    figures.set(std::string("area_estimate.") + name, area);
    total += area;
  }
  figures.set("area_estimate", total);
  return figures;
}

}  // namespace pru::explore
