#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/error.hpp"

namespace pru::cli {

/// A fault in the command line itself. Its message is followed by a pointer to --help.
class UsageError : public InputError {
 public:
  using InputError::InputError;
};

struct Option {
  std::string name;     ///< Without its dashes; empty for a positional argument.
  std::string meta;     ///< Stands for the value in help; empty for a flag.
  std::string help;     ///< A phrase with a capital and no full stop.
  std::string section;  ///< The heading that it is listed under.
  std::function<void(const std::string&)> store;
  std::string initial{};               ///< Shown as the default, unless empty.
  std::vector<std::string> choices{};  ///< Offered by completion.
  bool is_path = false;
  bool is_required = false;
  bool is_repeatable = false;

  Option& required(bool on = true);
  Option& repeatable();
  /// Such as "--seed N" or "INPUT".
  [[nodiscard]] std::string label() const;
  /// `help`, with the default.
  [[nodiscard]] std::string full_help() const;
};

/// What a command accepts. Each option stores into a variable, whose value beforehand is the
/// default. Help, the manual page and completion are all made from this.
///
///     options.argument("INPUT", input_, "A scene or a point cloud");
///     options.number("count", "N", count_, 0, 1000000, "Random scenes to run");
///     options.path("out", "DIR", out_, "Where the results go").required();
class Options {
 public:
  /// Puts the options that follow under a heading.
  void section(std::string title) { section_ = std::move(title); }

  /// Positional, and required unless you say otherwise. One that takes a vector must come last.
  Option& argument(std::string meta, std::filesystem::path& target, std::string help);
  Option& argument(std::string meta, std::vector<std::filesystem::path>& target, std::string help);

  Option& flag(std::string name, bool& target, std::string help);
  Option& text(std::string name, std::string meta, std::string& target, std::string help);
  Option& text(std::string name, std::string meta, std::vector<std::string>& target,
               std::string help);
  Option& path(std::string name, std::string meta, std::filesystem::path& target, std::string help);
  /// Takes any letter case, and stores the spelling in `choices`.
  Option& choice(std::string name, std::string& target, std::vector<std::string> choices,
                 std::string help);
  /// For int, std::int64_t, std::uint64_t and double. A default outside [min, max] is not shown,
  /// so it can mean "not given".
  template <typename T>
  Option& number(std::string name, std::string meta, T& target, std::type_identity_t<T> min,
                 std::type_identity_t<T> max, std::string help);
  /// An InputError from `store` gets the option's name put in front of its message.
  Option& custom(std::string name, std::string meta, std::function<void(const std::string&)> store,
                 std::string help);

  /// For what depends on several options: parse() ends by calling `action`.
  void after_parsing(std::function<void()> action) { last_actions_.push_back(std::move(action)); }

  /// Stores the words in the variables, in order. Throws UsageError.
  void parse(const std::vector<std::string>& words);
  /// Whether parse() met the named option.
  [[nodiscard]] bool given(std::string_view name) const;
  /// The words that parse() met for the options from index `first` of all() on, to pass them on.
  [[nodiscard]] std::vector<std::string> words_from(std::size_t first) const;

  [[nodiscard]] std::span<const Option> all() const { return options_; }

 private:
  void store(const Option& option, const std::string& value);

  std::vector<Option> options_;
  std::vector<const Option*> given_;
  std::vector<std::string> values_;  // Of each of those.
  std::vector<std::function<void()>> last_actions_;
  std::string section_ = "Options";
};

/// A number in [min, max], of a type that Options::number takes. Throws InputError.
template <typename T>
T parse_number(std::string_view text, T min, T max);

/// The one of `choices` that `word` is, in any letter case. Throws InputError, with a hint.
std::string parse_choice(std::string_view word, std::span<const std::string> choices);

std::string join(std::span<const std::string> words, std::string_view separator);

}  // namespace pru::cli
