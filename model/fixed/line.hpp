#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "pru/core/config.hpp"
#include "pru/fixed/cap_table.hpp"
#include "pru/fixed/math.hpp"

namespace pru::fixed {

/// What a grid line at distance t from the centre cuts from a disc of radius r. Both are 0 for a
/// line that does not cross the disc.
struct Line {
  std::int32_t chord;  ///< h = sqrt(r² - t²), rounded up; grid_bits fraction bits.
  std::int32_t cap;    ///< The quarter disc's area beyond t, modulo 2; area_bits fraction bits.
};

struct LineConstants {
  int grid_bits;
  int chord_bits;
  int steps;
  int cordic_bits;
  int area_bits;
  int radius_log2;
  int gain_bits;
  std::int64_t inverse_gain;            ///< 1 / K; gain_bits fraction bits.
  std::int64_t quarter_pi;              ///< area_bits + 2 radius_log2 + 2 fraction bits.
  std::array<std::int64_t, 16> angles;  ///< atan(2^-i); cordic_bits + radius_log2 fraction bits.
};

/// Evaluates grid lines. Lengths have grid_bits fraction bits. Twin of pru_cap_cordic or
/// pru_cap_table, and of pru_quarter.
///
/// By CORDIC, cap = (r² φ - t h) / 2, where φ = atan2(h, t). A few CORDIC rotations give most of φ
/// as z, and leave y = K r sin(φ - z), so r² φ is r (r z + y / K) to third order in what remains.
class LineUnit {
 public:
  explicit LineUnit(const Config& resolved);

  [[nodiscard]] Line operator()(std::int64_t radius, std::int64_t offset) const;

  /// Line::chord alone.
  [[nodiscard]] static std::int32_t chord(std::int64_t radius, std::int64_t offset) {
    const std::int64_t radicand = (radius - offset) * (radius + offset);
    return radicand > 0 ? static_cast<std::int32_t>(isqrt_up(radicand)) : 0;
  }

  /// πr² / 4, in the format of Line::cap.
  [[nodiscard]] std::int32_t quarter(std::int64_t radius) const;

  [[nodiscard]] const LineConstants& constants() const { return c_; }
  /// Set if the caps come from a table.
  [[nodiscard]] const std::optional<CapTable>& table() const { return table_; }

 private:
  LineConstants c_;
  std::optional<CapTable> table_;
};

}  // namespace pru::fixed
