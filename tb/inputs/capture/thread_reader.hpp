#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace pru::util {
class Subprocess;
}

namespace pru::capture {

/// Tells which thread made a call. `apitrace pickle` leaves that out, so this reads
/// `apitrace dump`, from the first question on.
class ThreadReader {
 public:
  explicit ThreadReader(std::string path);
  ~ThreadReader();

  /// Calls must be asked for in the capture's order, each once. Throws BadCall.
  std::uint64_t thread_of(std::uint64_t call);

 private:
  /// Only its start is kept.
  std::optional<std::string> next_line();

  std::string path_;
  std::unique_ptr<util::Subprocess> dump_;
  std::string chunk_;
  std::size_t position_ = 0;
};

}  // namespace pru::capture
