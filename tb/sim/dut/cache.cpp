#include "tb/sim/dut/cache.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <vector>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"

namespace pru::dut {

namespace fs = std::filesystem;

fs::path cache_dir() {
  for (const auto& [variable, below] :
       {std::pair{"PRU_CACHE", ""}, {"XDG_CACHE_HOME", "pru"}, {"HOME", ".cache/pru"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(value) / below;
  }
  throw InputError("there is no folder for the cache; set PRU_CACHE");
}

void publish(const fs::path& from, const fs::path& to) {
  // Named after its origin, since a process id could repeat on machines that share the cache.
  Fingerprint origin;
  origin.add_text(from.string());
  const fs::path partial = fmt::format("{}.{}.partial", to.string(), origin.hex());
  fs::create_directories(to.parent_path());
  fs::copy_file(from, partial, fs::copy_options::overwrite_existing);
  fs::rename(partial, to);
}

std::string contents_of(const fs::path& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError(path.string() + ": cannot read");
  return (std::ostringstream() << in.rdbuf()).str();
}

void Fingerprint::add_text(std::string_view text) {
  for (const unsigned char byte : text) state_ = mix_bits(state_ + byte + 1);
  state_ = mix_bits(state_);
}

void Fingerprint::add_contents(const fs::path& path) {
  if (!fs::is_directory(path)) return add_text(contents_of(path));
  std::vector<fs::path> entries(fs::directory_iterator(path), {});
  std::ranges::sort(entries);
  for (const fs::path& entry : entries) {
    add_text(entry.filename().string());
    add_contents(entry);
  }
}

std::string Fingerprint::hex() const { return fmt::format("{:016x}", state_); }

FileLock::FileLock(const fs::path& path) {
  std::error_code reported_below;
  fs::create_directories(path.parent_path(), reported_below);
  descriptor_ = open(path.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw InputError(path.string() + ": cannot write; set PRU_CACHE elsewhere");
  flock(descriptor_, LOCK_EX);
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace pru::dut
