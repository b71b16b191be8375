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

Config without_timing_keys(Config config) {
  for (const ConfigKey& key : config_keys()) {
    if (Axis{&key, {}}.is_timing()) config.set(key.name, key.text(key.get(Config{})));
  }
  return config;
}

/// Only the keys that bear on a smooth point of a given size.
Config coverage_keys_of(const Config& c) {
  return {.subpixel_bits = c.subpixel_bits,
          .size_frac_bits = c.size_frac_bits,
          .min_disc_size = c.min_disc_size,
          .max_disc_size = c.max_disc_size,
          .coverage_bits = c.coverage_bits,
          .chord_bits = c.chord_bits,
          .cordic_steps = c.cordic_steps,
          .cordic_bits = c.cordic_bits,
          .area_bits = c.area_bits,
          .coverage_method = c.coverage_method};
}

void add_timing(Result& result, const Reference& reference, const LabOptions& options) {
  if (!options.timing) return;
  result.figures.add(
      measure_timing(result.config, reference.workload(), options.traffic, options.clock_mhz));
}

void add_to(Measurement& all, const Measurement& part) {
  all.figures.add(part.figures);
  all.worst.insert(all.worst.end(), part.worst.begin(), part.worst.end());
}

}  // namespace

Measurement Lab::Memo::get(const Config& keys, const std::function<Measurement()>& measure) {
  constexpr std::size_t kMostKept = 4096;
  std::unique_lock lock(mutex_);
  if (known_.size() == kMostKept) known_.clear();
  const std::shared_future answer =
      known_.try_emplace(config_id(keys), std::async(std::launch::deferred, measure).share())
          .first->second;
  lock.unlock();
  return answer.get();
}

Lab::Lab(const Reference& reference, LabOptions options)
    : reference_(reference), options_(std::move(options)) {
  const exact::Limits& limits = reference.limits();
  dut::Fingerprint conditions;
  conditions.add_contents("/proc/self/exe");
  conditions.add_text(fmt::format(
      "{} {} {} {} {} {} {} {} {}", reference.workload().fingerprint(), limits.square_sizes.high,
      limits.disc_sizes.low, limits.disc_sizes.high, limits.max_samples, options_.ripple_size,
      options_.clock_mhz, options_.traffic.stall, options_.traffic.idle));
  stamp_ = "# " + conditions.hex() + '\n';
}

void Lab::measure(std::span<const Config> resolved) {
  std::vector<Result*> missing;
  for (const Config& config : resolved) {
    const std::string id = config_id(config);
    if (by_id_.contains(id)) continue;
    Result* result = by_id_[id] = &results_.emplace_back(Result{id, config, {}});
    const bool found = load(*result);
    reused_ += found ? 1 : 0;
    if (!found || (options_.timing && !result->figures.has("points_per_clock"))) {
      missing.push_back(result);
    }
  }

  std::mutex progress_mutex;
  std::size_t done = 0;
  in_parallel(missing.size(), options_.jobs, [&](std::size_t i) {
    Result& result = *missing[i];
    if (!result.figures.has("area_estimate")) measure_one(result);
    add_timing(result, reference_, options_);
    save(result);
    const std::scoped_lock lock(progress_mutex);
    if (options_.progress) options_.progress(++done, missing.size());
  });
}

std::vector<Result> Lab::measure_aside(std::span<const Config> resolved) const {
  std::vector<Result> results(resolved.size());
  in_parallel(results.size(), options_.jobs, [&](std::size_t i) {
    const Config& config = resolved[i];
    results[i] = {config_id(config), config, measure_values(config).figures};
    add_timing(results[i], reference_, options_);
  });
  return results;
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
  if (options_.out.empty()) return false;
  try {
    const std::string text = dut::contents_of(options_.out / folder(result) / "figures.txt");
    if (!text.starts_with(stamp_) || !text.ends_with(stamp_) || text == stamp_) return false;
    result.figures = Figures::parse(text.substr(stamp_.size(), text.size() - 2 * stamp_.size()));
    return true;
  } catch (const InputError&) {
    return false;  // Absent or damaged, and so measured again.
  }
}

Measurement Lab::measure_values(const Config& config) const {
  Measurement all = errors_.get(without_timing_keys(config),
                                [this, config] { return measure_errors(config, reference_); });
  if (config.with_smooth != 0) {
    add_to(all, probes_.get(coverage_keys_of(config), [this, config] {
      Measurement probed = slide_across_pixel(config, options_.ripple_size).ripple;
      add_to(probed, probe_coverage(config, kProbePoints, 1));
      return probed;
    }));
  }
  all.figures.add(derived_bounds(config));
  all.figures.add(estimate_area(config));
  return all;
}

void Lab::measure_one(Result& result) const {
  const Measurement measured = measure_values(result.config);
  result.figures = measured.figures;
  if (options_.out.empty()) return;
  const std::filesystem::path place = options_.out / folder(result);
  if (!std::filesystem::create_directories(place)) {
    std::filesystem::remove(place / "figures.txt");
    for (const Metric& metric : metrics()) {
      std::filesystem::remove(place / (std::string(metric.name) + ".scene"));
    }
  }
  io::write_file(place / "pru.cfg", io::to_config_file(result.config));
  for (const WorstCase& worst : measured.worst) {
    io::write_file(place / (worst.metric + ".scene"), worst.scene);
  }
}

// It comes last, and with the stamp at both ends, so a folder that has it is complete.
void Lab::save(const Result& result) const {
  if (options_.out.empty()) return;
  io::write_file(options_.out / folder(result) / "figures.txt",
                 stamp_ + result.figures.text() + stamp_);
}

}  // namespace pru::explore
