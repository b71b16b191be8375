#include "tb/verify/regress/coverage/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pru/core/registers.hpp"
#include "tb/verify/regress/register_check.hpp"

namespace pru::regress {
namespace {

const Words kShapeWords{"aliased", "smooth", "sampled", "square"};
const Axis kShapeAxis{"shape", kShapeWords};
const Axis kSideAxis{"side", {"below", "at", "above"}};
const Axis kDistanceAxis{"distance", {"euclidean", "z_only"}};

std::vector<CoverGroup> size_groups() {
  return {
      {"mode",
       "A point draws in each state that chooses a shape",
       {kShapeAxis, {"samples", {"1", "2", "4", "8", "16"}}, {"multisample", {"off", "on"}}},
       {{{"aliased|smooth", "2|4|8|16", "on"}, "Multisampling makes the shape a sampled disc"},
        {{"sampled", "*", "off"}, "A sampled disc needs MULTISAMPLE"},
        {{"sampled", "1", "on"}, "A sampled disc needs two samples or more"}}},
      {"size_source",
       "Where the size comes from, and whether it is attenuated",
       {kShapeAxis,
        {"source", {"state", "vertex", "unwritten"}},
        {"attenuation", {"off", "identity", "on"}}}},
      {"attenuation_terms",
       "Which coefficients are not 0",
       {{"terms", {"none", "a", "b", "ab", "c", "ac", "bc", "abc"}}, kDistanceAxis}},
      {"eye_distance",
       "The distance of an attenuated point, against the promised range",
       {{"d", {"zero", "below_range", "in_range", "above_range", "infinite"}}, kDistanceAxis}},
      {"denominator",
       "a + b·d + c·d²",
       {kShapeAxis, {"value", {"nan", "negative", "zero", "shrinks", "enlarges", "infinite"}}}},
      {"size_clamp",
       "A size within two steps of MIN, MAX or an end of the supported range",
       {kShapeAxis, {"bound", {"min", "max", "least", "largest"}}, kSideAxis}},
      {"crossed_clamp", "MIN is above MAX", {kShapeAxis}},
      {"size_tie",
       "An unattenuated size on a rounding tie, or one float from it",
       {kShapeAxis, {"tie", {"half_pixel", "half_step"}}, kSideAxis}},
      {"width",
       "The width of a point that draws",
       {kShapeAxis, {"pixels", {"under_1", "under_2", "under_16", "more", "largest"}}},
       {{{"aliased|square", "under_1"},
         "An aliased point has a whole pixel, and small_sprite counts such squares"}}},
      {"fade",
       "The derived size against the fade threshold",
       {kShapeAxis, {"size", {"disabled", "below", "at", "above", "threshold_past_largest"}}},
       {{{"aliased|smooth", "below|at|above|threshold_past_largest"},
         "Fade needs multisampling, which these shapes never have"}}},
  };
}

std::vector<CoverGroup> shape_groups() {
  return {
      {"position_tie",
       "A coordinate on a rounding tie, or one float from it",
       {kShapeAxis,
        {"axis", {"x", "y"}},
        {"tie", {"pixel_edge", "pixel_centre", "half_step"}},
        kSideAxis}},
      {"outline",
       "The snapped outline goes exactly through what decides coverage",
       {{"touches",
         {"smooth_corner", "smooth_grid_line", "disc_sample", "square_low_edge",
          "square_high_edge"}}}},
      {"clip_edge",
       "The point's square against each side of each box that is in effect",
       {kShapeAxis,
        {"box", {"framebuffer", "scissor", "viewport"}},
        {"edge", {"low_x", "high_x", "low_y", "high_y"}},
        {"square", {"touches", "crosses", "beyond"}}}},
      {"clip_box",
       "Unusual clip boxes, with a point submitted",
       {kShapeAxis, {"box", {"empty", "one_pixel", "last_pixel_drawn", "oversize_framebuffer"}}}},
      {"quad_pattern",
       "Which pixels of a quad are fragments",
       {kShapeAxis, {"pixels", {"one", "row", "column", "diagonal", "three", "four"}}},
       {{{"aliased", "diagonal|three"}, "An aliased point is a rectangle of pixels"},
        {{"smooth", "diagonal"}, "An open disc that meets two diagonal pixels meets a third"}}},
      {"sample_mask",
       "How many samples a fragment covers under multisampling",
       {{"shape", {"sampled", "square"}},
        {"samples", {"2", "4", "8", "16"}},
        {"covered", {"one", "some", "all"}}},
       {{{"*", "2", "some"}, "Of two samples, one or all are covered"}}},
      {"smooth_coverage",
       "A smooth fragment's coverage",
       {{"coverage", {"zero", "partial", "full"}}}},
      {"alpha",
       "The factors of a fragment's alpha",
       {{"vertex", {"zero", "partial", "one"}}, {"weight", {"none", "coverage", "fade"}}}},
      {"sprite",
       "Sprite coordinates of a fragment",
       {{"origin", {"lower_left", "upper_left"}}, {"range", {"below_0", "inside", "above_1"}}}},
  };
}

std::vector<CoverGroup> sequence_groups() {
  Words registers;
  for (const RegInfo& reg : kRegisters) registers.push_back(reg.name);
  const Words outcomes{"drawn", "no_fragment", "outside", "not_finite"};
  return {
      {"special_float",
       "A special value in a float that the point depends on",
       {{"field",
         {"x", "y", "z", "eye", "size", "POINT_SIZE", "SIZE_MIN", "SIZE_MAX", "FADE_THRESHOLD",
          "ATTENUATION_A", "ATTENUATION_B", "ATTENUATION_C"}},
        {"sign", {"plus", "minus"}},
        {"value", {"zero", "denormal", "huge", "infinite", "nan"}}}},
      {"state_change",
       "A register changes between two points",
       {{"register", registers}, {"changes", {"alone", "with_others"}}}},
      {"control_change",
       "A bit of CONTROL changes between two points",
       {{"bit",
         {control::kNames.begin(),
          control::kNames.begin() + static_cast<int>(control::Bit::kSmallSprites)}},
        {"to", {"off", "on"}}}},
      {"shape_change",
       "The shapes of two points in a row that both draw",
       {{"first", kShapeWords}, {"second", kShapeWords}}},
      {"outcome_change",
       "What becomes of two points in a row",
       {{"first", outcomes}, {"second", outcomes}}},
  };
}

std::vector<CoverGroup> port_groups() {
  const Words handshake{"idle", "waits", "moves"};
  return {
      {"handshake", "Both streams in one cycle", {{"vertex", handshake}, {"quad", handshake}}},
      {"stall",
       "How long a beat waits before it is taken",
       {{"stream", {"vertex", "quad"}}, {"cycles", {"1", "under_16", "under_256", "more"}}}},
      {"apb_access",
       "An APB access ends",
       {{"region",
         {kRegionNames.begin(), kRegionNames.begin() + static_cast<int>(Region::kFeaturesWord)}},
        {"direction", {"read", "write"}},
        {"unit", {"idle", "busy"}}}},
      {"state_write",
       "A cycle in the access phase of a write to a state register",
       {{"write", {"waits", "ends"}}, {"vertex", {"none", "offered"}}}},
      {"reset",
       "What was going on in the cycle before a reset",
       {{"during", {"mid_point", "vertex_waiting", "apb_access", "changed_state"}}}},
  };
}

// A journal stores bins by their places, so a new group goes last.
std::vector<CoverGroup> later_groups() {
  const Words parity{"even", "odd"};
  return {
      {"small_sprite",
       "A square narrower than a pixel draws",
       {{"kind", {"any", "least", "multisampled"}}}},
      {.name = "grid_tie",
       .meaning = "A small point on a pixel's corner or centre, where ties decide what it covers",
       .axes = {kShapeAxis,
                {"width", {"1", "2"}},
                {"place", {"corner", "centre"}},
                {"column", parity},
                {"row", parity}},
       .for_designs = true},
      {.name = "centre_outside",
       .meaning = "A point draws although its centre is beyond the framebuffer",
       .axes = {kShapeAxis, {"edge", {"low_x", "high_x", "low_y", "high_y"}}},
       .for_designs = true},
      {.name = "port_end",
       .meaning = "The least and the largest value that a fixed-point port is given",
       .axes = {{"port", {"x", "y", "size"}}, {"end", {"low", "high"}}},
       .for_designs = true},
      {"bus_safety",
       "The registers with which a processor learns what the unit has, and keeps its bus from "
       "hanging",
       {{"access", {"features", "write_ready_0", "write_ready_1", "flush_idle", "flush_stalled"}}}},
  };
}

bool pattern_has(std::string_view pattern, std::string_view value) {
  return pattern == "*" ||
         fmt::format("|{}|", pattern).find(fmt::format("|{}|", value)) != std::string::npos;
}

// The least max_samples with which a bin can be reached; `first` is its value on the first axis.
int samples_needed(std::string_view axis, std::string_view value, std::string_view first) {
  if (axis == "samples") return std::stoi(std::string(value));
  const bool multisampled =
      pattern_has("sampled|disc_sample|multisampled", value) ||
      (axis == "field" && value == "FADE_THRESHOLD") || (axis == "weight" && value == "fade") ||
      (axis == "size" && value != "disabled") || (axis == "range" && value != "inside") ||
      (first == "square" && pattern_has("diagonal|three", value));
  return multisampled ? 2 : 1;
}

}  // namespace

std::size_t CoverGroup::size() const {
  std::size_t bins = 1;
  for (const Axis& axis : axes) bins *= axis.values.size();
  return bins;
}

Words CoverGroup::values_of(std::size_t bin) const {
  Words values(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; bin /= axes[i].values.size()) {
    values[i] = axes[i].values[bin % axes[i].values.size()];
  }
  return values;
}

std::string CoverGroup::bin_name(std::size_t bin) const {
  return fmt::format("{}.{}", name, fmt::join(values_of(bin), "."));
}

std::string_view CoverGroup::exclusion(std::size_t bin, int max_samples) const {
  const Words values = values_of(bin);
  for (const auto& [pattern, reason] : exclusions) {
    if (std::ranges::equal(pattern, values, pattern_has)) return reason;
  }
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (samples_needed(axes[i].name, values[i], values[0]) > max_samples) {
      return "The configuration's max_samples is too small";
    }
  }
  return {};
}

const std::vector<CoverGroup>& test_plan() {
  static const std::vector<CoverGroup> plan = [] {
    std::vector<CoverGroup> all;
    for (const auto make :
         {size_groups, shape_groups, sequence_groups, port_groups, later_groups}) {
      for (CoverGroup& group : make()) {
        group.first = all.empty() ? 0 : all.back().first + all.back().size();
        all.push_back(std::move(group));
      }
    }
    return all;
  }();
  return plan;
}

std::string plan_markdown() {
  std::string groups = "| Group | What it counts | Axes | Bins |\n|---|---|---|--:|\n";
  std::string excluded = "| Excluded | Reason |\n|---|---|\n";
  for (const CoverGroup& group : test_plan()) {
    std::vector<std::string> axes;
    for (const Axis& axis : group.axes) {
      axes.push_back(fmt::format("{}: `{}`", axis.name, fmt::join(axis.values, "` `")));
    }
    groups += fmt::format("| `{}` | {} | {} | {} |\n", group.name,
                          fmt::format("{}{}", group.meaning, group.for_designs ? " (†)" : ""),
                          fmt::join(axes, "<br>× "), group.size());
    for (const auto& [pattern, reason] : group.exclusions) {
      std::string bins(group.name);
      for (const std::string_view part : pattern) {
        const bool several = part.find('|') != std::string_view::npos;
        bins += several ? fmt::format(".{{{}}}", part) : fmt::format(".{}", part);
      }
      std::ranges::replace(bins, '|', ',');
      excluded += fmt::format("| `{}` | {} |\n", bins, reason);
    }
  }
  return groups + "\n" + excluded;
}

}  // namespace pru::regress
