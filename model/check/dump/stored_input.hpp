#pragma once

#include "pru/check/dump/spool.hpp"
#include "pru/core/commands.hpp"

namespace pru::check {

/// Like a Recording, but on disk, and with the points that were clipped.
class StoredInput final : public CommandSink {
 public:
  void write(Reg reg, std::uint32_t value) override { state_.set(reg, value); }
  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) add({vertex, state_, false});
  }
  void clipped(const Vertex& vertex, const State& state) override { add({vertex, state, true}); }
  void canvas(const Canvas& canvas) override { canvas_ = canvas; }

  /// The sink's registers must be as after a reset.
  void replay(CommandSink& sink) const {
    sink.canvas(canvas_);
    State written;
    for (auto cursor = spool_.read(0, spool_.size()); !cursor.done(); cursor.advance()) {
      const Entry& entry = cursor.record();
      if (entry.is_clipped) {
        sink.clipped(entry.vertex, entry.state);
        continue;
      }
      write_changes(written, entry.state, sink);
      sink.draw({&entry.vertex, 1});
    }
  }

 private:
  struct Entry {
    Vertex vertex;
    State state;
    bool is_clipped = false;
  };

  void add(const Entry& entry) { spool_.append({&entry, 1}); }

  State state_;
  Canvas canvas_;
  Spool<Entry> spool_;
};

}  // namespace pru::check
