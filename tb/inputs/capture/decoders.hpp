// The GL calls that are followed, by name. Each *_calls.cpp adds a family.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <unordered_map>

#include "tb/inputs/capture/call.hpp"
#include "tb/inputs/capture/gl_context.hpp"

namespace pru::capture {

struct Decoder {
  /// Returns the action of a call that a display list can hold. Any other call takes effect here,
  /// and the action is empty.
  std::function<Action(const Call&, GlContext&)> decode;
  bool between_begin_and_end = false;  ///< Whether it may stand there.
};

/// By a name without its vendor's suffix.
class Decoders : public std::unordered_map<std::string, Decoder> {
 public:
  using Listed = std::function<Action(const Call&)>;
  using Immediate = std::function<void(const Call&, GlContext&)>;

  void listed(const std::string& name, Listed decode, bool between_begin_and_end = false);
  void immediate(const std::string& name, Immediate run);
};

void add_state_calls(Decoders& decoders);
void add_matrix_calls(Decoders& decoders);
void add_draw_calls(Decoders& decoders);
void add_array_calls(Decoders& decoders);
void add_buffer_calls(Decoders& decoders);
void add_program_calls(Decoders& decoders);
void add_framebuffer_calls(Decoders& decoders);

/// Tells a new context the initial value of each setting.
void note_initial_state(GlContext& context);

/// The action of a draw whose vertices cannot be had.
Action lost_draw(Enum mode, std::string why);

/// The factor of the numbers of a call whose name has this letter for their type.
constexpr double unit_of(char type) { return type == 'x' ? 1.0 / 65536 : 1; }

struct Capability {
  enum class Effect : std::uint8_t {
    kFrontEnd,
    kOwn,      ///< GlContext::enabled is asked where it matters.
    kIgnored,  ///< It acts before or after the rasterizer, so pictures differ: a warning.
    kIgnoredForPolygons,  ///< The same, but it leaves GL_POINTS alone.
    kObstacle,            ///< It moves points in a way that is not followed.
  };

  Enum name;
  Enum groups;  ///< Beside GL_ENABLE_BIT.
  Effect effect;
  std::string_view text{};
};

inline constexpr auto kCapabilities = [] {
  using enum Capability::Effect;
  return std::to_array<Capability>({
      {GL_POINT_SMOOTH, GL_POINT_BIT, kFrontEnd},
      {GL_POINT_SPRITE, GL_POINT_BIT, kFrontEnd},
      {GL_MULTISAMPLE, GL_MULTISAMPLE_BIT, kFrontEnd},
      {GL_SCISSOR_TEST, GL_SCISSOR_BIT, kFrontEnd},
      {GL_CULL_FACE, GL_POLYGON_BIT, kFrontEnd},
      {GL_CLIP_PLANE0, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 1, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 2, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 3, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 4, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 5, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 6, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_CLIP_PLANE0 + 7, GL_TRANSFORM_BIT, kFrontEnd},
      {GL_RASTERIZER_DISCARD, 0, kOwn},
      {GL_LIGHTING, GL_LIGHTING_BIT, kIgnored, "GL_LIGHTING"},
      {GL_TEXTURE_1D, GL_TEXTURE_BIT, kIgnored, "GL_TEXTURE_1D"},
      {GL_TEXTURE_2D, GL_TEXTURE_BIT, kIgnored, "GL_TEXTURE_2D"},
      {GL_TEXTURE_3D, GL_TEXTURE_BIT, kIgnored, "GL_TEXTURE_3D"},
      {GL_TEXTURE_RECTANGLE, GL_TEXTURE_BIT, kIgnored, "GL_TEXTURE_RECTANGLE"},
      {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BIT, kIgnored, "GL_TEXTURE_CUBE_MAP"},
      {GL_COLOR_SUM, GL_FOG_BIT, kIgnored, "GL_COLOR_SUM"},
      {GL_COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT, kIgnored, "GL_COLOR_LOGIC_OP"},
      {GL_SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT, kIgnored, "GL_SAMPLE_COVERAGE"},
      {GL_SAMPLE_ALPHA_TO_COVERAGE, GL_MULTISAMPLE_BIT, kIgnored, "GL_SAMPLE_ALPHA_TO_COVERAGE"},
      {GL_SAMPLE_MASK, GL_MULTISAMPLE_BIT, kIgnored, "GL_SAMPLE_MASK"},
      {GL_POLYGON_OFFSET_POINT, GL_POLYGON_BIT, kIgnoredForPolygons, "GL_POLYGON_OFFSET_POINT"},
      {GL_FOG, GL_FOG_BIT, kIgnored, "GL_FOG"},
      {GL_ALPHA_TEST, GL_COLOR_BUFFER_BIT, kIgnored, "GL_ALPHA_TEST"},
      {GL_STENCIL_TEST, GL_STENCIL_BUFFER_BIT, kIgnored, "GL_STENCIL_TEST"},
      {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT, kIgnored, "GL_DEPTH_TEST"},
      {GL_VERTEX_PROGRAM_ARB, 0, kObstacle, "GL_VERTEX_PROGRAM_ARB"},
      {GL_DEPTH_CLAMP, GL_TRANSFORM_BIT, kObstacle, "GL_DEPTH_CLAMP"},
      {GL_VERTEX_BLEND_ARB, GL_TRANSFORM_BIT, kObstacle, "GL_VERTEX_BLEND_ARB"},
      {GL_MATRIX_PALETTE_ARB, GL_TRANSFORM_BIT, kObstacle, "GL_MATRIX_PALETTE_OES"},
  });
}();

}  // namespace pru::capture
