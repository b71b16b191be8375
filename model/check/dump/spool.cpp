#include "pru/check/dump/spool.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "pru/core/error.hpp"

namespace pru::check {

TemporaryFile::TemporaryFile() {
  const char* chosen = std::getenv("TMPDIR");
  folder_ = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
  std::string name = folder_ + "/pru-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) fail();
  unlink(name.c_str());
  file_.reset(fdopen(descriptor, "wb"));
  if (file_) return;
  close(descriptor);
  fail();
}

void TemporaryFile::append(std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void TemporaryFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  if (std::fflush(file_.get()) != 0) fail();
  while (!bytes.empty()) {
    const ssize_t count =
        pread(fileno(file_.get()), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count <= 0) fail();
    offset += count;
    bytes = bytes.subspan(count);
  }
}

void TemporaryFile::fail() const {
  throw InputError(fmt::format("{}: cannot keep a temporary file: {}; TMPDIR chooses the folder",
                               folder_, std::generic_category().message(errno)));
}

}  // namespace pru::check
