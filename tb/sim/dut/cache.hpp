// The folder that keeps Verilated designs between runs, and what filling it safely takes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace pru::dut {

/// $PRU_CACHE, or else pru under $XDG_CACHE_HOME or ~/.cache. Anything in it may be deleted.
std::filesystem::path cache_dir();

/// Copies a file so that other processes see all of it or nothing.
void publish(const std::filesystem::path& from, const std::filesystem::path& to);

/// Throws InputError if the file cannot be read.
std::string contents_of(const std::filesystem::path& path);

/// A key of the cache.
class Fingerprint {
 public:
  void add_text(std::string_view text);
  /// Of a file, or of all that is below a folder.
  void add_contents(const std::filesystem::path& path);

  [[nodiscard]] std::string hex() const;

 private:
  std::uint64_t state_ = 0;
};

/// The kernel releases it when its holder dies, so a killed build blocks nobody.
class FileLock {
 public:
  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace pru::dut
