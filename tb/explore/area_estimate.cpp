#include "tb/explore/area_estimate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "pru/core/latencies.hpp"

namespace pru::explore {
namespace {

// The area of one bit of each, in µm², as synthesis maps it.
constexpr double kFlop = 161;  // With its enable.
constexpr double kResetFlop = 241;
constexpr double kStored = 203;  // In a ring or a FIFO, with its share of the read multiplexer.
constexpr double kAdd = 200;
constexpr double kCompare = 133;
constexpr double kProduct = 205;
constexpr double kMux = 55;

int bits_for(int count) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1)));
}

/// The registers of a pru_pipe.
int words(int stages, int interval) { return (std::max(stages, 0) + interval - 1) / interval; }

/// pru_mul, of which only the low `kept` bits are used.
double multiplier(int a, int b, int interval = 1, int kept = 128) {
  kept = std::min(kept, a + b);
  const int rows = interval < 4 ? b : words(b, std::min(interval - 1, 4));
  int cells = 0;
  for (int row = 0; row < rows; ++row) cells += std::clamp(kept - row, 0, a);
  const double loop = interval < 4 ? 0 : (a + b) * kFlop + b * kMux + kept * kAdd / 2;
  return cells * kProduct + kept * kFlop + loop;
}

double squares(int bits, int count, int interval) {
  const bool in_turn = interval >= 4 && count > 1;
  return (in_turn ? 1 : count) * bits * bits / 2.0 * kProduct + 2 * bits * kFlop +
         (in_turn ? count * bits * (kFlop + kMux) + 2 * bits * kAdd : 0);
}

/// Of pru_isqrt or pru_divide: `stages` pairs of subtractors, or one for each loop.
double recurrence(int stages, double width, int state, int interval) {
  const double pair = 2 * width * (kAdd + 2 * kMux) + state * kFlop;
  return interval < 4 ? stages * pair : words(stages, interval - 1) * (pair + state * kMux);
}

double square_root(int bits, int interval) {
  return recurrence(std::max(bits - 4, 1) / 2, interval < 4 ? 0.75 * bits : bits, 2 * bits,
                    interval) +
         12 * kAdd;
}

/// The widths of rtl/pru_pkg.sv, and the area that each module would have at those prices.
class Bill {
 public:
  explicit Bill(const Config& resolved) : c_(resolved), stages_(resolved) {}

  [[nodiscard]] double distance() const {
    const int bits = c_.distance_bits;
    return c_.with_attenuation * (3 * (bits * (2 * kFlop + 5 * kMux) + 8 * (kFlop + 2 * kAdd)) +
                                  squares(bits, 3, setup_) + square_root(bits + 1, setup_) +
                                  (bits + 14) * words(stages_.distance - 3, setup_) * kFlop);
  }

  [[nodiscard]] double attenuation() const {
    const int bits = c_.rsqrt_bits;
    const int index = (bits - 4) / 2;
    const double table = (2 << index) * (2 * bits - index) * 5.0;
    return c_.with_attenuation *
           (2 * multiplier(c_.distance_bits + 2, c_.coefficient_bits, setup_) + 96 * copy_ +
            110 * (kFlop + kAdd) + (bits + 7) * (5 * kFlop + 3 * kAdd + 20 * kMux) + table +
            multiplier(bits - index, bits + 1 - index) + (4 * bits - 2 * index) * kFlop);
  }

  [[nodiscard]] double size() const {
    const double range = size_ * (2 * kFlop + kAdd + kCompare + 6 * kMux);
    return range +
           c_.with_attenuation *
               (multiplier(c_.rsqrt_bits + 1, 24, setup_) + (c_.rsqrt_bits + 25) * 4 * kMux +
                size_ * (3 * kFlop + kAdd + 3 * kCompare + 14 * kMux + copy_));
  }

  [[nodiscard]] double fade() const {
    if (!c_.has_fade()) return 0;
    const int bits = c_.fade_ratio_bits;
    return 40 * copy_ + size_ * (3 * kFlop + 3 * kAdd + 12 * kMux) + squares(bits, 1, 1) +
           recurrence((bits + 1) / 2, bits + 3, 2 * bits + 9, setup_) + 3 * bits * kAdd +
           c_.fade_bits * kFlop;
  }

  [[nodiscard]] double bounds() const {
    const double axes = 150 * copy_ + (4 * position_ + 3 * size_ + 190) * kFlop +
                        (6 * position_ + 3 * size_ + 130) * kAdd;
    if (chord_ == 0) return axes;
    return axes + chord(setup_) + 130 * kAdd +
           (2 * position_ + size_ + 80) * words(stages_.bounds - 2, setup_) * kFlop;
  }

  [[nodiscard]] double reciprocal() const {
    if (c_.with_coords == 0) return 0;
    const double normalize = size_ * 9 * kMux;
    if (c_.coord_method == Config::kDivide) {
      return normalize + 2 * size_ * kFlop +
             recurrence((scale_ - 4) / 2, size_, 2 * size_ + scale_ / 2, setup_);
    }
    const int index = (c_.reciprocal_bits - 1) / 2;
    const int offset = c_.reciprocal_bits + 2 - index;
    return normalize + (1 << index) * (2 * offset + index) * 5.0 + multiplier(offset, offset) +
           4 * offset * kFlop;
  }

  /// The rest of setup: the side data, and the enables.
  [[nodiscard]] double setup() const {
    const int all = stages_.setup();
    const int before_bounds = words(all - stages_.bounds, setup_);
    const int flags = c_.writes_in_flight != 0 ? 17 : 1;
    const int sizes = c_.has_fade() ? c_.with_setup_port * words(stages_.fade, setup_) +
                                          words(all - stages_.reciprocal - stages_.size -
                                                    stages_.attenuation - stages_.distance - 1,
                                                setup_)
                                    : 0;
    return kFlop * (64 * words(all, setup_) + (2 * position_ + 34 + flags) * before_bounds +
                    32 * words(stages_.distance + stages_.attenuation, setup_) + size_ * sizes) +
           (1 + c_.writes_in_flight) * all * kResetFlop + (25 + position_) * 10 * kMux;
  }

  [[nodiscard]] double fifo() const {
    const auto slots = [](int depth) { return depth * (depth == 1 ? kFlop : kStored); };
    return point_ * slots(c_.point_fifo_depth) + row_ * slots(c_.row_fifo_depth) +
           quad_ * slots(c_.quad_fifo_depth);
  }

  [[nodiscard]] double rows() const {
    const double step = row_ * kFlop + 50 * kAdd;
    if (chord_ == 0) return step;
    const int interval = Latencies::interval(c_.row_rate);
    return step + chord(interval) + row_ * (1 + words(stages_.rows - 2, interval)) * kFlop +
           100 * kAdd;
  }

  /// The walk, and the side data behind it.
  [[nodiscard]] double cover() const {
    const int geometry = 2 * offset_ + size_ + scale_ + 6;
    return 40 * kAdd + kFlop * (place_ * (1 + words(stages_.cover, quad_interval_)) +
                                geometry * (1 + words(stages_.cover - 2, quad_interval_)));
  }

  [[nodiscard]] double lines() const {
    const int units = quad_interval_ == 1 ? 3 : quad_interval_ == 2 ? 2 : 1;
    const double unit = c_.coverage_method == Config::kTable ? table_cap() : cordic_cap();
    const int pi_bits = c_.area_bits + 2 * c_.radius_log2() + 2;
    return c_.with_smooth * (units * unit + (2 * radius_ * pi_bits / 4.0) * kProduct +
                             (8 * cap_ + 3 * radius_ + 7 * stages_.line) * (kFlop + 2 * kMux));
  }

  [[nodiscard]] double room() const {
    if (c_.with_smooth == 0 && !c_.has_sampled()) return 0;
    return squares(radius_, 1, 1) + squares(disc_offset_ - 1, 2, quad_interval_) +
           (6 * radius_ + room_) * kFlop + 4 * radius_ * kAdd;
  }

  [[nodiscard]] double area() const {
    const int product = 2 * c_.subpixel_bits + 1;
    const int bits = std::max(product, cap_);
    return c_.with_smooth * (multiplier(product, product, 1, product) + 11 * room_ * kAdd +
                             9 * bits * (kFlop + kMux) +
                             (12 * cap_ + 4 * product + 14 * bits + 4 * c_.coverage_bits) * kAdd +
                             (40 + 4 * c_.coverage_bits) * kFlop);
  }

  [[nodiscard]] double samples() const {
    if (c_.max_samples == 1) return 0;
    const double square = 4 * offset_ * kAdd + 27 * kFlop + 4 * c_.max_samples * (kFlop + 4 * kMux);
    if (!c_.has_sampled()) return square;
    const int lanes = std::min(2 * c_.max_samples - 2, 16);
    const double first = lanes * room_ * (kAdd + kCompare + kMux) + 9 * room_ * (kAdd + kFlop) +
                         4 * c_.max_samples * kFlop;
    return square + first +
           (quad_interval_ >= 4 ? 3 * room_ * kFlop : lanes * room_ * (kFlop + 3 * kCompare));
  }

  [[nodiscard]] double coords() const {
    const int bits = scale_ - bits_for(size_);
    if (c_.with_coords == 0) return 0;
    if (c_.coord_method == Config::kTable) {
      return 2 * (0.8 * coord_ * bits * kProduct + (3 * coord_ + scale_) * kFlop +
                  coord_ * (2 * kAdd + 9 * kMux));
    }
    return 2 *
           (multiplier(offset_, bits, quad_interval_, offset_ + c_.reciprocal_bits + 1) +
            (scale_ + 2 * coord_) * kFlop + 2 * (offset_ + bits) * kAdd + 2 * coord_ * 5 * kMux);
  }

  [[nodiscard]] double assemble() const {
    const int alphas = c_.with_smooth != 0 ? 4 : c_.has_fade() ? 1 : 0;
    return alphas * 8 * 10 * kProduct + (quad_ - 110) * kMux;
  }

  [[nodiscard]] double registers() const {
    const int bits = 232 + 160 * c_.with_attenuation + 32 * c_.with_fade;
    return bits * (kResetFlop + kMux) + c_.with_counters * 12 * 48 * 350;
  }

 private:
  [[nodiscard]] double chord(int interval) const {
    return 2 * chord_ * (kFlop + kAdd) + multiplier(chord_ + 1, chord_, interval) +
           square_root(chord_, interval);
  }

  [[nodiscard]] double cordic_cap() const {
    const int steps = c_.cordic_steps;
    const int root = c_.radius_log2() + 1 + c_.chord_bits;
    const int vector = c_.radius_log2() + 1 + c_.cordic_bits;
    const int rest = std::max(vector + 3 - steps, 7);
    const double rotation = 3 * vector + 5 - steps / 2.0;
    const int triangle = c_.grid_bits() + c_.chord_bits + 2;
    const int twice = c_.grid_bits() + c_.cordic_bits + 2;
    return multiplier(radius_, radius_) + square_root(root, 1) +
           rotation * ((steps - 1.5) * (kAdd + kMux) + steps / 2.0 * kFlop) +
           multiplier(vector + 1, radius_) + multiplier(rest, rest) * 0.35 +
           multiplier(vector + 2, radius_, 1, twice) + multiplier(root, radius_, 1, triangle) +
           (radius_ * 1.5 * stages_.line + triangle * (steps / 2.0 + 2) + vector) * kFlop +
           (4 * radius_ + vector + twice) * kAdd;
  }

  [[nodiscard]] double table_cap() const {
    const CapFormat format(c_);
    const int entry = format.constant_bits + format.linear_bits + format.quadratic_bits;
    const int cells = std::min(2 * radius_, cap_ + 3) * format.constant_bits +
                      std::min(radius_, cap_) * (format.linear_bits + format.quadratic_bits) +
                      radius_ * (cap_ + 1);
    return cells * kProduct + (2 << format.index_bits) * entry * 5.0 +
           radius_ * (format.index_bits + 3) * (kAdd + 2 * kMux) +
           (entry + 2 * cap_ + radius_ * (2 * stages_.line + 3)) * kFlop;
  }

  const Config& c_;
  Latencies stages_;
  int setup_ = Latencies::interval(c_.setup_rate);
  int quad_interval_ = Latencies::interval(c_.quad_rate);
  double copy_ = c_.writes_in_flight * kResetFlop;  // A bit of a stage's own copy of the state.
  int position_ = 16 + c_.subpixel_bits;
  int size_ = bits_for(c_.max_size + 1) + c_.size_frac_bits;
  int disc_offset_ = bits_for((1 << c_.radius_log2()) + 3) + 1 + c_.subpixel_bits;
  int offset_ = std::max(disc_offset_, bits_for(c_.max_size / 2 + 4) + 1 + c_.subpixel_bits);
  int radius_ = c_.radius_log2() + 1 + c_.grid_bits();
  int chord_ = c_.span_fraction_bits() == 0 ? 0 : c_.radius_log2() + 1 + c_.span_fraction_bits();
  int room_ = bits_for((4 << c_.radius_log2()) + 7) + 5 + std::max(c_.subpixel_bits, 5);
  int cap_ = c_.area_bits + 1;
  int coord_ = c_.with_coords * (c_.coord_bits + 3 + c_.small_sprite_bits());
  int scale_ =
      c_.with_coords * (c_.reciprocal_bits + bits_for(size_) +
                        (c_.coord_method == Config::kTable ? 3 : 1 + c_.small_sprite_bits()));
  int fade_ = c_.has_fade() ? c_.fade_bits : 1;
  int shared_ = 96 + 7 + fade_;
  int point_ = shared_ + scale_ + 2 * position_ + size_ + 60;
  int row_ = shared_ + scale_ + position_ + offset_ + size_ + 48;
  int place_ = shared_ + 30;
  int quad_ =
      96 + fade_ + 26 + 4 * (c_.max_samples + c_.with_smooth * (8 + c_.coverage_bits) + coord_);
};

}  // namespace

Figures estimate_area(const Config& resolved) {
  const Bill bill(resolved);
  Figures figures;
  double total = 0;
  for (const auto& [name, price] : {std::pair{"area", &Bill::area},
                                    {"assemble", &Bill::assemble},
                                    {"attenuation", &Bill::attenuation},
                                    {"bounds", &Bill::bounds},
                                    {"coords", &Bill::coords},
                                    {"cover", &Bill::cover},
                                    {"distance", &Bill::distance},
                                    {"fade", &Bill::fade},
                                    {"fifo", &Bill::fifo},
                                    {"lines", &Bill::lines},
                                    {"reciprocal", &Bill::reciprocal},
                                    {"registers", &Bill::registers},
                                    {"room", &Bill::room},
                                    {"rows", &Bill::rows},
                                    {"samples", &Bill::samples},
                                    {"setup", &Bill::setup},
                                    {"size", &Bill::size}}) {
    const double area = std::round((bill.*price)());
    figures.set(std::string("area_estimate.") + name, area);
    total += area;
  }
  figures.set("area_estimate", total);
  return figures;
}

}  // namespace pru::explore
