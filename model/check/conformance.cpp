#include "pru/check/conformance.hpp"

#include <fmt/format.h>

#include <deque>
#include <utility>

#include "pru/check/allowance.hpp"
#include "pru/check/choices/inference.hpp"
#include "pru/check/choices/shifts.hpp"
#include "pru/check/hints/relaxations.hpp"
#include "pru/check/hints/report.hpp"
#include "pru/check/hints/suspicions.hpp"

namespace pru::check {
namespace {

/// Whether the specifications say what the point draws, and the design claims to draw it.
bool can_judge(const Submission& input, const Profile& profile) {
  const auto& [vertex, state] = input;
  const bool fading = state.has(control::kFade) && state.multisampling(profile.limits.max_samples);
  return exact::has_position(vertex) && !lacking_for(input, profile) &&
         (!fading || state.get_float(Reg::kFadeThreshold) >= 0);
}

Profile validated(Profile profile) {
  profile.validate();
  return profile;
}

/// The nearest guess under the choices that are left, if the point is one that they draw.
std::optional<Explanation::Miss> nearest_miss(Inquiry& inquiry, const Inference& inference) {
  const Candidates possible = inference.possible(inquiry.shape());
  if (possible.empty() || !inquiry.search().explaining(possible).empty()) return std::nullopt;
  return inquiry.search().nearest(possible);
}

/// For a point that is drawn as it should be, had clipping not discarded it.
Failure undiscarded(const Evidence& evidence, const Profile& profile) {
  return {.tag = evidence.input.vertex.tag,
          .fault = {Rule::kUnknown, std::nullopt, {0, 0}, 1},
          .input = evidence.input,
          .notes = {"the profile has point-clipping " +
                    ways_text(Choice::kPointClipping, profile.allowed(Choice::kPointClipping))}};
}

}  // namespace

struct Conformance::Memory {
  Inference inference;
  Relaxations relaxations;
  Suspicions suspicions{};
  Shifts shifts{};
  std::deque<std::uint32_t> clipped_tags{};
  std::uint64_t failed = 0;  // Those of the tally that were found here.
};

Conformance::OwnedMemory::OwnedMemory(Memory memory)
    : unique_ptr(std::make_unique<Memory>(std::move(memory))) {}
Conformance::OwnedMemory::OwnedMemory(const OwnedMemory& other) : OwnedMemory(*other) {}
Conformance::OwnedMemory::~OwnedMemory() = default;

Conformance::OwnedMemory& Conformance::OwnedMemory::operator=(const OwnedMemory& other) {
  **this = *other;
  return *this;
}

Conformance::Conformance(Profile profile) : Conformance(std::move(profile), {}) {}

Conformance::Conformance(Profile profile, const Choices& known)
    : profile_(validated(std::move(profile))),
      memory_(Memory{Inference(profile_, known), Relaxations(profile_, known)}) {}

void Conformance::canvas(const Canvas& canvas) {
  if (!canvas.y_down || profile_.api || profile_.declared[Choice::kCoordsAt] != 0) return;
  memory_->inference.allow_coords(choice_info(Choice::kCoordsAt).all());
  memory_->relaxations.allow_coords(choice_info(Choice::kCoordsAt).all());
}

void Conformance::clipped(const Vertex& vertex, const State& state) {
  const Submission input{vertex, state};
  if (!exact::has_position(vertex)) return;
  if (!near_clip_box(input, widest(input))) return Verdict::clipped(vertex, state);
  memory_->clipped_tags.push_back(vertex.tag);
  expect(input);
}

void Conformance::merge(const Choices& other) {
  memory_->relaxations.merge(other);
  if (std::optional<Failure> conflict = memory_->inference.merge(other)) fail(std::move(*conflict));
}

const Choices& Conformance::choices() const { return memory_->inference.choices(); }

Summary Conformance::summary() const {
  Summary result{"conformant", tally_, profile_.fields, choices().describe()};
  if (auto line = declared_choices(profile_)) result.choices.insert(result.choices.begin(), *line);
  if (tally_.failed == 0 || most_failures == 0) return result;
  if (tally_.failed == memory_->failed) result.hints = memory_->relaxations.hints(profile_);
  // A point that is moved or too large also draws where no point is due.
  if (tally_.failed <= memory_->failed + tally_.failed_by(Rule::kUnknown)) {
    if (auto hint = memory_->suspicions.hint(tally_)) result.hints.push_back(*hint);
  }
  return result;
}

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
  auto& [inference, relaxations, suspicions, shifts, clipped_tags, failed] = *memory_;
  while (!clipped_tags.empty() && clipped_tags.front() < input.vertex.tag) clipped_tags.pop_front();
  if (!can_judge(input, profile_)) {
    ++tally_.skipped;
    if (lacking_for(input, profile_)) ++tally_.lacking;
    return;
  }
  const Evidence evidence{input, fragments, allowed_sizes(input, profile_),
                          !clipped_tags.empty() && clipped_tags.front() == input.vertex.tag};
  ++tally_.in_reach;
  if (evidence.size.loose) ++tally_.any_size;

  const bool hinting = most_failures > 0;
  Inquiry inquiry(evidence, profile_);
  Inference::Finding finding = inference.take(inquiry);
  if (finding.passed() && inquiry.search().has_latitude() && !evidence.size.loose &&
      !evidence.clipped) {
    finding.conflict = shifts.take(evidence, widest(input), profile_.fields.mask);
    if (finding.conflict) relaxations.give_up();
  }

  const std::optional<Explanation::Miss> miss =
      finding.passed() || !hinting ? std::nullopt : nearest_miss(inquiry, inference);
  if (hinting) {
    relaxations.take(inquiry, finding.passed());
    suspicions.take(evidence, profile_, finding.passed(),
                    miss && !finding.explained ? &*miss : nullptr);
  }
  if (finding.passed()) return;

  ++failed;
  if (finding.conflict) {
    if (miss && wants_failure()) add_picture(*finding.conflict, evidence, *miss, profile_);
    fail(std::move(*finding.conflict));
  } else if (miss && wants_failure()) {
    fail(failure_of(inquiry, *miss, profile_));
  } else if (const auto fault = miss ? miss->first : inquiry.search().first_fault();
             fault && !wants_failure()) {
    fail({.tag = input.vertex.tag, .fault = *fault});
  } else {
    fail(undiscarded(evidence, profile_));
  }
}

std::optional<std::string> declared_choices(const Profile& profile) {
  std::vector<std::string> parts;
  for (const ChoiceInfo& about : open_choices()) {
    const Ways declared = profile.declared[about.choice];
    if (declared != 0)
      parts.push_back(fmt::format("{} {}", about.name, ways_text(about.choice, declared)));
  }
  if (parts.empty()) return std::nullopt;
  return fmt::format("choices declared: {}", fmt::join(parts, "; "));
}

}  // namespace pru::check
