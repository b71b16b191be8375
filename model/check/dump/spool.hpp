// Records on disk, for what may not fit in memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace pru::check {

/// A file in $TMPDIR that has no name, so that no end of the program leaves it behind. Every
/// failure is an InputError.
class TemporaryFile {
 public:
  TemporaryFile();

  void append(std::span<const std::byte> bytes);
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void fail() const;

  std::string folder_;
  std::unique_ptr<std::FILE, Closer> file_;
};

///     Spool<Row> spool;
///     spool.append(rows);
///     for (auto cursor = spool.read(0, spool.size()); !cursor.done(); cursor.advance()) ...
template <typename Record>
class Spool {
  static_assert(std::is_trivially_copyable_v<Record>);

 public:
  class Cursor {
   public:
    Cursor(const TemporaryFile& file, std::uint64_t first, std::uint64_t end, std::size_t batch)
        : file_(&file), next_(first), end_(end), batch_(batch) {
      refill();
    }

    [[nodiscard]] bool done() const { return at_ == buffer_.size(); }
    [[nodiscard]] const Record& record() const { return buffer_[at_]; }
    void advance() {
      if (++at_ == buffer_.size()) refill();
    }

   private:
    void refill() {
      buffer_.resize(std::min<std::uint64_t>(batch_, end_ - next_));
      file_->read(next_ * sizeof(Record), std::as_writable_bytes(std::span(buffer_)));
      next_ += buffer_.size();
      at_ = 0;
    }

    const TemporaryFile* file_;
    std::uint64_t next_;
    std::uint64_t end_;
    std::size_t batch_;
    std::vector<Record> buffer_;
    std::size_t at_ = 0;
  };

  void append(std::span<const Record> records) {
    file_.append(std::as_bytes(records));
    size_ += records.size();
  }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Of the records [first, end), of which it holds `batch` at a time.
  [[nodiscard]] Cursor read(std::uint64_t first, std::uint64_t end,
                            std::size_t batch = 4096) const {
    return {file_, first, end, batch};
  }

 private:
  TemporaryFile file_;
  std::uint64_t size_ = 0;
};

}  // namespace pru::check
