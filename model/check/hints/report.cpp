#include "pru/check/hints/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace pru::check {
namespace {

std::string shape_rule(Shape shape) {
  constexpr std::array<std::string_view, 4> kRules{
      "n x n pixels, n = round(width), about a pixel's centre for odd n, a corner for even n",
      "every pixel that meets the open disc", "the samples inside the disc",
      "the samples inside the square"};
  return fmt::format("shape: {}, which covers {}", shape_name(shape),
                     kRules.at(static_cast<std::size_t>(shape)));
}

/// If all that is wrong is one whole outer column or row.
std::optional<std::string> wrong_line(const Failure& failure) {
  const bool extra = failure.actual.size() > failure.expected.size();
  const std::vector<Fragment>& more = extra ? failure.actual : failure.expected;
  const std::vector<Fragment>& fewer = extra ? failure.expected : failure.actual;
  if (fewer.empty() || fewer.size() + failure.faulty.size() != more.size()) return std::nullopt;
  for (const auto& [name, axis, of_pixel] :
       {std::tuple{"column x", &Fragment::x, &Pixel::x}, {"row y", &Fragment::y, &Pixel::y}}) {
    const int line = failure.faulty.front().*of_pixel;
    const auto [first, last] = std::ranges::minmax(more, {}, axis);
    if ((line == first.*axis || line == last.*axis) &&
        std::ranges::count(failure.faulty, line, of_pixel) == std::ssize(failure.faulty) &&
        std::ranges::count(fewer, line, axis) == 0) {
      return fmt::format("found: the whole {} {} = {} is {}, and all else is right",
                         line == last.*axis ? "last" : "first", name, line,
                         extra ? "extra" : "missing");
    }
  }
  return std::nullopt;
}

std::optional<std::string> other_size(const Evidence& evidence, const Profile& profile) {
  const Submission& input = evidence.input;
  if (evidence.fragments.empty()) return std::nullopt;
  const auto guess =
      Explanation(input, evidence.fragments, profile, profile.sizes(input.state)).find();
  if (!guess || evidence.size.sizes.contains(guess->point.derived)) return std::nullopt;
  const double size = guess->point.derived;
  return fmt::format(
      "found: this point's fragments fit a {} size, such as {:.6g}{}",
      size < evidence.size.sizes.low ? "smaller" : "larger", size,
      exact::attenuates(input.state) ? "; size * sqrt(1 / (a + b d + c d^2)) is due" : "");
}

/// The first choice that would explain the point, were it not for the profile.
std::optional<std::string> barred_choice(Inquiry& inquiry, const Profile& profile) {
  for (const ChoiceInfo& about : open_choices()) {
    if (profile.declared[about.choice] == 0 && about.choice != Choice::kTies) continue;
    Profile freed = profile;
    freed.declared[about.choice] = about.all();
    const Candidates fitting = inquiry.explaining(Candidates::allowed(freed, inquiry.shape()));
    if (fitting.empty()) continue;
    return fmt::format("found: this point would be right with {} {}, but the profile allows {}",
                       about.name,
                       ways_text(about.choice, fitting.sets().of(about.choice, inquiry.shape())),
                       ways_text(about.choice, profile.allowed(about.choice)));
  }
  return std::nullopt;
}

}  // namespace

void add_picture(Failure& failure, const Evidence& evidence, const Explanation::Miss& miss,
                 const Profile& profile) {
  const auto& [vertex, state] = evidence.input;
  failure.expected = exact::Footprint(miss.guess.point, vertex, state, profile.limits.max_samples,
                                      miss.guess.conventions)
                         .fragments();
  failure.actual.assign(evidence.fragments.begin(), evidence.fragments.end());
  failure.faulty = miss.faulty;
}

Failure failure_of(Inquiry& inquiry, const Explanation::Miss& miss, const Profile& profile) {
  const Evidence& evidence = inquiry.evidence();
  const Point& point = miss.guess.point;
  Failure failure{.tag = evidence.input.vertex.tag, .fault = miss.first, .input = evidence.input};
  add_picture(failure, evidence, miss, profile);
  failure.notes = {
      shape_rule(point.shape),
      fmt::format("allowed: the centre to 1/{} pixel, and a size of {}, to a step of {}{}",
                  1 << profile.subpixel_bits, to_text(evidence.size.sizes),
                  profile.size_granularity,
                  miss.guess.conventions.edges
                      ? fmt::format("; each edge within {} pixel", profile.edge_tolerance)
                      : ""),
      fmt::format(
          "best fit: centre ({:.9g}, {:.9g}), width {:.9g}, with {} fault{} in {} fragment{}",
          point.x, point.y, point.width, miss.faulty.size(), miss.faulty.size() == 1 ? "" : "s",
          failure.expected.size(), failure.expected.size() == 1 ? "" : "s")};
  std::optional<std::string> found = barred_choice(inquiry, profile);
  if (!found) found = wrong_line(failure);
  if (!found) found = other_size(evidence, profile);
  if (found) failure.notes.push_back(std::move(*found));
  return failure;
}

}  // namespace pru::check
