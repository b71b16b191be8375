#include "tb/verify/regress/scene_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "pru/core/spelling.hpp"
#include "pru/io/scene/reader.hpp"
#include "pru/io/scene/writer.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::regress {
namespace {

constexpr std::string_view kBenchWord = "bench";

// Calls `visit` with the name, the field and the largest value of each setting.
template <typename Scene, typename Visit>
void each_bench_setting(Scene& scene, Visit visit) {
  visit("stall", scene.traffic.stall, 0.999);
  visit("idle", scene.traffic.idle, 0.999);
  visit("seed", scene.traffic.seed, ~std::uint64_t{0});
  visit("apb", scene.disturbances.apb, 1.);
  visit("long_stall", scene.disturbances.long_stall, stimulus::Disturbances::kLongestStall);
  visit("reset_after", scene.disturbances.reset_after, 1 << 30);
  visit("clear", scene.disturbances.clear, 1);
  visit("sweep_map", scene.disturbances.sweep_map, 1);
  visit("flush", scene.disturbances.flush, 1);
}

void read_bench_setting(const io::TextReader& text, const std::string& word,
                        stimulus::Scene& scene) {
  const std::string given = word.substr(0, word.find('='));
  std::vector<std::string_view> names;
  each_bench_setting(scene, [&](std::string_view name, auto& field, auto most) {
    names.push_back(name);
    if (name != given) return;
    decltype(most) value{};
    const char* end = word.data() + word.size();
    const auto [stop, error] =
        std::from_chars(word.data() + std::min(name.size() + 1, word.size()), end, value);
    if (error != std::errc() || stop != end || !(value >= decltype(most){} && value <= most)) {
      text.fail(fmt::format("{} must be a number from 0 to {}", name, most));
    }
    field = value;
  });
  if (std::ranges::find(names, given) == names.end()) {
    text.fail("unknown bench setting " + io::quote(given) + spelling_hint(given, names));
  }
}

void read_bench_comment(const io::Source& source, stimulus::Scene& scene) {
  io::TextReader text(source);
  auto line = text.next_line();
  while (line && io::trim(*line).empty()) line = text.next_line();
  const std::string lower = io::lower_case(io::trim(line.value_or("")));
  if (!lower.starts_with('#')) return;
  std::string_view rest = io::trim(std::string_view(lower).substr(1));
  if (!rest.starts_with(kBenchWord)) return;
  rest.remove_prefix(kBenchWord.size());
  if (rest.find_first_of(": \t") != 0) return;
  rest = io::trim(rest);
  // Without the colon, only a setting tells it from prose.
  const std::string_view first = rest.substr(0, rest.find_first_of(" \t"));
  if (!rest.starts_with(':') && first.find('=') == std::string_view::npos) return;
  if (rest.starts_with(':')) rest.remove_prefix(1);
  for (const std::string_view word : io::split_words(rest)) {
    read_bench_setting(text, std::string(word), scene);
  }
}

}  // namespace

std::string to_scene_file(const stimulus::Scene& scene, const stimulus::Scope& scope) {
  std::string text = fmt::format("# {}:", kBenchWord);
  each_bench_setting(scene, [&](std::string_view name, auto field, auto most) {
    text += fmt::format(" {}={}", name, static_cast<decltype(most)>(field));
  });
  text += "\n";
  io::SceneWriter writer([&](std::string_view part) { text += part; }, scope.config());
  writer.chosen_api = scope.profile().api;
  scene.commands.replay(writer);
  writer.finish();
  return text;
}

stimulus::Scene read_scene_file(const io::Source& source, const Config& config,
                                const MessageHandler& warn) {
  std::string text;
  io::ByteReader bytes(source);
  for (std::string_view part; !(part = bytes.peek(1)).empty(); bytes.consume(part.size())) {
    text += part;
  }
  stimulus::Scene scene{"file." + std::filesystem::path(source.name()).stem().string()};
  const auto held = io::Source::memory(text, source.name());
  read_bench_comment(held, scene);
  io::read_scene(held, {.config = config, .warn = warn}, scene.commands);
  return scene;
}

}  // namespace pru::regress
