#include "pru/io/cloud/laz_stream.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

namespace pru::io {
namespace {

/// What the child sends before each batch of records, or in place of one.
struct LazReport {
  std::size_t records = 0;  ///< 0 for a failure.
  std::array<char, 248> cause{};
};

constexpr std::size_t kLazBatch = 4096;
/// Of CPU, for one batch. A sound one takes milliseconds.
constexpr int kLazBatchSeconds = 10;

/// The functions of LASzip 3's C interface that are needed. Each returns 0 for success.
class Laszip {
 public:
  /// `name` is that of the file which needs it.
  explicit Laszip(const std::string& name) : name_(name), library_(open_library()) {
    find(create, "laszip_create");
    find(open_reader, "laszip_open_reader");
    find(get_point_pointer, "laszip_get_point_pointer");
    find(read_point, "laszip_read_point");
    find(get_error, "laszip_get_error");
    int (*get_version)(std::uint8_t*, std::uint8_t*, std::uint16_t*, std::uint32_t*) = nullptr;
    find(get_version, "laszip_get_version");
    std::uint8_t major = 0;
    std::uint8_t minor = 0;
    std::uint16_t revision = 0;
    std::uint32_t build = 0;
    get_version(&major, &minor, &revision, &build);
    if (major != 3) refuse(fmt::format("the one found is version {}.{}", major, minor));
  }

  /// Its structure for a point starts as a LAS record does, and has the colour here.
  static constexpr std::size_t kColorAt = 40;

  int (*create)(void** reader) = nullptr;
  int (*open_reader)(void* reader, const char* path, int* is_compressed) = nullptr;
  int (*get_point_pointer)(void* reader, char** point) = nullptr;
  int (*read_point)(void* reader) = nullptr;
  int (*get_error)(void* reader, char** text) = nullptr;

 private:
  [[nodiscard]] void* open_library() const {
    const auto load = [](const std::filesystem::path& path) {
      return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    };
    if (const char* given = std::getenv("PRU_LASZIP"); given != nullptr && *given != 0) {
      if (void* library = load(given)) return library;
      refuse(fmt::format("PRU_LASZIP does not name it ({})", dlerror()));
    }
    std::vector<std::filesystem::path> paths{"liblaszip.so.8", "liblaszip.so"};
    if (const char* conda = std::getenv("CONDA_PREFIX"); conda != nullptr && *conda != 0) {
      paths.push_back(std::filesystem::path(conda) / "lib/liblaszip.so");
    }
    for (const auto& path : paths) {
      if (void* library = load(path)) return library;
    }
    refuse("it is not installed");
  }

  template <typename Function>
  void find(Function*& function, const char* symbol) const {
    function = reinterpret_cast<Function*>(dlsym(library_, symbol));
    if (function == nullptr) refuse(fmt::format("the library found has no {}", symbol));
  }

  [[noreturn]] void refuse(const std::string& why) const {
    throw InputError(fmt::format(
        "{}: a LAZ file needs the library LASzip 3, and {}.\n"
        "Install your system's LASzip package. If there is none, as on Debian 12, run:\n"
        "  micromamba create -p ~/laszip -c conda-forge laszip\n"
        "  export PRU_LASZIP=~/laszip/lib/liblaszip.so\n"
        "Or unpack the file to LAS, which needs no library.",
        name_, why));
  }

  const std::string& name_;
  void* library_;  ///< Stays loaded, for the next file.
};

/// The child's side. It never returns, so it runs none of the parent's destructors.
class LazUnpacker {
 public:
  LazUnpacker(const Laszip& laszip, int socket) : laszip_(laszip), socket_(socket) {}

  [[noreturn]] void run(const Source& source, const LasHeader& header) noexcept {
    detach();
    const std::string path = path_of(source, header.lazrs_version_at);
    limit_time();
    int is_compressed = 0;
    char* point = nullptr;
    check(laszip_.create(&reader_));
    check(laszip_.open_reader(reader_, path.c_str(), &is_compressed));
    if (is_compressed == 0) give_up("no record of the header says how the points are compressed");
    check(laszip_.get_point_pointer(reader_, &point));
    std::uint64_t points = header.points;
    for (std::vector<LasRecord> batch; points > 0; points -= batch.size()) {
      limit_time();
      batch.resize(std::min<std::uint64_t>(points, kLazBatch));
      for (LasRecord& record : batch) {
        check(laszip_.read_point(reader_));
        record = load_las_record(point, Laszip::kColorAt);
      }
      const LazReport report{.records = batch.size()};
      send_all(&report, sizeof report);
      send_all(batch.data(), batch.size() * sizeof(LasRecord));
    }
    _exit(0);
  }

 private:
  // A crash here must not run the parent's handlers, print anything or leave a core file.
  void detach() const {
    for (int number = 1; number < NSIG; ++number) {
      if (std::signal(number, SIG_DFL) == SIG_IGN && number != SIGPROF) {
        std::signal(number, SIG_IGN);
      }
    }
    const rlimit none{0, 0};
    setrlimit(RLIMIT_CORE, &none);
    const int null = open("/dev/null", O_WRONLY);
    for (const int output : {STDOUT_FILENO, STDERR_FILENO}) {
      if (output != socket_) dup2(null, output);
    }
  }

  static void limit_time() {
    const itimerval timer{{0, 0}, {kLazBatchSeconds, 0}};
    setitimer(ITIMER_PROF, &timer, nullptr);
  }

  // LASzip's C interface reads only from a path, so what is in memory or needs mending is copied.
  [[nodiscard]] std::string path_of(const Source& source, std::uint64_t version_at) const {
    if (!source.content() && version_at == 0) return source.name();
    constexpr std::size_t kBlock = 1 << 16;
    std::FILE* copy = std::tmpfile();
    bool good = copy != nullptr;
    try {
      for (ByteReader bytes(source); good && !bytes.peek(kBlock).empty();) {
        const std::string_view block = bytes.peek(kBlock);
        good = std::fwrite(block.data(), 1, block.size(), copy) == block.size();
        bytes.consume(block.size());
      }
    } catch (const InputError& error) {
      give_up(error.what());
    }
    good = good && std::fflush(copy) == 0 &&
           (version_at == 0 || pwrite(fileno(copy), "\1", 1, static_cast<off_t>(version_at)) == 1);
    if (!good) give_up(fmt::format("no temporary copy could be made: {}", std::strerror(errno)));
    return fmt::format("/proc/self/fd/{}", fileno(copy));
  }

  void check(int status) const {
    if (status == 0) return;
    char* text = nullptr;
    laszip_.get_error(reader_, &text);
    give_up(text != nullptr ? text : "it gives no cause");
  }

  [[noreturn]] void give_up(std::string_view cause) const {
    LazReport report;
    cause.copy(report.cause.data(), report.cause.size() - 1);
    send_all(&report, sizeof report);
    _exit(1);
  }

  void send_all(const void* data, std::size_t size) const {
    for (std::string_view rest(static_cast<const char*>(data), size); !rest.empty();) {
      const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
      if (sent < 0 && errno != EINTR) _exit(1);  // The parent wants no more.
      rest.remove_prefix(std::max<ssize_t>(sent, 0));
    }
  }

  const Laszip& laszip_;
  int socket_;
  void* reader_ = nullptr;
};

}  // namespace

LazStream::LazStream(const Source& source, const LasHeader& header)
    : name_(source.name()), points_(header.points) {
  const Laszip laszip(name_);
  std::array<int, 2> ends{-1, -1};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) child_ = fork();
  if (child_ < 0) {
    const std::string cause = std::strerror(errno);
    for (const int end : ends) close(end);
    throw InputError(name_ + ": cannot start a process to unpack it: " + cause);
  }
  close(ends[child_ == 0 ? 0 : 1]);
  if (child_ == 0) LazUnpacker(laszip, ends[1]).run(source, header);
  socket_ = ends[0];
}

LazStream::~LazStream() {
  shutdown(socket_, SHUT_RDWR);  // Unlike close(), it also acts on the copies of later children.
  close(socket_);
  while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void LazStream::receive_batch() {
  LazReport report;
  receive(&report, sizeof report);
  if (report.records == 0 || report.records > kLazBatch) {
    report.cause.back() = 0;
    std::string cause = report.cause.data();  // It may quote bytes of the file.
    std::ranges::replace_if(
        cause, [](char c) { return c < ' ' || c > '~'; }, '?');
    fail(cause);
  }
  batch_.resize(report.records);
  receive(batch_.data(), batch_.size() * sizeof(LasRecord));
  received_ += batch_.size();
  taken_ = 0;
}

void LazStream::receive(void* data, std::size_t size) const {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = read(socket_, static_cast<char*>(data) + done, size - done);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) fail("it crashed, or made no progress");
    done += static_cast<std::size_t>(got);
  }
}

void LazStream::fail(const std::string& cause) const {
  throw InputError(fmt::format(
      "{}: the file is damaged or cut short: {} of its {} points were unpacked (LASzip: {})", name_,
      received_, points_, cause));
}

}  // namespace pru::io
