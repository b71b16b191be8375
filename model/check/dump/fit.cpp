#include "pru/check/dump/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "pru/check/explanation.hpp"
#include "pru/check/profile_keys.hpp"

namespace pru::check {
namespace {

using PointVisitor = std::function<void(const DrawnPoint&)>;

/// Pairs each point with its rows, and judges nothing.
class PointReader final : public FragmentVerdict {
 public:
  explicit PointReader(PointVisitor visit) : visit_(std::move(visit)) { most_failures = 0; }

  void canvas(const Canvas& canvas) override { point_.y_down = canvas.y_down; }
  void clipped(const Vertex& vertex, const State& state) override {
    clipped_tag_ = vertex.tag;
    expect({vertex, state});
  }

 private:
  [[nodiscard]] bool may_draw(const Submission& /*input*/) const override { return true; }
  void judge(const Submission& input, std::span<const Fragment> fragments) override {
    point_.input = input;
    point_.fragments.assign(fragments.begin(), fragments.end());
    point_.is_clipped = clipped_tag_ == input.vertex.tag;
    visit_(point_);
  }

  PointVisitor visit_;
  DrawnPoint point_;
  std::optional<std::uint32_t> clipped_tag_;  // A DumpPlayer ends each such point at once.
};

/// The points that the search sees. It grows by a bounded batch at a time.
class FitSample {
 public:
  void start_batch() {
    room_ = kBatchFragments;
    added_ = 0;
  }
  [[nodiscard]] std::size_t added() const { return added_; }
  [[nodiscard]] const std::vector<DrawnPoint>& points() const { return points_; }

  void offer(const DrawnPoint& point) {
    const std::size_t count = point.fragments.size();
    // Two sizes show a clamp, however large they are.
    if (added_ >= kBatchPoints || (count > room_ && added_ >= 2)) return;
    if (!tags_.insert(point.input.vertex.tag).second) return;
    points_.push_back(point);
    room_ -= std::min(room_, count);
    ++added_;
  }

  static constexpr std::size_t kBatchPoints = 100;

 private:
  static constexpr std::size_t kBatchFragments = 20'000;

  std::vector<DrawnPoint> points_;
  std::set<std::uint32_t> tags_;
  std::size_t room_ = kBatchFragments;
  std::size_t added_ = 0;
};

/// What the points that drew something put to the test.
struct Exercised {
  static constexpr exact::Range kNoSizes{std::numeric_limits<double>::infinity(), 0};

  exact::Range square_sizes = kNoSizes;
  exact::Range disc_sizes = kNoSizes;
  std::set<std::string_view> keys;

  void note(const Submission& input, const Profile& profile) {
    const auto& [vertex, state] = input;
    if (!exact::has_position(vertex) || lacking_for(input, profile)) return;
    const Shape shape = state.shape(profile.limits.max_samples);
    const Fields& fields = profile.fields;
    const double size = asked_size(input);
    const bool is_small_sprite = size < 1 && profile.sizes(state).low < 1;
    exact::Range& sizes = is_disc(shape) || is_small_sprite ? disc_sizes : square_sizes;
    sizes = {std::min(sizes.low, size), std::max(sizes.high, size)};
    const bool fades = size < exact::fade_threshold(state, profile.limits);
    for (const auto& [key, applies] : std::initializer_list<std::pair<std::string_view, bool>>{
             {"attenuation_tolerance", exact::attenuates(state)},
             {"coverage_tolerance", shape == Shape::kSmooth && (fields.coverage || fields.alpha)},
             {"fade_tolerance", fades && (fields.fade || fields.alpha)},
             {"coord_tolerance", shape == Shape::kSquare && (fields.s || fields.t)},
             {"alpha_tolerance", fields.alpha},
             {"z_tolerance", fields.z}}) {
      if (applies) keys.insert(key);
    }
    if (state.has(control::kVertexSize) && (vertex.flags & Vertex::kSizeWritten) == 0) {
      keys.insert("default_size");
    }
  }
};

class Fitter {
 public:
  /// `replay` gives a verdict the whole input and dump.
  Fitter(const Profile& start, const HeldKeys& held, std::function<void(Verdict&)> replay)
      : start_(start), held_(held), replay_(std::move(replay)), profile_(start) {}

  /// `fields` are those that the text is to state.
  Fit run(const Fields& fields) {
    search();
    pin_choices();
    remark_on_grids();
    remark_on_sizes("square_sizes", &exact::Limits::square_sizes, exercised_.square_sizes);
    remark_on_sizes("disc_sizes", &exact::Limits::disc_sizes, exercised_.disc_sizes);
    drop_untested_tolerances();
    return {profile_, text(fields)};
  }

 private:
  void for_each_point(PointVisitor visit) const {
    PointReader reader(std::move(visit));
    replay_(reader);
  }

  struct Outcome {
    std::uint64_t failed = 0;
    Choices choices;
  };

  /// Of the whole dump. It judges no more once `enough` points have failed.
  [[nodiscard]] Outcome judged(const Profile& profile, std::uint64_t enough,
                               const PointVisitor& on_failure = {}) const {
    Trial trial(profile);
    std::uint64_t count = 0;
    for_each_point([&](const DrawnPoint& point) {
      if (count >= enough || trial.passes(point)) return;
      ++count;
      if (on_failure) on_failure(point);
    });
    return {count, trial.choices()};
  }

  /// Takes the candidate if no more points fail at it.
  bool take_if_no_worse(const Profile& candidate) {
    if (judged(candidate, whole_.failed + 1).failed > whole_.failed) return false;
    profile_ = candidate;
    return true;
  }

  void search() {
    constexpr int kMostRounds = 24;
    const auto offer = [this](const DrawnPoint& point) { sample_.offer(point); };
    for_each_point([&](const DrawnPoint& point) {
      if (point.fragments.empty()) return;
      exercised_.note(point.input, start_);
      offer(point);
    });
    for (int round = 1;; ++round) {
      const SearchResult found = search_profile(start_, held_, sample_.points());
      profile_ = found.profile;
      sample_.start_batch();
      const bool is_last = round == kMostRounds || found.unexplained >= FitSample::kBatchPoints;
      whole_ = judged(profile_, UINT64_MAX, is_last ? PointVisitor() : offer);
      if (sample_.added() == 0) return;
    }
  }

  /// Declares the ways that the dump leaves of each choice.
  void pin_choices() {
    Profile pinned = profile_;
    for (const ChoiceInfo& about : open_choices()) {
      const Ways allowed = profile_.allowed(about.choice);
      const Ways left = whole_.choices.inferred(about.choice) & allowed;
      if (start_.declared[about.choice] != 0 || left == 0 || left == allowed) continue;
      pinned.declared[about.choice] = left;
    }
    if (pinned.declared != profile_.declared) take_if_no_worse(pinned);
    Profile strict = profile_;
    strict.default_size = true;
    if (exercised_.keys.contains("default_size")) take_if_no_worse(strict);
  }

  void remark_on_grids() {
    std::string& on_bits = remarks_["subpixel_bits"];
    std::string& on_step = remarks_["size_granularity"];
    if (profile_.subpixel_bits == kFinestFitBits) {
      on_bits = "no evidence: no point shows that positions are rounded";
    } else if (profile_.subpixel_bits < kLeastUsualBits) {
      on_bits = fmt::format("OpenGL and Vulkan require at least {}", kLeastUsualBits);
    } else if (profile_.edge_tolerance > 0) {
      on_bits = "an estimate: the edge tolerance hides the grid";
    }
    remarks_["edge_tolerance"] =
        "check this: a bug, such as a lost bit of the size, looks the same";
    if (profile_.size_granularity == std::ldexp(1, -kFinestFitBits)) {
      on_step = "no evidence: no point shows that sizes are rounded";
    }
  }

  void remark_on_sizes(const std::string& key, exact::Range exact::Limits::*sizes,
                       const exact::Range& asked) {
    const exact::Range& range = profile_.limits.*sizes;
    const bool least_shown = asked.low < range.low;
    const bool largest_shown = asked.high > range.high;
    if (least_shown && largest_shown) return;
    if (asked == Exercised::kNoSizes) {
      remarks_[key] = "no evidence: the dump has no such point";
      Profile usual = profile_;
      usual.limits.*sizes = start_.limits.*sizes;
      if (usual.limits.*sizes != range) take_if_no_worse(usual);
      return;
    }
    const char* end = largest_shown ? "the least" : "the largest";
    remarks_[key] =
        fmt::format("no evidence of {}: the sizes asked for are {:.6g} to {:.6g}",
                    least_shown || largest_shown ? end : "either end", asked.low, asked.high);
  }

  [[nodiscard]] bool is_untested(const ProfileKey& key) const {
    return key.name.ends_with("_tolerance") && key.name != "edge_tolerance" &&
           !exercised_.keys.contains(key.name);
  }

  /// A tolerance of 0 that nothing tested is no measurement.
  void drop_untested_tolerances() {
    for (const ProfileKey& key : profile_keys()) {
      if (!is_untested(key) || held_.contains(key.name) || key.print(profile_).front() != "0")
        continue;
      key.parse(profile_, key.print(start_).front());
      remarks_[key.name] = "no evidence: no point or column tests it";
    }
  }

  [[nodiscard]] std::string text(const Fields& fields) const {
    const Profile usual = Profile::of(Config{});
    Profile stated = profile_;
    stated.fields = fields;
    std::string lines = "# The tightest profile that pru check --fit found.\nformat = 1\n";
    if (stated.limits.max_samples != usual.limits.max_samples) {
      lines += fmt::format("max_samples = {}\n", stated.limits.max_samples);
    }
    for (const ProfileKey& key : profile_keys()) {
      const std::vector<std::string> values = key.print(stated);
      const auto found = held_.contains(key.name) ? remarks_.end() : remarks_.find(key.name);
      const std::string remark = found == remarks_.end() ? "" : found->second;
      const bool is_usual = values == key.print(usual);
      if (is_usual && !remark.empty() && is_untested(key)) {
        lines += fmt::format("# {}: {}\n", key.name, remark);
        continue;
      }
      const bool is_measured = !key.meta.empty() && !key.is_about_features;
      if (is_usual && (!is_measured || key.name == "edge_tolerance")) continue;
      for (const std::string& value : values) {
        const std::string line = fmt::format("{} = {}", key.name, value);
        lines += remark.empty() ? line + '\n' : fmt::format("{:<28} # {}\n", line, remark);
      }
    }
    return lines;
  }

  const Profile& start_;
  const HeldKeys& held_;
  std::function<void(Verdict&)> replay_;
  Profile profile_;
  FitSample sample_;
  Exercised exercised_;
  Outcome whole_;  // Of the search's profile.
  std::map<std::string, std::string> remarks_;
};

/// What an earlier fit allowed would hide what this dump shows.
Profile without_allowances(Profile profile, const HeldKeys& held) {
  if (!held.contains("any_rounding")) profile.any_rounding = false;
  if (!held.contains("omits_faint")) profile.omits_faint = false;
  if (!held.contains("edge_tolerance")) profile.edge_tolerance = 0;
  for (const ChoiceInfo& about : open_choices()) {
    if (!held.contains(profile_key(about.name).name)) profile.declared[about.choice] = 0;
  }
  return profile;
}

}  // namespace

Fit fit_profile(const Profile& stated, const HeldKeys& held, const StoredInput& input, Dump& dump) {
  Profile start = without_allowances(stated, held);
  start.fields = common_fields(stated.fields, dump.fields());
  const auto replay = [&](Verdict& reader) {
    DumpPlayer player(dump, reader);
    input.replay(player);
    player.finish();
    dump.rewind();
  };
  // Which columns this dump has is no part of the design.
  return Fitter(start, held, replay).run(stated.fields);
}

}  // namespace pru::check
