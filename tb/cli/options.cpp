#include "tb/cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>

#include "pru/core/spelling.hpp"

namespace pru::cli {
namespace {

namespace po = boost::program_options;

// Unknown options come back marked, and positional words without a key.
std::vector<po::option> split_words(const std::vector<std::string>& words,
                                    std::span<const Option> options) {
  po::options_description known;
  for (const Option& option : options) {
    if (option.name.empty()) continue;
    known.add_options()(option.name.c_str(), new po::untyped_value(option.meta.empty()));
  }
  // No abbreviations: a script that used one would break when an option is added.
  constexpr int kStyle =
      po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  try {
    po::command_line_parser parser(words);
    return parser.options(known).style(kStyle).allow_unregistered().run().options;
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

[[noreturn]] void refuse_option(const std::string& word, std::span<const Option> options) {
  std::vector<std::string> names{"--help"};
  for (const Option& option : options) {
    if (!option.name.empty()) names.push_back("--" + option.name);
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  const std::string name = word.substr(0, word.find('='));
  throw UsageError(fmt::format("unknown option '{}'{}", name, spelling_hint(name, known)));
}

std::filesystem::path to_path(const std::string& text) {
  if (text.empty()) throw InputError("the name is empty");
  return text;
}

}  // namespace

std::string join(std::span<const std::string> words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

template <typename T>
T parse_number(std::string_view text, T min, T max) {
  T value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc() && stop == end && value >= min && value <= max) return value;
  throw InputError(fmt::format("'{}' is not a {}number from {} to {}", text,
                               std::is_integral_v<T> ? "whole " : "", min, max));
}

std::string parse_choice(std::string_view word, std::span<const std::string> choices) {
  for (const std::string& choice : choices) {
    if (same_word(word, choice)) return choice;
  }
  const std::vector<std::string_view> known(choices.begin(), choices.end());
  throw InputError(fmt::format("'{}' is not one of {}{}", word, join(choices, ", "),
                               spelling_hint(word, known)));
}

Option& Option::required(bool on) {
  is_required = on;
  return *this;
}

Option& Option::repeatable() {
  is_repeatable = true;
  return *this;
}

std::string Option::label() const {
  if (name.empty()) return is_repeatable ? meta + "..." : meta;
  return meta.empty() ? "--" + name : fmt::format("--{} {}", name, meta);
}

std::string Option::full_help() const {
  std::string text = help;
  if (!initial.empty() && !is_required) text += fmt::format(" (default: {})", initial);
  if (is_repeatable && !name.empty()) text += " (may be repeated)";
  return text;
}

Option& Options::custom(std::string name, std::string meta,
                        std::function<void(const std::string&)> store, std::string help) {
  if (!name.empty() && std::ranges::count(options_, name, &Option::name) > 0) {
    throw std::logic_error("--" + name + " is declared twice");
  }
  std::string section = name.empty() ? "Arguments" : section_;
  options_.push_back(
      {std::move(name), std::move(meta), std::move(help), std::move(section), std::move(store)});
  return options_.back();
}

Option& Options::argument(std::string meta, std::filesystem::path& target, std::string help) {
  return path("", std::move(meta), target, std::move(help)).required();
}

Option& Options::argument(std::string meta, std::vector<std::filesystem::path>& target,
                          std::string help) {
  const auto add = [&target](const std::string& value) { target.push_back(to_path(value)); };
  Option& option = custom("", std::move(meta), add, std::move(help));
  option.is_path = true;
  return option.required().repeatable();
}

Option& Options::flag(std::string name, bool& target, std::string help) {
  const auto set = [&target](const std::string&) { target = true; };
  return custom(std::move(name), "", set, std::move(help));
}

Option& Options::text(std::string name, std::string meta, std::string& target, std::string help) {
  const auto set = [&target](const std::string& value) { target = value; };
  Option& option = custom(std::move(name), std::move(meta), set, std::move(help));
  option.initial = target;
  return option;
}

Option& Options::text(std::string name, std::string meta, std::vector<std::string>& target,
                      std::string help) {
  const auto add = [&target](const std::string& value) { target.push_back(value); };
  return custom(std::move(name), std::move(meta), add, std::move(help)).repeatable();
}

Option& Options::path(std::string name, std::string meta, std::filesystem::path& target,
                      std::string help) {
  const auto set = [&target](const std::string& value) { target = to_path(value); };
  Option& option = custom(std::move(name), std::move(meta), set, std::move(help));
  option.initial = target.string();
  option.is_path = true;
  return option;
}

Option& Options::choice(std::string name, std::string& target, std::vector<std::string> choices,
                        std::string help) {
  const auto set = [&target, choices](const std::string& value) {
    target = parse_choice(value, choices);
  };
  Option& option = custom(std::move(name), join(choices, "|"), set, std::move(help));
  option.initial = target;
  option.choices = std::move(choices);
  return option;
}

template <typename T>
Option& Options::number(std::string name, std::string meta, T& target, std::type_identity_t<T> min,
                        std::type_identity_t<T> max, std::string help) {
  const auto set = [&target, min, max](const std::string& value) {
    target = parse_number(value, min, max);
  };
  Option& option = custom(std::move(name), std::move(meta), set, std::move(help));
  if (target >= min && target <= max) option.initial = fmt::format("{}", target);
  return option;
}

#define PRU_NUMBER_OPTION(T)                                                                       \
  template T parse_number(std::string_view, T, T);                                                 \
  template Option& Options::number<T>(std::string, std::string, std::add_lvalue_reference_t<T>, T, \
                                      T, std::string)
PRU_NUMBER_OPTION(int);
PRU_NUMBER_OPTION(std::int64_t);
PRU_NUMBER_OPTION(std::uint64_t);
PRU_NUMBER_OPTION(double);
#undef PRU_NUMBER_OPTION

void Options::store(const Option& option, const std::string& value) {
  const std::string name = option.name.empty() ? option.meta : "--" + option.name;
  if (!option.is_repeatable && !option.meta.empty() && std::ranges::count(given_, &option) > 0) {
    throw UsageError(name + " is given twice");
  }
  given_.push_back(&option);
  values_.push_back(value);
  try {
    option.store(value);
  } catch (const InputError& error) {
    throw UsageError(fmt::format("{}: {}", name, error.what()));
  }
}

void Options::parse(const std::vector<std::string>& words) {
  const auto is_missing = [this](const Option& o) { return std::ranges::count(given_, &o) == 0; };
  for (const po::option& word : split_words(words, options_)) {
    if (word.unregistered) refuse_option(word.original_tokens.at(0), options_);
    const std::string value = word.value.empty() ? "" : word.value.front();
    const auto option = std::ranges::find_if(options_, [&](const Option& o) {
      return o.name == word.string_key && (!o.name.empty() || o.is_repeatable || is_missing(o));
    });
    if (option == options_.end()) {
      // As a shell leaves `--merge part*`.
      const bool in_list = !given_.empty() && given_.back()->is_repeatable;
      throw UsageError(
          fmt::format("unexpected argument '{}'{}", value,
                      in_list ? "; each value needs its own --" + given_.back()->name : ""));
    }
    // Else `--image --strict` would write a file of that name.
    if (word.original_tokens.size() > 1 && value.starts_with("--")) {
      throw UsageError(fmt::format("--{} needs a value: {}", option->name, option->meta));
    }
    store(*option, value);
  }
  for (const Option& option : options_) {
    if (option.is_required && is_missing(option)) throw UsageError(option.label() + " is missing");
  }
  for (const auto& action : last_actions_) action();
}

std::vector<std::string> Options::words_from(std::size_t first) const {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < given_.size(); ++i) {
    if (given_[i] < options_.data() + first) continue;
    words.push_back("--" + given_[i]->name);
    if (given_[i]->meta.empty()) continue;
    if (values_[i].starts_with('-')) {
      words.back() += "=" + values_[i];
    } else {
      words.push_back(values_[i]);
    }
  }
  return words;
}

bool Options::given(std::string_view name) const {
  return std::ranges::any_of(given_, [&](const Option* option) { return option->name == name; });
}

}  // namespace pru::cli
