#include "pru/check/failure.hpp"

#include <fmt/format.h>

#include <array>

namespace pru::check {
namespace {

struct RuleText {
  std::string_view name;
  std::string_view statement;
};

// In the order of Rule.
constexpr std::array<RuleText, kRuleCount> kRuleTexts{{
    {"order", "points are drawn one after the other, in the order given"},
    {"unknown",
     "a point that was not given, is clipped or cannot reach the clip box draws nothing"},
    {"shape", "the state decides the shape"},
    {"x", "a position snaps to the nearest step; an aliased one to the step below"},
    {"y", "a position snaps to the nearest step; an aliased one to the step below"},
    {"size", "the size is size * sqrt(1 / (a + b d + c d^2)), held to MIN, MAX and the limits"},
    {"width", "the width is the size, or the fade threshold if that applies and is larger"},
    {"fade", "fade is (size / threshold)^2 below the threshold while multisampling, else 1"},
    {"missing", "every pixel that the shape covers in the clip box gets a fragment"},
    {"extra", "a pixel that the shape does not cover gets no fragment"},
    {"outside", "fragments are cut to the framebuffer and the scissor box"},
    {"repeated", "a point gives a pixel at most one fragment"},
    {"mask", "bit k is set if the shape covers sample k; without multisampling, all are"},
    {"coverage", "coverage is the area of the disc in the pixel; 1 for all but smooth points"},
    {"s", "a square has s = 1/2 + (i + 1/2 - x) / width"},
    {"t", "a square has t = 1/2 + (j + 1/2 - y) / width; minus for GL's upper-left origin"},
    {"alpha", "alpha is vertex alpha * coverage * fade"},
    {"color", "the vertex's colour reaches every fragment unchanged"},
    {"z", "the vertex's z reaches every fragment unchanged"},
    {"inconsistent", "what the specifications leave open, a design chooses once for all points"},
    {"shifted", "a shift by whole pixels does not change a point"},
    {"odd-quad", "a quad's x and y are even"},
    {"reserved", "a quad's reserved bits are 0"},
}};
static_assert(!kRuleTexts.back().name.empty());

std::string finding(const Fault& fault) {
  const auto bits = [](double value) { return static_cast<std::uint32_t>(value); };
  switch (fault.rule) {
    case Rule::kOrder:
      return fmt::format("out of order, after point {}", fault.allowed.low - 1);
    case Rule::kUnknown:
      return "extra output from a point that cannot draw";
    case Rule::kShape:
      return fmt::format("shape is {}, allowed {}", shape_name(Shape(bits(fault.actual))),
                         shape_name(Shape(bits(fault.allowed.low))));
    case Rule::kMissing:
      return "missing fragment (0 found, allowed 1)";
    case Rule::kExtra:
      return "extra fragment (1 found, allowed 0)";
    case Rule::kOutside:
      return "extra fragment outside the clip box (1 found, allowed 0)";
    case Rule::kRepeated:
      return "repeated fragment (2 found, allowed 1)";
    case Rule::kChoice:
      return "no one set of choices explains both it and the earlier point";
    case Rule::kShift:
      return "its pixels are not those of the same point, drawn whole pixels away";
    case Rule::kOddQuad:
      return "a quad starts at an odd x or y";
    case Rule::kReserved:
      return fmt::format("a quad's reserved bits are {:#x}, allowed 0", bits(fault.actual));
    case Rule::kMask:
    case Rule::kColor:
      return fmt::format("{} is {:#x}, allowed {:#x}", rule_name(fault.rule), bits(fault.actual),
                         bits(fault.allowed.low));
    default:
      return fmt::format("{} is {:.9g}, allowed {}", rule_name(fault.rule), fault.actual,
                         to_text(fault.allowed));
  }
}

}  // namespace

std::string_view rule_name(Rule rule) { return kRuleTexts[static_cast<std::size_t>(rule)].name; }

std::string to_text(const exact::Range& range) {
  if (range.low == range.high) return fmt::format("{:.9g}", range.low);
  return fmt::format("{:.9g} to {:.9g}", range.low, range.high);
}

std::string Failure::headline() const {
  const std::string pixel =
      fault.pixel ? fmt::format(", pixel ({}, {})", fault.pixel->x, fault.pixel->y) : "";
  return fmt::format("point {}{}: {}", tag, pixel, finding(fault));
}

std::string Failure::message() const {
  std::string text = fmt::format("{}\n  rule: {}", headline(),
                                 kRuleTexts[static_cast<std::size_t>(fault.rule)].statement);
  for (const std::string& note : notes) text += "\n  " + note;
  if (input) {
    text +=
        fmt::format("\n  vertex: {}\n  state: {}", describe(input->vertex), describe(input->state));
  }
  for (const auto& [vertex, state] : earlier) {
    text += fmt::format("\n  earlier point {}: {}\n  its state: {}", vertex.tag, describe(vertex),
                        input && state == input->state ? "the same" : describe(state));
  }
  return text;
}

}  // namespace pru::check
