#include "tb/sim/dut/waves.hpp"

#include <cstdint>
#include <fstream>

namespace pru::dut {
namespace {

std::uint64_t take_big_endian(std::istream& in) {
  std::uint64_t value = 0;
  for (int i = 0; i < 8; ++i) value = value << 8 | (in.get() & 255);
  return value;
}

std::uint64_t take_varint(std::istream& in) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const int byte = in.get();
    value |= static_cast<std::uint64_t>(byte & 127) << shift;
    if (byte < 128) break;
  }
  return value;
}

// LZ4 is a series of literal bytes and copies, each with a length, and ends after literals.
bool rest_unpacks_to(std::istream& in, std::uint64_t size) {
  const auto length = [&](int first) {
    std::streamsize sum = first;
    for (bool more = first == 15; more && in;) {
      const int byte = in.get();
      sum += byte & 255;
      more = byte == 255;
    }
    return sum;
  };
  std::uint64_t unpacked = 0;
  for (int token = in.get(); in; token = in.get()) {
    unpacked += in.ignore(length(token >> 4)).gcount();
    if (in.peek() == EOF) return unpacked == size;
    in.ignore(2);
    unpacked += 4 + length(token & 15);
  }
  return false;
}

}  // namespace

// A block is a byte for its kind, and a length that counts itself. The signals' names come last.
// The writer states what it managed to write of them, so only unpacking shows a loss.
bool is_whole_fst(const std::filesystem::path& path) {
  constexpr int kNamesLz4 = 6;
  constexpr int kNamesLz4Twice = 7;
  std::error_code absent;
  const std::uint64_t size = file_size(path, absent);
  if (absent) return false;
  std::ifstream in(path, std::ios::binary);
  for (std::uint64_t at = 0; in.seekg(static_cast<std::streamoff>(at));) {
    const int kind = in.get();
    const std::uint64_t length = take_big_endian(in);
    if (!in || length < 8 || length >= size - at) return false;
    at += 1 + length;
    if (at < size) continue;
    const std::uint64_t names = take_big_endian(in);
    if (kind == kNamesLz4Twice) return rest_unpacks_to(in, take_varint(in));
    return kind == kNamesLz4 && rest_unpacks_to(in, names);
  }
  return false;
}

}  // namespace pru::dut
