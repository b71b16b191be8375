#include "pru/check/hints/suspicions.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace pru::check {
namespace {

/// The point as a design with some mistake takes it.
struct Mistaken {
  Submission input;
  exact::Limits limits;
  bool upside_down = false;
};

struct Mistake {
  std::string text;
  /// False if the mistake does not touch this point.
  std::function<bool(Mistaken&, const Profile&)> apply;
  bool is_shift = false;
};

bool move_centre(Mistaken& point, float dx, float dy) {
  point.input.vertex.x += dx;
  point.input.vertex.y += dy;
  return true;
}

double unclamped_size(const Submission& input) {
  constexpr exact::Range kAny{0, 1e9};
  return exact::derived_size(input.vertex, input.state, {kAny, kAny});
}

bool skip_upper_clamp(Mistaken& point, const Profile& profile) {
  constexpr double kLargest = 4096;
  point.limits.square_sizes.high = point.limits.disc_sizes.high = kLargest;
  return unclamped_size(point.input) > profile.sizes(point.input.state).high;
}

bool skip_lower_clamp(Mistaken& point, const Profile& profile) {
  for (exact::Range* sizes : {&point.limits.square_sizes, &point.limits.disc_sizes}) {
    sizes->low = std::fmod(sizes->low, profile.size_granularity);
    if (sizes->low == 0) sizes->low = profile.size_granularity;
  }
  return unclamped_size(point.input) < profile.sizes(point.input.state).low;
}

bool skip_square_root(Mistaken& point, const Profile& /*profile*/) {
  auto& [vertex, state] = point.input;
  if (!exact::attenuates(state)) return false;
  const auto terms = exact::attenuation_terms(vertex, state);
  vertex.size = static_cast<float>(exact::attenuate(
      exact::requested_size(vertex, state), std::accumulate(terms.begin(), terms.end(), 0.0)));
  vertex.flags |= Vertex::kSizeWritten;
  state.enable(control::kVertexSize);
  return true;
}

bool take_other_distance(Mistaken& point, const Profile& /*profile*/) {
  State& state = point.input.state;
  state.enable(control::kEyeZOnly, !state.has(control::kEyeZOnly));
  return exact::attenuates(state);
}

bool centre_even_as_odd(Mistaken& point, const Profile& profile) {
  const auto& [vertex, state] = point.input;
  if (state.shape(profile.limits.max_samples) != Shape::kAliased) return false;
  const double size = exact::derived_size(vertex, state, profile.limits);
  return std::abs(std::remainder(std::round(size), 2)) <= 0.5 && move_centre(point, -0.5F, -0.5F);
}

bool flip_t(Mistaken& point, const Profile& profile) {
  State& state = point.input.state;
  state.enable(control::kFlipT, !state.has(control::kFlipT));
  return profile.fields.t && state.shape(profile.limits.max_samples) == Shape::kSquare;
}

bool swap_red_and_blue(Mistaken& point, const Profile& profile) {
  Color& color = point.input.vertex.color;
  const Color swapped = (color & 0xff00ff00) | (color >> 16 & 0xff) | (color & 0xff) << 16;
  return std::exchange(color, swapped) != swapped && profile.fields.color;
}

std::vector<Mistake> list_mistakes() {
  std::vector<Mistake> all{
      {"sizes that are not clamped to the largest supported one", skip_upper_clamp},
      {"sizes that are not clamped to the least supported one", skip_lower_clamp},
      {"attenuation without its square root; size * sqrt(1 / (a + b d + c d^2)) is due",
       skip_square_root},
      {"the other eye distance: |z| in place of the distance from the eye, or the reverse",
       take_other_distance},
      {"a t that runs the other way", flip_t},
      {"a colour with red and blue swapped; red is due in bits 7:0", swap_red_and_blue}};
  for (const float shift : {0.5F, 1.0F}) {
    for (const auto& [x, y] : {Pixel{-1, 0}, Pixel{1, 0}, Pixel{0, -1}, Pixel{0, 1}, Pixel{-1, -1},
                               Pixel{1, 1}, Pixel{-1, 1}, Pixel{1, -1}}) {
      const float dx = shift * static_cast<float>(x);
      const float dy = shift * static_cast<float>(y);
      all.push_back({fmt::format("a centre moved by ({}, {})", dx, dy),
                     [=](Mistaken& point, const Profile&) { return move_centre(point, dx, dy); },
                     true});
    }
  }
  all.push_back({"a centre moved by (-0.5, -0.5) for even aliased sizes alone, as if they were odd",
                 centre_even_as_odd, true});
  all.push_back({"a y that counts from the framebuffer's other edge",
                 [](Mistaken& point, const Profile&) { return point.upside_down = true; }, true});
  return all;
}

const std::vector<Mistake>& usual_mistakes() {
  static const std::vector<Mistake> all = list_mistakes();
  return all;
}

bool fits(const Mistaken& point, std::span<const Fragment> fragments, Profile profile) {
  profile.limits = point.limits;
  std::vector<Fragment> turned;
  if (point.upside_down) {
    State uncut = point.input.state;
    uncut.enable(control::kScissor | control::kViewportCut, false);
    turned.assign(fragments.begin(), fragments.end());
    for (Fragment& fragment : turned) {
      fragment.y = fragment.y < 0 ? fragment.y : uncut.clip_box().y1 - 1 - fragment.y;
    }
    fragments = turned;
  }
  const SizeAllowance size = allowed_sizes(point.input, profile);
  return (size.undefined && fragments.empty()) ||
         Explanation(point.input, fragments, profile, size.sizes).find();
}

/// A shift can also add a column, or push a point off the screen. Only a point that has kept its
/// extent is evidence of one.
bool has_kept_extent(const Evidence& evidence, const Explanation::Miss& miss,
                     const Profile& profile) {
  const auto& [vertex, state] = evidence.input;
  const Box drawn = Extent::of(evidence.fragments).box;
  const Box due = Extent::of(exact::Footprint(miss.guess.point, vertex, state,
                                              profile.limits.max_samples, miss.guess.conventions)
                                 .fragments())
                      .box;
  const auto sides = [](const Box& box) {
    return std::pair{1.0 * box.x1 - box.x0, 1.0 * box.y1 - box.y0};
  };
  return !evidence.fragments.empty() && sides(drawn) == sides(due);
}

}  // namespace

Suspicions::Suspicions() {
  for (std::size_t n = 0; n < usual_mistakes().size(); ++n) left_.push_back({n});
}

void Suspicions::take(const Evidence& evidence, const Profile& profile, bool passed,
                      const Explanation::Miss* miss) {
  // Some scenes cannot tell a mistake from a right design. It is then given up, to save the time.
  constexpr std::size_t kMostCost = 1 << 16;
  constexpr std::size_t kCostOfAPoint = 128;
  if (evidence.clipped && evidence.fragments.empty() && passed) return;
  any_failed_ = any_failed_ || !passed;
  if (numbered_from_1_) take_numbering(evidence, profile);
  // A right point can fail too, against a choice that was inferred from mistaken ones.
  const bool is_wrong_by_itself =
      !passed && !left_.empty() &&
      !fits({evidence.input, profile.limits}, evidence.fragments, profile);
  std::erase_if(left_, [&](Suspicion& suspicion) {
    const Mistake& mistake = usual_mistakes()[suspicion.mistake];
    Mistaken point{evidence.input, profile.limits};
    if (!mistake.apply(point, profile)) return is_wrong_by_itself;
    if (!any_failed_) suspicion.cost += kCostOfAPoint + evidence.fragments.size();
    if (suspicion.cost > kMostCost || !fits(point, evidence.fragments, profile)) return true;
    if (miss != nullptr && !suspicion.shown)
      suspicion.shown = !mistake.is_shift || has_kept_extent(evidence, *miss, profile);
    return false;
  });
}

// Each point must have the fragments of the one before it.
void Suspicions::take_numbering(const Evidence& evidence, const Profile& profile) {
  const bool follows = previous_ && previous_->vertex.tag + 1 == evidence.input.vertex.tag;
  numbered_from_1_ = follows ? fits({*previous_, profile.limits}, evidence.fragments, profile)
                             : evidence.fragments.empty();
  previous_ = evidence.input;
}

std::optional<std::string> Suspicions::hint(const Tally& tally) const {
  if (numbered_from_1_ && any_failed_ && tally.failed_by(Rule::kUnknown) > 0) {
    return "hint: the fragments fit points that are numbered from 1; they must be numbered from 0";
  }
  std::string hint;
  for (const Suspicion& suspicion : left_) {
    if (!suspicion.shown) continue;
    hint += hint.empty() ? "hint: the fragments fit " : ", or else ";
    hint += usual_mistakes()[suspicion.mistake].text;
  }
  return hint.empty() ? std::nullopt : std::optional(hint);
}

}  // namespace pru::check
