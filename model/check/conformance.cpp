#include "pru/check/conformance.hpp"

#include <fmt/format.h>

#include <tuple>
#include <utility>

#include "pru/check/allowance.hpp"
#include "pru/check/explanation.hpp"

namespace pru::check {
namespace {

/// Whether the specifications say what the point draws, and the design claims to draw it.
bool can_judge(const Submission& input, const Profile& profile) {
  const auto& [vertex, state] = input;
  const bool fading = state.has(control::kFade) && state.multisampling(profile.limits.max_samples);
  return exact::has_position(vertex) && !lacking_for(input, profile) &&
         (!fading || state.get_float(Reg::kFadeThreshold) >= 0);
}

std::vector<Fragment> upside_down(std::span<const Fragment> fragments, State state) {
  state.enable(control::kScissor | control::kViewportCut, false);
  const int last_row = state.clip_box().y1 - 1;
  std::vector<Fragment> turned(fragments.begin(), fragments.end());
  for (Fragment& fragment : turned) fragment.y = last_row - fragment.y;
  return turned;
}

/// What the design seems to have done instead: drawn the point at another place or size.
std::optional<std::string> diagnose(const Submission& input, std::span<const Fragment> fragments,
                                    const Profile& profile, const exact::Range& sizes) {
  if (fragments.empty()) {
    return fmt::format("hint: no fragment has this point's number{}",
                       input.vertex.tag == 0 ? "; points are numbered from 0" : "");
  }
  Profile lenient = profile;
  lenient.any_rounding = true;
  if (Explanation(input, fragments, lenient, sizes).find()) {
    return "hint: the fragments fit a position or size that is truncated, or rounded up";
  }
  const exact::Range supported = profile.sizes(input.state);
  if (const auto guess = Explanation(input, fragments, profile, supported).find()) {
    const double size = guess->point.derived;
    return fmt::format(
        "hint: the fragments fit a {} size, such as {:.6g}{}",
        size < sizes.low ? "smaller" : "larger", size,
        exact::attenuates(input.state) ? "; size * sqrt(1 / (a + b d + c d^2)) is due" : "");
  }
  for (const float shift : {0.5F, 1.0F}) {
    for (const auto& [x, y] : {Pixel{-1, 0}, Pixel{1, 0}, Pixel{0, -1}, Pixel{0, 1}, Pixel{-1, -1},
                               Pixel{1, 1}, Pixel{-1, 1}, Pixel{1, -1}}) {
      const float dx = shift * static_cast<float>(x);
      const float dy = shift * static_cast<float>(y);
      Submission moved = input;
      moved.vertex.x += dx;
      moved.vertex.y += dy;
      if (!Explanation(moved, fragments, profile, sizes).find()) continue;
      return fmt::format("hint: the fragments fit a centre moved by ({}, {})", dx, dy);
    }
  }
  if (Explanation(input, upside_down(fragments, input.state), profile, sizes).find()) {
    return "hint: the fragments fit if y counts from the framebuffer's other edge";
  }
  return std::nullopt;
}

/// Whether all that is wrong is one whole outer column or row.
std::optional<std::string> dropped_edge(const Failure& failure) {
  if (failure.actual.empty() ||
      failure.actual.size() + failure.faulty.size() != failure.expected.size()) {
    return std::nullopt;
  }
  for (const auto& [name, axis, of_pixel] :
       {std::tuple{"column x", &Fragment::x, &Pixel::x}, {"row y", &Fragment::y, &Pixel::y}}) {
    const int line = failure.faulty.front().*of_pixel;
    const auto [first, last] = std::ranges::minmax(failure.expected, {}, axis);
    if ((line == first.*axis || line == last.*axis) &&
        std::ranges::count(failure.faulty, line, of_pixel) == std::ssize(failure.faulty) &&
        std::ranges::count(failure.actual, line, axis) == 0) {
      return fmt::format("hint: the whole {} {} = {} is missing, and all else is right",
                         line == last.*axis ? "last" : "first", name, line);
    }
  }
  return std::nullopt;
}

std::string shape_rule(Shape shape) {
  constexpr std::array<std::string_view, 4> kRules{
      "n x n pixels, n = round(width), about a pixel's centre for odd n, a corner for even n",
      "every pixel that meets the open disc", "the samples inside the disc",
      "the samples inside the square"};
  return fmt::format("shape: {}, which covers {}", shape_name(shape),
                     kRules.at(static_cast<std::size_t>(shape)));
}

}  // namespace

Conformance::Conformance(Profile profile) : profile_(std::move(profile)) { profile_.validate(); }

bool Conformance::may_draw(const Submission& input) const {
  if (near_clip_box(input, 0) || !can_judge(input, profile_)) return true;
  return near_clip_box(input, widest(input));
}

double Conformance::widest(const Submission& input) const {
  const exact::Range supported = profile_.sizes(input.state);
  const double threshold = supported.clamp(exact::fade_threshold(input.state, profile_.limits));
  return std::max(allowed_sizes(input, profile_).sizes.high, threshold) +
         2 * profile_.size_granularity;
}

void Conformance::judge(const Submission& input, std::span<const Fragment> fragments) {
  if (!can_judge(input, profile_)) {
    ++tally_.skipped;
    if (lacking_for(input, profile_)) ++tally_.lacking;
    return;
  }
  ++tally_.in_reach;
  const SizeAllowance allowed = allowed_sizes(input, profile_);
  if (allowed.loose) ++tally_.any_size;
  if (allowed.undefined && fragments.empty()) return;
  Explanation search(input, fragments, profile_, allowed.sizes);
  if (search.find()) return;
  if (!wants_failure()) {
    ++tally_.failed;
    return;
  }

  const Explanation::Miss miss = search.nearest();
  const Point& point = miss.guess.point;
  Failure failure{.tag = input.vertex.tag,
                  .fault = miss.first,
                  .input = input,
                  .expected = exact::Footprint(point, input.vertex, input.state,
                                               profile_.limits.max_samples, miss.guess.conventions)
                                  .fragments(),
                  .actual = {fragments.begin(), fragments.end()},
                  .faulty = miss.faulty};
  failure.notes = {
      shape_rule(point.shape),
      fmt::format("allowed: the centre to 1/{} pixel, and a size of {}, to a step of {}",
                  1 << profile_.subpixel_bits, to_text(allowed.sizes), profile_.size_granularity),
      fmt::format(
          "best fit: centre ({:.9g}, {:.9g}), width {:.9g}, with {} fault{} in {} fragment{}",
          point.x, point.y, point.width, miss.faulty.size(), miss.faulty.size() == 1 ? "" : "s",
          failure.expected.size(), failure.expected.size() == 1 ? "" : "s")};
  if (auto hint = dropped_edge(failure)) failure.notes.push_back(std::move(*hint));
  if (auto hint = diagnose(input, fragments, profile_, allowed.sizes)) {
    failure.notes.push_back(std::move(*hint));
  }
  fail(std::move(failure));
}

}  // namespace pru::check
