#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pru/api/context.hpp"
#include "tb/inputs/capture/capture.hpp"

namespace pru::capture {

class MesaReplay;
class ThreadReader;

/// What else reads the capture's file, when there is need. Null if there is no file.
struct SideReaders {
  MesaReplay* mesa = nullptr;
  ThreadReader* threads = nullptr;
};

/// What the GL contexts of a capture have in common: the place in it, the one stream of commands,
/// and the counts for the closing message.
class Playback {
 public:
  /// All but `name` must outlive this.
  Playback(std::string name, const io::InputOptions& input, const ReplayOptions& options,
           CommandSink& sink, SideReaders readers = {});

  [[nodiscard]] const io::InputOptions& input() const { return input_; }
  [[nodiscard]] const ReplayOptions& options() const { return options_; }
  [[nodiscard]] const SideReaders& readers() const { return readers_; }

  void begin_call(const Call& call);
  void between_calls() { in_call_ = false; }
  void end_frame();
  [[nodiscard]] bool frame_is_chosen() const { return chosen_; }
  /// Whether a call that is past was in a chosen frame.
  [[nodiscard]] bool was_chosen(std::uint64_t call) const;
  /// False after the last chosen frame.
  [[nodiscard]] bool wants_more() const;

  [[nodiscard]] std::uint64_t call_number() const { return call_number_.value_or(0); }
  /// Such as "call 17 (glDrawArrays)".
  [[nodiscard]] std::string call_label() const;
  /// Such as "a.trace: call 17 (glDrawArrays)".
  [[nodiscard]] std::string place() const;
  [[nodiscard]] const MessageHandler& warn() const { return warn_; }

  /// Counts work that a display list causes. Throws BadCall if one call causes too much.
  void count_list_steps(std::uint64_t steps);
  void skip_other_primitive() { other_draws_ += chosen_ ? 1 : 0; }
  /// `label` is the call that began the draw.
  void report_obstacle(const std::string& label, std::string_view why);

  /// Returns the number that the draw's first vertex must get.
  std::uint64_t begin_draw(const std::string& label);
  void send(const Canvas& canvas, const State& state, std::span<const Vertex> vertices);
  void send_clipped(const Vertex& vertex, const State& state) { sink_.clipped(vertex, state); }
  void end_draw(const Canvas& canvas, std::uint64_t submitted);

  /// Says what was replayed, and returns the number of vertices submitted.
  std::uint64_t finish();

 private:
  void choose();

  std::string name_;
  const io::InputOptions& input_;
  const ReplayOptions& options_;
  CommandSink& sink_;
  SideReaders readers_;
  MessageHandler warn_;

  std::optional<std::uint64_t> call_number_;
  std::string call_name_;
  bool in_call_ = false;
  std::uint64_t list_steps_ = 0;
  std::uint64_t frame_ = 0;
  bool chosen_ = false;
  std::vector<std::uint64_t> turns_;  // The calls at which chosen frames start and stop, in turn.

  State sent_;
  std::optional<Canvas> sent_canvas_;
  Canvas last_canvas_;
  std::uint64_t submitted_ = 0;

  std::uint64_t frames_with_calls_ = 0;
  bool saw_chosen_frame_ = false;
  std::uint64_t replayed_draws_ = 0;
  std::uint64_t other_draws_ = 0;
  std::uint64_t lost_draws_ = 0;
};

/// An API's front end, whose points join the one stream of commands.
class FrontEnd : private CommandSink {
 public:
  FrontEnd(api::Api api, Playback& shared_playback);

  Playback& playback;
  api::Context gl;

 private:
  void write(Reg reg, std::uint32_t value) override { registers_.set(reg, value); }
  void canvas(const Canvas& canvas) override { canvas_ = canvas; }
  void draw(std::span<const Vertex> vertices) override {
    playback.send(canvas_, registers_, vertices);
  }
  void clipped(const Vertex& vertex, const State& state) override {
    playback.send_clipped(vertex, state);
  }

  State registers_;
  Canvas canvas_;
};

}  // namespace pru::capture
