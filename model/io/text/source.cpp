#include "pru/io/text/source.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "pru/core/error.hpp"

namespace pru::io {

Source Source::memory(std::string_view content, const std::string& name) {
  Source source(name);
  source.content_ = content;
  return source;
}

bool Source::is_stream() const {
  std::error_code ignored;
  return !content_ && std::filesystem::is_other(name_, ignored);
}

ByteReader::ByteReader(const Source& source) : name_(source.name()) {
  if (const auto& content = source.content()) {
    window_ = *content;
    size_ = window_.size();
    return;
  }
  // Opening standard input anew fails for a socket, and starts a file from its beginning.
  const bool is_stdin = name_ == "/dev/stdin";
  const off_t start = is_stdin ? std::max<off_t>(lseek(STDIN_FILENO, 0, SEEK_CUR), 0) : 0;
  file_.reset(is_stdin && source.is_stream() ? fdopen(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), "rb")
                                             : std::fopen(name_.c_str(), "rbe"));
  if (file_ && start > 0) fseeko(file_.get(), start, SEEK_SET);
  if (!file_) throw InputError(name_ + ": cannot open: " + std::strerror(errno));
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(name_, error);
  if (!error) size_ = size - std::min<std::uint64_t>(size, start);
}

void ByteReader::refill(std::size_t count) {
  constexpr std::size_t kChunk = std::size_t{1} << 16;
  if (!file_) return;
  const std::size_t kept = window_.size();
  if (kept != 0) std::memmove(buffer_.data(), window_.data(), kept);
  buffer_.resize(std::max(buffer_.size(), count + kChunk));
  const std::size_t wanted = buffer_.size() - kept;
  const std::size_t got = std::fread(buffer_.data() + kept, 1, wanted, file_.get());
  window_ = {buffer_.data(), kept + got};
  if (got == wanted) return;
  if (std::ferror(file_.get()) != 0) {
    throw InputError(name_ + ": cannot read: " + std::strerror(errno));
  }
  file_.reset();
}

bool ByteReader::skip(std::uint64_t count) {
  while (count > 0) {
    const std::size_t step = std::min<std::uint64_t>(count, peek(1).size());
    if (step == 0) return false;
    consume(step);
    count -= step;
  }
  return true;
}

std::optional<std::uint64_t> ByteReader::left() const {
  if (!size_) return std::nullopt;
  return *size_ - std::min(*size_, offset_);
}

double ByteReader::progress() const {
  if (!size_ || *size_ == 0) return 0;
  return std::min(1.0, static_cast<double>(offset_) / static_cast<double>(*size_));
}

void ByteReader::fail(std::string_view what) const {
  throw InputError(name_ + ": byte " + std::to_string(offset_) + ": " + std::string(what));
}

}  // namespace pru::io
