#include "tb/cli/option_groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "pru/io/config_file.hpp"
#include "pru/io/text/words.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/input_options.hpp"

namespace pru::cli {
namespace {

void apply_setting(const std::string& setting, Config& config) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) throw InputError(fmt::format("'{}' is not KEY=VALUE", setting));
  const std::string_view text = setting;
  config.set(io::trim(text.substr(0, equals)), io::trim(text.substr(equals + 1)));
}

}  // namespace

void InputArgument::declare(Options& options, bool required) {
  options
      .argument("INPUT", path,
                "A scene, an apitrace capture, or a point cloud (PLY, PCD, LAS, LAZ, OBJ, PTX, "
                "XYZ, PTS or CSV); '-' is a scene on standard input")
      .required(required);
  options.section("Options");
  options.flag("strict", reading.strict,
               "Fail if a point's size was not written, or a captured draw cannot be replayed");
  declare_input_options(options, reading, replay);
  declared = &options;
}

std::filesystem::path InputArgument::file() const { return path == "-" ? "/dev/stdin" : path; }

io::InputFormat InputArgument::format() const {
  io::InputFormat found = reading.format ? *reading.format : io::input_format(file());
  // Rows that start with a label look like statements.
  const bool guessed = !reading.format && io::lower_case(path.extension().string()) != ".scene";
  if (guessed && found == io::InputFormat::kScene && !reading.text.columns.empty()) {
    found = io::InputFormat::kXyz;
  }
  if (declared != nullptr) refuse_unused_options(*declared, reading.cloud, found, with_table);
  return found;
}

std::uint64_t InputArgument::read(const Config& config, CommandSink& sink, MessageHandler answer,
                                  io::ProgressHandler progress, std::uint64_t* invalid) const {
  io::InputOptions options = reading;
  options.config = config;
  options.warn = report;
  options.print = std::move(answer);
  options.progress = std::move(progress);
  if (invalid != nullptr) options.invalid_points = [=](std::uint64_t count) { *invalid = count; };
  options.format = format();
  if (options.format == io::InputFormat::kTrace) {
    return capture::read_capture(file(), options, replay, sink);
  }
  return io::read_input(file(), options, sink);
}

void ConfigOptions::declare(Options& options) {
  options.section("Precision and architecture");
  options.path("config", "FILE", file,
               "Read KEY = VALUE lines from a file; or a preset: small, default, precise, "
               "lean, compact or sprite");
  const auto add = [this](const std::string& setting) {
    Config trial;
    apply_setting(setting, trial);
    settings.push_back(setting);
  };
  Option& set = options.custom("set", "KEY=VALUE", add,
                               "Set one key, overriding the file; 'pru config --keys' lists them");
  for (const ConfigKey& key : config_keys()) set.choices.emplace_back(key.name);
  set.repeatable();
}

Config ConfigOptions::unresolved() const {
  if (!of_file) of_file = io::preset_or_file(file, base, report);
  Config config = *of_file;
  for (const std::string& setting : settings) apply_setting(setting, config);
  return config;
}

Config ConfigOptions::load() const {
  warn_of_fixed_inner_widths();
  return unresolved().resolved();
}

bool ConfigOptions::sets(const ConfigKey& key) const {
  return std::ranges::any_of(settings, [&](std::string_view setting) {
    return &config_key(io::trim(setting.substr(0, setting.find('=')))) == &key;
  });
}

void ConfigOptions::warn_of_fixed_inner_widths(std::span<const ConfigKey* const> swept) const {
  if (warned) return;
  const Config config = unresolved();
  std::vector<std::string> changed;
  std::vector<std::string> fixed;
  for (const ConfigKey& key : config_keys()) {
    const bool given = sets(key) || std::ranges::count(swept, &key) > 0;
    if (key.kind == ConfigKey::Kind::kOuter && given) changed.emplace_back(key.name);
    if (key.kind == ConfigKey::Kind::kInner && !given && key.get(config) != Config::kAuto) {
      fixed.emplace_back(key.name);
    }
  }
  if (changed.empty() || fixed.empty()) return;
  report(fmt::format("{}: warning: these do not follow {} unless they are 'auto' or left out: {}",
                     file.string(), join(changed, ", "), join(fixed, ", ")));
  warned = true;
}

void TrafficOptions::declare_chances(Options& options) {
  // At 1 nothing would ever move.
  constexpr double kMostChance = 0.999;
  options.number("stall", "P", stall, 0, kMostChance,
                 "The chance in each cycle that the sink is not ready");
  options.number("idle", "P", idle, 0, kMostChance,
                 "The chance in each cycle that the source offers nothing");
}

void TrafficOptions::declare(Options& options) {
  options.section("Traffic, for engines with a clock");
  declare_chances(options);
  options.number("seed", "N", seed, 0, std::numeric_limits<std::uint64_t>::max(),
                 "Chooses those cycles, and the RTL's noise at power-on");
}

}  // namespace pru::cli
