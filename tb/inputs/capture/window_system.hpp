#pragma once

#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "tb/inputs/capture/call.hpp"
#include "tb/inputs/capture/gl_context.hpp"

namespace pru::capture {

/// Follows EGL and GLX: which context is current in each thread, its API, what it shares, and its
/// window.
///
///     if (!window_system.play(call)) play_gl(call, window_system.current());
class WindowSystem {
 public:
  explicit WindowSystem(Playback& playback) : playback_(playback) {}

  /// False if the call is not one of a window system.
  bool play(const Call& call);
  /// Without any call that makes one current, there is a context of its own.
  GlContext& current();

 private:
  using Handle = std::int64_t;
  struct Recipe {
    api::Api api = api::Api::kGl;
    Handle config = 0;
    std::shared_ptr<SharedObjects> objects = std::make_shared<SharedObjects>();
    std::unique_ptr<GlContext> context{};  ///< Made when it is first used.
  };

  struct Samples {
    int wanted = 1;  ///< The most of any request that it met.
    std::optional<int> answered{};
  };

  void play_egl(const Call& call);
  void play_glx(const Call& call);
  void note_wanted(const Value& config, std::optional<std::int64_t> samples);
  void note_answer(const Call& call, std::int64_t attribute);
  [[nodiscard]] int current_samples();
  void create_context(const Call& call, std::size_t share, api::Api api);
  void create_pbuffer(const Call& call, std::int64_t width_key, std::int64_t height_key);
  void make_current(const Call& call, std::size_t context);
  void enter_thread_of(std::uint64_t call);

  Playback& playback_;
  bool egl_makes_es_ = true;
  std::map<Handle, Samples> samples_;  // By configuration or visual.
  std::map<Handle, Handle> surface_configs_;
  std::map<Handle, Recipe> contexts_;
  std::map<Handle, std::shared_ptr<GlContext::Window>> windows_;
  Handle current_ = 0;
  Handle current_surface_ = 0;
  std::uint64_t made_current_at_ = 0;
  // Threads are followed from the second context on: with one, they make no difference.
  std::optional<std::uint64_t> thread_;
  std::map<std::uint64_t, std::pair<Handle, Handle>> current_in_thread_;
};

}  // namespace pru::capture
