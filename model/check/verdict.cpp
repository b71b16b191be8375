#include "pru/check/verdict.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "pru/check/quad_rules.hpp"

namespace pru::check {
namespace {

std::size_t most_pixels(const Submission& input, double width) {
  const Box clip = input.state.clip_box();
  const auto side = [&](int room) {
    return static_cast<std::size_t>(exact::Range{1, width + 4}.clamp(room));
  };
  return side(clip.x1 - clip.x0) * side(clip.y1 - clip.y0);
}

}  // namespace

std::optional<Fault> form_fault(const Quad& quad) {
  if (!malformation(quad)) return std::nullopt;
  return Fault{quad.reserved != 0 ? Rule::kReserved : Rule::kOddQuad,
               Pixel{quad.x, quad.y},
               {0, 0},
               static_cast<double>(quad.reserved)};
}

void Verdict::draw(std::span<const Vertex> vertices) {
  tally_.points += vertices.size();
  for (const Vertex& vertex : vertices) {
    const Submission input{vertex, unit_ ? as_drawn(state_, *unit_) : state_};
    if (may_draw(input)) pending_.push_back(input);
  }
}

void Verdict::expect(const Submission& input) {
  ++tally_.points;
  pending_.push_back(input);
}

void Verdict::drained() {
  Sink::drained();
  end_points_before(std::numeric_limits<std::uint64_t>::max());
}

void Verdict::settle(std::uint32_t tag) {
  if (current_ && current_->vertex.tag > tag) return;
  end_points_before(std::uint64_t{tag} + 1);
}

void Verdict::end_points_before(std::uint64_t tag) {
  if (const auto ended = std::exchange(current_, std::nullopt)) end_point(*ended);
  while (!pending_.empty() && pending_.front().vertex.tag < tag) {
    const Submission silent = pending_.front();
    pending_.pop_front();
    next_tag_ = std::uint64_t{silent.vertex.tag} + 1;
    end_point(silent);
  }
}

void Verdict::begin_point(std::uint32_t tag) {
  const auto tag_of = [](const Submission& input) { return input.vertex.tag; };
  const bool known = (!pending_.empty() && tag_of(pending_.front()) == tag) ||
                     std::ranges::binary_search(pending_, tag, {}, tag_of);
  // A wrong tag says nothing about the points that wait.
  end_points_before(known ? tag : 0);
  if (!known) {
    const exact::Range in_order{static_cast<double>(next_tag_),
                                std::numeric_limits<std::uint32_t>::max()};
    const Rule rule = tag < next_tag_ ? Rule::kOrder : Rule::kUnknown;
    fail({.tag = tag, .fault = {rule, std::nullopt, in_order, static_cast<double>(tag)}});
    return;
  }
  current_ = pending_.front();
  pending_.pop_front();
  next_tag_ = std::uint64_t{tag} + 1;
}

void Verdict::fail(Failure failure) {
  ++tally_.failed;
  ++tally_.by_rule[static_cast<std::size_t>(failure.fault.rule)];
  if (!wants_failure()) return;
  failures_.push_back(std::move(failure));
  if (on_failure) on_failure(failures_.back());
}

void FragmentVerdict::point(const Point& point) {
  latest_tag_ = point.tag;
  begin_point(point.tag);
}

void FragmentVerdict::fragments(std::span<const Fragment> fragments) {
  // Enough to tell what size a design drew instead.
  constexpr std::size_t kAlwaysKept = 65536;
  tally_.fragments += fragments.size();
  if (!current()) return;
  if (collected_.size() > kAlwaysKept) {
    if (most_kept_ == 0) most_kept_ = most_pixels(*current(), widest(*current()));
    if (collected_.size() > most_kept_) return;  // Those kept already show a fault.
  }
  collected_.insert(collected_.end(), fragments.begin(), fragments.end());
}

void FragmentVerdict::burst(const Burst& burst) {
  for (const Quad& quad : burst.quads) {
    of_quad_.clear();
    decode(quad, burst.config, of_quad_);
    const std::optional<Fault> fault = form_fault(quad);
    if (of_quad_.empty() && !fault) continue;
    fragments_of(quad.tag, of_quad_);
    if (fault && current() && !malformed_) malformed_ = fault;
  }
}

void FragmentVerdict::fragments_of(std::uint32_t tag, std::span<const Fragment> more) {
  if (latest_tag_ != tag) point({.tag = tag});
  fragments(more);
}

void FragmentVerdict::end_point(const Submission& input) {
  if (latest_tag_ == input.vertex.tag) latest_tag_.reset();
  if (const std::optional<Fault> fault = std::exchange(malformed_, std::nullopt)) {
    fail({.tag = input.vertex.tag, .fault = *fault, .input = input});
  } else {
    judge(input, collected_);
  }
  collected_.clear();
  most_kept_ = 0;
}

}  // namespace pru::check
