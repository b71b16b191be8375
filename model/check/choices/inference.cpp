#include "pru/check/choices/inference.hpp"

#include <utility>

namespace pru::check {
namespace {

Ways discarding_ways(const Evidence& evidence) {
  const auto& [vertex, state] = evidence.input;
  if (evidence.clipped) {
    const bool past_near_or_far = !exact::Range{0, 1}.contains(vertex.z);
    return ways(PointClipping::kAllPlanes, PointClipping::kFramebuffer) |
           (past_near_or_far ? ways(PointClipping::kNearAndFar) : 0);
  }
  State uncut = state;
  uncut.enable(control::kScissor | control::kViewportCut, false);
  const Box box = uncut.clip_box();
  const auto within = [](double value, double side) { return value >= 0 && value <= side; };
  return within(vertex.x, box.x1) && within(vertex.y, box.y1) ? 0
                                                              : ways(PointClipping::kFramebuffer);
}

/// The choices of which `after` has fewer ways than `before`.
std::uint32_t narrowed_choices(const Candidates& before, const Candidates& after, Shape shape) {
  const WaySets had = before.sets();
  const WaySets has = after.sets();
  std::uint32_t narrowed = 0;
  for (const ChoiceInfo& about : open_choices()) {
    if (had.of(about.choice, shape) != has.of(about.choice, shape)) narrowed |= ways(about.choice);
  }
  return narrowed;
}

}  // namespace

Inquiry::Inquiry(const Evidence& evidence, const Profile& profile)
    : evidence_(evidence),
      shape_(evidence.input.state.shape(profile.limits.max_samples)),
      discarding_(discarding_ways(evidence)),
      search_(evidence.input, evidence.fragments, profile, evidence.size.sizes) {}

Candidates Inquiry::explaining(const Candidates& among) {
  const bool silent = evidence_.fragments.empty();
  if (silent && evidence_.size.undefined) return among;
  Candidates kept = among;
  kept.clipping &= ~discarding_;
  Candidates found = kept.clipping == 0 ? Candidates{} : search_.explaining(kept);
  if (silent && (among.clipping & discarding_) != 0) {
    Candidates discarded = among;
    discarded.clipping &= discarding_;
    found.add(discarded);
  }
  return found;
}

Inference::Inference(Choices known) : choices_(std::move(known)) {
  for (const Shape shape : kEveryShape)
    allowed_[static_cast<std::size_t>(shape)] = Candidates::all(shape);
}

Inference::Inference(const Profile& profile, Choices known) : choices_(std::move(known)) {
  for (const Shape shape : kEveryShape)
    allowed_[static_cast<std::size_t>(shape)] = Candidates::allowed(profile, shape);
}

void Inference::allow_coords(Ways coords) {
  for (Candidates& allowed : allowed_) allowed.coords = coords;
}

Candidates Inference::possible(Shape shape) const {
  Candidates left = choices_.remaining(shape);
  left.keep(allowed(shape));
  return left;
}

Inference::Finding Inference::take(Inquiry& inquiry) {
  const Shape shape = inquiry.shape();
  const Candidates before = possible(shape);
  if (!before.empty() && inquiry.explaining(before).includes(before)) return {};

  const Candidates& usable = allowed(shape);
  Witness witness{inquiry.evidence().input, shape, inquiry.explaining(usable)};
  if (witness.explaining.empty()) return {.explained = false};
  // The outlines are kept apart from the shared choices, so only those that are left may vouch for
  // one.
  Candidates vouched = usable;
  vouched.keep_shared(before);
  if (vouched != usable && !vouched.empty()) vouched = inquiry.explaining(vouched);
  if (vouched != usable && !vouched.empty()) witness.explaining.outlines = vouched.outlines;

  Candidates after = before;
  after.keep(witness.explaining);
  witness.about = narrowed_choices(usable, witness.explaining, shape);
  if (!after.empty()) witness.about |= narrowed_choices(before, after, shape);
  // Where s and t may be taken depends on the scene's API, of which this point says nothing.
  if ((witness.about & ways(Choice::kCoordsAt)) == 0)
    witness.explaining.coords = choice_info(Choice::kCoordsAt).all();
  witness.drawn = Extent::of(inquiry.evidence().fragments);
  return {.conflict = choices_.narrow(witness)};
}

}  // namespace pru::check
