#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <map>
#include <span>
#include <string_view>

namespace pru::capture {

/// What a capture shows of a buffer object or a client array. A byte that the application never
/// wrote is unknown, not 0, and takes no memory.
///
///     Buffer buffer;
///     buffer.write(16, blob);
///     if (!buffer.read(offset, bytes)) report();
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::string_view content) { write(0, content); }

  void write(std::uint64_t offset, std::string_view bytes);
  /// False if any of the bytes is unknown.
  [[nodiscard]] bool read(std::uint64_t offset, std::span<char> bytes) const;
  /// Makes every byte unknown.
  void forget() { pages_.clear(); }

  /// The GPU may change it at any time, so nothing that was written can be trusted.
  bool written_by_gpu = false;
  /// glBufferSubData is refused beyond this. It is 0 for storage that is not dynamic.
  std::uint64_t updatable_size = UINT64_MAX;

 private:
  static constexpr std::size_t kPageSize = 1024;
  struct Page {
    std::array<char, kPageSize> bytes;
    std::bitset<kPageSize> known;
  };

  std::map<std::uint64_t, Page> pages_;
};

}  // namespace pru::capture
