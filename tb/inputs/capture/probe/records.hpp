// What the probe, inside apitrace's replayer, writes to pru. One build makes both ends, so records
// travel as they lie in memory.
#pragma once

#include <array>
#include <cstdint>

namespace pru::capture::probe {

/// The environment variable with the number of the first call whose draws are wanted.
inline constexpr const char* kFirstCallVariable = "PRU_PROBE_FIRST_CALL";
/// The most that the outputs of one draw may take.
inline constexpr std::uint64_t kMaxOutputBytes = std::uint64_t{1} << 30;

/// Names one execution of a draw. For glBegin and glEnd, the call that counts is glBegin.
struct DrawPlace {
  std::uint64_t call = 0;    ///< The call that runs it.
  std::uint64_t origin = 0;  ///< The same, or the call that put it into a display list.

  bool operator==(const DrawPlace&) const = default;
};

/// Where an output lies among the floats of a vertex. One that is not written has a count of 0.
struct Field {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

struct VertexLayout {
  Field position;
  Field size;
  Field color;
  Field clip_distances;
  Field cull_distances;
  Field clip_vertex;
  std::uint32_t floats = 0;
};

enum class Profile : std::uint8_t { kCompatibility, kCore, kEs };

/// The driver's answers at a draw. What a profile lacks is 0.
struct DrawState {
  Profile profile = Profile::kCompatibility;
  std::uint32_t last_stage = 0;  ///< Such as GL_GEOMETRY_SHADER.
  std::uint32_t primitive = 0;   ///< GL_POINTS or GL_TRIANGLES.
  std::array<float, 4> viewport{};
  std::array<float, 2> depth_range{};
  std::array<std::int32_t, 4> scissor_box{};
  std::array<std::int32_t, 2> polygon_modes{};  ///< Front and back.
  std::uint32_t culled_face = 0;
  std::uint32_t front_face = 0;
  std::uint32_t clip_origin = 0;
  std::uint32_t clip_depth_mode = 0;
  std::array<bool, 8> plane_enabled{};
  std::array<std::array<double, 4>, 8> planes{};  ///< For gl_ClipVertex.
  bool scissor_test = false;
  bool cull_face = false;
  bool program_point_size = false;
  bool point_smooth = false;
  bool point_sprite = false;
  bool multisample = false;
  bool depth_clamp = false;
};

/// It is followed by `text_size` characters, and then by `vertices` × `layout.floats` floats.
struct Record {
  enum class Kind : std::uint8_t {
    kProgress,         ///< Mesa is running, and has come to this call. The text is its name.
    kError,            ///< A GL error. The text is the call's name.
    kObstacle,         ///< A draw whose outputs cannot be had. The text says why.
    kOtherPrimitives,  ///< A draw that gives no points.
    kVertices,         ///< A draw, with what its last stage wrote.
  };

  Kind kind = Kind::kProgress;
  DrawPlace place{};
  std::uint32_t error = 0;
  std::uint32_t text_size = 0;
  std::uint64_t vertices = 0;
  VertexLayout layout{};
  DrawState state{};
};

}  // namespace pru::capture::probe
