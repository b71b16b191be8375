#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace pru::mutation {

enum class FaultKind : std::uint8_t {
  kOperator,
  kConstant,
  kWidth,
  kHandshake,
  kStatement,
  kNarrow,
  kRare,
};

inline constexpr std::array<std::string_view, 7> kFaultKindNames{
    "operator", "constant", "width", "handshake", "statement", "narrow", "rare"};

/// What takes the place of a piece of source.
struct Change {
  std::string text;       ///< Empty if a statement is left out.
  std::string summary{};  ///< For people, where the text would not be clear.
};

/// One small change to a source file. An expression's replacement has its width and signedness, so
/// that the two can be the arms of one conditional operator.
struct Fault {
  /// The file's name and a hash of the statement's words and the change. It outlives edits
  /// elsewhere and a new layout, but not an edit of its statement.
  std::string id;
  FaultKind kind = FaultKind::kOperator;
  std::string file;  ///< Where its author wrote it.
  int line = 0;
  std::string source;     ///< The key of the text that holds it, which may be preprocessed.
  std::size_t begin = 0;  ///< In bytes.
  std::size_t end = 0;
  std::string original;
  Change change;

  [[nodiscard]] std::string_view kind_name() const {
    return kFaultKindNames.at(static_cast<std::size_t>(kind));
  }

  [[nodiscard]] std::string description() const {
    return original + "  ->  " + (change.summary.empty() ? change.text : change.summary);
  }
};

}  // namespace pru::mutation
