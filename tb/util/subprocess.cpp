#include "tb/util/subprocess.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <utility>

#include "pru/core/error.hpp"

namespace pru::util {
namespace {

double monotonic_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void close_descriptor(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

struct Pipe {
  Pipe() {
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
      throw InputError(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
    }
  }
  ~Pipe() { std::ranges::for_each(ends, close_descriptor); }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  std::array<int, 2> ends{-1, -1};
};

std::vector<char*> c_strings(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

std::vector<std::string> environment_with(const ProcessOptions& options) {
  const std::vector<std::string>& settings = options.environment;
  std::vector<std::string> all = settings;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string_view name = text.substr(0, text.find('=') + 1);
    const auto replaces = [&](const std::string& setting) { return setting.starts_with(name); };
    const auto hides = [&](const std::string& start) { return text.starts_with(start); };
    if (std::ranges::none_of(settings, replaces) && std::ranges::none_of(options.hidden, hides)) {
      all.emplace_back(text);
    }
  }
  return all;
}

// Runs between fork and exec, so it must not allocate. Returns only on failure, with errno set.
void become(char** argv, char** envp, const ProcessOptions& options, int out, int err) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGINT, SIG_DFL);
  if (options.timeout > 0) setpgid(0, 0);
  const int in = open(options.input.c_str(), O_RDONLY | O_CLOEXEC);
  if (in < 0 || dup2(in, STDIN_FILENO) < 0) return;
  if (options.capture && (dup2(out, STDOUT_FILENO) < 0 || dup2(err, STDERR_FILENO) < 0)) return;
  if (!options.directory.empty() && chdir(options.directory.c_str()) != 0) return;
  execvpe(argv[0], argv, envp);
}

}  // namespace

Subprocess::Subprocess(std::vector<std::string> argv, const ProcessOptions& options) {
  const std::string& program = argv.at(0);
  std::vector<std::string> environment = environment_with(options);
  std::vector<char*> arguments = c_strings(argv);
  std::vector<char*> variables = c_strings(environment);
  Pipe out;
  Pipe err;
  Pipe failure;  // A successful exec closes it; else it carries errno.
  pid_ = fork();
  int error = pid_ < 0 ? errno : 0;
  if (pid_ == 0) {
    become(arguments.data(), variables.data(), options, out.ends[1], err.ends[1]);
    error = errno;
    _exit(write(failure.ends[1], &error, sizeof error) < 0 ? 126 : 127);
  }
  close_descriptor(failure.ends[1]);
  while (read(failure.ends[0], &error, sizeof error) < 0 && errno == EINTR) continue;
  if (error != 0) {
    if (pid_ > 0) waitpid(pid_, nullptr, 0);
    throw InputError(fmt::format("cannot start {}: {}", program, std::strerror(error)));
  }
  pipes_ = {std::exchange(out.ends[0], -1), std::exchange(err.ends[0], -1)};
  if (options.timeout > 0) deadline_ = monotonic_seconds() + options.timeout;
}

Subprocess::~Subprocess() {
  std::ranges::for_each(pipes_, close_descriptor);
  if (pid_ <= 0) return;
  signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Subprocess::signal(int number) const {
  if (pid_ > 0) kill(deadline_ > 0 ? -pid_ : pid_, number);
}

// Waits briefly for output, and says whether there was any.
bool Subprocess::collect() {
  std::array<pollfd, 2> watched{{{pipes_[0], POLLIN, 0}, {pipes_[1], POLLIN, 0}}};
  const bool open = pipes_[0] >= 0 || pipes_[1] >= 0;
  if (poll(watched.data(), watched.size(), open ? 50 : 1) <= 0) return false;
  std::array<char, 1 << 16> block;
  for (std::size_t i = 0; i < watched.size(); ++i) {
    if (watched[i].revents == 0) continue;
    const ssize_t count = read(pipes_[i], block.data(), block.size());
    if (count > 0) (i == 0 ? result_.out : result_.err).append(block.data(), count);
    if (count == 0) close_descriptor(pipes_[i]);
  }
  return true;
}

std::string Subprocess::read_some() {
  while (result_.out.empty() && pipes_[0] >= 0) collect();
  return std::exchange(result_.out, {});
}

std::optional<std::string> Subprocess::read_some_within(double seconds) {
  const double end = monotonic_seconds() + seconds;
  while (result_.out.empty() && pipes_[0] >= 0) {
    if (monotonic_seconds() > end) return std::nullopt;
    collect();
  }
  return read_some();
}

ProcessResult Subprocess::wait() {
  int status = 0;
  rusage usage{};
  while (wait4(pid_, &status, WNOHANG, &usage) == 0) {
    collect();
    if (deadline_ > 0 && !result_.timed_out && monotonic_seconds() > deadline_) {
      result_.timed_out = true;
      signal(SIGKILL);
    }
  }
  pid_ = 0;
  while (collect()) continue;
  result_.status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  result_.peak_kilobytes = usage.ru_maxrss;
  return std::move(result_);
}

}  // namespace pru::util
