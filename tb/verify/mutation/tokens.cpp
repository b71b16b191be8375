#include "tb/verify/mutation/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "pru/core/error.hpp"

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

std::pair<Token::Kind, std::size_t> first_token(std::string_view text) {
  const std::size_t word = word_length(text);
  if (word > 0 && std::isdigit(static_cast<unsigned char>(text.front())) == 0) {
    return {Token::Kind::kWord, word};
  }
  const bool based = word + 1 < text.size() && text[word] == '\'' && in_word(text[word + 1]);
  if (based) return {Token::Kind::kNumber, word + 1 + word_length(text.substr(word + 1))};
  if (word > 0) return {Token::Kind::kNumber, word};
  if (text.front() == '"')
    return {Token::Kind::kSymbol, length_through(text.substr(0, text.find('\n')), "\"", 1)};
  for (const std::string_view symbol :
       {">>>", "<<<", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+:", "-:"}) {
    if (text.starts_with(symbol)) return {Token::Kind::kSymbol, symbol.size()};
  }
  return {Token::Kind::kSymbol, 1};
}

}  // namespace

Tokens::Tokens(std::string file, std::string_view source) : file_(std::move(file)) {
  int line = 1;
  for (std::size_t offset = 0; offset < source.size();) {
    const std::string_view rest = source.substr(offset);
    std::size_t length = blank_length(rest);
    if (length == 0) {
      const auto [kind, size] = first_token(rest);
      tokens_.push_back({kind, rest.substr(0, size), offset, line});
      length = size;
    }
    line += static_cast<int>(std::ranges::count(rest.substr(0, length), '\n'));
    offset += length;
  }
  tokens_.push_back({Token::Kind::kEnd, {}, source.size(), line});
}

const Token& Tokens::operator[](std::size_t index) const {
  return tokens_[std::min(index, tokens_.size() - 1)];
}

const Token& Tokens::take() {
  if (at_end()) fail("the file ends too soon");
  return tokens_[next_++];
}

bool Tokens::accept(std::string_view text) {
  if (peek().text != text) return false;
  ++next_;
  return true;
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
  return joined;
}

Tokens::Nesting::Nesting(Tokens& tokens) : depth_(tokens.depth_) {
  constexpr int kDeepest = 256;
  if (depth_ == kDeepest) tokens.fail(fmt::format("nested deeper than the limit of {}", kDeepest));
  ++depth_;
}

void Tokens::fail(const std::string& what) const {
  throw InputError(fmt::format("{}:{}: {}", file_, peek().line, what));
}

}  // namespace pru::mutation
