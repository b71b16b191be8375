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
      {gl::kPointSmooth, gl::kPointBit, kFrontEnd},
      {gl::kPointSprite, gl::kPointBit, kFrontEnd},
      {gl::kMultisample, gl::kMultisampleBit, kFrontEnd},
      {gl::kScissorTest, gl::kScissorBit, kFrontEnd},
      {gl::kCullFace, gl::kPolygonBit, kFrontEnd},
      {gl::kClipPlane0, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 1, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 2, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 3, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 4, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 5, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 6, gl::kTransformBit, kFrontEnd},
      {gl::kClipPlane0 + 7, gl::kTransformBit, kFrontEnd},
      {gl::kRasterizerDiscard, 0, kOwn},
      {gl::kLighting, gl::kLightingBit, kIgnored, "GL_LIGHTING"},
      {gl::kTexture1d, gl::kTextureBit, kIgnored, "GL_TEXTURE_1D"},
      {gl::kTexture2d, gl::kTextureBit, kIgnored, "GL_TEXTURE_2D"},
      {gl::kTexture3d, gl::kTextureBit, kIgnored, "GL_TEXTURE_3D"},
      {gl::kTextureRectangle, gl::kTextureBit, kIgnored, "GL_TEXTURE_RECTANGLE"},
      {gl::kTextureCubeMap, gl::kTextureBit, kIgnored, "GL_TEXTURE_CUBE_MAP"},
      {gl::kColorSum, gl::kFogBit, kIgnored, "GL_COLOR_SUM"},
      {gl::kColorLogicOp, gl::kColorBufferBit, kIgnored, "GL_COLOR_LOGIC_OP"},
      {gl::kSampleCoverage, gl::kMultisampleBit, kIgnored, "GL_SAMPLE_COVERAGE"},
      {gl::kSampleAlphaToCoverage, gl::kMultisampleBit, kIgnored, "GL_SAMPLE_ALPHA_TO_COVERAGE"},
      {gl::kSampleMask, gl::kMultisampleBit, kIgnored, "GL_SAMPLE_MASK"},
      {gl::kPolygonOffsetPoint, gl::kPolygonBit, kIgnoredForPolygons, "GL_POLYGON_OFFSET_POINT"},
      {gl::kFog, gl::kFogBit, kIgnored, "GL_FOG"},
      {gl::kAlphaTest, gl::kColorBufferBit, kIgnored, "GL_ALPHA_TEST"},
      {gl::kStencilTest, gl::kStencilBufferBit, kIgnored, "GL_STENCIL_TEST"},
      {gl::kDepthTest, gl::kDepthBufferBit, kIgnored, "GL_DEPTH_TEST"},
      {gl::kVertexProgram, 0, kObstacle, "GL_VERTEX_PROGRAM_ARB"},
      {gl::kDepthClamp, gl::kTransformBit, kObstacle, "GL_DEPTH_CLAMP"},
      {gl::kVertexBlend, gl::kTransformBit, kObstacle, "GL_VERTEX_BLEND_ARB"},
      {gl::kMatrixPalette, gl::kTransformBit, kObstacle, "GL_MATRIX_PALETTE_OES"},
  });
}();

}  // namespace pru::capture
