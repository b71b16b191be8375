#pragma once

#include "tb/inputs/capture/window_system.hpp"

namespace pru::capture {

/// Gives each call of a capture to the context that is current, or to its open display list.
///
///     Replayer replayer(playback);
///     for (Call call; reader.next(call);) replayer.play(call);
///     replayer.finish();
class Replayer {
 public:
  explicit Replayer(Playback& playback) : window_system_(playback) {}

  /// Throws BadCall.
  void play(const Call& call);
  /// Throws BadCall if the capture stopped inside a draw.
  void finish();

 private:
  WindowSystem window_system_;
};

}  // namespace pru::capture
