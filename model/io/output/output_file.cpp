#include "pru/io/output/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <optional>
#include <utility>

#include "pru/core/error.hpp"
#include "pru/io/text/source.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

using FileStatus = struct stat;

// What a signal handler needs, without locks or allocation. A forked child owns none of it.
struct PartialOutput {
  std::atomic<const char*> name;
  std::atomic<pid_t> owner;
};
std::array<PartialOutput, 256> partial_outputs;

void replace_partial_output(const char* from, const char* to) {
  for (PartialOutput& entry : partial_outputs) {
    const char* expected = from;
    if (!entry.name.compare_exchange_strong(expected, to)) continue;
    entry.owner = getpid();
    return;
  }
}

class SignalsDeferred {
 public:
  SignalsDeferred() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsDeferred() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalsDeferred(const SignalsDeferred&) = delete;
  SignalsDeferred& operator=(const SignalsDeferred&) = delete;

 private:
  sigset_t before_{};
};

std::optional<FileStatus> output_status(const std::filesystem::path& path) {
  FileStatus status{};
  const int result = path == "-" ? fstat(STDOUT_FILENO, &status) : stat(path.c_str(), &status);
  return result == 0 ? std::optional(status) : std::nullopt;
}

bool same_inode(const std::optional<FileStatus>& a, const std::optional<FileStatus>& b) {
  return a && b && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool is_null_device(const std::optional<FileStatus>& status) {
  return same_inode(status, output_status("/dev/null"));
}

// The name that a chain of links ends at, whether or not it exists. The links in /proc, to which
// /dev/fd leads, stand for open files and not for names, so the chain stops there.
std::filesystem::path final_name(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code error;
    const auto whole = std::filesystem::absolute(path, error);
    const auto folder = std::filesystem::canonical(whole.parent_path(), error);
    if (error) break;
    path = folder / path.filename();
    if (path.native().starts_with("/proc/")) break;
    const auto next = std::filesystem::read_symlink(path, error);
    if (error) break;
    path = folder / next;
  }
  return path;
}

[[noreturn]] void refuse_as(const std::filesystem::path& path, std::string_view role,
                            const std::filesystem::path& other) {
  throw InputError(
      fmt::format("{}: cannot write: it is also the {} {}", path.string(), role, other.string()));
}

bool is_source_code(const std::filesystem::path& path) {
  constexpr auto kExtensions =
      std::to_array<std::string_view>({".sv", ".svh", ".svi", ".v", ".vh", ".inc", ".f", ".vc",
                                       ".vlt", ".mem", ".c", ".cc", ".cpp", ".cxx", ".h", ".hpp"});
  std::error_code absent;
  const auto is_named_so = [&](const std::filesystem::path& name) {
    return std::ranges::count(kExtensions, lower_case(name.extension().string())) > 0;
  };
  return is_regular_file(path, absent) && (is_named_so(path) || is_named_so(final_name(path)));
}

}  // namespace

OutputFile::OutputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard output" : path.string()),
      target_(path == "-" ? "/dev/stdout" : final_name(path)) {
  const std::optional<FileStatus> status = output_status(path);
  if (!status && (errno != ENOENT || path == "-")) fail();
  is_stdout_ = same_inode(status, output_status("-")) && !is_null_device(status);
  if (is_stdout_) {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (status && (!S_ISREG(status->st_mode) || target_.native().starts_with("/proc/"))) {
    descriptor_ = ::open(target_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
  } else if (!status || access(target_.c_str(), W_OK) == 0) {
    open_beside_target();
    if (status) fchmod(descriptor_, status->st_mode & 0777);
  }
  if (descriptor_ < 0) fail();
}

void OutputFile::open_beside_target() {
  static std::atomic<unsigned> serial = 0;
  const SignalsDeferred deferred;
  do {
    partial_ = target_.parent_path() / fmt::format(".pru-{}-{}.part", getpid(), serial++);
    descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) fail();
  replace_partial_output(nullptr, partial_.c_str());
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (partial_.empty()) return;
  unlink(partial_.c_str());
  replace_partial_output(partial_.c_str(), nullptr);
}

void OutputFile::fail() const {
  const char* cause = errno == EPIPE ? "the pipe was closed by its reader" : std::strerror(errno);
  throw InputError(fmt::format("{}: cannot write: {}", name_, cause));
}

void OutputFile::write(std::string_view bytes) {
  constexpr std::size_t kBufferSize = 1 << 18;
  if (buffer_.size() + bytes.size() > kBufferSize) {
    write_through(buffer_);
    buffer_.clear();
  }
  if (bytes.size() > kBufferSize) {
    write_through(bytes);
  } else {
    buffer_ += bytes;
  }
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {  // Whoever gave us this pipe made it non-blocking.
      pollfd room{descriptor_, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OutputFile::close() {
  if (descriptor_ < 0) return;
  write_through(buffer_);
  buffer_.clear();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputFile::commit() {
  close();
  if (partial_.empty()) return;
  if (rename(partial_.c_str(), target_.c_str()) != 0) fail();
  replace_partial_output(partial_.c_str(), nullptr);
  partial_.clear();
}

std::filesystem::path OutputFile::working_path() const {
  return partial_.empty() ? target_ : std::filesystem::path(partial_);
}

OutputFile& OutputSet::open(const std::filesystem::path& path, std::string_view start) {
  if (is_source_code(path)) {
    throw InputError(path.string() + ": cannot write: it would replace a source file");
  }
  refuse_input(path);
  if (!start.empty() && holds_other_than(path, start)) {
    throw InputError(path.string() +
                     ": cannot write: it exists, and is no output of this kind; remove it first");
  }
  return open_source(path);
}

void OutputSet::refuse_input(const std::filesystem::path& path) const {
  const std::optional<FileStatus> status = output_status(path);
  for (const auto& input : inputs_) {
    if (same_inode(status, output_status(input)) && !S_ISCHR(status->st_mode)) {
      refuse_as(path, "input", input);
    }
  }
}

void OutputSet::add_inputs(const std::vector<std::filesystem::path>& more) {
  inputs_.insert(inputs_.end(), more.begin(), more.end());
  for (const auto& path : paths_) refuse_input(path);
}

OutputFile& OutputSet::open_source(const std::filesystem::path& path) {
  refuse_input(path);
  const std::optional<FileStatus> status = output_status(path);
  for (const auto& other : paths_) {
    const bool same =
        same_inode(status, output_status(other)) || final_name(path) == final_name(other);
    if (same && !is_null_device(status)) refuse_as(path, "output", other);
  }
  OutputFile& file = files_.emplace_back(path);
  paths_.push_back(path);
  return file;
}

void OutputSet::commit() {
  for (OutputFile& file : files_) file.close();
  const SignalsDeferred deferred;
  for (OutputFile& file : files_) file.commit();
}

bool OutputSet::uses_stdout() const { return std::ranges::any_of(files_, &OutputFile::is_stdout); }

bool holds_other_than(const std::filesystem::path& path, std::string_view start) {
  std::error_code absent;
  if (path == "-" || path.native().starts_with("/dev/") || !is_regular_file(path, absent)) {
    return false;
  }
  ByteReader earlier(path);
  const std::string_view found = earlier.peek(start.size());
  return !found.empty() && !found.starts_with(start);
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void remove_partial_outputs() noexcept {
  for (const PartialOutput& entry : partial_outputs) {
    const char* name = entry.name;
    if (name != nullptr && entry.owner == getpid()) unlink(name);
  }
}

}  // namespace pru::io
