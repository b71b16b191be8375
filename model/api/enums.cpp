#include "pru/api/enums.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "pru/api/other_state.hpp"
#include "pru/core/spelling.hpp"

namespace pru::api {
namespace {

constexpr auto kNamedEnums = std::to_array<NamedEnum>({
    {"GL_NO_ERROR", gl::kNoError},
    {"GL_INVALID_ENUM", gl::kInvalidEnum},
    {"GL_INVALID_VALUE", gl::kInvalidValue},
    {"GL_INVALID_OPERATION", gl::kInvalidOperation},
    {"GL_STACK_OVERFLOW", gl::kStackOverflow},
    {"GL_STACK_UNDERFLOW", gl::kStackUnderflow},
    {"GL_POINTS", gl::kPoints},
    {"GL_LINES", gl::kLines},
    {"GL_LINE_LOOP", gl::kLineLoop},
    {"GL_LINE_STRIP", gl::kLineStrip},
    {"GL_TRIANGLES", gl::kTriangles},
    {"GL_TRIANGLE_STRIP", gl::kTriangleStrip},
    {"GL_TRIANGLE_FAN", gl::kTriangleFan},
    {"GL_QUADS", gl::kQuads},
    {"GL_QUAD_STRIP", gl::kQuadStrip},
    {"GL_POLYGON", gl::kPolygon},
    {"GL_LINES_ADJACENCY", gl::kLinesAdjacency},
    {"GL_LINE_STRIP_ADJACENCY", gl::kLineStripAdjacency},
    {"GL_TRIANGLES_ADJACENCY", gl::kTrianglesAdjacency},
    {"GL_TRIANGLE_STRIP_ADJACENCY", gl::kTriangleStripAdjacency},
    {"GL_PATCHES", gl::kPatches},
    {"GL_POINT_SMOOTH", gl::kPointSmooth},
    {"GL_POINT_SIZE", gl::kPointSize},
    {"GL_SMOOTH_POINT_SIZE_RANGE", gl::kSmoothPointSizeRange},
    {"GL_SMOOTH_POINT_SIZE_GRANULARITY", gl::kSmoothPointSizeGranularity},
    {"GL_ALIASED_POINT_SIZE_RANGE", gl::kAliasedPointSizeRange},
    {"GL_POINT_SIZE_MIN", gl::kPointSizeMin},
    {"GL_POINT_SIZE_MAX", gl::kPointSizeMax},
    {"GL_POINT_FADE_THRESHOLD_SIZE", gl::kPointFadeThresholdSize},
    {"GL_POINT_DISTANCE_ATTENUATION", gl::kPointDistanceAttenuation},
    {"GL_POINT_SPRITE", gl::kPointSprite},
    {"GL_COORD_REPLACE", gl::kCoordReplace},
    {"GL_POINT_SPRITE_COORD_ORIGIN", gl::kPointSpriteCoordOrigin},
    {"GL_LOWER_LEFT", gl::kLowerLeft},
    {"GL_UPPER_LEFT", gl::kUpperLeft},
    {"GL_PROGRAM_POINT_SIZE", gl::kProgramPointSize},
    {"GL_POINT_SIZE_ARRAY_OES", gl::kPointSizeArrayOes},
    {"GL_MULTISAMPLE", gl::kMultisample},
    {"GL_SAMPLE_BUFFERS", gl::kSampleBuffers},
    {"GL_SAMPLES", gl::kSamples},
    {"GL_SUBPIXEL_BITS", gl::kSubpixelBits},
    {"GL_SCISSOR_TEST", gl::kScissorTest},
    {"GL_SCISSOR_BOX", gl::kScissorBox},
    {"GL_VIEWPORT", gl::kViewport},
    {"GL_MAX_VIEWPORT_DIMS", gl::kMaxViewportDims},
    {"GL_DEPTH_RANGE", gl::kDepthRange},
    {"GL_MAX_CLIP_PLANES", gl::kMaxClipPlanes},
    {"GL_CLIP_PLANE0", gl::kClipPlane0},
    {"GL_MATRIX_MODE", gl::kMatrixMode},
    {"GL_MODELVIEW", gl::kModelview},
    {"GL_PROJECTION", gl::kProjection},
    {"GL_TEXTURE", gl::kTexture},
    {"GL_MODELVIEW_MATRIX", gl::kModelviewMatrix},
    {"GL_PROJECTION_MATRIX", gl::kProjectionMatrix},
    {"GL_CULL_FACE", gl::kCullFace},
    {"GL_POLYGON_MODE", gl::kPolygonMode},
    {"GL_EDGE_FLAG", gl::kEdgeFlag},
    {"GL_CULL_FACE_MODE", gl::kCullFaceMode},
    {"GL_FRONT_FACE", gl::kFrontFace},
    {"GL_FRONT", gl::kFront},
    {"GL_BACK", gl::kBack},
    {"GL_FRONT_AND_BACK", gl::kFrontAndBack},
    {"GL_CW", gl::kCw},
    {"GL_CCW", gl::kCcw},
    {"GL_POINT", gl::kPoint},
    {"GL_LINE", gl::kLine},
    {"GL_FILL", gl::kFill},
    {"GL_TEXTURE_ENV", gl::kTextureEnv},
    {"GL_TEXTURE_FILTER_CONTROL", gl::kTextureFilterControl},
    {"GL_DONT_CARE", gl::kDontCare},
    {"GL_FASTEST", gl::kFastest},
    {"GL_NICEST", gl::kNicest},
    {"GL_CLIP_PLANE1", gl::kClipPlane0 + 1},
    {"GL_CLIP_PLANE2", gl::kClipPlane0 + 2},
    {"GL_CLIP_PLANE3", gl::kClipPlane0 + 3},
    {"GL_CLIP_PLANE4", gl::kClipPlane0 + 4},
    {"GL_CLIP_PLANE5", gl::kClipPlane0 + 5},
    {"GL_CLIP_PLANE6", gl::kClipPlane0 + 6},
    {"GL_CLIP_PLANE7", gl::kClipPlane0 + 7},
    {"GL_ALIASED_POINT_SIZE_GRANULARITY", gl::kAliasedPointSizeGranularity},
    // Other names for the values above.
    {"GL_CLIP_DISTANCE0", gl::kClipPlane0},
    {"GL_CLIP_DISTANCE1", gl::kClipPlane0 + 1},
    {"GL_CLIP_DISTANCE2", gl::kClipPlane0 + 2},
    {"GL_CLIP_DISTANCE3", gl::kClipPlane0 + 3},
    {"GL_CLIP_DISTANCE4", gl::kClipPlane0 + 4},
    {"GL_CLIP_DISTANCE5", gl::kClipPlane0 + 5},
    {"GL_CLIP_DISTANCE6", gl::kClipPlane0 + 6},
    {"GL_CLIP_DISTANCE7", gl::kClipPlane0 + 7},
    {"GL_MAX_CLIP_DISTANCES", gl::kMaxClipPlanes},
    {"GL_POINT_SIZE_RANGE", gl::kSmoothPointSizeRange},
    {"GL_POINT_SIZE_GRANULARITY", gl::kSmoothPointSizeGranularity},
    {"GL_VERTEX_PROGRAM_POINT_SIZE", gl::kProgramPointSize},
    {"GL_DISTANCE_ATTENUATION", gl::kPointDistanceAttenuation},
    {"GL_POINT_SIZE_ARRAY", gl::kPointSizeArrayOes},
});

}  // namespace

std::span<const NamedEnum> named_enums() {
  static const std::vector<NamedEnum> kEveryName = [] {
    using enum StateKind;
    std::vector<NamedEnum> all(kNamedEnums.begin(), kNamedEnums.end());
    for (const StateKind kind : {kCapability, kClientArray, kHint}) {
      for (const OtherState& known : other_state(kind)) all.push_back({known.name, known.value});
    }
    return all;
  }();
  return kEveryName;
}

std::string_view without_vendor(std::string_view name) {
  for (const std::string_view vendor : {"ARB", "EXT", "OES", "SGIS", "NV"}) {
    if (name.size() <= vendor.size()) continue;
    const std::size_t stem = name.size() - vendor.size();
    if (same_word(name.substr(stem), vendor)) return name.substr(0, stem);
  }
  return name;
}

std::optional<Enum> find_enum(std::string_view name) {
  const std::string_view stem = without_vendor(name);
  if (stem.size() < name.size() && stem.ends_with('_')) name = stem.substr(0, stem.size() - 1);
  for (const NamedEnum& known : named_enums()) {
    if (same_word(known.name, name)) return known.value;
  }
  return std::nullopt;
}

std::string enum_name(Enum value) {
  for (const NamedEnum& known : named_enums()) {
    if (known.value == value) return std::string(known.name);
  }
  return fmt::format("0x{:04X}", value);
}

}  // namespace pru::api
