#include "pru/check/allowance.hpp"

#include <cmath>
#include <numeric>

namespace pru::check {
namespace {

bool in_promised_domain(const Submission& input) {
  const auto zero_or_within = [](double value, const exact::Range& range) {
    return value == 0 || range.contains(std::abs(value));
  };
  const State& state = input.state;
  for (const Reg reg : {Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC}) {
    if (!zero_or_within(state.get_float(reg), {0x1p-30, 0x1p15})) return false;
  }
  if (exact::requested_size(input.vertex, state) > 65536) return false;
  if (state.get_float(Reg::kAttenuationB) == 0 && state.get_float(Reg::kAttenuationC) == 0) {
    return true;
  }
  return zero_or_within(std::sqrt(exact::squared_eye_distance(input.vertex, state)),
                        {0x1p-4, 0x1p15});
}

}  // namespace

std::optional<exact::Range> attenuated_sizes(const Submission& input,
                                             const AttenuationError& error) {
  const double size = exact::requested_size(input.vertex, input.state);
  if (!exact::attenuates(input.state) || std::isinf(size)) return exact::Range{size, size};

  const std::array<double, 3> terms = exact::attenuation_terms(input.vertex, input.state);
  const double denominator = std::accumulate(terms.begin(), terms.end(), 0.0);
  const bool nan_coefficient = std::ranges::any_of(terms, [](double t) { return std::isnan(t); });
  if (nan_coefficient)
    return exact::Range{exact::attenuate(size, denominator), exact::attenuate(size, denominator)};
  if (!in_promised_domain(input)) return std::nullopt;

  // Terms of both signs cancel, and leave their errors behind.
  double slack = 0;
  if (std::ranges::min(terms) < 0) {
    for (const double term : terms) slack += std::abs(term) * error.fraction / 2;
  }
  const double low = exact::attenuate(size, denominator + slack);
  const double high = exact::attenuate(size, denominator - slack);
  return exact::Range{std::min(low - error.pixels, low * (1 - error.fraction)),
                      std::max(high + error.pixels, high * (1 + error.fraction))};
}

bool near_clip_box(const Submission& input, double width) {
  const Box clip = input.state.clip_box();
  const double reach = width / 2 + 2;
  return !clip.empty() && exact::Range{clip.x0 - reach, clip.x1 + reach}.contains(input.vertex.x) &&
         exact::Range{clip.y0 - reach, clip.y1 + reach}.contains(input.vertex.y);
}

}  // namespace pru::check
