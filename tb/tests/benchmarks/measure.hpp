#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <string>
#include <variant>
#include <vector>

namespace pru::bench {

/// The processor time that `work` takes, in all threads; so other programs disturb it little.
template <typename Work>
double cpu_seconds(Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  const double start = now();
  work();
  return now() - start;
}

/// The processor time of all the programs that were started and have ended.
inline double children_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

/// The least that `measure` returns in so many calls.
template <typename Measure>
double best_of(int repeats, Measure measure) {
  double best = HUGE_VAL;
  for (int i = 0; i < repeats; ++i) best = std::min(best, measure());
  return best;
}

/// One part of the benchmark's results.
struct Table {
  struct Column {
    std::string name;  ///< Also the key in JSON.
    int decimals = 0;
  };
  /// A figure that sums a table up, against its target.
  struct Headline {
    std::string name;
    double value;
    double target;
    bool at_least;  ///< Else at most.
    bool exact;     ///< It does not depend on the machine, so a miss fails the run.

    [[nodiscard]] bool met() const { return at_least ? value >= target : value <= target; }
  };
  using Cell = std::variant<std::monostate, std::string, double>;

  std::string name;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows{};
  std::vector<Headline> headlines{};
};

/// As Markdown.
std::string to_text(const Table& table);
std::string to_json(const std::vector<Table>& tables);

}  // namespace pru::bench
