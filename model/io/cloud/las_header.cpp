#include "pru/io/cloud/las_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "pru/io/cloud/records.hpp"

namespace pru::io {
namespace {

struct LasPointFormat {
  std::size_t bytes;
  std::size_t color_at;
};
constexpr auto kLasPointFormats = std::to_array<LasPointFormat>({{20, 0},
                                                                 {28, 0},
                                                                 {26, 20},
                                                                 {34, 28},
                                                                 {57, 0},
                                                                 {63, 28},
                                                                 {30, 0},
                                                                 {36, 30},
                                                                 {38, 30},
                                                                 {59, 0},
                                                                 {67, 30}});

/// GeoTIFF's keys are four words each: a name, a place, a count and a value.
bool geo_keys_say_degrees(std::string_view keys) {
  constexpr std::uint16_t kModelType = 1024;
  constexpr std::uint16_t kGeographic = 2;
  for (std::size_t at = 8; at + 8 <= keys.size(); at += 8) {
    const auto key = load_bytes<std::array<std::uint16_t, 4>>(keys.data() + at);
    if (key[0] == kModelType) return key[3] == kGeographic;
  }
  return false;
}

/// A projected system holds the geographic one that it is projected from.
bool wkt_says_degrees(std::string_view text) {
  const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
  return (has("GEOGCS") || has("GEOGCRS")) && !has("PROJCS") && !has("PROJCRS");
}

class LasHeaderParser {
 public:
  LasHeaderParser(ByteReader& bytes, const MessageHandler& warn) : bytes_(bytes), warn_(warn) {}

  LasHeader parse() {
    read_block();
    read_format();
    read_count();
    read_scales();
    if (!header_.compressed) check_room();
    read_variable_records();
    return header_;
  }

 private:
  // Where the fields are, in bytes. Those from kWaveformsAt on came with 1.3 and 1.4.
  static constexpr std::size_t kEncodingAt = 6;
  static constexpr std::size_t kVersionAt = 24;
  static constexpr std::size_t kSizeAt = 94;
  static constexpr std::size_t kPointsAt = 96;
  static constexpr std::size_t kVariableCountAt = 100;
  static constexpr std::size_t kFormatAt = 104;
  static constexpr std::size_t kRecordSizeAt = 105;
  static constexpr std::size_t kShortCountAt = 107;
  static constexpr std::size_t kScalesAt = 131;
  static constexpr std::size_t kOffsetsAt = 155;
  static constexpr std::size_t kBoundsAt = 179;
  static constexpr std::size_t kWaveformsAt = 227;
  static constexpr std::size_t kExtendedAt = 235;
  static constexpr std::size_t kExtendedCountAt = 243;
  static constexpr std::size_t kLongCountAt = 247;
  static constexpr std::size_t kLongSize = 375;

  template <typename T>
  [[nodiscard]] T field(std::size_t at) const {
    return load_bytes<T>(block_.data() + at);
  }
  [[nodiscard]] std::string located(std::size_t at, std::string_view what) const {
    return fmt::format("{}: byte {}: {}", bytes_.name(), at, what);
  }
  [[noreturn]] void fail(std::size_t at, std::string_view what) const {
    throw InputError(located(at, what));
  }

  void take_block(std::size_t size) {
    block_ = bytes_.peek(size).substr(0, size);
    if (block_.size() < size) fail(block_.size(), "the file ends inside its header");
  }

  void read_block() {
    if (bytes_.peek(4).empty()) throw InputError(bytes_.name() + ": the file is empty");
    if (!bytes_.peek(4).starts_with("LASF")) {
      fail(0, "not a LAS or LAZ file: it does not start with 'LASF'");
    }
    take_block(kWaveformsAt);
    const auto [major, minor] = field<std::array<std::uint8_t, 2>>(kVersionAt);
    if (major != 1 || minor > 4) {
      fail(kVersionAt, fmt::format("the file is LAS {}.{}, and 1.0 to 1.4 are read", major, minor));
    }
    // Some writers of 1.3 leave out the one field that it added.
    const std::size_t least = minor == 4 ? kLongSize : kWaveformsAt;
    const std::size_t size = field<std::uint16_t>(kSizeAt);
    if (size < least) {
      fail(kSizeAt, fmt::format("the header has {} bytes, but that of LAS 1.{} needs {}", size,
                                minor, least));
    }
    take_block(size);
    bytes_.consume(size);
    // What is left out, or is the writer's own, reads as 0.
    block_.resize(std::min(size, minor == 3 ? kExtendedAt : least));
    block_.resize(kLongSize);
    start_ = field<std::uint32_t>(kPointsAt);
    if (start_ < size) {
      fail(kPointsAt, fmt::format("the points start at byte {}, inside the header", start_));
    }
  }

  void read_format() {
    constexpr unsigned kCompressedBits = 0xC0;
    const unsigned byte = field<std::uint8_t>(kFormatAt);
    const unsigned format = byte & ~kCompressedBits;
    if (format >= kLasPointFormats.size()) {
      fail(kFormatAt, fmt::format("the point format is {}, and 0 to 10 are read", format));
    }
    header_.compressed = byte != format;
    header_.color_at = kLasPointFormats[format].color_at;
    header_.record_bytes = field<std::uint16_t>(kRecordSizeAt);
    if (header_.record_bytes < kLasPointFormats[format].bytes) {
      fail(kRecordSizeAt,
           fmt::format("a point has {} bytes, but point format {} needs {}", header_.record_bytes,
                       format, kLasPointFormats[format].bytes));
    }
  }

  // Where the two counts differ, the specification prefers the one that older readers see.
  void read_count() {
    const std::uint64_t short_count = field<std::uint32_t>(kShortCountAt);
    const auto long_count = field<std::uint64_t>(kLongCountAt);
    header_.points = short_count != 0 ? short_count : long_count;
    if (long_count != 0 && long_count != header_.points) {
      warn_(
          located(kShortCountAt,
                  fmt::format("warning: the header counts both {} and {} points; the first is used",
                              short_count, long_count)));
    }
    if (header_.points > kMaxCloudPoints) {
      fail(kLongCountAt,
           fmt::format("{} points are more than the limit of {}", header_.points, kMaxCloudPoints));
    }
  }

  void read_scales() {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t at = axis * sizeof(double);
      const double scale = header_.scale[axis] = field<double>(kScalesAt + at);
      const double offset = header_.offset[axis] = field<double>(kOffsetsAt + at);
      if (!std::isfinite(scale) || scale == 0) {
        fail(kScalesAt + at, fmt::format("the scale of {} is {}", "xyz"[axis], scale));
      }
      if (!std::isfinite(offset)) {
        fail(kOffsetsAt + at, fmt::format("the offset of {} is {}", "xyz"[axis], offset));
      }
      header_.high[axis] = field<double>(kBoundsAt + 2 * at);
      header_.low[axis] = field<double>(kBoundsAt + 2 * at + sizeof(double));
    }
  }

  // The points end with the file, or where extended records or waveforms start.
  void check_room() const {
    constexpr unsigned kHoldsWaveforms = 2;
    const auto left = bytes_.left();
    if (!left) return;
    std::uint64_t end = bytes_.offset() + *left;
    const auto end_at = [&](std::size_t at) {
      const auto start = field<std::uint64_t>(at);
      if (start >= start_) end = std::min(end, start);
    };
    if (field<std::uint32_t>(kExtendedCountAt) != 0) end_at(kExtendedAt);
    if ((field<std::uint16_t>(kEncodingAt) & kHoldsWaveforms) != 0) end_at(kWaveformsAt);
    const std::uint64_t room = (end - std::min(end, start_)) / header_.record_bytes;
    if (room < header_.points) {
      fail(end, fmt::format("the header promises {} points, but only {} follow; is the file cut "
                            "short?",
                            header_.points, room));
    }
    if (room > header_.points) {
      warn_(
          fmt::format("{}: warning: ignored the data after the {} points that the header declares",
                      bytes_.name(), header_.points));
    }
  }

  /// `body` is at byte `start`. It ends with a type, a size and a version for each part of a point.
  void find_lazrs_version(std::string_view body, std::uint64_t start) {
    constexpr std::size_t kPartsAt = 34;
    constexpr std::uint16_t kWavePacket = 9;
    for (std::size_t at = kPartsAt; at + 6 <= body.size(); at += 6) {
      const auto part = load_bytes<std::array<std::uint16_t, 3>>(body.data() + at);
      if (part[0] == kWavePacket && part[2] == 2) header_.lazrs_version_at = start + at + 4;
    }
  }

  // The points can be read without these records, so a damaged one just ends the search.
  void read_variable_records() {
    constexpr std::size_t kHeadBytes = 54;
    constexpr std::uint16_t kGeoKeys = 34735;
    constexpr std::uint16_t kWellKnownText = 2112;
    for (auto count = field<std::uint32_t>(kVariableCountAt); count > 0; --count) {
      std::string_view record = bytes_.peek(kHeadBytes);
      if (record.size() < kHeadBytes) break;
      const auto kind = load_bytes<std::uint16_t>(record.data() + 18);
      const std::size_t size = kHeadBytes + load_bytes<std::uint16_t>(record.data() + 20);
      record = bytes_.peek(size).substr(0, size);
      if (record.size() < size || bytes_.offset() + size > start_) break;
      const std::string_view body = record.substr(kHeadBytes);
      if (record.substr(2).starts_with("laszip encoded")) {
        find_lazrs_version(body, bytes_.offset() + kHeadBytes);
      } else if (record.substr(2).starts_with("LASF_Projection")) {
        if (kind == kGeoKeys) header_.in_degrees = geo_keys_say_degrees(body);
        if (kind == kWellKnownText) header_.in_degrees = wkt_says_degrees(body);
      }
      bytes_.consume(size);
    }
    if (!bytes_.skip(start_ - bytes_.offset())) {
      bytes_.fail(fmt::format("the file ends before its points, which start at byte {}", start_));
    }
  }

  ByteReader& bytes_;
  const MessageHandler& warn_;
  std::string block_;
  std::uint64_t start_ = 0;  ///< Of the points.
  LasHeader header_;
};

}  // namespace

LasRecord load_las_record(const char* at, std::size_t color_at) {
  using Channels = decltype(LasRecord::color);
  return {load_bytes<decltype(LasRecord::steps)>(at), load_bytes<std::uint16_t>(at + 12),
          color_at == 0 ? Channels{} : load_bytes<Channels>(at + color_at)};
}

LasHeader read_las_header(ByteReader& bytes, const MessageHandler& warn) {
  return LasHeaderParser(bytes, warn).parse();
}

}  // namespace pru::io
