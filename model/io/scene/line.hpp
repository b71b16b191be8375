#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "pru/api/enums.hpp"
#include "pru/io/text/text_reader.hpp"

namespace pru::io {

/// The words of a scene's current line: a statement's name, then its arguments, counted from 0.
/// A word that is not what was asked for throws InputError with the file and the line.
///
///     SceneLine line(text);
///     while (line.next()) {
///       line.expect(1, 1, "SIZE");
///       context.point_size(line.number(0));
///     }
class SceneLine {
 public:
  explicit SceneLine(TextReader& text) : text_(text) {}

  /// Moves to the next line that holds a statement. False at the end of the file.
  bool next();

  [[nodiscard]] std::string_view name() const { return words_.front(); }
  [[nodiscard]] std::size_t size() const { return words_.size() - 1; }
  [[nodiscard]] std::string_view word(std::size_t i) const { return words_.at(i + 1); }
  /// Fails unless the number of arguments is in [least, most]. `usage` names them.
  void expect(std::size_t least, std::size_t most, std::string_view usage) const;

  /// Decimal or hexadecimal, with an optional `f`; inf; nan; or `bits:0x7fc00001`.
  [[nodiscard]] float number(std::size_t i) const;
  [[nodiscard]] std::int64_t integer(std::size_t i, std::int64_t least, std::int64_t most) const;
  [[nodiscard]] std::int32_t int32(std::size_t i) const;
  /// A name or a number.
  [[nodiscard]] api::Enum gl_enum(std::size_t i) const;
  /// on, off, true, false, 1, 0, or GL's and Vulkan's names for those.
  [[nodiscard]] bool flag(std::size_t i) const;
  /// The position of the word in `choices`.
  [[nodiscard]] std::size_t choice(std::size_t i, std::span<const std::string_view> choices) const;
  [[nodiscard]] std::size_t choice(std::size_t i,
                                   std::initializer_list<std::string_view> choices) const {
    return choice(i, std::span(choices.begin(), choices.size()));
  }

  [[nodiscard]] std::uint64_t line_number() const { return text_.line_number(); }
  [[noreturn]] void fail(std::string_view what) const { text_.fail(what); }

 private:
  void split();

  TextReader& text_;
  std::string_view line_;
  std::vector<std::string_view> words_;
};

/// The shortest word that SceneLine::number() reads back as the same bits.
std::string scene_number(float value);

}  // namespace pru::io
