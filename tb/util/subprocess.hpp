#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pru::util {

struct ProcessOptions {
  std::filesystem::path directory{};       ///< Where it runs; empty: here.
  std::vector<std::string> environment{};  ///< NAME=value, over what it inherits.
  std::filesystem::path input{"/dev/null"};
  bool capture = true;  ///< If not, it writes to our stdout and stderr.
  double timeout = 0;   ///< Seconds until it is killed, with all that it started; 0: never.
  std::vector<std::string> hidden{};  ///< It inherits no NAME=value that starts with one of these.
};

struct ProcessResult {
  int status = 0;  ///< The exit status, or as in a shell 128 + the signal that ended it.
  bool timed_out = false;
  std::string out;
  std::string err;
  long peak_kilobytes = 0;  ///< Resident memory.
};

/// A program started without a shell, and looked up in PATH. It does not outlive this object, or
/// the thread that made it.
///
///     Subprocess yosys({"yosys", "-s", script}, {.timeout = 600});
///     const ProcessResult result = yosys.wait();
class Subprocess {
 public:
  /// Throws InputError if the program cannot be started.
  explicit Subprocess(std::vector<std::string> argv, const ProcessOptions& options = {});
  ~Subprocess();
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;

  void signal(int number) const;
  /// Waits for more of its stdout, which wait() then leaves out. Empty at the end of it.
  std::string read_some();
  /// Likewise, but nothing if none comes in this time.
  std::optional<std::string> read_some_within(double seconds);
  /// Collects the output until the program ends. Call it once.
  ProcessResult wait();

 private:
  bool collect();

  ProcessResult result_;
  int pid_ = 0;
  double deadline_ = 0;
  std::array<int, 2> pipes_{-1, -1};
};

inline ProcessResult run_process(std::vector<std::string> argv,
                                 const ProcessOptions& options = {}) {
  return Subprocess(std::move(argv), options).wait();
}

}  // namespace pru::util
