#include "pru/api/vertex_stream.hpp"

namespace pru::api {

State& VertexStream::change_state() {
  changed_ = true;
  return wanted_;
}

Canvas& VertexStream::change_canvas() {
  changed_ = true;
  return canvas_;
}

void VertexStream::push(const Vertex& vertex) {
  constexpr std::size_t kBatchSize = 1024;
  if (changed_ && (wanted_ != sent_ || canvas_ != sent_canvas_)) {
    send_batch();
    send_canvas();
    write_changes(sent_, wanted_, sink_);
  }
  changed_ = false;
  batch_.push_back(vertex);
  if (batch_.size() == kBatchSize) send_batch();
}

void VertexStream::push_clipped(const Vertex& vertex) {
  send_batch();
  sink_.clipped(vertex, wanted_);
}

void VertexStream::finish() {
  send_batch();
  send_canvas();
}

void VertexStream::send_batch() {
  if (!batch_.empty()) sink_.draw(batch_);
  batch_.clear();
}

void VertexStream::send_canvas() {
  if (canvas_ != sent_canvas_) sink_.canvas(canvas_);
  sent_canvas_ = canvas_;
}

}  // namespace pru::api
