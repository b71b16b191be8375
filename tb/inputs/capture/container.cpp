#include "tb/inputs/capture/container.hpp"

#include <brotli/decode.h>
#include <fmt/core.h>
#include <zlib.h>

#include <cstring>
#include <memory>
#include <vector>

#include "pru/core/error.hpp"
#include "pru/io/text/source.hpp"

namespace pru::capture {
namespace {

constexpr std::string_view kSalvageHint =
    "; 'apitrace trim --calls=0-99999999 -o NEW.trace FILE' keeps the calls that are whole";
constexpr unsigned kScratchBytes = 1 << 16;

// After "at", each block follows its length in four bytes.
void check_snappy(io::ByteReader& bytes) {
  bytes.consume(2);
  while (!bytes.peek(4).empty()) {
    const std::string_view head = bytes.peek(4).substr(0, 4);
    std::uint32_t length = 0;
    std::memcpy(&length, head.data(), head.size());
    const std::uint64_t block = std::uint64_t{length} + 4;
    if (block > bytes.left().value_or(block)) {
      bytes.fail(fmt::format("the capture ends inside a block of {} bytes{}", block, kSalvageHint));
    }
    bytes.skip(block);
  }
}

bool is_whole_gzip(const std::filesystem::path& path) {
  gzFile file = gzopen(path.c_str(), "rbe");
  std::vector<char> scratch(kScratchBytes);
  int count = 1;
  while (count > 0) count = gzread(file, scratch.data(), kScratchBytes);
  return gzclose(file) == Z_OK && count == 0;
}

bool is_whole_brotli(io::ByteReader& bytes) {
  const std::unique_ptr<BrotliDecoderState, decltype(&BrotliDecoderDestroyInstance)> decoder(
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance);
  std::vector<std::uint8_t> scratch(kScratchBytes);
  while (true) {
    const std::string_view part = bytes.peek(1);
    const auto* in = reinterpret_cast<const std::uint8_t*>(part.data());
    std::size_t left = part.size();
    std::uint8_t* out = scratch.data();
    std::size_t room = scratch.size();
    const auto result =
        BrotliDecoderDecompressStream(decoder.get(), &left, &in, &room, &out, nullptr);
    bytes.consume(part.size() - left);
    if (result == BROTLI_DECODER_RESULT_SUCCESS) return true;
    const bool starved = result == BROTLI_DECODER_RESULT_NEEDS_MORE_INPUT && part.empty();
    if (starved || result == BROTLI_DECODER_RESULT_ERROR) return false;
  }
}

}  // namespace

void check_container(const std::filesystem::path& path) {
  const io::Source source(path);
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{}: {}", source.name(), why));
  };
  if (source.is_stream()) refuse("a capture must be a file, not a pipe");
  io::ByteReader bytes(source);
  const std::string_view head = bytes.peek(2);
  if (head.empty()) refuse("the file is empty");
  if (head.starts_with("at")) return check_snappy(bytes);
  // Brotli has no mark of its own.
  if (head.starts_with("\x1f\x8b") ? !is_whole_gzip(path) : !is_whole_brotli(bytes)) {
    refuse("not a capture, or one that is cut short or damaged");
  }
}

}  // namespace pru::capture
