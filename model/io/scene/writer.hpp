#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "pru/api/context.hpp"
#include "pru/core/commands.hpp"

namespace pru::io {

/// Writes the commands that it is given as a scene. Read back, that scene gives the same vertices
/// bit for bit, each with the same tag, registers and canvas, and no warning. It uses GL statements
/// where they can express the state, and raw ones elsewhere. Tags must grow.
///
///     SceneWriter writer([&](std::string_view text) { file.write(text); });
///     writer.comment("Converted from scan.ply");
///     writer.finish(read_scene(source, {}, writer));
class SceneWriter : public CommandSink {
 public:
  using Output = std::function<void(std::string_view)>;

  /// The scene is for a unit with this configuration, or one that has more samples.
  explicit SceneWriter(Output output, const Config& config = {});

  /// Any text: it stays a comment.
  void comment(std::string_view text);

  void write(Reg reg, std::uint32_t value) override { wanted_.set(reg, value); }
  void draw(std::span<const Vertex> vertices) override;
  /// Until this is called, the canvas follows the registers.
  void canvas(const Canvas& canvas) override { canvas_ = canvas; }

  /// Completes the scene. It counts `submitted` vertices, or as many as the last tag implies.
  void finish(std::uint64_t submitted = 0);

  /// Whose calls the scene uses; set it first. By default, those that come nearest to its state.
  std::optional<api::Api> chosen_api;

 private:
  void put(std::string_view statement);
  /// Its first call starts the scene.
  api::Context& reader();
  void put_state();
  void put_target(api::Context& gl);
  void put_capabilities(api::Context& gl);
  void put_point_parameters(api::Context& gl);
  void put_boxes(api::Context& gl);
  void put_raw_registers(api::Context& gl);
  void put_vertex(const Vertex& vertex);
  void skip_to(std::uint64_t tag);
  [[nodiscard]] Canvas wanted_canvas() const;

  Output output_;
  Config config_;
  std::string text_;
  State wanted_;
  std::optional<Canvas> canvas_;

  // What a reader knows after the text so far. The context takes each statement about state.
  Recording unused_;
  std::optional<api::Context> reader_;
  Vertex attributes_;
  bool default_size_ = false;
  std::uint64_t next_tag_ = 0;
};

/// A recording as the text of a scene.
std::string to_scene(const Recording& recording, const Config& config = {});

}  // namespace pru::io
