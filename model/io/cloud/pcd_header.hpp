#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pru/io/cloud/records.hpp"

namespace pru::io {

struct PcdField {
  std::string name;  ///< In lower case. `_` is padding.
  ScalarType type;
  std::uint64_t count = 1;

  [[nodiscard]] std::uint64_t bytes() const { return count * type.bytes; }
};

struct PcdHeader {
  enum class Data : std::uint8_t { kAscii, kBinary, kCompressed };

  std::vector<PcdField> fields;
  std::uint64_t record_bytes = 0;
  std::uint64_t points = 0;
  std::uint64_t rows = 1;
  Data data = Data::kAscii;
};

/// Reads up to and including the DATA line.
PcdHeader read_pcd_header(TextReader& text, const MessageHandler& warn);

}  // namespace pru::io
