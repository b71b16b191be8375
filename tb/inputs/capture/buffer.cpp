#include "tb/inputs/capture/buffer.hpp"

#include <algorithm>

namespace pru::capture {

void Buffer::write(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    Page& page = pages_[offset / kPageSize];
    const std::size_t first = offset % kPageSize;
    const std::size_t count = bytes.copy(&page.bytes[first], kPageSize - first);
    page.known |= ~std::bitset<kPageSize>() >> (kPageSize - count) << first;
    bytes.remove_prefix(count);
    offset += count;
  }
}

bool Buffer::read(std::uint64_t offset, std::span<char> bytes) const {
  if (written_by_gpu) return false;
  while (!bytes.empty()) {
    const auto page = pages_.find(offset / kPageSize);
    if (page == pages_.end()) return false;
    const std::size_t first = offset % kPageSize;
    const std::size_t count = std::min(bytes.size(), kPageSize - first);
    for (std::size_t i = 0; i < count; ++i) {
      if (!page->second.known[first + i]) return false;
      bytes[i] = page->second.bytes[first + i];
    }
    bytes = bytes.subspan(count);
    offset += count;
  }
  return true;
}

}  // namespace pru::capture
