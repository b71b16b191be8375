#include "tb/verify/regress/selection.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "tb/verify/regress/scene_file.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::regress {
namespace {

constexpr std::uint64_t kSoakScenePoints = 10'000;

std::optional<std::uint64_t> number_after(std::string_view prefix, std::string_view name) {
  if (!name.starts_with(prefix)) return std::nullopt;
  std::uint64_t number = 0;
  const auto [stop, error] = std::from_chars(name.begin() + prefix.size(), name.end(), number);
  return error == std::errc() && stop == name.end() ? std::optional(number) : std::nullopt;
}

[[noreturn]] void refuse_name(const std::string& name,
                              const std::vector<stimulus::Scene>& directed) {
  std::vector<std::string_view> known{"random.0"};
  for (const stimulus::Scene& scene : directed) {
    const std::string_view whole = scene.name;
    known.insert(known.end(), {whole.substr(0, whole.find('.', whole.find('.') + 1)), whole});
  }
  std::string hint = spelling_hint(name, known);
  if (hint.empty()) hint = spelling_hint("directed." + name, known);
  throw InputError("no scene is named '" + name + "'" +
                   (hint.empty() ? "; 'pru regress --list' gives the names" : hint));
}

}  // namespace

void Selection::add_files(const std::filesystem::path& path) {
  std::error_code unreadable;
  if (!is_directory(path, unreadable)) return files.push_back(path);
  std::set<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::directory_iterator(path, unreadable)) {
    if (entry.path().extension() == ".scene") found.insert(entry.path());
  }
  if (found.empty()) throw InputError(path.string() + ": there is no .scene file in it");
  files.insert(files.end(), found.begin(), found.end());
}

std::vector<std::string> Selection::options() const {
  std::vector<std::string> words{"--seed", std::to_string(seed)};
  for (const auto& path : files) words.insert(words.end(), {"--scene", path.string()});
  for (const std::string& name : only) words.insert(words.end(), {"--only", name});
  if (soak_points > 0) words.insert(words.end(), {"--soak", std::to_string(soak_points)});
  if (words.size() == 2 || adds_files)
    words.insert(words.end(), {"--count", std::to_string(count)});
  return words;
}

Suite::Suite(Selection selection, stimulus::Scope scope, const MessageHandler& warn)
    : selection_(std::move(selection)), scope_(std::move(scope)) {
  for (const auto& path : selection_.files) add_file(path, warn);
  for (const std::string& name : selection_.only) add_named(name);
  generated_ = (selection_.soak_points + kSoakScenePoints - 1) / kSoakScenePoints;
  if (size() > 0 && !selection_.adds_files) return;
  std::ranges::move(stimulus::directed_scenes(scope_), std::back_inserter(listed_));
  generated_ = selection_.count;
}

void Suite::add_file(const std::filesystem::path& path, const MessageHandler& warn) {
  stimulus::Scene scene = read_scene_file(path, scope_.config(), warn);
  scope_.admit(scene);
  const std::string name = scene.name;
  for (int copy = 2; names_.contains(scene.name); ++copy)
    scene.name = name + "-" + std::to_string(copy);
  add_once(std::move(scene));
}

void Suite::add_named(const std::string& name) {
  if (const auto number = number_after("random.", name)) {
    return add_once(stimulus::random_scene(scope_, selection_.seed, *number));
  }
  if (const auto number = number_after("soak.", name)) {
    return add_once(stimulus::soak_scene(scope_, selection_.seed, *number, kSoakScenePoints));
  }
  const auto is_named = [&](const stimulus::Scene& scene) {
    return (scene.name + ".").starts_with(name + ".");
  };
  std::vector<stimulus::Scene> directed = stimulus::directed_scenes(scope_);
  if (std::ranges::none_of(directed, is_named)) refuse_name(name, directed);
  for (stimulus::Scene& scene : directed) {
    if (is_named(scene)) add_once(std::move(scene));
  }
}

void Suite::add_once(stimulus::Scene scene) {
  if (names_.insert(scene.name).second) listed_.push_back(std::move(scene));
}

stimulus::Scene Suite::scene(std::uint64_t index) const {
  if (index < listed_.size()) return listed_[index];
  const std::uint64_t number = index - listed_.size();
  if (selection_.soak_points == 0) return stimulus::random_scene(scope_, selection_.seed, number);
  const std::uint64_t left = selection_.soak_points - number * kSoakScenePoints;
  return stimulus::soak_scene(scope_, selection_.seed, number,
                              static_cast<int>(std::min(left, kSoakScenePoints)));
}

std::vector<std::string> Suite::options_for(std::uint64_t index) const {
  if (index < selection_.files.size()) return {"--scene", selection_.files[index].string()};
  const std::uint64_t number = index - listed_.size();
  const std::string name = index < listed_.size()       ? listed_[index].name
                           : selection_.soak_points > 0 ? "soak." + std::to_string(number)
                                                        : stimulus::random_scene_name(number);
  return Selection{.seed = selection_.seed, .only = {name}}.options();
}

}  // namespace pru::regress
