#include "tb/verify/regress/coverage/size_coverage.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <tuple>

#include "pru/exact/size.hpp"

namespace pru::regress {
namespace {

using stimulus::Grid;
using stimulus::Input;

std::string_view side_of(double value, double bound) {
  return value < bound ? "below" : value == bound ? "at" : "above";
}

class SizeSampler {
 public:
  SizeSampler(const check::Submission& input, const Point& point, const stimulus::Scope& scope,
              Coverage& coverage)
      : vertex_(input.vertex),
        state_(input.state),
        point_(point),
        scope_(scope),
        profile_(scope.profile()),
        limits_(profile_.limits),
        shape_(state_.shape(limits_.max_samples)),
        coverage_(coverage) {}

  void sample_size() {
    const bool clamps = state_.has(control::kAttenuate);
    const bool attenuates = exact::attenuates(state_);
    coverage_.hit("size_source", {shape(), size_source({vertex_, state_}),
                                  attenuates ? "on" : (clamps ? "identity" : "off")});
    const exact::Range user = exact::user_clamp(state_);
    if (user.low > user.high) coverage_.hit("crossed_clamp", {shape()});
    sample_fade();
    if (attenuates) return sample_attenuation();

    const double size = exact::requested_size(vertex_, state_);
    const double step = profile_.size_granularity;
    const exact::Range sizes = profile_.sizes(state_);
    const Grid grid = scope_.size_grid(state_);
    for (const auto& [name, bound] : {std::pair{"min", user.low},
                                      {"max", user.high},
                                      {"least", sizes.low},
                                      {"largest", sizes.high}}) {
      const bool is_fixed =
          (name == std::string_view("min") && !scope_.grid(Input::kSizeMin).varies()) ||
          (name == std::string_view("max") && !scope_.grid(Input::kSizeMax).varies());
      if (bound > 0 && !is_fixed && std::abs(size - bound) <= 2 * std::max(step, grid.step())) {
        coverage_.hit("size_clamp", {shape(), name, side_of(size, bound)});
      }
    }
    if (!user.contains(size) || !sizes.contains(size)) return;
    for (const auto& [name, period, offset] :
         {std::tuple{"half_pixel", 1., 0.5}, {"half_step", step, sizes.low + step / 2}}) {
      for (const std::string_view side :
           sides_of_tie(static_cast<float>(size), grid, period, offset)) {
        coverage_.hit("size_tie", {shape(), name, side});
      }
    }
  }

 private:
  [[nodiscard]] std::string_view shape() const { return shape_name(shape_); }

  void sample_fade() {
    const double threshold = exact::fade_threshold(state_, limits_);
    coverage_.hit("fade", {shape(), threshold == 0 ? "disabled"
                                    : threshold > limits_.sizes(shape_).high
                                        ? "threshold_past_largest"
                                        : side_of(point_.derived, threshold)});
  }

  void sample_attenuation() {
    const std::string_view distance = state_.has(control::kEyeZOnly) ? "z_only" : "euclidean";
    std::string terms;
    for (const auto& [letter, reg] : {std::pair{'a', Reg::kAttenuationA},
                                      {'b', Reg::kAttenuationB},
                                      {'c', Reg::kAttenuationC}}) {
      if (state_.get_float(reg) != 0) terms += letter;
    }
    coverage_.hit("attenuation_terms", {terms.empty() ? "none" : terms, distance});
    const double d = std::sqrt(exact::squared_eye_distance(vertex_, state_));
    coverage_.hit("eye_distance", {d == 0          ? "zero"
                                   : d < 0x1p-4    ? "below_range"
                                   : d <= 0x1p15   ? "in_range"
                                   : std::isinf(d) ? "infinite"
                                                   : "above_range",
                                   distance});
    const auto parts = exact::attenuation_terms(vertex_, state_);
    const double sum = std::accumulate(parts.begin(), parts.end(), 0.);
    coverage_.hit("denominator", {shape(), std::isnan(sum)   ? "nan"
                                           : sum < 0         ? "negative"
                                           : sum == 0        ? "zero"
                                           : sum < 1         ? "enlarges"
                                           : std::isinf(sum) ? "infinite"
                                                             : "shrinks"});
  }

  const Vertex& vertex_;
  const State& state_;
  const Point& point_;
  const stimulus::Scope& scope_;
  const check::Profile& profile_;
  const exact::Limits& limits_;
  Shape shape_;
  Coverage& coverage_;
};

}  // namespace

void cover_size(const check::Submission& input, const Point& point, const stimulus::Scope& scope,
                Coverage& coverage) {
  SizeSampler(input, point, scope, coverage).sample_size();
}

std::string_view size_source(const check::Submission& input) {
  if (!input.state.has(control::kVertexSize)) return "state";
  return (input.vertex.flags & Vertex::kSizeWritten) != 0 ? "vertex" : "unwritten";
}

Words sides_of_tie(float value, const Grid& grid, double period, double offset) {
  if (!(std::abs(value) < 4096)) return {};  // Farther out, most floats are near a tie.
  const auto is_tie = [&](double at) {
    return std::round((at - offset) / period) * period + offset == at;
  };
  Words sides;
  if (is_tie(value)) sides.emplace_back("at");
  if (const float next = grid.above(value); next > value && is_tie(next))
    sides.emplace_back("below");
  if (const float next = grid.below(value); next < value && is_tie(next))
    sides.emplace_back("above");
  return sides;
}

}  // namespace pru::regress
