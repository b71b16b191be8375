#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tb/inputs/capture/playback.hpp"
#include "tb/inputs/capture/probe/records.hpp"

namespace pru::util {
class Subprocess;
}

namespace pru::capture {

/// A second replay of the capture, by apitrace's eglretrace on Mesa's llvmpipe, which tells what
/// the shaders wrote in each draw. It starts at the first find(), and keeps just ahead of ours.
///
///     const probe::Record draw = mesa.find(place, playback);
///     for (std::uint64_t i = 0; i < draw.vertices; ++i) use(mesa.next_vertex(playback));
class MesaReplay {
 public:
  explicit MesaReplay(std::string path);
  ~MesaReplay();

  /// The draw's record: kVertices or kOtherPrimitives. Draws must be asked for in order. Throws
  /// Obstacle, and InputError if the replay crashes or hangs.
  probe::Record find(const probe::DrawPlace& place, Playback& playback);
  /// It lasts until the next call.
  std::span<const float> next_vertex(Playback& playback);

 private:
  void start(std::uint64_t first_call);
  bool next_record(Playback& playback);
  void pass_over_record(Playback& playback);
  /// False if the replay ended first. Null `bytes` skips them.
  bool read(char* bytes, std::uint64_t count, Playback& playback);
  bool refill(Playback& playback);
  void note_end();
  [[noreturn]] void fail(const std::string& what) const;

  std::string path_;
  bool started_ = false;
  std::unique_ptr<util::Subprocess> replayer_;
  std::string why_unavailable_;
  std::string last_call_;  // Empty until Mesa has made one.

  std::string chunk_;
  std::size_t position_ = 0;
  std::optional<probe::Record> record_;  // Read, and not yet given out or passed over.
  std::string text_;
  std::uint64_t unread_bytes_ = 0;  // Of the last record's vertices.
  std::vector<float> vertex_;
};

}  // namespace pru::capture
