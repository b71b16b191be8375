#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "pru/check/dump/spool.hpp"
#include "pru/core/sink.hpp"

namespace pru::check {

/// The rows of a dump, kept on disk to be read any number of times. To sort them, it sorts runs
/// that fit in memory, and merges those while it reads.
///
///     StoredRows rows(true);
///     rows.add(row);
///     rows.rewind();
///     while (const auto* next = rows.next()) ...
class StoredRows {
 public:
  struct Row {
    Fragment fragment;
    std::uint64_t line = 0;
    std::uint32_t tag = 0;
  };

  /// If `by_point`, rows come back in the order of their tags, and else as they were added. It
  /// holds about `rows_in_memory` at a time.
  explicit StoredRows(bool by_point, std::size_t rows_in_memory = std::size_t{1} << 18)
      : by_point_(by_point), rows_in_memory_(rows_in_memory) {}

  /// Lines must rise.
  void add(const Row& row);
  /// Comes after the last add(), and before the first next().
  void rewind();
  /// Valid until the next call; null after the last row.
  const Row* next();

 private:
  using Cursor = Spool<Row>::Cursor;

  void end_run();

  bool by_point_;
  std::size_t rows_in_memory_;
  std::vector<Row> run_;
  Spool<Row> spool_;
  std::vector<Cursor> heap_;  // A cursor for each run that has rows left.
  Row current_;
};

}  // namespace pru::check
