#include "tb/verify/mutation/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>
#include <sstream>

namespace pru::mutation {
namespace {

struct BinaryOperator {
  std::string_view text;
  int precedence;
  std::string_view mistake;  // An operator with the same rules of width and sign.
};

constexpr std::array<BinaryOperator, 25> kBinaryOperators{
    {{"||", 1, "&&"}, {"&&", 2, "||"}, {"|", 3, "&"},     {"^", 4, "|"},     {"&", 5, "|"},
     {"==", 6, "!="}, {"!=", 6, "=="}, {"<", 7, "<="},    {"<=", 7, "<"},    {">", 7, ">="},
     {">=", 7, ">"},  {"<<", 8, ">>"}, {">>", 8, "<<"},   {">>>", 8, ">>"},  {"<<<", 8, ">>"},
     {"+", 9, "-"},   {"-", 9, "+"},   {"*", 10, "+"},    {"/", 10, "%"},    {"%", 10, "/"},
     {"~^", 4, "^"},  {"^~", 4, "^"},  {"===", 6, "!=="}, {"!==", 6, "==="}, {"**", 11, "<<"}}};

std::optional<int> plain_number(std::string_view text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc{} && end == text.end() ? std::optional(value) : std::nullopt;
}

// The lowest bit is inverted in any base, and all of them in '0 and '1.
std::string with_lowest_bit_inverted(std::string_view literal) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string changed(literal);
  const std::size_t digit = kDigits.find(static_cast<char>(std::tolower(changed.back())));
  changed.back() = digit == std::string_view::npos ? '0' : kDigits[digit ^ 1];
  return changed;
}

bool is_parameter_name(std::string_view word) {
  const std::string_view name = word.substr(word.rfind(':') + 1);
  return !name.empty() && std::isupper(static_cast<unsigned char>(name.front())) != 0;
}

class ExpressionMutator {
 public:
  ExpressionMutator(Tokens& tokens, const FaultHandler& report)
      : tokens_(tokens), report_(report) {}

  Range conditional() {
    const Tokens::Nesting nesting(tokens_);
    const Range condition = binary(1);
    if (!tokens_.accept("?")) return condition;
    logic_fault(condition, fmt::format("!({})", tokens_.text(condition)));
    conditional();
    tokens_.expect(":");
    conditional();
    return tokens_.since(condition.first);
  }

 private:
  void logic_fault(Range range, const std::string& replacement, const std::string& summary = {}) {
    const bool handshake = mentions_handshake(tokens_, range);
    report_(handshake ? FaultKind::kHandshake : FaultKind::kOperator, range,
            {replacement, summary});
  }

  // An operand of a logical operator stands in its place, as one bit however wide it is.
  void truth_alone(Range whole, Range kept) {
    const std::string text = tokens_.text(kept);
    logic_fault(whole, fmt::format("|({})", text), text);
  }

  Range binary(int least_precedence) {
    constexpr int kRelational = 7;
    Range left = unary();
    for (;;) {
      if (least_precedence <= kRelational && tokens_.accept("inside")) {
        tokens_.skip_group();
        left = tokens_.since(left.first);
        logic_fault(left, fmt::format("!({})", tokens_.text(left)));
        continue;
      }
      const auto* op =
          std::ranges::find(kBinaryOperators, tokens_.peek().text, &BinaryOperator::text);
      if (op == kBinaryOperators.end() || op->precedence < least_precedence) return left;
      tokens_.take();
      const Range right = binary(op->precedence + 1);
      const Range whole = tokens_.since(left.first);
      logic_fault(whole, fmt::format("{} {} {}", operand(left), op->mistake, operand(right)));
      if (op->text == "&&" || op->text == "||") {
        truth_alone(whole, left);
        truth_alone(whole, right);
      }
      left = whole;
      compounds_.push_back(whole);
    }
  }

  // In parentheses if the new operator could regroup it.
  [[nodiscard]] std::string operand(Range range) const {
    const bool compound = std::ranges::any_of(
        compounds_, [&](Range r) { return r.first == range.first && r.last == range.last; });
    return compound ? "(" + tokens_.text(range) + ")" : tokens_.text(range);
  }

  Range unary() {
    const std::size_t first = tokens_.position();
    const bool removable = tokens_.accept_any({"!", "~", "-"});
    if (!removable && !tokens_.accept_any({"&", "|", "^", "~^", "^~", "+"})) return primary();
    const Tokens::Nesting nesting(tokens_);
    const Range argument = unary();
    if (tokens_[first].text == "!") {
      truth_alone(tokens_.since(first), argument);
    } else if (removable) {
      logic_fault(tokens_.since(first), tokens_.text(argument));
    }
    return tokens_.since(first);
  }

  Range primary() {
    const std::size_t first = tokens_.position();
    const Token& token = tokens_.peek();
    if (after_group().text == "'") {
      cast();
    } else if (tokens_.accept("(")) {
      list(")");
    } else if (tokens_.accept("{")) {
      if (after_group().text == "{") tokens_.skip_group();  // A replication count.
      list("}");
    } else if (token.kind == Token::Kind::kNumber) {
      report_(FaultKind::kConstant, {first, first},
              {with_lowest_bit_inverted(tokens_.take().text)});
    } else if (token.kind == Token::Kind::kWord) {
      name();
    } else {
      tokens_.fail(fmt::format("expected an expression, not '{}'", token.text));
    }
    return tokens_.since(first);
  }

  // The token after the next one, or after the parentheses that it opens.
  [[nodiscard]] const Token& after_group() const {
    std::size_t ahead = 0;
    int depth = 0;
    do {
      const Token& token = tokens_.peek(ahead++);
      if (token.kind == Token::Kind::kEnd) break;
      depth += static_cast<int>(token.text == "(") - static_cast<int>(token.text == ")");
    } while (depth > 0);
    return tokens_.peek(ahead);
  }

  void list(std::string_view closer) {
    do {
      conditional();
    } while (tokens_.accept(","));
    tokens_.expect(closer);
  }

  // A value passes through one bit too few.
  void cast() {
    const std::size_t first = tokens_.position();
    tokens_.skip_group();
    const std::string target = tokens_.text(tokens_.since(first));
    const bool is_type = tokens_[first].kind == Token::Kind::kWord && !is_parameter_name(target);
    const std::string size = is_type ? "$bits(" + target + ")" : target;
    tokens_.expect("'");
    tokens_.expect("(");
    const Range value = conditional();
    tokens_.expect(")");
    if (is_constant(tokens_, value) || target.ends_with("signed")) return;
    // The narrower of the two, since the bits that a cast adds are mostly 0 anyway.
    const std::string bits =
        fmt::format("($bits({0}) < {1} ? $bits({0}) : {1})", tokens_.text(value), size);
    Change change = without_top_bit(tokens_.text(tokens_.since(first)), size, bits);
    change.text = fmt::format("{}'({})", target, change.text);
    report_(FaultKind::kWidth, tokens_.since(first), change);
  }

  void name() {
    const std::size_t first = tokens_.position();
    const std::string_view word = tokens_.take().text;
    if (word == "$bits" || word == "$clog2") return tokens_.skip_group();
    if (tokens_.accept("(")) {
      if (!tokens_.accept(")")) list(")");
      return;
    }
    std::size_t select = 0;
    while (tokens_.peek().text == "[" || tokens_.peek().text == ".") {
      select = tokens_.position();
      tokens_.accept(".");
      tokens_.skip_group();
    }
    if (select != 0) return shifted_select(first, select);
    if (is_parameter_name(word)) {
      // This sum keeps the parameter's type.
      report_(FaultKind::kConstant, {first, first},
              {fmt::format("-(~{})", tokens_.text({first, first})), "one more"});
    }
  }

  // [n], [n:m] or [n+:w], taken from one bit lower; bit 0 becomes bit 1.
  void shifted_select(std::size_t first, std::size_t select) {
    const Range whole = tokens_.since(first);
    const std::optional<int> index = plain_number(tokens_[select + 1].text);
    if (tokens_[select].text != "[" || !index) return;
    const std::string_view separator = tokens_[select + 2].text;
    const std::optional<int> second = plain_number(tokens_[select + 3].text);
    const bool pair = second && whole.last == select + 4;
    std::string bits;
    if (separator == "]") {
      bits = std::to_string(*index == 0 ? 1 : *index - 1);
    } else if (pair && separator == ":" && *index > 0 && *second > 0) {
      bits = fmt::format("{}:{}", *index - 1, *second - 1);
    } else if (pair && separator == "+:" && *index > 0) {
      bits = fmt::format("{}+:{}", *index - 1, *second);
    } else {
      return;
    }
    report_(mentions_handshake(tokens_, whole) ? FaultKind::kHandshake : FaultKind::kWidth, whole,
            {fmt::format("{}[{}]", tokens_.text({first, select - 1}), bits)});
  }

  Tokens& tokens_;
  const FaultHandler& report_;
  std::vector<Range> compounds_;
};

}  // namespace

Range mutate_expression(Tokens& tokens, const FaultHandler& report) {
  return ExpressionMutator(tokens, report).conditional();
}

bool is_constant(const Tokens& tokens, Range range) {
  for (std::size_t n = range.first; n <= range.last; ++n) {
    if (tokens[n].kind == Token::Kind::kWord && !is_parameter_name(tokens[n].text)) return false;
  }
  return true;
}

Change without_top_bit(std::string_view value, std::string_view width, std::string_view bits) {
  // The mask is signed, so the result is as signed as the value.
  return {fmt::format("({}) & ~(({})'(1) << ({} - 1))", value, width, bits), "its top bit lost"};
}

Change without_upper_half(std::string_view value, std::string_view bits) {
  return {fmt::format("({0}) & ~(({1})'(-1) << ({1} / 2))", value, bits), "its upper half lost"};
}

Change with_rare_flip(std::string_view value, std::string_view bits, std::uint64_t choice) {
  // Three slices are folded into one, since a wide value's lowest bits may never have the pattern.
  const std::string whole = fmt::format("$unsigned(({})'({}))", bits, value);
  const std::string folded = fmt::format("20'({0}) ^ 20'({0} >> 20) ^ 20'({0} >> 40)", whole);
  const std::uint64_t pattern = choice & 0xfffff;
  const std::uint64_t bit = choice >> 54;
  return {fmt::format("({0}) ^ (({1})'(({2}) == 20'(({1})'(20'h{3:x})) ? 1 : 0) << ({4} % {1}))",
                      value, bits, folded, pattern, bit),
          fmt::format("bit {} (modulo its width) inverted if it folds to {:#x}", bit, pattern)};
}

bool is_handshake(std::string_view name) {
  constexpr std::array<std::string_view, 11> kParts{"en",      "valid",  "ready",  "tvalid",
                                                    "tready",  "push",   "pop",    "psel",
                                                    "penable", "pready", "advance"};
  std::string lower(name);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::istringstream parts(lower);
  for (std::string part; std::getline(parts, part, '_');) {
    if (std::ranges::find(kParts, part) != kParts.end()) return true;
  }
  return name == "write_i";
}

bool mentions_handshake(const Tokens& tokens, Range range) {
  for (std::size_t n = range.first; n <= range.last; ++n) {
    const bool is_function = tokens[n + 1].text == "(";
    if (!is_function && is_handshake(tokens[n].text)) return true;
  }
  return false;
}

}  // namespace pru::mutation
