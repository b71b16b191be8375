#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pru/core/bounds.hpp"
#include "pru/fixed/math.hpp"

namespace pru::fixed {

/// The cap of a grid line, from a table of quadratics. Twin of pru_cap_table.
///
/// With the line a depth d inside the disc, the cap is r² s(d / r). Level k of the table starts
/// where d / r falls below 2^(1 - 2k), and has a quadratic for each 2^-(index_bits + k) of d / r.
/// Dividing d by r gives the entry and a remainder e, and cap = r² c0 + e (r c1 + e c2).
class CapTable {
 public:
  struct Entry {
    std::uint64_t c0;
    std::uint32_t c1;
    std::uint32_t c2;
  };

  explicit CapTable(const Config& resolved);

  /// For 0 ≤ distance < radius, both with grid_bits fraction bits. The result is as Line::cap.
  [[nodiscard]] std::int32_t operator()(std::uint32_t radius, std::uint32_t distance) const {
    const std::uint32_t depth = radius - distance;
    // The most doublings of the depth that leave it below the radius.
    int doublings = std::countl_zero(depth) - std::countl_zero(radius);
    doublings -= depth << doublings >= radius ? 1 : 0;
    const int level = std::min((doublings + 1) >> 1, format_.index_bits);
    const std::uint32_t dividend = depth << level << format_.index_bits;
    const std::uint32_t index = std::min(dividend / radius, (1U << format_.index_bits) - 1);
    const std::uint64_t rest = dividend - index * radius;
    const Entry& entry = entries_[(level & 1) << format_.index_bits | index];

    const std::uint64_t constant = cut_product(std::uint64_t{radius} * radius, entry.c0,
                                               format_.constant.piece, format_.constant.dropped) >>
                                   (format_.constant.piece - 2);
    const std::uint64_t slope =
        (cut_product(radius, entry.c1, format_.linear.piece, format_.linear.dropped) +
         cut_product(rest, entry.c2, format_.quadratic.piece, format_.quadratic.dropped)) >>
        format_.linear.piece;
    // The 6 is about the middle of what the cuts may lose, and half a last bit for rounding.
    const std::uint64_t sum = cut_product(slope, rest, format_.last.piece, format_.last.dropped) +
                              (constant << (format_.last.piece - 2)) +
                              (std::uint64_t{6} << format_.last.piece);
    return static_cast<std::int32_t>(sum >> (format_.last.piece + 1) & cap_mask_);
  }

  /// By address: the level's lowest bit, then the quotient.
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

 private:
  CapFormat format_;
  std::vector<Entry> entries_;
  std::uint64_t cap_mask_;
};

}  // namespace pru::fixed
