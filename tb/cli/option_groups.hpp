// Options that several commands share. A command holds a group as a member, and calls its
// declare() from its own.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/io/input.hpp"
#include "tb/cli/options.hpp"
#include "tb/inputs/capture/capture.hpp"

namespace pru::cli {

/// INPUT, --strict, and how a cloud or a capture is read. The list is long, so declare it last.
struct InputArgument {
  std::filesystem::path path;
  io::InputOptions reading;
  capture::ReplayOptions replay;
  bool with_table = false;            ///< --separator and --decimal serve another file too.
  const Options* declared = nullptr;  ///< Knows which of the options were given.

  void declare(Options& options, bool required = true);
  /// `path`, with `-` made /dev/stdin.
  [[nodiscard]] std::filesystem::path file() const;
  /// Throws UsageError if an option was given that this format has no use for.
  [[nodiscard]] io::InputFormat format() const;
  /// Streams the input into `sink`, with warnings on stderr. `answer` gets what a scene's queries
  /// print. Returns the number of vertices submitted, and sets `invalid` to a cloud's invalid ones.
  std::uint64_t read(const Config& config, CommandSink& sink, MessageHandler answer = {},
                     io::ProgressHandler progress = {}, std::uint64_t* invalid = nullptr) const;
};

/// --config and --set.
struct ConfigOptions {
  std::filesystem::path file;
  std::vector<std::string> settings;
  mutable bool warned = false;
  mutable std::optional<Config> of_file{};  ///< Kept, since a pipe can be read only once.
  Config base{};  ///< What the file goes over: the defaults, or a design file's keys.

  void declare(Options& options);
  /// The file, then the settings. Inner widths that neither names are still Config::kAuto.
  [[nodiscard]] Config unresolved() const;
  [[nodiscard]] Config load() const;
  /// Whether a --set names the key.
  [[nodiscard]] bool sets(const ConfigKey& key) const;
  /// Warns, once, if the file gives inner widths as numbers while a key that they would follow is
  /// set or `swept`.
  void warn_of_fixed_inner_widths(std::span<const ConfigKey* const> swept = {}) const;
};

/// --stall, --idle and --seed.
struct TrafficOptions {
  double stall = 0;
  double idle = 0;
  std::uint64_t seed = 1;

  void declare(Options& options);
  void declare_chances(Options& options);  ///< Without the seed.
};

}  // namespace pru::cli
