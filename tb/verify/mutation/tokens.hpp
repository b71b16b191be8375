#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/error.hpp"

namespace pru::mutation {

struct Token {
  enum class Kind : std::uint8_t { kWord, kNumber, kSymbol, kEnd };

  Kind kind;
  std::string_view text;  ///< A word includes its package, as in pru_pkg::Width.
  std::size_t offset;
  int line;  ///< This and `file` follow the preprocessor's line directives.
  std::string_view file;
};

/// SystemVerilog that may well be right, but that this reader does not know.
class UnknownSyntax : public InputError {
 public:
  using InputError::InputError;
};

/// Tokens first to last, inclusive.
struct Range {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A cursor over the tokens of a SystemVerilog file. The name and the source must outlive it.
///
///     Tokens tokens("pru_fifo.sv", source);
///     if (tokens.accept("assign")) tokens.skip_past(";");
class Tokens {
 public:
  /// One level of a recursive descent, while it lives. Throws InputError before the stack runs out.
  class Nesting {
   public:
    explicit Nesting(Tokens& tokens);
    ~Nesting() { --depth_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

   private:
    int& depth_;
  };

  Tokens(std::string_view file, std::string_view source);

  /// Past the end there are only tokens of Kind::kEnd.
  [[nodiscard]] const Token& operator[](std::size_t index) const;
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const { return (*this)[next_ + ahead]; }
  [[nodiscard]] std::size_t position() const { return next_; }
  [[nodiscard]] bool at_end() const { return peek().kind == Token::Kind::kEnd; }
  /// From `first` to the token taken last.
  [[nodiscard]] Range since(std::size_t first) const { return {first, next_ - 1}; }

  void rewind(std::size_t position) { next_ = position; }
  /// Throws InputError at the end.
  const Token& take();
  bool accept(std::string_view text);
  bool accept_any(std::initializer_list<std::string_view> texts);
  void expect(std::string_view text);
  /// Takes one token or, at an opening bracket, all up to its partner.
  void skip_group();
  void skip_past(std::string_view text);

  /// On one line, without comments.
  [[nodiscard]] std::string text(Range range) const;
  /// Throws UnknownSyntax, with the file and the line.
  [[noreturn]] void fail(const std::string& what) const;

 private:
  [[nodiscard]] std::string located(const std::string& what) const;

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace pru::mutation
