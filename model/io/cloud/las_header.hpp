// The header of a LAS or LAZ file, as ASPRS's specification lays it out.
#pragma once

#include <array>
#include <cstdint>

#include "pru/core/error.hpp"
#include "pru/io/cloud/options.hpp"
#include "pru/io/text/source.hpp"

namespace pru::io {

/// What is used of a point's record, in every point format.
struct LasRecord {
  std::array<std::int32_t, 3> steps;  ///< The position is offset + steps × scale.
  std::uint16_t intensity;
  std::array<std::uint16_t, 3> color;
};

/// `color_at` is 0 if there is no colour.
LasRecord load_las_record(const char* at, std::size_t color_at);

struct LasHeader {
  std::uint64_t points = 0;
  std::size_t record_bytes = 0;  ///< With the extra bytes.
  std::size_t color_at = 0;      ///< In a record; 0 if it has no colour.
  bool compressed = false;
  bool in_degrees = false;  ///< The coordinate system is geographic.
  /// lazrs numbers its coding of wave packets 2, which LASzip knows only as 1. The byte that has
  /// that number, or 0.
  std::uint64_t lazrs_version_at = 0;
  Vec3 scale{};
  Vec3 offset{};
  Vec3 low{};  ///< This and the next: the bounds that the header claims.
  Vec3 high{};
};

/// Leaves `bytes` at the first point. Throws InputError, also if plain points cannot all be there.
LasHeader read_las_header(ByteReader& bytes, const MessageHandler& warn);

}  // namespace pru::io
