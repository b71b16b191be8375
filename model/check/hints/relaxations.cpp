#include "pru/check/hints/relaxations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "pru/check/profile_keys.hpp"

namespace pru::check {
namespace {

constexpr double kLeastEdgeTolerance = 0x1p-16;
/// An edge that is further off was not rounded, but misplaced.
constexpr double kMostEdgeTolerance = 0.125;

/// The edges of its squares are measured from their true places.
Profile with_loose_edges(Profile profile) {
  profile.edge_tolerance = std::max(profile.edge_tolerance, kLeastEdgeTolerance);
  for (const Choice choice : {Choice::kXRounding, Choice::kYRounding, Choice::kSizeRounding}) {
    if (profile.declared[choice] == 0) profile.declared[choice] = ways(Rounding::kUnsnapped);
  }
  return profile;
}

}  // namespace

Relaxations::Relaxations(const Profile& profile, const Choices& known)
    : any_choice_(Inference(known)),
      coords_(profile.allowed(Choice::kCoordsAt)),
      loose_profile_(with_loose_edges(profile)),
      loose_edges_(Inference(loose_profile_)) {}

void Relaxations::allow_coords(Ways coords) {
  coords_ = coords;
  if (loose_edges_) loose_edges_->allow_coords(coords);
}

void Relaxations::merge(const Choices& known) {
  if (any_choice_ && any_choice_->merge(known)) any_choice_.reset();
}

void Relaxations::give_up() {
  any_choice_.reset();
  loose_edges_.reset();
}

void Relaxations::take(Inquiry& inquiry, bool passed) {
  if (any_choice_ && !any_choice_->take(inquiry).passed()) any_choice_.reset();
  if (loose_edges_ && inquiry.shape() == Shape::kSquare) {
    take_square(inquiry);
  } else if (!passed) {
    loose_edges_.reset();
  }
}

void Relaxations::take_square(Inquiry& inquiry) {
  if (!loose_edges_) return;
  const Candidates possible = loose_edges_->possible(Shape::kSquare);
  if (inquiry.explaining(possible).includes(possible)) return;
  double& tolerance = loose_profile_.edge_tolerance;
  for (;;) {
    Inquiry again(inquiry.evidence(), loose_profile_);
    if (loose_edges_->take(again).passed()) return;
    tolerance = std::ldexp(2, std::ilogb(tolerance));
    if (tolerance > kMostEdgeTolerance) break;
  }
  loose_edges_.reset();
}

bool Relaxations::passes_with(const Profile& profile) const {
  return any_choice_ && std::ranges::none_of(kEveryShape, [&](Shape shape) {
           Candidates left = Candidates::allowed(profile, shape);
           if (profile.declared[Choice::kCoordsAt] == 0) left.coords = coords_;
           left.keep(any_choice_->choices().remaining(shape));
           return left.empty();
         });
}

std::vector<std::string> Relaxations::hints(const Profile& profile) const {
  std::vector<std::string> lines;
  const auto offer = [&](const std::string& option, std::string_view why) {
    lines.push_back(fmt::format("hint: every point passes with {}{}", option, why));
  };
  for (const ChoiceInfo& about : open_choices()) {
    const bool is_rounding =
        about.choice >= Choice::kXRounding && about.choice <= Choice::kThresholdRounding;
    if (is_rounding && profile.declared[about.choice] == 0) continue;
    for (Ways rest = about.all() & ~profile.allowed(about.choice); rest != 0; rest &= rest - 1) {
      Profile other = profile;
      other.declared[about.choice] = ways(std::countr_zero(rest));
      if (!passes_with(other)) continue;
      offer(
          fmt::format("--{} {}", about.name, ways_text(about.choice, other.declared[about.choice])),
          "");
      break;
    }
  }
  Profile truncating = profile;
  truncating.any_rounding = true;
  if (passes_with(truncating))
    offer("--any-rounding", ", which allows positions and sizes to be truncated or rounded up");
  if (loose_edges_) {
    offer("--edge-tolerance " + fraction_text(loose_profile_.edge_tolerance),
          ", which allows each edge of a square to be rounded");
  }
  return lines;
}

}  // namespace pru::check
