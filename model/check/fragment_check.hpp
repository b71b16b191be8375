#pragma once

#include <optional>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/exact/footprint.hpp"

namespace pru::check {

/// The values that a design's fragments carry, beside their pixel. The others are not judged.
struct Fields {
  bool mask = true;
  bool coverage = true;
  bool fade = true;
  bool s = true;
  bool t = true;
  bool alpha = true;
  bool color = true;
  bool z = true;
};

/// The largest errors that pass.
struct Tolerances {
  double coverage = 0;
  double fade = 0;
  double coord = 0;  ///< Of s and t.
  double alpha = 0;  ///< From vertex alpha × coverage × fade, as the fragment states them.
  double z = 0;
};

/// The tolerance "less than one step" of a value with `bits` bits for [0, 1].
constexpr double under_one_step(int bits) { return (1 - 1e-9) / ((1 << bits) - 1); }

/// The largest errors seen, in the units of the values.
struct WorstErrors {
  double position = 0;
  double size = 0;         ///< Of sizes that are not attenuated.
  double attenuation = 0;  ///< As a part of the allowance, in the promised domain.
  double fade = 0;
  double coverage = 0;
  double coord = 0;
  double alpha = 0;
};

/// The first value of `actual` that is too far from `expected`, whose fade and alpha are given
/// apart, as the ranges of right values.
std::optional<Fault> compare_values(const Fragment& expected, const exact::Range& fades,
                                    const exact::Range& alphas, const Fragment& actual,
                                    const Tolerances& tolerances, const Fields& fields);

/// Holds the fragments of one point, in any order, to its footprint. It keeps a bit for each pixel.
///
///     FragmentCheck check(footprint, clip, tolerances, fields, {fade, fade});
///     for (const Fragment& fragment : fragments) if (auto fault = check.take(fragment)) ...
///     if (auto fault = check.next_missing()) ...
class FragmentCheck {
 public:
  /// `fades` are the right values of fade, before its tolerance.
  FragmentCheck(exact::Footprint footprint, const Box& clip, const Tolerances& tolerances,
                const Fields& fields, const exact::Range& fades);

  /// Raises `worst`, if given, by this fragment's errors.
  std::optional<Fault> take(const Fragment& actual, WorstErrors* worst = nullptr);
  /// After the last fragment: each call gives another one that should have come.
  std::optional<Fault> next_missing();

  [[nodiscard]] const exact::Footprint& footprint() const { return footprint_; }

 private:
  [[nodiscard]] exact::Range right_alphas(const Fragment& expected, const Fragment& actual) const;

  exact::Footprint footprint_;
  Box clip_;
  Tolerances tolerances_;
  Fields fields_;
  exact::Range fades_;
  int columns_;
  std::vector<bool> seen_;
  int scanned_ = 0;
};

}  // namespace pru::check
