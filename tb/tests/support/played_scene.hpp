#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "pru/io/scene/reader.hpp"

namespace pru::test {

/// Keeps each vertex with the registers and the canvas that it was drawn with.
class VertexLog : public CommandSink {
 public:
  struct Entry : Vertex {
    State state;
    Canvas canvas;
  };

  void write(Reg reg, std::uint32_t value) override {
    state_.set(reg, value);
    ++writes;
  }
  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) drawn.push_back({vertex, state_, last_canvas});
    ++batches;
  }
  void canvas(const Canvas& canvas) override { last_canvas = canvas; }
  void clipped(const Vertex& vertex, const State& /*state*/) override {
    may_be_kept.push_back(vertex.tag);
  }

  std::vector<Entry> drawn;
  std::vector<std::uint32_t> may_be_kept;
  Canvas last_canvas;
  int writes = 0;
  int batches = 0;

 private:
  State state_;
};

/// All that comes of reading a scene, under the name "t".
struct Played : VertexLog {
  explicit Played(std::string_view scene, io::SceneOptions options = {}) {
    options.warn = [this](const std::string& line) { warnings.push_back(line); };
    options.print = [this](const std::string& line) { printed.push_back(line); };
    submitted = io::read_scene(io::Source::memory(scene, "t"), options, *this);
  }

  [[nodiscard]] std::vector<std::uint32_t> tags() const {
    std::vector<std::uint32_t> all;
    for (const Entry& entry : drawn) all.push_back(entry.tag);
    return all;
  }

  /// The size that the unit starts from, for each vertex.
  [[nodiscard]] std::vector<float> sizes() const {
    std::vector<float> all;
    for (const Entry& entry : drawn) {
      const float own = (entry.flags & Vertex::kSizeWritten) != 0 ? entry.size : 1;
      all.push_back(entry.state.has(control::kVertexSize) ? own
                                                          : entry.state.get_float(Reg::kPointSize));
    }
    return all;
  }

  std::vector<std::string> warnings;
  std::vector<std::string> printed;
  std::uint64_t submitted = 0;
};

/// The message with which a scene is refused, or "" if it is not.
template <typename Error = InputError>
std::string refusal(std::string_view scene, const io::SceneOptions& options = {}) {
  try {
    const Played played(scene, options);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

/// `glBegin MODE`, a glVertex4f for each of "x y z w", and `glEnd`.
inline std::string primitive(const std::string& mode, const std::vector<std::string>& vertices) {
  std::string text = "glBegin " + mode + "\n";
  for (const std::string& vertex : vertices) text += "glVertex4f " + vertex + "\n";
  return text + "glEnd\n";
}

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

}  // namespace pru::test
