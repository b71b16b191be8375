#pragma once

#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "pru/core/beats.hpp"
#include "pru/core/state.hpp"

namespace pru {

/// What a picture needs to know and the unit does not.
struct Canvas {
  int width = 0;
  int height = 0;
  int samples = 1;
  bool y_down = false;  ///< Row 0 is the top one, as in Vulkan.
  Color background = rgba(0, 0, 0);

  bool operator==(const Canvas&) const = default;
};

/// Takes the unit's input, in order: register writes and vertices.
class CommandSink {
 public:
  virtual ~CommandSink() = default;

  virtual void write(Reg reg, std::uint32_t value) = 0;
  virtual void draw(std::span<const Vertex> vertices) = 0;
  /// A reader calls this before its first vertex, and again after a change. Engines ignore it.
  virtual void canvas(const Canvas& /*canvas*/) {}
  /// A point that the front end has clipped away, but that its API also allows to be kept. It comes
  /// in order with the vertices, and brings its own state. Only a verdict has a use for it.
  virtual void clipped(const Vertex& /*vertex*/, const State& /*state*/) {}
};

/// Writes the registers in which `wanted` differs from `current`, and updates `current`.
void write_changes(State& current, const State& wanted, CommandSink& sink);

struct Write {
  Reg reg;
  std::uint32_t value;
};
using Command = std::variant<Vertex, Write>;

/// Keeps commands, to give the same input to several engines.
class Recording : public CommandSink {
 public:
  void write(Reg reg, std::uint32_t value) override { commands.emplace_back(Write{reg, value}); }
  void draw(std::span<const Vertex> vertices) override;
  void canvas(const Canvas& canvas) override { last_canvas = canvas; }

  void replay(CommandSink& sink) const;

  std::vector<Command> commands;
  Canvas last_canvas;
};

/// Passes every command to each of several sinks, in the order given.
class CommandTee : public CommandSink {
 public:
  explicit CommandTee(std::vector<CommandSink*> sinks) : sinks_(std::move(sinks)) {}

  void write(Reg reg, std::uint32_t value) override;
  void draw(std::span<const Vertex> vertices) override;
  void canvas(const Canvas& canvas) override;
  void clipped(const Vertex& vertex, const State& state) override;

 private:
  std::vector<CommandSink*> sinks_;
};

}  // namespace pru
