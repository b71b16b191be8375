// The OpenGL enums that the front end knows, with their registered values.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pru::api {

using Enum = std::uint32_t;

namespace gl {
inline constexpr Enum kNoError = 0;
inline constexpr Enum kInvalidEnum = 0x0500;
inline constexpr Enum kInvalidValue = 0x0501;
inline constexpr Enum kInvalidOperation = 0x0502;
inline constexpr Enum kStackOverflow = 0x0503;
inline constexpr Enum kStackUnderflow = 0x0504;

inline constexpr Enum kPoints = 0;
inline constexpr Enum kLines = 1;
inline constexpr Enum kLineLoop = 2;
inline constexpr Enum kLineStrip = 3;
inline constexpr Enum kTriangles = 4;
inline constexpr Enum kTriangleStrip = 5;
inline constexpr Enum kTriangleFan = 6;
inline constexpr Enum kQuads = 7;
inline constexpr Enum kQuadStrip = 8;
inline constexpr Enum kPolygon = 9;
inline constexpr Enum kLinesAdjacency = 10;
inline constexpr Enum kLineStripAdjacency = 11;
inline constexpr Enum kTrianglesAdjacency = 12;
inline constexpr Enum kTriangleStripAdjacency = 13;
inline constexpr Enum kPatches = 14;

inline constexpr Enum kPointSmooth = 0x0B10;
inline constexpr Enum kPointSize = 0x0B11;
inline constexpr Enum kSmoothPointSizeRange = 0x0B12;
inline constexpr Enum kSmoothPointSizeGranularity = 0x0B13;
inline constexpr Enum kAliasedPointSizeRange = 0x846D;
inline constexpr Enum kPointSizeMin = 0x8126;
inline constexpr Enum kPointSizeMax = 0x8127;
inline constexpr Enum kPointFadeThresholdSize = 0x8128;
inline constexpr Enum kPointDistanceAttenuation = 0x8129;
inline constexpr Enum kPointSprite = 0x8861;
inline constexpr Enum kCoordReplace = 0x8862;
inline constexpr Enum kPointSpriteCoordOrigin = 0x8CA0;
inline constexpr Enum kLowerLeft = 0x8CA1;
inline constexpr Enum kUpperLeft = 0x8CA2;
inline constexpr Enum kProgramPointSize = 0x8642;
inline constexpr Enum kPointSizeArrayOes = 0x8B9C;

inline constexpr Enum kMultisample = 0x809D;
inline constexpr Enum kSampleBuffers = 0x80A8;
inline constexpr Enum kSamples = 0x80A9;
inline constexpr Enum kSubpixelBits = 0x0D50;
inline constexpr Enum kScissorTest = 0x0C11;
inline constexpr Enum kScissorBox = 0x0C10;
inline constexpr Enum kViewport = 0x0BA2;
inline constexpr Enum kMaxViewportDims = 0x0D3A;
inline constexpr Enum kDepthRange = 0x0B70;
inline constexpr Enum kMaxClipPlanes = 0x0D32;
inline constexpr Enum kClipPlane0 = 0x3000;

inline constexpr Enum kMatrixMode = 0x0BA0;
inline constexpr Enum kModelview = 0x1700;
inline constexpr Enum kProjection = 0x1701;
inline constexpr Enum kTexture = 0x1702;
inline constexpr Enum kModelviewMatrix = 0x0BA6;
inline constexpr Enum kProjectionMatrix = 0x0BA7;

inline constexpr Enum kCullFace = 0x0B44;
inline constexpr Enum kPolygonMode = 0x0B40;
inline constexpr Enum kEdgeFlag = 0x0B43;
inline constexpr Enum kCullFaceMode = 0x0B45;
inline constexpr Enum kFrontFace = 0x0B46;
inline constexpr Enum kFront = 0x0404;
inline constexpr Enum kBack = 0x0405;
inline constexpr Enum kFrontAndBack = 0x0408;
inline constexpr Enum kCw = 0x0900;
inline constexpr Enum kCcw = 0x0901;
inline constexpr Enum kPoint = 0x1B00;
inline constexpr Enum kLine = 0x1B01;
inline constexpr Enum kFill = 0x1B02;

inline constexpr Enum kBlend = 0x0BE2;
inline constexpr Enum kDepthTest = 0x0B71;
inline constexpr Enum kDither = 0x0BD0;
inline constexpr Enum kLighting = 0x0B50;
inline constexpr Enum kTexture2d = 0x0DE1;
inline constexpr Enum kDepthClamp = 0x864F;
inline constexpr Enum kRasterizerDiscard = 0x8C89;
inline constexpr Enum kTextureEnv = 0x2300;
inline constexpr Enum kTextureFilterControl = 0x8500;

inline constexpr Enum kDontCare = 0x1100;
inline constexpr Enum kFastest = 0x1101;
inline constexpr Enum kNicest = 0x1102;

/// The glPointSize manual page names this query, but no value was ever registered for it.
inline constexpr Enum kAliasedPointSizeGranularity = 0x1000'846D;
}  // namespace gl

struct NamedEnum {
  std::string_view name;
  Enum value;
};

std::span<const NamedEnum> named_enums();

/// Finds a name in any letter case, with or without a vendor's suffix such as _ARB.
std::optional<Enum> find_enum(std::string_view name);

/// The usual name, or the value in hexadecimal. 0 is GL_NO_ERROR.
std::string enum_name(Enum value);

/// `name` without a closing ARB, EXT, OES, SGIS or NV, in any letter case.
std::string_view without_vendor(std::string_view name);

}  // namespace pru::api
