#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <span>
#include <string>

#include "pru/core/config.hpp"
#include "tb/explore/figures.hpp"
#include "tb/explore/measure.hpp"
#include "tb/explore/reference.hpp"

namespace pru::explore {

struct Result {
  std::string id;
  Config config;  ///< Resolved.
  Figures figures;
};

struct LabOptions {
  std::filesystem::path out{};  ///< If it is empty, nothing is kept.
  unsigned jobs = 1;
  double ripple_size = 1;
  bool timing = false;  ///< Whether to measure the metrics of Basis::kTiming.
  /// Hears how many of one call's configurations are done; never from two threads at once.
  std::function<void(std::size_t done, std::size_t of)> progress{};
  double clock_mhz = 200;  ///< For frames_per_second.
  Traffic traffic{};       ///< Under which throughput is measured.
};

/// Measures configurations on all cores, and each only once. A result is kept in a folder of its
/// own, where a later run or another shard finds it, if the workload and the program are the same.
///
///     Lab lab(reference, {.out = "sweep", .jobs = 2});
///     lab.measure(space.all().configs);
///     for (const Result& result : lab.results()) ...
class Lab {
 public:
  /// The reference must outlive this.
  Lab(const Reference& reference, LabOptions options);

  void measure(std::span<const Config> resolved);
  /// The same for configurations that are only for comparison: they are neither listed nor kept.
  [[nodiscard]] std::vector<Result> measure_aside(std::span<const Config> resolved) const;
  /// Null if it has not been measured.
  [[nodiscard]] const Result* find(const Config& resolved) const;
  /// Whether a run before this one, or beside it, has measured it.
  [[nodiscard]] bool is_saved(const Config& resolved) const;
  void add_figures(const Config& resolved, const Figures& more);

  /// In the order in which they were asked for. Each stays where it is.
  [[nodiscard]] const std::deque<Result>& results() const { return results_; }
  /// How many of them were found on disk.
  [[nodiscard]] std::size_t reused() const { return reused_; }
  [[nodiscard]] const Reference& reference() const { return reference_; }
  [[nodiscard]] const LabOptions& options() const { return options_; }

  /// Below `out`: it has pru.cfg, figures.txt, and METRIC.scene for each worst case.
  static std::filesystem::path folder(const Result& result) { return "runs/" + result.id; }

 private:
  /// Measurements that several configurations share, by the id of the keys that matter to them.
  class Memo {
   public:
    Measurement get(const Config& keys, const std::function<Measurement()>& measure);

   private:
    std::mutex mutex_;
    std::map<std::string, std::shared_future<Measurement>> known_;
  };

  [[nodiscard]] Measurement measure_values(const Config& config) const;
  bool load(Result& result) const;
  void measure_one(Result& result) const;
  void save(const Result& result) const;

  const Reference& reference_;
  LabOptions options_;
  std::string stamp_;  // The first line of a figures.txt that is still true.
  std::deque<Result> results_;
  std::map<std::string, Result*> by_id_;
  std::size_t reused_ = 0;
  mutable Memo errors_;
  mutable Memo probes_;
};

}  // namespace pru::explore
