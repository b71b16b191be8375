#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "pru/api/view.hpp"
#include "pru/core/commands.hpp"
#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/io/text/source.hpp"

namespace pru::io {

/// After this many, one last warning says that the rest are not shown.
inline constexpr int kMaxSceneWarnings = 100;
/// Passes that many on to `warn`, which may be empty. `name` is the input's.
MessageHandler limit_warnings(const MessageHandler& warn, const std::string& name);

struct SceneOptions {
  Config config{};         ///< The source of the limits that queries give.
  bool strict = false;     ///< An undefined point size throws CheckFailure.
  MessageHandler warn{};   ///< "file:line: what".
  MessageHandler print{};  ///< The answer to each query.
  ProgressHandler progress{};

  // How the switches start; the scene may change them.
  bool eye_z_only = false;
  bool viewport_cut = false;
  std::optional<api::Clipping> clipping{};
};

/// Streams a scene (docs/reference/scenes.md) into `sink`, and returns the number of vertices
/// submitted, clipped ones too. A line that cannot be understood throws InputError "file:line:
/// what".
///
///     read_scene(path, {.warn = to_stderr, .print = to_stdout}, engine);
///     read_scene(Source::memory("point 4 4\n", "example.scene"), {}, recording);
std::uint64_t read_scene(const Source& source, const SceneOptions& options, CommandSink& sink);

/// The name of every statement.
std::vector<std::string_view> scene_statement_names();

}  // namespace pru::io
