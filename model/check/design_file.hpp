#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pru/check/profile_keys.hpp"

namespace pru::check {

/// What a design file says: where a design's RTL is, what it has, and how its ports map.
/// A setting's key is in lower case and has `_` for `-`, as far as its first dot.
///
///     const DesignFile design = read_design_file(path);
///     Conformance verdict(design.profile());
struct DesignFile {
  std::filesystem::path path;

  /// The values of these two are paths that work from the current folder. They may not exist.
  std::vector<io::Setting> sources;
  std::vector<io::Setting> includes;
  std::string top;
  std::vector<std::string> defines;     ///< NAME or NAME=VALUE.
  std::vector<std::string> parameters;  ///< NAME=VALUE.
  std::vector<std::string> verilator_arguments;
  bool counters = false;
  std::int64_t patience = 0;  ///< In cycles; 0 if it is not given.

  /// The lines that map ports: `clock`, `idle` and the like, and each key with a dot.
  std::vector<io::Setting> ports;

  std::string verdict;                ///< "conformant", "bit-exact", or empty if it is not given.
  Config config;                      ///< From `config` and the configuration's keys; not resolved.
  std::filesystem::path config_file;  ///< What `config` names, unless that is a preset.
  std::vector<io::Setting> profile_settings;

  /// What the file's own configuration promises, changed by its keys. If it maps outputs, the
  /// fields are those that it maps.
  [[nodiscard]] Profile profile() const { return profile(config); }
  /// The same, from what another configuration promises.
  [[nodiscard]] Profile profile(const Config& promising) const;
};

/// Throws InputError with file, line and cause.
DesignFile read_design_file(const io::Source& source);

/// Throws InputError if what the profile lacks leaves no shape to draw.
void require_a_shape(const Profile& profile);

}  // namespace pru::check
