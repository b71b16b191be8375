#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "pru/api/view.hpp"
#include "pru/core/commands.hpp"
#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/io/cloud/options.hpp"
#include "pru/io/cloud/reader.hpp"
#include "pru/io/text/source.hpp"

namespace pru::io {

enum class InputFormat : std::uint8_t {
  kScene,
  kPly,
  kPcd,
  kXyz,
  kPts,
  kCsv,
  kTrace,
  kLas,
  kLaz,
  kObj,
  kPtx
};
/// In the order of InputFormat. Each is also the format's extension.
inline constexpr std::array<std::string_view, 11> kInputFormatNames{
    "scene", "ply", "pcd", "xyz", "pts", "csv", "trace", "las", "laz", "obj", "ptx"};

struct InputOptions {
  std::optional<InputFormat> format;  ///< Overrides input_format().

  Config config;            ///< The limits that a scene's queries report.
  bool strict = false;      ///< What a scene leaves undefined is an error, not a warning.
  bool eye_z_only = false;  ///< This and the next two: how the switches start.
  bool viewport_cut = false;
  std::optional<api::Clipping> clipping;  ///< Not for clouds, which have no view volume.

  CloudOptions cloud;
  TextCloudOptions text;

  // Each may be empty.
  MessageHandler warn;
  MessageHandler print;  ///< The answers to a scene's queries.
  ProgressHandler progress;
  /// Hears how many of a cloud's points have no position.
  std::function<void(std::uint64_t)> invalid_points;
};

/// By extension, in any letter case; failing that, by the first lines. A pipe holds a scene.
/// Throws InputError for a format that is known and not read.
InputFormat input_format(const Source& source);

/// Streams a scene or a point cloud into `sink`, which must be as after a reset. Returns the number
/// of vertices submitted, invalid and clipped ones too. Throws InputError, also for a capture,
/// which only the `pru` program replays.
///
///     InputOptions options;
///     options.warn = report;
///     const std::uint64_t points = read_input(path, options, *engine);
std::uint64_t read_input(const Source& source, const InputOptions& options, CommandSink& sink);

}  // namespace pru::io
