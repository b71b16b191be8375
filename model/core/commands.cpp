#include "pru/core/commands.hpp"

namespace pru {

void write_changes(State& current, const State& wanted, CommandSink& sink) {
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    const auto reg = static_cast<Reg>(i);
    if (current.get(reg) != wanted.get(reg)) sink.write(reg, wanted.get(reg));
  }
  current = wanted;
}

void Recording::draw(std::span<const Vertex> vertices) {
  commands.insert(commands.end(), vertices.begin(), vertices.end());
}

void Recording::replay(CommandSink& sink) const {
  constexpr std::size_t kBatch = 256;
  if (last_canvas.width != 0) sink.canvas(last_canvas);
  std::vector<Vertex> batch;
  const auto flush = [&] {
    if (!batch.empty()) sink.draw(batch);
    batch.clear();
  };
  for (const Command& command : commands) {
    if (const auto* vertex = std::get_if<Vertex>(&command)) {
      batch.push_back(*vertex);
      if (batch.size() == kBatch) flush();
    } else {
      flush();
      sink.write(std::get<Write>(command).reg, std::get<Write>(command).value);
    }
  }
  flush();
}

void CommandTee::write(Reg reg, std::uint32_t value) {
  for (CommandSink* sink : sinks_) sink->write(reg, value);
}

void CommandTee::draw(std::span<const Vertex> vertices) {
  for (CommandSink* sink : sinks_) sink->draw(vertices);
}

void CommandTee::canvas(const Canvas& canvas) {
  for (CommandSink* sink : sinks_) sink->canvas(canvas);
}

void CommandTee::clipped(const Vertex& vertex, const State& state) {
  for (CommandSink* sink : sinks_) sink->clipped(vertex, state);
}

}  // namespace pru
