#include "tb/verify/mutation/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace pru::mutation {
namespace {

bool in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '$'; }

std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    if (text.substr(length).starts_with("::")) {
      length += 2;
    } else if (in_word(text[length])) {
      ++length;
    } else {
      break;
    }
  }
  return length;
}

std::size_t length_through(std::string_view text, std::string_view closer, std::size_t from) {
  const std::size_t at = text.find(closer, from);
  return at == std::string_view::npos ? text.size() : at + closer.size();
}

// Of the white space or the comment that `text` starts with.
std::size_t blank_length(std::string_view text) {
  if (text.starts_with("//")) return length_through(text, "\n", 2);
  if (text.starts_with("/*")) return length_through(text, "*/", 2);
  return std::isspace(static_cast<unsigned char>(text.front())) != 0 ? 1 : 0;
}

std::size_t string_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

// Reads `line 12 "file" 0, which gives the place of the line after it. Returns its length, or 0.
std::size_t read_line_directive(std::string_view text, std::string_view& file, int& line) {
  constexpr std::string_view kStart = "`line ";
  if (!text.starts_with(kStart)) return 0;
  const std::string_view whole = text.substr(0, length_through(text, "\n", 0));
  const std::size_t open = whole.find('"');
  const std::size_t close = whole.rfind('"');
  if (open == close) return 0;
  std::uint32_t number = 0;
  std::from_chars(whole.begin() + kStart.size(), whole.end(), number);
  line = static_cast<int>(std::min(number, 1U << 30));
  file = whole.substr(open + 1, close - open - 1);
  return whole.size();
}

std::pair<Token::Kind, std::size_t> first_token(std::string_view text) {
  const std::size_t word = word_length(text);
  if (word > 0 && std::isdigit(static_cast<unsigned char>(text.front())) == 0) {
    return {Token::Kind::kWord, word};
  }
  const bool based = word + 1 < text.size() && text[word] == '\'' && in_word(text[word + 1]);
  if (based) return {Token::Kind::kNumber, word + 1 + word_length(text.substr(word + 1))};
  if (word > 0) return {Token::Kind::kNumber, word};
  if (text.front() == '"') return {Token::Kind::kSymbol, string_length(text)};
  if (text.front() == '\\') {  // An escaped name includes the space that ends it.
    return {Token::Kind::kWord, std::min(text.find_first_of(" \t\n"), text.size() - 1) + 1};
  }
  for (const std::string_view symbol : {">>>", "<<<", "===", "!==", "**", "~^", "^~", "<<", ">>",
                                        "<=", ">=", "==", "!=", "&&", "||", "+:", "-:"}) {
    if (text.starts_with(symbol)) return {Token::Kind::kSymbol, symbol.size()};
  }
  return {Token::Kind::kSymbol, 1};
}

}  // namespace

Tokens::Tokens(std::string_view file, std::string_view source) {
  int line = 1;
  for (std::size_t offset = 0; offset < source.size();) {
    const std::string_view rest = source.substr(offset);
    if (const std::size_t directive = read_line_directive(rest, file, line)) {
      offset += directive;
      continue;
    }
    std::size_t length = blank_length(rest);
    if (length == 0) {
      const auto [kind, size] = first_token(rest);
      tokens_.push_back({kind, rest.substr(0, size), offset, line, file});
      length = size;
    }
    line += static_cast<int>(std::ranges::count(rest.substr(0, length), '\n'));
    offset += length;
  }
  tokens_.push_back({Token::Kind::kEnd, {}, source.size(), line, file});
}

const Token& Tokens::operator[](std::size_t index) const {
  return tokens_[std::min(index, tokens_.size() - 1)];
}

const Token& Tokens::take() {
  if (at_end()) throw InputError(located("the file ends too soon"));
  return tokens_[next_++];
}

bool Tokens::accept(std::string_view text) {
  if (peek().text != text) return false;
  ++next_;
  return true;
}

bool Tokens::accept_any(std::initializer_list<std::string_view> texts) {
  return std::ranges::any_of(texts, [this](std::string_view text) { return accept(text); });
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) fail(fmt::format("expected '{}', not '{}'", text, peek().text));
}

void Tokens::skip_group() {
  int depth = 0;
  do {
    const std::string_view text = take().text;
    if (text == "(" || text == "[" || text == "{") ++depth;
    if (text == ")" || text == "]" || text == "}") --depth;
  } while (depth > 0);
}

void Tokens::skip_past(std::string_view text) {
  while (!accept(text)) skip_group();
}

std::string Tokens::text(Range range) const {
  std::string joined;
  for (std::size_t n = range.first; n <= range.last; ++n) {
    const Token& token = (*this)[n];
    const Token& before = (*this)[n - 1];
    if (n > range.first && before.offset + before.text.size() < token.offset) joined += ' ';
    joined += token.text;
  }
  std::ranges::replace(joined, '\n', ' ');  // One may end an escaped name.
  return joined;
}

Tokens::Nesting::Nesting(Tokens& tokens) : depth_(tokens.depth_) {
  constexpr int kDeepest = 256;
  if (depth_ == kDeepest) {
    throw InputError(tokens.located(fmt::format("nested deeper than the limit of {}", kDeepest)));
  }
  ++depth_;
}

void Tokens::fail(const std::string& what) const {
  if (at_end()) throw InputError(located("the file ends too soon"));
  throw UnknownSyntax(located(what));
}

std::string Tokens::located(const std::string& what) const {
  return fmt::format("{}:{}: {}", peek().file, peek().line, what);
}

}  // namespace pru::mutation
