#include "tb/inputs/capture/thread_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "tb/inputs/capture/call.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::capture {

ThreadReader::ThreadReader(std::string path) : path_(std::move(path)) {}

ThreadReader::~ThreadReader() = default;

std::optional<std::string> ThreadReader::next_line() {
  constexpr std::size_t kKept = 48;
  std::string start;
  while (true) {
    const std::size_t end = std::min(chunk_.find('\n', position_), chunk_.size());
    start.append(chunk_, position_, std::min(end - position_, kKept - start.size()));
    position_ = end + 1;
    if (end < chunk_.size()) return start;
    chunk_ = dump_->read_some();
    position_ = 0;
    if (chunk_.empty()) return std::nullopt;
  }
}

// A line starts as "17 @1a glFlush()", with the thread in hexadecimal.
std::uint64_t ThreadReader::thread_of(std::uint64_t call) {
  if (!dump_) {
    dump_ = std::make_unique<util::Subprocess>(
        std::vector<std::string>{"apitrace", "dump", "--verbose", "--thread-ids", "--color=never",
                                 "--arg-names=no", "--multiline=no", "--", path_});
  }
  const std::string wanted = fmt::format("{} @", call);
  while (const std::optional<std::string> line = next_line()) {
    if (!line->starts_with(wanted)) continue;
    std::uint64_t thread = 0;
    std::from_chars(line->data() + wanted.size(), line->data() + line->size(), thread, 16);
    return thread;
  }
  throw BadCall("'apitrace dump' does not show the thread that made it");
}

}  // namespace pru::capture
