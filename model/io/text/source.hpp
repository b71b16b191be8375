#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pru::io {

/// Hears, now and then, how much of an input has been read: 0 to 1.
using ProgressHandler = std::function<void(double)>;

/// Where input comes from: a file, or bytes in memory that outlive every reader of them.
///
///     TextReader from_file(path);  // A path converts to a Source.
///     TextReader from_memory(Source::memory("point 1 2\n", "example.scene"));
class Source {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor)
  Source(const std::filesystem::path& path) : name_(path.string()) {}
  static Source memory(std::string_view content, const std::string& name);

  /// What messages call it; for a file, its path.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::optional<std::string_view>& content() const { return content_; }
  /// Whether it is a pipe or a device, which can be read only once.
  [[nodiscard]] bool is_stream() const;

 private:
  std::string name_;
  std::optional<std::string_view> content_;
};

/// Reads a Source once, through a buffer. Every failure is an InputError that names the source.
///
///     ByteReader bytes(path);
///     const std::string_view record = bytes.peek(16);
///     if (record.size() < 16) bytes.fail("the file ends inside a record");
///     bytes.consume(16);
class ByteReader {
 public:
  explicit ByteReader(const Source& source);

  /// At least `count` bytes, unless the input ends first. Valid until the next peek() or skip().
  std::string_view peek(std::size_t count) {
    if (window_.size() < count) refill(count);
    return window_;
  }
  /// Passes bytes that peek() has shown.
  void consume(std::size_t count) {
    window_.remove_prefix(count);
    offset_ += count;
  }
  /// Passes any number of bytes. False if the input ends first.
  bool skip(std::uint64_t count);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  /// Unknown for a pipe.
  [[nodiscard]] std::optional<std::uint64_t> left() const;
  /// The part that has been read, 0 to 1; always 0 for a pipe.
  [[nodiscard]] double progress() const;

  /// Throws InputError "name: byte N: what".
  [[noreturn]] void fail(std::string_view what) const;

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void refill(std::size_t count);

  std::string name_;
  std::unique_ptr<std::FILE, Closer> file_;
  std::vector<char> buffer_;
  std::string_view window_;
  std::uint64_t offset_ = 0;
  std::optional<std::uint64_t> size_;
};

}  // namespace pru::io
