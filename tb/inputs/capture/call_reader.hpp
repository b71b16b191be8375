#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tb/inputs/capture/call.hpp"

namespace pru::capture {

/// The memory that the arguments of one call may take.
inline constexpr std::uint64_t kMaxCallBytes = std::uint64_t{1} << 30;

/// Gives the next part of a stream; an empty one is its end.
using ChunkSource = std::function<std::string()>;

/// Reads what `apitrace pickle` prints: for each call, one tuple in Python's pickle protocol 3.
/// Unlike `apitrace dump`, that keeps every bit of a float, and has the blobs in line. Only the
/// opcodes that make plain data are known, so nothing in the stream can be run.
///
///     CallReader reader([&] { return apitrace.read_some(); });
///     for (Call call; reader.next(call);) use(call);
class CallReader {
 public:
  explicit CallReader(ChunkSource more) : more_(std::move(more)) {}

  /// False at the end of the stream. Throws BadCall.
  bool next(Call& call);

 private:
  bool at_end();
  std::uint8_t byte();
  std::uint64_t little_endian(std::size_t size);
  void step(std::uint8_t opcode);
  Value& push(Value::Kind kind);
  void push_signed(std::size_t size);
  void push_bytes(Value::Kind kind, std::uint64_t size);
  std::size_t take_mark();
  [[nodiscard]] std::size_t last(std::size_t count) const;
  void make_list(std::size_t first);
  void extend_list(std::size_t first);
  void charge(std::uint64_t bytes);
  void unpack(Call& call);

  ChunkSource more_;
  std::string chunk_;
  std::size_t position_ = 0;
  std::vector<Value> stack_;
  std::vector<std::size_t> marks_;
  std::uint64_t charged_ = 0;
};

}  // namespace pru::capture
