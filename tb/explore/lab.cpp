#include "tb/explore/lab.hpp"

#include <fmt/core.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "pru/core/error.hpp"
#include "pru/io/config_file.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/explore/probes.hpp"
#include "tb/explore/space.hpp"
#include "tb/sim/dut/cache.hpp"

namespace pru::explore {
namespace {

constexpr int kProbePoints = 8000;

/// Calls work(0) to work(count - 1) on `jobs` threads, and throws what the first to fail threw.
void in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::once_flag failed;
  const auto worker = [&] {
    try {
      for (std::size_t i = next++; i < count; i = next++) work(i);
    } catch (...) {
      next = count;
      std::call_once(failed, [&] { failure = std::current_exception(); });
    }
  };
  {
    std::vector<std::jthread> threads;
    while (threads.size() + 1 < std::min<std::size_t>(jobs, count)) threads.emplace_back(worker);
    worker();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

Lab::Lab(const Reference& reference, LabOptions options)
    : reference_(reference), options_(std::move(options)) {
  const exact::Limits& limits = reference.limits();
  dut::Fingerprint conditions;
  conditions.add_contents("/proc/self/exe");
  conditions.add_text(fmt::format(
      "{} {} {} {} {} {}", reference.workload().fingerprint(), limits.square_sizes.high,
      limits.disc_sizes.low, limits.disc_sizes.high, limits.max_samples, options_.ripple_size));
  stamp_ = "# " + conditions.hex() + '\n';
}

void Lab::measure(std::span<const Config> resolved) {
  std::vector<Result*> added;
  std::vector<Result*> missing;
  for (const Config& config : resolved) {
    const std::string id = config_id(config);
    if (by_id_.contains(id)) continue;
    Result* result = by_id_[id] = &results_.emplace_back(Result{id, config, {}});
    added.push_back(result);
    if (!load(*result)) missing.push_back(result);
  }
  reused_ += added.size() - missing.size();

  std::mutex progress_mutex;
  std::size_t done = 0;
  in_parallel(missing.size(), options_.jobs, [&](std::size_t i) {
    measure_one(*missing[i]);
    const std::scoped_lock lock(progress_mutex);
    if (options_.progress) options_.progress(++done, missing.size());
  });

  // SystemC has one kernel a process.
  done = 0;
  for (Result* result : added) {
    ++done;
    if (!options_.timing || result->figures.has("points_per_clock")) continue;
    result->figures.add(measure_timing(result->config, reference_.workload()));
    save(*result);
    if (options_.progress) options_.progress(done, added.size());
  }
}

const Result* Lab::find(const Config& resolved) const {
  const auto found = by_id_.find(config_id(resolved));
  return found == by_id_.end() ? nullptr : found->second;
}

bool Lab::is_saved(const Config& resolved) const {
  Result result{config_id(resolved), resolved, {}};
  return load(result);
}

void Lab::add_figures(const Config& resolved, const Figures& more) {
  by_id_.at(config_id(resolved))->figures.add(more);
}

bool Lab::load(Result& result) const {
  try {
    const std::string text = dut::contents_of(options_.out / folder(result) / "figures.txt");
    if (!text.starts_with(stamp_) || !text.ends_with(stamp_) || text == stamp_) return false;
    result.figures = Figures::parse(text.substr(stamp_.size(), text.size() - 2 * stamp_.size()));
    return true;
  } catch (const InputError&) {
    return false;  // Absent or damaged, and so measured again.
  }
}

void Lab::measure_one(Result& result) const {
  const Config& config = result.config;
  const std::filesystem::path place = options_.out / folder(result);
  std::filesystem::create_directories(place);
  std::filesystem::remove(place / "figures.txt");
  for (const Metric& metric : metrics()) {
    std::filesystem::remove(place / (std::string(metric.name) + ".scene"));
  }
  io::write_file(place / "pru.cfg", io::to_config_file(config));
  for (const Measurement& part :
       {measure_errors(config, reference_), slide_across_pixel(config, options_.ripple_size).ripple,
        probe_coverage(config, kProbePoints, 1)}) {
    result.figures.add(part.figures);
    for (const WorstCase& worst : part.worst) {
      io::write_file(place / (worst.metric + ".scene"), worst.scene);
    }
  }
  result.figures.add(derived_bounds(config));
  result.figures.add(estimate_area(config));
  save(result);
}

// It comes last, and with the stamp at both ends, so a folder that has it is complete.
void Lab::save(const Result& result) const {
  io::write_file(options_.out / folder(result) / "figures.txt",
                 stamp_ + result.figures.text() + stamp_);
}

}  // namespace pru::explore
