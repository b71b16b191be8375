#include "tb/inputs/capture/call_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <span>

namespace pru::capture {
namespace {

// By the names of Python's pickletools.
enum class Opcode : std::uint8_t {
  kMark = '(',
  kEmptyTuple = ')',
  kStop = '.',
  kBinBytes = 'B',
  kShortBinBytes = 'C',
  kBinFloat = 'G',
  kBinInt = 'J',
  kBinInt1 = 'K',
  kBinInt2 = 'M',
  kNone = 'N',
  kReduce = 'R',
  kBinString = 'T',
  kShortBinString = 'U',
  kBinUnicode = 'X',
  kEmptyList = ']',
  kGlobal = 'c',
  kAppends = 'e',
  kBinPut = 'q',
  kSetItem = 's',
  kTuple = 't',
  kSetItems = 'u',
  kEmptyDict = '}',
  kProto = 0x80,
  kTuple1 = 0x85,
  kTuple2 = 0x86,
  kTuple3 = 0x87,
  kNewTrue = 0x88,
  kNewFalse = 0x89,
  kLong1 = 0x8a,
};

[[noreturn]] void refuse_stream(std::string_view what) {
  throw BadCall(fmt::format("apitrace's output is not understood: {}", what));
}

}  // namespace

bool CallReader::at_end() {
  if (position_ < chunk_.size()) return false;
  chunk_ = more_();
  position_ = 0;
  return chunk_.empty();
}

std::uint8_t CallReader::byte() {
  if (at_end()) refuse_stream("it ends inside a call");
  return static_cast<std::uint8_t>(chunk_[position_++]);
}

// Of a longer number, the low 64 bits.
std::uint64_t CallReader::little_endian(std::size_t size) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::uint64_t next = byte();
    if (i < 8) bits |= next << (8 * i);
  }
  return bits;
}

void CallReader::charge(std::uint64_t bytes) {
  charged_ += bytes;
  if (charged_ <= kMaxCallBytes) return;
  throw BadCall(fmt::format("a call has more data than the limit of {} MiB", kMaxCallBytes >> 20));
}

Value& CallReader::push(Value::Kind kind) {
  charge(sizeof(Value));
  return stack_.emplace_back(Value{kind});
}

void CallReader::push_signed(std::size_t size) {
  const std::size_t unused = size == 0 || size >= 8 ? 0 : 64 - 8 * size;
  const auto bits = static_cast<std::int64_t>(little_endian(size) << unused);
  push(Value::Kind::kInteger).integer = bits >> unused;
}

void CallReader::push_bytes(Value::Kind kind, std::uint64_t size) {
  charge(size);
  std::string& bytes = push(kind).bytes;
  while (bytes.size() < size) {
    if (at_end()) refuse_stream("it ends inside a call");
    const std::size_t part = std::min(size - bytes.size(), chunk_.size() - position_);
    bytes.append(chunk_, position_, part);
    position_ += part;
  }
}

std::size_t CallReader::take_mark() {
  if (marks_.empty() || marks_.back() > stack_.size()) refuse_stream("a list has no start");
  const std::size_t first = marks_.back();
  marks_.pop_back();
  return first;
}

std::size_t CallReader::last(std::size_t count) const {
  if (count > stack_.size()) refuse_stream("a value is missing");
  return stack_.size() - count;
}

void CallReader::make_list(std::size_t first) {
  push(Value::Kind::kList);
  std::rotate(stack_.begin() + static_cast<std::ptrdiff_t>(first), stack_.end() - 1, stack_.end());
  extend_list(first + 1);
}

// Moves the values from `first` on into the list below them.
void CallReader::extend_list(std::size_t first) {
  constexpr int kDeepest = 32;
  if (first == 0 || stack_[first - 1].kind != Value::Kind::kList)
    refuse_stream("a list is missing");
  Value& list = stack_[first - 1];
  if (list.items.empty()) list.items.reserve(stack_.size() - first);
  for (Value& item : std::span(stack_).subspan(first)) {
    if (item.depth == kDeepest) refuse_stream("lists are nested too deeply");
    list.depth = std::max(list.depth, static_cast<std::uint8_t>(item.depth + 1));
    list.items.push_back(std::move(item));
  }
  stack_.resize(first);
}

void CallReader::step(std::uint8_t opcode) {
  using enum Opcode;
  using Kind = Value::Kind;
  switch (const auto known = static_cast<Opcode>(opcode)) {
    case kProto:
    case kBinPut:
      byte();
      return;
    case kMark:
      charge(sizeof(std::size_t));
      return marks_.push_back(stack_.size());
    case kNone:
      push(Kind::kNone);
      return;
    case kNewTrue:
    case kNewFalse:
      push(Kind::kInteger).integer = known == kNewTrue ? 1 : 0;
      return;
    case kBinInt1:
    case kBinInt2:
      push(Kind::kInteger).integer =
          static_cast<std::int64_t>(little_endian(known == kBinInt1 ? 1 : 2));
      return;
    case kBinInt:
      return push_signed(4);
    case kLong1:
      return push_signed(byte());
    case kBinFloat:
      push(Kind::kReal).real = std::bit_cast<double>(__builtin_bswap64(little_endian(8)));
      return;
    case kShortBinString:
      return push_bytes(Kind::kText, byte());
    case kBinString:
    case kBinUnicode:
      return push_bytes(Kind::kText, little_endian(4));
    case kShortBinBytes:
      return push_bytes(Kind::kBlob, byte());
    case kBinBytes:
      return push_bytes(Kind::kBlob, little_endian(4));
    case kEmptyList:
    case kEmptyDict:
    case kEmptyTuple:
      return make_list(last(0));
    case kTuple1:
    case kTuple2:
    case kTuple3:
      return make_list(last(opcode - static_cast<std::size_t>(kTuple1) + 1));
    case kTuple:
      return make_list(take_mark());
    case kAppends:
    case kSetItems:
      return extend_list(take_mark());
    case kSetItem:
      return extend_list(last(2));
    case kGlobal:  // A pointer is a class's module and name, a tuple of the address, and kReduce.
      for (int lines = 0; lines < 2;) lines += byte() == '\n' ? 1 : 0;
      return;
    case kReduce:
      if (stack_[last(1)].items.size() != 1) refuse_stream("a pointer has no address");
      stack_.back() = {.kind = Kind::kInteger, .integer = stack_.back().items[0].integer};
      return;
    default:
      refuse_stream(fmt::format("opcode 0x{:02x}", opcode));
  }
}

// The tuple is (number, name, [(name, argument), ...], result, flags).
void CallReader::unpack(Call& call) {
  constexpr std::int64_t kEndFrameFlag = 1 << 5;
  constexpr std::size_t kLongestName = 100;
  if (stack_.size() != 1 || stack_[0].items.size() != 5) refuse_stream("a record is not a call");
  std::vector<Value>& fields = stack_[0].items;
  call.number = static_cast<std::uint64_t>(fields[0].as_integer());
  call.name = fields[1].bytes.substr(0, kLongestName);
  std::ranges::replace_if(
      call.name, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  call.arguments.clear();
  for (Value& pair : fields[2].items) {
    if (pair.items.size() != 2) refuse_stream("an argument has no name");
    call.arguments.push_back(std::move(pair.items[1]));
  }
  call.result = std::move(fields[3]);
  call.ends_frame = (fields[4].as_integer() & kEndFrameFlag) != 0;
}

bool CallReader::next(Call& call) {
  if (at_end()) return false;
  stack_.clear();
  marks_.clear();
  charged_ = 0;
  for (std::uint8_t opcode = byte(); static_cast<Opcode>(opcode) != Opcode::kStop;
       opcode = byte()) {
    step(opcode);
  }
  unpack(call);
  return true;
}

}  // namespace pru::capture
