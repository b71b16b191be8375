#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pru/core/commands.hpp"

namespace pru::api {

/// Feeds a CommandSink with batches of vertices. Of the state it sends only what has changed, and
/// only once a vertex needs it.
///
///     VertexStream stream(engine);
///     stream.change_state().set_float(Reg::kPointSize, 4);
///     stream.push(vertex);
///     stream.finish();
class VertexStream {
 public:
  explicit VertexStream(CommandSink& sink) : sink_(sink) {}

  /// What the next vertex is drawn with.
  [[nodiscard]] const State& state() const { return wanted_; }
  [[nodiscard]] const Canvas& canvas() const { return canvas_; }
  State& change_state();
  Canvas& change_canvas();

  void push(const Vertex& vertex);
  /// Tells the sink of a point that is clipped away, but may be kept. No register is written.
  void push_clipped(const Vertex& vertex);
  /// Sends the last vertices, and the canvas if the sink has not heard of it.
  void finish();

 private:
  void send_batch();
  void send_canvas();

  CommandSink& sink_;
  State wanted_;
  State sent_;
  Canvas canvas_;
  std::optional<Canvas> sent_canvas_;
  bool changed_ = true;
  std::vector<Vertex> batch_;
};

}  // namespace pru::api
