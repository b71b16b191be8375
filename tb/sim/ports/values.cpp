#include "tb/sim/ports/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "pru/core/error.hpp"
#include "pru/io/text/words.hpp"

namespace pru::ports {
namespace {

// Blanks inside brackets and braces part nothing.
std::vector<std::string_view> outer_words(std::string_view text) {
  std::vector<std::string_view> words;
  std::ptrdiff_t depth = 0;
  for (const std::string_view word : io::split_words(text)) {
    if (depth > 0) {
      words.back() = {words.back().data(), word.data() + word.size()};
    } else {
      words.push_back(word);
    }
    for (const char sign : word)
      depth += (sign == '[' || sign == '{') - (sign == ']' || sign == '}');
  }
  return words;
}

bool looks_like_format(std::string_view word) {
  const bool has_number =
      word.size() > 1 && std::string_view("usfqUSFQ").find(word[0]) != word.npos;
  return word.starts_with("unorm") ||
         (has_number && word.find_first_not_of("-0123456789.", 1) == word.npos);
}

Format parse_format(std::string_view word, int bits) {
  if (word == "unorm") return {Format::Kind::kUnorm, bits};
  if (word == "f32" || word == "f16") return {Format::Kind::kFloat, word == "f32" ? 32 : 16};
  const std::size_t point = word.find('.');
  const auto integer = io::parse_integer(word.substr(1, point - 1));
  const auto fraction = point == word.npos ? 0 : io::parse_integer(word.substr(point + 1));
  constexpr int kMost = 64;
  const auto sensible = [](std::optional<std::int64_t> n) {
    return n && *n >= -kMost && *n <= kMost;
  };
  if ((word[0] != 'u' && word[0] != 's') || !sensible(integer) || !sensible(fraction)) {
    throw InputError(io::quote(word) + " is not a format: write u12.4, s12.4, unorm, f32 or f16");
  }
  return {word[0] == 's' ? Format::Kind::kSigned : Format::Kind::kUnsigned,
          static_cast<int>(integer.value_or(0) + fraction.value_or(0)),
          static_cast<int>(fraction.value_or(0))};
}

}  // namespace

std::vector<std::string> single_keys(std::string_view key) {
  const std::size_t start = key.find('.') + 1;
  const std::string_view group = key.substr(0, start);
  std::vector<std::string> keys;
  for (std::size_t at = start; at <= key.size();) {
    const std::size_t end = std::min(key.find(',', at), key.size());
    const std::string_view name = io::trim(key.substr(at, end - at));
    using Endings = std::vector<std::string_view>;
    const bool is_box = name == "scissor" || name == "viewport" || name == "clip";
    const Endings endings = is_box          ? Endings{"_x0", "_y0", "_x1", "_y1"}
                            : name == "eye" ? Endings{"_x", "_y", "_z"}
                                            : Endings{""};
    for (const auto ending : endings) keys.push_back(fmt::format("{}{}{}", group, name, ending));
    at = end + 1;
  }
  return keys;
}

Format Term::format_of(std::size_t bits, Format::Kind usual) const {
  constexpr std::size_t kWidest = 52;  // What a double holds.
  if (bits > kWidest) {
    throw InputError(fmt::format("{} has {} bits, and a field may have at most {}",
                                 io::quote(place), bits, kWidest));
  }
  const auto width = static_cast<int>(bits);
  Format result = format.empty() ? Format{usual, width} : parse_format(format, width);
  if (result.bits != width) {
    throw InputError(fmt::format("{} has {} bit{}, and the format {} has {}", io::quote(place),
                                 bits, bits == 1 ? "" : "s", format, result.bits));
  }
  if (offset != 0 && result.kind == Format::Kind::kFloat) {
    throw InputError("floating point takes no offset");
  }
  result.offset = offset;
  return result;
}

std::vector<Term> parse_terms(std::string_view value, std::span<const dut::Port> ports) {
  std::vector<Term> terms;
  std::size_t first = 0;  // Of the places that a format or an offset now applies to.
  bool after_place = false;
  for (const std::string_view word : outer_words(value)) {
    const bool is_offset = word[0] == '+' || word[0] == '-';
    const bool is_port = std::ranges::count(ports, word, &dut::Port::name) > 0;
    if (terms.empty() || is_port || (!is_offset && !looks_like_format(word))) {
      if (!std::exchange(after_place, true)) first = terms.size();
      terms.push_back({std::string(word)});
      continue;
    }
    after_place = false;
    const double offset = is_offset ? io::parse_double(word).value_or(NAN) : 0;
    if (!(std::abs(offset) <= 0x1p32)) {
      throw InputError(io::quote(word) + " is not an offset, such as -1");
    }
    for (Term& term : std::span(terms).subspan(first)) {
      if (is_offset ? term.offset != 0 : !term.format.empty()) {
        throw InputError(io::quote(term.place) + " has two formats or offsets");
      }
      if (is_offset) term.offset = offset;
      if (!is_offset) term.format = word;
    }
  }
  return terms;
}

}  // namespace pru::ports
