#include "pru/check/dump/stored_rows.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace pru::check {
namespace {

constexpr auto kPlaceOfRow = [](const StoredRows::Row& row) {
  return std::pair(row.tag, row.line);
};
constexpr auto kPlaceOfCursor = [](const auto& cursor) { return kPlaceOfRow(cursor.record()); };

}  // namespace

void StoredRows::add(const Row& row) {
  run_.push_back(row);
  if (run_.size() == rows_in_memory_) end_run();
}

void StoredRows::end_run() {
  if (by_point_) std::ranges::sort(run_, {}, kPlaceOfRow);
  spool_.append(run_);
  run_.clear();
}

void StoredRows::rewind() {
  constexpr std::uint64_t kLeastBatch = 16;
  constexpr std::uint64_t kLargestBatch = 4096;
  end_run();
  run_.shrink_to_fit();
  heap_.clear();
  const std::uint64_t rows = spool_.size();
  const std::uint64_t run_length = by_point_ ? rows_in_memory_ : rows;
  const std::uint64_t runs = rows / rows_in_memory_ + 1;
  const std::size_t batch = std::clamp(rows_in_memory_ / runs, kLeastBatch, kLargestBatch);
  for (std::uint64_t first = 0; first < rows; first += run_length) {
    heap_.push_back(spool_.read(first, std::min(first + run_length, rows), batch));
  }
  std::ranges::make_heap(heap_, std::greater(), kPlaceOfCursor);
}

const StoredRows::Row* StoredRows::next() {
  if (heap_.empty()) return nullptr;
  std::ranges::pop_heap(heap_, std::greater(), kPlaceOfCursor);
  Cursor& first = heap_.back();
  current_ = first.record();
  first.advance();
  if (first.done()) {
    heap_.pop_back();
  } else {
    std::ranges::push_heap(heap_, std::greater(), kPlaceOfCursor);
  }
  return &current_;
}

}  // namespace pru::check
