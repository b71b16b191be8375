#include "tb/verify/regress/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <set>

#include "pru/check/conformance.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/util/counted.hpp"
#include "tb/util/escape.hpp"
#include "tb/util/interrupt.hpp"
#include "tb/util/slurm.hpp"
#include "tb/verify/regress/coverage/reach.hpp"
#include "tb/verify/regress/explain.hpp"
#include "tb/verify/regress/scene_file.hpp"

namespace pru::regress {
namespace {

namespace fs = std::filesystem;

// Refuses a bad path, or one that leads to an input, before any time is spent.
void check_outputs(const Campaign& campaign, std::vector<fs::path> inputs) {
  create_directories(campaign.out);
  inputs.insert(inputs.end(), campaign.design_files.begin(), campaign.design_files.end());
  io::OutputSet outputs(std::move(inputs));
  outputs.open(campaign.journal_path());
  // The reports are written before the build tells which files the design reads.
  outputs.open(campaign.junit_path(), campaign.junit.empty() ? "" : "<");
  outputs.open(campaign.html_path(), campaign.html.empty() ? "" : "<");
}

// A whole run's journal may be written anew, from itself, when only its reports are wanted.
void check_merged_outputs(const Campaign& campaign, std::vector<fs::path> journals) {
  std::erase_if(journals, [&](const fs::path& path) {
    std::error_code absent;
    return equivalent(path, campaign.journal_path(), absent);
  });
  check_outputs(campaign, std::move(journals));
}

void write_reports(const Results& results, const Campaign& campaign) {
  io::OutputSet outputs;
  outputs.open(campaign.junit_path()).write(to_junit(results));
  outputs.open(campaign.html_path()).write(to_html(results, campaign.html_path()));
  outputs.commit();
}

void write_results(const Results& results, const Campaign& campaign) {
  const Journal journal(campaign.journal_path(), results);
  write_reports(results, campaign);
}

// Rewrites the reports now and then, for a run that is killed outright.
class Checkpoints {
 public:
  explicit Checkpoints(const Campaign& campaign)
      : junit_(campaign.junit_path()), html_(campaign.html_path()) {}

  void save(const Results& results) {
    const Clock::time_point start = Clock::now();
    if (is_rewritable(junit_)) io::write_file(junit_, to_junit(results));
    if (is_rewritable(html_)) io::write_file(html_, to_html(results, html_));
    // At most a hundredth of the time goes on this.
    due_ = start + std::max<Clock::duration>(std::chrono::seconds(1), 100 * (Clock::now() - start));
  }

  void consider(const Results& results) {
    if (Clock::now() >= due_) save(results);
  }

 private:
  using Clock = std::chrono::steady_clock;

  static bool is_rewritable(const fs::path& path) {
    std::error_code absent;
    const auto kind = status(path, absent);
    return path != "-" && (!exists(kind) || is_regular_file(kind));
  }

  fs::path junit_;
  fs::path html_;
  Clock::time_point due_;
};

// A pipe has been read already, and no shard takes one.
std::string digest_of_scenes(const std::vector<fs::path>& files) {
  dut::Fingerprint digest;
  for (const fs::path& file : files) {
    if (fs::is_regular_file(file)) digest.add_contents(file);
  }
  return files.empty() ? "" : digest.hex();
}

// Builds the design. From here on, nothing that an earlier run wrote can pass for this one's
// result.
Results begin_campaign(const ModelTarget& target, const Campaign& campaign, const Suite& suite) {
  std::vector<std::string> words = campaign.selection.options();
  words.insert(words.end(), campaign.design_options.begin(), campaign.design_options.end());
  Results results{
      util::shell_command(words), to_text(target.config()), suite.size(), campaign.shard, {}};
  results.min_coverage = campaign.min_coverage;
  results.scene_files = digest_of_scenes(campaign.selection.files);
  results.design = target.facts();
  results.design.digest = campaign.design_digest;
  results.design.options = campaign.design_options;
  results.design.exclusions = find_exclusions(target.scope());
  const Journal started(campaign.journal_path(), results);
  Checkpoints(campaign).save(results);
  try {
    results.rtl = target.load(false)->digest;
  } catch (const InputError& error) {
    results.errors.emplace_back(error.what());
    write_results(results, campaign);
    throw;
  }
  return results;
}

// The first of each cause, and then the rest. A point that is wrong by itself is the better lead,
// since its fault can also pass for another choice.
std::vector<CaseResult*> failures_to_explain(Results& results) {
  std::vector<CaseResult*> failed;
  std::set<std::string> causes;
  for (auto& [index, result] : results.cases) {
    if (!result.failure) continue;
    const bool is_new = causes.insert(result.failure->cause_or_kind()).second;
    failed.insert(is_new ? failed.begin() + std::ssize(causes) - 1 : failed.end(), &result);
  }
  std::stable_partition(
      failed.begin(), failed.begin() + std::ssize(causes),
      [](const auto* result) { return result->failure->cause_or_kind() != "inconsistent"; });
  return failed;
}

// Those of shards that contradict each other need the command that runs both.
Results merge_shards(const std::vector<fs::path>& journals, Campaign campaign) {
  Results results = merge_journals(journals, campaign.any_rtl);
  campaign.design_options = results.design.options;
  for (auto& [index, result] : results.cases) {
    if (!result.conflict.empty())
      result.failure->command = replay_command(campaign, result.options);
  }
  return results;
}

void explain_failures(const ModelTarget& target, const Campaign& campaign, const Suite& suite,
                      Results& results, Journal& journal, Checkpoints& checkpoints) {
  std::optional<Explainer> explainer;
  int left = campaign.explain;
  int repeats_left = campaign.explain;  // So that one fault does not hide the next.
  for (CaseResult* failed : failures_to_explain(results)) {
    CaseResult& result = *failed;
    if (left-- == 0 || util::DeferredInterrupt::pending()) return;
    checkpoints.save(results);  // What follows may take minutes.
    campaign.notify("Shrinking " + result.name);
    if (!explainer) explainer.emplace(target, campaign);
    const bool is_new = result.conflict.empty()
                            ? explainer->explain(suite.scene(result.index), *result.failure)
                            : explainer->explain_conflict(result, *result.failure);
    if (!is_new && repeats_left-- > 0) ++left;
    journal.add(result);
  }
}

std::vector<fs::path> journals_in(const fs::path& path) {
  if (!is_directory(path)) return {path};
  std::vector<fs::path> found;
  for (const auto& entry : fs::recursive_directory_iterator(path)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("results-") && name.ends_with(".jsonl")) found.push_back(entry.path());
  }
  // Beside shards, an earlier merge adds nothing; but a run of its own may have a failure.
  const fs::path whole = Campaign{.out = path}.journal_path();
  if (exists(whole) && (found.empty() || !read_journal(whole).merged)) found.push_back(whole);
  if (found.empty()) throw InputError(path.string() + ": there is no results*.jsonl in it");
  std::ranges::sort(found);
  return found;
}

std::vector<std::string> shard_command(const Campaign& campaign, int number, int count) {
  std::vector<std::string> options = campaign.selection.options();
  options.insert(options.end(),
                 {"--shard", fmt::format("{}/{}", number, count), "--out", campaign.out, "--jobs",
                  std::to_string(campaign.jobs), "--timeout", std::to_string(campaign.timeout),
                  "--explain", std::to_string(campaign.explain)});
  if (!campaign.waves) options.emplace_back("--no-waves");
  return campaign.command(options);
}

// Else `pru check` would fail any dump of it.
bool has_point_to_judge(const Scene& scene, const stimulus::Scope& scope) {
  for (const check::Submission& point : stimulus::points_of(scene.commands)) {
    check::Conformance verdict(scope.profile());
    verdict.most_failures = 0;
    stimulus::to_recording({&point, 1}).replay(verdict);
    verdict.drained();
    if (!verdict.tally().nothing_judged()) return true;
  }
  return false;
}

bool is_complete(const fs::path& journal) {
  try {
    return read_journal(journal).unfinished() == 0;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

fs::path Campaign::journal_path() const { return out / ("results" + shard.suffix() + ".jsonl"); }

fs::path Campaign::junit_path() const {
  return junit.empty() ? out / ("junit" + shard.suffix() + ".xml") : junit;
}

fs::path Campaign::html_path() const {
  return html.empty() ? out / ("report" + shard.suffix() + ".html") : html;
}

std::vector<std::string> Campaign::command(const std::vector<std::string>& options) const {
  std::vector<std::string> words{program, "regress"};
  words.insert(words.end(), options.begin(), options.end());
  words.insert(words.end(), design_options.begin(), design_options.end());
  return words;
}

Results run_campaign(const ModelTarget& target, const Campaign& campaign) {
  const Suite suite(campaign.selection, target.scope(), campaign.notify);
  check_outputs(campaign, campaign.selection.files);
  Results results = begin_campaign(target, campaign, suite);
  const util::DeferredInterrupt interrupt;
  Journal journal(campaign.journal_path(), results);
  Checkpoints checkpoints(campaign);
  campaign.notify(fmt::format("Running {}, {} at a time: {}",
                              util::counted(results.unfinished(), "scene"), campaign.jobs,
                              results.selection));

  const RunOptions options{campaign.shard,
                           static_cast<unsigned>(campaign.jobs),
                           {.timeout = static_cast<unsigned>(campaign.timeout),
                            .coverage = campaign.selection.soak_points == 0},
                           util::DeferredInterrupt::pending};
  constexpr int kMostAnnounced = 20;
  std::int64_t failures = 0;
  run_suite(target, suite, options, [&](CaseResult result) {
    remove_explanation(campaign, result.name);
    if (result.failure) {
      result.failure->command = replay_command(
          campaign, result.conflict.empty() ? suite.options_for(result.index) : result.options);
      if (++failures <= kMostAnnounced) {
        campaign.notify(fmt::format("FAILED {}: {}", result.name, result.failure->headline()));
      }
      if (failures == kMostAnnounced + 1)
        campaign.notify("Further failures go to the reports only");
    }
    journal.add(result);
    results.cases[result.index] = std::move(result);
    checkpoints.consider(results);
    campaign.progress(results);
  });
  explain_failures(target, campaign, suite, results, journal, checkpoints);
  write_reports(results, campaign);
  if (util::DeferredInterrupt::pending()) {
    campaign.notify(fmt::format("{}; kept in {} and {}", summary_line(results),
                                campaign.junit_path().string(), campaign.html_path().string()));
  }
  return results;
}

Results run_on_slurm(const ModelTarget& target, const Campaign& campaign,
                     const SlurmOptions& slurm) {
  const Suite suite(campaign.selection, target.scope(), campaign.notify);
  check_outputs(campaign, campaign.selection.files);
  const auto journal_of = [&](int task) {
    const Shard shard{static_cast<std::uint64_t>(task), static_cast<std::uint64_t>(slurm.shards)};
    return Campaign{.shard = shard, .out = campaign.out}.journal_path();
  };
  for (int task = 1; task <= slurm.shards; ++task) remove(journal_of(task));
  // The design is built once, here, and found in the cache by every task.
  Results results = begin_campaign(target, campaign, suite);
  create_directories(campaign.out / "slurm");
  util::SlurmArray array{
      .name = "pru-regress",
      .directory = campaign.out / "slurm",
      .tasks = slurm.shards,
      .command = [&](int task) { return shard_command(campaign, task, slurm.shards); },
      .done = [&](int task) { return is_complete(journal_of(task)); },
      .options = {fmt::format("--cpus-per-task={}", campaign.jobs)},
      .attempts = slurm.attempts,
      .notify = campaign.notify,
      .throttle = slurm.throttle};
  array.options.insert(array.options.end(), slurm.sbatch.begin(), slurm.sbatch.end());

  const util::DeferredInterrupt interrupt;
  const std::vector<int> lost = util::run_slurm_array(array);
  if (!lost.empty()) {
    campaign.notify(fmt::format("Shards {} did not finish; their logs are in {}",
                                util::slurm_task_list(lost), array.directory.string()));
  }
  std::vector<fs::path> journals;
  for (int task = 1; task <= slurm.shards; ++task) {
    if (exists(journal_of(task))) journals.push_back(journal_of(task));
  }
  if (!journals.empty()) results = merge_shards(journals, campaign);
  results.min_coverage = campaign.min_coverage;
  write_results(results, campaign);
  return results;
}

Results merge_campaign(const std::vector<fs::path>& paths, const Campaign& campaign) {
  std::vector<fs::path> journals;
  Results results;
  try {
    for (const fs::path& path : paths) {
      std::ranges::copy(journals_in(path), std::back_inserter(journals));
    }
    results = merge_shards(journals, campaign);
  } catch (const InputError& error) {
    // An earlier merge's pass must not stand for a shard that was lost.
    results.errors.emplace_back(error.what());
    journals.insert(journals.end(), paths.begin(), paths.end());
    check_merged_outputs(campaign, journals);
    write_reports(results, campaign);
    throw;
  }
  results.min_coverage = campaign.min_coverage;
  campaign.notify(
      fmt::format("Merging {}: {}", util::counted(journals.size(), "file"), results.selection));
  check_merged_outputs(campaign, journals);
  write_results(results, campaign);
  return results;
}

std::uint64_t write_scenes(const stimulus::Scope& scope, const Campaign& campaign,
                           const fs::path& folder) {
  const Suite suite(campaign.selection, scope, campaign.notify);
  std::vector<fs::path> inputs = campaign.selection.files;
  inputs.insert(inputs.end(), campaign.design_files.begin(), campaign.design_files.end());
  create_directories(folder);
  std::uint64_t written = 0;
  for (std::uint64_t index = campaign.shard.number - 1; index < suite.size();
       index += campaign.shard.count) {
    const Scene scene = suite.scene(index);
    if (!scene.skipped.empty() || !has_point_to_judge(scene, scope)) continue;
    io::OutputSet outputs(inputs);
    outputs.open(folder / (scene.name + ".scene")).write(to_scene_file(scene, scope));
    outputs.commit();
    ++written;
  }
  return written;
}

}  // namespace pru::regress
