// Replays the points of an apitrace capture: see docs/guides/captures.md.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pru/io/input.hpp"
#include "tb/inputs/capture/call_reader.hpp"

namespace pru::capture {

/// Inclusive. Frames count from 0, as in apitrace.
struct FrameRange {
  std::uint64_t first = 0;
  std::uint64_t last = UINT64_MAX;
};

struct ReplayOptions {
  std::vector<FrameRange> frames{FrameRange{}};
  std::optional<std::array<int, 2>> window_size{};  ///< In place of what the capture shows.
  std::optional<int> window_samples{};
  /// The calls and vertices of display lists that one glCallList may run.
  std::uint64_t most_list_steps = std::uint64_t{1} << 28;
  MessageHandler describe_draw{};  ///< Hears of each draw before the sink gets its points.
  double replay_timeout = 60;      ///< The seconds that Mesa may take over one call.
};

/// Such as "0,5-7,20-". Throws InputError.
std::vector<FrameRange> parse_frames(std::string_view text);

/// Streams the points of the chosen frames into `sink`, and returns the number of their vertices.
/// Of `input` it uses the configuration, the switches, `strict`, `warn` and `progress`. A draw that
/// cannot be replayed is a warning, or under `strict` a CheckFailure. Throws InputError.
///
///     const std::uint64_t points = read_capture(path, input, {.frames = {{3, 3}}}, *engine);
std::uint64_t read_capture(const std::filesystem::path& path, const io::InputOptions& input,
                           const ReplayOptions& options, CommandSink& sink);

/// The same, from what `apitrace pickle` prints of the capture called `name`. With only that,
/// draws with shaders cannot be replayed, and all threads count as one.
std::uint64_t replay_calls(const ChunkSource& pickle, const std::string& name,
                           const io::InputOptions& input, const ReplayOptions& options,
                           CommandSink& sink);

}  // namespace pru::capture
