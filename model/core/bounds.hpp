// Derived bounds on the fixed-point arithmetic, for any resolved configuration. They hold for every
// input, at the snapped position and size. docs/design/arithmetic.md has the derivations.
#pragma once

#include "pru/core/config.hpp"

namespace pru {

/// The shape of the table that `coverage_method = table` uses. It follows from area_bits and the
/// largest radius, so that each of its errors is at most a last bit or two of a cap.
struct CapFormat {
  explicit CapFormat(const Config& resolved);

  int index_bits;      ///< The table has 2^(index_bits + 1) entries.
  int constant_bits;   ///< Of c0. Each of the three coefficients has only fraction bits.
  int linear_bits;     ///< Of c1.
  int quadratic_bits;  ///< Of c2.

  /// The arguments of a cut product. Its result has `piece` guard bits.
  struct Cut {
    int piece;
    int dropped;
  };
  Cut constant;   ///< r² c0
  Cut linear;     ///< r c1
  Cut quadratic;  ///< e c2
  Cut last;       ///< e times the sum of those two
};

/// Of the cap that a grid line cuts from a disc of radius up to `radius`, before it is rounded.
double cap_bound(const Config& resolved, double radius);

/// Of a smooth point's coverage, in steps, with the half step of its own rounding.
double coverage_bound(const Config& resolved);

/// Of the fade factor, in steps, with the half step of its own rounding.
double fade_bound(const Config& resolved);

/// Of s and t.
double coord_bound(const Config& resolved);

/// Of an attenuated size before it is rounded, as a part of itself, if no coefficient is negative.
/// The promise needs 2^-(attenuation_bits + 1).
double attenuation_bound(const Config& resolved);

/// Whether all of these are within the promises. They are, unless an inner width was set too low.
bool keeps_promises(const Config& resolved);

}  // namespace pru
