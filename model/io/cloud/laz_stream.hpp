#pragma once

#include <sys/types.h>

#include <cstdint>
#include <string>
#include <vector>

#include "pru/io/cloud/las_header.hpp"

namespace pru::io {

/// The points of a LAZ file, unpacked by the LASzip library, which is loaded only now: from
/// $PRU_LASZIP, or else from the system's folders or the active conda environment.
///
/// LASzip trusts its input, and a damaged file can crash it. So it runs in a child process, which
/// ends with this object. Every failure is an InputError that names the file.
///
///     LazStream stream(path, header);
///     for (std::uint64_t i = 0; i < header.points; ++i) use(stream.next());
class LazStream {
 public:
  LazStream(const Source& source, const LasHeader& header);
  ~LazStream();
  LazStream(const LazStream&) = delete;
  LazStream& operator=(const LazStream&) = delete;

  /// Call it at most once for each point.
  LasRecord next() {
    if (taken_ == batch_.size()) receive_batch();
    return batch_[taken_++];
  }

 private:
  void receive_batch();
  void receive(void* data, std::size_t size) const;
  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  std::uint64_t points_;
  std::uint64_t received_ = 0;
  int socket_ = -1;
  pid_t child_ = -1;
  std::vector<LasRecord> batch_;
  std::size_t taken_ = 0;
};

}  // namespace pru::io
