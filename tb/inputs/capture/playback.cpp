#include "tb/inputs/capture/playback.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/io/scene/reader.hpp"

namespace pru::capture {

Playback::Playback(std::string name, const io::InputOptions& input, const ReplayOptions& options,
                   CommandSink& sink, SideReaders readers)
    : name_(std::move(name)),
      input_(input),
      options_(options),
      sink_(sink),
      readers_(readers),
      warn_(io::limit_warnings(input.warn, name_)),
      last_canvas_{api::kDefaultFramebufferSize, api::kDefaultFramebufferSize} {
  choose();
}

void Playback::choose() {
  chosen_ = std::ranges::any_of(options_.frames, [&](const FrameRange& range) {
    return range.first <= frame_ && frame_ <= range.last;
  });
}

void Playback::begin_call(const Call& call) {
  call_number_ = call.number;
  call_name_ = call.name;
  in_call_ = true;
  list_steps_ = 0;
  frames_with_calls_ = frame_ + 1;
  saw_chosen_frame_ = saw_chosen_frame_ || chosen_;
  if (chosen_ != (turns_.size() % 2 == 1)) turns_.push_back(call.number);
}

bool Playback::was_chosen(std::uint64_t call) const {
  return std::ranges::count_if(turns_, [=](std::uint64_t turn) { return turn <= call; }) % 2 == 1;
}

void Playback::end_frame() {
  ++frame_;
  choose();
}

bool Playback::wants_more() const {
  return std::ranges::any_of(options_.frames,
                             [&](const FrameRange& range) { return frame_ <= range.last; });
}

std::string Playback::call_label() const {
  return fmt::format("call {} ({})", call_number(), call_name_);
}

std::string Playback::place() const {
  if (!call_number_) return name_;
  return fmt::format("{}: {}{}", name_, in_call_ ? "" : "after ", call_label());
}

void Playback::count_list_steps(std::uint64_t steps) {
  list_steps_ += steps;
  if (list_steps_ <= options_.most_list_steps) return;
  throw BadCall(fmt::format("its display lists run more calls and vertices than the limit of {}",
                            options_.most_list_steps));
}

void Playback::report_obstacle(const std::string& label, std::string_view why) {
  const std::string message = fmt::format("{}: {}: not replayed: {}", name_, label, why);
  if (input_.strict) throw CheckFailure(message);
  ++lost_draws_;
  warn_(message);
}

std::uint64_t Playback::begin_draw(const std::string& label) {
  if (options_.describe_draw) options_.describe_draw(fmt::format("frame {}, {}", frame_, label));
  return submitted_;
}

void Playback::send(const Canvas& canvas, const State& state, std::span<const Vertex> vertices) {
  if (canvas != sent_canvas_) sink_.canvas(canvas);
  sent_canvas_ = canvas;
  write_changes(sent_, state, sink_);
  sink_.draw(vertices);
}

void Playback::end_draw(const Canvas& canvas, std::uint64_t submitted) {
  last_canvas_ = canvas;
  submitted_ = submitted;
  ++replayed_draws_;
}

std::uint64_t Playback::finish() {
  if (frames_with_calls_ == 0) throw InputError(name_ + ": not a capture, or one with no calls");
  if (!saw_chosen_frame_) {
    throw InputError(
        fmt::format("{}: --frames: the capture has frames 0 to {}", name_, frames_with_calls_ - 1));
  }
  if (replayed_draws_ == 0 && lost_draws_ > 0) {
    throw InputError(name_ + ": none of its draws of points can be replayed");
  }
  if (!sent_canvas_) sink_.canvas(last_canvas_);
  if (input_.warn) {
    input_.warn(fmt::format(
        "{}: draws up to frame {}: {} replayed, {} not replayed, {} of other primitives skipped",
        name_, frames_with_calls_ - 1, replayed_draws_, lost_draws_, other_draws_));
  }
  return submitted_;
}

FrontEnd::FrontEnd(api::Api api, Playback& shared_playback)
    : playback(shared_playback),
      gl(api, *this,
         {playback.input().config, playback.input().strict, std::cref(playback.warn()),
          [this] { return playback.place(); }}) {
  const io::InputOptions& input = playback.input();
  gl.set_switch(api::Switch::kEyeZOnly, input.eye_z_only);
  gl.set_switch(api::Switch::kViewportCut, input.viewport_cut);
  if (input.clipping) gl.set_clipping(*input.clipping);
}

}  // namespace pru::capture
