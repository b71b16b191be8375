// Vertex arrays, and the vertices that a draw takes from them.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "pru/core/beats.hpp"
#include "tb/inputs/capture/buffer.hpp"
#include "tb/inputs/capture/call.hpp"

namespace pru::capture {

/// A draw is held until it is complete, so that it is replayed whole or not at all.
inline constexpr std::size_t kMaxDrawVertices = std::size_t{1} << 26;

/// Why a draw cannot be replayed, though the capture is sound.
class Obstacle : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a vertex brings. For the rest it takes the current values.
struct Element {
  std::optional<std::array<float, 4>> position{};
  std::optional<Color> color{};
  std::optional<float> size{};
  std::optional<bool> edge_flag{};
};

struct Draw {
  Enum mode = GL_POINTS;
  std::vector<Element> elements{};
  std::vector<std::size_t> restarts{};  ///< The elements that begin a new primitive.
  std::string obstacle{};               ///< Empty if the elements are all there.
  bool is_immediate = false;            ///< From glBegin to glEnd.

  /// Both throw BadCall past kMaxDrawVertices.
  void check_room(std::int64_t more) const;
  void add(const Element& element);
};

struct Array {
  bool enabled = false;
  Enum size = 0;  ///< Components, or GL_BGRA.
  Enum type = GL_FLOAT;
  std::uint64_t stride = 0;
  std::uint64_t offset = 0;
  std::shared_ptr<const Buffer> data{};
  bool may_be_in_client_memory = true;
  bool normalized = false;
};

/// A vertex array object.
struct VertexArrays {
  Array position;
  Array attribute0;  ///< Without a shader, it takes the place of `position`.
  Array color;
  Array size;
  Array edge_flag;
  std::shared_ptr<Buffer> indices;

  /// Null for an array that has no bearing on points.
  Array* find(Enum name);
  /// Throws Obstacle.
  [[nodiscard]] Element fetch(std::uint64_t index) const;
  [[nodiscard]] bool has_positions() const { return position.enabled || attribute0.enabled; }
  /// While array buffer 0 is bound, apitrace leaves out the calls that set pointers.
  void doubt_pointers();
  [[nodiscard]] bool may_use_client_memory() const;
};

/// The bytes of one value. Throws Obstacle for a type that is not known.
std::size_t type_size(Enum type);
/// Throws Obstacle.
double read_value(const Buffer* data, std::uint64_t offset, Enum type);
/// Maps an integer type's range to [0, 1] or [−1, 1], as OpenGL 2.1 does for colours.
double normalize(double value, Enum type);
/// To float32, with infinity for what is too large.
float narrow(double value);

}  // namespace pru::capture
