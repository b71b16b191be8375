// The registered values of the enums that a capture needs beyond those of the front end.
#pragma once

#include "pru/api/enums.hpp"

namespace pru::capture {

using api::Enum;

namespace gl {
using namespace api::gl;

inline constexpr Enum kByte = 0x1400;
inline constexpr Enum kUnsignedByte = 0x1401;
inline constexpr Enum kShort = 0x1402;
inline constexpr Enum kUnsignedShort = 0x1403;
inline constexpr Enum kInt = 0x1404;
inline constexpr Enum kUnsignedInt = 0x1405;
inline constexpr Enum kFloat = 0x1406;
inline constexpr Enum k2Bytes = 0x1407;
inline constexpr Enum k4Bytes = 0x1409;
inline constexpr Enum kDouble = 0x140A;
inline constexpr Enum kHalfFloat = 0x140B;
inline constexpr Enum kFixed = 0x140C;
inline constexpr Enum kBgra = 0x80E1;

inline constexpr Enum kVertexArray = 0x8074;
inline constexpr Enum kColorArray = 0x8076;
inline constexpr Enum kEdgeFlagArray = 0x8079;
inline constexpr Enum kV2f = 0x2A20;
inline constexpr Enum kArrayBuffer = 0x8892;
inline constexpr Enum kElementArrayBuffer = 0x8893;
inline constexpr Enum kPixelPackBuffer = 0x88EB;
inline constexpr Enum kTransformFeedbackBuffer = 0x8C8E;
inline constexpr Enum kShaderStorageBuffer = 0x90D2;
inline constexpr Enum kQueryBuffer = 0x9192;
inline constexpr Enum kAtomicCounterBuffer = 0x92C0;
inline constexpr Enum kPrimitiveRestartNv = 0x8558;
inline constexpr Enum kPrimitiveRestart = 0x8F9D;
inline constexpr Enum kPrimitiveRestartFixedIndex = 0x8D69;

inline constexpr Enum kCompileAndExecute = 0x1301;
inline constexpr Enum kRender = 0x1C00;
inline constexpr Enum kFragmentShader = 0x8B30;
inline constexpr Enum kVertexProgram = 0x8620;
inline constexpr Enum kDepthClamp = 0x864F;
inline constexpr Enum kVertexBlend = 0x86A7;
inline constexpr Enum kMatrixPalette = 0x8840;
inline constexpr Enum kRasterizerDiscard = 0x8C89;
inline constexpr Enum kFog = 0x0B60;
inline constexpr Enum kStencilTest = 0x0B90;
inline constexpr Enum kAlphaTest = 0x0BC0;
inline constexpr Enum kColorLogicOp = 0x0BF2;
inline constexpr Enum kTexture1d = 0x0DE0;
inline constexpr Enum kFlat = 0x1D00;
inline constexpr Enum kPolygonOffsetPoint = 0x2A01;
inline constexpr Enum kTexture3d = 0x806F;
inline constexpr Enum kSampleAlphaToCoverage = 0x809E;
inline constexpr Enum kSampleCoverage = 0x80A0;
inline constexpr Enum kColorSum = 0x8458;
inline constexpr Enum kTextureRectangle = 0x84F5;
inline constexpr Enum kTextureCubeMap = 0x8513;
inline constexpr Enum kSampleMask = 0x8E51;
inline constexpr Enum kTrianglesAdjacency = 0xC;
inline constexpr Enum kTriangleStripAdjacency = 0xD;

inline constexpr Enum kReadFramebuffer = 0x8CA8;
inline constexpr Enum kDepthStencilAttachment = 0x821A;
inline constexpr Enum kDepthAttachment = 0x8D00;
inline constexpr Enum kStencilAttachment = 0x8D20;
inline constexpr Enum kRenderbuffer = 0x8D41;
inline constexpr Enum kTexture0 = 0x84C0;

// Of a buffer's storage, and of a mapping.
inline constexpr Enum kMapWriteBit = 0x2;
inline constexpr Enum kMapFlushExplicitBit = 0x10;
inline constexpr Enum kMapPersistentBit = 0x40;
inline constexpr Enum kMapCoherentBit = 0x80;
inline constexpr Enum kDynamicStorageBit = 0x100;

// The groups of glPushAttrib, of glPushClientAttrib and of glClear.
inline constexpr Enum kCurrentBit = 0x1;
inline constexpr Enum kPointBit = 0x2;
inline constexpr Enum kPolygonBit = 0x8;
inline constexpr Enum kLightingBit = 0x40;
inline constexpr Enum kFogBit = 0x80;
inline constexpr Enum kDepthBufferBit = 0x100;
inline constexpr Enum kStencilBufferBit = 0x400;
inline constexpr Enum kViewportBit = 0x800;
inline constexpr Enum kTransformBit = 0x1000;
inline constexpr Enum kEnableBit = 0x2000;
inline constexpr Enum kColorBufferBit = 0x4000;
inline constexpr Enum kListBit = 0x20000;
inline constexpr Enum kTextureBit = 0x40000;
inline constexpr Enum kScissorBit = 0x80000;
inline constexpr Enum kMultisampleBit = 0x20000000;
inline constexpr Enum kClientVertexArrayBit = 0x2;
}  // namespace gl

}  // namespace pru::capture
