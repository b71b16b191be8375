#include "pru/check/choices/choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <limits>
#include <utility>

#include "pru/core/error.hpp"

namespace pru::check {
namespace {

bool is_shared(Choice choice) { return choice >= Choice::kThresholdRounding; }

void keep_explaining(Candidates& candidates, Shape shape, const Witness& witness) {
  if (shape == witness.shape) {
    candidates.keep(witness.explaining);
  } else {
    candidates.keep_shared(witness.explaining);
  }
}

bool contradict(const std::vector<const Witness*>& some, const Witness& witness) {
  Candidates left = witness.explaining;
  for (const Witness* other : some) keep_explaining(left, witness.shape, *other);
  return left.empty();
}

/// Such as "ties low or closed; size-rounding up".
template <typename Wanted>
std::string choices_text(const Candidates& candidates, Shape shape, const Wanted& wanted) {
  const WaySets sets = candidates.sets();
  std::vector<std::string> parts;
  for (const ChoiceInfo& about : open_choices()) {
    const Ways left = sets.of(about.choice, shape);
    if (left == 0 || !wanted(about.choice)) continue;
    std::string& part = parts.emplace_back(about.name);
    for (Ways rest = left; rest != 0; rest &= rest - 1) {
      part += rest == left ? " " : std::has_single_bit(rest) ? " or " : ", ";
      part += about.words[std::countr_zero(rest)];
    }
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string needs_of(const Witness& witness) {
  const std::string needs = choices_text(witness.explaining, witness.shape, [&](Choice choice) {
    return (witness.about & ways(choice)) != 0;
  });
  return fmt::format("has {}, which needs: {}", witness.drawn.text(),
                     needs.empty() ? "certain combinations of ties and roundings" : needs);
}

using ExtentWords = std::array<std::uint32_t, sizeof(Extent) / 4>;
using VertexWords = std::array<std::uint32_t, sizeof(Vertex) / 4>;

// The registers come last, so that a line stays readable when one is added.
std::vector<std::uint64_t> to_numbers(const Witness& witness) {
  const Candidates& explaining = witness.explaining;
  std::vector<std::uint64_t> numbers{static_cast<std::uint64_t>(witness.shape), witness.about,
                                     explaining.threshold, explaining.coords, explaining.clipping};
  for (const std::uint64_t word : explaining.outlines) numbers.push_back(word);
  for (const std::uint32_t word : std::bit_cast<ExtentWords>(witness.drawn))
    numbers.push_back(word);
  for (const std::uint32_t word : std::bit_cast<VertexWords>(witness.input.vertex)) {
    numbers.push_back(word);
  }
  for (std::size_t reg = 0; reg < kRegisters.size(); ++reg) {
    numbers.push_back(witness.input.state.get(static_cast<Reg>(reg)));
  }
  return numbers;
}

[[noreturn]] void refuse_choices() { throw InputError("the record of choices is damaged"); }

Witness to_witness(std::span<const std::uint64_t> numbers) {
  const auto next = [&](std::uint64_t largest) {
    if (numbers.empty() || numbers.front() > largest) refuse_choices();
    return std::exchange(numbers, numbers.subspan(1)).front();
  };
  const auto next_word = [&] { return static_cast<std::uint32_t>(next(~std::uint32_t{0})); };
  Witness witness;
  witness.shape = static_cast<Shape>(next(kEveryShape.size() - 1));
  Candidates& explaining = witness.explaining;
  for (std::uint32_t* word :
       {&witness.about, &explaining.threshold, &explaining.coords, &explaining.clipping}) {
    *word = next_word();
  }
  for (std::uint64_t& word : explaining.outlines) word = next(~std::uint64_t{0});
  ExtentWords drawn{};
  std::ranges::generate(drawn, next_word);
  witness.drawn = std::bit_cast<Extent>(drawn);
  VertexWords vertex{};
  std::ranges::generate(vertex, next_word);
  witness.input.vertex = std::bit_cast<Vertex>(vertex);
  if (numbers.empty() || numbers.size() > kRegisters.size() || explaining.empty() ||
      !Candidates::all(witness.shape).includes(explaining)) {
    refuse_choices();
  }
  for (std::size_t reg = 0; !numbers.empty(); ++reg) {
    witness.input.state.set(static_cast<Reg>(reg), next_word());
  }
  return witness;
}

/// Takes a hexadecimal number off the front.
std::uint64_t take_hex(std::string_view& text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  if (error != std::errc{}) refuse_choices();
  text.remove_prefix(end - text.data());
  return value;
}

bool take_sign(std::string_view& text, char sign) {
  if (!text.starts_with(sign)) return false;
  text.remove_prefix(1);
  return true;
}

}  // namespace

Extent Extent::of(std::span<const Fragment> fragments) {
  if (fragments.empty()) return {};
  const auto [left, right] = std::ranges::minmax_element(fragments, {}, &Fragment::x);
  const auto [low, high] = std::ranges::minmax_element(fragments, {}, &Fragment::y);
  const auto beyond = [](int last) {
    return std::min(last, std::numeric_limits<int>::max() - 1) + 1;
  };
  return {static_cast<std::uint32_t>(fragments.size()),
          {left->x, low->y, beyond(right->x), beyond(high->y)}};
}

std::string Extent::text() const {
  if (fragments == 0 || box.empty()) return "no fragment";
  if (fragments == 1) return fmt::format("1 fragment, at ({}, {})", box.x0, box.y0);
  return fmt::format("{} fragments, from ({}, {}) to ({}, {})", fragments, box.x0, box.y0,
                     box.x1 - 1, box.y1 - 1);
}

Choices::Choices() {
  for (const Shape shape : kEveryShape) {
    remaining_[static_cast<std::size_t>(shape)] = Candidates::all(shape);
  }
}

std::optional<Failure> Choices::narrow(const Witness& witness) {
  Candidates left = remaining(witness.shape);
  left.keep(witness.explaining);
  if (left.empty()) return conflict_with(witness);
  if (left == remaining(witness.shape)) return std::nullopt;
  for (const Shape shape : kEveryShape) {
    keep_explaining(remaining_[static_cast<std::size_t>(shape)], shape, witness);
  }
  witnesses_.push_back(witness);
  return std::nullopt;
}

std::optional<Failure> Choices::merge(const Choices& other) {
  Choices both = *this;
  for (const Witness& witness : other.witnesses_) {
    if (auto conflict = both.narrow(witness)) return conflict;
  }
  *this = std::move(both);
  return std::nullopt;
}

Failure Choices::conflict_with(const Witness& witness) const {
  std::vector<const Witness*> needed;
  for (const Witness& other : witnesses_) {
    needed.push_back(&other);
    if (!contradict({&other}, witness)) continue;
    needed = {&other};
    break;
  }
  for (std::size_t i = needed.size(); i-- > 0;) {
    std::vector<const Witness*> fewer = needed;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (contradict(fewer, witness)) needed = std::move(fewer);
  }

  Failure failure{.tag = witness.input.vertex.tag,
                  .fault = {Rule::kChoice, std::nullopt, {}, 0},
                  .input = witness.input,
                  .notes = {"this point " + needs_of(witness)}};
  for (const Witness* other : needed) {
    failure.earlier.push_back(other->input);
    failure.notes.push_back(
        fmt::format("the earlier point {} {}", other->input.vertex.tag, needs_of(*other)));
  }
  return failure;
}

bool Choices::tells_of(Choice choice, Shape shape) const {
  return std::ranges::any_of(witnesses_, [&](const Witness& witness) {
    return (witness.about & ways(choice)) != 0 && (witness.shape == shape || is_shared(choice));
  });
}

Ways Choices::inferred(Choice choice) const {
  Ways left = 0;
  for (const Shape shape : kEveryShape) {
    if (tells_of(choice, shape)) left |= remaining(shape).sets().of(choice, shape);
  }
  return left;
}

std::vector<std::string> Choices::describe() const {
  constexpr std::array<std::string_view, 4> kPlurals{"aliased points", "smooth points",
                                                     "multisampled discs", "squares"};
  std::vector<std::string> lines;
  const auto add = [&](std::string_view what, Shape shape, bool shared) {
    const std::string text = choices_text(remaining(shape), shape, [&](Choice choice) {
      return is_shared(choice) == shared && tells_of(choice, shape);
    });
    if (!text.empty()) lines.push_back(fmt::format("choices for {}: {}", what, text));
  };
  for (const Shape shape : kEveryShape) {
    add(kPlurals.at(static_cast<std::size_t>(shape)), shape, false);
  }
  add("all points", Shape::kSquare, true);
  return lines;
}

// Each witness is a list of hexadecimal numbers and a `;`. "5*3" stands for "5,5,5".
std::string Choices::to_line() const {
  std::string line;
  for (const Witness& witness : witnesses_) {
    const std::vector<std::uint64_t> numbers = to_numbers(witness);
    for (auto first = numbers.begin(); first != numbers.end();) {
      const auto beyond =
          std::find_if(first, numbers.end(), [&](std::uint64_t one) { return one != *first; });
      line += fmt::format("{:x}", *first);
      if (beyond - first > 1) line += fmt::format("*{:x}", beyond - first);
      line += beyond == numbers.end() ? ';' : ',';
      first = beyond;
    }
  }
  return line;
}

Choices Choices::from_line(std::string_view line) {
  constexpr std::size_t kMostNumbers = 256;
  Choices choices;
  while (!line.empty()) {
    std::vector<std::uint64_t> numbers;
    do {
      const std::uint64_t value = take_hex(line);
      const std::uint64_t times = take_sign(line, '*') ? take_hex(line) : 1;
      if (times > kMostNumbers - numbers.size()) refuse_choices();
      numbers.insert(numbers.end(), times, value);
    } while (take_sign(line, ','));
    if (!take_sign(line, ';') || choices.narrow(to_witness(numbers))) refuse_choices();
  }
  return choices;
}

}  // namespace pru::check
